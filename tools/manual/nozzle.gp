# usage: gnuplot -c nozzle.gp CENTRELINE.csv MEASURED.csv PICTURE.svg
set terminal svg size 760,400 background "white" font "sans,13"
set output ARG3
set datafile separator comma
set grid lc "#cccccc"
set xlabel "distance from the expansion, mm"
set ylabel "speed on the axis, m/s"
set yrange [0:0.8]
set key bottom right Left reverse samplen 2
measured = "< grep '^u,' '".ARG2."'"
plot for [lab = 3:7] measured using (1000*$2):lab with points pt 6 ps 0.6 lc rgb "#d98a00" \
        title (lab == 3 ? "five experiments" : ""), \
    ARG1 using (1000*column("x")):"u" with lines lw 2 lc rgb "#27479b" title "fcfv"
