/* What `second-order` gets right to round-off, on seeded random data. */
#include "base/random.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

/* u = u0 + G x without divergence, and p = p0 + f.x under the body force f. */
typedef struct {
    Vector u0, G[3], f;
    double p0;
} Linear;

static const double NU = 0.7;

static Linear random_linear(uint64_t seed, int dimension) {
    Random random = {seed};
    Linear linear = {.p0 = random_between(&random, -1, 1)};
    double divergence = 0;
    for (int a = 0; a < dimension; a++) {
        linear.u0[a] = random_between(&random, -1, 1);
        linear.f[a] = random_between(&random, -5, 5);
        for (int b = 0; b < dimension; b++)
            linear.G[a][b] = random_between(&random, -1, 1);
        divergence += linear.G[a][a];
    }
    linear.G[0][0] -= divergence;
    return linear;
}

static void linear_velocity(void *context, const double x[3], double u[3]) {
    const Linear *linear = context;
    for (int a = 0; a < 3; a++)
        u[a] = linear->u0[a] + dot(linear->G[a], x);
}

static void linear_pressure(void *context, const double x[3], double p[3]) {
    const Linear *linear = context;
    p[0] = linear->p0 + dot(linear->f, x);
}

static void traction_on_xmax(void *context, const double x[3], double t[3]) {
    const Linear *linear = context;
    linear_pressure(context, x, t);
    t[0] = -t[0];
    for (int a = 0; a < 3; a++)
        t[a] += NU * (linear->G[a][0] + linear->G[0][a]);
}

static Flow linear_flow(Linear *linear, bool open) {
    Flow flow = flow_start(FCFV_SECOND_ORDER, NU);
    flow.problem.equations = FCFV_STOKES;
    flow.problem.precision = FCFV_DOUBLE;
    flow.problem.body_force = constant_data(linear->f[0], linear->f[1], linear->f[2]);
    flow.velocity = (fcfv_data){.function = linear_velocity, .context = linear};
    flow.pressure = (fcfv_data){.function = linear_pressure, .context = linear};
    if (open)
        flow_add(&flow, "xmax", FCFV_TRACTION,
                 (fcfv_data){.function = traction_on_xmax, .context = linear});
    flow_add(&flow, NULL, FCFV_VELOCITY, flow.velocity);
    return flow;
}

/* Distortion warps the inner faces of hexahedra, prisms, pyramids and polyhedra. */
START_TEST(linear_stokes_flow) {
    Mesh *mesh = sample_mesh(_i / 2, 3, 0.25);
    Linear linear = random_linear((uint64_t)_i, mesh->dimension);
    Flow flow = linear_flow(&linear, _i % 2);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    ck_assert_double_lt(errors.velocity, 1e-11);
    ck_assert_double_lt(errors.pressure, 1e-11);
    ck_assert_double_lt(errors.face_pressure, 1e-11);
    ck_assert_double_lt(errors.stress, 1e-10);
    ck_assert_double_lt(fcfv_solver_summary(solver).max_cell_flux, 1e-11);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* The exact stress is zero, so its error is not a share of it. */
START_TEST(a_rigid_motion_has_no_error_in_the_stress) {
    Mesh *mesh = sample_mesh(_i, 3, 0.25);
    Linear linear = random_linear((uint64_t)_i, mesh->dimension);
    for (int a = 0; a < 3; a++)
        for (int b = 0; b <= a; b++)
            linear.G[a][b] = b < a ? -linear.G[b][a] : 0;
    Flow flow = linear_flow(&linear, false);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ck_assert_double_lt(flow_errors(solver, &flow).stress, 1e-10);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* On ymin, the force of the fluid is the integral of the stress's second column. */
START_TEST(force_on_a_moving_boundary) {
    Mesh *mesh = sample_mesh(_i, 3, 0.25);
    Linear linear = random_linear((uint64_t)_i, mesh->dimension);
    Flow flow = linear_flow(&linear, true);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_loads loads = loads_on(solver, mesh, "ymin");
    const double p = linear.p0 + (linear.f[0] + linear.f[2]) / 2;
    ck_assert_double_eq_tol(loads.mean_pressure, p, 1e-9);
    ck_assert_double_eq_tol(loads.pressure_force[1], -p, 1e-9);
    ck_assert_double_eq_tol(loads.flow_rate, -linear.u0[1] - (linear.G[1][0] + linear.G[1][2]) / 2,
                            1e-12);
    for (int a = 0; a < 3; a++)
        ck_assert_double_eq_tol(loads.viscous_force[a], NU * (linear.G[a][1] + linear.G[1][a]),
                                1e-9);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* A third of the coordinates are put on the boundary, so edges and corners are hit too. Faces are
 * flat: a warped one holds its mean flow rather than a point value. */
START_TEST(samples_of_a_linear_flow) {
    Mesh *mesh = sample_mesh(_i, 3, _i <= FCFV_TETRAHEDRON ? 0.25 : 0);
    Linear linear = random_linear((uint64_t)_i, mesh->dimension);
    Flow flow = linear_flow(&linear, true);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    Random random = {7};
    double gap = 0;
    for (int k = 0; k < 200; k++) {
        Vector x = {0}, u, p;
        for (int a = 0; a < mesh->dimension; a++)
            x[a] = fmin(fmax(random_between(&random, -0.25, 1.25), 0), 1);
        const fcfv_sample sample = sample_at(solver, x[0], x[1], x[2]);
        linear_velocity(&linear, x, u);
        linear_pressure(&linear, x, p);
        gap += distance(sample.velocity, u) + fabs(sample.pressure - p[0]);
    }
    ck_assert_double_lt(gap, 1e-7);
    ck_assert(!sample_at(solver, 1.01, 0.5, 0.5).inside);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(fluid_at_rest_under_gravity) {
    Mesh *mesh = sample_mesh(_i, 3, 0.25);
    Linear linear = {.f = {3, -9.81, mesh->dimension == 3 ? 2 : 0}};
    Flow flow = linear_flow(&linear, false);
    flow.problem.equations = FCFV_NAVIER_STOKES;
    flow.problem.kinematic_viscosity = 1e-3;
    flow.problem.length = flow.problem.velocity = 0;
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    ck_assert_double_lt(errors.velocity, 1e-11);
    ck_assert_double_lt(errors.pressure, 1e-11);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, linear_stokes_flow, 0, 2 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, a_rigid_motion_has_no_error_in_the_stress, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, force_on_a_moving_boundary, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, samples_of_a_linear_flow, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, fluid_at_rest_under_gravity, 0, SAMPLE_MESHES);
}
