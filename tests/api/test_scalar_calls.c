/* The library's calls for scalars. */
#include <stdio.h>

#include "base/numeric.h"
#include "base/status.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static void linear_in_x(void *context, double time, int count, const double *points,
                        double *values) {
    for (int i = 0; i < count; i++)
        values[i] = *(double *)context * points[3 * i] + time;
}

static Flow still_box(void) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "xmin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(later_inputs_replace_earlier_ones_and_hold_for_later_set_ups) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 1, 0);
    const int xmax = fcfv_mesh_find_boundary(mesh, "xmax");
    Flow flow = still_box();
    double slope = 3, l2, means[6];
    fcfv_scalar_loads loads;
    fcfv_solver *solver;
    fcfv_error error;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_scalar_add(solver, "c", 2, &error));
    ASSERT_OK(fcfv_scalar_set(solver, "c", FCFV_SCALAR_TRANSFER, NULL, 5, &error));
    ASSERT_OK(
        fcfv_scalar_vary(solver, "c", FCFV_SCALAR_VALUE, NULL, linear_in_x, &slope, false, &error));
    ASSERT_OK(fcfv_scalar_set(solver, "c", FCFV_SCALAR_FLUX, "xmin", 9, &error));
    ASSERT_OK(fcfv_scalar_set(solver, "c", FCFV_SCALAR_VALUE, "XMIN", 0, &error));
    for (int round = 0; round < 2; round++, slope++) {
        ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
        ASSERT_OK(fcfv_solve(solver, &error));
        ASSERT_OK(fcfv_scalar_on_boundary(solver, "c", xmax, &loads, &error));
        ASSERT_RELATIVE(loads.flux, -2 * slope, 1e-9);
        ASSERT_OK(fcfv_scalar_error(solver, "c", linear_in_x, &(double){2 * slope}, &l2, &error));
        ASSERT_RELATIVE(l2, 0.5, 1e-9);
    }
    ck_assert_int_eq(mesh->cells, COUNT(means));
    ASSERT_OK(fcfv_field_on_cells(solver, "c", means, &error));
    for (int c = 0; c < mesh->cells; c++)
        ASSERT_RELATIVE(means[c], 4 * fcfv_mesh_cell(mesh, c).centre[0], 1e-9);

    const int fields = fcfv_field_count(solver);
    fcfv_scalars_clear(solver);
    ck_assert_str_eq(fcfv_field_describe(solver, fields - 1).name, "c");
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ck_assert_int_eq(fcfv_field_count(solver), fields - 1);
    ASSERT_FAILS(fcfv_scalar_on_boundary(solver, "c", xmax, &loads, &error), FCFV_BAD_INPUT,
                 "no scalar 'c'");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static void two_streams(void *context, double time, int count, const double *points,
                        double *values) {
    (void)context;
    (void)time;
    for (int i = 0; i < count; i++)
        values[i] = points[3 * i + 1] > 0.3;
}

/* The flow is uniform, and so has none. */
START_TEST(the_error_is_shared_among_the_cells_of_a_mixing_layer) {
    enum { SIDE = 5 };
    Mesh *mesh = unit_box(FCFV_QUAD, SIDE, 0);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "xmin", FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    double share[SIDE * SIDE], all = 0, in_layer = 0;
    fcfv_solver *solver;
    fcfv_error error;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_scalar_add(solver, "c", 1e-4, &error));
    ASSERT_OK(
        fcfv_scalar_vary(solver, "c", FCFV_SCALAR_VALUE, "xmin", two_streams, NULL, false, &error));
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    ASSERT_OK(fcfv_field_on_cells(solver, "error_share", share, &error));
    for (int c = 0; c < mesh->cells; c++) {
        all += share[c];
        in_layer += fabs(fcfv_mesh_cell(mesh, c).centre[1] - 0.3) < 0.1 ? share[c] : 0;
    }
    ASSERT_RELATIVE(all, 1, 1e-9);
    ck_assert_double_gt(in_layer, 0.8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(mistakes_are_refused) {
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0);
    Flow flow = still_box();
    fcfv_solver *solver;
    fcfv_error error;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    for (const char *const *name = (const char *const[]){"", "a\nb", "\xFF", "U", "boundary", NULL};
         *name; name++)
        ASSERT_FAILS(fcfv_scalar_add(solver, *name, 1, &error), FCFV_BAD_INPUT, "name");
    ASSERT_FAILS(fcfv_scalar_add(solver, "c", NAN, &error), FCFV_BAD_INPUT, "must be positive");
    for (int s = 0; s < FCFV_MOST_SCALARS; s++) {
        char name[16];
        snprintf(name, sizeof name, "c%d", s);
        ASSERT_OK(fcfv_scalar_add(solver, name, 1, &error));
    }
    ASSERT_FAILS(fcfv_scalar_add(solver, "C0", 1, &error), FCFV_BAD_INPUT, "already a scalar 'c0'");
    ASSERT_FAILS(fcfv_scalar_add(solver, "c", 1, &error), FCFV_BAD_INPUT, "at most 100");
    ASSERT_FAILS(fcfv_scalar_set(solver, "c0", FCFV_SCALAR_SOURCE, "xmin", 1, &error),
                 FCFV_BAD_INPUT, "belongs to no boundary");
    ASSERT_OK(fcfv_scalar_set(solver, "c0", FCFV_SCALAR_VALUE, "ymin", 1, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "no condition for a boundary 'ymin'");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

typedef struct {
    Mesh *mesh;
    const char *path;
    bool unsteady;
} Trial;

static fcfv_status use_every_call(const Trial *trial, fcfv_solver *solver) {
    Flow flow = still_box();
    const fcfv_problem *problem = flow_problem(&flow);
    double slope = 1, l2;
    fcfv_scalar_summary summary;
    TRY(fcfv_scalar_add(solver, "c", 1, NULL));
    TRY(fcfv_scalar_set(solver, "c", FCFV_SCALAR_VALUE, "xmin", 0, NULL));
    TRY(fcfv_scalar_vary(solver, "c", FCFV_SCALAR_SOURCE, NULL, linear_in_x, &slope, true, NULL));
    TRY(fcfv_solver_set(solver, "time_step", 1, NULL));
    TRY(trial->unsteady ? fcfv_solver_setup_unsteady(solver, problem, 0, 1, NULL)
                        : fcfv_solver_setup(solver, problem, NULL));
    TRY(fcfv_solve(solver, NULL));
    TRY(fcfv_scalar_summarise(solver, "c", &summary, NULL));
    ASSERT_RELATIVE(summary.outflow, 0.5, 1e-9);
    TRY(fcfv_scalar_error(solver, "c", linear_in_x, &slope, &l2, NULL));
    TRY(fcfv_write_detail(solver, trial->path, NULL));
    TRY(fcfv_write_restart(solver, trial->path, NULL));
    return fcfv_read_restart(solver, trial->path, NULL);
}

static fcfv_status run_trial(void *context) {
    const Trial *trial = context;
    fcfv_solver *solver;
    TRY(fcfv_solver_create(trial->mesh, &solver, NULL));
    const fcfv_status status = use_every_call(trial, solver);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(a_lack_of_memory_is_reported_and_leaks_nothing) {
    Trial trial = {unit_box(FCFV_TRIANGLE, 1, 0), scratch_path("file"), _i};
    fail_each_allocation(run_trial, &trial);
    fcfv_mesh_free(trial.mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, later_inputs_replace_earlier_ones_and_hold_for_later_set_ups);
    tcase_add_test(tests, the_error_is_shared_among_the_cells_of_a_mixing_layer);
    tcase_add_test(tests, mistakes_are_refused);
    tcase_add_loop_test(tests, a_lack_of_memory_is_reported_and_leaks_nothing, 0, 2);
}
