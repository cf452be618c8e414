/* A solution apart from any scheme, scales or boundary conditions: what one set-up hands to the
 * next. It is in the user's units but kinematic, along the stored axes, in the mesh's numbering. */
#ifndef FLOW_STATE_H
#define FLOW_STATE_H

#include "flow/solver.h"

typedef struct {
    Vector *face_velocity;
    double *face_pressure, *cell_pressure;
    double pressure_level;   /* what both pressures are measured from */
    double solved_viscosity; /* as in Solver */
} FlowState;

fcfv_status state_allocate(const Mesh *mesh, Pool *pool, FlowState *state, fcfv_error *error);
/* Needs a state that is fresh from state_allocate. */
void state_export(const Solver *solver, FlowState *state);
/* The pressure of a node less `level`, without the rounding of a sum with a large level. */
double state_pressure_above(const Solver *solver, int node, double level);
/* Makes the state the solver's first guess. */
void state_import(Solver *solver, const FlowState *state);

#endif
