/* Flows along curved walls on coarse meshes, against exact solutions. */
#include "support/mesh_files.h"
#include "support/meshes.h"
#include "support/pipes.h"

#define MESHES "tests/scheme/high_order/meshes/"

static double drop_of(const fcfv_solver *solver, const Mesh *mesh, const char *in,
                      const char *out) {
    return loads_on(solver, mesh, in).mean_pressure - loads_on(solver, mesh, out).mean_pressure;
}

/* Hagen and Poiseuille's flow at Re 100, in layers 17 times thinner than the gap. The second run
 * has other units, and a pressure level far above the drop. */
START_TEST(a_pipe_gets_its_drop_and_its_forces) {
    const double D = _i ? 1e-3 : 1, U = _i ? 20 : 1, density = _i ? 800 : 1, level = _i ? 1e7 : 0;
    Mesh *mesh = pipe_mesh((Pipe){.sides = 12, .slices = 2, .length = 1, .layer = 1e-3, .unit = D});
    Flow flow = pipe_flow(U * D / 100);
    flow.problem.density = density;
    flow.conditions[0].data.constant[0] = U;
    flow.conditions[1].data.constant[0] = level;
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const double drop = 0.32 * density * U * U, area = M_PI * D * D / 4, tolerance = 3e-3;
    const fcfv_loads wall = loads_on(solver, mesh, "wall"), out = loads_on(solver, mesh, "zmax");
    ASSERT_RELATIVE(drop_of(solver, mesh, "zmin", "zmax"), drop, tolerance);
    ASSERT_RELATIVE(wall.force[2], drop * area, tolerance);
    ASSERT_RELATIVE(wall.viscous_force[2], drop * area, tolerance);
    ASSERT_RELATIVE(-loads_on(solver, mesh, "zmin").force[2] - level * area, drop * area,
                    tolerance);
    ck_assert_double_eq_tol(out.force[2], level * area, tolerance * drop * area);
    const int boundary = fcfv_mesh_find_boundary(mesh, "wall");
    for (int k = 0; k < mesh->group[boundary].faces; k++)
        ASSERT_RELATIVE(fcfv_boundary_values(solver, boundary, k).shear[2], drop / 4, tolerance);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(pipes_from_openfoam_get_their_drop) {
    Mesh *mesh = read_mesh(_i ? MESHES "dual_pipe" : MESHES "snappy_pipe");
    Flow flow = pipe_flow(0.01);
    flow.conditions[0].boundary = "inlet";
    flow.conditions[1].boundary = "outlet";
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(drop_of(solver, mesh, "inlet", "outlet"), 0.32, 0.005);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(plug_flow_passes_a_slip_pipe_unchanged) {
    Mesh *mesh = pipe_mesh((Pipe){.sides = 12, .slices = 2, .length = 1, .layer = 0.01});
    Flow flow = pipe_flow(0.01);
    flow.conditions[0] =
        (fcfv_condition){"zmin", FCFV_INLET_FLOW_RATE, .data.constant = {M_PI / 4}};
    flow.conditions[2].kind = FCFV_SYMMETRY;
    if (_i)
        flow.conditions[1] = (fcfv_condition){"zmax", FCFV_VELOCITY, .data.constant = {0, 0, 1}};
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(sample_at(solver, 0.1, 0.2, 0.7).velocity[2], 1, 1e-6);
    ASSERT_RELATIVE(loads_on(solver, mesh, "zmax").flow_rate, M_PI / 4, 1e-10);
    ck_assert_double_eq_tol(loads_on(solver, mesh, "wall").flow_rate, 0, 1e-14);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static Mesh *ring(fcfv_cell_type type, int across, double first_layer) {
    return generated_mesh((fcfv_grid){
        FCFV_ANNULUS, type, {across, 16, 1}, .radii = {1, 2}, .first_layer = {first_layer}});
}

/* Stokes flow with the stream function f(r) sin(theta). It has no shear at r = 1, but some nearby.
 */
static void past_cylinder(void *context, const double x[3], double u[3]) {
    (void)context;
    const double r = hypot(x[0], x[1]), c = x[0] / r, s = x[1] / r;
    const double f = r * log(r) + (r * r * r - 1 / r) / 8;
    const double slope = log(r) + 1 + (3 * r * r + 1 / (r * r)) / 8;
    u[0] = f / r * c * c + slope * s * s;
    u[1] = (f / r - slope) * s * c;
}

/* Frees the mesh. */
static fcfv_loads inner_loads(Mesh *mesh, Flow *flow) {
    fcfv_solver *solver = solve_flow(mesh, flow);
    const fcfv_loads loads = loads_on(solver, mesh, "inner");
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return loads;
}

static Flow creeping_flow(fcfv_condition_kind inner, fcfv_data outer) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow.problem.equations = FCFV_STOKES;
    flow_add(&flow, "inner", inner, constant_data(0, 0, 0));
    flow_add(&flow, "outer", FCFV_VELOCITY, outer);
    return flow;
}

START_TEST(a_shear_free_cylinder_of_16_sides_gets_its_drag) {
    Flow flow = creeping_flow(FCFV_SYMMETRY, (fcfv_data){.function = past_cylinder});
    Mesh *mesh = ring(_i % 2 ? FCFV_TRIANGLE : FCFV_QUAD, _i < 2 ? 4 : 10, _i < 2 ? 0 : 2e-3);
    ASSERT_RELATIVE(inner_loads(mesh, &flow).force[0], 4 * M_PI, 1e-3);
}

/* Stokes's flow past the unit sphere, or Hadamard and Rybczynski's if it slips. */
static void past_sphere(void *slips, const double x[3], double u[3]) {
    const double r = norm(x);
    const double a = *(bool *)slips ? 0.5 / r : 0.75 / r, b = *(bool *)slips ? 0 : 0.25 / pow(r, 3);
    set_scaled(u, (3 * b - a) * x[0] / (r * r), x);
    u[0] += 1 - a - b;
}

/* Gmsh has left tetrahedra on this sphere that are far flatter than the gap to the true wall. */
START_TEST(a_coarse_sphere_gets_its_drag) {
    bool slips = _i;
    Flow flow = creeping_flow(slips ? FCFV_SYMMETRY : FCFV_WALL,
                              (fcfv_data){.function = past_sphere, .context = &slips});
    const fcfv_loads loads = inner_loads(read_mesh(MESHES "spheres.msh.gz"), &flow);
    const double drag = (slips ? 4 : 6) * M_PI;
    ck_assert_double_lt(distance(loads.force, (Vector){drag, 0, 0}), (slips ? 1e-3 : 3e-3) * drag);
    ASSERT_RELATIVE(loads.pressure_force[0], drag / 3, 0.05);
}

START_TEST(a_coarse_sphere_at_rest_gets_its_buoyancy) {
    Mesh *mesh = read_mesh(MESHES "spheres.msh.gz");
    Flow flow = creeping_flow(FCFV_WALL, constant_data(0, 0, 0));
    flow.problem.body_force = constant_data(0, 0, -10);
    fcfv_solver *solver = set_up_at_degree(mesh, &flow, 1);
    fcfv_error error;
    ASSERT_OK(fcfv_solve(solver, &error));
    const fcfv_loads loads = loads_on(solver, mesh, "inner");
    const double buoyancy = 40 * M_PI / 3;
    ck_assert_double_lt(distance(loads.force, (Vector){0, 0, buoyancy}), 2e-3 * buoyancy);
    ck_assert_double_lt(norm(loads.viscous_force), 1e-8 * buoyancy);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

static void spin(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = -x[1];
    u[1] = x[0];
}

START_TEST(a_coarse_annulus_gets_couette_s_torque) {
    const double viscosity = _i ? 0.01 : 1;
    Flow flow = flow_start(FCFV_HIGH_ORDER, viscosity);
    flow_add(&flow, "inner", FCFV_VELOCITY, (fcfv_data){.function = spin});
    flow_add(&flow, "outer", FCFV_WALL, constant_data(0, 0, 0));
    ASSERT_RELATIVE(inner_loads(ring(FCFV_QUAD, 3, 0), &flow).moment[2], -16 * M_PI * viscosity / 3,
                    _i ? 3e-3 : 1e-3);
}

static double diffuser(double z) {
    return 0.5 + 0.125 * fmin(fmax(z - 1, 0), 1);
}

/* The kinks are of 7 degrees, and the facets turn by 30. Rounding them would change the area. */
START_TEST(a_conical_diffuser_keeps_its_kinks) {
    Mesh *mesh =
        pipe_mesh((Pipe){.sides = 12, .slices = 9, .length = 3, .layer = 0.1, .radius = diffuser});
    Flow flow = pipe_flow(1);
    fcfv_solver *solver = set_up_at_degree(mesh, &flow, 1);
    ASSERT_RELATIVE(loads_on(solver, mesh, "wall").area, M_PI * (2.25 + 1.125 * hypot(1, 0.125)),
                    1e-5);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_pipe_gets_its_drop_and_its_forces, 0, 2);
    tcase_add_loop_test(tests, pipes_from_openfoam_get_their_drop, 0, 2);
    tcase_add_loop_test(tests, plug_flow_passes_a_slip_pipe_unchanged, 0, 2);
    tcase_add_loop_test(tests, a_shear_free_cylinder_of_16_sides_gets_its_drag, 0, 3);
    tcase_add_loop_test(tests, a_coarse_sphere_gets_its_drag, 0, 2);
    tcase_add_test(tests, a_coarse_sphere_at_rest_gets_its_buoyancy);
    tcase_add_loop_test(tests, a_coarse_annulus_gets_couette_s_torque, 0, 2);
    tcase_add_test(tests, a_conical_diffuser_keeps_its_kinks);
}
