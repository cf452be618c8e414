#include "linear/schwarz/couplings.h"

#include "base/numeric.h"

/* Counts, and lists too if there is room. */
static void find_columns(Couplings *couplings, const bool *on_rim) {
    const Matrix *matrix = couplings->matrix;
    const Lists *nodes = couplings->nodes;
    int64_t blocks = 0, values = 0;
    for (int s = 0; s < nodes->count; s++) {
        for (int64_t item = nodes->start[s]; item < nodes->start[s + 1]; item++) {
            const int i = nodes->item[item];
            for (int64_t k = matrix->start[i]; on_rim[item] && k < matrix->start[i + 1]; k++) {
                const int j = matrix->column[k];
                if (j != i && find_sorted(list_items(nodes, s), list_length(nodes, s), j) >= 0)
                    continue;
                if (couplings->columns.item)
                    couplings->columns.item[blocks] = j;
                blocks++;
                values += node_size(matrix, i) * node_size(matrix, j);
            }
            couplings->columns.start[item + 1] = blocks;
        }
        couplings->offset[s + 1] = values;
    }
}

fcfv_status couplings_create(Couplings *couplings, const Matrix *matrix, const Lists *nodes,
                             const bool *on_rim, Pool *pool, fcfv_error *error) {
    const int items = (int)nodes->start[nodes->count];
    *couplings = (Couplings){.matrix = matrix,
                             .nodes = nodes,
                             .columns = {.count = items, .start = NEW(pool, int64_t, items + 1)},
                             .offset = NEW(pool, int64_t, nodes->count + 1)};
    TRY(pool_check(pool, error));
    find_columns(couplings, on_rim);
    couplings->columns.item = NEW(pool, int, couplings->columns.start[items]);
    couplings->value = NEW(pool, float, couplings->offset[nodes->count]);
    TRY(pool_check(pool, error));
    find_columns(couplings, on_rim);
    return FCFV_OK;
}

VECTORISED void couplings_copy_values(const Couplings *couplings, int s, const Matrix *factored) {
    const Matrix *matrix = couplings->matrix;
    const Lists *nodes = couplings->nodes, *columns = &couplings->columns;
    float *to = couplings->value + couplings->offset[s];
    for (int own = 0; own < factored->nodes; own++) {
        const int64_t item = nodes->start[s] + own;
        for (int64_t k = columns->start[item]; k < columns->start[item + 1]; k++) {
            const int i = nodes->item[item], j = columns->item[k];
            const int size = node_size(matrix, i) * node_size(matrix, j);
            const double *from = matrix_block(matrix, i, j);
            const double *less = j == i ? matrix_block(factored, own, own) : NULL;
            for (int n = 0; n < size; n++)
                to[n] = (float)(less ? from[n] - less[n] : from[n]);
            to += size;
        }
    }
}

/* Returns the end of the node's blocks. With `rows` a constant, the sums stay in registers. */
ALWAYS_INLINE const float *multiply_node(const Couplings *couplings, int64_t item, int rows,
                                         const float *column, const double *z, double *y) {
    const Lists *columns = &couplings->columns;
    double sum[MAX_NODE_SIZE];
    for (int r = 0; r < rows; r++)
        sum[r] = 0;
    for (int64_t k = columns->start[item]; k < columns->start[item + 1]; k++) {
        const int *first = couplings->matrix->first + columns->item[k];
        for (int u = first[0]; u < first[1]; u++, column += rows) {
            __builtin_prefetch((const char *)column + BYTES_AHEAD_OF_PRODUCT);
#pragma omp simd
            for (int r = 0; r < rows; r++)
                sum[r] += column[r] * z[u];
        }
    }
    for (int r = 0; r < rows; r++)
        y[r] = sum[r];
    return column;
}

VECTORISED void couplings_multiply(const Couplings *couplings, int s, const double *z, double *y) {
    const Lists *nodes = couplings->nodes;
    const float *value = couplings->value + couplings->offset[s];
    for (int64_t item = nodes->start[s]; item < nodes->start[s + 1]; item++) {
        const int rows = node_size(couplings->matrix, nodes->item[item]);
        value = rows == 18  ? multiply_node(couplings, item, 18, value, z, y)
                : rows == 9 ? multiply_node(couplings, item, 9, value, z, y)
                            : multiply_node(couplings, item, rows, value, z, y);
        y += rows;
    }
}
