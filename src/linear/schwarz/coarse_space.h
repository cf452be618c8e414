/* The columns of the prolongation P: on each part, a vector that is linear in space and a scalar
 * that is constant. A node between two parts takes the mean of both.
 *
 * A part's unknowns are the vector's coefficients of 1, xi_1, .., xi_d, and then the scalar. */
#ifndef LINEAR_SCHWARZ_COARSE_SPACE_H
#define LINEAR_SCHWARZ_COARSE_SPACE_H

#include "linear/schwarz/parts.h"

enum { MAX_SHAPES = 4, MAX_PART_UNKNOWNS = 3 * MAX_SHAPES + 1 };

typedef struct {
    const Matrix *matrix;
    int dimension;
    Parts parts;
    /* [nodes][2]: 1, xi_1, .., xi_d at the node for each of its parts, times that part's share.
     * An xi along which the part has no extent is zero. */
    float (*shape)[2][MAX_SHAPES];
} CoarseSpace;

static inline int part_unknowns(int dimension) {
    return dimension * (dimension + 1) + 1;
}

fcfv_status coarse_space_create(CoarseSpace *space, const Matrix *matrix,
                                const LinearGeometry *geometry, const Parts *parts, Pool *pool,
                                fcfv_error *error);

/* coarse = P^T fine, and fine = P coarse. */
void coarse_space_restrict(const CoarseSpace *space, const double *fine, double *coarse);
void coarse_space_prolong(const CoarseSpace *space, const double *coarse, double *fine);

/* The pattern of P^T A P, with a node for each part; and its values. */
fcfv_status coarse_space_pattern(const CoarseSpace *space, Matrix *coarse, Pool *pool,
                                 fcfv_error *error);
void coarse_space_project(const CoarseSpace *space, Matrix *coarse);

#endif
