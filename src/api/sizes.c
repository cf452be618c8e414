/* The public call that says where to refine. */
#include "results/sizes.h"

#include "api/solver.h"

static const double MOST_GROWTH = 100;

static fcfv_status plan_and_write(const Solver *solver, double growth, double scale,
                                  const char *path, Pool *pool, fcfv_error *error) {
    Demands demands;
    SizeField field;
    TRY(list_demands(&solver->system, &solver->estimate, pool, &demands, error));
    TRY(size_field_create(solver->mesh, demands, growth, pool, &field, error));
    return write_size_view(&field, scale, path, error);
}

fcfv_status fcfv_write_sizes(const fcfv_solver *solver, double growth, double scale,
                             const char *path, fcfv_error *error) {
    USE_THREADS(solver->threads);
    if (!solver->estimate.share)
        return FAIL(error, FCFV_BAD_INPUT, "there are no sizes until fcfv_solve has converged");
    if (!(growth >= 1 && growth <= MOST_GROWTH))
        return FAIL(error, FCFV_BAD_INPUT, "the growth is %g, but must be from 1 to %g", growth,
                    MOST_GROWTH);
    if (!(scale > 0 && isfinite(scale)))
        return FAIL(error, FCFV_BAD_INPUT, "the scale is %g, but must be positive", scale);
    Pool pool = {0};
    const fcfv_status status = plan_and_write(solver, growth, scale, path, &pool, error);
    pool_free(&pool);
    return status;
}
