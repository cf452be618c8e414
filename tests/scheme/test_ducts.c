/* Water in ducts and between cylinders, in SI units and with every default, against the textbook.
 */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static const double DENSITY = 998.2, VISCOSITY = 1.002e-3, SPEED = 0.02, WIDTH = 0.005;
static const double LENGTH = 0.1, ATMOSPHERE = 101325, TOLERANCE = 0.005;

static Flow water(void) {
    Flow flow = {.problem = fcfv_problem_defaults()};
    flow.problem.scheme = FCFV_SECOND_ORDER;
    flow.problem.density = DENSITY;
    flow.problem.kinematic_viscosity = VISCOSITY / DENSITY;
    return flow;
}

/* Sends the mean speed along x through `area`, and expects that pressure gradient. The boundaries
 * ymin and zmin are symmetry planes, and ymax and any zmax are walls. Frees the mesh. */
static void check_duct(fcfv_mesh *mesh, double area, double gradient) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    Flow flow = water();
    flow_add(&flow, "xmin", FCFV_INLET_FLOW_RATE, constant_data(SPEED * area, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, "xmax", FCFV_OUTLET, constant_data(ATMOSPHERE, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "ymin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    if (info.dimension == 3)
        flow_add(&flow, "zmin", FCFV_SYMMETRY, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const double drop =
        loads_on(solver, mesh, "xmin").mean_pressure - loads_on(solver, mesh, "xmax").mean_pressure;
    double force = loads_on(solver, mesh, "ymax").force[0];
    if (fcfv_mesh_find_boundary(mesh, "zmax") >= 0)
        force += loads_on(solver, mesh, "zmax").force[0];
    ASSERT_RELATIVE(loads_on(solver, mesh, "xmax").mean_pressure, ATMOSPHERE, 1e-12);
    ASSERT_RELATIVE(drop, gradient * info.upper[0], TOLERANCE);
    ASSERT_RELATIVE(force, gradient * info.upper[0] * area, TOLERANCE);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(a_channel_has_poiseuilles_drop) {
    /* Triangles, unlike quadrilaterals, must be short along the flow. */
    const fcfv_grid halves[] = {
        {.cells = FCFV_QUAD, .size = {10, 16}, .upper = {LENGTH, WIDTH / 2}},
        {.cells = FCFV_TRIANGLE, .size = {160, 24}, .upper = {3 * WIDTH, WIDTH / 2}}};
    check_duct(generated_mesh(halves[_i]), WIDTH / 2, 12 * VISCOSITY * SPEED / (WIDTH * WIDTH));
}

START_TEST(a_square_duct_has_the_drop_of_the_series) {
    double mean = 1.0 / 12; /* of phi, where -laplace(phi) = 1 on the unit square */
    for (int n = 1; n < 100; n += 2)
        mean -= 16 * tanh(n * M_PI / 2) / pow(n * M_PI, 5);
    const fcfv_grid quarter = {
        .cells = FCFV_HEXAHEDRON, .size = {4, 22, 22}, .upper = {LENGTH, WIDTH / 2, WIDTH / 2}};
    check_duct(generated_mesh(quarter), WIDTH * WIDTH / 4,
               VISCOSITY * SPEED / (mean * WIDTH * WIDTH));
}

/* A quarter of a pipe: prisms about the axis, and rings of hexahedra. */
enum { LAYERS = 16, RINGS = 16, SECTORS = 16, DISC = 1 + RINGS * (SECTORS + 1) };
enum { POINTS = DISC * (LAYERS + 1), CELLS = LAYERS * RINGS * SECTORS };
enum { FACES = 2 * RINGS * SECTORS + LAYERS * (SECTORS + 2 * RINGS) };
enum { XMIN, XMAX, YMIN, ZMIN, WALL };

typedef struct {
    double x[POINTS][3];
    fcfv_cell_type type[CELLS];
    int cells, cell_start[CELLS + 1], cell_points[8 * CELLS];
    int faces, face_start[FACES + 1], face_points[4 * FACES], boundary[FACES];
} Pipe;

static int pipe_point(int layer, int ring, int sector) {
    return layer * DISC + (ring == 0 ? 0 : 1 + (ring - 1) * (SECTORS + 1) + sector);
}

static void add_face(Pipe *pipe, int boundary, const int *corner, int corners) {
    const int start = pipe->face_start[pipe->faces];
    memcpy(pipe->face_points + start, corner, corners * sizeof(int));
    pipe->boundary[pipe->faces++] = boundary;
    pipe->face_start[pipe->faces] = start + corners;
}

static void add_cell(Pipe *pipe, int layer, int ring, int sector) {
    const int base[] = {pipe_point(layer, ring, sector), pipe_point(layer, ring + 1, sector),
                        pipe_point(layer, ring + 1, sector + 1),
                        pipe_point(layer, ring, sector + 1)};
    const int size = ring == 0 ? 3 : 4, start = pipe->cell_start[pipe->cells];
    int *corner = pipe->cell_points + start;
    for (int k = 0; k < 2 * size; k++)
        corner[k] = base[k % size] + k / size * DISC;
    pipe->type[pipe->cells++] = ring == 0 ? FCFV_PRISM : FCFV_HEXAHEDRON;
    pipe->cell_start[pipe->cells] = start + 2 * size;
    if (layer == 0)
        add_face(pipe, XMIN, corner, size);
    if (layer == LAYERS - 1)
        add_face(pipe, XMAX, corner + size, size);
    const bool outside[] = {sector == 0, ring == RINGS - 1, sector == SECTORS - 1};
    for (int k = 0; k < 3; k++)
        if (outside[k])
            add_face(pipe, (int[]){ZMIN, WALL, YMIN}[k],
                     (int[]){base[k], base[k + 1], base[k + 1] + DISC, base[k] + DISC}, 4);
}

static fcfv_mesh *pipe_mesh(void) {
    static Pipe pipe;
    memset(&pipe, 0, sizeof pipe);
    for (int layer = 0; layer <= LAYERS; layer++)
        for (int ring = 0; ring <= RINGS; ring++)
            for (int sector = 0; sector <= SECTORS; sector++) {
                const double r = WIDTH / 2 * ring / RINGS, angle = M_PI / 2 * sector / SECTORS;
                set_scaled(pipe.x[pipe_point(layer, ring, sector)], 1,
                           (Vector){LENGTH * layer / LAYERS, r * cos(angle), r * sin(angle)});
                if (layer < LAYERS && ring < RINGS && sector < SECTORS)
                    add_cell(&pipe, layer, ring, sector);
            }
    const fcfv_mesh_arrays arrays = {.points = POINTS,
                                     .cells = CELLS,
                                     .faces = FACES,
                                     .boundaries = WALL + 1,
                                     .coordinates = (double *)pipe.x,
                                     .cell_type = pipe.type,
                                     .cell_start = pipe.cell_start,
                                     .cell_points = pipe.cell_points,
                                     .face_start = pipe.face_start,
                                     .face_points = pipe.face_points,
                                     .face_boundary = pipe.boundary,
                                     .names =
                                         (const char *[]){"xmin", "xmax", "ymin", "zmin", "ymax"}};
    fcfv_error error;
    fcfv_mesh *mesh;
    ASSERT_OK(fcfv_mesh_from_arrays(&arrays, &mesh, &error));
    return mesh;
}

START_TEST(a_round_pipe_has_hagens_drop) {
    check_duct(pipe_mesh(), M_PI * WIDTH * WIDTH / 16, 32 * VISCOSITY * SPEED / (WIDTH * WIDTH));
}

static const double SPIN = 0.5;

static void spinning(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = -SPIN * x[1];
    u[1] = SPIN * x[0];
}

/* One cylinder turns, and drags the other with the torque that holds it back. */
START_TEST(cylinders_feel_couettes_torque) {
    const double a = 0.01, b = 0.015;
    const double torque = 4 * M_PI * VISCOSITY * SPIN * a * a * b * b / (b * b - a * a);
    const char *turning = _i ? "outer" : "inner", *resting = _i ? "inner" : "outer";
    fcfv_mesh *mesh = generated_mesh(
        (fcfv_grid){.shape = FCFV_ANNULUS, .cells = FCFV_QUAD, .size = {16, 96}, .radii = {a, b}});
    Flow flow = water();
    flow_add(&flow, turning, FCFV_VELOCITY, (fcfv_data){.function = spinning});
    flow_add(&flow, resting, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(mesh, &flow);
    ASSERT_RELATIVE(loads_on(solver, mesh, turning).moment[2], -torque, TOLERANCE);
    ASSERT_RELATIVE(loads_on(solver, mesh, resting).moment[2], torque, TOLERANCE);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_channel_has_poiseuilles_drop, 0, 2);
    tcase_add_test(tests, a_square_duct_has_the_drop_of_the_series);
    tcase_add_test(tests, a_round_pipe_has_hagens_drop);
    tcase_add_loop_test(tests, cylinders_feel_couettes_torque, 0, 2);
}
