/* What `high-order` gets right to round-off. */
#include "base/random.h"
#include "mesh/quadrature.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

enum { RIDGES = 3 };
static const double NU = 0.7, ROUND_OFF = 1e-8;

/* u is a sum of ridges a (k.x + 1/2)^n with a.k = 0, and p = (q.x + 1/2)^degree. */
typedef struct {
    Vector a[RIDGES], k[RIDGES], q;
    int n, degree;
    bool convects;
} Polynomial;

typedef struct {
    Vector u, G[3], force;
    double p;
} Exact;

/* The cell's velocity has a degree more than the face's, which only convection needs to match. */
static Polynomial random_polynomial(uint64_t seed, int dimension, int degree, bool convects) {
    Random random = {seed};
    Polynomial flow = {.n = degree + !convects, .degree = degree, .convects = convects};
    for (int r = 0; r < RIDGES; r++) {
        Vector other = {0, 0, 1};
        for (int a = 0; a < dimension; a++) {
            flow.q[a] = random_between(&random, -1, 1);
            flow.k[r][a] = random_between(&random, -0.7, 0.7);
        }
        for (int a = 0; a < 3 && dimension == 3; a++)
            other[a] += random_between(&random, -1, 1);
        cross(flow.k[r], other, flow.a[r]);
    }
    return flow;
}

static Exact exact_at(const Polynomial *flow, const double x[3]) {
    const int n = flow->n;
    Exact exact = {.p = pow(dot(flow->q, x) + 0.5, flow->degree)};
    set_scaled(exact.force, flow->degree * pow(dot(flow->q, x) + 0.5, flow->degree - 1), flow->q);
    for (int r = 0; r < RIDGES; r++) {
        const double *a = flow->a[r], *k = flow->k[r], s = dot(k, x) + 0.5;
        add_scaled(exact.u, pow(s, n), a);
        add_scaled(exact.force, -NU * n * (n - 1) * pow(s, MAX(n - 2, 0)) * dot(k, k), a);
        for (int i = 0; i < 3; i++)
            add_scaled(exact.G[i], n * pow(s, n - 1) * a[i], k);
    }
    for (int i = 0; i < 3 && flow->convects; i++)
        exact.force[i] += dot(exact.G[i], exact.u);
    return exact;
}

static void exact_velocity(void *flow, const double x[3], double u[3]) {
    const Exact exact = exact_at(flow, x);
    set_scaled(u, 1, exact.u);
}

static void exact_pressure(void *flow, const double x[3], double p[3]) {
    p[0] = exact_at(flow, x).p;
}

static void exact_force(void *flow, const double x[3], double s[3]) {
    const Exact exact = exact_at(flow, x);
    set_scaled(s, 1, exact.force);
}

static void traction_on_xmax(void *flow, const double x[3], double t[3]) {
    const Exact exact = exact_at(flow, x);
    for (int a = 0; a < 3; a++)
        t[a] = NU * (exact.G[a][0] + exact.G[0][a]) - (a == 0) * exact.p;
}

static void pseudo_traction_on_ymax(void *flow, const double x[3], double t[3]) {
    const Exact exact = exact_at(flow, x);
    for (int a = 0; a < 3; a++)
        t[a] = NU * exact.G[a][1] - (a == 1) * exact.p;
}

static Flow polynomial_flow(Polynomial *polynomial, bool open) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, NU);
    flow.problem.equations = polynomial->convects ? FCFV_NAVIER_STOKES : FCFV_STOKES;
    flow.problem.body_force = (fcfv_data){.function = exact_force, .context = polynomial};
    flow.velocity = (fcfv_data){.function = exact_velocity, .context = polynomial};
    flow.pressure = (fcfv_data){.function = exact_pressure, .context = polynomial};
    if (open) {
        flow_add(&flow, "xmax", FCFV_TRACTION,
                 (fcfv_data){.function = traction_on_xmax, .context = polynomial});
        flow_add(&flow, "ymax", FCFV_PSEUDO_TRACTION,
                 (fcfv_data){.function = pseudo_traction_on_ymax, .context = polynomial});
    }
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

static void assert_exact(const Mesh *mesh, Flow flow, int degree, double tolerance) {
    flow.problem.tolerance = 1e-4 * tolerance; /* Re magnifies the residual that is left */
    fcfv_solver *solver = solve_at_degree(mesh, &flow, degree);
    const fcfv_errors errors = flow_errors(solver, &flow);
    ck_assert_msg(errors.velocity < tolerance && errors.face_velocity < tolerance &&
                      errors.pressure < tolerance,
                  "at degree %d the errors are %g in u, %g on faces and %g in p", degree,
                  errors.velocity, errors.face_velocity, errors.pressure);
    fcfv_solver_free(solver);
}

/* Cells are distorted where that leaves their faces flat. */
static Mesh *flat_faced(int kind) {
    Mesh *mesh = sample_mesh(kind, 2, 0.25);
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_face_is_flat(mesh, f)) {
            fcfv_mesh_free(mesh);
            return sample_mesh(kind, 2, 0);
        }
    }
    return mesh;
}

/* Stokes and Navier-Stokes, and open and closed domains, take turns. */
START_TEST(polynomial_flows_under_a_body_force) {
    Mesh *mesh = flat_faced(_i);
    const int most = mesh->dimension == 2 ? 4 : _i == FCFV_HEXAHEDRON || _i == FCFV_PRISM ? 3 : 2;
    for (int degree = 1; degree <= most; degree++) {
        Polynomial exact = random_polynomial(_i, mesh->dimension, degree, (_i + degree) % 2);
        assert_exact(mesh, polynomial_flow(&exact, (_i + degree) % 3), degree, ROUND_OFF);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

/* Closed, it leaves no unknown but those that are condensed. */
START_TEST(a_mesh_of_one_cell) {
    Mesh *mesh = unit_box(_i % 2 ? FCFV_HEXAHEDRON : FCFV_QUAD, 1, 0);
    for (int degree = 1; degree <= 3; degree++) {
        Polynomial exact = random_polynomial(_i, mesh->dimension, degree, degree % 2);
        assert_exact(mesh, polynomial_flow(&exact, _i / 2), degree, ROUND_OFF);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(several_pieces) {
    Mesh *mesh = two_boxes(_i % 2 ? FCFV_HEXAHEDRON : FCFV_TRIANGLE, 2);
    Polynomial exact = random_polynomial(_i, mesh->dimension, 2, true);
    assert_exact(mesh, polynomial_flow(&exact, _i / 2), 2, ROUND_OFF);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Between y = 0 and y = 1, with a mean speed of 1. */
typedef struct {
    double nu, length;
} Channel;

static void parabola(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 6 * x[1] * (1 - x[1]);
}

static void channel_pressure(void *context, const double x[3], double p[3]) {
    const Channel *channel = context;
    p[0] = 12 * channel->nu * (channel->length - x[0]);
}

static Flow poiseuille_flow(Channel *channel, fcfv_condition_kind in, fcfv_condition_kind out) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, channel->nu);
    flow.problem.length = flow.problem.velocity = 0;
    flow.velocity = (fcfv_data){.function = parabola};
    flow.pressure = (fcfv_data){.function = channel_pressure, .context = channel};
    flow_add(&flow, "xmin", in, in == FCFV_PRESSURE ? flow.pressure : flow.velocity);
    flow_add(&flow, "xmax", out, constant_data(0, 0, 0));
    flow_add(&flow, "ymin", FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

/* The last two are the lower half, below a plane of symmetry. */
START_TEST(poiseuille_flow_on_triangles_at_re_1000) {
    static const fcfv_condition_kind ENDS[][2] = {{FCFV_VELOCITY, FCFV_OUTLET},
                                                  {FCFV_PRESSURE, FCFV_PRESSURE},
                                                  {FCFV_PRESSURE, FCFV_OUTLET},
                                                  {FCFV_INLET_SPEED, FCFV_PRESSURE},
                                                  {FCFV_PRESSURE, FCFV_OUTLET}};
    const bool half = _i >= 3;
    Channel channel = {1e-3, 4};
    Mesh *mesh = generated_mesh((fcfv_grid){
        .cells = FCFV_TRIANGLE, .size = {8, 4}, .upper = {4, half ? 0.5 : 1}, .distort = 0.25});
    Flow flow = poiseuille_flow(&channel, ENDS[_i][0], ENDS[_i][1]);
    flow_add(&flow, "ymax", half ? FCFV_SYMMETRY : FCFV_WALL, constant_data(0, 0, 0));
    assert_exact(mesh, flow, 2, ROUND_OFF);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The error is round-off, of up to 1e-6 without fused multiply-add. It grows as about the fourth
 * power of a pyramid's aspect ratio, so theirs is a tenth. With inertia, tetrahedra this long have
 * a second, false solution: see docs/limits.md. */
START_TEST(poiseuille_flow_on_cells_of_aspect_ratio_ten_thousand) {
    Channel channel = {0.1, _i == FCFV_PYRAMID ? 1e3 : 1e4};
    const bool flat = _i <= FCFV_QUAD;
    Mesh *mesh = generated_mesh((fcfv_grid){.cells = (fcfv_cell_type)_i,
                                            .size = {2, 2, flat ? 0 : 1},
                                            .upper = {channel.length, 1, !flat}});
    Flow flow = poiseuille_flow(&channel, _i % 2 ? FCFV_PRESSURE : FCFV_VELOCITY, FCFV_OUTLET);
    flow_add(&flow, "ymax", FCFV_WALL, constant_data(0, 0, 0));
    if (_i == FCFV_TETRAHEDRON)
        flow.problem.equations = FCFV_STOKES;
    if (!flat)
        flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    assert_exact(mesh, flow, 2, 3e-6);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Fluid that enters through an outlet has the given pressure as its total pressure. */
START_TEST(plug_flow_either_way_through_an_outlet) {
    const double speed = _i % 2 ? -3 : 3;
    Mesh *mesh = flat_faced(_i / 2 ? FCFV_PRISM : FCFV_TRIANGLE);
    Flow flow = flow_start(FCFV_HIGH_ORDER, NU);
    flow.velocity = constant_data(speed, 0, 0);
    flow.pressure = constant_data(speed > 0 ? 7 : 7 - speed * speed / 2, 0, 0);
    flow_add(&flow, "xmin", FCFV_INLET_FLOW_RATE, flow.velocity);
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(7, 0, 0));
    flow_add(&flow, NULL, FCFV_SYMMETRY, constant_data(0, 0, 0));
    assert_exact(mesh, flow, 2, ROUND_OFF);
    fcfv_mesh_free(mesh);
}
END_TEST

static void hydrostatic_pressure(void *gravity, const double x[3], double p[3]) {
    p[0] = dot(gravity, x);
}

START_TEST(fluid_at_rest_under_gravity) {
    Mesh *mesh = flat_faced(_i);
    Vector gravity = {3, -9.81, mesh->dimension == 3 ? 2 : 0};
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1e-3);
    flow.problem.length = flow.problem.velocity = 0;
    flow.problem.body_force = constant_data(gravity[0], gravity[1], gravity[2]);
    flow.pressure = (fcfv_data){.function = hydrostatic_pressure, .context = gravity};
    flow_add(&flow, "xmin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    assert_exact(mesh, flow, 1, ROUND_OFF);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The force on xmax is minus the traction, whether that or the velocity is given there. */
START_TEST(force_and_moment_on_one_side) {
    Mesh *mesh = flat_faced(_i % 2 ? FCFV_PRISM : FCFV_TRIANGLE);
    Polynomial exact = random_polynomial(_i, mesh->dimension, 2, true);
    Flow flow = polynomial_flow(&exact, true);
    if (_i / 2)
        flow.conditions[0] = (fcfv_condition){"xmax", FCFV_VELOCITY, .data = flow.velocity};
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 2);
    fcfv_loads loads = loads_on(solver, mesh, "xmax");
    const Group *side = &mesh->group[fcfv_mesh_find_boundary(mesh, "xmax")];
    for (int k = 0; k < side->faces; k++) {
        RulePoint point[64];
        for (int q = mesh_face_rule(mesh, side->face[k], 3, point) - 1; q >= 0; q--) {
            Vector traction, moment;
            add_scaled(point[q].x, 1, mesh->face_centre[side->face[k]]);
            traction_on_xmax(&exact, point[q].x, traction);
            cross(point[q].x, traction, moment);
            add_scaled(loads.force, point[q].weight, traction);
            add_scaled(loads.moment, point[q].weight, moment);
        }
    }
    ck_assert_double_lt(norm(loads.force), 1e-8);
    ck_assert_double_lt(norm(loads.moment), 1e-8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, polynomial_flows_under_a_body_force, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, a_mesh_of_one_cell, 0, 4);
    tcase_add_loop_test(tests, several_pieces, 0, 4);
    tcase_add_loop_test(tests, poiseuille_flow_on_triangles_at_re_1000, 0, 5);
    tcase_add_loop_test(tests, poiseuille_flow_on_cells_of_aspect_ratio_ten_thousand, FCFV_TRIANGLE,
                        FCFV_PYRAMID + 1);
    tcase_add_loop_test(tests, plug_flow_either_way_through_an_outlet, 0, 4);
    tcase_add_loop_test(tests, fluid_at_rest_under_gravity, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, force_and_moment_on_one_side, 0, 4);
}
