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

/* Frees the mesh. */
static fcfv_errors errors_on(Mesh *mesh, fcfv_scheme scheme, fcfv_condition_kind xmax,
                             double tolerance) {
    Flow flow = manufactured_flow(scheme, mesh->dimension, xmax);
    flow.problem.tolerance = tolerance;
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return errors;
}

static fcfv_errors errors_at(int kind, int n, double distort, fcfv_scheme scheme,
                             fcfv_condition_kind xmax) {
    return errors_on(sample_mesh(kind, n, distort), scheme, xmax, 1e-6);
}

/* From the errors before and after the cells are halved. */
static Orders orders_of(fcfv_errors a, fcfv_errors b) {
    return (Orders){log2(a.velocity / b.velocity), log2(a.face_velocity / b.face_velocity),
                    log2(a.pressure / b.pressure), log2(a.stress / b.stress)};
}

static Orders orders_from(int kind, int n, double distort, fcfv_scheme scheme,
                          fcfv_condition_kind xmax) {
    return orders_of(errors_at(kind, n, distort, scheme, xmax),
                     errors_at(kind, 2 * n, distort, scheme, xmax));
}

static void assert_at_least(Orders orders, Orders least) {
    ck_assert_double_gt(orders.velocity, least.velocity);
    ck_assert_double_gt(orders.face_velocity, least.face_velocity);
    ck_assert_double_gt(orders.pressure, least.pressure);
    ck_assert_double_gt(orders.stress, least.stress);
}

static fcfv_condition_kind natural_datum(fcfv_scheme scheme) {
    return scheme == FCFV_HYBRID ? FCFV_TRACTION : FCFV_PSEUDO_TRACTION;
}

/* On a box of 4 blocks a side, somewhere in the flow, whose cells have the size h. */
static fcfv_errors errors_on_patch(int kind, double h, double distort, fcfv_scheme scheme) {
    enum { BLOCKS = 4 };
    const double side = BLOCKS * h;
    Draft draft = sample_draft(kind, BLOCKS, distort);
    draft_transform(&draft, (const Vector[]){{side, 0, 0}, {0, side, 0}, {0, 0, side}},
                    (Vector){0.2, 0.1, 0.3});
    return errors_on(built_mesh(&draft), scheme, natural_datum(scheme), 1e-10);
}

/* No whole cube can be meshed finely enough to show the limit of the order, but a patch of it can.
 * A term that is inconsistent, even in the boundary's cells alone, gives order 0 here. Cells are
 * distorted only where their faces stay flat, and not for `hybrid`, which then has noise in its
 * rotation: see docs/limits.md. */
START_TEST(very_fine_cells_give_the_formal_order) {
    const int kind = _i % SAMPLE_MESHES;
    const fcfv_scheme scheme = (fcfv_scheme)(_i / SAMPLE_MESHES);
    const bool flat_faces = is_flat(kind) || kind == FCFV_TETRAHEDRON;
    const double distort = flat_faces && scheme != FCFV_HYBRID ? 0.25 : 0;
    const double h = 1.0 / 32768, slack = 0.05;
    const double first = 1 - slack, velocity = scheme == FCFV_SECOND_ORDER ? 2 - slack : first;
    assert_at_least(orders_of(errors_on_patch(kind, h, distort, scheme),
                              errors_on_patch(kind, h / 2, distort, scheme)),
                    (Orders){velocity, velocity, first, first});
}
END_TEST

/* The whole domain also shows that errors do not build up from cell to cell. There the order nears
 * 1 slowly, and most slowly in the stress, so each bound is just under the least that any kind of
 * cell gives. */
START_TEST(first_order_schemes_converge_on_distorted_meshes) {
    const int kind = _i % SAMPLE_MESHES;
    const fcfv_scheme scheme = _i / SAMPLE_MESHES ? FCFV_ORIGINAL : FCFV_HYBRID;
    const bool flat = is_flat(kind);
    assert_at_least(orders_from(kind, flat ? 32 : 8, 0.25, scheme, natural_datum(scheme)),
                    flat ? (Orders){0.95, 0.95, 0.9, 0.8} : (Orders){0.8, 0.85, 0.65, 0.65});
}
END_TEST

/* Not its natural datum. It needs the cells' rotation, which `hybrid` leaves noisy, so the error
 * falls to a floor and not to zero: see docs/limits.md. */
START_TEST(hybrid_loses_little_under_a_pseudo_traction) {
    const int n = is_flat(_i) ? 32 : 6;
    const fcfv_errors natural = errors_at(_i, n, 0, FCFV_HYBRID, FCFV_TRACTION);
    const fcfv_errors coarse = errors_at(_i, n / 2, 0, FCFV_HYBRID, FCFV_PSEUDO_TRACTION);
    const fcfv_errors fine = errors_at(_i, n, 0, FCFV_HYBRID, FCFV_PSEUDO_TRACTION);
    ck_assert_double_gt(log2(coarse.velocity / fine.velocity), 0.75);
    ck_assert_double_lt(fine.velocity, 1.5 * natural.velocity);
    ck_assert_double_lt(fine.pressure, 1.1 * natural.pressure);
}
END_TEST

START_TEST(second_order_converges_on_distorted_meshes) {
    const bool flat = is_flat(_i);
    const fcfv_condition_kind xmax = _i % 2 ? FCFV_VELOCITY : FCFV_PSEUDO_TRACTION;
    assert_at_least(orders_from(_i, flat ? 16 : 6, 0.25, FCFV_SECOND_ORDER, xmax),
                    flat ? (Orders){1.85, 1.85, 1.1, 0.9} : (Orders){1.7, 1.7, 1.2, 0.85});
}
END_TEST

/* Not their natural datum, and so imposed to first order. */
START_TEST(gradient_schemes_converge_under_a_traction) {
    const Orders orders = orders_from(_i % 2 ? FCFV_QUAD : FCFV_TRIANGLE, 16, 0.25,
                                      _i / 2 ? FCFV_ORIGINAL : FCFV_SECOND_ORDER, FCFV_TRACTION);
    ck_assert_double_gt(orders.velocity, 0.85);
    ck_assert_double_gt(orders.pressure, 0.85);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, very_fine_cells_give_the_formal_order, 0, SCHEMES * SAMPLE_MESHES);
    tcase_add_loop_test(tests, first_order_schemes_converge_on_distorted_meshes, 0,
                        2 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, hybrid_loses_little_under_a_pseudo_traction, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, second_order_converges_on_distorted_meshes, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, gradient_schemes_converge_under_a_traction, 0, 4);
}
