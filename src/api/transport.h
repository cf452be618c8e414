/* Which scalars a solver can carry, and the steady solve of the passive ones. */
#ifndef API_TRANSPORT_H
#define API_TRANSPORT_H

#include "api/solver.h"

/* Puts the buoyant scalars among the unknowns, or refuses what cannot be solved. */
fcfv_status couple_scalars(Discretisation *on, fcfv_error *error);
/* Refuses a buoyant scalar that has no steady state. */
fcfv_status check_buoyant_levels(const Discretisation *on, fcfv_error *error);
/* For one of the solver's systems, whose flow is solved. */
fcfv_status solve_passives(Solver *solver, System *system, fcfv_error *error);

#endif
