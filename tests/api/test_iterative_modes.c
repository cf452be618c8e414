/* The iterative solver under the high-order scheme, whose unknowns are modes. */
#include "api/solver.h"
#include "mesh/basis.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static fcfv_error error;

static bool count_fallbacks(void *context, const fcfv_event *event) {
    *(int *)context += event->kind == FCFV_EVENT_NOTE && strstr(event->text, "too slow");
    return true;
}

static Flow duct_flow(double reynolds) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1 / reynolds);
    flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

static Flow stokes_cavity(fcfv_linear method) {
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow.problem.linear = method;
    return flow;
}

/* Of every mode, relative to the largest. */
static double difference(const System *a, const System *b) {
    double apart = 0, size = 0;
    for (int i = 0; i < system_size(a); i++) {
        apart = fmax(apart, fabs(a->x[i] - b->x[i]));
        size = fmax(size, fabs(b->x[i]));
    }
    return apart / size;
}

static const struct {
    fcfv_grid grid;
    int degree;
    bool closed;
    double reynolds;
    fcfv_precision precision;
} FLOWS[] = {
    {{.cells = FCFV_TETRAHEDRON, .size = {6, 3, 3}, .upper = {2, 1, 1}}, 1, false, 20, FCFV_MIXED},
    {{.cells = FCFV_TETRAHEDRON, .size = {4, 3, 3}, .upper = {1, 1, 1}}, 2, true, 100, FCFV_MIXED},
    {{.cells = FCFV_TETRAHEDRON, .size = {3, 2, 2}, .upper = {2, 1, 1}}, 3, false, 1, FCFV_MIXED},
    {{.cells = FCFV_PRISM, .size = {4, 3, 6}, .upper = {2, 1, 1}, .first_layer = {0, 0, 0.003}},
     2,
     false,
     20,
     FCFV_MIXED},
    {{.cells = FCFV_QUAD, .size = {16, 16}, .upper = {1, 1}, .first_layer = {0.01, 0.01}},
     2,
     true,
     1000,
     FCFV_MIXED},
    {{.cells = FCFV_TRIANGLE, .size = {16, 16}, .upper = {1, 1}, .first_layer = {0.002, 0.002}},
     2,
     true,
     1,
     FCFV_MIXED},
    {{.cells = FCFV_TRIANGLE, .size = {24, 8}, .upper = {3, 1}}, 3, false, 100, FCFV_DOUBLE},
};

START_TEST(iterative_equals_direct) {
    enum { MOST_A_STEP = 40 };
    Mesh *mesh = generated_mesh(FLOWS[_i].grid);
    const double reynolds = FLOWS[_i].reynolds;
    Flow flow = FLOWS[_i].closed ? cavity_flow(FCFV_HIGH_ORDER, reynolds) : duct_flow(reynolds);
    flow.problem.tolerance = 1e-11;
    flow.problem.linear = FCFV_DIRECT;
    Solver *direct = solve_at_degree(mesh, &flow, FLOWS[_i].degree);
    int fallbacks = 0;
    flow.problem.linear = FCFV_ITERATIVE;
    flow.problem.precision = FLOWS[_i].precision;
    flow.problem.progress = count_fallbacks;
    flow.problem.progress_context = &fallbacks;
    Solver *iterative = solve_at_degree(mesh, &flow, FLOWS[_i].degree);

    const fcfv_summary summary = fcfv_solver_summary(iterative);
    ck_assert_int_eq(summary.linear, FCFV_ITERATIVE);
    ck_assert_int_eq(fallbacks, 0);
    ck_assert_int_le(summary.linear_iterations, MOST_A_STEP * summary.iterations);
    ck_assert_double_le(difference(&iterative->system, &direct->system), 1e-8);
    fcfv_solver_free(direct);
    fcfv_solver_free(iterative);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(any_number_of_threads_gives_the_same_bits) {
    Mesh *mesh = generated_mesh(
        (fcfv_grid){.cells = FCFV_TETRAHEDRON, .size = {12, 2, 2}, .upper = {6, 1, 1}});
    Flow flow = duct_flow(10);
    flow.problem.linear = FCFV_ITERATIVE;
    Solver *solver[2];
    for (int k = 0; k < 2; k++) {
        fcfv_set_threads(1 + 2 * k);
        solver[k] = solve_at_degree(mesh, &flow, 2);
    }
    ck_assert_mem_eq(solver[0]->system.x, solver[1]->system.x,
                     system_size(&solver[0]->system) * sizeof(double));
    fcfv_solver_free(solver[0]);
    fcfv_solver_free(solver[1]);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The cells are halved in size. The coarser mesh already has several parts. */
START_TEST(iterations_stay_bounded_under_refinement) {
    const fcfv_grid grids[2][2] = {
        {{.cells = FCFV_QUAD, .size = {40, 40}, .upper = {1, 1}},
         {.cells = FCFV_QUAD, .size = {80, 80}, .upper = {1, 1}}},
        {{.cells = FCFV_TETRAHEDRON, .size = {4, 4, 4}, .upper = {1, 1, 1}},
         {.cells = FCFV_TETRAHEDRON, .size = {8, 8, 8}, .upper = {1, 1, 1}}}};
    int iterations[2];
    for (int k = 0; k < 2; k++) {
        Mesh *mesh = generated_mesh(grids[_i][k]);
        Flow flow = stokes_cavity(FCFV_ITERATIVE);
        Solver *solver = solve_at_degree(mesh, &flow, 2);
        iterations[k] = fcfv_solver_summary(solver).linear_iterations;
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
    ck_assert_int_le(iterations[1], 66); /* six for each digit */
    ck_assert_int_le(iterations[1], 2 * iterations[0]);
}
END_TEST

/* The linear modes of the faces must give back the field x from their slopes. */
START_TEST(slopes_are_the_modes_of_linear_fields) {
    Mesh *mesh = unit_box(_i ? FCFV_TETRAHEDRON : FCFV_QUAD, 2, 0.2);
    const int d = mesh->dimension;
    Flow flow = stokes_cavity(FCFV_DIRECT);
    Solver *solver = set_up_at_degree(mesh, &flow, 2);
    const System *system = &solver->system;
    Pool pool = {0};
    LinearHints hints;
    ASSERT_OK(find_hints(system, &hints, &pool, &error));
    for (int f = 0; f < mesh->faces; f++) {
        const int first = site_unknown(&system->layout, QUANTITY_VELOCITY, f);
        if (first < 0)
            continue;
        RulePoint point[BASIS_POINTS];
        double coefficient[MOST_MODES * MOST_MODES], mode[MOST_MODES];
        const int points = mesh_face_rule(mesh, f, 4, point);
        const Basis basis = basis_of_face(mesh, f, 2, point, points, coefficient);
        basis_evaluate(&basis, point, 1, (Vector){0}, mode);
        for (int axis = 0; axis < d; axis++) {
            double x = 0;
            for (int i = 1; i < d; i++)
                x += hints.slope[first + axis * basis.modes + i][axis] * mode[i];
            ck_assert_double_eq_tol(x * system->on.scales.length, point->x[axis], 1e-6);
        }
    }
    pool_free(&pool);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static fcfv_status solve_small(void *mesh) {
    Flow flow = stokes_cavity(FCFV_ITERATIVE);
    Solver *solver;
    TRY(fcfv_solver_create(mesh, &solver, &error));
    fcfv_status status = fcfv_solver_setup(solver, flow_problem(&flow), &error);
    if (status == FCFV_OK)
        status = fcfv_solve(solver, &error);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(any_allocation_may_fail) {
    Mesh *mesh = unit_box(FCFV_QUAD, 3, 0);
    fail_each_allocation(solve_small, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(auto_is_iterative_only_for_bulky_meshes) {
    const fcfv_grid grids[] = {{.cells = FCFV_TETRAHEDRON, .size = {7, 7, 7}, .upper = {1, 1, 1}},
                               {.cells = FCFV_TETRAHEDRON, .size = {30, 2, 2}, .upper = {15, 1, 1}},
                               {.cells = FCFV_QUAD, .size = {50, 50}, .upper = {1, 1}}};
    Mesh *mesh = generated_mesh(grids[_i]);
    Flow flow = duct_flow(10);
    Solver *solver = set_up_at_degree(mesh, &flow, 2);
    ck_assert_int_eq(fcfv_solver_summary(solver).linear, _i == 0 ? FCFV_ITERATIVE : FCFV_DIRECT);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_refusal_says_what_would_fit) {
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 3, 0);
    Flow flow = stokes_cavity(FCFV_ITERATIVE);
    Solver *solver = set_up_at_degree(mesh, &flow, 2);
    LinearOptions options = linear_options(solver);
    options.memory_limit = _i ? 1 : fcfv_solver_summary(solver).memory_needed / 4;
    System system = {0};
    ASSERT_FAILS(system_set_up(&system, &solver->system.on, &options, &error), FCFV_NO_MEMORY,
                 _i ? "162 cells at degree 2 need roughly" : "162 cells at degree 2 need about");
    ASSERT_CONTAINS(error.message, "such cells; use a lower degree");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, iterative_equals_direct, 0, COUNT(FLOWS));
    tcase_add_test(tests, any_number_of_threads_gives_the_same_bits);
    tcase_add_loop_test(tests, iterations_stay_bounded_under_refinement, 0, 2);
    tcase_add_loop_test(tests, slopes_are_the_modes_of_linear_fields, 0, 2);
    tcase_add_loop_test(tests, a_refusal_says_what_would_fit, 0, 2);
    tcase_add_test(tests, any_allocation_may_fail);
    tcase_add_loop_test(tests, auto_is_iterative_only_for_bulky_meshes, 0, 3);
}
