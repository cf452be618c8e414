/* Newton's method and continuation: what converges, how fast, and what is said when it does not. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static Mesh *graded_square(fcfv_cell_type cells, int n, double first_layer) {
    return generated_mesh((fcfv_grid){.cells = cells,
                                      .size = {n, n},
                                      .upper = {1, 1},
                                      .first_layer = {first_layer, first_layer}});
}

static fcfv_summary solve_and_free(Mesh *mesh, Flow *flow) {
    fcfv_solver *solver = solve_flow(mesh, flow);
    const fcfv_summary summary = fcfv_solver_summary(solver);
    ck_assert_double_le(summary.residuals[summary.iterations], flow->problem.tolerance);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return summary;
}

START_TEST(the_papers_first_cavity_converges_from_rest) {
    Flow flow = cavity_flow(FCFV_HYBRID, _i ? 3200 : 1000);
    flow.problem.length = flow.problem.velocity = 0;
    const fcfv_summary summary = solve_and_free(graded_square(FCFV_TRIANGLE, 48, 0.01), &flow);
    ASSERT_RELATIVE(summary.reynolds, _i ? 3200 : 1000, 1e-12);
    ck_assert_int_le(summary.iterations, _i ? 25 : 12);
}
END_TEST

START_TEST(coarse_cavities_converge_at_high_reynolds_numbers) {
    Flow flow = cavity_flow(_i % SCHEMES, _i / (2 * SCHEMES) ? 5000 : 1000);
    const int n = _i / (2 * SCHEMES) ? 32 : 16;
    solve_and_free(graded_square(_i / SCHEMES % 2 ? FCFV_QUAD : FCFV_TRIANGLE, n, 0.4 / n), &flow);
}
END_TEST

/* Botella and Peyret's least u on the vertical centreline. */
START_TEST(second_order_is_accurate_on_a_modest_cavity) {
    Mesh *mesh = graded_square(FCFV_QUAD, 48, 0.008);
    Flow flow = cavity_flow(FCFV_SECOND_ORDER, 1000);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ck_assert_double_eq_tol(sample_at(solver, 0.5, 0.1717, 0).velocity[0], -0.3885698, 0.01);
    ck_assert_double_eq(sample_at(solver, 0.3, 1, 0).velocity[0], 1);
    ck_assert_double_eq(sample_at(solver, 0, 0.9, 0).velocity[1], 0);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Central convection fails on tetrahedra from a cell Peclet number of 2 or 3, which a uniform
 * stream passes on its way through these. */
START_TEST(a_stream_through_tetrahedra_converges_at_any_peclet_number) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 6, 0.25);
    Flow flow = flow_start(FCFV_SECOND_ORDER, 0.04 / pow(1.5, _i));
    flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    ck_assert_int_le(solve_and_free(mesh, &flow).iterations, 9);
}
END_TEST

/* Inflow through a pressure boundary, on cells four times as long as they are high. */
START_TEST(pressure_driven_channels_converge) {
    const double nu = 1 / (double[]){12, 50, 100}[_i];
    Mesh *mesh = generated_mesh((fcfv_grid){.cells = FCFV_QUAD, .size = {12, 12}, .upper = {4, 1}});
    Flow flow = flow_start(FCFV_SECOND_ORDER, nu);
    flow_add(&flow, "xmin", FCFV_PRESSURE, constant_data(32 * nu, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, 2.0 / 3, 0.03);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Aspect ratios of 1e3 to 1e6, at Re 1. A pressure drop that no longer changes shows that the thin
 * cells are solved, although they count for little in the residual. */
START_TEST(very_thin_cells_reach_the_tolerance) {
    double drop[2];
    for (int k = 0; k < 2; k++) {
        Mesh *mesh = generated_mesh((fcfv_grid){.cells = _i % 2 ? FCFV_QUAD : FCFV_TRIANGLE,
                                                .size = {10, 40},
                                                .upper = {1, 1},
                                                .first_layer = {0, _i / 2 % 2 ? 1e-7 : 1e-4}});
        Flow flow = flow_start(_i / 4, 1);
        flow.problem.tolerance = k ? 1e-11 : 1e-10;
        flow.problem.precision = k ? FCFV_DOUBLE : FCFV_MIXED;
        flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
        flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
        flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
        fcfv_solver *solver = solve_flow(mesh, &flow);
        drop[k] = loads_on(solver, mesh, "xmin").mean_pressure;
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
    ASSERT_RELATIVE(drop[0], drop[1], 1e-6);
}
END_TEST

START_TEST(a_hopeless_flow_reports_how_far_it_got) {
    Mesh *mesh = graded_square(FCFV_QUAD, 24, 0.01);
    Flow flow = cavity_flow(FCFV_HYBRID, 1e6);
    flow.problem.xi = 0;
    flow.problem.max_iterations = 30;
    fcfv_error error;
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ASSERT_FAILS(fcfv_solve(solver, &error), FCFV_NOT_CONVERGED, "the highest Re reached is");
    ASSERT_CONTAINS(error.message, "try beta = 100");
    const fcfv_summary summary = fcfv_solver_summary(solver);
    ck_assert(!summary.converged && summary.iterations <= 30);
    ck_assert(summary.reynolds_reached > 100 && summary.reynolds_reached < 1e6);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_tolerance_below_round_off_is_named_as_the_cause) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 8, 0.2);
    Flow flow = cavity_flow(_i, 10);
    flow.problem.tolerance = 1e-30;
    fcfv_error error;
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ASSERT_FAILS(fcfv_solve(solver, &error), FCFV_NOT_CONVERGED, "round-off");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Nothing holds the fluid back, so there is no steady state. */
START_TEST(a_singular_problem_gives_a_message_and_no_nan) {
    Mesh *mesh = unit_box(FCFV_QUAD, 6, 0);
    Flow flow = flow_start(_i, 1);
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, "xmin", FCFV_PRESSURE, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    fcfv_error error;
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ck_assert_int_ne(fcfv_solve(solver, &error), FCFV_OK);
    ASSERT_CONTAINS(error.message, "holds");
    ck_assert_double_finite(sample_at(solver, 0.5, 0.5, 0).velocity[0]);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static bool stop_at_second_step(void *context, const fcfv_event *event) {
    (void)context;
    return event->kind != FCFV_EVENT_STEP || event->iteration != 2;
}

START_TEST(a_cancelled_solve_can_be_taken_up_again) {
    Mesh *mesh = unit_box(FCFV_QUAD, 12, 0);
    Flow flow = cavity_flow(_i, 200);
    flow.problem.progress = stop_at_second_step;
    fcfv_error error;
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    ck_assert_int_eq(fcfv_solve(solver, &error), FCFV_CANCELLED);
    const fcfv_summary stopped = fcfv_solver_summary(solver);
    const double residual = stopped.residuals[2];
    ck_assert_int_eq(stopped.iterations, 2);
    flow.problem.progress = NULL;
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    ASSERT_RELATIVE(fcfv_solver_summary(solver).residuals[0], residual, 1e-9);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_papers_first_cavity_converges_from_rest, 0, 2);
    tcase_add_loop_test(tests, coarse_cavities_converge_at_high_reynolds_numbers, 0, 4 * SCHEMES);
    tcase_add_test(tests, second_order_is_accurate_on_a_modest_cavity);
    tcase_add_loop_test(tests, a_stream_through_tetrahedra_converges_at_any_peclet_number, 0, 10);
    tcase_add_loop_test(tests, pressure_driven_channels_converge, 0, 3);
    tcase_add_loop_test(tests, very_thin_cells_reach_the_tolerance, 0, 4 * SCHEMES);
    tcase_add_test(tests, a_hopeless_flow_reports_how_far_it_got);
    tcase_add_loop_test(tests, a_tolerance_below_round_off_is_named_as_the_cause, 0, SCHEMES);
    tcase_add_loop_test(tests, a_singular_problem_gives_a_message_and_no_nan, 0, SCHEMES);
    tcase_add_loop_test(tests, a_cancelled_solve_can_be_taken_up_again, 0, SCHEMES);
}
