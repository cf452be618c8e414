study = "couette"
name = "Couette flow"
first_cells = 4.0
load "convergence.gp"
load "meshes.gp"

eval figure("couette-flux", 2, 4, 300, 270, "Couette flow by hybrid: log10 of the cell mass flux")
unset xtics
unset ytics
unset border
set format cb "%g"
set cbtics 1
do for [level in "1 4"] {
    set cbrange [level eq "1" ? -5 : -8 : level eq "1" ? -2 : -4]
    do for [family in FAMILIES] {
        set title family . ", mesh " . level
        plot in_run("couette-hybrid-" . family . "-" . level, "flux.csv") \
            using 1:2:(log10(abs($3) + 1e-30)) with image notitle
    }
}
