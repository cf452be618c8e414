/* The assembled Jacobian against central differences of the residual, at random states. */
#include "api/solver.h"
#include "base/random.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static const fcfv_condition_kind KINDS[] = {FCFV_VELOCITY, FCFV_PRESSURE,        FCFV_OUTLET,
                                            FCFV_TRACTION, FCFV_PSEUDO_TRACTION, FCFV_SYMMETRY};

/* The largest gap between J v and the difference quotient, as a share of the largest of J v. */
static double difference_gap(Solver *solver, double *x, const double *v, const double *Jv,
                             double step) {
    const int n = system_size(&solver->system);
    Pool pool = {0};
    fcfv_error error;
    double *ahead = NEW(&pool, double, n), *behind = NEW(&pool, double, n);
    for (int k = 0; k < n; k++)
        x[k] += step * v[k];
    ASSERT_OK(assemble(&solver->system, &solver->system.on.model, x, ahead, false, &error));
    for (int k = 0; k < n; k++)
        x[k] -= 2 * step * v[k];
    ASSERT_OK(assemble(&solver->system, &solver->system.on.model, x, behind, false, &error));
    double gap = 0, size = 0;
    for (int k = 0; k < n; k++) {
        const double difference = fabs(Jv[k] - (ahead[k] - behind[k]) / (2 * step));
        gap = difference <= gap ? gap : difference; /* keeps a NaN */
        size = fmax(size, fabs(Jv[k]));
    }
    pool_free(&pool);
    return gap / size;
}

static double jacobian_error(Solver *solver, uint64_t seed) {
    const int n = matrix_unknowns(&solver->system.layout.matrix);
    Pool pool = {0};
    Random random = {seed};
    fcfv_error error;
    double *x = NEW(&pool, double, n), *v = NEW(&pool, double, n), *Jv = NEW(&pool, double, n);
    for (int k = 0; k < n; k++) {
        x[k] = random_between(&random, -1, 1);
        v[k] = random_between(&random, -1, 1);
    }
    if (solver->system.layout.pinned[0] >= 0)
        v[node_unknown(&solver->system.layout, solver->system.layout.pinned[0],
                       QUANTITY_PRESSURE)] = 0;
    ASSERT_OK(assemble(&solver->system, &solver->system.on.model, x, NULL, true, &error));
    matrix_multiply(&solver->system.layout.matrix, v, Jv);
    const double gap = difference_gap(solver, x, v, Jv, 1e-7);
    pool_free(&pool);
    return gap;
}

/* The same for a scheme that condenses, whose whole Jacobian is never formed: v is Newton's step,
 * so J v is the residual. */
static double step_error(Solver *solver, uint64_t seed) {
    System *system = &solver->system;
    const Operator equations = system_operator(system);
    const int n = equations.size;
    Pool pool = {0};
    Random random = {seed};
    fcfv_error error;
    double *x = NEW(&pool, double, n), *v = NEW(&pool, double, n), *Jv = NEW(&pool, double, n);
    double longest = 0;
    const State state = {x, system->on.scales.reynolds, FORM_NEWTON};
    int iterations;
    for (int k = 0; k < n; k++)
        x[k] = random_between(&random, -0.1, 0.1);
    ASSERT_OK(equations.residual(system, state, Jv, &error));
    ASSERT_OK(equations.solve(system, state, Jv, 1e-12, v, &iterations, &error));
    for (int k = 0; k < n; k++)
        longest = fmax(longest, fabs(v[k]));
    const double gap = difference_gap(solver, x, v, Jv, 1e-6 / longest);
    pool_free(&pool);
    return gap;
}

static Flow flow_with_boundary(fcfv_scheme scheme, fcfv_condition_kind kind) {
    /* The viscosity puts the cells' Peclet numbers where w changes fastest. */
    Flow flow = flow_start(scheme, 0.02);
    flow.problem.body_force = constant_data(0.3, -0.7, 0);
    flow_add(&flow, "xmax", kind, constant_data(0, 0.5, 0));
    flow_add(&flow, "ymin", kind, constant_data(0.5, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

START_TEST(is_exact_for_every_boundary_kind_and_cell_type) {
    Mesh *mesh = sample_mesh(_i, 3, 0.2);
    for (int scheme = 0; fcfv_scheme_names()[scheme]; scheme++) {
        for (int k = 0; k < COUNT(KINDS) && !scheme_adapts(scheme); k++) {
            Flow flow = flow_with_boundary(scheme, KINDS[k]);
            flow.problem.riemann = (k + _i) % 2 ? FCFV_HLL : FCFV_LAX_FRIEDRICHS;
            flow.problem.equations = (k + _i) % 5 ? FCFV_NAVIER_STOKES : FCFV_STOKES;
            Solver *solver =
                set_up_at_degree(mesh, &flow, mesh->dimension == 2 ? 1 + (k + _i) % 4 : 1);
            const double gap = solver->system.layout.condensed
                                   ? step_error(solver, (uint64_t)k)
                                   : jacobian_error(solver, (uint64_t)k);
            ck_assert_msg(gap < 1e-7, "scheme %d, kind %d: %g", scheme, KINDS[k], gap);
            fcfv_solver_free(solver);
        }
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(is_exact_on_curved_walls) {
    static const fcfv_cell_type TYPES[] = {FCFV_TRIANGLE, FCFV_QUAD, FCFV_TETRAHEDRON,
                                           FCFV_HEXAHEDRON};
    Mesh *mesh = generated_mesh((fcfv_grid){
        FCFV_ANNULUS, TYPES[_i], {1, 12, _i < 2 ? 0 : 2}, .upper = {0, 0, 1}, .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.02);
    flow_add(&flow, "outer", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = set_up_at_degree(mesh, &flow, 2);
    for (int g = 0; g < 2; g++)
        ck_assert(is_curved(&solver->data, mesh->group[g].face[0]));
    ck_assert_double_lt(step_error(solver, 1), 1e-7);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* A square about either axis; and then one whose ends are curved. */
START_TEST(is_exact_about_an_axis) {
    Draft draft = sample_draft(_i % 2 ? FCFV_QUAD : FCFV_TRIANGLE, _i < 2 ? 3 : 6, 0.2);
    for (int p = 0; _i >= 2 && p < draft.points; p++)
        draft.point[p][0] -= sqrt(4 - draft.point[p][1] * draft.point[p][1]);
    fcfv_error error;
    Mesh *plane = built_mesh(&draft), *mesh;
    ASSERT_OK(fcfv_mesh_revolve(plane, _i < 2 ? _i : 0, &mesh, &error));
    for (int k = 0; k < COUNT(KINDS); k++) {
        Flow flow = flow_with_boundary(FCFV_HIGH_ORDER, KINDS[k]);
        flow.conditions[0].data = constant_data(0, 0, 0.4);
        flow.conditions[1].data = constant_data(0, 0, -0.3);
        Solver *solver = set_up_at_degree(mesh, &flow, 1 + (k + _i) % 4);
        const Group *end = &mesh->group[fcfv_mesh_find_boundary(mesh, "xmax")];
        ck_assert(is_curved(&solver->data, end->face[1]) ==
                  (_i >= 2 && !is_open(solver->data.kind[end->face[1]])));
        const double gap = step_error(solver, (uint64_t)k);
        ck_assert_msg(gap < 1e-7, "kind %d: %g", KINDS[k], gap);
        fcfv_solver_free(solver);
    }
    fcfv_mesh_free(mesh);
    fcfv_mesh_free(plane);
}
END_TEST

START_TEST(frozen_differs_but_reaches_the_same_solution) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 12, 0.2);
    Flow flow = cavity_flow(_i, 200);
    Solver *exact = solve_flow(mesh, &flow);
    flow.problem.jacobian = FCFV_FROZEN;
    Solver *frozen = solve_flow(mesh, &flow);
    double gap = 0;
    for (int k = 0; k < matrix_unknowns(&exact->system.layout.matrix); k++)
        gap += fabs(exact->system.x[k] - frozen->system.x[k]);
    ck_assert_double_lt(gap, 1e-5);
    ck_assert_int_gt(frozen->history.steps, exact->history.steps);
    ck_assert_double_gt(jacobian_error(frozen, 1), 1e-3);
    fcfv_solver_free(exact);
    fcfv_solver_free(frozen);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, is_exact_for_every_boundary_kind_and_cell_type, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, is_exact_on_curved_walls, 0, 4);
    tcase_add_loop_test(tests, is_exact_about_an_axis, 0, 4);
    tcase_add_loop_test(tests, frozen_differs_but_reaches_the_same_solution, 0, SCHEMES);
}
