# usage: gnuplot -c time-to-accuracy.gp TIMES.csv PICTURE.svg
set terminal svg size 1100,400 background "white" font "sans,13"
set output ARG2
set datafile separator comma
set multiplot layout 1,3
set logscale xy
set grid lc "#cccccc"
set xlabel "processor seconds"
set format y "%g %%"
set xrange [0.01:100]
set yrange [0.0001:1000]
set key bottom left Left reverse samplen 2
flows = "high_pipe high_dfg_2d high_dfg_3d"
array titles[3] = ["Pipe at Re 500: pressure drop", "DFG 2D-1: drag", "DFG 3D-1Z: drag"]
schemes = "hybrid original second-order high-order"
colours = "#d98a00 #8793a1 #1a7f4b #27479b"
rows(flow, scheme) = "< grep '^".flow.",".scheme.",' '".ARG1."'"

do for [f = 1:3] {
    set title titles[f]
    set ylabel (f == 1 ? "error" : "")
    plot for [s = 1:4] rows(word(flows, f), word(schemes, s)) using 5:(100*abs($7)) \
        with linespoints lw 2 pt 3 + 2*s ps 0.6 lc rgb word(colours, s) \
        title (f == 1 ? word(schemes, s) : "")
}
unset multiplot
