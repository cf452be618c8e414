/* What must not change a solution: threads, units, the level of pressure, mirrors, set-up again. */
#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static Flow channel_flow(fcfv_scheme scheme, double viscosity, double speed, double outlet) {
    Flow flow = flow_start(scheme, viscosity);
    flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(speed, 0, 0));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(outlet, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

static Mesh *channel_mesh(double height) {
    return generated_mesh((fcfv_grid){
        .cells = FCFV_TRIANGLE, .size = {12, 6}, .upper = {3 * height, height}, .distort = 0.2});
}

START_TEST(threads_change_no_bit) {
    Mesh *mesh = _i / SCHEMES ? mixed_cube(6, 0.2) : mixed_square(32, 0.2);
    Flow flow = cavity_flow(_i % SCHEMES, 50);
    fcfv_set_threads(1);
    Solver *one = solve_flow(mesh, &flow);
    for (int threads = 2; threads <= 5; threads += 3) {
        fcfv_set_threads(threads);
        Solver *many = solve_flow(mesh, &flow);
        ck_assert(memcmp(one->system.x, many->system.x,
                         (size_t)matrix_unknowns(&one->system.layout.matrix) * sizeof(double)) ==
                  0);
        fcfv_solver_free(many);
    }
    fcfv_solver_free(one);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Re 10 throughout; the last two are water and air, at atmospheric pressure. */
START_TEST(units_change_neither_the_answer_nor_the_steps) {
    static const struct {
        double height, nu, density, outlet;
    } UNITS[] = {
        {1, 0.1, 1, 0}, {1e-6, 3, 1, 0}, {1e-3, 1e-6, 998, 101325}, {0.02, 1.5e-5, 1.2, 101325}};
    double drag[COUNT(UNITS)];
    int steps[COUNT(UNITS)];
    for (int k = 0; k < COUNT(UNITS); k++) {
        const double height = UNITS[k].height, speed = 10 * UNITS[k].nu / height;
        Mesh *mesh = channel_mesh(height);
        Flow flow = channel_flow(_i, UNITS[k].nu, speed, UNITS[k].outlet);
        flow.problem.density = UNITS[k].density;
        flow.problem.length = flow.problem.velocity = 0;
        fcfv_solver *solver = solve_flow(mesh, &flow);
        drag[k] = loads_on(solver, mesh, "ymin").viscous_force[0] /
                  (UNITS[k].density * speed * speed * height);
        steps[k] = fcfv_solver_summary(solver).iterations;
        ASSERT_RELATIVE(fcfv_solver_summary(solver).reynolds, 10, 1e-12);
        ASSERT_RELATIVE(drag[k], drag[0], 1e-8);
        ck_assert_int_eq(steps[k], steps[0]);
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(creeping_flow_is_stokes_flow) {
    Mesh *mesh = channel_mesh(1);
    Flow flow = channel_flow(_i, 1e6, 1, 0);
    fcfv_solver *creeping = solve_flow(mesh, &flow);
    flow.problem.equations = FCFV_STOKES;
    fcfv_solver *stokes = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(loads_on(creeping, mesh, "xmin").mean_pressure,
                    loads_on(stokes, mesh, "xmin").mean_pressure, 1e-6);
    fcfv_solver_free(creeping);
    fcfv_solver_free(stokes);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_symmetry_plane_stands_for_the_other_half) {
    double force[2];
    for (int half = 0; half < 2; half++) {
        Mesh *mesh = generated_mesh((fcfv_grid){
            .cells = FCFV_QUAD, .size = {12, half ? 4 : 8}, .upper = {2, half ? 0.5 : 1}});
        Flow flow = channel_flow(_i, 1, 1, 0);
        flow.problem.equations = FCFV_STOKES;
        if (half)
            flow_add(&flow, "ymax", FCFV_SYMMETRY, constant_data(0, 0, 0));
        fcfv_solver *solver = solve_flow(mesh, &flow);
        force[half] = loads_on(solver, mesh, "ymin").force[0];
        if (half)
            ck_assert_double_eq(loads_on(solver, mesh, "ymax").force[0], 0);
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
    ASSERT_RELATIVE(force[1], force[0], 1e-8);
}
END_TEST

START_TEST(separate_cavities_each_have_zero_mean_pressure) {
    Mesh *one = unit_box(FCFV_TRIANGLE, 6, 0), *two = two_boxes(FCFV_TRIANGLE, 6);
    Flow flow = cavity_flow(_i, 20);
    fcfv_solver *alone = solve_flow(one, &flow), *both = solve_flow(two, &flow);
    double pressure[144], sum[2] = {0};
    fcfv_cell_field(both, FCFV_FIELD_PRESSURE, pressure);
    for (int c = 0; c < two->cells; c++)
        sum[fcfv_mesh_cell(two, c).centre[0] > 1.5] += pressure[c];
    for (int box = 0; box < 2; box++) {
        ck_assert_double_eq_tol(sum[box], 0, 1e-12);
        ck_assert_double_eq_tol(sample_at(both, 2 * box + 0.81, 0.73, 0).pressure,
                                sample_at(alone, 0.81, 0.73, 0).pressure, 1e-8);
    }
    fcfv_solver_free(alone);
    fcfv_solver_free(both);
    fcfv_mesh_free(one);
    fcfv_mesh_free(two);
}
END_TEST

/* Through every change of scheme, with the viscosity and the kind of outlet changing too. */
START_TEST(a_second_set_up_gives_what_a_fresh_solver_does) {
    Mesh *mesh = channel_mesh(1);
    Flow first = channel_flow(_i / SCHEMES, 0.2, 1, 0),
         second = channel_flow(_i % SCHEMES, 0.05, 2, 7);
    if (_i % 2)
        second.conditions[1].kind = FCFV_PRESSURE;
    fcfv_error error;
    fcfv_solver *used = solve_flow(mesh, &first), *fresh = solve_flow(mesh, &second);
    ASSERT_OK(fcfv_solver_setup(used, flow_problem(&second), &error));
    ASSERT_OK(fcfv_solve(used, &error));
    ASSERT_RELATIVE(loads_on(used, mesh, "xmin").force[0], loads_on(fresh, mesh, "xmin").force[0],
                    1e-8);
    ASSERT_OK(fcfv_solver_setup(used, flow_problem(&second), &error));
    ASSERT_OK(fcfv_solve(used, &error));
    ck_assert_int_eq(fcfv_solver_summary(used).iterations, 0);
    fcfv_solver_free(used);
    fcfv_solver_free(fresh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 2 * SCHEMES);
    tcase_add_loop_test(tests, units_change_neither_the_answer_nor_the_steps, 0, SCHEMES);
    tcase_add_loop_test(tests, creeping_flow_is_stokes_flow, 0, SCHEMES);
    tcase_add_loop_test(tests, a_symmetry_plane_stands_for_the_other_half, 0, SCHEMES);
    tcase_add_loop_test(tests, separate_cavities_each_have_zero_mean_pressure, 0, SCHEMES);
    tcase_add_loop_test(tests, a_second_set_up_gives_what_a_fresh_solver_does, 0,
                        SCHEMES * SCHEMES);
}
