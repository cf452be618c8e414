/* The iterative solver against the direct one, on small versions of the flows that are hard for it.
 */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static bool count_notes(void *context, const fcfv_event *event) {
    *(int *)context += event->kind == FCFV_EVENT_NOTE && strstr(event->text, "too slow");
    return true;
}

static double *field_of(const fcfv_solver *solver, fcfv_field field, int values, Pool *pool) {
    double *value = NEW(pool, double, values);
    fcfv_cell_field(solver, field, value);
    return value;
}

/* Relative to the largest value. */
static double difference(const fcfv_solver *a, const fcfv_solver *b, fcfv_field field, int values) {
    Pool pool = {0};
    const double *x = field_of(a, field, values, &pool), *y = field_of(b, field, values, &pool);
    double apart = 0, size = 0;
    for (int i = 0; i < values; i++) {
        apart = fmax(apart, fabs(x[i] - y[i]));
        size = fmax(size, fabs(y[i]));
    }
    pool_free(&pool);
    return apart / size;
}

/* The first preconditioner must do, in at most `most` iterations for each Newton step. */
static void compare_with_direct(Mesh *mesh, Flow flow, int most) {
    flow.problem.tolerance = 1e-12;
    flow.problem.linear = FCFV_DIRECT;
    fcfv_solver *direct = solve_flow(mesh, &flow);
    int fallbacks = 0;
    flow.problem.linear = FCFV_ITERATIVE;
    flow.problem.progress = count_notes;
    flow.problem.progress_context = &fallbacks;
    fcfv_solver *iterative = solve_flow(mesh, &flow);

    const fcfv_summary summary = fcfv_solver_summary(iterative);
    ck_assert_int_eq(summary.linear, FCFV_ITERATIVE);
    ck_assert_int_eq(fallbacks, 0);
    ck_assert_int_le(summary.linear_iterations, most * summary.iterations);
    ck_assert_double_le(difference(iterative, direct, FCFV_FIELD_VELOCITY, 3 * mesh->cells), 1e-8);
    ck_assert_double_le(difference(iterative, direct, FCFV_FIELD_PRESSURE, mesh->cells), 1e-8);
    fcfv_solver_free(direct);
    fcfv_solver_free(iterative);
    fcfv_mesh_free(mesh);
}

static Flow duct_flow(fcfv_scheme scheme, double reynolds) {
    Flow flow = flow_start(scheme, 1 / reynolds);
    flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(prisms_of_aspect_ratio_1000) {
    const fcfv_grid grid = {.cells = FCFV_PRISM,
                            .size = {5, 5, 20},
                            .upper = {1, 1, 1},
                            .first_layer = {0, 0, 0.2 / 1000}};
    compare_with_direct(generated_mesh(grid), duct_flow(_i, 20), _i == FCFV_SECOND_ORDER ? 40 : 20);
}
END_TEST

START_TEST(a_duct_200_widths_long) {
    const fcfv_grid grid = {.cells = FCFV_HEXAHEDRON, .size = {150, 3, 3}, .upper = {200, 1, 1}};
    compare_with_direct(generated_mesh(grid), duct_flow(_i, 5), 15);
}
END_TEST

START_TEST(the_cubic_cavity_at_re_1000) {
    compare_with_direct(unit_box(FCFV_HEXAHEDRON, 9, 0), cavity_flow(_i, 1000), 20);
}
END_TEST

START_TEST(the_square_cavity_at_re_1000) {
    compare_with_direct(unit_box(FCFV_QUAD, 32, 0), cavity_flow(_i, 1000), 45);
}
END_TEST

START_TEST(stokes_flow) {
    Flow flow = cavity_flow(_i, 1);
    flow.problem.equations = FCFV_STOKES;
    compare_with_direct(unit_box(FCFV_TETRAHEDRON, 6, 0.2), flow, 40);
}
END_TEST

/* The smaller pieces are each one subdomain, with no rim and a closed set of pressures. */
START_TEST(two_separate_cavities) {
    compare_with_direct(two_boxes(FCFV_HEXAHEDRON, _i < SCHEMES ? 7 : 3),
                        cavity_flow(_i % SCHEMES, 20), 15);
}
END_TEST

/* Every vector lies in one plane, so the coarse space loses a direction. */
START_TEST(a_slab_one_cell_thick) {
    const fcfv_grid grid = {.cells = FCFV_HEXAHEDRON, .size = {24, 24, 1}, .upper = {1, 1, 0.1}};
    compare_with_direct(generated_mesh(grid), duct_flow(_i, 20), 20);
}
END_TEST

START_TEST(every_kind_of_cell) {
    const bool flat = _i == FCFV_TRIANGLE || _i == FCFV_QUAD || _i == FCFV_POLYGON;
    compare_with_direct(sample_mesh(_i, flat ? 16 : 4, 0.1), cavity_flow(_i % SCHEMES, 10), 15);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, prisms_of_aspect_ratio_1000, 0, SCHEMES);
    tcase_add_loop_test(tests, a_duct_200_widths_long, 0, SCHEMES);
    tcase_add_loop_test(tests, the_cubic_cavity_at_re_1000, 0, SCHEMES);
    tcase_add_loop_test(tests, the_square_cavity_at_re_1000, 0, SCHEMES);
    tcase_add_loop_test(tests, stokes_flow, 0, SCHEMES);
    tcase_add_loop_test(tests, two_separate_cavities, 0, 2 * SCHEMES);
    tcase_add_loop_test(tests, a_slab_one_cell_thick, 0, SCHEMES);
    tcase_add_loop_test(tests, every_kind_of_cell, 0, SAMPLE_MESHES);
}
