/* The public calls that describe scalars. */
#include "api/solver.h"
#include "results/fields.h"

fcfv_status fcfv_scalar_add(fcfv_solver *solver, const char *name, double diffusivity,
                            fcfv_error *error) {
    if (is_built_in_name(name))
        return FAIL(error, FCFV_BAD_INPUT,
                    "'%.100s' is a name that results already have; choose another", name);
    return scalar_list_add(&solver->scalars, name, diffusivity, error);
}

void fcfv_scalars_clear(fcfv_solver *solver) {
    pool_free(&solver->scalars.pool);
    solver->scalars = (ScalarList){0};
}

static fcfv_status find_asked(const Solver *solver, const char *name, int *index,
                              fcfv_error *error) {
    return find_scalar(solver->scalars.scalar, (int)solver->scalars.scalars, name, index, error);
}

fcfv_status fcfv_scalar_set_buoyancy(fcfv_solver *solver, const char *scalar,
                                     const double buoyancy[3], double reference,
                                     fcfv_error *error) {
    int index;
    TRY(find_asked(solver, scalar, &index, error));
    if (!isfinite(dot(buoyancy, buoyancy)) || !isfinite(reference))
        return FAIL(error, FCFV_BAD_INPUT, "the buoyancy of '%s' and its reference must be finite",
                    scalar);
    set_scaled(solver->scalars.scalar[index].buoyancy, 1, buoyancy);
    solver->scalars.scalar[index].reference = reference;
    return FCFV_OK;
}

fcfv_status fcfv_scalar_set(fcfv_solver *solver, const char *scalar, fcfv_scalar_input input,
                            const char *boundary, double value, fcfv_error *error) {
    ScalarInput own = {.what = input, .boundary = boundary, .constant = value};
    TRY(find_asked(solver, scalar, &own.scalar, error));
    if (!isfinite(value))
        return FAIL(error, FCFV_BAD_INPUT, "the data of '%s' must be finite", scalar);
    return scalar_list_give(&solver->scalars, own, error);
}

fcfv_status fcfv_scalar_vary(fcfv_solver *solver, const char *scalar, fcfv_scalar_input input,
                             const char *boundary, fcfv_scalar_function function, void *context,
                             bool in_time, fcfv_error *error) {
    ScalarInput own = {.what = input,
                       .boundary = boundary,
                       .function = function,
                       .context = context,
                       .in_time = in_time};
    TRY(find_asked(solver, scalar, &own.scalar, error));
    if (!function)
        return FAIL(error, FCFV_BAD_INPUT, "the function for '%s' is NULL", scalar);
    return scalar_list_give(&solver->scalars, own, error);
}
