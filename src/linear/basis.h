/* The orthonormal basis of a Krylov space, stored in single precision and computed with in double.
 * Sums run over fixed chunks in a fixed order, so they do not depend on the number of threads. */
#ifndef LINEAR_BASIS_H
#define LINEAR_BASIS_H

#include "base/pool.h"

enum { MAX_BASIS = 128, CHUNK = 2048 };

/* Shorter vectors are not worth waking the threads for. */
#define WORTH_THREADS(length) ((length) > 8 * CHUNK)

typedef struct {
    int length, capacity, count;
    float *vector;   /* [capacity][length] */
    double *overlap; /* [capacity][capacity]: v_i . v_j for j < i, which round-off leaves */
    double *partial; /* [chunks][2 capacity] */
} Basis;

fcfv_status basis_create(Basis *basis, int length, int capacity, Pool *pool, fcfv_error *error);

/* Appends v = w / norm, and leaves in w that vector as it was stored, divided by the weights. */
void basis_append(Basis *basis, double *w, double norm, const double *weight);

/* Multiplies w by the weights, takes from it its components h along the basis, and returns the norm
 * of the rest. Call it once after each basis_append. */
double basis_orthogonalise(Basis *basis, double *w, const double *weight, double *h);

/* w = W^-1 sum y_j v_j, over the first `count` vectors. */
void basis_combine(const Basis *basis, int count, const double *y, const double *weight, double *w);

/* w = W (b - w), and returns its norm. */
double basis_residual(Basis *basis, const double *b, const double *weight, double *w);

#endif
