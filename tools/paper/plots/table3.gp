eval figure("table3-flux", 1, 1, 600, 400, "Stokes flow by hybrid: the largest cell mass flux")
set logscale y
set format y "%g"
set xlabel "mesh"
set xtics 1
set xrange [0.8:5.2]
plot for [f = 1:4] "table3.csv" using "level":(where(2, word(FAMILIES, f), column("largest"))) \
        with linespoints lt f title word(FAMILIES, f), \
    "paper/table3.csv" using "level":"flux" with points pt 6 ps 2 lc rgb "black" title "paper"
