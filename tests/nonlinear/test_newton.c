/* Newton's method and continuation on scalar equations, whose roots are known. */
#include "base/random.h"
#include "nonlinear/continuation.h"
#include "support/support.h"

typedef struct {
    double (*f)(double x, double parameter);
    double noise; /* below this size the residual is round-off */
    int residuals, solves, repeats, picard_solves, notes;
    State last;
    double last_x;
} Scalar;

static double value_at(const Scalar *scalar, State state) {
    return state.form == FORM_START ? *state.x - state.parameter
                                    : scalar->f(*state.x, state.parameter);
}

static fcfv_status residual(void *context, State state, double *value, fcfv_error *error) {
    Scalar *scalar = context;
    (void)error;
    scalar->repeats += scalar->residuals++ > 0 && *state.x == scalar->last_x &&
                       state.parameter == scalar->last.parameter && state.form == scalar->last.form;
    scalar->last = state;
    scalar->last_x = *state.x;
    *value = value_at(scalar, state);
    if (fabs(*value) < scalar->noise)
        *value = scalar->noise;
    return FCFV_OK;
}

static double norm(const void *context, const double *value) {
    (void)context;
    return fabs(*value);
}

static fcfv_status solve(void *context, State state, const double *value, double tolerance,
                         double *step, int *iterations, fcfv_error *error) {
    Scalar *scalar = context;
    (void)error;
    ck_assert(tolerance > 0 && tolerance < 1);
    const double h = 1e-6, x[2] = {*state.x - h, *state.x + h};
    const double rise = value_at(scalar, (State){x + 1, state.parameter, state.form}) -
                        value_at(scalar, (State){x, state.parameter, state.form});
    scalar->solves++;
    scalar->picard_solves += state.form == FORM_PICARD;
    *step = *value * 2 * h / rise;
    *iterations = 1;
    return FCFV_OK;
}

static bool count_notes(void *context, const fcfv_event *event) {
    ((Scalar *)context)->notes += event->kind == FCFV_EVENT_NOTE;
    return true;
}

typedef struct {
    Scalar scalar;
    Operator equations;
    Monitor monitor;
    History history;
    Newton newton;
    Guess guess;
    double x;
} Trial;

static void prepare(Trial *trial, double (*f)(double, double), double goal) {
    fcfv_error error;
    *trial = (Trial){.scalar.f = f,
                     .equations = {1, .parameter_name = "s", .context = &trial->scalar,
                                   .residual = residual, .norm = norm, .solve = solve},
                     .monitor = {count_notes, &trial->scalar},
                     .newton = {&trial->equations, &trial->x, goal, 1e-12, 200, &trial->history,
                                &trial->monitor, .label = NULL}};
    ASSERT_OK(newton_allocate(&trial->newton, &trial->history.pool, &error));
}

static NewtonEnd run(Trial *trial) {
    fcfv_error error;
    ASSERT_OK(continuation_solve(&trial->newton, &trial->guess, false, &error));
    ck_assert_double_eq(trial->history.norm[trial->history.steps], trial->newton.norm);
    pool_free(&trial->history.pool);
    return trial->newton.end;
}

static double exponential(double x, double s) {
    return exp(x) - s;
}

/* Undamped, Newton diverges from more than 1.39 away. */
static double arctangent(double x, double s) {
    return atan(x - s);
}

/* Its smaller root meets the larger at s = 1/e, and past that there is none. */
static double fold(double x, double s) {
    return x - s * exp(x);
}

START_TEST(converges_quadratically_with_one_residual_for_each_step) {
    Trial trial;
    fcfv_error error;
    prepare(&trial, exponential, 1.5);
    ASSERT_OK(newton_solve(&trial.newton, 1.5, 0, &error));
    ck_assert_int_eq(trial.newton.end, NEWTON_CONVERGED);
    ck_assert_double_eq_tol(trial.x, log(1.5), 1e-12);
    for (int k = 1; k < trial.history.steps; k++)
        ck_assert_double_lt(trial.history.norm[k], pow(trial.history.norm[k - 1], 2));
    ck_assert_int_eq(trial.scalar.residuals, trial.history.steps + 1);
    pool_free(&trial.history.pool);
}
END_TEST

START_TEST(the_line_search_widens_the_basin) {
    Trial trial;
    prepare(&trial, arctangent, 5);
    ck_assert_int_eq(run(&trial), NEWTON_CONVERGED);
    ck_assert_double_eq_tol(trial.x, 5, 1e-11);
    ck_assert_int_eq(trial.scalar.notes, 0);
}
END_TEST

START_TEST(continuation_reaches_what_newton_cannot) {
    Random random = {(uint64_t)_i};
    const double goal = random_between(&random, 100, 5000);
    Trial trial;
    fcfv_error error;
    prepare(&trial, exponential, goal);
    trial.newton.tolerance = 1e-10;
    ASSERT_OK(newton_solve(&trial.newton, goal, 0, &error));
    ck_assert_int_eq(trial.newton.end, NEWTON_STALLED);
    ck_assert_int_eq(run(&trial), NEWTON_CONVERGED);
    ck_assert_double_eq_tol(trial.x, log(goal), 1e-11);
    ck_assert_double_eq(trial.guess.solves, goal);
    ck_assert_int_gt(trial.scalar.notes, 0);
}
END_TEST

START_TEST(continuation_stops_near_a_fold) {
    Trial trial;
    prepare(&trial, fold, 1);
    ck_assert_int_eq(run(&trial), NEWTON_STALLED);
    ck_assert_double_eq_tol(trial.guess.solves, exp(-1), 0.1 * exp(-1));
    ck_assert_double_eq_tol(fold(trial.x, trial.guess.solves), 0, 0.01);
}
END_TEST

START_TEST(the_aids_share_their_residuals) {
    Trial trial;
    prepare(&trial, exponential, 3);
    trial.equations.has_start = trial.equations.has_picard = true;
    ck_assert_int_eq(run(&trial), NEWTON_CONVERGED);
    ck_assert_double_eq_tol(trial.x, log(3), 1e-12);
    ck_assert_int_gt(trial.scalar.picard_solves, 0);
    ck_assert_int_eq(trial.scalar.solves, trial.history.steps);
    ck_assert_int_eq(trial.scalar.repeats, 0);
}
END_TEST

START_TEST(a_bad_guess_gives_way_to_zero) {
    Trial trial;
    prepare(&trial, arctangent, 1);
    trial.x = 1000;
    trial.guess.given = true;
    ck_assert_int_eq(run(&trial), NEWTON_CONVERGED);
    ck_assert_double_eq_tol(trial.x, 1, 1e-11);
}
END_TEST

START_TEST(says_why_it_stopped) {
    Trial trial;
    prepare(&trial, exponential, 2);
    trial.scalar.noise = 1e-10;
    ck_assert_int_eq(run(&trial), NEWTON_ROUND_OFF);
    prepare(&trial, exponential, 2);
    trial.newton.most_steps = 2;
    ck_assert_int_eq(run(&trial), NEWTON_OUT_OF_STEPS);
    ck_assert_int_eq(trial.history.steps, 2);

    fcfv_error error;
    prepare(&trial, exponential, 2);
    trial.monitor.cancelled = true;
    ASSERT_FAILS(continuation_solve(&trial.newton, &trial.guess, false, &error), FCFV_CANCELLED,
                 "interrupted");
    pool_free(&trial.history.pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, converges_quadratically_with_one_residual_for_each_step);
    tcase_add_test(tests, the_line_search_widens_the_basin);
    tcase_add_loop_test(tests, continuation_reaches_what_newton_cannot, 0, 10);
    tcase_add_test(tests, continuation_stops_near_a_fold);
    tcase_add_test(tests, the_aids_share_their_residuals);
    tcase_add_test(tests, a_bad_guess_gives_way_to_zero);
    tcase_add_test(tests, says_why_it_stopped);
}
