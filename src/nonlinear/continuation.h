/* Natural continuation. Where Newton's method stalls, it starts again at a smaller parameter, and
 * raises that in stages whose size adapts. */
#ifndef NONLINEAR_CONTINUATION_H
#define NONLINEAR_CONTINUATION_H

#include "nonlinear/newton.h"

/* What is known of x. */
typedef struct {
    bool given;    /* it is not zero */
    double solves; /* the parameter at which it is a solution, or is on its way from one; or 0 */
} Guess;

/* Takes newton->x towards the solution at newton->goal, and leaves the outcome in newton->end. The
 * guess is brought up to date even on failure. A `rough` solution is taken no further than a stage
 * is. */
fcfv_status continuation_solve(Newton *newton, Guess *guess, bool rough, fcfv_error *error);

#endif
