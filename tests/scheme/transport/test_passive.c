/* Steady passive scalars, against exact solutions and the properties that the scheme promises. */
#include <complex.h>

#include "scalars.h"
#include "support/pipes.h"

static const double KAPPA = 0.3, TRANSFER = 2;

/* ---- A parabola in a shear flow, which degree 2 holds exactly ---------------------------------
 */

static void shear(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 1 + x[1];
    u[1] = 0.5;
}

static double parabola(const double *x, double time) {
    return 300 + time + x[0] * x[0] + 2 * x[0] * x[1] - x[1] + x[0] * x[2];
}

static double parabola_source(const double *x, double time) {
    (void)time;
    return (1 + x[1]) * (2 * x[0] + 2 * x[1] + x[2]) + 0.5 * (2 * x[0] - 1) - 2 * KAPPA;
}

static double flux_at_xmax(const double *x, double time) {
    (void)time;
    return KAPPA * (2 * x[0] + 2 * x[1] + x[2]);
}

static double ambient_at_ymax(const double *x, double time) {
    return parabola(x, time) + KAPPA * (2 * x[0] - 1) / TRANSFER;
}

START_TEST(holds_a_parabola_with_every_condition_on_every_cell_type) {
    const bool stays_flat = _i <= FCFV_TETRAHEDRON || _i == FCFV_POLYGON;
    Mesh *mesh = sample_mesh(_i, 2, stays_flat ? 0.2 : 0);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    const fcfv_data velocity = {.function = shear};
    flow.problem.equations = FCFV_STOKES;
    flow.problem.length = 0.7;
    flow.problem.velocity = 3;
    flow_add(&flow, "xmax", FCFV_VELOCITY, velocity);
    flow_add(&flow, "ymax", FCFV_VELOCITY, velocity);
    flow_add(&flow, NULL, FCFV_VELOCITY, velocity);
    Solver *solver = solver_with(mesh, 2, "c", KAPPA);
    Field exact = {parabola}, source = {parabola_source}, flux = {flux_at_xmax},
          ambient = {ambient_at_ymax};
    give_field(solver, "c", FCFV_SCALAR_VALUE, NULL, &exact);
    give_field(solver, "c", FCFV_SCALAR_FLUX, "xmax", &flux);
    give_field(solver, "c", FCFV_SCALAR_AMBIENT, "ymax", &ambient);
    give(solver, "c", FCFV_SCALAR_TRANSFER, "ymax", TRANSFER);
    give_field(solver, "c", FCFV_SCALAR_SOURCE, NULL, &source);
    solve_with(solver, &flow);
    ck_assert_double_lt(scalar_error(&solver->system, 0, exact, 0), 1e-9);
    ck_assert_double_lt(imbalance(solver, 0), 1e-11);
    const double z = mesh->dimension == 3 ? 0.5 : 0;
    ASSERT_RELATIVE(load_on(solver, 0, "xmin").diffusive, KAPPA * (1 + z), 1e-8);
    ASSERT_RELATIVE(load_on(solver, 0, "ymin").first, -0.5 * (300 + 1.0 / 3 + z / 2), 1e-10);
    ScalarValue value;
    system_scalar_evaluate(&solver->system, 0, 0, (Vector){0.1, 0.2}, &(RulePoint){0}, 1, &value);
    ck_assert_double_lt(distance(value.gradient, (Vector){0.6, -0.8, 0.2 * z}), 1e-8);

    const double lower = scalar_error(&solver->estimate.lower, 0, exact, 0);
    ck_assert(lower > 1e-6 && lower < 1e-2);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Orders --------------------------------------------------------------------------------- */

/* It solves u.grad c = KAPPA lap c for u = (1, 0). */
static double layer(const double *x, double time) {
    (void)time;
    const double rate = (1 - sqrt(1 + 36 * KAPPA * KAPPA)) / (2 * KAPPA);
    return exp(rate * x[0]) * cos(3 * x[1]);
}

static double layer_error(fcfv_scheme scheme, int degree, int n) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, n, 0.1);
    Flow flow = flow_start(scheme, 1);
    flow_add(&flow, NULL, FCFV_VELOCITY, constant_data(1, 0, 0));
    Solver *solver = solver_with(mesh, degree, "c", KAPPA);
    Field exact = {layer};
    give_field(solver, "c", FCFV_SCALAR_VALUE, NULL, &exact);
    solve_with(solver, &flow);
    const double error = scalar_error(&solver->system, 0, exact, 0);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return error;
}

START_TEST(converges_at_two_orders_above_the_degree) {
    const fcfv_scheme scheme = _i == 0 ? FCFV_SECOND_ORDER : FCFV_HIGH_ORDER;
    const double order = log2(layer_error(scheme, _i, 4) / layer_error(scheme, _i, 8));
    ck_assert_double_gt(order, scalar_degree(_i) + 1.75);
}
END_TEST

/* ---- Constants and balances in flows that are far from exact ----------------------------------
 */

static Mesh *rough_case(int kind, Flow *flow) {
    static const fcfv_scheme SCHEME[] = {FCFV_ORIGINAL, FCFV_SECOND_ORDER, FCFV_HIGH_ORDER};
    if (kind < COUNT(SCHEME)) {
        *flow = flow_start(SCHEME[kind], 0.02);
        flow_add(flow, "xmin", FCFV_VELOCITY, constant_data(1, 0.5, 0));
        flow_add(flow, "ymax", FCFV_OUTLET, constant_data(0, 0, 0));
        flow_add(flow, "ymin", FCFV_SYMMETRY, constant_data(0, 0, 0));
        flow_add(flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
        return kind == 1 ? mixed_cube(2, 0.15) : polygon_square(4, 0.2);
    }
    *flow = flow_start(FCFV_HIGH_ORDER, 0.1); /* with a curved wall that holds or slips */
    flow_add(flow, "zmin", FCFV_VELOCITY, constant_data(0.2, 0, 1));
    flow_add(flow, "zmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(flow, NULL, kind % 2 ? FCFV_WALL : FCFV_SYMMETRY, constant_data(0, 0, 0));
    return pipe_mesh((Pipe){.sides = 10, .slices = 2, .length = 1, .layer = 0.12});
}

START_TEST(keeps_a_constant_and_balances_its_fluxes) {
    fcfv_error error;
    Flow flow;
    Mesh *mesh = rough_case(_i, &flow);
    const char *inlet = flow.conditions[0].boundary;
    Solver *solver = solver_with(mesh, flow.problem.scheme == FCFV_HIGH_ORDER, "one", 1e-4);
    ASSERT_OK(fcfv_scalar_add(solver, "heat", 1e-2, &error));
    give(solver, "one", FCFV_SCALAR_VALUE, inlet, 1);
    give(solver, "heat", FCFV_SCALAR_VALUE, inlet, 0);
    give(solver, "heat", FCFV_SCALAR_FLUX, NULL, 0.1);
    give(solver, "heat", FCFV_SCALAR_SOURCE, NULL, -2);
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    solver->data.scalar[0].lowest = -3; /* or else the unknowns would be zero */
    ASSERT_OK(fcfv_solve(solver, &error));
    ck_assert(_i < 3 || solver->data.walls);
    for (int c = 0; c < mesh->cells; c++) {
        double mode[MOST_MODES];
        system_scalar_modes(&solver->system, 0, ON_CELLS, c, mode);
        for (int j = 0; j < system_scalar_mode_count(&solver->system, ON_CELLS); j++)
            ck_assert_double_eq_tol(mode[j], j == 0, 1e-7);
    }
    ck_assert_double_lt(imbalance(solver, 1), 1e-10);
    const ScalarLoad wall = load_on(solver, 1, _i < 3 ? "xmax" : "wall");
    ck_assert_double_eq(wall.flow, 0);
    ASSERT_RELATIVE(wall.flux, -0.1 * wall.area, 1e-9);
    ASSERT_RELATIVE(wall.area, _i < 3 ? 1 : M_PI, 1e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Curved walls --------------------------------------------------------------------------- */

/* Between radii 1 and 2, with a source of 4 KAPPA. */
static double ring(const double *x, double time) {
    (void)time;
    const double r = hypot(x[0], x[1]);
    return log(r) - r * r + x[0] / (r * r);
}

static double ring_flux(const double *x, double time) {
    (void)time;
    const double r = hypot(x[0], x[1]);
    return (r < 1.5 ? -1 : 1) * KAPPA * (1 / r - 2 * r - x[0] / (r * r * r));
}

static double ring_ambient(const double *x, double time) {
    return ring(x, time) + ring_flux(x, time) / TRANSFER;
}

static double ring_error(int kind, bool curved) {
    fcfv_error error;
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_TRIANGLE, {3, 20}, .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "inner", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "outer", FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solver_with(mesh, 2, "c", KAPPA);
    Field exact = {ring}, flux = {ring_flux}, ambient = {ring_ambient};
    const char *side = kind % 2 ? "inner" : "outer";
    ASSERT_OK(fcfv_solver_set(solver, "curved", curved, &error));
    give(solver, "c", FCFV_SCALAR_SOURCE, NULL, 4 * KAPPA);
    give_field(solver, "c", FCFV_SCALAR_VALUE, kind % 2 ? "outer" : "inner", &exact);
    if (kind < 2) {
        give_field(solver, "c", FCFV_SCALAR_FLUX, side, &flux);
    } else {
        give(solver, "c", FCFV_SCALAR_TRANSFER, side, TRANSFER);
        give_field(solver, "c", FCFV_SCALAR_AMBIENT, side, &ambient);
    }
    solve_with(solver, &flow);
    const double gap = scalar_error(&solver->system, 0, exact, 0);
    ck_assert_double_lt(imbalance(solver, 0), 1e-10);
    if (curved)
        ASSERT_RELATIVE(load_on(solver, 0, "inner").flux, -2 * M_PI * KAPPA, 1e-4);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return gap;
}

START_TEST(conditions_hold_on_the_true_wall) {
    const double curved = ring_error(_i, true);
    ck_assert_double_lt(curved, ring_error(_i, false) / 5);
    ck_assert_double_lt(curved, 1e-4);
}
END_TEST

/* ---- Periodic sides and an axis -------------------------------------------------------------- */

/* It solves u.grad c = KAPPA lap c for u = (1, 0), with a period of 1 along x. */
static double wave(const double *x, double time) {
    (void)time;
    const double k = 2 * M_PI;
    return creal(cexp(I * k * x[0] - csqrt(k * k + I * k / KAPPA) * x[1]));
}

START_TEST(crosses_periodic_sides) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 8, 0.2);
    Flow flow = flow_start(_i ? FCFV_HIGH_ORDER : FCFV_SECOND_ORDER, 1);
    flow_add(&flow, "xmin", FCFV_PERIODIC, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_PERIODIC_PARTNER, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_VELOCITY, constant_data(1, 0, 0));
    Solver *solver = solver_with(mesh, 0, "c", KAPPA);
    Field exact = {wave};
    give_field(solver, "c", FCFV_SCALAR_VALUE, NULL, &exact);
    solve_with(solver, &flow);
    ck_assert_double_lt(scalar_error(&solver->system, 0, exact, 0), _i ? 2e-4 : 3e-3);
    ASSERT_RELATIVE(load_on(solver, 0, "xmin").flux, -load_on(solver, 0, "xmax").flux, 1e-9);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Poiseuille's flow in a pipe of unit radius with a uniform flux, as it is far downstream. */
static double developed(const double *x, double time) {
    (void)time;
    return x[0] + (pow(x[1], 2) / 2 - pow(x[1], 4) / 8) / KAPPA;
}

START_TEST(holds_the_developed_profile_of_a_revolved_pipe) {
    fcfv_error error;
    Mesh *drawn = unit_box(_i ? FCFV_QUAD : FCFV_TRIANGLE, 2, 0.2), *mesh;
    ASSERT_OK(fcfv_mesh_revolve(drawn, 0, &mesh, &error));
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "xmin", FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, "ymin", FCFV_AXIS, constant_data(0, 0, 0));
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    flow.conditions[0].developed = true;
    Solver *solver = solver_with(mesh, 4, "c", KAPPA);
    Field exact = {developed};
    give_field(solver, "c", FCFV_SCALAR_VALUE, "xmin", &exact);
    give(solver, "c", FCFV_SCALAR_FLUX, "xmax", KAPPA);
    give(solver, "c", FCFV_SCALAR_FLUX, "ymax", 0.5);
    solve_with(solver, &flow);
    ck_assert_double_lt(scalar_error(&solver->system, 0, exact, 0), 1e-9);
    ASSERT_RELATIVE(load_on(solver, 0, "ymax").flux, -M_PI, 1e-10);
    ck_assert_double_lt(imbalance(solver, 0), 1e-11);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    fcfv_mesh_free(drawn);
}
END_TEST

/* ---- Fronts, solvers and refusals ----------------------------------------------------------- */

static double two_streams(const double *x, double time) {
    (void)time;
    return x[1] > 0.5;
}

START_TEST(an_unresolved_front_is_solved_by_both_linear_solvers) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 14, 0.25);
    double carried[2];
    for (int k = 0; k < 2; k++) {
        Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
        flow.problem.equations = FCFV_STOKES;
        flow.problem.linear = k ? FCFV_ITERATIVE : FCFV_DIRECT;
        flow_add(&flow, "xmin", FCFV_VELOCITY, constant_data(1, 0, 0));
        flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
        flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
        Solver *solver = solver_with(mesh, 2, "c", 1e-8);
        Field inlet = {two_streams};
        give_field(solver, "c", FCFV_SCALAR_VALUE, "xmin", &inlet);
        solve_with(solver, &flow);
        ck_assert_int_eq(linear_statistics(solver->system.passive->linear).method,
                         flow.problem.linear);
        ck_assert_double_lt(scalar_error(&solver->system, 0, inlet, 0), 0.08);
        ck_assert_double_lt(imbalance(solver, 0), 1e-10);
        carried[k] = system_scalar_mean(&solver->system, 0, mesh->cells / 2);
        fcfv_solver_free(solver);
    }
    ck_assert_double_eq_tol(carried[0], carried[1], 1e-8);
    fcfv_mesh_free(mesh);
}
END_TEST

static double half(const double *x, double time) {
    (void)x;
    (void)time;
    return 0.5;
}

/* A coarse vortex's velocity is far from free of divergence at each point. */
START_TEST(advection_makes_no_variance) {
    fcfv_error error;
    Mesh *mesh = unit_box(_i ? FCFV_QUAD : FCFV_TRIANGLE, 4, 0.2);
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 400);
    Solver *solver = solver_with(mesh, 2, "c", 1e-9);
    Field halves = {two_streams};
    give_field(solver, "c", FCFV_SCALAR_INITIAL, NULL, &halves);
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.25, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 20, &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    double spread = scalar_error(&solver->system, 0, (Field){half}, 0);
    ck_assert_double_eq_tol(spread, 0.5, 0.05);
    for (int t = 4; t <= 20; t += 4) {
        step_to(solver, t);
        const double now = scalar_error(&solver->system, 0, (Field){half}, 0);
        ck_assert_double_lt(now, spread);
        spread = now;
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(refuses_what_it_cannot_solve) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0);
    Flow flow = cavity_flow(FCFV_HYBRID, 1);
    Solver *solver = solver_with(mesh, 0, "a", 1);
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "do not conserve mass; use scheme = high-order");
    flow.problem.scheme = FCFV_SECOND_ORDER;
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "nothing sets the level of the scalar 'a'");
    for (char name[2] = "a"; name[0] <= 'd'; name[0]++) {
        if (name[0] > 'a')
            ASSERT_OK(fcfv_scalar_add(solver, name, 1, &error));
        give(solver, name, FCFV_SCALAR_VALUE, "ymax", 1);
        ASSERT_OK(fcfv_scalar_set_buoyancy(solver, name, (Vector){0, 1}, 0, &error));
    }
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "which the second-order scheme lacks; use scheme = high-order");
    flow.problem.scheme = FCFV_HIGH_ORDER;
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "at most 3 scalars");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, holds_a_parabola_with_every_condition_on_every_cell_type, 0,
                        SAMPLE_MESHES);
    tcase_add_loop_test(tests, converges_at_two_orders_above_the_degree, 0, 4);
    tcase_add_loop_test(tests, keeps_a_constant_and_balances_its_fluxes, 0, 5);
    tcase_add_loop_test(tests, conditions_hold_on_the_true_wall, 0, 4);
    tcase_add_loop_test(tests, crosses_periodic_sides, 0, 2);
    tcase_add_loop_test(tests, holds_the_developed_profile_of_a_revolved_pipe, 0, 2);
    tcase_add_test(tests, an_unresolved_front_is_solved_by_both_linear_solvers);
    tcase_add_loop_test(tests, advection_makes_no_variance, 0, 2);
    tcase_add_test(tests, refuses_what_it_cannot_solve);
}
