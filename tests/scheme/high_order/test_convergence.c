/* Orders of convergence on a manufactured flow at Re 2. `make validate` has finer meshes. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

/* Frees the mesh. */
static fcfv_errors errors_on(Mesh *mesh, Flow flow, int degree) {
    fcfv_solver *solver = solve_at_degree(mesh, &flow, degree);
    const fcfv_errors errors = flow_errors(solver, &flow);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return errors;
}

/* The formal orders are k + 2 and k + 1. */
static void assert_orders(fcfv_errors coarse, fcfv_errors fine, double refinement, int degree) {
    const double velocity = log(coarse.velocity / fine.velocity) / log(refinement);
    const double pressure = log(coarse.pressure / fine.pressure) / log(refinement);
    ck_assert_double_ge(velocity, degree + 1.6);
    ck_assert_double_ge(pressure, degree + 0.7);
}

/* A warped face leaves an error that refining does not remove. Pyramids have the least error of
 * their own, so they are distorted less to stay above that floor. */
START_TEST(on_distorted_meshes) {
    const int kind = _i / 2, degree = 1 + _i % 2;
    const int dimension = kind <= FCFV_QUAD || kind == FCFV_POLYGON ? 2 : 3;
    const bool nears_slowly = degree == 1 && kind <= FCFV_PRISM;
    const int coarse = dimension == 2 ? 6 : 3;
    const int fine = dimension == 2 || nears_slowly ? 2 * coarse : coarse + 1;
    const double distort = kind == FCFV_PYRAMID ? 0.05 : 0.15;
    const Flow flow = manufactured_flow(FCFV_HIGH_ORDER, dimension, FCFV_TRACTION);
    assert_orders(errors_on(sample_mesh(kind, coarse, distort), flow, degree),
                  errors_on(sample_mesh(kind, fine, distort), flow, degree), (double)fine / coarse,
                  degree);
}
END_TEST

static Mesh *annulus(fcfv_cell_type type, int rings) {
    return generated_mesh((fcfv_grid){FCFV_ANNULUS, type, {rings, 8 * rings}, .radii = {1, 2}});
}

/* The datum is the walls' rigid motion, which is the exact flow only on the true walls. */
static void wall_motion(void *context, const double x[3], double u[3]) {
    (void)context;
    const double spin = hypot(x[0], x[1]) > 1.5 ? 0.5 : 0;
    u[0] = -spin * x[1];
    u[1] = spin * x[0];
}

START_TEST(between_curved_walls) {
    const fcfv_cell_type type = (fcfv_cell_type)(_i / 2);
    const int degree = 1 + _i % 2;
    Flow flow = couette_flow(FCFV_HIGH_ORDER);
    flow.conditions[0].data.function = wall_motion;
    assert_orders(errors_on(annulus(type, 4), flow, degree),
                  errors_on(annulus(type, 8), flow, degree), 2, degree);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, on_distorted_meshes, 0, 2 * (FCFV_POLYHEDRON + 1));
    tcase_add_loop_test(tests, between_curved_walls, 0, 4);
}
