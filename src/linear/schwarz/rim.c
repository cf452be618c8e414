/* A multiplier p on nodes that elements share has modes that act on no other unknown u, and that
 * only a weak penalty holds. Cut off at the rim, they grow large in each subdomain and spoil the
 * residual of the next. So the rim's multipliers are held about as firmly as the other unknowns
 * hold a smooth one, that is, by an estimate of the diagonal of the Schur complement:
 *
 *     a_pp  becomes  ROBIN_FACTOR (a_pp + sign(a_pp) sum_u |a_pu a_up / a_uu|). */
#include "linear/schwarz/rim.h"

/* Measured; anything from 1.5 to 4 does nearly as well. */
static const double ROBIN_FACTOR = 2;

/* Measured; from 0.3 to 1 does nearly as well. */
static const double SKEW_DAMPING = 0.6;

void rim_find(const Matrix *matrix, const int *node, const Matrix *sub, bool *on_rim) {
    for (int i = 0; i < sub->nodes; i++)
        on_rim[i] =
            sub->start[i + 1] - sub->start[i] < matrix->start[node[i] + 1] - matrix->start[node[i]];
}

static bool is_multiplier(const LinearHints *hints, int unknown) {
    return hints->family_of[unknown] != NO_FAMILY &&
           hints->family[hints->family_of[unknown]].constrains;
}

/* The sum above, for row p of the submatrix's node i. */
static double schur_diagonal(const Matrix *matrix, const LinearHints *hints, const int *node,
                             const Matrix *sub, int i, int p) {
    const int rows = node_size(sub, i);
    const double *ij = sub->value + sub->offset[i];
    double sum = 0;
    for (int64_t k = sub->start[i]; k < sub->start[i + 1]; k++) {
        const int j = sub->column[k], columns = node_size(sub, j), first = matrix->first[node[j]];
        const double *ji = matrix_block(sub, j, i), *jj = matrix_block(sub, j, j);
        for (int u = 0; u < columns; u++)
            if (!is_multiplier(hints, first + u) && jj[u * columns + u] != 0)
                sum += fabs(ij[u * rows + p] * ji[p * columns + u] / jj[u * columns + u]);
        ij += rows * columns;
    }
    return sum;
}

void rim_stiffen(const Matrix *matrix, const LinearHints *hints, const int *node, Matrix *sub,
                 const bool *on_rim) {
    for (int i = 0; i < sub->nodes; i++) {
        const int rows = node_size(sub, i);
        for (int p = 0; on_rim[i] && p < rows; p++) {
            if (!is_multiplier(hints, matrix->first[node[i]] + p))
                continue;
            double *diagonal = matrix_block(sub, i, i) + p * rows + p;
            const double schur = schur_diagonal(matrix, hints, node, sub, i, p);
            *diagonal = ROBIN_FACTOR * (*diagonal + copysign(schur, *diagonal));
        }
    }
}

/* |A_ij - A_ji^T| / |(A_ij, A_ji)| over the other nodes j but constraints: 0 for diffusion, and 1
 * for pure transport. */
static double skewness(const Matrix *matrix, int i) {
    const int rows = node_size(matrix, i);
    const double *ij = matrix->value + matrix->offset[i];
    double skew = 0, size = 0;
    for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
        const int j = matrix->column[k], columns = node_size(matrix, j);
        if (j != i && !(matrix->constraint && matrix->constraint[j])) {
            const double *ji = matrix_block(matrix, j, i);
            for (int c = 0; c < columns; c++) {
#pragma omp simd reduction(+ : skew, size)
                for (int r = 0; r < rows; r++) {
                    const double a = ij[c * rows + r], b = ji[r * columns + c];
                    skew += (a - b) * (a - b);
                    size += a * a + b * b;
                }
            }
        }
        ij += rows * columns;
    }
    return size > 0 ? sqrt(skew / size) : 0;
}

/* For a symmetric matrix each solve is a projection, and cannot raise the error's energy. Under
 * transport it can, and a sweep compounds that, unless the rim is held more firmly. */
void rim_damp(const Matrix *matrix, const int *node, Matrix *sub, const bool *on_rim) {
    for (int i = 0; i < sub->nodes; i++) {
        if (!on_rim[i])
            continue;
        const double factor = 1 + SKEW_DAMPING * skewness(matrix, node[i]);
        double *diagonal = matrix_block(sub, i, i);
        for (int k = 0; k < node_size(sub, i) * node_size(sub, i); k++)
            diagonal[k] *= factor;
    }
}
