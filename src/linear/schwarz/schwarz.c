#include "linear/schwarz/schwarz.h"

#include "linear/schwarz/transfer.h"

/* The coarse LU outgrows the rest, so past this many parts, by dimension, they get larger instead.
 */
static const int MOST_PARTS[] = {[2] = 60000, [3] = 8000};

fcfv_status schwarz_create(Schwarz *schwarz, const Matrix *matrix, const LinearHints *hints,
                           SchwarzShape shape, Monitor *monitor, fcfv_error *error) {
    Pool *pool = &schwarz->pool;
    const int target = MAX(shape.part_elements, matrix->elements / MOST_PARTS[hints->dimension]);
    monitor_say(monitor, FCFV_EVENT_WORKING, "partitioning");
    TRY(parts_create(matrix, hints->position, target, &schwarz->parts, pool, error));
    TRY(coarse_space_create(&schwarz->space, matrix, hints, &schwarz->parts, pool, error));
    TRY(transfer_pattern(&schwarz->space, &schwarz->coarse_matrix, pool, error));
    schwarz->coarse_vector = NEW(pool, double, matrix_unknowns(&schwarz->coarse_matrix));
    TRY(pool_check(pool, error));
    schwarz->coarse.precision = shape.precision;
    TRY(lu_analyse(&schwarz->coarse_matrix, NULL, &schwarz->coarse.analysis, error));
    schwarz->subdomains =
        (Subdomains){.matrix = matrix, .hints = hints, .precision = shape.precision};
    return subdomains_analyse(&schwarz->subdomains, &schwarz->parts, shape.overlap, monitor, error);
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
    transfer_matrix(&schwarz->space, &schwarz->coarse_matrix);
    return direct_factor(&schwarz->coarse, &schwarz->coarse_matrix, monitor, error);
}

void schwarz_apply(void *schwarz, const double *r, double *z) {
    Schwarz *self = schwarz;
    transfer_restrict(&self->space, r, self->coarse_vector);
    direct_apply(&self->coarse, self->coarse_vector, self->coarse_vector);
    transfer_prolong(&self->space, self->coarse_vector, z);
    subdomains_sweep(&self->subdomains, r, z);
}
