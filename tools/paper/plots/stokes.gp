study = "stokes"
name = "Stokes flow"
first_cells = 8.0
load "convergence.gp"
load "meshes.gp"
