# What the figures share. make runs this first, in the folder of the tables, with `finest` set.
set encoding utf8
set datafile separator comma
set datafile columnheaders
set grid lc rgb "#dddddd" lt 1
set key samplen 2.5 Left reverse

# Colours that differ for colour-blind readers too (Okabe and Ito).
set linetype 1 lc rgb "#0072b2" lw 1.6 pt 7
set linetype 2 lc rgb "#d55e00" lw 1.6 pt 5
set linetype 3 lc rgb "#009e73" lw 1.6 pt 9
set linetype 4 lc rgb "#cc79a7" lw 1.6 pt 13
set linetype 5 lc rgb "#e69f00" lw 1.6 pt 11
set palette defined (0 "#30206b", 1 "#2a6f9e", 2 "#2fa88a", 3 "#9bd25a", 4 "#fbe75a")

SCHEMES = "hybrid original"
CELLS = "quad triangle"
FAMILIES = "quad-regular triangle-regular quad-distorted triangle-distorted"
VARIABLES = "velocity face_velocity pressure face_pressure stress"

# For `eval`: starts NAME.png with rows x columns panels, each of width x height pixels.
figure(name, rows, columns, width, height, title) = sprintf( \
    "unset multiplot; set terminal pngcairo noenhanced font 'sans,10' size %d,%d; set output '%s.png';" . \
    "set multiplot layout %d,%d title '%s' font 'sans,12'", \
    columns * width, rows * height + 30, name, rows, columns, title)
EDGES = "using 1:2:3:4 with vectors nohead lc rgb '#333333' lw 0.6 notitle"
KEY_BELOW = "set bmargin 7; set key below horizontal font ',9'"
LOG_AXES = "set logscale xy; set format xy '%g'; set autoscale"
PICTURE_AXES = "unset logscale; unset grid; unset xlabel; unset ylabel; set format xy '%g'; \
    set autoscale; set autoscale fix; set xtics auto; set size ratio -1"

in_run(run, file) = "runs/" . run . "/" . file
# In `using`: the value in rows whose first fields, joined by "-", are the key; else nothing.
first(n) = n == 1 ? strcol(1) : first(n - 1) . "-" . strcol(n)
where(n, key, value) = first(n) eq key ? value : NaN
