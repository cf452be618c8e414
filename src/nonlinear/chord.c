#include "nonlinear/chord.h"

#include "base/numeric.h"

/* A Jacobian whose sigma is off by some share leaves that share of the error in each iteration. */
static const double SIGMA_DRIFT = 0.15;
/* An iteration that leaves more than this share of the error calls for a new Jacobian at once. */
static const double SLOWEST_RATE = 0.4;
/* A correction that changes only the second half of the digits of x, and that a new Jacobian does
 * not reduce, is round-off. */
static const double ROUND_OFF = 1e-8;
/* Past these, a shorter time step is the quicker way. */
enum { MOST_ITERATIONS = 40, MOST_JACOBIANS = 6 };
/* Steered equations may be as hard for any step. Once their Jacobian has gone stale, it is renewed
 * at each iteration until one leaves less than this share. */
static const double STEERED_RATE = 0.1;
enum { MOST_STEERED_ITERATIONS = 100 };

static fcfv_status renew(Chord *chord, double sigma, const double *x, fcfv_error *error) {
    chord->sigma = 0;
    TRY(chord->equations->linearise(chord->equations->context, x, error));
    chord->sigma = sigma;
    chord->solves = chord->spent = 0;
    return FCFV_OK;
}

/* Sets the step and its size, which is infinite if any part of it is not finite. */
static fcfv_status find_correction(Chord *chord, const double *x, fcfv_error *error) {
    const Evolution *equations = chord->equations;
    TRY(monitor_check(chord->monitor, error));
    TRY(equations->correct(equations->context, x, chord->step, error));
    double largest = 0, sum = 0;
#pragma omp simd reduction(max : largest) reduction(+ : sum)
    for (int k = 0; k < equations->size; k++) {
        const double size = equations->judged[k] * fabs(chord->step[k]);
        largest = MAX(largest, size);
        sum += size;
    }
    chord->correction = isfinite(sum) ? largest : INFINITY;
    chord->iterations++;
    return FCFV_OK;
}

/* The mean cost of a system, with its share of the Jacobian's, is least if that is dropped as soon
 * as one system costs more than the mean. */
static void keep_account(Chord *chord, int iterations) {
    chord->solves++;
    chord->spent += iterations;
    if ((double)iterations * chord->solves > chord->equations->price + chord->spent)
        chord->sigma = 0;
}

fcfv_status chord_solve(Chord *chord, double sigma, ChordGoal goal, double *x, bool *converged,
                        fcfv_error *error) {
    const bool steered = chord->equations->steered;
    const int most = steered ? MOST_STEERED_ITERATIONS : MOST_ITERATIONS;
    bool stale = fabs(sigma - chord->sigma) > SIGMA_DRIFT * chord->sigma;
    double previous = INFINITY, allowed = 0;
    *converged = false;
    for (int k = 0, jacobians = 0, since = 0; k < most; k++) {
        if (stale && jacobians++ == MOST_JACOBIANS && !steered)
            break;
        if (stale)
            TRY(renew(chord, sigma, x, error));
        since = stale ? 1 : since + 1;
        TRY(find_correction(chord, x, error));
        const double size = chord->correction, rate = since > 1 ? size / previous : 0;
        if (!isfinite(size))
            break;
        if (k == 0)
            allowed = fmax(fmin(goal.absolute, goal.relative * size), goal.least);
        for (int i = 0; rate < 1 && i < chord->equations->size; i++)
            x[i] -= chord->step[i];
        stale = steered && since == 1 ? size > STEERED_RATE * previous : rate > SLOWEST_RATE;
        const double left = since > 1 && !stale ? size * rate / (1 - rate) : size;
        *converged = left <= allowed || (stale && jacobians > 0 && size < ROUND_OFF);
        if (*converged) {
            keep_account(chord, since);
            return FCFV_OK;
        }
        previous = size;
    }
    chord->sigma = 0;
    return FCFV_OK;
}
