/* What set-up accepts and refuses, the matrix that it makes, and running out of memory. */
#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static void assert_refused(Flow *flow, const char *words) {
    Mesh *mesh = unit_box(FCFV_QUAD, 4, 0);
    fcfv_error error;
    fcfv_solver *solver = NULL;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(flow), &error), FCFV_BAD_INPUT, words);
    ASSERT_FAILS(fcfv_solve(solver, &error), FCFV_BAD_INPUT, "not set up");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static void root_of_less_than_half(void *context, const double x[3], double value[3]) {
    (void)context;
    value[0] = sqrt(0.5 - x[0]);
}

START_TEST(bad_problems_are_refused_with_the_cause_and_the_place) {
    const Flow good = cavity_flow(FCFV_HYBRID, 10);
    Flow flow = good;
    flow.problem.kinematic_viscosity = -1;
    assert_refused(&flow, "kinematic_viscosity is -1");
    flow = good, flow.problem.scheme = (fcfv_scheme)7;
    assert_refused(&flow, "scheme is 7");
    flow = good, flow.conditions[0].boundary = "top", flow.conditions[0].origin = "a.ini:3";
    assert_refused(&flow, "a.ini:3: boundary 'top': the mesh has no such boundary; it has 'xmin'");
    flow = good, flow.conditions[1].boundary = "YMAX";
    assert_refused(&flow, "already has the condition of boundary 'ymax'");
    flow = good, flow.conditions[1].boundary = "xmin";
    assert_refused(&flow, "8 boundary faces have no condition");
    flow = good, flow.conditions[0].data.function = root_of_less_than_half;
    assert_refused(&flow, "boundary 'ymax': the value is not a finite number at (0.");
    flow = good, flow.problem.body_force.constant[2] = 1;
    assert_refused(&flow, "the body force: the z component is 1");
}
END_TEST

static Flow through_flow(fcfv_scheme scheme, double out) {
    Flow flow = flow_start(scheme, 1);
    flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_VELOCITY, constant_data(out, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(a_small_mismatch_of_flow_is_balanced_and_a_large_one_refused) {
    Flow flow = through_flow(_i, 0.94);
    assert_refused(&flow, "1 in and 0.94 out");
    flow = through_flow(_i, 1.04);
    Mesh *mesh = unit_box(FCFV_QUAD, 4, 0);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ck_assert_double_eq_tol(loads_on(solver, mesh, "xmin").flow_rate, -1, 1e-14);
    ck_assert_double_eq_tol(loads_on(solver, mesh, "xmax").flow_rate, 1, 1e-14);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The sizes are those of the paper's sparsity plots. */
START_TEST(the_matrix_has_the_papers_size) {
    Mesh *mesh = unit_box(FCFV_QUAD, 16, 0);
    Flow flow = _i ? synthetic_flow(FCFV_ORIGINAL, FCFV_PSEUDO_TRACTION)
                   : synthetic_flow(FCFV_HYBRID, FCFV_TRACTION);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    fcfv_error error;
    ck_assert_int_eq(fcfv_solver_summary(solver).unknowns, _i ? 1248 : 1536);
    ck_assert_int_eq(fcfv_solver_summary(solver).nonzeros, _i ? 10728 : 30448);
    ASSERT_OK(fcfv_write_matrix(solver, scratch_path("a.mtx"), &error));
    const char *text = file_contents(scratch_path("a.mtx"), NULL);
    ASSERT_CONTAINS(text, _i ? "\n1248 1248 10728\n" : "\n1536 1536 30448\n");
    int lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    ck_assert_int_eq(lines - 2, fcfv_solver_summary(solver).nonzeros);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Whatever the scheme, what the boundaries take in Stokes flow is what the body force gives. */
START_TEST(momentum_forces_balance_the_body_force) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 3, 0.25);
    Flow flow = through_flow(_i, 0);
    flow.conditions[1].kind = FCFV_PRESSURE;
    flow.problem.equations = FCFV_STOKES;
    flow.problem.density = 3;
    flow.problem.body_force = constant_data(1, -2, 0.5);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    Vector sum = {0};
    for (int g = 0; g < mesh->groups; g++) {
        const fcfv_loads loads = fcfv_boundary_loads(solver, g, NULL);
        add_scaled(sum, 1, loads.momentum_force);
    }
    ck_assert_double_lt(distance(sum, (Vector){3, -6, 1.5}), 1e-8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

typedef struct {
    Mesh *mesh;
    const char *path;
} Job;

static fcfv_status solve_and_write(void *context) {
    const Job *job = context;
    Flow flow = manufactured_flow(FCFV_SECOND_ORDER, 3, FCFV_VELOCITY);
    fcfv_solver *solver = NULL;
    fcfv_errors errors;
    fcfv_status status = fcfv_solver_create(job->mesh, &solver, NULL);
    for (int round = 0; round < 2 && status == FCFV_OK;
         round++, flow.problem.scheme = FCFV_HYBRID) {
        status = fcfv_solver_setup(solver, flow_problem(&flow), NULL);
        if (status == FCFV_OK)
            status = fcfv_solve(solver, NULL);
    }
    if (status == FCFV_OK)
        status = fcfv_measure_errors(solver, &flow.velocity, &flow.pressure, &errors, NULL);
    if (status == FCFV_OK)
        status = fcfv_write_matrix(solver, job->path, NULL);
    if (status == FCFV_OK)
        status = fcfv_write_solution(solver, job->path, NULL);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(every_allocation_may_fail) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2, 0.2);
    fail_each_allocation(solve_and_write, &(Job){mesh, scratch_path("result")});
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, bad_problems_are_refused_with_the_cause_and_the_place);
    tcase_add_loop_test(tests, a_small_mismatch_of_flow_is_balanced_and_a_large_one_refused, 0,
                        SCHEMES);
    tcase_add_loop_test(tests, the_matrix_has_the_papers_size, 0, 2);
    tcase_add_loop_test(tests, momentum_forces_balance_the_body_force, 0, SCHEMES);
    tcase_add_test(tests, every_allocation_may_fail);
}
