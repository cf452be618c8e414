#include "scheme/high_order/table.h"

#include <stdalign.h>

VECTORISED static void weigh_points(Table table, const double *weight, double *weighted) {
    const int stride = padded(table.modes);
    for (int q = 0; q < table.points; q++)
        for (int j = q * stride; j < (q + 1) * stride; j += VECTOR_LANES)
            VECTOR_AT(weighted + j) = weight[q] * VECTOR_AT(table.value + j);
}

void add_mass_matrix(Table test, int rows, const double *weight, Table trial, double *sum,
                     int sum_stride) {
    alignas(CACHE_LINE) double weighted[BASIS_POINTS * MOST_MODES];
    weigh_points(trial, weight, weighted);
    product_add(rows, trial.modes, trial.points, 1, transposed(test.value, padded(test.modes)),
                weighted, padded(trial.modes), sum, sum_stride);
}
