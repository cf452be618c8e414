/* The public calls that read a scalar's results. */
#include "api/solver.h"
#include "results/scalars.h"

static fcfv_status find_solved(const Solver *solver, const char *name, int *index,
                               fcfv_error *error) {
    TRY(check_set_up(solver, error));
    return find_scalar(solver->data.scalar, solver->data.scalars, name, index, error);
}

fcfv_status fcfv_scalar_on_boundary(const fcfv_solver *solver, const char *scalar, int boundary,
                                    fcfv_scalar_loads *loads, fcfv_error *error) {
    int index;
    TRY(find_solved(solver, scalar, &index, error));
    TRY(check_boundary(solver, boundary, error));
    *loads = scalar_loads(&solver->system, index, &solver->mesh->group[boundary]);
    return FCFV_OK;
}

fcfv_status fcfv_scalar_bars(const fcfv_solver *solver, const char *scalar, int boundary,
                             fcfv_scalar_loads *bars, fcfv_error *error) {
    int index;
    TRY(find_solved(solver, scalar, &index, error));
    TRY(check_boundary(solver, boundary, error));
    TRY(check_bars(solver, error));
    const ScalarBars parts =
        scalar_bars(&solver->system, &solver->estimate, index, &solver->mesh->group[boundary]);
    *bars = (fcfv_scalar_loads){
        whole_bar(parts.bar[SCALAR_MEAN]), whole_bar(parts.bar[SCALAR_BULK]),
        whole_bar(parts.bar[SCALAR_DEVIATION]), whole_bar(parts.bar[SCALAR_TOTAL]),
        whole_bar(parts.bar[SCALAR_DIFFUSIVE])};
    return FCFV_OK;
}

fcfv_status fcfv_scalar_summarise(const fcfv_solver *solver, const char *scalar,
                                  fcfv_scalar_summary *summary, fcfv_error *error) {
    USE_THREADS(solver->threads);
    int index;
    TRY(find_solved(solver, scalar, &index, error));
    return summarise_scalar(&solver->system, index, summary, error);
}

fcfv_status fcfv_scalar_error(const fcfv_solver *solver, const char *scalar,
                              fcfv_scalar_function exact, void *context, double *l2,
                              fcfv_error *error) {
    int index;
    TRY(find_solved(solver, scalar, &index, error));
    if (!exact)
        return FAIL(error, FCFV_BAD_INPUT, "the exact solution is NULL");
    return measure_scalar_error(&solver->system, index, exact, context, fcfv_solver_time(solver),
                                l2, error);
}
