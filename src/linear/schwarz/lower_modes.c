#include "linear/schwarz/lower_modes.h"

#include <string.h>

/* Fewer nodes are not worth waking the threads for. */
enum { THREADED_NODES = 2000 };

fcfv_status lower_modes_create(LowerModes *lower, const Matrix *fine, const LinearHints *hints,
                               Pool *pool, fcfv_error *error) {
    const int count = count_lower_modes(fine, hints);
    *lower = (LowerModes){fine, *fine, *hints, NEW(pool, int, count)};
    LinearHints *own = &lower->hints;
    own->family_of = NEW(pool, int8_t, count);
    own->degree_of = NEW(pool, uint8_t, count);
    own->slope = pool_allocate(pool, (size_t)count, sizeof *own->slope);
    lower->matrix.first = NEW(pool, int, fine->nodes + 1);
    TRY(pool_check(pool, error));
    for (int node = 0, k = 0; node < fine->nodes; node++) {
        for (int u = fine->first[node]; u < fine->first[node + 1]; u++) {
            if (hints->degree_of[u] > 1)
                continue;
            own->family_of[k] = hints->family_of[u];
            own->degree_of[k] = hints->degree_of[u];
            memcpy(own->slope[k], hints->slope[u], sizeof *own->slope);
            lower->unknown[k++] = u;
        }
        lower->matrix.first[node + 1] = k;
    }
    return matrix_allocate_values(&lower->matrix, pool, error);
}

static void copy_strip(const LowerModes *lower, int node) {
    const Matrix *fine = lower->fine, *matrix = &lower->matrix;
    const int fine_rows = node_size(fine, node), rows = node_size(matrix, node);
    int row[MAX_NODE_SIZE];
    for (int r = 0; r < rows; r++)
        row[r] = lower->unknown[matrix->first[node] + r] - fine->first[node];
    const double *block = fine->value + fine->offset[node];
    double *to = matrix->value + matrix->offset[node];
    for (int64_t k = fine->start[node]; k < fine->start[node + 1]; k++) {
        const int j = fine->column[k];
        for (int c = matrix->first[j]; c < matrix->first[j + 1]; c++, to += rows) {
            const double *column = block + (lower->unknown[c] - fine->first[j]) * fine_rows;
            for (int r = 0; r < rows; r++)
                to[r] = column[row[r]];
        }
        block += fine_rows * node_size(fine, j);
    }
}

void lower_modes_copy_values(const LowerModes *lower) {
#pragma omp parallel for schedule(static) if (lower->fine->nodes > THREADED_NODES)
    for (int node = 0; node < lower->fine->nodes; node++)
        copy_strip(lower, node);
}

void lower_modes_restrict(const LowerModes *lower, const double *fine, double *coarse) {
#pragma omp parallel for schedule(static) if (lower->fine->nodes > THREADED_NODES)
    for (int k = 0; k < matrix_unknowns(&lower->matrix); k++)
        coarse[k] = fine[lower->unknown[k]];
}

void lower_modes_prolong(const LowerModes *lower, const double *coarse, double *fine) {
    const int *first = lower->matrix.first;
#pragma omp parallel for schedule(static) if (lower->fine->nodes > THREADED_NODES)
    for (int node = 0; node < lower->fine->nodes; node++) {
        memset(fine + lower->fine->first[node], 0,
               (size_t)node_size(lower->fine, node) * sizeof(double));
        for (int k = first[node]; k < first[node + 1]; k++)
            fine[lower->unknown[k]] = coarse[k];
    }
}
