/* Scalars that are solved together with the flow. */
#include "base/random.h"
#include "scalars.h"

/* ---- The Jacobian --------------------------------------------------------------------------- */

/* With v Newton's step from a random state, J v is the residual. This gives the largest gap from
 * central differences along v, as a share of the largest residual. */
static double step_error(System *system, uint64_t seed) {
    const Operator equations = system_operator(system);
    const int n = equations.size;
    Pool pool = {0};
    Random random = {seed};
    fcfv_error error;
    double *x = NEW(&pool, double, 5 * n), *v = x + n, *Jv = v + n, *ahead = Jv + n,
           *behind = ahead + n, longest = 0, gap = 0, size = 0;
    const State state = {x, system->on.scales.reynolds / 2, FORM_NEWTON};
    int iterations;
    for (int k = 0; k < n; k++)
        x[k] = random_between(&random, -0.1, 0.1);
    ASSERT_OK(equations.residual(system, state, Jv, &error));
    ASSERT_OK(equations.solve(system, state, Jv, 1e-12, v, &iterations, &error));
    for (int k = 0; k < n; k++)
        longest = fmax(longest, fabs(v[k]));
    const double h = 1e-6 / longest;
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < n; k++)
            x[k] += (side ? -2 : 1) * h * v[k];
        ASSERT_OK(equations.residual(system, state, side ? behind : ahead, &error));
    }
    for (int k = 0; k < n; k++) {
        const double difference = fabs(Jv[k] - (ahead[k] - behind[k]) / (2 * h));
        gap = difference <= gap ? gap : difference; /* keeps a NaN */
        size = fmax(size, fabs(Jv[k]));
    }
    pool_free(&pool);
    return gap / size;
}

/* Two buoyant scalars and a passive one, within a time step. The flow has three conditions. */
static void check_jacobians(const Mesh *mesh, Flow *flow, int degree) {
    static const char *const NAME[] = {"T", "dye", "salt"};
    fcfv_error error;
    Solver *solver = solver_with(mesh, degree, NAME[0], 0.05);
    for (int s = 0; s < COUNT(NAME); s++) {
        const char *second = flow->conditions[(s + 1) % 3].boundary;
        if (s > 0)
            ASSERT_OK(fcfv_scalar_add(solver, NAME[s], 0.02 * s, &error));
        give(solver, NAME[s], FCFV_SCALAR_VALUE, flow->conditions[s].boundary, 1);
        give(solver, NAME[s], FCFV_SCALAR_TRANSFER, second, 0.4);
        give(solver, NAME[s], FCFV_SCALAR_AMBIENT, second, 2);
        give(solver, NAME[s], FCFV_SCALAR_SOURCE, NULL, 0.3);
    }
    make_buoyant(solver, "T", (Vector){0.3, 1}, 1);
    make_buoyant(solver, "salt", (Vector){-0.5, 0.2, mesh->dimension == 3}, 0);
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(flow), 0, 1, &error));
    const Stepper *stepper = &solver->unsteady->stepper;
    ASSERT_OK(stepper->equations->pose(stepper->equations->context, 0, 2, stepper->source, &error));
    System *system = &solver->system;
    ck_assert_double_lt(step_error(system, 1), 1e-7);
    Random random = {2};
    for (int k = 0; k < system_size(system); k++)
        system->x[k] = random_between(&random, -0.1, 0.1);
    system_carry(system, system->x);
    ck_assert_double_lt(step_error(system->passive, 3), 1e-7);
    fcfv_solver_free(solver);
}

START_TEST(jacobians_are_exact_on_every_cell_type) {
    Mesh *mesh = sample_mesh(_i, 2, 0.2);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.05);
    flow.problem.equations = _i % 3 ? FCFV_NAVIER_STOKES : FCFV_STOKES;
    flow_add(&flow, "xmax", _i % 2 ? FCFV_OUTLET : FCFV_TRACTION, constant_data(0, 0.5, 0));
    flow_add(&flow, "ymin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_VELOCITY, constant_data(0.2, 0.1, 0));
    check_jacobians(mesh, &flow, mesh->dimension == 2 ? 1 + (_i + 1) % 4 : 1);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(jacobians_are_exact_on_curved_walls) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS,
                                            _i ? FCFV_HEXAHEDRON : FCFV_PRISM,
                                            {1, 12, 1},
                                            .upper = {0, 0, 1},
                                            .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.05);
    flow_add(&flow, "outer", _i ? FCFV_SYMMETRY : FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "inner", _i ? FCFV_WALL : FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_PRESSURE, constant_data(0, 0, 0));
    check_jacobians(mesh, &flow, 1 + _i);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(jacobians_are_exact_about_an_axis_and_across_periodic_sides) {
    fcfv_error error;
    Mesh *drawn = unit_box(FCFV_TRIANGLE, 3, 0.2), *mesh;
    ASSERT_OK(fcfv_mesh_revolve(drawn, 1, &mesh, &error));
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.05);
    flow_add(&flow, "ymin", FCFV_PERIODIC_FLOW_RATE, constant_data(1, 0, 0));
    flow_add(&flow, "ymax", FCFV_PERIODIC_PARTNER, constant_data(0, 0, 0));
    flow_add(&flow, "xmin", FCFV_AXIS, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solver_with(mesh, 2, "T", 0.05);
    give(solver, "T", FCFV_SCALAR_VALUE, "xmax", 1);
    give(solver, "T", FCFV_SCALAR_SOURCE, NULL, 1);
    make_buoyant(solver, "T", (Vector){0, 1}, 0);
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ck_assert_double_lt(step_error(&solver->system, 1), 1e-7);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    fcfv_mesh_free(drawn);
}
END_TEST

/* ---- Steady flows --------------------------------------------------------------------------- */

/* Hortmann, Peric and Scheuerer (1990) give 4.52164 at Ra 1e5. */
START_TEST(heated_cavity_has_its_nusselt_number) {
    Mesh *mesh = generated_mesh(
        (fcfv_grid){FCFV_BOX, FCFV_QUAD, {8, 8}, .upper = {1, 1}, .first_layer = {0.05, 0.05}});
    Flow flow = closed_box(0.71);
    flow.problem.linear = _i ? FCFV_ITERATIVE : FCFV_DIRECT;
    Solver *solver = solver_with(mesh, 2, "T", 1);
    give(solver, "T", FCFV_SCALAR_VALUE, "xmin", 301);
    give(solver, "T", FCFV_SCALAR_VALUE, "xmax", 300);
    make_buoyant(solver, "T", (Vector){0, 0.71e5}, 290);
    solve_with(solver, &flow);
    ASSERT_RELATIVE(load_on(solver, 0, "xmax").flux, 4.52164, 1e-3);
    ck_assert_double_lt(imbalance(solver, 0), 1e-8);
    ck_assert(solver->estimate.has_bars);
    double lift = 0, mean = 0; /* the walls bear the buoyancy */
    for (int g = 0; g < mesh->groups; g++)
        lift += fcfv_boundary_loads(solver, g, NULL).force[1];
    for (int c = 0; c < mesh->cells; c++)
        mean += mesh->cell_volume[c] * system_scalar_mean(&solver->system, 0, c);
    ASSERT_RELATIVE(lift, 0.71e5 * (mean - 290), 1e-4);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* At Ra 1e4, Kuehn and Goldstein (1976) give 2.01 times the heat that is conducted at rest.
 * Newton's method alone may leap to another steady state, which has 1.88. */
START_TEST(convection_in_an_annulus_stays_on_its_branch) {
    Mesh *mesh =
        generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_TRIANGLE, {4, 16}, .radii = {0.625, 1.625}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.7);
    flow.problem.length = flow.problem.velocity = 0;
    flow_add(&flow, "inner", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "outer", FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solver_with(mesh, 2, "T", 1);
    give(solver, "T", FCFV_SCALAR_VALUE, "inner", 1);
    give(solver, "T", FCFV_SCALAR_VALUE, "outer", 0);
    make_buoyant(solver, "T", (Vector){0, 0.7e4}, 0.5);
    solve_with(solver, &flow);
    ASSERT_RELATIVE(load_on(solver, 0, "outer").flux * log(2.6) / (2 * M_PI), 2.01, 0.03);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static void slot_flow(void *context, const double x[3], double u[3]) {
    (void)context;
    u[1] = 1000 * x[0] * (1 - x[0]) * (1 - 2 * x[0]) / 12;
}

/* Between a hot and a cold wall without end, heat is conducted and the velocity is a cubic. */
START_TEST(a_periodic_slot_has_its_exact_flow) {
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 3, 0.2);
    Flow flow = closed_box(1);
    flow.problem.equations = _i ? FCFV_STOKES : FCFV_NAVIER_STOKES;
    flow.conditions[2] = (fcfv_condition){"ymin", .kind = FCFV_PERIODIC};
    flow_add(&flow, "ymax", FCFV_PERIODIC_PARTNER, constant_data(0, 0, 0));
    flow.velocity = (fcfv_data){.function = slot_flow};
    Solver *solver = solver_with(mesh, 3, "T", 1);
    give(solver, "T", FCFV_SCALAR_VALUE, "xmin", 1);
    give(solver, "T", FCFV_SCALAR_FLUX, "xmax", -1);
    make_buoyant(solver, "T", (Vector){0, 1000}, 0.5);
    solve_with(solver, &flow);
    ck_assert_double_lt(flow_errors(solver, &flow).velocity, 1e-8);
    ASSERT_RELATIVE(load_on(solver, 0, "xmin").flux, -1, 1e-9);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static double largest_speed(const Solver *solver) {
    double speed = 0;
    for (int c = 0; c < solver->mesh->cells; c++) {
        CellValues values;
        system_cell_values(&solver->system, c, &values);
        speed = fmax(speed, norm(values.mean.u));
    }
    return speed;
}

static double curved_layers(const double *x, double time) {
    return x[1] + x[1] * x[1] + 2e-3 * time;
}

/* At Ra 1e6, where falling freely is a speed of 1. Degree 2 is stepped in time. */
START_TEST(a_stratified_fluid_stays_at_rest) {
    fcfv_error error;
    Mesh *mesh = unit_box(_i == 2 ? FCFV_TETRAHEDRON : FCFV_TRIANGLE, _i == 2 ? 2 : 4, 0.2);
    Flow flow = closed_box(1e-3);
    Solver *solver = solver_with(mesh, _i == 1 ? 2 : 1, "T", 1e-3);
    Field layers = {_i == 1 ? curved_layers : straight_layers};
    give_field(solver, "T", FCFV_SCALAR_VALUE, NULL, &layers);
    make_buoyant(solver, "T", (Vector){0, 1}, 0);
    if (_i == 1) {
        give_field(solver, "T", FCFV_SCALAR_INITIAL, NULL, &layers);
        ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 20, &error));
        step_to(solver, 20);
    } else {
        solve_with(solver, &flow);
    }
    ck_assert_double_lt(largest_speed(solver), 1e-8);
    ck_assert_double_lt(scalar_error(&solver->system, 0, layers, fcfv_solver_time(solver)), 1e-8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static bool note_instability(void *warned, const fcfv_event *event) {
    *(bool *)warned |= event->kind == FCFV_EVENT_WARNING && strstr(event->text, "about 1e+04");
    return true;
}

START_TEST(rest_is_doubted_only_if_heated_from_below) {
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0.2);
    Flow flow = closed_box(1);
    bool warned = false;
    flow.problem.progress = note_instability;
    flow.problem.progress_context = &warned;
    Solver *solver = solver_with(mesh, 2, "T", 1);
    Field layers = {straight_layers};
    give_field(solver, "T", FCFV_SCALAR_VALUE, NULL, &layers);
    make_buoyant(solver, "T", (Vector){0, _i ? -1e4 : 1e4}, 0);
    solve_with(solver, &flow);
    ck_assert_int_eq(warned, _i);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, jacobians_are_exact_on_every_cell_type, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, jacobians_are_exact_on_curved_walls, 0, 2);
    tcase_add_test(tests, jacobians_are_exact_about_an_axis_and_across_periodic_sides);
    tcase_add_loop_test(tests, a_periodic_slot_has_its_exact_flow, 0, 2);
    tcase_add_loop_test(tests, heated_cavity_has_its_nusselt_number, 0, 2);
    tcase_add_loop_test(tests, a_stratified_fluid_stays_at_rest, 0, 3);
    tcase_add_loop_test(tests, rest_is_doubted_only_if_heated_from_below, 0, 2);
    tcase_add_test(tests, convection_in_an_annulus_stays_on_its_branch);
}
