/* Periodic sides, against exact flows and against the same cells repeated. */
#include "base/random.h"
#include "mesh/generate.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

enum { ALL_SCHEMES = SCHEMES + 1 };
static const fcfv_data NONE = {0};

static void pair(Flow *flow, const char *first, const char *second, fcfv_condition_kind kind,
                 double drive) {
    flow_add(flow, first, kind, constant_data(drive, 0, 0));
    flow_add(flow, second, FCFV_PERIODIC_PARTNER, NONE);
}

static double found_drop(const fcfv_solver *solver, const Mesh *mesh, const char *side) {
    double drop = NAN;
    ck_assert(fcfv_periodic_drop(solver, fcfv_mesh_find_boundary(mesh, side), &drop, NULL));
    return drop;
}

/* The largest difference between the cells of `part` and those of `whole` at the same places. */
static double cell_gap(const fcfv_solver *part, const Mesh *small, const fcfv_solver *whole,
                       const Mesh *large) {
    Pool pool = {0};
    Vector *u = NEW(&pool, Vector, small->cells), *v = NEW(&pool, Vector, large->cells);
    fcfv_cell_field(part, FCFV_FIELD_VELOCITY, *u);
    fcfv_cell_field(whole, FCFV_FIELD_VELOCITY, *v);
    double gap = 0, speed = 0;
    for (int c = 0; c < small->cells; c++) {
        const int same = fcfv_mesh_locate(large, fcfv_mesh_cell(small, c).centre);
        gap = fmax(gap, distance(u[c], v[same]));
        speed = fmax(speed, norm(u[c]));
    }
    pool_free(&pool);
    return gap / speed;
}

static double roughness(const fcfv_solver *solver) {
    double value;
    fcfv_error error;
    ASSERT_OK(fcfv_estimate(solver, "roughness", &value, &error));
    return value;
}

/* ---- Translation ---- */

static void stirring(void *context, const double x[3], double f[3]) {
    (void)context;
    f[0] = 3 * cos(2 * M_PI * x[0] + 1) * x[1];
    f[1] = 5 * sin(2 * M_PI * x[0] + 2);
}

static Mesh *channel(fcfv_cell_type cells, int along, int periods) {
    return generated_mesh(
        (fcfv_grid){.cells = cells, .size = {along * periods, 3, 1}, .upper = {periods, 1, 0.5}});
}

static Flow stirred_channel(fcfv_scheme scheme, int dimension, fcfv_condition_kind kind,
                            double drive) {
    Flow flow = flow_start(scheme, 0.1);
    flow.problem.density = 2;
    flow.problem.body_force.function = stirring;
    pair(&flow, "xmin", "xmax", kind, drive);
    if (dimension == 3)
        pair(&flow, "zmin", "zmax", FCFV_PERIODIC, 0.3);
    flow_add(&flow, NULL, FCFV_WALL, NONE);
    return flow;
}

START_TEST(one_period_has_the_flow_of_two) {
    static const fcfv_cell_type TYPES[] = {FCFV_QUAD, FCFV_TRIANGLE, FCFV_HEXAHEDRON};
    const int scheme = _i % ALL_SCHEMES;
    const fcfv_cell_type type = TYPES[_i / ALL_SCHEMES];
    for (int along = type == FCFV_TRIANGLE ? 4 : 1; along <= 4;
         along += 3) { /* diagonals alternate */
        Mesh *one = channel(type, along, 1), *two = channel(type, along, 2);
        Flow flow = stirred_channel(scheme, one->dimension, FCFV_PERIODIC, 1);
        Flow longer = stirred_channel(scheme, one->dimension, FCFV_PERIODIC, 2);
        fcfv_solver *part = solve_flow(one, &flow), *whole = solve_flow(two, &longer);
        ck_assert_double_lt(cell_gap(part, one, whole, two), 1e-8);
        const double in = loads_on(part, one, "xmin").flow_rate;
        ASSERT_RELATIVE(loads_on(part, one, "xmax").flow_rate, -in, 1e-12);
        fcfv_solver_free(part);
        fcfv_solver_free(whole);
        fcfv_mesh_free(one);
        fcfv_mesh_free(two);
    }
}
END_TEST

static void parabola(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 6 * x[1] * (1 - x[1]);
}

/* With nu = 0.1 and a density of 2, that needs a drop of 2.4. Gravity across it changes nothing. */
START_TEST(a_force_a_drop_and_a_flow_rate_each_give_poiseuille_flow) {
    Mesh *mesh = generated_mesh((fcfv_grid){.cells = FCFV_QUAD, .size = {2, 24}, .upper = {1, 1}});
    for (int way = 0; way < 3; way++) {
        Flow flow = flow_start(_i, 0.1);
        flow.problem.density = 2;
        flow.problem.body_force = constant_data(way == 0 ? 1.2 : 0, -50, 0);
        flow.velocity.function = parabola;
        pair(&flow, "xmin", "xmax", way == 2 ? FCFV_PERIODIC_FLOW_RATE : FCFV_PERIODIC,
             (double[]){0, 2.4, 1}[way]);
        flow_add(&flow, NULL, FCFV_WALL, NONE);
        fcfv_solver *solver = solve_flow(mesh, &flow);
        const double tolerance = _i == FCFV_HIGH_ORDER     ? 1e-8
                                 : _i == FCFV_SECOND_ORDER ? 0.01
                                                           : 0.25;
        ck_assert_double_lt(flow_errors(solver, &flow).velocity, tolerance);
        const double drop = way == 2 ? found_drop(solver, mesh, "xmin") : 2.4;
        ASSERT_RELATIVE(drop, 2.4, tolerance);
        ASSERT_RELATIVE(loads_on(solver, mesh, "ymin").momentum_force[0], drop / 2, 1e-8);
        if (_i == FCFV_HIGH_ORDER && way > 0)
            ASSERT_RELATIVE(loads_on(solver, mesh, "xmin").mean_pressure, 1.2, 1e-8);
        fcfv_solver_free(solver);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(the_drops_found_for_flow_rates_give_them_back) {
    Random random = {(uint64_t)_i + 1};
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2, 0.2);
    const double rate[2] = {random_between(&random, 0.2, 1), random_between(&random, -1, -0.2)};
    Flow flow = stirred_channel(_i % ALL_SCHEMES, 3, FCFV_PERIODIC_FLOW_RATE, rate[0]);
    flow.conditions[2].kind = FCFV_PERIODIC_FLOW_RATE;
    flow.conditions[2].data.constant[0] = rate[1];
    flow.problem.linear = _i < ALL_SCHEMES ? FCFV_DIRECT : FCFV_ITERATIVE;
    fcfv_solver *metered = solve_flow(mesh, &flow);
    for (int k = 0; k < 2; k++) {
        fcfv_condition *own = &flow.conditions[2 * k];
        own->kind = FCFV_PERIODIC;
        own->data.constant[0] = found_drop(metered, mesh, own->boundary);
    }
    ck_assert(!fcfv_periodic_drop(metered, fcfv_mesh_find_boundary(mesh, "xmax"), NULL, NULL));
    fcfv_solver *pushed = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(loads_on(pushed, mesh, "xmax").flow_rate, rate[0], 1e-7);
    ASSERT_RELATIVE(loads_on(pushed, mesh, "zmax").flow_rate, rate[1], 1e-7);
    ck_assert_double_lt(cell_gap(metered, mesh, pushed, mesh), 1e-7);
    fcfv_solver_free(metered);
    fcfv_solver_free(pushed);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The same mesh between open ends sets the pace. Threads change nothing. */
START_TEST(periodic_sides_hardly_slow_the_iterative_solver) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 12, 0);
    Flow flow = stirred_channel(FCFV_SECOND_ORDER, 3, FCFV_PERIODIC, 1);
    flow.problem.equations = FCFV_STOKES;
    flow.problem.linear = FCFV_ITERATIVE;
    fcfv_solver *solver[3];
    for (int k = 0; k < 3; k++) {
        for (int side = 0; k == 2 && side < 4; side++)
            flow.conditions[side].kind = FCFV_PRESSURE;
        fcfv_set_threads(1 + k % 2);
        solver[k] = solve_flow(mesh, &flow);
    }
    ck_assert_double_eq(cell_gap(solver[0], mesh, solver[1], mesh), 0);
    ck_assert_int_le(fcfv_solver_summary(solver[0]).linear_iterations,
                     7 * fcfv_solver_summary(solver[2]).linear_iterations / 4);
    for (int k = 0; k < 3; k++)
        fcfv_solver_free(solver[k]);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Rotation ---- */

enum { RADIAL = 2, AROUND = 12 };

/* So many of the annulus's cells around. Its sides are ymin and ymax, and its walls xmin and xmax.
 */
static Mesh *sector(fcfv_cell_type type, int cells) {
    Draft draft = {0};
    fcfv_error error;
    const fcfv_grid grid = {
        .cells = type, .size = {RADIAL, cells, 1}, .lower = {1}, .upper = {2, cells, 0.5}};
    ASSERT_OK(draft_grid(&grid, &draft, &error));
    for (int p = 0; p < draft.points; p++) {
        const double r = draft.point[p][0], angle = 2 * M_PI * draft.point[p][1] / AROUND;
        draft.point[p][0] = r * cos(angle);
        draft.point[p][1] = r * sin(angle);
    }
    return built_mesh(&draft);
}

/* It swirls, and has `context` lobes around the axis. */
static void lobed_force(void *context, const double x[3], double f[3]) {
    const double wave = sin(*(const int *)context * atan2(x[1], x[0]) + 1);
    f[0] = x[0] * wave - x[1] * (0.3 + x[2]);
    f[1] = x[1] * wave + x[0] * (0.3 + x[2]);
}

START_TEST(a_sector_has_the_flow_of_the_whole_annulus) {
    const fcfv_cell_type type = _i < ALL_SCHEMES ? FCFV_QUAD : FCFV_HEXAHEDRON;
    Mesh *ring = generated_mesh((fcfv_grid){
        FCFV_ANNULUS, type, {RADIAL, AROUND, 1}, .upper = {0, 0, 0.5}, .radii = {1, 2}});
    for (const int *cells = (const int[]){1, 3, 6, 0}; *cells; cells++) {
        if (type == FCFV_HEXAHEDRON && *cells != 3)
            continue;
        int lobes = AROUND / *cells;
        Mesh *part = sector(type, *cells);
        Flow flow = flow_start(_i % ALL_SCHEMES, 0.3);
        flow.problem.body_force = (fcfv_data){.function = lobed_force, .context = &lobes};
        flow_add(&flow, NULL, FCFV_WALL, NONE);
        fcfv_solver *solver[2];
        fcfv_error error;
        for (int k = 0; k < 2; k++) {
            if (k == 1)
                pair(&flow, "ymin", "ymax", FCFV_PERIODIC, 0);
            ASSERT_OK(fcfv_solver_create(k ? part : ring, &solver[k], &error));
            ASSERT_OK(fcfv_solver_set(solver[k], "curved", 0, &error));
            ASSERT_OK(fcfv_solver_setup(solver[k], flow_problem(&flow), &error));
            ASSERT_OK(fcfv_solve(solver[k], &error));
        }
        ck_assert_double_lt(cell_gap(solver[1], part, solver[0], ring), 1e-8);
        ASSERT_RELATIVE(roughness(solver[1]), roughness(solver[0]), 0.05);
        ck_assert_int_le(fcfv_solver_summary(solver[1]).iterations,
                         fcfv_solver_summary(solver[0]).iterations + 1);
        fcfv_solver_free(solver[0]);
        fcfv_solver_free(solver[1]);
        fcfv_mesh_free(part);
    }
    fcfv_mesh_free(ring);
}
END_TEST

/* ---- Time ---- */

static double squared(void *context, double time) {
    (void)context;
    return time * time;
}

static void step_to(fcfv_solver *solver, double time) {
    fcfv_error error;
    while (fcfv_solver_time(solver) < time)
        ASSERT_OK(fcfv_step(solver, time, &error));
}

static fcfv_solver *start_plug(const Mesh *mesh, fcfv_scheme scheme) {
    fcfv_solver *solver;
    fcfv_error error;
    Flow flow = flow_start(scheme, 0.1);
    flow.problem.density = 2;
    pair(&flow, "xmin", "xmax", FCFV_PERIODIC_FLOW_RATE, 1);
    flow_add(&flow, NULL, FCFV_PERIODIC, NONE);
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_solver_set(solver, "time_step", 0.05, &error));
    ASSERT_OK(fcfv_solver_modulate(solver, 0, squared, NULL, &error));
    ASSERT_OK(fcfv_solver_setup_unsteady(solver, flow_problem(&flow), 0, 1, &error));
    return solver;
}

/* Without walls, a flow rate of t^2 through a unit square needs a drop of 2 rho t. */
START_TEST(a_drop_accelerates_the_fluid_and_survives_a_restart) {
    fcfv_error error;
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 4, 0.2);
    fcfv_solver *whole = start_plug(mesh, _i), *resumed = start_plug(mesh, _i);
    step_to(whole, 0.5);
    ASSERT_OK(fcfv_write_restart(whole, scratch_path("half"), &error));
    ASSERT_OK(fcfv_read_restart(resumed, scratch_path("half"), &error));
    ASSERT_RELATIVE(found_drop(resumed, mesh, "xmin"), found_drop(whole, mesh, "xmin"), 1e-12);
    step_to(whole, 1);
    step_to(resumed, 1);
    ASSERT_RELATIVE(loads_on(whole, mesh, "xmax").flow_rate, 1, 1e-10);
    ASSERT_RELATIVE(found_drop(whole, mesh, "xmin"), 4, _i == FCFV_HIGH_ORDER ? 1e-4 : 0.03);
    ASSERT_RELATIVE(found_drop(resumed, mesh, "xmin"), found_drop(whole, mesh, "xmin"), 1e-4);
    fcfv_solver_free(whole);
    fcfv_solver_free(resumed);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Pieces, refusals and memory ---- */

/* Two boxes with a gap between them: the fluid leaves each through xmax, and enters the other. */
START_TEST(pieces_that_periodic_sides_join_are_one) {
    Mesh *mesh = two_boxes(FCFV_QUAD, 3), *box = unit_box(FCFV_QUAD, 3, 0);
    fcfv_periodic_pair pairs[2];
    for (int k = 0; k < 2; k++) {
        pairs[k] =
            pair_of(fcfv_mesh_find_boundary(mesh, "xmin"), fcfv_mesh_find_boundary(mesh, "xmax"));
        pairs[k].has_transform = true;
        pairs[k].translation[0] = k ? -1 : 3;
    }
    mesh->pair = pairs;
    mesh->pairs = 2;
    Flow flow = stirred_channel(_i, 2, FCFV_PERIODIC, 0);
    fcfv_solver *joined = solve_flow(mesh, &flow), *single = solve_flow(box, &flow);
    ck_assert_double_lt(cell_gap(single, box, joined, mesh), 1e-8);
    ck_assert_double_eq_tol(sample_at(joined, 2.5, 0.5, 0).pressure,
                            sample_at(single, 0.5, 0.5, 0).pressure, 1e-8);
    fcfv_solver_free(joined);
    fcfv_solver_free(single);
    fcfv_mesh_free(mesh);
    fcfv_mesh_free(box);
}
END_TEST

static void assert_refused(const Mesh *mesh, Flow flow, const char *words) {
    fcfv_solver *solver;
    fcfv_error error;
    flow_add(&flow, NULL, FCFV_WALL, NONE);
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT, words);
    fcfv_solver_free(solver);
}

START_TEST(sides_that_do_not_match_are_refused_with_the_place) {
    Draft draft = sample_draft(FCFV_QUAD, 4, 0);
    for (int p = 0; p < draft.points; p++)
        if (draft.point[p][0] == 1 && draft.point[p][1] == 0.75)
            draft.point[p][1] = 0.76;
    Mesh *mesh = built_mesh(&draft);
    const Flow empty = flow_start(FCFV_HYBRID, 1);
    Flow flow = empty;
    pair(&flow, "xmin", "xmax", FCFV_PERIODIC, 1);
    assert_refused(mesh, flow, "moved by (1, ");
    assert_refused(mesh, flow, "the face at (0, 0.625, 0)");
    flow = empty;
    flow_add(&flow, "ymin", FCFV_PERIODIC, NONE);
    assert_refused(mesh, flow, "has no twin; name the opposite side");
    flow = empty;
    flow_add(&flow, "ymin", FCFV_PERIODIC_PARTNER, NONE);
    assert_refused(mesh, flow, "must follow a periodic condition");
    flow = empty;
    pair(&flow, "ymin", "ymax", FCFV_PERIODIC, 1);
    flow.conditions[0].data.function = parabola;
    assert_refused(mesh, flow, "one number");
    fcfv_mesh_free(mesh);
}
END_TEST

static fcfv_status solve_metered(void *mesh) {
    Flow flow = stirred_channel(FCFV_SECOND_ORDER, 2, FCFV_PERIODIC_FLOW_RATE, 1);
    flow.problem.equations = FCFV_STOKES;
    fcfv_solver *solver = NULL;
    fcfv_status status = fcfv_solver_create(mesh, &solver, NULL);
    if (status == FCFV_OK)
        status = fcfv_solver_setup(solver, flow_problem(&flow), NULL);
    if (status == FCFV_OK)
        status = fcfv_solve(solver, NULL);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(survives_each_failed_allocation) {
    Mesh *mesh = channel(FCFV_QUAD, 2, 1);
    fail_each_allocation(solve_metered, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, one_period_has_the_flow_of_two, 0, 3 * ALL_SCHEMES);
    tcase_add_loop_test(tests, a_force_a_drop_and_a_flow_rate_each_give_poiseuille_flow, 0,
                        ALL_SCHEMES);
    tcase_add_loop_test(tests, the_drops_found_for_flow_rates_give_them_back, 0, 2 * ALL_SCHEMES);
    tcase_add_test(tests, periodic_sides_hardly_slow_the_iterative_solver);
    tcase_add_loop_test(tests, a_sector_has_the_flow_of_the_whole_annulus, 0, 2 * ALL_SCHEMES);
    tcase_add_loop_test(tests, a_drop_accelerates_the_fluid_and_survives_a_restart, 0, ALL_SCHEMES);
    tcase_add_loop_test(tests, pieces_that_periodic_sides_join_are_one, 0, ALL_SCHEMES);
    tcase_add_test(tests, sides_that_do_not_match_are_refused_with_the_place);
    tcase_add_test(tests, survives_each_failed_allocation);
}
