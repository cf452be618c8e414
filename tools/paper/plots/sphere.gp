eval figure("sphere-plane", 3, 2, 600, 230, sprintf("The sphere at Re 20 by hybrid on mesh %d: the plane z = 0", finest))
@PICTURE_AXES
run = "sphere-hybrid-" . finest
VIEWS = "whole zoom"
frame(view) = view eq "whole" ? "set xrange [-10:20]; set yrange [0:10]; set ytics 5" \
                              : "set xrange [-1.5:3]; set yrange [0:1.5]; set ytics 0.5"
set lmargin 5
set rmargin 10
set tics front

set title "mesh"
do for [view in VIEWS] {
    eval frame(view)
    plot in_run(run, "edges.csv") @EDGES
}
set title "speed and streamlines"
set cbrange [0:1.1]
set cbtics 0.5
do for [view in VIEWS] {
    eval frame(view)
    plot in_run(run, view . ".csv") using "x":"y":"speed" with image notitle, \
        in_run(run, view . "-streamlines.csv") using "x":"y" with lines lc rgb "#222222" lw 0.7 notitle
}
set title "pressure"
set palette defined (-0.4 "#2166ac", 0 "#f4f4f4", 0.8 "#b2182b")
set cbrange [-0.4:0.8]
set cbtics 0.4
do for [view in VIEWS] {
    eval frame(view)
    plot in_run(run, view . ".csv") using "x":"y":"pressure" with image notitle
}
