/* A viscosity that uses shear_rate, and [zone NAME]. */
#ifndef CASE_MATERIALS_H
#define CASE_MATERIALS_H

#include "case/case.h"

/* Gives them to the solver, in the place of any that it had. */
fcfv_status materials_configure(Case *spec, const fcfv_mesh *mesh, fcfv_solver *solver,
                                fcfv_error *error);
/* If the viscosity is a law, sets the problem's kinematic_viscosity, which results take as the
 * typical one, to its value at the reference velocity over the reference length. */
void materials_set_typical(Case *spec, const fcfv_solver *solver);

#endif
