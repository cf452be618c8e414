/* Stepping in time through the library. The main flow is a Taylor-Green vortex that drifts along x
 * through the unit box, whose sides follow it. */
#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static const double NU = 0.1, DRIFT = 2, END = 0.5;
enum { ALL_SCHEMES = FCFV_HIGH_ORDER + 1, MOST_VALUES = 2000 };

static void vortex_at(void *time, const double x[3], double u[3]) {
    const double t = *(double *)time, decay = exp(-2 * NU * t);
    u[0] = DRIFT + decay * sin(x[0] - DRIFT * t) * cos(x[1]);
    u[1] = -decay * cos(x[0] - DRIFT * t) * sin(x[1]);
}

static void pressure_at(void *time, const double x[3], double p[3]) {
    const double t = *(double *)time;
    *p = exp(-4 * NU * t) * (cos(2 * (x[0] - DRIFT * t)) + cos(2 * x[1])) / 4;
}

static void vortex(void *context, double time, int count, const double *points, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        vortex_at(&time, points + 3 * i, values + 3 * i);
}

static fcfv_status set_up_vortex(fcfv_solver *solver, fcfv_scheme scheme, double step,
                                 fcfv_linear linear, fcfv_error *error) {
    Flow flow = flow_start(scheme, NU);
    flow.problem.linear = linear;
    flow_add(&flow, NULL, FCFV_VELOCITY, (fcfv_data){0});
    TRY(fcfv_solver_set(solver, "time_step", step, error));
    TRY(fcfv_solver_vary(solver, 0, vortex, NULL, error));
    TRY(fcfv_solver_vary(solver, FCFV_INITIAL_VELOCITY, vortex, NULL, error));
    return fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, END, error);
}

static fcfv_solver *vortex_solver(const Mesh *mesh, fcfv_scheme scheme, double step) {
    fcfv_error error;
    fcfv_solver *solver;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(set_up_vortex(solver, scheme, step, FCFV_AUTO, &error));
    return solver;
}

static fcfv_solver *run_to(fcfv_solver *solver, double until) {
    fcfv_error error;
    while (fcfv_solver_time(solver) < until)
        ASSERT_OK(fcfv_step(solver, until, &error));
    return solver;
}

static double largest_gap(const fcfv_solver *a, const fcfv_solver *b, fcfv_field field) {
    double first[MOST_VALUES] = {0}, second[MOST_VALUES] = {0}, gap = 0;
    ck_assert_int_le(3 * a->mesh->cells, MOST_VALUES);
    fcfv_cell_field(a, field, first);
    fcfv_cell_field(b, field, second);
    for (int k = 0; k < MOST_VALUES; k++) {
        ck_assert(isfinite(first[k] - second[k]));
        gap = fmax(gap, fabs(first[k] - second[k]));
    }
    return gap;
}

static fcfv_errors vortex_errors(const fcfv_solver *solver) {
    fcfv_error error;
    fcfv_errors errors;
    double time = fcfv_solver_time(solver);
    ASSERT_OK(fcfv_measure_errors(solver, &(fcfv_data){.function = vortex_at, .context = &time},
                                  &(fcfv_data){.function = pressure_at, .context = &time}, &errors,
                                  &error));
    return errors;
}

START_TEST(velocity_and_pressure_have_the_order_of_the_method) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 4, 0.2);
    fcfv_solver *solver[3];
    for (int i = 0; i < 3; i++)
        solver[i] = run_to(vortex_solver(mesh, _i, END / (double[]){16, 32, 256}[i]), END);
    for (int field = FCFV_FIELD_VELOCITY; field <= FCFV_FIELD_PRESSURE; field++) {
        const double order = log2(largest_gap(solver[0], solver[2], field) /
                                  largest_gap(solver[1], solver[2], field));
        ck_assert_double_gt(order, (_i == FCFV_HIGH_ORDER ? 3 : 2) - 0.2);
    }
    for (int i = 0; i < 3; i++)
        fcfv_solver_free(solver[i]);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(the_error_falls_with_the_mesh_as_in_a_steady_flow) {
    static const double ORDER[ALL_SCHEMES] = {1, 1, 2, 4};
    const int scheme = _i % ALL_SCHEMES, n = scheme == FCFV_HIGH_ORDER ? 3 : 8;
    fcfv_errors errors[2];
    for (int i = 0; i < 2; i++) {
        Mesh *mesh = unit_box(_i < ALL_SCHEMES ? FCFV_TRIANGLE : FCFV_QUAD, n << i, 0.1);
        fcfv_solver *solver = run_to(vortex_solver(mesh, scheme, 0.005), END / 2);
        errors[i] = vortex_errors(solver);
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
    ck_assert_double_gt(log2(errors[0].velocity / errors[1].velocity), ORDER[scheme] - 0.4);
    ck_assert_double_lt(errors[1].pressure, 0.75 * errors[0].pressure);
}
END_TEST

static double pulse(void *context, double time) {
    (void)context;
    return time * time;
}

/* Between slip walls the fluid moves as a block, and only the pressure accelerates it. */
START_TEST(a_changing_flow_rate_takes_the_pressure_of_its_acceleration) {
    fcfv_error error;
    fcfv_solver *solver;
    Mesh *mesh = sample_mesh(_i / 2, 2, 0);
    Flow flow = flow_start(_i % 2 ? FCFV_HIGH_ORDER : FCFV_SECOND_ORDER, 10);
    flow.problem.density = 3;
    flow.problem.velocity = 0.7;
    flow.problem.length = 0.4;
    flow_add(&flow, "xmin", FCFV_INLET_FLOW_RATE, constant_data(5, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(7, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, (fcfv_data){0});
    flow.problem.body_force = constant_data(2, 0, 0);
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.05, &error));
    ASSERT_OK(fcfv_solver_set(solver, "degree", 1, &error));
    for (int which = FCFV_BODY_FORCE; which < 2; which++)
        ASSERT_OK(fcfv_solver_modulate(solver, which, pulse, NULL, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, END, &error));
    const fcfv_loads inlet = loads_on(run_to(solver, END), mesh, "xmin");
    ASSERT_RELATIVE(inlet.flow_rate, -5 * END * END, 1e-12);
    ASSERT_RELATIVE(inlet.mean_pressure, 7 * END * END + 3 * (10 * END - 2 * END * END), 1e-4);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_restarted_run_matches_the_unbroken_one) {
    fcfv_error error;
    const int scheme = _i % ALL_SCHEMES;
    const double step = _i < ALL_SCHEMES ? 0.01 : 0, allowed = step > 0 ? 1e-8 : 1e-5;
    const char *path = scratch_path("restart");
    Mesh *mesh = unit_box(FCFV_QUAD, 4, 0.2);
    fcfv_solver *whole = run_to(vortex_solver(mesh, scheme, step), 0.2);
    fcfv_solver *resumed = vortex_solver(mesh, scheme, step);
    ASSERT_OK(fcfv_write_restart(whole, path, &error));
    ASSERT_OK(fcfv_read_restart(resumed, path, &error));
    ck_assert_double_eq(fcfv_solver_time(resumed), 0.2);
    ck_assert_double_lt(largest_gap(whole, resumed, FCFV_FIELD_VELOCITY), 1e-14);
    run_to(whole, 0.25);
    run_to(resumed, 0.25);
    ck_assert_int_eq(fcfv_solver_steps(resumed), fcfv_solver_steps(whole));
    ck_assert_double_lt(largest_gap(whole, resumed, FCFV_FIELD_VELOCITY), allowed);
    ck_assert_double_lt(largest_gap(whole, resumed, FCFV_FIELD_PRESSURE), 100 * allowed);
    ASSERT_RELATIVE(resumed->unsteady->averages.duration, 0.25, 1e-12);
    ASSERT_RELATIVE(resumed->unsteady->averages.sums[0].size_integral,
                    whole->unsteady->averages.sums[0].size_integral, 100 * allowed);
    fcfv_solver_free(whole);
    fcfv_solver_free(resumed);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_restart_on_another_mesh_keeps_its_time) {
    fcfv_error error;
    Mesh *coarse = unit_box(FCFV_QUAD, 8, 0), *fine = unit_box(FCFV_TRIANGLE, 4, 0);
    fcfv_solver *first = run_to(vortex_solver(coarse, FCFV_SECOND_ORDER, 0.02), 0.2);
    fcfv_solver *second = vortex_solver(fine, FCFV_HIGH_ORDER, 0);
    ASSERT_OK(fcfv_write_restart(first, scratch_path("restart"), &error));
    ASSERT_OK(fcfv_read_restart(second, scratch_path("restart"), &error));
    ck_assert(fcfv_solver_time(second) == 0.2 && fcfv_solver_steps(second) == 10);
    ck_assert_double_lt(vortex_errors(run_to(second, END)).velocity, 1e-3);
    fcfv_solver_free(first);
    fcfv_solver_free(second);
    fcfv_mesh_free(coarse);
    fcfv_mesh_free(fine);
}
END_TEST

START_TEST(a_steady_flow_stays_as_it_is) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 4, 0.2);
    Flow flow = cavity_flow(_i, 50);
    fcfv_solver *steady = solve_flow(mesh, &flow), *solver = set_up_flow(mesh, &flow);
    ASSERT_FAILS(fcfv_step(solver, 1, &error), FCFV_BAD_INPUT, "the problem is steady");
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 1, 2, &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    ck_assert_double_lt(largest_gap(run_to(solver, 2), steady, FCFV_FIELD_VELOCITY), 1e-7);
    ASSERT_FAILS(fcfv_step(solver, 2, &error), FCFV_BAD_INPUT, "the time is already 2");
    fcfv_solver_free(solver);
    fcfv_solver_free(steady);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(the_threads_and_the_linear_solver_do_not_change_the_answer) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 8, 0.2);
    fcfv_solver *solver[3];
    for (int i = 0; i < 3; i++) {
        ASSERT_OK(fcfv_solver_create(mesh, &solver[i], &error));
        fcfv_solver_set_threads(solver[i], i == 1 ? 3 : 1);
        ASSERT_OK(set_up_vortex(solver[i], _i, 0.02, i == 2 ? FCFV_ITERATIVE : FCFV_AUTO, &error));
        run_to(solver[i], 0.1);
    }
    ck_assert_double_eq(largest_gap(solver[0], solver[1], FCFV_FIELD_PRESSURE), 0);
    ck_assert_double_lt(largest_gap(solver[0], solver[2], FCFV_FIELD_VELOCITY), 1e-6);
    for (int i = 0; i < 3; i++)
        fcfv_solver_free(solver[i]);
    fcfv_mesh_free(mesh);
}
END_TEST

static double swing(void *context, double time) {
    (void)context;
    return 0.5 + sin(2 * M_PI * time);
}

/* At this viscosity, Couette flow follows its wall at once, so the shear is nu times its speed. */
START_TEST(wall_shear_is_averaged_from_the_time_that_is_set) {
    const double nu = 1e5, mean_size = 1.0 / 6 + sqrt(3) / M_PI;
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0);
    Flow flow = flow_start(FCFV_HIGH_ORDER, nu);
    flow_add(&flow, "ymax", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "ymin", FCFV_WALL, (fcfv_data){0});
    flow_add(&flow, NULL, FCFV_PRESSURE, (fcfv_data){0});
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.01, &error));
    ASSERT_OK(fcfv_solver_set(solver, "average_from", 0.125, &error));
    ASSERT_OK(fcfv_solver_modulate(solver, 0, swing, NULL, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 1.125, &error));
    VtuField field[AVERAGED_FIELDS];
    ck_assert_int_eq(list_averages(&run_to(solver, 1.125)->unsteady->averages, field), 3);
    const double expected[] = {nu / 2, nu * mean_size, (1 - 0.5 / mean_size) / 2};
    for (int f = 0; f < AVERAGED_FIELDS; f++) {
        Vector value;
        field[f].get(field[f].context, mesh->group[fcfv_mesh_find_boundary(mesh, "ymin")].face[0],
                     value);
        ASSERT_RELATIVE(value[0], expected[f], 1e-3);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static size_t bytes_held(const Solver *solver) {
    const Schedule *schedule = &solver->unsteady->schedule;
    return solver->unsteady->pool.bytes + schedule->pool.bytes + schedule->variation->pool.bytes +
           solver->data.pool.bytes + solver->history.pool.bytes + solver->system.kept.bytes +
           solver->system.layout.pool.bytes;
}

START_TEST(later_steps_take_no_more_memory_and_few_factorisations) {
    Mesh *mesh = unit_box(FCFV_QUAD, 3, 0);
    fcfv_solver *solver = run_to(vortex_solver(mesh, _i, 0.005), 0.05);
    const size_t bytes = bytes_held(solver);
    const int factorisations = fcfv_solver_summary(solver).factorizations;
    ck_assert_uint_eq(bytes_held(run_to(solver, END)), bytes);
    ck_assert_int_lt(fcfv_solver_summary(solver).factorizations, factorisations + 10);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static fcfv_status take_a_step(void *mesh) {
    fcfv_solver *solver = NULL;
    fcfv_status status = fcfv_solver_create(mesh, &solver, NULL);
    if (status == FCFV_OK)
        status = set_up_vortex(solver, FCFV_HIGH_ORDER, 0, FCFV_DIRECT, NULL);
    if (status == FCFV_OK)
        status = fcfv_step(solver, END, NULL);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(it_survives_every_lack_of_memory) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 1, 0);
    fail_each_allocation(take_a_step, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

static double spoilt(void *context, double time) {
    (void)context;
    return time > 1.25 ? NAN : 1;
}

START_TEST(bad_requests_are_refused) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_QUAD, 3, 0);
    Flow flow = cavity_flow(FCFV_HYBRID, 10);
    const fcfv_problem *problem = flow_problem(&flow);
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ASSERT_FAILS(fcfv_solver_set(solver, "time_order", 4, &error), FCFV_BAD_INPUT, "1 to 3");
    ASSERT_FAILS(fcfv_solver_vary(solver, -3, vortex, NULL, &error), FCFV_BAD_INPUT, "no data");
    ASSERT_FAILS(fcfv_solver_setup_unsteady(solver, problem, 1, 1, &error), FCFV_BAD_INPUT,
                 "after the start");
    ASSERT_OK(fcfv_solver_modulate(solver, 5, pulse, NULL, &error));
    ASSERT_FAILS(fcfv_solver_setup_unsteady(solver, problem, 0, 1, &error), FCFV_BAD_INPUT,
                 "condition 5");
    ASSERT_OK(fcfv_solver_modulate(solver, 0, spoilt, NULL, &error));
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.25, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, problem, 0, 1, &error));
    ASSERT_FAILS(fcfv_step(run_to(solver, 1.25), 2, &error), FCFV_BAD_INPUT,
                 "at t = 1.5: boundary 'ymax': the value is not a finite number");
    ck_assert_double_eq(fcfv_solver_time(solver), 1.25);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, velocity_and_pressure_have_the_order_of_the_method, 0, ALL_SCHEMES);
    tcase_add_loop_test(tests, the_error_falls_with_the_mesh_as_in_a_steady_flow, 0,
                        2 * ALL_SCHEMES);
    tcase_add_loop_test(tests, a_changing_flow_rate_takes_the_pressure_of_its_acceleration, 0,
                        2 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, a_restarted_run_matches_the_unbroken_one, 0, 2 * ALL_SCHEMES);
    tcase_add_test(tests, a_restart_on_another_mesh_keeps_its_time);
    tcase_add_loop_test(tests, a_steady_flow_stays_as_it_is, 0, ALL_SCHEMES);
    tcase_add_loop_test(tests, the_threads_and_the_linear_solver_do_not_change_the_answer, 0,
                        ALL_SCHEMES);
    tcase_add_loop_test(tests, later_steps_take_no_more_memory_and_few_factorisations, 0,
                        ALL_SCHEMES);
    tcase_add_test(tests, wall_shear_is_averaged_from_the_time_that_is_set);
    tcase_add_test(tests, it_survives_every_lack_of_memory);
    tcase_add_test(tests, bad_requests_are_refused);
}
