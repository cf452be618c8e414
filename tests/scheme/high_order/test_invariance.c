/* What every solution conserves, and what must not change it. */
#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

/* A problem is posed in a frame, and in units. */
typedef struct {
    Vector axes[3], origin;
    double length, nu, density, level;
} Frame;

#define UNTURNED                                                                                   \
    {                                                                                              \
        {1, 0, 0}, {0, 1, 0}, {                                                                    \
            0, 0, 1                                                                                \
        }                                                                                          \
    }
static const Frame FRAMES[] = {
    {UNTURNED, {0}, 1, 0.1, 1, 0},
    {UNTURNED, {0}, 1e-6, 3, 1, 0},
    {UNTURNED, {0}, 1e-3, 1e-6, 998, 101325},
    {UNTURNED, {0}, 1e4, 1.5e-5, 1.2, 0},
    {UNTURNED, {1e4, -3e4, 2e4}, 1, 0.1, 1, 0},
    {{{0.6, -0.8, 0}, {0.8, 0.6, 0}, {0, 0, 1}}, {0}, 1, 0.1, 1, 0},
    {{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0}, 1, 0.1, 1, 0},
    {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}, {7, 0, 0}, 1, 0.1, 1, 0},
    {{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}, {0, 7, 0}, 1, 0.1, 1, 0},
    /* For 3D alone. */
    {{{0.36, 0.48, -0.8}, {-0.8, 0.6, 0}, {0.48, 0.64, 0.6}}, {0}, 1, 0.1, 1, 0}};

static fcfv_data along_axis(const Frame *frame, int axis, double size) {
    return constant_data(size * frame->axes[0][axis], size * frame->axes[1][axis],
                         size * frame->axes[2][axis]);
}

/* The force on the floor of a short channel at Re 10, made dimensionless and turned back. */
static void force_in_frame(fcfv_cell_type type, const Frame *frame, Vector force) {
    const double L = frame->length, U = 10 * frame->nu / L;
    Vector matrix[3];
    for (int a = 0; a < 3; a++)
        set_scaled(matrix[a], L, frame->axes[a]);
    Draft draft = sample_draft(type, 2, 0.2);
    draft_transform(&draft, (const Vector *)matrix, frame->origin);
    Mesh *mesh = built_mesh(&draft);
    Flow flow = flow_start(FCFV_HIGH_ORDER, frame->nu);
    flow.problem.length = flow.problem.velocity = 0;
    flow.problem.density = frame->density;
    flow.problem.body_force = along_axis(frame, 1, -U * U / L);
    flow_add(&flow, "xmin", FCFV_VELOCITY, along_axis(frame, 0, U));
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(frame->level, 0, 0));
    flow_add(&flow, "ymax", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_loads loads = loads_on(solver, mesh, "ymin");
    for (int a = 0; a < 3; a++)
        force[a] = (dot(loads.force, along_axis(frame, a, 1).constant) / loads.area +
                    (a == 1) * frame->level) /
                   (frame->density * U * U);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(units_place_direction_and_pressure_level_change_nothing) {
    const fcfv_cell_type type = _i ? FCFV_PRISM : FCFV_TRIANGLE;
    Vector expected, force;
    force_in_frame(type, &FRAMES[0], expected);
    for (int k = 1; k < COUNT(FRAMES) - (type == FCFV_TRIANGLE); k++) {
        force_in_frame(type, &FRAMES[k], force);
        ck_assert_msg(distance(force, expected) < 1e-7 * norm(expected), "frame %d is off by %g", k,
                      distance(force, expected) / norm(expected));
    }
}
END_TEST

static Mesh *annulus(fcfv_cell_type type, int rings, int around) {
    return generated_mesh((fcfv_grid){FCFV_ANNULUS,
                                      type,
                                      {rings, around, type <= FCFV_QUAD ? 0 : 2},
                                      .upper = {0, 0, 1},
                                      .radii = {1, 2}});
}

/* Large enough that several threads share each loop. */
START_TEST(threads_change_no_bit) {
    Mesh *mesh = _i == 0   ? mixed_square(14, 0.2)
                 : _i == 1 ? mixed_cube(4, 0.2)
                           : annulus(FCFV_TRIANGLE, 4, 40);
    Flow flow = _i < 2 ? cavity_flow(FCFV_HIGH_ORDER, 20) : couette_flow(FCFV_HIGH_ORDER);
    const int degree = mesh->dimension == 2 ? 2 : 1;
    fcfv_set_threads(1);
    Solver *one = solve_at_degree(mesh, &flow, degree);
    const fcfv_loads loads = fcfv_boundary_loads(one, 0, NULL);
    for (int threads = 2; threads <= 5; threads += 3) {
        fcfv_set_threads(threads);
        Solver *many = solve_at_degree(mesh, &flow, degree);
        ck_assert(memcmp(one->system.x, many->system.x,
                         (size_t)system_size(&one->system) * sizeof(double)) == 0);
        ck_assert_double_eq(distance(fcfv_boundary_loads(many, 0, NULL).force, loads.force), 0);
        fcfv_solver_free(many);
    }
    fcfv_solver_free(one);
    fcfv_mesh_free(mesh);
}
END_TEST

static void assert_mass_conserved(const fcfv_solver *solver, const Mesh *mesh) {
    Pool pool = {0};
    double *outflow = NEW(&pool, double, mesh->cells), net = 0;
    fcfv_cell_field(solver, FCFV_FIELD_MASS_FLUX, outflow);
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_double_lt(fabs(outflow[c]), 1e-13);
    for (int g = 0; g < mesh->groups; g++)
        net += fcfv_boundary_loads(solver, g, NULL).flow_rate;
    ck_assert_double_lt(fabs(net), 1e-13);
    pool_free(&pool);
}

/* With the default tolerance, and with warped faces. */
START_TEST(each_cell_conserves_mass) {
    Mesh *mesh = sample_mesh(_i, 2, 0.25);
    Flow flow =
        manufactured_flow(FCFV_HIGH_ORDER, mesh->dimension, _i % 2 ? FCFV_VELOCITY : FCFV_TRACTION);
    fcfv_solver *solver = solve_at_degree(mesh, &flow, _i <= FCFV_HEXAHEDRON ? 2 : 1);
    assert_mass_conserved(solver, mesh);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(no_mass_crosses_a_curved_wall) {
    Mesh *mesh = annulus(_i ? FCFV_PRISM : FCFV_TRIANGLE, 1, 12);
    Flow flow = couette_flow(FCFV_HIGH_ORDER);
    flow_add(&flow, "inner", FCFV_SYMMETRY, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    assert_mass_conserved(solver, mesh);
    /* A slip face reports no flow whatever the solution, so only the other wall is looked at. */
    const int outer = fcfv_mesh_find_boundary(mesh, "outer");
    for (int k = 0; k < mesh->group[outer].faces; k++)
        ck_assert_double_lt(fabs(dot(fcfv_boundary_values(solver, outer, k).velocity,
                                     fcfv_mesh_face(mesh, outer, k).normal)),
                            1e-12);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* In Stokes flow the boundary bears the body force, which has no moment about the centroid. */
START_TEST(forces_and_moments_balance) {
    Mesh *mesh = sample_mesh(_i, 2, _i <= FCFV_TETRAHEDRON ? 0.25 : 0);
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow.problem.density = 3;
    flow.problem.body_force = constant_data(2, -5, mesh->dimension - 2);
    flow_add(&flow, "xmin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, constant_data(4, 0, 0));
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 1 + _i % 2);
    Vector force, moment = {0};
    set_scaled(force, -flow.problem.density, flow.problem.body_force.constant);
    for (int g = 0; g < mesh->groups; g++) {
        const fcfv_loads loads = fcfv_boundary_loads(solver, g, (Vector){0.5, 0.5, 0.5});
        add_scaled(force, 1, loads.force);
        add_scaled(moment, 1, loads.moment);
    }
    ck_assert_double_lt(norm(force), 1e-8);
    ck_assert_double_lt(norm(moment), 1e-8);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Curved walls, projected data, the climb from degree 1, a change of degree, and results. */
static fcfv_status use_solver(fcfv_solver *solver, fcfv_error *error) {
    Flow flow = couette_flow(FCFV_HIGH_ORDER);
    flow.problem.body_force = flow.velocity;
    fcfv_errors errors;
    TRY(fcfv_solver_setup(solver, flow_problem(&flow), error));
    TRY(fcfv_solve(solver, error));
    TRY(fcfv_solver_set(solver, "degree", 1, error));
    TRY(fcfv_solver_setup(solver, flow_problem(&flow), error));
    return fcfv_measure_errors(solver, &flow.velocity, &flow.pressure, &errors, error);
}

static fcfv_status solve_on(void *mesh) {
    fcfv_solver *solver = NULL;
    fcfv_error error;
    fcfv_status status = fcfv_solver_create(mesh, &solver, &error);
    if (status == FCFV_OK)
        status = use_solver(solver, &error);
    fcfv_solver_free(solver);
    return status;
}

START_TEST(any_allocation_may_fail) {
    Mesh *mesh = annulus(FCFV_QUAD, 1, 10);
    fcfv_set_threads(1);
    fail_each_allocation(solve_on, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, units_place_direction_and_pressure_level_change_nothing, 0, 2);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 3);
    tcase_add_loop_test(tests, each_cell_conserves_mass, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, no_mass_crosses_a_curved_wall, 0, 2);
    tcase_add_loop_test(tests, forces_and_moments_balance, 0, SAMPLE_MESHES);
    tcase_add_test(tests, any_allocation_may_fail);
}
