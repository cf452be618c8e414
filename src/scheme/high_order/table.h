/* A basis at a batch of points, and the sums that quadrature takes over them. */
#ifndef SCHEME_HIGH_ORDER_TABLE_H
#define SCHEME_HIGH_ORDER_TABLE_H

#include <string.h>

#include "mesh/basis.h"

typedef struct {
    const double *value; /* [points][padded(modes)] */
    int points, modes;
    int first; /* of its modes in the element */
} Table;

static inline void clear_vectors(Padded *vector, int count) {
    memset(vector, 0, (size_t)count * sizeof(Padded));
}

static inline void interpolate(Table table, int modes, Padded *coefficient, Padded *value) {
    clear_vectors(value, table.points);
    product_add_vectors(table.points, modes, 1, as_stored(table.value, padded(table.modes)),
                        coefficient, value);
}

/* sum[mode] += the sum over the points of that mode times the value. */
static inline void test_with(Table table, int modes, Padded *value, Padded *sum) {
    product_add_vectors(modes, table.points, 1, transposed(table.value, padded(table.modes)), value,
                        sum);
}

/* sum[i][j] += the sum over the points of weight test_i trial_j, for the first `rows` tests. */
void add_mass_matrix(Table test, int rows, const double *weight, Table trial, double *sum,
                     int sum_stride);

#endif
