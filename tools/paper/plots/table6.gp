eval figure("table6-drag", 1, 3, 400, 370, "The sphere at Re 20; the band is the published range")
stats "paper/drag_range.csv" using (lowest = $2, highest = $3) nooutput
set logscale x
set format x "%.0s%c"
set xrange [1e5:3e7]
set xlabel "unknowns"
@KEY_BELOW
set object 1 rectangle from graph 0, first lowest to graph 1, first highest \
    behind fillcolor rgb "#e8e8e8" fillstyle solid noborder

# The paper's drags go against the paper's unknowns.
array UNKNOWNS[10]
stats "paper/table5.csv" using (UNKNOWNS[$1] = column("hybrid"), UNKNOWNS[$1 + 5] = column("original")) nooutput
do for [part in "Cd Cdp Cdv"] {
    set title part
    if (part eq "Cd") { set yrange [2.65:3.1] } else { set autoscale y; unset object 1 }
    plot for [s = 1:2] "table6.csv" using "unknowns":(where(1, word(SCHEMES, s), column(part))) \
            with linespoints lt s title word(SCHEMES, s), \
        for [s = 1:2] "paper/drag.csv" \
            using (UNKNOWNS[$2 + 5 * (s - 1)]):(where(1, word(SCHEMES, s), column(part))) \
            with linespoints lt s dt 2 pt (s == 1 ? 6 : 4) title word(SCHEMES, s) . ", paper"
}
