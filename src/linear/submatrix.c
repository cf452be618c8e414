#include "linear/submatrix.h"

#include <string.h>

#include "sparse/lists.h"

fcfv_status submatrix_create(const Matrix *matrix, const int *node, int count, Matrix *sub,
                             Pool *pool, fcfv_error *error) {
    int64_t most_blocks = 0;
    for (int i = 0; i < count; i++)
        most_blocks += matrix->start[node[i] + 1] - matrix->start[node[i]];
    *sub = (Matrix){.nodes = count,
                    .first = NEW(pool, int, count + 1),
                    .start = NEW(pool, int64_t, count + 1),
                    .column = NEW(pool, int, most_blocks),
                    .constraint = matrix->constraint ? NEW(pool, bool, count) : NULL};
    TRY(pool_check(pool, error));
    int64_t blocks = 0;
    for (int i = 0; i < count; i++) {
        for (int64_t k = matrix->start[node[i]]; k < matrix->start[node[i] + 1]; k++) {
            const int j = find_sorted(node, count, matrix->column[k]);
            if (j >= 0)
                sub->column[blocks++] = j;
        }
        sub->start[i + 1] = blocks;
        sub->first[i + 1] = sub->first[i] + node_size(matrix, node[i]);
        if (matrix->constraint && sub->constraint)
            sub->constraint[i] = matrix->constraint[node[i]];
    }
    return matrix_allocate_values(sub, pool, error);
}

void submatrix_copy_values(const Matrix *matrix, const int *node, Matrix *sub) {
    double *to = sub->value;
    for (int i = 0; i < sub->nodes; i++) {
        const double *from = matrix->value + matrix->offset[node[i]];
        int64_t kept = sub->start[i];
        for (int64_t k = matrix->start[node[i]]; kept < sub->start[i + 1]; k++) {
            const int size = node_size(sub, i) * node_size(matrix, matrix->column[k]);
            if (matrix->column[k] == node[sub->column[kept]]) {
                memcpy(to, from, (size_t)size * sizeof(double));
                to += size;
                kept++;
            }
            from += size;
        }
    }
}
