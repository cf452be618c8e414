PROFILES = "cavity-profiles.csv"
RIEMANN = "lf hll"
named(riemann) = riemann eq "lf" ? "Lax-Friedrichs" : "HLL"
# Curve 1 and 2 are the schemes, and 3 the reference.
run(i) = i == 3 ? "reference-" . Re : sprintf("cavity-%s-%s-%s-%d", word(SCHEMES, i), Re, riemann, level)
label(i) = word(SCHEMES . " reference", i)
along(i, name) = where(1, run(i), column(name))
set linetype 3 lc rgb "black" lw 1 dt 2

# Both centrelines in one panel: u against y, and v against x.
VELOCITY = "set xrange [-1:1]; set yrange [-1:1]; set xlabel 'u, and 2x - 1'; set ylabel 'v, and 2y - 1'; \
    set key top left; \
    plot for [i = 1:3] PROFILES using (along(i, 'u')):(2 * $2 - 1) with lines lt i title label(i), \
        for [i = 1:3] PROFILES using (2 * $2 - 1):(along(i, 'v')) with lines lt i notitle, \
        'reference/ghia_u.csv' using (column('Re' . Re)):(2 * $1 - 1) pt 6 lc rgb 'black' title 'Ghia et al.', \
        'reference/ghia_v.csv' using (2 * $1 - 1):(column('Re' . Re)) pt 6 lc rgb 'black' notitle"
PRESSURE = "set xrange [0:1]; set yrange [-0.01:0.13]; set ylabel 'p less that at the centre'; \
    set xlabel 'y on the vertical line (higher at 0), x on the horizontal'; set key top center; \
    plot for [i = 1:3] PROFILES using 2:(along(i, 'p_vertical')) with lines lt i title label(i), \
        for [i = 1:3] PROFILES using 2:(along(i, 'p_horizontal')) with lines lt i notitle"

Re = "1000"
do for [field in "velocity pressure"] {
    eval figure("cavity-" . field, 2, 2, 480, 400, "Cavity at Re 1000: " . field . " along the centrelines")
    do for [level = finest - 1:finest] {
        do for [riemann in RIEMANN] {
            set title sprintf("%s, mesh %d", named(riemann), level)
            eval field eq "velocity" ? VELOCITY : PRESSURE
        }
    }
}

Re = "3200"
riemann = "hll"
eval figure("cavity-3200", 2, 2, 480, 400, "Cavity at Re 3200 with HLL: the centrelines")
do for [level = finest - 1:finest] {
    set title "velocity, mesh " . level
    eval VELOCITY
    set title "pressure, mesh " . level
    eval PRESSURE
}

eval figure("cavity-convergence", 1, 3, 400, 420, \
    "Cavity: relative L2 errors without the corner squares; hybrid solid, original dashed")
set linetype 3 lc rgb "#009e73" lw 1.6 dt 1
@LOG_AXES
set xrange [0.7 / 24 / 2**finest : 0.7 / 24]
set yrange [0.01:1]
set xtics 1.0 / 384, 2
set format x "%.2g"
set xlabel "h"
unset ylabel
@KEY_BELOW
do for [flow in "1000-lf 1000-hll 3200-hll"] {
    set title "Re " . flow[1:4] . ", " . named(flow[6:*])
    plot for [s = 1:2] for [v = 1:5] "cavity-errors.csv" \
        using "h":(where(3, flow . "-" . word(SCHEMES, s), column(word(VARIABLES, v)))) \
        with linespoints lt v dt s ps 1.0 / s title s == 1 ? word(VARIABLES, v) : ""
}

eval figure("cavity-newton", 1, 1, 520, 340, "Newton steps of hybrid: cavity mesh 1, Re 1000")
unset logscale x
unset title
set autoscale
set xtics auto
set format x "%g"
set xlabel "step"
set ylabel "residual"
set bmargin
set key inside top right vertical
plot "cavity-newton.csv" using "step":"exact" with linespoints lt 1 title "stabilisation differentiated", \
    "" using "step":"frozen" with linespoints lt 2 title "frozen, as in the paper"

eval figure("cavity-meshes", 1, 2, 520, 520, "Cavity: the first two meshes")
@PICTURE_AXES
do for [level = 1:2] {
    plot in_run("cavity-hybrid-1000-hll-" . level, "edges.csv") @EDGES
}
