@LOG_AXES
set xlabel "tau_p"
set xtics 1e-4, 100
curve(cells, level, value) = where(2, cells . "-" . level, value)

eval figure("tau-errors", 2, 3, 400, 350, "Stokes flow by hybrid: relative L2 errors; dashed on faces")
@KEY_BELOW samplen 1
do for [cells in CELLS] {
    do for [v = 1:5:2] {
        set title cells . ": " . word(VARIABLES, v)
        plot for [level = 1:finest] for [face = 0:(v < 5)] "stokes-tau.csv" \
            using "tau_p":(curve(cells, level, column(word(VARIABLES, v + face)))) \
            with linespoints lt level dt 1 + face ps 1 - face title face ? "" : "mesh " . level
    }
}

eval figure("tau-flux", 1, 2, 450, 380, "Stokes flow by hybrid: the largest cell mass flux")
@KEY_BELOW samplen 1
do for [cells in CELLS] {
    set title cells
    plot for [level = 1:finest] "stokes-tau.csv" \
        using "tau_p":(curve(cells, level, column("max_cell_flux"))) \
        with linespoints lt level title "mesh " . level
}
