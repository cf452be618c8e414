/* Time steps on equations with no mesh:
 *
 *     y' = -rate (y - g(t)) - y^2 + g(t)^2 + g'(t),     q' = z,     q = g(t),
 *
 * whose solution is y = g and z = g'. Like a pressure, z is known only through a constraint. */
#include "nonlinear/stepper.h"
#include "support/support.h"

typedef struct {
    double rate;
    double jump_at; /* from here on g is greater by one; 0 for never */
    double fails_from;
    double time, sigma, slope, kept_sigma;
    const double *s;
    int jacobians;

    Evolution equations;
    Pool pool;
    Stepper stepper;
    double x[3]; /* y, q and z */
} Toy;

static double g(const Toy *toy, double t) {
    return cos(3 * t) + t + (toy->jump_at > 0 && t >= toy->jump_at);
}

static double g_slope(double t) {
    return 1 - 3 * sin(3 * t);
}

static fcfv_status pose(void *context, double time, double sigma, const double *s,
                        fcfv_error *error) {
    (void)error;
    Toy *toy = context;
    toy->time = time;
    toy->sigma = sigma;
    toy->s = s;
    return FCFV_OK;
}

static fcfv_status linearise(void *context, const double *x, fcfv_error *error) {
    (void)error;
    Toy *toy = context;
    toy->slope = toy->sigma + toy->rate + 2 * x[0];
    toy->kept_sigma = toy->sigma;
    toy->jacobians++;
    return FCFV_OK;
}

static fcfv_status correct(void *context, const double *x, double *step, fcfv_error *error) {
    (void)error;
    const Toy *toy = context;
    const double goal = g(toy, toy->time);
    step[0] = (toy->sigma * x[0] - toy->s[0] + toy->rate * (x[0] - goal) + x[0] * x[0] -
               goal * goal - g_slope(toy->time)) /
              toy->slope;
    step[1] = toy->fails_from > 0 && toy->time > toy->fails_from ? NAN : x[1] - goal;
    step[2] = x[2] - (toy->sigma * x[1] - toy->s[1]) + toy->kept_sigma * step[1];
    return FCFV_OK;
}

static void store(void *context, const double *x, double *q) {
    (void)context;
    memcpy(q, x, 2 * sizeof(double));
}

static fcfv_status run(Toy *toy, int order, double step, double tolerance, fcfv_error *error) {
    static const uint8_t JUDGED[] = {true, true, false};
    toy->equations = (Evolution){3, 2, JUDGED, 15, .context = toy, pose, linearise, correct, store};
    toy->x[0] = 1;
    toy->x[1] = 0; /* breaks the constraint */
    fcfv_status status =
        stepper_create(&toy->equations, toy->x, NULL, &toy->pool, &toy->stepper, error);
    toy->stepper.rules = (StepRules){order, 0, 2, step, tolerance, 1e-14};
    stepper_begin(&toy->stepper, 0);
    while (status == FCFV_OK && toy->stepper.march.time[0] < 2)
        status = stepper_advance(&toy->stepper, 2, error);
    pool_free(&toy->pool);
    return status;
}

START_TEST(fixed_steps_have_their_order_from_the_start) {
    fcfv_error error;
    Toy coarse = {.rate = -1}, fine = coarse;
    ASSERT_OK(run(&coarse, _i, 1.0 / 100, 0, &error));
    ASSERT_OK(run(&fine, _i, 1.0 / 200, 0, &error));
    ck_assert(fine.stepper.march.steps == 400 && fine.stepper.march.time[0] == 2);
    const double y = g(&fine, 2), z = g_slope(2);
    ck_assert_double_eq_tol(log2((coarse.x[0] - y) / (fine.x[0] - y)), _i, 0.15);
    ck_assert_double_eq_tol(log2((coarse.x[2] - z) / (fine.x[2] - z)), _i, 0.15);
}
END_TEST

START_TEST(a_stiff_mode_is_damped_and_one_jacobian_serves_many_steps) {
    fcfv_error error;
    Toy toy = {.rate = 1e9};
    ASSERT_OK(run(&toy, _i, 0.02, 0, &error));
    ck_assert_double_eq_tol(toy.x[0], g(&toy, 2), 1e-9);
    ck_assert_int_lt(toy.jacobians, 20);
}
END_TEST

/* The error of a step goes as h^(k + 1), so the number of steps follows from the tolerance. */
START_TEST(adaptive_steps_follow_the_tolerance) {
    fcfv_error error;
    Toy loose = {.rate = 1}, tight = loose;
    const double ratio = pow(4, _i + 1);
    ASSERT_OK(run(&loose, _i, 0, 1e-7, &error));
    ASSERT_OK(run(&tight, _i, 0, 1e-7 / ratio, &error));
    const March *march = &tight.stepper.march;
    ck_assert_double_eq_tol((double)march->steps / (double)loose.stepper.march.steps, 3.5, 1);
    ck_assert_double_lt(fabs(tight.x[0] - g(&tight, 2)), 1e-7 / ratio * (double)march->steps);
    ck_assert_int_lt(march->rejected, march->steps / 20);
}
END_TEST

START_TEST(a_jump_in_the_data_is_stepped_over) {
    fcfv_error error;
    Toy toy = {.rate = 50, .jump_at = 0.7};
    ASSERT_OK(run(&toy, _i, 0, 1e-6, &error));
    ck_assert_double_eq_tol(toy.x[0], g(&toy, 2), 1e-4);
    ck_assert_double_eq_tol(toy.x[2], g_slope(2), 1e-2);
    ck_assert_int_lt(toy.stepper.march.steps, 5000);
}
END_TEST

START_TEST(a_failure_leaves_the_last_state_that_was_reached) {
    fcfv_error error;
    Toy toy = {.rate = 1, .fails_from = 1.234};
    ASSERT_FAILS(run(&toy, 3, _i * 0.01, 1e-6, &error), FCFV_NOT_CONVERGED, "at t = 1.23");
    ck_assert_double_eq(toy.time, toy.stepper.march.time[0]);
    ck_assert_double_eq_tol(toy.x[0], g(&toy, toy.time), 1e-4);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fixed_steps_have_their_order_from_the_start, 1, 4);
    tcase_add_loop_test(tests, a_stiff_mode_is_damped_and_one_jacobian_serves_many_steps, 1, 4);
    tcase_add_loop_test(tests, adaptive_steps_follow_the_tolerance, 1, 4);
    tcase_add_loop_test(tests, a_jump_in_the_data_is_stepped_over, 2, 4);
    tcase_add_loop_test(tests, a_failure_leaves_the_last_state_that_was_reached, 0, 2);
}
