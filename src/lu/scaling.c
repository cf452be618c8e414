/* Equilibration: each row, and then each column, is scaled so that its largest entry lies in
 * [1, 2). The scales are powers of two, which round nothing. */
#include <limits.h>

#include "base/numeric.h"
#include "lu/factors.h"

enum { NODES_PER_TASK = 512, LEAST_EXPONENT = -1022 };

/* A maximum does not depend on the order in which threads arrive. */
ALWAYS_INLINE void raise_to(atomic_int *largest, int value) {
    int seen = atomic_load_explicit(largest, memory_order_relaxed);
    while (seen < value && !atomic_compare_exchange_weak(largest, &seen, value)) {
    }
}

/* Returns the node's first row that is empty or not finite, or INT_MAX. */
ALWAYS_INLINE int scale_node(const Matrix *matrix, int node, int rows, int16_t *row_power,
                             atomic_int *largest) {
    const double *strip = matrix->value + matrix->offset[node];
    const double *end = matrix->value + matrix->offset[node + 1];
    double size[MAX_NODE_SIZE], zero[MAX_NODE_SIZE], scale[MAX_NODE_SIZE];
    for (int r = 0; r < rows; r++)
        size[r] = zero[r] = 0;
    for (const double *column = strip; column < end; column += rows) {
#pragma omp simd
        for (int r = 0; r < rows; r++) {
            size[r] = MAX(size[r], fabs(column[r]));
            zero[r] += 0 * column[r]; /* NaN once a value is not finite */
        }
    }
    for (int r = 0; r < rows; r++) {
        if (zero[r] != 0 || exponent_of(size[r]) < LEAST_EXPONENT)
            return matrix->first[node] + r;
        const int power = -MIN(exponent_of(size[r]), -LEAST_EXPONENT);
        row_power[matrix->first[node] + r] = (int16_t)power;
        scale[r] = power_of_two(power);
    }
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        const int *first = &matrix->first[matrix->column[k]];
        for (int u = first[0], last = first[1]; u < last; u++, strip += rows) {
            double scaled = 0;
            for (int r = 0; r < rows; r++)
                scaled = MAX(scaled, fabs(strip[r]) * scale[r]);
            raise_to(&largest[u], exponent_of(scaled));
        }
    }
    return INT_MAX;
}

VECTORISED static int scale_nodes(const Matrix *matrix, int begin, int end, int16_t *row_power,
                                  atomic_int *largest) {
    int bad = INT_MAX;
    for (int i = begin; i < end && bad == INT_MAX; i++) {
        const int rows = node_size(matrix, i);
        bad = rows == 4   ? scale_node(matrix, i, 4, row_power, largest)
              : rows == 3 ? scale_node(matrix, i, 3, row_power, largest)
                          : scale_node(matrix, i, rows, row_power, largest);
    }
    return bad;
}

static fcfv_status explain_row(const Matrix *matrix, int row, fcfv_error *error) {
    int node = 0;
    while (matrix->first[node + 1] <= row)
        node++;
    for (int64_t k = matrix->offset[node] + row - matrix->first[node]; k < matrix->offset[node + 1];
         k += node_size(matrix, node))
        if (!isfinite(matrix->value[k]))
            return FAIL(error, FCFV_SINGULAR, "row %d of the matrix has a value that is not finite",
                        row + 1);
    return FAIL(error, FCFV_SINGULAR, "the matrix is singular: row %d is zero", row + 1);
}

fcfv_status choose_scales(LuFactors *factors, const Matrix *matrix, atomic_int *largest,
                          int threads, fcfv_error *error) {
    const int unknowns = matrix_unknowns(matrix);
    for (int u = 0; u < unknowns; u++)
        atomic_init(&largest[u], LEAST_EXPONENT - 1);
    int bad = INT_MAX;
#pragma omp parallel for num_threads(threads) schedule(static) reduction(min : bad)
    for (int begin = 0; begin < matrix->nodes; begin += NODES_PER_TASK) {
        const int row = scale_nodes(matrix, begin, MIN(begin + NODES_PER_TASK, matrix->nodes),
                                    factors->row_power, largest);
        bad = MIN(bad, row);
    }
    if (bad != INT_MAX)
        return explain_row(matrix, bad, error);
    for (int u = 0; u < unknowns; u++) {
        const int exponent = atomic_load_explicit(&largest[u], memory_order_relaxed);
        if (exponent < LEAST_EXPONENT)
            return FAIL(error, FCFV_SINGULAR, "the matrix is singular: column %d is zero", u + 1);
        factors->column_power[u] = (int16_t)-exponent;
    }
    return FCFV_OK;
}
