/* Orders of convergence on a manufactured Navier-Stokes flow, for every kind of cell. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

typedef struct {
    double velocity, face_velocity, pressure, stress;
} Orders;

static bool is_flat(int kind) {
    Mesh *mesh = sample_mesh(kind, 2, 0);
    const bool flat = mesh->dimension == 2;
    fcfv_mesh_free(mesh);
    return flat;
}

static fcfv_errors errors_at(int kind, int n, double distort, fcfv_scheme scheme,
                             fcfv_condition_kind xmax) {
    Mesh *mesh = sample_mesh(kind, n, distort);
    Flow flow = manufactured_flow(scheme, mesh->dimension, xmax);
    flow.problem.tolerance = 1e-6;
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return errors;
}

static Orders orders_between(int kind, int coarse, int fine, double distort, fcfv_scheme scheme,
                             fcfv_condition_kind xmax) {
    const fcfv_errors a = errors_at(kind, coarse, distort, scheme, xmax);
    const fcfv_errors b = errors_at(kind, fine, distort, scheme, xmax);
    const double step = log((double)fine / coarse);
    return (Orders){log(a.velocity / b.velocity) / step,
                    log(a.face_velocity / b.face_velocity) / step,
                    log(a.pressure / b.pressure) / step, log(a.stress / b.stress) / step};
}

/* Their order nears 1 slowly, so the small 3D meshes are held to less. */
START_TEST(first_order_schemes_converge) {
    const int kind = _i % SAMPLE_MESHES, variant = _i / SAMPLE_MESHES;
    const fcfv_scheme scheme = variant == 2 ? FCFV_ORIGINAL : FCFV_HYBRID;
    const bool flat = is_flat(kind);
    const Orders orders =
        orders_between(kind, flat ? 16 : 4, flat ? 32 : 8, variant ? 0.25 : 0, scheme,
                       variant == 1 ? FCFV_TRACTION : FCFV_PSEUDO_TRACTION);
    ck_assert_double_gt(orders.velocity, flat ? 0.8 : 0.7);
    ck_assert_double_gt(orders.face_velocity, flat ? 0.85 : 0.7);
    ck_assert_double_gt(orders.pressure, flat ? 0.85 : 0.35);
    ck_assert_double_gt(orders.stress, flat ? 0.65 : 0.5);
}
END_TEST

START_TEST(second_order_converges_on_distorted_meshes) {
    const bool flat = is_flat(_i);
    const Orders orders = orders_between(_i, flat ? 16 : 6, flat ? 32 : 12, 0.25, FCFV_SECOND_ORDER,
                                         _i % 2 ? FCFV_VELOCITY : FCFV_PSEUDO_TRACTION);
    ck_assert_double_gt(orders.velocity, flat ? 1.8 : 1.7);
    ck_assert_double_gt(orders.face_velocity, flat ? 1.8 : 1.7);
    ck_assert_double_gt(orders.pressure, 0.9);
    ck_assert_double_gt(orders.stress, 0.8);
}
END_TEST

/* Not their natural datum, and so imposed to first order. */
START_TEST(gradient_schemes_converge_under_a_traction) {
    const Orders orders = orders_between(_i % 2 ? FCFV_QUAD : FCFV_TRIANGLE, 16, 32, 0.25,
                                         _i / 2 ? FCFV_ORIGINAL : FCFV_SECOND_ORDER, FCFV_TRACTION);
    ck_assert_double_gt(orders.velocity, 0.85);
    ck_assert_double_gt(orders.pressure, 0.85);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, first_order_schemes_converge, 0, 3 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, second_order_converges_on_distorted_meshes, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, gradient_schemes_converge_under_a_traction, 0, 4);
}
