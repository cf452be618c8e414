# The errors of `study` against h: a row for each family of meshes.
eval figure(study . "-convergence", 4, 3, 400, 290, name . ": relative L2 errors")
@LOG_AXES
set xlabel "h"
set xrange [0.7 / 2**finest / first_cells : 0.7 / first_cells]
set xtics 1.0 / 1024, 2
set format x "%.2g"
set key bottom right font ",9"
errors = study . "-errors.csv"
do for [family in FAMILIES] {
    do for [v = 1:5:2] {
        variable = word(VARIABLES, v)
        set title family . ": " . variable
        if (v == 1) { set key } else { unset key }
        stats [*:*] errors using (where(3, "hybrid-" . family, column(variable))) nooutput
        plot for [s = 1:2] for [face = 0:(v < 5)] errors \
                using "h":(where(3, word(SCHEMES, s) . "-" . family, column(word(VARIABLES, v + face)))) \
                with linespoints lt s dt 1 + face pt (s == 1 ? 7 : 5) - face \
                title word(SCHEMES, s) . (face ? ", faces" : ""), \
            0.6 * STATS_min * x * 2**finest * first_cells lc rgb "#888888" lw 1 title "order 1"
    }
}
