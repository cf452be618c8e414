eval figure("table7-errors", 1, 3, 400, 370, \
    sprintf("The sphere at Re 20: relative differences from mesh %d, and the paper from its mesh 5", finest))
set logscale y
set yrange [1e-3:1]
set xrange [0.8:4.2]
set xtics 1
set xlabel "mesh"
@KEY_BELOW
do for [part in "Cd Cdp Cdv"] {
    set title part
    plot for [s = 1:2] "table7.csv" using "mesh":(where(1, word(SCHEMES, s), column(part))) \
            with linespoints lt s title word(SCHEMES, s), \
        for [s = 1:2] "paper/drag.csv" using "mesh":(where(1, word(SCHEMES, s), column(part . "_error"))) \
            with linespoints lt s dt 2 pt (s == 1 ? 6 : 4) title word(SCHEMES, s) . ", paper"
}
