# usage: gnuplot -c plot.gp TRUST.csv PICTURE.svg
# True errors against their bars, and against the errors that the guard expects.
set terminal svg size 1100,540 background "white" font "sans,13"
set output ARG2
set datafile separator comma
set datafile columnheaders
set multiplot layout 1,2
set logscale xy
set format xy "10^{%L}"
set key bottom right
set grid
least = 1e-8
shown(value) = value < least ? least : value
of(scheme, value) = strcol("scheme") eq scheme && column("main") == 1 ? shown(value) : NaN
relative_bar(degree) = column("degree") == degree ? shown(column("bar")/column("scale")) : NaN

set title "Bars cover the errors above the solid line"
set xlabel "relative error"
set ylabel "relative bar"
plot [least:10][least:10] x lc "black" title "bar = error", 10*x lc "black" dt 2 title "10 times", \
    for [k = 2:3] ARG1 using (shown(column("relative_error"))):(relative_bar(k)) \
    pt 7 ps 0.5 title "degree ".k

set title "The guard must warn to the right of 10 %, and seldom to the left of 1 %"
set xlabel "relative error of the main quantity"
set ylabel "doubt"
set for [limit in "0.01 0.1"] arrow from real(limit), graph 0 to real(limit), graph 1 nohead dt 2
plot [1e-5:10][1e-5:100] x lc "black" notitle, \
    for [scheme in "hybrid original second-order high-order"] ARG1 \
    using (column("relative_error")):(of(scheme, column("doubt"))) pt 7 ps 0.5 title scheme
unset multiplot
