#include "api/solver.h"
#include "base/numeric.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

typedef struct {
    double velocity, pressure;
} Gaps;

/* Root mean squares over the points, against the flow's exact solution. */
static Gaps point_errors(fcfv_cell_type type, fcfv_scheme scheme, int n) {
    Mesh *mesh = unit_box(type, n, 0.2);
    Flow flow = manufactured_flow(scheme, mesh->dimension, FCFV_PSEUDO_TRACTION);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    fcfv_sample *values = NEW(&mesh->pool, fcfv_sample, mesh->points);
    fcfv_error error;
    ASSERT_OK(fcfv_point_values(solver, values, &error));
    Gaps sum = {0};
    for (int p = 0; p < mesh->points; p++) {
        Vector x, u = {0}, pressure = {0};
        fcfv_mesh_point(mesh, p, x);
        flow.velocity.function(flow.velocity.context, x, u);
        flow.pressure.function(flow.pressure.context, x, pressure);
        sum.velocity += pow(distance(u, values[p].velocity), 2) / mesh->points;
        sum.pressure += pow(pressure[0] - values[p].pressure, 2) / mesh->points;
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return (Gaps){sqrt(sum.velocity), sqrt(sum.pressure)};
}

START_TEST(they_converge_to_the_exact_flow) {
    const fcfv_cell_type type =
        (fcfv_cell_type[]){FCFV_TRIANGLE, FCFV_QUAD, FCFV_HEXAHEDRON}[_i % 3];
    const fcfv_scheme scheme = _i < 3 ? FCFV_SECOND_ORDER : FCFV_ORIGINAL;
    const int n = type == FCFV_HEXAHEDRON ? 4 : 12;
    const Gaps coarse = point_errors(type, scheme, n), fine = point_errors(type, scheme, 2 * n);
    ck_assert_double_lt(fine.velocity, (_i < 3 ? 0.45 : 0.7) * coarse.velocity);
    ck_assert_double_lt(fine.pressure, 0.75 * coarse.pressure);
}

START_TEST(walls_do_not_slip) {
    Mesh *mesh = sample_mesh(_i, 3, 0.2);
    Flow flow = cavity_flow(_i % SCHEMES, 1);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    fcfv_sample *values = NEW(&mesh->pool, fcfv_sample, mesh->points);
    fcfv_error error;
    ASSERT_OK(fcfv_point_values(solver, values, &error));
    for (int p = 0; p < mesh->points; p++) {
        ck_assert(isfinite(values[p].pressure));
        ck_assert(mesh->point[p][1] > 1e-12 || norm(values[p].velocity) == 0);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(a_cell_gives_the_corners_of_its_own_faces) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 3, 0);
    const int *corner;
    for (int c = 0; c < mesh->cells; c++) {
        Vector mean = {0}, x;
        for (int f = 0; f < 6; f++) {
            ck_assert_int_eq(fcfv_mesh_cell_face(mesh, c, f, &corner), 4);
            for (int k = 0; k < 4; k++) {
                fcfv_mesh_point(mesh, corner[k], x);
                add_scaled(mean, 1.0 / 24, x);
            }
        }
        const fcfv_cell cell = fcfv_mesh_cell(mesh, c);
        ck_assert_double_lt(distance(mean, cell.centre), 1e-12);
        ck_assert_int_eq(fcfv_mesh_cell_face(mesh, c, 6, &corner), 0);
    }
    ck_assert_int_eq(fcfv_mesh_cell_face(mesh, mesh->cells, 0, &corner), 0);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, they_converge_to_the_exact_flow, 0, 6);
    tcase_add_loop_test(tests, walls_do_not_slip, 0, SAMPLE_MESHES);
    tcase_add_test(tests, a_cell_gives_the_corners_of_its_own_faces);
}
