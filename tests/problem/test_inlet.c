/* The profiles that inlets get, before any solve. */
#include "api/solver.h"
#include "problem/data.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static fcfv_error error;

static Flow duct_flow(const char *inlet, const char *outlet, fcfv_condition_kind sides) {
    Flow flow = flow_start(FCFV_SECOND_ORDER, 1);
    flow_add(&flow, inlet, FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, outlet, FCFV_PRESSURE, constant_data(0, 0, 0));
    flow_add(&flow, NULL, sides, constant_data(0, 0, 0));
    return flow;
}

/* The largest difference between an inlet face's velocity and -speed n. Frees the mesh. */
static double profile_error(Mesh *mesh, Flow *flow, double (*speed)(const Mesh *mesh, int face)) {
    Solver *solver = set_up_flow(mesh, flow);
    const Group *inlet = &mesh->group[fcfv_mesh_find_boundary(mesh, flow->conditions[0].boundary)];
    double worst = 0;
    for (int k = 0; k < inlet->faces; k++) {
        Vector u;
        system_face_velocity(&solver->system, inlet->face[k], u);
        add_scaled(u, speed(mesh, inlet->face[k]), mesh->face_normal[inlet->face[k]]);
        worst = norm(u) <= worst ? worst : norm(u);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return worst;
}

static Box face_box(const Mesh *mesh, int face) {
    Box box = box_empty();
    mesh_enclose_face(mesh, face, &box);
    return box;
}

/* The mean of 6 y (1 - y) from a to b. */
static double parabola_mean(double a, double b) {
    return 3 * (a + b) - 2 * (a * a + a * b + b * b);
}

static double parabola(const Mesh *mesh, int face) {
    const Box box = face_box(mesh, face);
    return parabola_mean(box.lower[1], box.upper[1]);
}

static double half_parabola(const Mesh *mesh, int face) {
    const Box box = face_box(mesh, face);
    return parabola_mean(box.lower[1] / 2, box.upper[1] / 2);
}

static double uniform(const Mesh *mesh, int face) {
    (void)mesh, (void)face;
    return 1;
}

START_TEST(a_channel_gets_the_exact_means_of_its_parabola) {
    const fcfv_grid grid = {.cells = _i % 2 ? FCFV_HEXAHEDRON : FCFV_TRIANGLE,
                            .size = {2, _i < 2 ? 1 : 9, 2},
                            .upper = {1, 1, 1},
                            .first_layer = {0, _i < 2 ? 0 : 1e-3}};
    Flow flow = duct_flow("xmin", "xmax", FCFV_SYMMETRY);
    ck_assert_double_lt(profile_error(generated_mesh(grid), &flow, uniform), 1e-13);
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    ck_assert_double_lt(profile_error(generated_mesh(grid), &flow, half_parabola), 1e-9);
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    ck_assert_double_lt(profile_error(generated_mesh(grid), &flow, parabola), 1e-9);
}

/* Saint-Venant's series for the unit square: its mean over a box. */
static double series_mean(Box box) {
    const double y0 = box.lower[1], y1 = box.upper[1], z0 = box.lower[2], z1 = box.upper[2];
    double sum = parabola_mean(y0, y1) / 12;
    for (int n = 1; n < 200; n += 2) {
        const double k = n * M_PI;
        sum -= 4 / pow(k, 5) * (cos(k * y0) - cos(k * y1)) / (y1 - y0) *
               (sinh(k * (z1 - 0.5)) - sinh(k * (z0 - 0.5))) / cosh(k / 2) / (z1 - z0);
    }
    return sum;
}

static double square_duct(const Mesh *mesh, int face) {
    return series_mean(face_box(mesh, face)) / series_mean((Box){{0, 0, 0}, {0, 1, 1}});
}

START_TEST(a_square_duct_follows_the_series) {
    Flow flow = duct_flow("xmin", "xmax", FCFV_WALL);
    const fcfv_grid grid = {.cells = FCFV_HEXAHEDRON, .size = {1, 8, 7}, .upper = {1, 1, 1}};
    ck_assert_double_lt(profile_error(generated_mesh(grid), &flow, square_duct), 1e-3);
}

START_TEST(the_flow_rate_is_exact_on_any_faces_at_any_angle_and_size) {
    const double size = _i % 2 ? 1e-6 : 1e4;
    Draft draft = sample_draft(_i, 4, 0.2);
    const bool solid = draft.groups == 6;
    for (int p = 0; p < draft.points; p++) {
        double *x = draft.point[p];
        x[2] += solid ? 0.3 * x[0] + 0.1 * x[0] * x[1] : 0;
        set_scaled(x, size, (Vector){0.8 * x[0] - 0.6 * x[1], 0.6 * x[0] + 0.8 * x[1], x[2]});
    }
    Mesh *mesh = built_mesh(&draft);
    Flow flow = duct_flow(solid ? "zmin" : "xmin", solid ? "zmax" : "xmax", FCFV_WALL);
    flow.conditions[0].kind = FCFV_INLET_FLOW_RATE;
    for (int developed = 0; developed < 2; developed++) {
        flow.conditions[0].developed = developed;
        Solver *solver = set_up_flow(mesh, &flow);
        ASSERT_RELATIVE(loads_on(solver, mesh, flow.conditions[0].boundary).flow_rate, -1, 1e-13);
        fcfv_solver_free(solver);
    }
    fcfv_mesh_free(mesh);
}

/* The channel between the walls x = 0 and x = 1, turned. */
START_TEST(any_faces_in_an_oblique_plane_give_the_same_profile) {
    static const int KINDS[] = {FCFV_TETRAHEDRON, FCFV_PRISM, FCFV_POLYHEDRON, SAMPLE_MESHES - 1};
    static const Tensor TURN = {{2, -1, 2}, {2, 2, -1}, {-1, 2, 2}}; /* three times a rotation */
    Draft draft = sample_draft(KINDS[_i], 4, 0);
    for (int p = 0; p < draft.points; p++) {
        double *x = draft.point[p];
        set_scaled(x, 1.0 / 3, (Vector){dot(TURN[0], x), dot(TURN[1], x), dot(TURN[2], x)});
    }
    Mesh *mesh = built_mesh(&draft);
    Flow flow = duct_flow("zmin", "zmax", FCFV_SYMMETRY);
    flow_add(&flow, "xmin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_WALL, constant_data(0, 0, 0));
    Solver *solver = set_up_flow(mesh, &flow);
    const Vector across = {2.0 / 3, 2.0 / 3, -1.0 / 3};
    const Group *inlet = &mesh->group[fcfv_mesh_find_boundary(mesh, "zmin")];
    for (int k = 0; k < inlet->faces; k++) {
        const Datum *datum = face_datum(&solver->data, inlet->face[k]);
        const double x = dot(across, mesh->face_centre[inlet->face[k]]);
        Vector slope;
        set_scaled(slope, 12 * x - 6, across);
        ck_assert_double_lt(distance(datum->transposed, slope), 1e-10);
        /* The mean falls short of the central value by 6 times the variance of x. */
        ck_assert_double_eq_tol(norm(datum->value), 6 * x * (1 - x) - 0.017, 0.017);
    }
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static double two_parabolas(const Mesh *mesh, int face) {
    const Box box = face_box(mesh, face);
    const bool wide = box.lower[1] >= 1;
    return parabola_mean((box.lower[1] - wide) / (1 + 2 * wide),
                         (box.upper[1] - wide) / (1 + 2 * wide));
}

START_TEST(each_patch_has_its_own_profile_and_the_same_mean) {
    const fcfv_cell_type type = _i ? FCFV_HEXAHEDRON : FCFV_QUAD;
    Draft draft = sample_draft(type, 3, 0), wide = sample_draft(type, 4, 0);
    for (int p = 0; p < wide.points; p++)
        wide.point[p][1] *= 3;
    draft_append(&draft, &wide, (Vector){2, 1, 0}, true);
    draft_free(&wide);
    Flow flow = duct_flow("xmin", "xmax", FCFV_SYMMETRY);
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    ck_assert_double_lt(profile_error(built_mesh(&draft), &flow, two_parabolas), 1e-11);
}

static void assert_refused(Mesh *mesh, Flow *flow, const char *words) {
    fcfv_solver *solver;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(flow), &error), FCFV_BAD_INPUT, words);
    flow->problem.scheme = FCFV_HIGH_ORDER;
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(flow), &error), FCFV_BAD_INPUT, words);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(a_closed_or_bent_inlet_is_refused) {
    const fcfv_cell_type type = _i ? FCFV_HEXAHEDRON : FCFV_QUAD;
    const fcfv_grid ring = {FCFV_ANNULUS, type, {2, 12, 2}, .upper[2] = 1, .radii = {1, 2}};
    Flow closed = duct_flow("inner", "outer", FCFV_WALL);
    assert_refused(generated_mesh(ring), &closed, "'inner': a developed profile needs a flat");
    Flow bent = duct_flow(NULL, "xmax", FCFV_WALL);
    bent.conditions[2].boundary = "ymax";
    assert_refused(unit_box(type, 2, 0), &bent, "curved or closed");
}

START_TEST(an_inlet_without_faces_is_refused) {
    Flow flow = duct_flow(NULL, "xmax", FCFV_WALL);
    flow.conditions[0].kind = _i ? FCFV_INLET_FLOW_RATE : FCFV_INLET_SPEED;
    flow.conditions[0].developed = !_i;
    flow.conditions[2].boundary = "xmin";
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    assert_refused(unit_box(FCFV_QUAD, 2, 0), &flow,
                   "the default boundary: the inlet has no faces");
}

static fcfv_status sample_inlet(void *mesh) {
    Flow flow = duct_flow("xmin", "xmax", FCFV_WALL);
    FlowData data = {0};
    const fcfv_status status =
        data_sample(mesh, flow_problem(&flow), &(Resolution){0}, NULL, &data, NULL);
    pool_free(&data.pool);
    return status;
}

START_TEST(lack_of_memory_is_reported) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2, 0);
    fail_each_allocation(sample_inlet, mesh);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_channel_gets_the_exact_means_of_its_parabola, 0, 4);
    tcase_add_test(tests, a_square_duct_follows_the_series);
    tcase_add_loop_test(tests, the_flow_rate_is_exact_on_any_faces_at_any_angle_and_size, 0,
                        SAMPLE_MESHES);
    tcase_add_loop_test(tests, any_faces_in_an_oblique_plane_give_the_same_profile, 0, 4);
    tcase_add_loop_test(tests, each_patch_has_its_own_profile_and_the_same_mean, 0, 2);
    tcase_add_loop_test(tests, a_closed_or_bent_inlet_is_refused, 0, 2);
    tcase_add_loop_test(tests, an_inlet_without_faces_is_refused, 0, 2);
    tcase_add_test(tests, lack_of_memory_is_reported);
}
