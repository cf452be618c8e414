/* The rows of data/reference/high_order.csv that are on small meshes, within the tolerances of its
 * header. `make validate` has them all. */
#include <stdio.h>

#include "api/solver.h"
#include "results/results.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"
#include "support/tables.h"

static const double FORCE_TOLERANCE = 1e-4;

typedef struct {
    const char *name;
    Mesh *mesh;
    int degree;
} Run;

static double expected(Run run, const char *quantity) {
    const Csv table = table_in("data/reference/high_order.csv");
    char key[128];
    snprintf(key, sizeof key, "%s,%d,%d,%s", run.name, run.mesh->cells, run.degree, quantity);
    return table_number(&table, csv_find(&table, key), "value");
}

static void assert_norm(Run run, const char *quantity, double value) {
    ASSERT_RELATIVE(value, expected(run, quantity), run.degree == 1 ? 0.03 : 0.01);
}

static Mesh *stored_mesh(const char *path) {
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_read(path, 1, &mesh, &error));
    return mesh;
}

START_TEST(kovasznay) {
    const bool quads = _i / 3;
    const Run run = {quads ? "kovasznay quad" : "kovasznay triangle",
                     generated_mesh((fcfv_grid){.cells = quads ? FCFV_QUAD : FCFV_TRIANGLE,
                                                .size = {8, 8},
                                                .lower = {-0.5, 0},
                                                .upper = {1.5, 2}}),
                     1 + _i % 3};
    Flow flow = kovasznay_flow(FCFV_HIGH_ORDER);
    fcfv_solver *solver = solve_at_degree(run.mesh, &flow, run.degree);
    const fcfv_errors errors = flow_errors(solver, &flow);
    assert_norm(run, "velocity", errors.velocity);
    assert_norm(run, "pressure", errors.pressure);
    fcfv_solver_free(solver);
    fcfv_mesh_free(run.mesh);
}
END_TEST

/* Adds an outlet and walls, and checks the coefficients on the body and the roughness. */
static void assert_body(Run run, Flow flow, const char *body, double unit_force) {
    flow_add(&flow, "outlet", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solve_at_degree(run.mesh, &flow, run.degree);
    const fcfv_loads loads = loads_on(solver, run.mesh, body);
    const double drag = expected(run, "Cd");
    ASSERT_RELATIVE(loads.force[0] / unit_force, drag, FORCE_TOLERANCE);
    if (run.mesh->dimension == 2)
        ck_assert_double_eq_tol(loads.force[1] / unit_force, expected(run, "Cl"),
                                FORCE_TOLERANCE * drag);
    double roughness;
    fcfv_error error;
    ASSERT_OK(fcfv_estimate(solver, "roughness", &roughness, &error));
    assert_norm(run, "roughness", roughness);
    fcfv_solver_free(solver);
    fcfv_mesh_free(run.mesh);
}

static void dfg_inlet(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 1.2 * x[1] * (0.41 - x[1]) / (0.41 * 0.41);
}

START_TEST(cylinder_in_a_channel) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1e-3);
    flow.problem.length = flow.problem.velocity = 0;
    flow_add(&flow, "inlet", FCFV_VELOCITY, (fcfv_data){.function = dfg_inlet});
    assert_body((Run){"dfg h=0.08", stored_mesh("data/meshes/dfg_501.msh.gz"), _i}, flow,
                "cylinder", 0.2 * 0.2 * 0.1 / 2);
}
END_TEST

START_TEST(sphere) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1.0 / 20);
    flow_add(&flow, "inlet", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "sides", FCFV_SYMMETRY, constant_data(0, 0, 0));
    assert_body((Run){"sphere Re=20", stored_mesh("data/meshes/sphere_871.msh.gz"), 1}, flow,
                "sphere", M_PI / 16 / 2);
}
END_TEST

static void pipe_inlet(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 2 * (1 - 4 * (x[1] * x[1] + x[2] * x[2]));
}

/* Five diameters long. */
START_TEST(round_pipe) {
    const Run run = {"pipe h=0.3 Re=1", stored_mesh("data/meshes/pipe_833.msh.gz"), 2};
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "inlet", FCFV_VELOCITY, (fcfv_data){.function = pipe_inlet});
    flow_add(&flow, "outlet", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, "wall", FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_at_degree(run.mesh, &flow, run.degree);
    ASSERT_RELATIVE(loads_on(solver, run.mesh, "inlet").mean_pressure / (32 * 5),
                    expected(run, "drop_over_exact"), FORCE_TOLERANCE);
    fcfv_solver_free(solver);
    fcfv_mesh_free(run.mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, kovasznay, 0, 6);
    tcase_add_loop_test(tests, cylinder_in_a_channel, 1, 4);
    tcase_add_test(tests, sphere);
    tcase_add_test(tests, round_pipe);
}
