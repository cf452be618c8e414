/* Weighted linear least squares in a few terms, by the normal equations: the coefficients c of each
 * value v minimise
 *
 *     sum over samples of weight (c . terms - v)^2  +  sum over terms of ridge c^2. */
#ifndef BASE_FIT_H
#define BASE_FIT_H

#include <string.h>

#include "base/dense.h"
#include "base/numeric.h"

enum { FIT_MOST_TERMS = 10, FIT_MOST_VALUES = 4 };

typedef struct {
    int terms, values;
    double rows[FIT_MOST_TERMS * (FIT_MOST_TERMS + FIT_MOST_VALUES)];
} Fit;

ALWAYS_INLINE void fit_start(Fit *fit, int terms, int values) {
    memset(fit->rows, 0, (size_t)(terms * (terms + values)) * sizeof(double));
    fit->terms = terms;
    fit->values = values;
}

ALWAYS_INLINE void fit_add(Fit *fit, double weight, const double *term, const double *value) {
    for (int r = 0; r < fit->terms; r++) {
        double *row = fit->rows + r * (fit->terms + fit->values);
        for (int c = 0; c < fit->terms; c++)
            row[c] += weight * term[r] * term[c];
        for (int v = 0; v < fit->values; v++)
            row[fit->terms + v] += weight * term[r] * value[v];
    }
}

/* The weighted sum of the products of two terms, by which a ridge can be scaled. */
ALWAYS_INLINE double fit_moment(const Fit *fit, int term, int other) {
    return fit->rows[term * (fit->terms + fit->values) + other];
}

/* Holds a coefficient at zero where the samples leave it undetermined. */
ALWAYS_INLINE void fit_add_ridge(Fit *fit, int term, double ridge) {
    fit->rows[term * (fit->terms + fit->values) + term] += ridge;
}

/* False if the samples and the ridges do not determine every coefficient. */
ALWAYS_INLINE bool fit_solve(Fit *fit) {
    return dense_solve(fit->terms, fit->terms + fit->values, fit->rows);
}

/* The same for the terms 1, x, y and z, with a ridge on each slope that is this share of the spread
 * of the samples about the origin. */
ALWAYS_INLINE bool fit_solve_plane(Fit *fit, double ridge) {
    const double spread = fit_moment(fit, 1, 1) + fit_moment(fit, 2, 2) + fit_moment(fit, 3, 3);
    for (int a = 1; a <= 3; a++)
        fit_add_ridge(fit, a, ridge * spread);
    return fit_solve(fit);
}

/* Before fit_solve, this is the weighted sum of the term times the value. */
ALWAYS_INLINE double fit_coefficient(const Fit *fit, int term, int value) {
    return fit->rows[term * (fit->terms + fit->values) + fit->terms + value];
}

#endif
