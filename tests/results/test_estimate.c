/* Error bars, the guard and `auto`, against exact solutions. */
#include <stdio.h>
#include <stdlib.h>

#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

typedef struct {
    int warnings;
    char text[2048];
} Heard;

static bool hear(void *context, const fcfv_event *event) {
    Heard *heard = context;
    if (event->kind == FCFV_EVENT_WARNING) {
        heard->warnings++;
        snprintf(heard->text + strlen(heard->text), sizeof heard->text - strlen(heard->text),
                 "%s\n", event->text);
    }
    return true;
}

static Solver *solve_with(const Mesh *mesh, Flow *flow, const char *setting, double value,
                          Heard *heard) {
    fcfv_error error;
    Solver *solver = NULL;
    *heard = (Heard){0};
    flow->problem.progress = hear;
    flow->problem.progress_context = heard;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_solver_set(solver, setting, value, &error));
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(flow), &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    return solver;
}

static double estimate_of(const Solver *solver, const char *name) {
    fcfv_error error;
    double value;
    ASSERT_OK(fcfv_estimate(solver, name, &value, &error));
    return value;
}

/* Boussinesq's series gives the flow rate of a unit square duct under a unit gradient. */
static const double DUCT_FLOW = 0.0351442537388;

static Flow duct_flow(fcfv_scheme scheme) {
    Flow flow = flow_start(scheme, 1);
    flow_add(&flow, "xmin", FCFV_PRESSURE, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

static double flow_bar(const Solver *solver) {
    fcfv_error error;
    fcfv_load_bars bars;
    ASSERT_OK(fcfv_boundary_bars(solver, fcfv_mesh_find_boundary(solver->mesh, "xmax"), NULL, &bars,
                                 &error));
    return bars.flow_rate;
}

static double flow_error(const Solver *solver) {
    return fabs(loads_on(solver, solver->mesh, "xmax").flow_rate - DUCT_FLOW);
}

START_TEST(a_bar_covers_the_flow_of_a_duct) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON + _i, 2, 0);
    Flow flow = duct_flow(FCFV_HIGH_ORDER);
    Heard heard;
    Solver *solver = solve_with(mesh, &flow, "degree", 2, &heard);
    ck_assert_double_ge(flow_bar(solver), flow_error(solver));
    ck_assert_double_lt(flow_bar(solver), 0.05 * DUCT_FLOW);
    ck_assert_msg(heard.warnings == 0, "%s", heard.text);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(bars_cover_the_velocity_at_points) {
    Mesh *mesh = unit_box(_i % 2 ? FCFV_QUAD : FCFV_TRIANGLE, 4, 0.2);
    Flow flow = kovasznay_flow(FCFV_HIGH_ORDER);
    Heard heard;
    fcfv_error error;
    const int degree = 2 + _i / 2;
    Solver *solver = solve_with(mesh, &flow, "degree", degree, &heard);
    for (int k = 1; k < 10; k++) {
        const Vector x = {0.1 * k, 0.93 - 0.07 * k, 0};
        Vector exact = {0};
        double bar;
        flow.velocity.function(flow.velocity.context, x, exact);
        ASSERT_OK(fcfv_field_bars(solver, "velocity", 1, x, &bar, &error));
        ck_assert_double_ge(bar, distance(sample_at(solver, x[0], x[1], 0).velocity, exact));
        ck_assert_double_lt(bar, 0.1);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* A unit gradient drives 1/12 through a unit channel. */
START_TEST(the_guard_tells_a_coarse_mesh_from_a_fine_one) {
    for (int fine = 0; fine < 2; fine++) {
        Mesh *mesh = generated_mesh((fcfv_grid){
            .cells = FCFV_QUAD, .size = {fine ? 120 : 2, fine ? 120 : 2}, .upper = {1, 1}});
        Flow flow = duct_flow(_i);
        flow.problem.equations = FCFV_STOKES;
        Heard heard;
        Solver *solver = solve_with(mesh, &flow, "degree", 1, &heard);
        const double off = fabs(12 * loads_on(solver, mesh, "xmax").flow_rate - 1);
        ck_assert_msg(fine ? off < 0.05 : off > 0.1, "%g off", off);
        ck_assert_int_eq(heard.warnings, !fine);
        if (!fine)
            ASSERT_CONTAINS(heard.text, "most of all near (");
        ck_assert(!fcfv_has_error_bars(solver));
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(the_ends_of_a_lid_do_not_set_it_off) {
    Mesh *mesh = unit_box(FCFV_QUAD, _i == FCFV_HIGH_ORDER ? 12 : 48, 0);
    Flow flow = cavity_flow(_i, 100);
    Heard heard;
    fcfv_error error;
    Solver *solver = solve_with(mesh, &flow, "degree", 2, &heard);
    ck_assert_msg(heard.warnings == 0, "%s", heard.text);
    double *share = calloc((size_t)mesh->cells, sizeof *share), sum = 0;
    ASSERT_OK(fcfv_field_on_cells(solver, "error_share", share, &error));
    for (int c = 0; c < mesh->cells; c++)
        sum += share[c];
    ck_assert_double_eq_tol(sum, 1, 1e-9);
    free(share);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static void rotation(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = -x[1];
    u[1] = x[0];
}

/* Inside a round slip wall the fluid turns rigidly, with p = r^2 / 2. */
START_TEST(a_curved_slip_wall_is_right_or_warned_of) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_QUAD, {4, 24}, .radii = {1, 2}});
    Flow flow = flow_start(_i, 1);
    flow_add(&flow, "inner", FCFV_VELOCITY, (fcfv_data){.function = rotation});
    flow_add(&flow, "outer", FCFV_SYMMETRY, constant_data(0, 0, 0));
    Heard heard;
    Solver *solver = solve_with(mesh, &flow, "degree", 2, &heard);
    const fcfv_loads inner = loads_on(solver, mesh, "inner");
    if (_i == FCFV_HIGH_ORDER) {
        ck_assert_msg(heard.warnings == 0, "%s", heard.text);
        ck_assert_double_eq_tol(inner.moment[2], 0, 1e-3);
        ASSERT_RELATIVE(loads_on(solver, mesh, "outer").mean_pressure - inner.mean_pressure, 1.5,
                        5e-4);
    } else {
        ASSERT_CONTAINS(heard.text, "the slip wall 'outer' is curved");
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(auto_stops_at_the_first_degree_that_will_do) {
    static const double ACCURACY[] = {0.2, 0.01, 1e-6};
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2, 0);
    Flow flow = duct_flow(FCFV_AUTO_SCHEME);
    Heard heard;
    Solver *solver = solve_with(mesh, &flow, "accuracy", ACCURACY[_i], &heard);
    const fcfv_run *runs;
    ck_assert_int_eq(fcfv_solver_scheme(solver), FCFV_HIGH_ORDER);
    ck_assert_int_eq(fcfv_solver_degree(solver), _i == 0 ? 2 : 3);
    ck_assert_int_eq(fcfv_solver_runs(solver, &runs), fcfv_solver_degree(solver));
    ck_assert_int_eq(runs[1].degree, 2);
    ck_assert_double_ge(flow_bar(solver), flow_error(solver));
    ck_assert_double_eq(estimate_of(solver, "met"), _i < 2);
    if (_i < 2)
        ck_assert_double_le(flow_bar(solver), ACCURACY[_i] * DUCT_FLOW);
    else
        ASSERT_CONTAINS(heard.text, "Degree 3 is the highest");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(auto_names_a_jump_in_the_data) {
    Mesh *mesh = unit_box(FCFV_QUAD, 10, 0);
    Flow flow = cavity_flow(FCFV_AUTO_SCHEME, 100);
    Heard heard;
    Solver *solver = solve_with(mesh, &flow, "accuracy", 0.01, &heard);
    ck_assert_int_eq(heard.warnings, 1);
    ASSERT_CONTAINS(heard.text, "the given velocity jumps at");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static Flow round_couette(fcfv_scheme scheme) {
    Flow flow = flow_start(scheme, 1);
    flow_add(&flow, "inner", FCFV_VELOCITY, (fcfv_data){.function = rotation});
    flow_add(&flow, "outer", FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

/* With no steps left for degree 3, the answer and its bars are those of degree 2. */
START_TEST(auto_keeps_its_answer_when_the_next_degree_fails) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_TRIANGLE, {1, 12}, .radii = {1, 2}});
    Flow flow = round_couette(FCFV_AUTO_SCHEME);
    Heard heard;
    fcfv_error error;
    Solver *solver[2] = {solve_with(mesh, &flow, "accuracy", 0.9, &heard)};
    flow.problem.max_iterations = fcfv_solver_summary(solver[0]).iterations + 1;
    solver[1] = solve_with(mesh, &flow, "accuracy", 0.004, &heard);
    ASSERT_CONTAINS(heard.text, "Degree 3 failed");
    fcfv_load_bars bars[2];
    for (int s = 0; s < 2; s++) {
        ck_assert(fcfv_solver_summary(solver[s]).converged);
        ck_assert_int_eq(fcfv_solver_degree(solver[s]), 2);
        ASSERT_OK(fcfv_boundary_bars(solver[s], 1, NULL, &bars[s], &error));
    }
    ASSERT_RELATIVE(bars[1].moment, bars[0].moment, 1e-3);
    ASSERT_RELATIVE(loads_on(solver[1], mesh, "inner").moment[2],
                    loads_on(solver[0], mesh, "inner").moment[2], 1e-9);
    fcfv_solver_free(solver[0]);
    fcfv_solver_free(solver[1]);
    fcfv_mesh_free(mesh);
}
END_TEST

static fcfv_status solve_adaptively(void *mesh) {
    Flow flow = round_couette(FCFV_AUTO_SCHEME);
    flow.problem.equations = FCFV_STOKES;
    Solver *solver = NULL;
    fcfv_status status = fcfv_solver_create(mesh, &solver, NULL);
    if (status == FCFV_OK)
        status = fcfv_solver_set(solver, "accuracy", 0.002, NULL);
    if (status == FCFV_OK)
        status = fcfv_solver_setup(solver, flow_problem(&flow), NULL);
    if (status == FCFV_OK)
        status = fcfv_solve(solver, NULL);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(auto_survives_each_failed_allocation) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_QUAD, {1, 10}, .radii = {1, 2}});
    fail_each_allocation(solve_adaptively, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_bar_covers_the_flow_of_a_duct, 0, 4);
    tcase_add_loop_test(tests, bars_cover_the_velocity_at_points, 0, 6);
    tcase_add_loop_test(tests, the_guard_tells_a_coarse_mesh_from_a_fine_one, 0, SCHEMES);
    tcase_add_loop_test(tests, the_ends_of_a_lid_do_not_set_it_off, FCFV_SECOND_ORDER,
                        FCFV_HIGH_ORDER + 1);
    tcase_add_loop_test(tests, a_curved_slip_wall_is_right_or_warned_of, 0, FCFV_HIGH_ORDER + 1);
    tcase_add_loop_test(tests, auto_stops_at_the_first_degree_that_will_do, 0, 3);
    tcase_add_test(tests, auto_names_a_jump_in_the_data);
    tcase_add_test(tests, auto_keeps_its_answer_when_the_next_degree_fails);
    tcase_add_test(tests, auto_survives_each_failed_allocation);
}
