/* A pressure on faces has modes whose gradient is zero in every cell, which only a weak penalty
 * holds. Cut off at the rim, they grow large in each subdomain and spoil the momentum of the next.
 * So the rim's pressures are held about as firmly as the velocities hold a smooth pressure:
 *
 *     a_pp  becomes  2 (a_pp + sign(a_pp) sum_u |a_pu a_up / a_uu|).
 *
 * The factor 2 is measured; anything from 1.5 to 4 does nearly as well. */
#include "linear/schwarz/rim.h"

#include <math.h>

void rim_find(const Matrix *matrix, const int *node, const Matrix *sub, bool *on_rim) {
    for (int i = 0; i < sub->nodes; i++)
        on_rim[i] =
            sub->start[i + 1] - sub->start[i] < matrix->start[node[i] + 1] - matrix->start[node[i]];
}

/* The sum above, for the scalar of node i. */
static double schur_diagonal(const Matrix *sub, int i, int dimension) {
    const int rows = node_size(sub, i), p = rows - 1;
    double sum = 0;
    for (int64_t k = sub->start[i]; k < sub->start[i + 1]; k++) {
        const int j = sub->column[k], columns = node_size(sub, j);
        if (columns < dimension)
            continue;
        const double *ij = matrix_block(sub, i, j), *ji = matrix_block(sub, j, i);
        const double *jj = matrix_block(sub, j, j);
        for (int u = 0; u < dimension; u++)
            if (jj[u * columns + u] != 0)
                sum += fabs(ij[u * rows + p] * ji[p * columns + u] / jj[u * columns + u]);
    }
    return sum;
}

void rim_stiffen(Matrix *sub, const bool *on_rim, int dimension) {
    for (int i = 0; i < sub->nodes; i++) {
        const int rows = node_size(sub, i);
        if (!on_rim[i] || rows == dimension)
            continue;
        double *diagonal = matrix_block(sub, i, i) + rows * rows - 1;
        *diagonal = 2 * (*diagonal + copysign(schur_diagonal(sub, i, dimension), *diagonal));
    }
}
