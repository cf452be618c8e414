/* The named fields, on a shear flow that `second-order` has exactly. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static void shear(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 2 * x[1];
}

static fcfv_solver *solve_shear(const Mesh *mesh) {
    Flow flow = flow_start(FCFV_SECOND_ORDER, 0.5);
    flow.problem.density = 3;
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, NULL, FCFV_VELOCITY, (fcfv_data){.function = shear});
    return solve_flow(mesh, &flow);
}

START_TEST(each_has_its_exact_value) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 2, 0);
    fcfv_solver *solver = solve_shear(mesh);
    const struct {
        const char *name;
        int components;
        double value[6];
    } exact[] = {{"velocity", 3, {2 * fcfv_mesh_cell(mesh, 0).centre[1]}},
                 {"pressure", 1, {0}},
                 {"vorticity", 3, {0, 0, -2}},
                 {"stress", 6, {0, 0, 0, 3}},
                 {"mass_flux", 1, {0}}};
    fcfv_error error;
    double values[8 * 6];
    ck_assert_int_eq(fcfv_field_count(solver), COUNT(exact) + 1); /* and the share of the error */
    for (int f = 0; f < COUNT(exact); f++) {
        const fcfv_field_info info = fcfv_field_describe(solver, f);
        ck_assert_str_eq(info.name, exact[f].name);
        ck_assert_int_eq(info.components, exact[f].components);
        ASSERT_OK(fcfv_field_on_cells(solver, info.name, values, &error));
        for (int k = 0; k < info.components; k++)
            ck_assert_double_eq_tol(values[k], exact[f].value[k], 1e-8);
    }
    ck_assert_ptr_null(fcfv_field_describe(solver, COUNT(exact) + 1).name);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(is_sampled_by_name_or_refused) {
    Mesh *mesh = unit_box(FCFV_QUAD, 4, 0.2);
    fcfv_solver *solver = solve_shear(mesh);
    const double points[] = {0.3, 0.4, 0, 2, 2, 0};
    fcfv_error error;
    double u[6];
    ASSERT_OK(fcfv_field_at_points(solver, "velocity", 2, points, u, &error));
    ck_assert_double_eq_tol(u[0], 0.8, 1e-8);
    ck_assert(isnan(u[3]) && isnan(u[5]));
    ASSERT_FAILS(fcfv_field_at_points(solver, "speed", 2, points, u, &error), FCFV_BAD_INPUT,
                 "no field 'speed'");
    ASSERT_FAILS(fcfv_field_on_mesh_points(solver, "mass_flux", u, &error), FCFV_BAD_INPUT,
                 "on cells only");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_has_its_exact_value);
    tcase_add_test(tests, is_sampled_by_name_or_refused);
}
