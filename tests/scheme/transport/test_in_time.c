/* Scalars in unsteady runs. */
#include "scalars.h"

/* A parabola that a uniform flow of speed sin t moves along x, and that diffusion lifts. */
static double drifting(const double *x, double time) {
    return pow(x[0] + cos(time), 2) + 0.2 * time;
}

static double swing(void *context, double time) {
    (void)context;
    return sin(time);
}

static Solver *drifting_solver(const Mesh *mesh, fcfv_scheme scheme, double step, double end) {
    static Field exact = {drifting};
    fcfv_error error;
    Flow flow = flow_start(scheme, 1);
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, NULL, FCFV_VELOCITY, constant_data(1, 0, 0));
    Solver *solver = solver_with(mesh, 0, "c", 0.1);
    give_field(solver, "c", FCFV_SCALAR_VALUE, NULL, &exact);
    give_field(solver, "c", FCFV_SCALAR_INITIAL, NULL, &exact);
    ASSERT_OK(fcfv_solver_modulate(solver, 0, swing, NULL, &error));
    ASSERT_OK(fcfv_solver_set(solver, "time_step", step, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, end, &error));
    return solver;
}

START_TEST(a_passive_scalar_steps_at_third_order) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 2, 0.2);
    double gap[2];
    for (int k = 0; k < 2; k++) {
        Solver *solver = drifting_solver(mesh, FCFV_HIGH_ORDER, 0.05 / (1 + k), 2);
        step_to(solver, 2);
        gap[k] = scalar_error(&solver->system, 0, (Field){drifting}, 2);
        ck_assert_double_lt(imbalance(solver, 0), 1e-8);
        fcfv_solver_free(solver);
    }
    ck_assert_double_eq_tol(log2(gap[0] / gap[1]), 3, 0.25);
    fcfv_mesh_free(mesh);
}
END_TEST

static double fading(const double *x, double time) {
    return 5 + 1e-3 * cos(M_PI * x[0]) * exp(-0.1 * M_PI * M_PI * time);
}

/* The fluid is still, so only the scalar can shorten the steps. */
START_TEST(scalars_count_in_the_error_of_a_step) {
    fcfv_error error;
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_BOX, FCFV_QUAD, {8, 1}, .upper = {1, 0.2}});
    Flow flow = closed_box(1);
    flow.problem.scheme = _i == 0 ? FCFV_SECOND_ORDER : FCFV_HIGH_ORDER;
    Solver *solver = solver_with(mesh, 0, "c", 0.1);
    Field exact = {fading};
    give_field(solver, "c", FCFV_SCALAR_INITIAL, NULL, &exact);
    if (_i == 2)
        make_buoyant(solver, "c", (Vector){1}, 5);
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 100, &error));
    step_to(solver, 1);
    ck_assert_double_lt(scalar_error(&solver->system, 0, exact, 1), 1e-6);
    double total = 0;
    for (int c = 0; c < mesh->cells; c++)
        total += (system_scalar_mean(&solver->system, 0, c) - 5) / mesh->cells;
    ck_assert_double_lt(fabs(total), 1e-11);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The true wall lies several cells deep. The steady state is 1 - log r / log 2. */
START_TEST(thin_cells_on_a_convex_wall_are_stable_in_time) {
    fcfv_error error;
    Mesh *mesh = generated_mesh(
        (fcfv_grid){FCFV_ANNULUS, FCFV_QUAD, {6, 16}, .radii = {1, 2}, .first_layer = {0.005}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "inner", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "outer", FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solver_with(mesh, 1, "c", 1);
    give(solver, "c", FCFV_SCALAR_VALUE, "inner", 1);
    give(solver, "c", FCFV_SCALAR_VALUE, "outer", 0);
    ASSERT_OK(fcfv_solver_set(solver, "time_tolerance", 0.01, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 1, &error));
    step_to(solver, 1);
    ASSERT_RELATIVE(load_on(solver, 0, "outer").flux, 2 * M_PI / log(2), 0.03);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static double constant_amplitude(void *context, double time) {
    (void)context;
    (void)time;
    return 1;
}

/* An amplitude, though it is constant, makes the steps solve for the flow as well. */
START_TEST(a_steady_flow_is_held_while_its_scalar_steps) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_QUAD, 3, 0.2);
    Solver *solver[2];
    Field layers = {straight_layers};
    for (int k = 0; k < 2; k++) {
        Flow flow = cavity_flow(_i ? FCFV_HIGH_ORDER : FCFV_ORIGINAL, 20);
        solver[k] = solver_with(mesh, 0, "c", 0.01);
        give_field(solver[k], "c", FCFV_SCALAR_INITIAL, NULL, &layers);
        if (k == 1)
            ASSERT_OK(fcfv_solver_modulate(solver[k], 0, constant_amplitude, NULL, &error));
        ASSERT_OK(fcfv_solver_set(solver[k], "time_step", 0.2, &error));
        ASSERT_OK(fcfv_solver_setup_unsteady(solver[k], flow_problem(&flow), 0, 2, &error));
        ASSERT_OK(fcfv_solve(solver[k], &error));
        const int before = linear_statistics(solver[k]->system.linear).factorizations;
        step_to(solver[k], 2);
        ck_assert_int_eq(linear_statistics(solver[k]->system.linear).factorizations > before, k);
    }
    ck_assert_double_gt(scalar_error(&solver[0]->system, 0, layers, 0), 0.05);
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_double_eq_tol(system_scalar_mean(&solver[0]->system, 0, c),
                                system_scalar_mean(&solver[1]->system, 0, c), 1e-7);
    fcfv_solver_free(solver[0]);
    fcfv_solver_free(solver[1]);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_restart_goes_on_with_the_same_steps) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0.2);
    Solver *whole = drifting_solver(mesh, FCFV_ORIGINAL, 0.1, 1);
    Solver *resumed = drifting_solver(mesh, FCFV_ORIGINAL, 0.1, 1);
    step_to(whole, 0.5);
    ASSERT_OK(fcfv_write_restart(whole, scratch_path("half.fcfv"), &error));
    ASSERT_OK(fcfv_read_restart(resumed, scratch_path("half.fcfv"), &error));
    ck_assert_int_eq(resumed->unsteady->stepper.march.levels, MOST_LEVELS);
    step_to(whole, 1);
    step_to(resumed, 1);
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_double_eq_tol(system_scalar_mean(&resumed->system, 0, c),
                                system_scalar_mean(&whole->system, 0, c), 1e-5);
    fcfv_solver_free(whole);
    fcfv_solver_free(resumed);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_passive_scalar_steps_at_third_order);
    tcase_add_loop_test(tests, scalars_count_in_the_error_of_a_step, 0, 3);
    tcase_add_loop_test(tests, a_steady_flow_is_held_while_its_scalar_steps, 0, 2);
    tcase_add_test(tests, thin_cells_on_a_convex_wall_are_stable_in_time);
    tcase_add_test(tests, a_restart_goes_on_with_the_same_steps);
}
