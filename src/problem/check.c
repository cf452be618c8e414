/* The defaults of a problem, and the checks that need no mesh. */
#include "problem/periodic.h"
#include "scheme/scheme.h"

fcfv_problem fcfv_problem_defaults(void) {
    return (fcfv_problem){.density = 1,
                          .beta = 10,
                          .tau_p = 0.1,
                          .xi = 0.05,
                          .tolerance = 1e-10,
                          .max_iterations = 100};
}

/* Degree 2 is the lowest whose faces hold the parabola of a duct. */
Resolution default_resolution(void) {
    return (Resolution){
        .degree = 2, .curved = true, .accuracy = 0.01, .feature_angle = FCFV_FEATURE_ANGLE};
}

fcfv_status fit_resolution(fcfv_scheme scheme, int dimension, Resolution *resolution,
                           fcfv_error *error) {
    const int most = scheme_of(scheme)->most_degree[dimension];
    if (most == 0)
        *resolution = (Resolution){0};
    if (resolution->degree > most)
        return FAIL(error, FCFV_BAD_INPUT, "degree is %d, but in %dD it must be from 1 to %d",
                    resolution->degree, dimension, most);
    return FCFV_OK;
}

static fcfv_status check_numbers(const fcfv_problem *problem, fcfv_error *error) {
    const struct {
        const char *name;
        double value;
        bool may_be_zero;
    } numbers[] = {{"kinematic_viscosity", problem->kinematic_viscosity, false},
                   {"density", problem->density, false},
                   {"beta", problem->beta, false},
                   {"tau_p", problem->tau_p, false},
                   {"tolerance", problem->tolerance, false},
                   {"xi", problem->xi, true},
                   {"length", problem->length, true},
                   {"velocity", problem->velocity, true},
                   {"max_iterations", problem->max_iterations, true},
                   {"condition_count", problem->condition_count, true}};
    for (int i = 0; i < COUNT(numbers); i++) {
        const double value = numbers[i].value;
        if (!isfinite(value) || value < 0 || (value == 0 && !numbers[i].may_be_zero))
            return FAIL(error, FCFV_BAD_INPUT, "%s is %g, but must be %s", numbers[i].name, value,
                        numbers[i].may_be_zero ? "zero or positive" : "positive");
    }
    return FCFV_OK;
}

static fcfv_status check_choices(const fcfv_problem *problem, fcfv_error *error) {
    const struct {
        const char *name;
        unsigned value;
        bool known;
    } choices[] = {{"equations", problem->equations, (unsigned)problem->equations <= FCFV_STOKES},
                   {"scheme", problem->scheme, scheme_of(problem->scheme) != NULL},
                   {"riemann", problem->riemann, (unsigned)problem->riemann <= FCFV_LAX_FRIEDRICHS},
                   {"linear", problem->linear, (unsigned)problem->linear <= FCFV_ITERATIVE},
                   {"precision", problem->precision, (unsigned)problem->precision <= FCFV_DOUBLE},
                   {"jacobian", problem->jacobian, (unsigned)problem->jacobian <= FCFV_FROZEN}};
    for (int i = 0; i < COUNT(choices); i++)
        if (!choices[i].known)
            return FAIL(error, FCFV_BAD_INPUT, "%s is %d, which is none of its choices",
                        choices[i].name, (int)choices[i].value);
    return FCFV_OK;
}

static fcfv_status check_condition(const fcfv_condition *condition, const fcfv_condition *before,
                                   fcfv_error *error) {
    if ((unsigned)condition->kind > FCFV_PERIODIC_PARTNER)
        return FAIL(error, FCFV_BAD_INPUT, "%d is no kind of condition", (int)condition->kind);
    if (condition->developed && !is_inlet(condition))
        return FAIL(error, FCFV_BAD_INPUT, "only an inlet can have a developed profile");
    if (condition->data.function &&
        (condition->kind == FCFV_INLET_FLOW_RATE || condition->developed))
        return FAIL(
            error, FCFV_BAD_INPUT,
            "a flow rate, or the mean speed of a developed profile, is one number; it cannot "
            "vary with x, y or z");
    if (condition->data.function && is_periodic(condition))
        return FAIL(error, FCFV_BAD_INPUT,
                    "a pressure drop or a flow rate is one number; it cannot vary with x, y or z");
    if (condition->kind == FCFV_PERIODIC_PARTNER &&
        !(before && before->boundary && condition->boundary && is_periodic(before) &&
          before->kind != FCFV_PERIODIC_PARTNER))
        return FAIL(
            error, FCFV_BAD_INPUT,
            "a periodic partner must follow a periodic condition, and both must name a boundary");
    return FCFV_OK;
}

fcfv_status check_problem(const fcfv_problem *problem, fcfv_error *error) {
    TRY(check_numbers(problem, error));
    TRY(check_choices(problem, error));
    if (problem->condition_count > 0 && !problem->conditions)
        return FAIL(error, FCFV_BAD_INPUT, "condition_count is set, but conditions is NULL");
    for (int i = 0; i < problem->condition_count; i++) {
        const fcfv_condition *own = &problem->conditions[i];
        if (check_condition(own, i > 0 ? own - 1 : NULL, error) != FCFV_OK) {
            blame_condition(own, error);
            return FCFV_BAD_INPUT;
        }
    }
    return FCFV_OK;
}
