#include "linear/drift.h"

#include <math.h>
#include <string.h>

enum { SAMPLED_NODES = 500 };

static int64_t strip_size(const Matrix *matrix, int node) {
    return matrix->offset[node + 1] - matrix->offset[node];
}

fcfv_status drift_create(Drift *drift, const Matrix *matrix, Pool *pool, fcfv_error *error) {
    *drift = (Drift){.matrix = matrix, .stride = matrix->nodes / SAMPLED_NODES | 1};
    int64_t values = 0;
    for (int node = 0; node < matrix->nodes; node += drift->stride)
        values += strip_size(matrix, node);
    drift->value = NEW(pool, double, values);
    return pool_check(pool, error);
}

void drift_reset(Drift *drift) {
    const Matrix *matrix = drift->matrix;
    double *old = drift->value;
    for (int node = 0; node < matrix->nodes; node += drift->stride) {
        memcpy(old, matrix->value + matrix->offset[node],
               (size_t)strip_size(matrix, node) * sizeof(double));
        old += strip_size(matrix, node);
    }
}

double drift_measure(const Drift *drift) {
    const Matrix *matrix = drift->matrix;
    const double *old = drift->value;
    double sum = 0;
    int count = 0;
    for (int node = 0; node < matrix->nodes; node += drift->stride, count++) {
        double change = 0, size = 0;
        for (int64_t k = matrix->offset[node]; k < matrix->offset[node + 1]; k++, old++) {
            change += (matrix->value[k] - *old) * (matrix->value[k] - *old);
            size += *old * *old;
        }
        sum += change / size;
    }
    return sqrt(sum / count);
}
