/* Backward differentiation formulas of order k <= 3, with a fixed leading coefficient. With P the
 * polynomial through the last k + 1 states, a step of length h to the time t takes
 *
 *     dq/dt = P'(t) + sigma (q - P(t)),     sigma = (1 + 1/2 + ... + 1/k) / h.
 *
 * With equal steps that is the usual formula, and sigma depends on the present step alone, so one
 * Jacobian serves for many. P(t) is the first guess, and |q - P(t)| / (k + 1) estimates the error.
 */
#ifndef NONLINEAR_STEPPER_H
#define NONLINEAR_STEPPER_H

#include "base/pool.h"
#include "nonlinear/chord.h"

enum { MOST_ORDER = 3, MOST_LEVELS = MOST_ORDER + 1 };
/* Its memory, in vectors of the size of x, if q is no larger. */
enum { STEPPER_VECTORS = 2 * (MOST_LEVELS + 1) + 4 };

typedef struct {
    int order;
    double start, end; /* fixed steps count from the start, and both give the scale of time */
    double step;       /* 0 if steps adapt */
    double tolerance;  /* of a step's largest error in q, over the largest q so far */
    double exactness;  /* no system is solved to a smaller error than this */
} StepRules;

/* Where the integration stands. With the levels and the source, it is all that a restart needs. */
typedef struct {
    int levels;               /* 0 before stepper_begin */
    double time[MOST_LEVELS]; /* the latest first */
    bool settled;             /* the latest level comes from a step, so it meets the constraints */
    double wanted, taken;     /* the lengths of the next step and of the last */
    int held;                 /* steps since `wanted` changed */
    double largest;           /* of q so far */
    double sigma;             /* of the last step */
    int64_t steps, rejected;
} March;

typedef struct {
    const Evolution *equations;
    double *x; /* the caller's; between calls, the solution at the present time */
    StepRules rules;
    March march;
    double *level[MOST_LEVELS]; /* x and then q */
    double *source;             /* s of the last step */
    /* Sums over the steps, which the caller may clear: of the largest error in q, and of its
     * largest change. */
    double erred, changed;

    double *guess, *trial_source, *q;
    Chord chord;
} Stepper;

/* `equations` and `x` must outlive it. Set the rules before anything else is called. */
fcfv_status stepper_create(const Evolution *equations, double *x, Monitor *monitor, Pool *pool,
                           Stepper *stepper, fcfv_error *error);
/* Starts from x, which need not meet the constraints, and forgets any earlier states. */
void stepper_begin(Stepper *stepper, double time);
/* Takes one step, which ends at `until` or before. After a failure, x and the equations are those
 * of the last time that it reached. */
fcfv_status stepper_advance(Stepper *stepper, double until, fcfv_error *error);
/* The error of the steps that have been summed, as a share of what they did to q. Changes that are
 * small beside q itself count for less. */
double stepper_relative_error(const Stepper *stepper);

#endif
