/* The chord method: Newton's iteration with a Jacobian that is kept over many time steps. */
#ifndef NONLINEAR_CHORD_H
#define NONLINEAR_CHORD_H

#include "base/monitor.h"
#include "nonlinear/evolution.h"

/* The error that may be left in x: the lesser of `absolute` and of `relative` times the first
 * correction, but no less than `least`. */
typedef struct {
    double absolute, relative, least;
} ChordGoal;

/* Starts with its first three members, and the rest zero. */
typedef struct {
    const Evolution *equations;
    Monitor *monitor;
    double *step; /* [size] */

    double sigma;      /* of the Jacobian in hand, or 0 if there is none worth keeping */
    int solves, spent; /* with it: systems, and their iterations */
    int64_t iterations;
    double correction; /* the size of the last */
} Chord;

/* Improves x for the equations that are posed. Not to converge is a result, and not a failure. */
fcfv_status chord_solve(Chord *chord, double sigma, ChordGoal goal, double *x, bool *converged,
                        fcfv_error *error);

#endif
