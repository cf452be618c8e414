#include "system/border.h"

#include <string.h>

#include "base/dense.h"
#include "system/meters.h"

/* A drop may change by thousands of units of pressure in a step, and what is left of its response
 * grows with that. So the responses are solved at least this far. */
static const double RESPONSE_FORCING = 1e-4;
/* A unit drop that drives less than this mean speed drives nothing but round-off. */
static const double NO_FLOW = 1e-13;

static double *response_of(const System *system, int meter) {
    return system->response + (size_t)meter * matrix_unknowns(&system->layout.matrix);
}

fcfv_status place_responses(System *system, fcfv_error *error) {
    Layout *layout = &system->layout;
    if (layout->meters > 0)
        system->response =
            NEW(&layout->pool, double, (size_t)layout->meters *matrix_unknowns(&layout->matrix));
    return pool_check(&layout->pool, error);
}

/* The equations are linear in the drops, so a difference gives B exactly. */
static fcfv_status respond(System *system, const Model *model, const double *x, double tolerance,
                           Pool *scratch, fcfv_error *error) {
    const int size = system_size(system), unknowns = matrix_unknowns(&system->layout.matrix);
    double *moved = NEW(scratch, double, size), *base = NEW(scratch, double, size);
    double *column = NEW(scratch, double, size);
    TRY(pool_check(scratch, error));
    TRY(assemble(system, model, x, base, false, error));
    for (int m = 0; m < system->layout.meters; m++) {
        const double change = fmax(fabs(x[first_drop(system) + m]), 1);
        memcpy(moved, x, (size_t)size * sizeof(double));
        moved[first_drop(system) + m] += change;
        TRY(assemble(system, model, moved, column, false, error));
        for (int k = 0; k < unknowns; k++)
            column[k] = (column[k] - base[k]) / change;
        const fcfv_status status = linear_solve_another(system->linear, system->weight, column,
                                                        response_of(system, m), tolerance, error);
        if (status != FCFV_NOT_CONVERGED)
            TRY(status);
    }
    return FCFV_OK;
}

fcfv_status find_responses(System *system, const Model *model, const double *x, double tolerance,
                           fcfv_error *error) {
    if (system->layout.meters == 0)
        return FCFV_OK;
    Pool scratch = {0};
    const fcfv_status status =
        respond(system, model, x, fmin(tolerance, RESPONSE_FORCING), &scratch, error);
    pool_free(&scratch);
    return status;
}

fcfv_status meet_flow_rates(const System *system, const double *residual, double *step,
                            fcfv_error *error) {
    const int meters = system->layout.meters, width = meters + 1;
    if (meters == 0)
        return FCFV_OK;
    double rows[MOST_METERS * (MOST_METERS + 1)], speed[MOST_METERS];
    bool flows = true;
    for (int j = 0; j <= meters; j++) {
        measure_speeds(system, j < meters ? response_of(system, j) : step, speed);
        for (int i = 0; i < meters; i++)
            rows[i * width + j] = speed[i] - (j < meters ? 0 : residual[first_drop(system) + i]);
        flows &= j == meters || fabs(speed[j]) > NO_FLOW;
    }
    if (!flows || !dense_solve(meters, width, rows))
        return FAIL(error, FCFV_SINGULAR,
                    "no pressure drop gives the flow rate, as the fluid has no way from one "
                    "periodic side to the other");
    for (int m = 0; m < meters; m++) {
        const double drop = step[first_drop(system) + m] = rows[m * width + meters];
        const double *response = response_of(system, m);
        for (int k = 0; k < matrix_unknowns(&system->layout.matrix); k++)
            step[k] -= drop * response[k];
    }
    return FCFV_OK;
}
