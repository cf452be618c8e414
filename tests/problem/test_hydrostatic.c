/* A uniform force changes the pressure alone, in every scheme. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static const double DENSITY = 1000, GRAVITY[3] = {2, -9.81, 0};

static void hydrostatic(void *context, const double x[3], double p[3]) {
    (void)context;
    p[0] = 1e5 + DENSITY * dot(GRAVITY, x);
}

static void gravity(void *context, const double x[3], double f[3]) {
    (void)context;
    (void)x;
    set_scaled(f, 1, GRAVITY);
}

/* A tank, open at the top if there is a pressure for it. */
static Flow tank(fcfv_scheme scheme, double viscosity, const fcfv_data *top) {
    Flow flow = flow_start(scheme, viscosity);
    flow.problem.density = DENSITY;
    flow.pressure.function = hydrostatic;
    if (top)
        flow_add(&flow, "ymax", FCFV_PRESSURE, *top);
    flow_add(&flow, "xmax", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(water_in_a_tank_stays_at_rest) {
    Mesh *mesh = sample_mesh(_i, 2, _i < FCFV_TETRAHEDRON ? 0.2 : 0);
    for (int scheme = 0; scheme <= FCFV_HIGH_ORDER; scheme++) {
        Flow flow = tank(scheme, 1e-3, _i % 2 ? &(fcfv_data){.function = hydrostatic} : NULL);
        flow.problem.body_force = constant_data(GRAVITY[0], GRAVITY[1], 0);
        flow.problem.body_force.function = _i % 3 ? NULL : gravity;
        fcfv_solver *solver = solve_flow(mesh, &flow);
        const fcfv_errors errors = flow_errors(solver, &flow);
        ck_assert_double_lt(errors.velocity, 1e-7);
        ck_assert_double_lt(fmax(errors.pressure, errors.face_pressure), 1e-9);
        const double weight =
            loads_on(solver, mesh, "ymin").force[1] + loads_on(solver, mesh, "ymax").force[1];
        ASSERT_RELATIVE(weight, DENSITY * GRAVITY[1], 1e-8);
        fcfv_solver_free(solver);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(gravity_leaves_a_moving_flow_as_it_is) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 6, 0.2);
    Flow flow = cavity_flow(_i, 100);
    fcfv_solver *light = solve_flow(mesh, &flow);
    flow.problem.body_force = constant_data(0, -50, 0);
    fcfv_solver *heavy = solve_flow(mesh, &flow);
    const fcfv_sample a = sample_at(light, 0.4, 0.8, 0), b = sample_at(heavy, 0.4, 0.8, 0);
    ck_assert_double_lt(distance(a.velocity, b.velocity), 1e-8);
    ck_assert_double_eq_tol(b.pressure - a.pressure, -50 * (0.8 - 0.5), 1e-7);
    fcfv_solver_free(light);
    fcfv_solver_free(heavy);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, water_in_a_tank_stays_at_rest, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, gravity_leaves_a_moving_flow_as_it_is, 0, FCFV_HIGH_ORDER + 1);
}
