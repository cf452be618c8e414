#include "krylov/schwarz.h"

/* The coarse LU grows as the square of the number of parts, so past this many they grow instead. */
enum { MOST_COARSE_PARTS = 5000 };

static fcfv_status create_coarse(Schwarz *schwarz, const Matrix *matrix,
                                 const LinearGeometry *geometry, const Parts *parts,
                                 fcfv_error *error) {
    Pool *pool = &schwarz->pool;
    TRY(coarse_space_create(&schwarz->space, matrix, geometry, parts, pool, error));
    TRY(coarse_space_pattern(&schwarz->space, &schwarz->coarse_matrix, pool, error));
    schwarz->coarse_vector = NEW(pool, double, matrix_unknowns(&schwarz->coarse_matrix));
    TRY(pool_check(pool, error));
    return lu_analyse(&schwarz->coarse_matrix, NULL, &schwarz->coarse.analysis, error);
}

fcfv_status schwarz_create(Schwarz *schwarz, const Matrix *matrix, const LinearGeometry *geometry,
                           SchwarzShape shape, Monitor *monitor, fcfv_error *error) {
    Parts fine, coarse;
    monitor_say(monitor, FCFV_EVENT_WORKING, "partitioning");
    TRY(parts_create(matrix, geometry, shape.part_elements, &fine, &schwarz->pool, error));
    const int coarse_elements = MAX(120, matrix->elements / MOST_COARSE_PARTS);
    coarse = fine;
    if (coarse_elements != shape.part_elements)
        TRY(parts_create(matrix, geometry, coarse_elements, &coarse, &schwarz->pool, error));
    schwarz->coarse.precision = shape.precision;
    TRY(create_coarse(schwarz, matrix, geometry, &coarse, error));
    return subdomains_create(&schwarz->subdomains, matrix, &fine, shape.overlap, shape.precision,
                             monitor, error);
}

void schwarz_free(Schwarz *schwarz) {
    subdomains_free(&schwarz->subdomains);
    direct_free(&schwarz->coarse);
    pool_free(&schwarz->pool);
}

Cost schwarz_cost(const Schwarz *schwarz) {
    Cost cost = direct_cost(&schwarz->coarse, schwarz->coarse.precision);
    cost_add(&cost, schwarz->subdomains.cost);
    cost.bytes += (double)schwarz->pool.bytes;
    return cost;
}

fcfv_status schwarz_factor(Schwarz *schwarz, Monitor *monitor, fcfv_error *error) {
    TRY(subdomains_factor(&schwarz->subdomains, monitor, error));
    coarse_space_project(&schwarz->space, &schwarz->coarse_matrix);
    return direct_factor(&schwarz->coarse, &schwarz->coarse_matrix, monitor, error);
}

void schwarz_apply(void *schwarz, const double *r, double *z) {
    Schwarz *self = schwarz;
    coarse_space_restrict(&self->space, r, self->coarse_vector);
    direct_apply(&self->coarse, self->coarse_vector, self->coarse_vector);
    coarse_space_prolong(&self->space, self->coarse_vector, z);
    subdomains_sweep(&self->subdomains, r, z);
}
