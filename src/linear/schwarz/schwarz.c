#include "linear/schwarz/schwarz.h"

#include "linear/schwarz/transfer.h"

/* The coarse LU outgrows the rest, so past this many parts, by dimension, they get larger instead.
 */
static const int MOST_PARTS[] = {[2] = 60000, [3] = 8000};

static fcfv_status create_two_levels(Schwarz *schwarz, const Matrix *matrix,
                                     const LinearHints *hints, SchwarzShape shape, Monitor *monitor,
                                     fcfv_error *error) {
    Pool *pool = &schwarz->pool;
    const int target = MAX(shape.part_elements, matrix->elements / MOST_PARTS[hints->dimension]);
    TRY(parts_create(matrix, hints, target, &schwarz->parts, pool, error));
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

fcfv_status schwarz_create(Schwarz *schwarz, const Matrix *matrix, const LinearHints *hints,
                           SchwarzShape shape, Monitor *monitor, fcfv_error *error) {
    Pool *pool = &schwarz->pool;
    LowerModes *lower = &schwarz->lower;
    monitor_say(monitor, FCFV_EVENT_WORKING, "partitioning");
    schwarz->has_top = shape.top_elements > 0;
    if (!schwarz->has_top)
        return create_two_levels(schwarz, matrix, hints, shape, monitor, error);
    TRY(lower_modes_create(lower, matrix, hints, pool, error));
    schwarz->lower_r = NEW(pool, double, matrix_unknowns(&lower->matrix));
    schwarz->lower_z = NEW(pool, double, matrix_unknowns(&lower->matrix));
    TRY(pool_check(pool, error));
    TRY(create_two_levels(schwarz, &lower->matrix, &lower->hints, shape, monitor, error));
    TRY(parts_create(matrix, hints, shape.top_elements, &schwarz->top_parts, pool, error));
    schwarz->top = (Subdomains){.matrix = matrix, .hints = hints, .precision = shape.precision};
    return subdomains_analyse(&schwarz->top, &schwarz->top_parts, shape.top_overlap, monitor,
                              error);
}

void schwarz_free(Schwarz *schwarz) {
    subdomains_free(&schwarz->top);
    subdomains_free(&schwarz->subdomains);
    direct_free(&schwarz->coarse);
    pool_free(&schwarz->pool);
}

Cost schwarz_cost(const Schwarz *schwarz) {
    Cost cost = direct_cost(&schwarz->coarse, schwarz->coarse.precision);
    cost_add(&cost, schwarz->subdomains.cost);
    cost_add(&cost, schwarz->top.cost);
    cost.bytes += (double)schwarz->pool.bytes;
    return cost;
}

fcfv_status schwarz_factor(Schwarz *schwarz, Monitor *monitor, fcfv_error *error) {
    if (schwarz->has_top) {
        TRY(subdomains_factor(&schwarz->top, monitor, error));
        lower_modes_copy_values(&schwarz->lower);
    }
    TRY(subdomains_factor(&schwarz->subdomains, monitor, error));
    transfer_matrix(&schwarz->space, &schwarz->coarse_matrix);
    return direct_factor(&schwarz->coarse, &schwarz->coarse_matrix, monitor, error);
}

static void apply_two_levels(Schwarz *self, const double *r, double *z) {
    transfer_restrict(&self->space, r, self->coarse_vector);
    direct_apply(&self->coarse, self->coarse_vector, self->coarse_vector);
    transfer_prolong(&self->space, self->coarse_vector, z);
    subdomains_sweep(&self->subdomains, r, z);
}

void schwarz_apply(void *schwarz, const double *r, double *z) {
    Schwarz *self = schwarz;
    if (!self->has_top) {
        apply_two_levels(self, r, z);
        return;
    }
    lower_modes_restrict(&self->lower, r, self->lower_r);
    apply_two_levels(self, self->lower_r, self->lower_z);
    lower_modes_prolong(&self->lower, self->lower_z, z);
    subdomains_sweep(&self->top, r, z);
}
