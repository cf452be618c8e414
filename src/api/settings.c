/* The settings that fcfv_problem, which is frozen, has no member for. */
#include <string.h>

#include "api/solver.h"

/* Below this, the estimate of a step's error is mostly what its iteration left. */
static const double TIGHTEST_TIME_TOLERANCE = 1e-9;

static fcfv_status set_for_time(TimeSettings *time, const char *name, double value,
                                fcfv_error *error) {
    const double or_zero = isnan(value) ? 0 : value;
    if (strcmp(name, "time_step") == 0) {
        if (or_zero < 0 || isinf(value))
            return FAIL(error, FCFV_BAD_INPUT, "time_step is %g, but must be zero or positive",
                        value);
        time->step = or_zero;
    } else if (strcmp(name, "time_tolerance") == 0) {
        if (value < TIGHTEST_TIME_TOLERANCE || value >= 1)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the tolerance of a time step is %g, but must be from %g to below 1", value,
                        TIGHTEST_TIME_TOLERANCE);
        time->tolerance = or_zero;
    } else if (strcmp(name, "time_order") == 0) {
        if (value < 1 || value > MOST_ORDER || or_zero != floor(or_zero))
            return FAIL(error, FCFV_BAD_INPUT,
                        "time_order is %g, but must be a whole number from 1 to %d", value,
                        MOST_ORDER);
        time->order = (int)or_zero;
    } else if (strcmp(name, "average_from") == 0) {
        if (isinf(value))
            return FAIL(error, FCFV_BAD_INPUT, "average_from must be finite");
        time->has_average_from = !isnan(value);
        time->average_from = or_zero;
    } else {
        return FAIL(error, FCFV_BAD_INPUT,
                    "there is no setting '%.100s'; there are degree, curved, feature_angle and "
                    "accuracy, and "
                    "time_step, time_tolerance, time_order and average_from",
                    name);
    }
    return FCFV_OK;
}

fcfv_status fcfv_solver_set(fcfv_solver *solver, const char *name, double value,
                            fcfv_error *error) {
    Resolution *resolution = &solver->resolution;
    const Resolution defaults = default_resolution();
    if (strcmp(name, "degree") == 0) {
        value = isnan(value) ? defaults.degree : value;
        if (!(value >= 1 && value <= MOST_DEGREE) || value != floor(value))
            return FAIL(error, FCFV_BAD_INPUT,
                        "degree is %g, but must be a whole number from 1 to %d", value,
                        MOST_DEGREE);
        resolution->degree = (int)value;
    } else if (strcmp(name, "curved") == 0) {
        value = isnan(value) ? defaults.curved : value;
        if (value != 0 && value != 1)
            return FAIL(error, FCFV_BAD_INPUT, "curved is %g, but must be 0 or 1", value);
        resolution->curved = value == 1;
    } else if (strcmp(name, "feature_angle") == 0) {
        value = isnan(value) ? defaults.feature_angle : value;
        if (!(value > 0 && value < 90))
            return FAIL(error, FCFV_BAD_INPUT,
                        "feature_angle is %g, but must be between 0 and 90 degrees", value);
        resolution->feature_angle = value;
    } else if (strcmp(name, "accuracy") == 0) {
        value = isnan(value) ? defaults.accuracy : value;
        if (!(value > 0 && value < 1))
            return FAIL(
                error, FCFV_BAD_INPUT,
                "accuracy is %g, but must be a share between 0 and 1, such as 0.01 for 1 %%",
                value);
        resolution->accuracy = value;
    } else {
        return set_for_time(&solver->time, name, value, error);
    }
    return FCFV_OK;
}

int fcfv_solver_degree(const fcfv_solver *solver) {
    return solver->system.on.degree;
}
