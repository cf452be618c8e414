/* The public calls that say how far to trust a result. */
#include <string.h>

#include "api/solver.h"
#include "results/fields.h"

/* The roughness that is reported has only enough of a floor to stay finite at rest. */
static const double MERE_FLOOR = 1e-4;

fcfv_status fcfv_estimate(const fcfv_solver *solver, const char *name, double *value,
                          fcfv_error *error) {
    const Estimate *estimate = &solver->estimate;
    const struct {
        const char *name;
        double value;
    } estimates[] = {{"roughness", roughness_of(estimate->roughness.all,
                                                MERE_FLOOR * estimate->roughness.least)},
                     {"doubt", solver->doubt},
                     {"accuracy", solver->accuracy > 0 ? solver->accuracy : NAN},
                     {"met", solver->accuracy > 0 ? (double)solver->met : NAN}};
    if (!estimate->share)
        return FAIL(error, FCFV_BAD_INPUT, "there are no estimates until fcfv_solve has converged");
    for (int i = 0; i < COUNT(estimates); i++) {
        if (strcmp(name, estimates[i].name) == 0) {
            *value = estimates[i].value;
            return FCFV_OK;
        }
    }
    return FAIL(error, FCFV_BAD_INPUT,
                "there is no estimate '%.100s'; there are roughness, doubt, accuracy and met",
                name);
}

bool fcfv_has_error_bars(const fcfv_solver *solver) {
    return solver->estimate.share && solver->estimate.has_bars;
}

fcfv_status fcfv_boundary_bars(const fcfv_solver *solver, int boundary, const double centre[3],
                               fcfv_load_bars *bars, fcfv_error *error) {
    static const Vector ORIGIN = {0};
    TRY(check_bars(solver, error));
    TRY(check_boundary(solver, boundary, error));
    const LoadBars parts = load_bars(&solver->system, &solver->estimate,
                                     &solver->mesh->group[boundary], centre ? centre : ORIGIN);
    *bars = (fcfv_load_bars){whole_bar(parts.force), whole_bar(parts.moment),
                             whole_bar(parts.mean_pressure), whole_bar(parts.flow_rate)};
    return FCFV_OK;
}

fcfv_status fcfv_field_bars(const fcfv_solver *solver, const char *name, int count,
                            const double *points, double *bars, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_bars(solver, error));
    const NamedField field = field_named(&solver->system, name);
    if (!field.info.columns)
        return FAIL(error, FCFV_BAD_INPUT, "there is no field '%.100s' that is known at points",
                    name);
#pragma omp parallel for schedule(dynamic, POINTS_PER_TASK) if (count > POINTS_PER_TASK)
    for (int i = 0; i < count; i++)
        bars[i] = point_bar(&solver->system, &solver->estimate, &field, points + 3 * (size_t)i);
    return FCFV_OK;
}

int fcfv_solver_runs(const fcfv_solver *solver, const fcfv_run **runs) {
    *runs = solver->run;
    return solver->runs;
}

fcfv_scheme fcfv_solver_scheme(const fcfv_solver *solver) {
    return is_set_up(solver) ? scheme_number(solver->system.on.scheme) : solver->problem.scheme;
}
