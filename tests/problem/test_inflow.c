/* The profiles that inlets get from a scheme that has a degree, before any solve. */
#include "api/solver.h"
#include "mesh/basis.h"
#include "problem/data.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/pipes.h"
#include "support/support.h"

static fcfv_error error;

typedef double (*Speed)(const Vector x);

/* The largest difference between a mode of an inlet's face and that of the velocity -speed n, once
 * that is scaled to the same flow. `scale` gets the factor. */
static double mode_error(const Solver *solver, const Mesh *mesh, const char *name, Speed speed,
                         double *scale) {
    enum { MOST_FACES = 200, MOST_POINTS = 800 };
    static double exact[MOST_FACES][MOST_MODES];
    const FlowData *data = &solver->data;
    const Group *inlet = &mesh->group[fcfv_mesh_find_boundary(mesh, name)];
    ck_assert_int_le(inlet->faces, MOST_FACES);
    memset(exact, 0, sizeof exact);
    double flow = 0, given = 0, worst = 0;
    for (int k = 0; k < inlet->faces; k++) {
        const int face = inlet->face[k];
        RulePoint point[MOST_POINTS];
        double coefficient[MOST_MODES * MOST_MODES], phi[MOST_MODES];
        const int points = mesh_face_rule(mesh, face, MOST_RULE_DEGREE, point);
        const Basis basis = basis_of_face(mesh, face, data->degree, point, points, coefficient);
        for (int q = 0; q < points; q++) {
            basis_evaluate(&basis, point + q, 1, (Vector){0}, phi);
            add_scaled(point[q].x, 1, mesh->face_centre[face]);
            for (int i = 0; i < basis.modes; i++)
                exact[k][i] += point[q].weight * phi[i] * speed(point[q].x) / mesh->face_area[face];
        }
        flow += mesh->face_area[face] * exact[k][0];
        given -= mesh->face_area[face] * dot(datum_mode(data, face, 0), mesh->face_normal[face]);
    }
    *scale = given / flow;
    for (int k = 0; k < inlet->faces; k++)
        for (int i = 0; i < data->face_modes; i++) {
            Vector u;
            set_scaled(u, *scale * exact[k][i], mesh->face_normal[inlet->face[k]]);
            add_scaled(u, 1, datum_mode(data, inlet->face[k], i));
            worst = norm(u) <= worst ? worst : norm(u);
        }
    return worst;
}

/* The inlet is zmin, of mean speed 1. Frees the mesh. */
static void expect_profile(Mesh *mesh, Flow *flow, Speed speed, double tolerance) {
    Solver *solver = set_up_flow(mesh, flow);
    double scale;
    ck_assert_double_lt(mode_error(solver, mesh, "zmin", speed, &scale), tolerance);
    const fcfv_loads loads = loads_on(solver, mesh, "zmin");
    ASSERT_RELATIVE(loads.flow_rate, -loads.area, 1e-12);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static double round_pipe(const Vector x) {
    return 2 * (1 - 4 * (x[0] * x[0] + x[1] * x[1]));
}

/* The first layer is up to 170 times thinner than the gap to the true wall. */
START_TEST(a_round_pipe_gets_its_parabola) {
    static const double LAYERS[] = {0.1, 0.01, 1e-4};
    Flow flow = pipe_flow(1);
    Mesh *mesh = pipe_mesh((Pipe){.sides = 12, .slices = 3, .length = 1, .layer = LAYERS[_i]});
    expect_profile(mesh, &flow, round_pipe, 1e-5);
}

static double annulus(const Vector x) {
    const double r = hypot(x[0], x[1]);
    return 1 - r * r + 3 * log(r) / M_LN2;
}

static Mesh *ring(fcfv_cell_type type, int across, int around) {
    return generated_mesh(
        (fcfv_grid){FCFV_ANNULUS, type, {across, around, 2}, .upper[2] = 1, .radii = {1, 2}});
}

START_TEST(an_annulus_gets_its_profile_with_one_face_across) {
    Flow flow = pipe_flow(1);
    expect_profile(ring(_i % 2 ? FCFV_PRISM : FCFV_HEXAHEDRON, 1 + _i / 2, 16), &flow, annulus,
                   1e-3);
}

static double sheathed_rod(const Vector x) {
    const double r = hypot(x[0], x[1]);
    return 1 - r * r + 8 * log(r);
}

START_TEST(a_curved_slip_wall_leaves_the_profile_without_slope) {
    Flow flow = pipe_flow(1);
    flow_add(&flow, "outer", FCFV_SYMMETRY, constant_data(0, 0, 0));
    Mesh *mesh = ring(FCFV_HEXAHEDRON, 2, 16);
    Solver *solver = set_up_flow(mesh, &flow);
    double scale;
    ck_assert_double_lt(mode_error(solver, mesh, "zmin", sheathed_rod, &scale), 1e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

/* Saint-Venant's series for the rectangle 1 by 2. */
static double rectangle(const Vector x) {
    double sum = x[0] * (1 - x[0]) / 2;
    for (int n = 1; n < 100; n += 2) {
        const double k = n * M_PI;
        sum -= 4 / pow(k, 3) * sin(k * x[0]) * cosh(k * (x[1] - 1)) / cosh(k);
    }
    return sum;
}

START_TEST(a_rectangle_follows_the_series_with_one_face_across) {
    Flow flow = pipe_flow(1);
    const int across = 1 + _i / 2;
    const fcfv_grid grid = {.cells = _i % 2 ? FCFV_TETRAHEDRON : FCFV_HEXAHEDRON,
                            .size = {across, 2 * across, 1},
                            .upper = {1, 2, 1}};
    expect_profile(generated_mesh(grid), &flow, rectangle, across == 1 ? 1e-2 : 2e-3);
}

static double channel(const Vector x) {
    return 6 * x[1] * (1 - x[1]);
}

START_TEST(a_channel_gets_its_parabola_on_any_faces_at_any_degree) {
    Mesh *mesh = sample_mesh(_i, 2, 0.2);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "xmin", FCFV_INLET_FLOW_RATE, constant_data(3, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    Solver *solver = set_up_at_degree(mesh, &flow, 1 + _i % 3);
    double scale;
    ck_assert_double_lt(mode_error(solver, mesh, "xmin", channel, &scale), 1e-8);
    ASSERT_RELATIVE(scale, 3, 1e-12);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static double inflow_of(const Mesh *mesh, Flow *flow) {
    Solver *solver = set_up_flow(mesh, flow);
    const double inflow = -loads_on(solver, mesh, flow->conditions[0].boundary).flow_rate;
    fcfv_solver_free(solver);
    return inflow;
}

static void along_z(void *context, const double x[3], double value[3]) {
    (void)context, (void)x;
    value[2] = 1;
}

START_TEST(constants_count_the_true_area_and_functions_the_faces) {
    const double circle = M_PI / 4, polygon = 0.75;
    Mesh *mesh = pipe_mesh((Pipe){.sides = 12, .slices = 3, .length = 1, .layer = 1e-3});
    Flow flow = pipe_flow(1);
    fcfv_condition *inlet = &flow.conditions[0], *wall = &flow.conditions[2];
    ASSERT_RELATIVE(inflow_of(mesh, &flow), circle, 1e-6);
    inlet->developed = false;
    ASSERT_RELATIVE(inflow_of(mesh, &flow), circle, 1e-6);
    inlet->kind = FCFV_INLET_FLOW_RATE;
    ASSERT_RELATIVE(inflow_of(mesh, &flow), 1, 1e-13);
    *inlet = (fcfv_condition){"zmin", FCFV_VELOCITY, .data = constant_data(0.3, 0, 1)};
    ASSERT_RELATIVE(inflow_of(mesh, &flow), circle, 1e-6);
    inlet->data.function = along_z;
    ASSERT_RELATIVE(inflow_of(mesh, &flow), polygon, 1e-13);

    /* Uniform flow is the solution if the wall moves with it, so it must not be scaled. */
    inlet->data = constant_data(0, 0, 1);
    *wall = (fcfv_condition){NULL, FCFV_VELOCITY, .data = inlet->data};
    ASSERT_RELATIVE(inflow_of(mesh, &flow), polygon, 1e-13);
    wall->kind = FCFV_SYMMETRY;
    ASSERT_RELATIVE(inflow_of(mesh, &flow), circle, 1e-6);
    *inlet = (fcfv_condition){"zmin", FCFV_INLET_SPEED, .data = constant_data(1, 0, 0)};
    ASSERT_RELATIVE(inflow_of(mesh, &flow), circle, 1e-6);
    fcfv_mesh_free(mesh);
}

static bool count_note(void *notes, const fcfv_event *event) {
    *(int *)notes += event->kind == FCFV_EVENT_NOTE;
    return true;
}

START_TEST(a_closed_pipe_balances_by_itself) {
    Mesh *mesh = pipe_mesh((Pipe){.sides = 12, .slices = 3, .length = 1, .layer = 0.1});
    Flow flow = pipe_flow(1);
    flow.conditions[1] =
        _i ? (fcfv_condition){"zmax", FCFV_VELOCITY, .data = constant_data(0, 0, 1)}
           : (fcfv_condition){"zmax", FCFV_INLET_SPEED, constant_data(-1, 0, 0), .developed = true};
    int notes = 0;
    Monitor monitor = {.callback = count_note, .context = &notes};
    FlowData data = {0};
    const Resolution resolution = default_resolution();
    ASSERT_OK(data_sample(mesh, flow_problem(&flow), &resolution, &monitor, &data, &error));
    ck_assert(data.piece[0].closed);
    ck_assert_int_eq(notes, 0);
    double net = 0;
    for (int f = 0; f < mesh->faces; f++)
        if (mesh_on_boundary(mesh, f))
            net += given_flow(mesh, &data, f);
    ck_assert_double_eq_tol(net, 0, 1e-14);
    pool_free(&data.pool);
    fcfv_mesh_free(mesh);
}

static void unit_speed(void *context, const double x[3], double value[3]) {
    (void)context, (void)x;
    value[0] = 1;
}

/* A source: u = 1 / r, and Bernoulli's pressure. */
START_TEST(a_curved_inlet_blows_along_its_true_normal) {
    Mesh *mesh = ring(_i % 2 ? FCFV_HEXAHEDRON : FCFV_QUAD, 3, 16);
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "inner", FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow.conditions[0].data.function = _i == 2 ? unit_speed : NULL;
    flow_add(&flow, "outer", FCFV_INLET_FLOW_RATE, constant_data(-2 * M_PI, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    Solver *solver = solve_flow(mesh, &flow);
    const fcfv_loads inner = loads_on(solver, mesh, "inner"),
                     outer = loads_on(solver, mesh, "outer");
    ASSERT_RELATIVE(inner.flow_rate, -2 * M_PI, 1e-5);
    ASSERT_RELATIVE(outer.flow_rate, -inner.flow_rate, 1e-13);
    ASSERT_RELATIVE(outer.mean_pressure - inner.mean_pressure, 0.375, 0.1);
    const fcfv_sample sample = sample_at(solver, 1.1, 0.1, _i % 2 ? 0.3 : 0);
    ck_assert_double_eq_tol(sample.velocity[0], 1.1 / 1.22, 1e-3);
    ck_assert_double_eq_tol(sample.velocity[1], 0.1 / 1.22, 1e-3);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static fcfv_status sample_inlet(void *mesh) {
    Flow flow = pipe_flow(1);
    FlowData data = {0};
    const fcfv_status status =
        data_sample(mesh, flow_problem(&flow), &(Resolution){.degree = 2}, NULL, &data, NULL);
    pool_free(&data.pool);
    return status;
}

START_TEST(lack_of_memory_is_reported) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2, 0);
    fail_each_allocation(sample_inlet, mesh);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_round_pipe_gets_its_parabola, 0, 3);
    tcase_add_loop_test(tests, an_annulus_gets_its_profile_with_one_face_across, 0, 4);
    tcase_add_test(tests, a_curved_slip_wall_leaves_the_profile_without_slope);
    tcase_add_loop_test(tests, a_rectangle_follows_the_series_with_one_face_across, 0, 4);
    tcase_add_loop_test(tests, a_channel_gets_its_parabola_on_any_faces_at_any_degree, 0,
                        SAMPLE_MESHES);
    tcase_add_test(tests, constants_count_the_true_area_and_functions_the_faces);
    tcase_add_loop_test(tests, a_closed_pipe_balances_by_itself, 0, 2);
    tcase_add_loop_test(tests, a_curved_inlet_blows_along_its_true_normal, 0, 3);
    tcase_add_test(tests, lack_of_memory_is_reported);
}
