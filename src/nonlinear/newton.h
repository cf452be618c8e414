/* An inexact Newton method with a backtracking line search, and two aids for a poor first guess. */
#ifndef NONLINEAR_NEWTON_H
#define NONLINEAR_NEWTON_H

#include "base/monitor.h"
#include "base/pool.h"
#include "nonlinear/operator.h"

typedef enum {
    NEWTON_CONVERGED,
    NEWTON_STALLED,   /* far from a solution, and not getting nearer */
    NEWTON_ROUND_OFF, /* as near as the arithmetic allows, which is short of the tolerance */
    NEWTON_OUT_OF_STEPS
} NewtonEnd;

/* The norm of the residual at the start and after each step. Starts as {0}; free its pool. */
typedef struct {
    Pool pool;
    int steps;
    double *norm;
    size_t capacity;
} History;

/* The step, the trial point and the residual. */
enum { NEWTON_VECTORS = 3 };

typedef struct {
    /* Given by the caller. */
    const Operator *equations;
    double *x;
    double goal;      /* the parameter of the real problem; steps at any other say so */
    double tolerance; /* of the norm of the residual */
    int most_steps;   /* in the whole history */
    History *history;
    Monitor *monitor;  /* may be NULL */
    bool stays;        /* continuation may not leave the goal */
    const char *label; /* optional: ends the line of each step */

    double *residual, *step, *trial;
    double known_at;  /* the parameter at which `residual` is that of x, or 0 */
    double norm;      /* of the residual of x */
    int steps;        /* of the last newton_solve */
    int linear_steps; /* of the last step */
    NewtonEnd end;
} Newton;

/* Given the caller's members, and the rest zero. */
fcfv_status newton_allocate(Newton *newton, Pool *pool, fcfv_error *error);
/* Replaces x. */
void newton_move_to(Newton *newton, const double *x);

/* Solves the operator's FORM_START, in one step. */
fcfv_status newton_start(Newton *newton, double parameter, fcfv_error *error);

/* Picard's iteration, which converges slowly, but from much further away than Newton's. It ends
 * early once the residual has fallen by the factor `reduction`. */
fcfv_status picard_solve(Newton *newton, double parameter, int most_steps, double reduction,
                         fcfv_error *error);

/* Improves x until its residual is below the tolerance, or has fallen by the factor `reduction`.
 * Why it stopped is a result, in `end`, and not a failure. */
fcfv_status newton_solve(Newton *newton, double parameter, double reduction, fcfv_error *error);

#endif
