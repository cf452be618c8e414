/* Sparse linear systems for the tests of the direct solver. */
#ifndef SUPPORT_SYSTEMS_H
#define SUPPORT_SYSTEMS_H

#include "base/random.h"
#include "sparse/matrix.h"

/* Nodes of 1 to `largest` unknowns, joined by so many random edges within each of `pieces` parts.
 * The values are random; the large ones lie in the diagonal blocks, but off the diagonal. */
Matrix system_random(Pool *pool, Random *random, int nodes, int largest, int edges, int pieces);
/* The same values on a grid of nodes of one size, each joined to its six neighbours. */
Matrix system_grid(Pool *pool, Random *random, int nx, int ny, int nz, int size);
/* Flow along the edges of such a grid, with a constraint for the balance at each point but one. */
Matrix system_saddle(Pool *pool, Random *random, int nx, int ny, int nz);

/* Column-major. */
double *system_dense(Pool *pool, const Matrix *matrix);
double *system_vector(Pool *pool, Random *random, int size);
/* |b - A x| / |b| */
double system_residual(const Matrix *matrix, const double *b, const double *x);

#endif
