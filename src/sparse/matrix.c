#include "sparse/matrix.h"

#include "base/numeric.h"

enum { NODES_PER_TASK = 1024, LINE_VALUES = CACHE_LINE / sizeof(double) };

fcfv_status matrix_allocate_values(Matrix *matrix, Pool *pool, fcfv_error *error) {
    matrix->offset = NEW(pool, int64_t, matrix->nodes + 1);
    TRY(pool_check(pool, error));
    for (int i = 0; i < matrix->nodes; i++) {
        int64_t width = 0;
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            width += node_size(matrix, matrix->column[k]);
        matrix->offset[i + 1] = matrix->offset[i] + width * node_size(matrix, i);
    }
    matrix->value = NEW(pool, double, matrix_entries(matrix));
    return pool_check(pool, error);
}

double *matrix_block(const Matrix *matrix, int row, int column) {
    double *block = matrix->value + matrix->offset[row];
    for (int64_t k = matrix->start[row]; k < matrix->start[row + 1]; k++) {
        if (matrix->column[k] == column)
            return block;
        block += node_size(matrix, row) * node_size(matrix, matrix->column[k]);
    }
    return NULL;
}

ALWAYS_INLINE void multiply_block(int rows, int columns, const double *block, const double *x,
                                  double *restrict sum) {
    for (int c = 0; c < columns; c++) {
        for (int r = 0; rows >= LINE_VALUES && r < rows; r += LINE_VALUES)
            __builtin_prefetch((const char *)&block[c * rows + r] + BYTES_AHEAD_OF_PRODUCT);
#pragma omp simd
        for (int r = 0; r < rows; r++)
            sum[r] += block[c * rows + r] * x[c];
    }
}

/* With `rows` a constant, the square blocks, which are most of them, unroll completely. */
ALWAYS_INLINE void multiply_strip(const Matrix *matrix, int node, int rows, const double *x,
                                  double *y) {
    double sum[MAX_NODE_SIZE];
    for (int r = 0; r < rows; r++)
        sum[r] = 0;
    const double *block = matrix->value + matrix->offset[node];
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        const int *first = matrix->first + matrix->column[k];
        const int columns = first[1] - first[0];
        if (columns == rows)
            multiply_block(rows, rows, block, x + first[0], sum);
        else
            multiply_block(rows, columns, block, x + first[0], sum);
        block += rows * columns;
    }
    for (int r = 0; r < rows; r++)
        y[r] = sum[r];
}

ALWAYS_INLINE void multiply_node(const Matrix *matrix, int node, const double *x, double *y) {
    const int rows = node_size(matrix, node);
    if (rows == 4)
        multiply_strip(matrix, node, 4, x, y);
    else if (rows == 3)
        multiply_strip(matrix, node, 3, x, y);
    else if (rows == 2)
        multiply_strip(matrix, node, 2, x, y);
    else if (rows == 1)
        multiply_strip(matrix, node, 1, x, y);
    else if (rows == 18)
        multiply_strip(matrix, node, 18, x, y);
    else if (rows == 9)
        multiply_strip(matrix, node, 9, x, y);
    else
        multiply_strip(matrix, node, rows, x, y);
}

VECTORISED static void multiply_nodes(const Matrix *matrix, int begin, int end, const double *x,
                                      double *y) {
    for (int i = begin; i < end; i++)
        multiply_node(matrix, i, x, y + matrix->first[i]);
}

VECTORISED void matrix_multiply_rows(const Matrix *matrix, const int *node, int count,
                                     const double *x, double *y) {
    for (int k = 0; k < count; k++) {
        multiply_node(matrix, node[k], x, y);
        y += node_size(matrix, node[k]);
    }
}

void matrix_multiply(const Matrix *matrix, const double *x, double *y) {
#pragma omp parallel for schedule(static) if (matrix->nodes > 2 * NODES_PER_TASK)
    for (int begin = 0; begin < matrix->nodes; begin += NODES_PER_TASK)
        multiply_nodes(matrix, begin, MIN(begin + NODES_PER_TASK, matrix->nodes), x, y);
}
