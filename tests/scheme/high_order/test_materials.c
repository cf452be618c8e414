/* Viscosity laws and porous zones, against differences and exact solutions. */
#include "api/solver.h"
#include "base/random.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

/* yield (1 - exp(-m rate)) / rate + K rate^(n - 1) */
typedef struct {
    double K, n, yield, m;
    int calls;
} Law;

static void evaluate_law(void *context, int count, const double *rate, double *viscosity) {
    Law *law = context;
    law->calls++;
    for (int i = 0; i < count; i++)
        viscosity[i] =
            law->K * pow(rate[i], law->n - 1) - law->yield * expm1(-law->m * rate[i]) / rate[i];
}

/* The zone has the cells whose centroids lie between `from` and `to` along x, if it resists. */
typedef struct {
    Law law;
    double permeability, forchheimer, from, to;
    int degree;
} Material;

static fcfv_status give_material(const Mesh *mesh, Material *material, Solver *solver,
                                 fcfv_error *error) {
    int cells[1000], count = 0;
    TRY(fcfv_solver_set(solver, "degree", material->degree ? material->degree : 2, error));
    if (material->law.K > 0)
        TRY(fcfv_solver_set_viscosity(solver, evaluate_law, &material->law, "the law", error));
    if (material->permeability == 0)
        return FCFV_OK;
    for (int c = 0; c < mesh->cells; c++) {
        const double x = fcfv_mesh_cell(mesh, c).centre[0];
        if (x > material->from && x < material->to)
            cells[count++] = c;
    }
    return fcfv_solver_add_porous(solver, count, cells, material->permeability,
                                  material->forchheimer, NULL, error);
}

static Solver *solver_with(const Mesh *mesh, Material *material) {
    Solver *solver;
    fcfv_error error;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(give_material(mesh, material, solver, &error));
    return solver;
}

static Solver *solve_with(const Mesh *mesh, Flow *flow, Material *material) {
    Solver *solver = solver_with(mesh, material);
    fcfv_error error;
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(flow), &error));
    const int calls = material->law.calls;
    ASSERT_OK(fcfv_solve(solver, &error));
    ck_assert_int_eq(material->law.calls, calls);
    return solver;
}

static Mesh *revolved(Mesh *plane) {
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_revolve(plane, 0, &mesh, &error));
    fcfv_mesh_free(plane);
    return mesh;
}

/* ---- Derivatives ---- */

/* At a random state v is Newton's step, so the residual's derivative along v must be the residual.
 * A second Jacobian at one state is no longer steered away from the exact one. */
static double jacobian_error(const Mesh *mesh, Flow *flow, Material material, uint64_t seed) {
    Solver *solver = solver_with(mesh, &material);
    fcfv_error error;
    flow->problem.precision = FCFV_DOUBLE;
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(flow), &error));
    System *system = &solver->system;
    const Operator equations = system_operator(system);
    const int n = equations.size;
    Pool pool = {0};
    Random random = {seed};
    double *x = NEW(&pool, double, 5 * n), *v = x + n, *r = v + n, *moved[2] = {r + n, r + 2 * n};
    const State state = {x, system->on.scales.reynolds, FORM_NEWTON};
    double longest = 0, gap = 0, size = 0;
    for (int k = 0; k < n; k++)
        x[k] = random_between(&random, -0.1, 0.1);
    ASSERT_OK(equations.residual(system, state, r, &error));
    for (int again = 0, iterations; again < 2; again++)
        ASSERT_OK(equations.solve(system, state, r, 1e-12, v, &iterations, &error));
    for (int k = 0; k < n; k++)
        longest = fmax(longest, fabs(v[k]));
    const double step = 1e-6 / longest;
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < n; k++)
            x[k] += (side ? -2 : 1) * step * v[k];
        ASSERT_OK(equations.residual(system, state, moved[side], &error));
    }
    for (int k = 0; k < n; k++) {
        const double difference = fabs(r[k] - (moved[0][k] - moved[1][k]) / (2 * step));
        gap = difference <= gap ? gap : difference; /* keeps a NaN */
        size = fmax(size, fabs(r[k]));
    }
    pool_free(&pool);
    fcfv_solver_free(solver);
    return gap / size;
}

static const Material TERMS[] = {
    {.law = {0.05, 0.4, 0.02, 3}},
    {.permeability = 0.01, .forchheimer = 30, .from = -9, .to = 0.6},
    {.law = {0.05, 0.6}, .permeability = 0.01, .forchheimer = 3, .from = -9, .to = 0.6},
    {.law = {0.05, 1.5}}};

static Flow flow_with_every_boundary(void) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.05);
    flow_add(&flow, "xmin", FCFV_PSEUDO_TRACTION, constant_data(0.1, 0.05, 0));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, "ymax", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    return flow;
}

START_TEST(the_jacobian_is_exact_on_every_cell_type) {
    Mesh *mesh = _i < SAMPLE_MESHES ? sample_mesh(_i, 2, 0.2) : revolved(mixed_square(2, 0.2));
    for (int t = 0; t < COUNT(TERMS); t++) {
        if (mesh->dimension == 3 && t != _i % COUNT(TERMS))
            continue;
        Flow flow = flow_with_every_boundary();
        Material material = TERMS[t];
        material.degree = mesh->dimension == 2 ? 1 + (t + _i) % 4 : 1;
        const double gap = jacobian_error(mesh, &flow, material, (uint64_t)t);
        ck_assert_msg(gap < 1e-6, "term %d: %g", t, gap);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(the_jacobian_is_exact_on_curved_walls) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_QUAD, {1, 12}, .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.05);
    flow_add(&flow, "outer", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    ck_assert_double_lt(jacobian_error(mesh, &flow, TERMS[_i], 1), 1e-6);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- The table ---- */

START_TEST(the_table_follows_random_laws) {
    Random random = {(uint64_t)_i};
    Material material = {
        .law = {exp(random_between(&random, -9, 9)), random_between(&random, 0.3, 1.7), .m = 100}};
    material.law.yield = material.law.K * random_between(&random, 0, 5);
    Mesh *mesh = unit_box(FCFV_QUAD, 1, 0);
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 1);
    Solver *solver = solver_with(mesh, &material);
    fcfv_error error;
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    for (int k = 0; k < 200; k++) {
        const double rate = exp(random_between(&random, -9, 17));
        double exact;
        evaluate_law(&material.law, 1, &rate, &exact);
        ASSERT_RELATIVE(local_viscosity(&solver->system.on, (const Vector[3]){{0, rate}}), exact,
                        1e-6);
    }
    const double at_rest = local_viscosity(&solver->system.on, (const Vector[3]){{0}});
    ck_assert(at_rest > 0 && isfinite(at_rest));
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Flows ---- */

static Flow duct_flow(fcfv_condition_kind inlet, double value, fcfv_condition_kind sides) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "xmin", inlet, constant_data(value, 0, 0));
    flow.conditions[0].developed = inlet == FCFV_INLET_SPEED;
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, sides, constant_data(0, 0, 0));
    return flow;
}

START_TEST(a_power_law_has_its_exact_drop_and_shear_in_a_channel_and_a_pipe) {
    const double n = (double[]){0.3, 0.5, 1.5}[_i % 3];
    const bool pipe = _i >= 3;
    const fcfv_grid grid = {
        FCFV_BOX, FCFV_TRIANGLE, {3, pipe ? 4 : 8}, .upper = {1, pipe ? 0.5 : 1}, .distort = 0.2};
    Mesh *mesh = pipe ? revolved(generated_mesh(grid)) : generated_mesh(grid);
    Flow flow = duct_flow(FCFV_INLET_SPEED, 1, FCFV_WALL);
    Solver *solver = solve_with(mesh, &flow, &(Material){.law = {0.1, n}});
    const double stress = 0.1 * pow(2 * ((pipe ? 3 : 2) + 1 / n), n);
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmin").mean_pressure, (pipe ? 4 : 2) * stress, 2e-3);
    const int wall = fcfv_mesh_find_boundary(mesh, "ymax");
    ASSERT_RELATIVE(fcfv_boundary_values(solver, wall, 1).shear[0], stress, 5e-3);
    ck_assert_int_le(fcfv_solver_summary(solver).iterations, 16);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Buckingham's flow rate, from which a regularisation so sharp differs by 0.02 %. */
START_TEST(a_yield_stress_makes_a_plug_of_half_the_width) {
    Mesh *mesh = generated_mesh(
        (fcfv_grid){FCFV_BOX, FCFV_TRIANGLE, {2, 10}, .upper = {1, 2}, .distort = 0.2});
    Flow flow = duct_flow(FCFV_PRESSURE, 2, FCFV_WALL);
    flow.problem.linear = _i ? FCFV_ITERATIVE : FCFV_DIRECT;
    Solver *solver = solve_with(mesh, &flow, &(Material){.law = {1, 1, 1, 5e3}});
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, 5.0 / 12, 5e-3);
    ASSERT_RELATIVE(sample_at(solver, 0.5, 1.3, 0).velocity[0], 0.25, 5e-3);
    ck_assert_int_le(fcfv_solver_summary(solver).iterations, 30);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_constant_law_is_the_newtonian_fluid) {
    Mesh *mesh = mixed_square(3, 0.2);
    Flow flow = flow_with_every_boundary();
    flow.problem.kinematic_viscosity = 0.5;
    Solver *plain = solve_flow(mesh, &flow);
    Solver *solver = solve_with(mesh, &flow, &(Material){.law = {0.5, 1}});
    for (int b = 0; b < mesh->groups; b++) {
        const fcfv_loads ours = fcfv_boundary_loads(solver, b, NULL);
        const fcfv_loads theirs = fcfv_boundary_loads(plain, b, NULL);
        ck_assert_double_lt(distance(ours.force, theirs.force), 1e-8);
        ck_assert_double_eq_tol(ours.mean_pressure, theirs.mean_pressure, 1e-8);
    }
    fcfv_solver_free(plain);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static void turn_inner_wall(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = -x[1];
    u[1] = x[0];
    u[2] = 0;
}

/* Between radii 1 and 2, the stress on the inner wall is (2 / (n (1 - 2^(-2/n))))^n. */
START_TEST(a_power_law_has_its_exact_torque_between_cylinders) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS, FCFV_QUAD, {4, 24}, .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "inner", FCFV_VELOCITY, (fcfv_data){.function = turn_inner_wall});
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = solve_with(mesh, &flow, &(Material){.law = {1, 0.5}});
    ASSERT_RELATIVE(loads_on(solver, mesh, "inner").moment[2], -2 * M_PI * sqrt(64.0 / 15), 2e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_start_from_rest_ends_in_the_steady_flow) {
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_BOX, FCFV_QUAD, {1, 4}, .upper = {1, 2}});
    Flow flow = duct_flow(FCFV_PRESSURE, 2, FCFV_WALL);
    Material material = {.law = _i ? (Law){1, 1, 1, .m = 5e3} : (Law){2, .n = 0.5}};
    Solver *solver = solver_with(mesh, &material);
    fcfv_error error;
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.25, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 5, &error));
    while (fcfv_solver_time(solver) < 5)
        ASSERT_OK(fcfv_step(solver, 5, &error));
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, _i ? 5.0 / 12 : 0.5, 1e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(brinkman_flow_is_right_whether_or_not_its_layers_are_resolved) {
    const double K = pow(10, 2 - 2 * _i), layer = sqrt(K), slope = tanh(0.5 / layer);
    Mesh *mesh = generated_mesh(
        (fcfv_grid){FCFV_BOX, FCFV_TRIANGLE, {2, 8}, .upper = {1, 1}, .distort = 0.2});
    Flow flow = duct_flow(FCFV_PRESSURE, 1, FCFV_WALL);
    Solver *solver = solve_with(mesh, &flow, &(Material){.permeability = K, .to = 1});
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, K * (1 - 2 * layer * slope), 1e-3);
    ASSERT_RELATIVE(loads_on(solver, mesh, "ymin").force[0], layer * slope, 0.05);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* At a speed of 2, the pores of the last one are sheared at a rate of 200. */
START_TEST(a_plug_in_series_takes_the_whole_drop) {
    Material material = (Material[]){{.permeability = 1e-8},
                                     {.permeability = 1e-2, .forchheimer = 50},
                                     {.permeability = INFINITY, .forchheimer = 50},
                                     {{3, .n = 0.5}, .permeability = 1e-4}}[_i / 2];
    const double drop = (double[]){2e8, 400, 200, 6e4 / sqrt(200)}[_i / 2] / 2;
    const bool by_pressure = _i % 2;
    material.from = 0.25;
    material.to = 0.75;
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_BOX, FCFV_TRIANGLE, {4, 2}, .upper = {1, 1}});
    Flow flow = duct_flow(by_pressure ? FCFV_PRESSURE : FCFV_INLET_SPEED, by_pressure ? drop : 2,
                          FCFV_SYMMETRY);
    flow.problem.velocity = 0;
    Solver *solver = solve_with(mesh, &flow, &material);
    fcfv_error error;
    double volume, force[3], bar;
    ASSERT_OK(fcfv_porous_load(solver, 0, &volume, force, &bar, &error));
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmin").mean_pressure, drop, 1e-7);
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").flow_rate, 2, 1e-7);
    ASSERT_RELATIVE(force[0], drop, 1e-7);
    ASSERT_RELATIVE(volume, 0.5, 1e-12);
    ck_assert(bar > 0 && bar < 1e-4 * drop);
    ASSERT_RELATIVE(fcfv_solver_summary(solver).velocity, 2, 0.02);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static void seepage(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = exp(x[0]) * sin(x[1]);
    u[1] = exp(x[0]) * cos(x[1]);
    u[2] = 0;
}

START_TEST(darcy_flow_converges_without_locking) {
    double error[2];
    for (int level = 0; level < 2; level++) {
        Mesh *mesh = unit_box(_i ? FCFV_POLYGON : FCFV_QUAD, 3 << level, 0.2);
        Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
        flow.problem.equations = FCFV_STOKES;
        flow.velocity = (fcfv_data){.function = seepage};
        flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
        Solver *solver = solve_with(mesh, &flow, &(Material){.permeability = 1e-8, .to = 1});
        fcfv_errors errors;
        ck_assert_int_eq(fcfv_measure_errors(solver, &flow.velocity, NULL, &errors, NULL), FCFV_OK);
        error[level] = errors.velocity;
        fcfv_solver_free(solver);
        fcfv_mesh_free(mesh);
    }
    ck_assert_double_lt(error[1], 3e-3);
    ck_assert_double_lt(error[1], error[0] / 3);
}
END_TEST

/* The facets of this annulus leave out 4.5 % of its section. */
START_TEST(fluid_seeps_through_the_gap_at_a_curved_wall) {
    Mesh *mesh = generated_mesh((fcfv_grid){
        FCFV_ANNULUS, FCFV_HEXAHEDRON, {2, 12, 1}, .upper = {0, 0, 1}, .radii = {1, 2}});
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "zmin", FCFV_PRESSURE, constant_data(1e8, 0, 0));
    flow_add(&flow, "zmax", FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    Material material = {.permeability = 1e-8, .from = -2, .to = 2, .degree = 1};
    Solver *solver = solve_with(mesh, &flow, &material);
    fcfv_error error;
    Vector force;
    ASSERT_OK(fcfv_porous_load(solver, 0, NULL, force, NULL, &error));
    ASSERT_RELATIVE(loads_on(solver, mesh, "zmax").flow_rate, 3 * M_PI, 2e-3);
    ASSERT_RELATIVE(force[2], 3e8 * M_PI, 2e-3);
    ck_assert_double_lt(fabs(loads_on(solver, mesh, "outer").force[2]), 2e-3 * force[2]);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- The library's calls ---- */

START_TEST(bad_zones_are_refused_and_materials_can_be_taken_away) {
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0);
    Material material = TERMS[2];
    Solver *solver = solver_with(mesh, &material);
    Flow flow = cavity_flow(FCFV_HYBRID, 10);
    fcfv_error error;
    const int cells[] = {0, 4};
    ASSERT_FAILS(fcfv_solver_add_porous(solver, 1, cells, 1, 0, "b", &error), FCFV_BAD_INPUT,
                 "b: the cell at (0.25, 0.25, 0) is already in an earlier zone (porous zone 0)");
    ASSERT_FAILS(fcfv_solver_add_porous(solver, 1, cells + 1, 1, 0, NULL, &error), FCFV_BAD_INPUT,
                 "there is no cell 4");
    ASSERT_FAILS(fcfv_solver_add_porous(solver, 1, cells, NAN, 0, NULL, &error), FCFV_BAD_INPUT,
                 "must be positive");
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "the law: the hybrid scheme has no viscosity that depends");
    ASSERT_OK(fcfv_solver_set_viscosity(solver, NULL, NULL, NULL, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "no porous zones; use scheme = high-order or auto");
    fcfv_solver_clear_porous(solver);
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(&flow), &error));
    ASSERT_FAILS(fcfv_porous_load(solver, 0, NULL, (Vector){0}, NULL, &error), FCFV_BAD_INPUT,
                 "no porous zone 0");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

static fcfv_status set_up_both(void *mesh) {
    Material material = TERMS[2];
    Flow flow = duct_flow(FCFV_INLET_SPEED, 1, FCFV_WALL);
    Solver *solver = NULL;
    fcfv_status status = fcfv_solver_create(mesh, &solver, NULL);
    if (status == FCFV_OK)
        status = give_material(mesh, &material, solver, NULL);
    if (status == FCFV_OK)
        status = fcfv_solver_setup(solver, flow_problem(&flow), NULL);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(a_set_up_survives_each_failed_allocation) {
    Mesh *mesh = unit_box(FCFV_QUAD, 1, 0);
    fail_each_allocation(set_up_both, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_jacobian_is_exact_on_every_cell_type, 0, SAMPLE_MESHES + 1);
    tcase_add_loop_test(tests, the_jacobian_is_exact_on_curved_walls, 0, COUNT(TERMS));
    tcase_add_loop_test(tests, the_table_follows_random_laws, 0, 6);
    tcase_add_loop_test(tests, a_power_law_has_its_exact_drop_and_shear_in_a_channel_and_a_pipe, 0,
                        6);
    tcase_add_loop_test(tests, a_yield_stress_makes_a_plug_of_half_the_width, 0, 2);
    tcase_add_test(tests, a_constant_law_is_the_newtonian_fluid);
    tcase_add_test(tests, a_power_law_has_its_exact_torque_between_cylinders);
    tcase_add_loop_test(tests, a_start_from_rest_ends_in_the_steady_flow, 0, 2);
    tcase_add_loop_test(tests, brinkman_flow_is_right_whether_or_not_its_layers_are_resolved, 0, 6);
    tcase_add_loop_test(tests, a_plug_in_series_takes_the_whole_drop, 0, 8);
    tcase_add_loop_test(tests, darcy_flow_converges_without_locking, 0, 2);
    tcase_add_test(tests, fluid_seeps_through_the_gap_at_a_curved_wall);
    tcase_add_test(tests, bad_zones_are_refused_and_materials_can_be_taken_away);
    tcase_add_test(tests, a_set_up_survives_each_failed_allocation);
}
