/* Newton's method with a line search, for the solver's model as it stands. */
#ifndef FLOW_NEWTON_H
#define FLOW_NEWTON_H

#include "flow/solver.h"

typedef enum {
    NEWTON_CONVERGED,
    NEWTON_STALLED,   /* far from a solution, and not getting nearer */
    NEWTON_ROUND_OFF, /* as near as the arithmetic allows, which is short of the tolerance */
    NEWTON_OUT_OF_STEPS
} NewtonEnd;

typedef struct {
    double *residual, *step, *trial; /* one value for each unknown */
    double norm;                     /* of the last residual */
    int steps;                       /* of the last call */
    int linear_steps;                /* of its last step */
    NewtonEnd end;
} Newton;

/* Replaces the fluid at rest by a flow that meets the boundary conditions, in one linear step. */
fcfv_status newton_start(Solver *solver, Newton *newton, fcfv_error *error);

/* For `second-order`: Picard's iteration, which converges slowly, but from much further away than
 * Newton's. It ends early once the residual has fallen by the factor `reduction`. */
fcfv_status picard_solve(Solver *solver, Newton *newton, int most_steps, double reduction,
                         fcfv_error *error);

/* Improves solver->x until its residual is below the problem's tolerance, or has fallen by the
 * factor `reduction`. Why it stopped is a result, not a failure. */
fcfv_status newton_solve(Solver *solver, Newton *newton, double reduction, fcfv_error *error);

#endif
