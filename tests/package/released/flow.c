/* Flow between two plates, on a mesh made from arrays, against Poiseuille's solution.
 *
 *     cc flow.c $(pkg-config --cflags --libs fcfv) -o flow
 */
#include <fcfv.h>
#include <stdio.h>

enum { NX = 80, NY = 20, POINTS = (NX + 1) * (NY + 1), CELLS = NX * NY, FACES = 2 * NY };
static const double LENGTH = 1, HEIGHT = 1, SPEED = 1, VISCOSITY = 0.1;

/* Only the two ends are named. The plates are left to the default condition. */
static fcfv_status make_mesh(fcfv_mesh **mesh, fcfv_error *error) {
    static double x[3 * POINTS];
    static fcfv_cell_type type[CELLS];
    static int cell_start[CELLS + 1], cell_points[4 * CELLS];
    static int face_start[FACES + 1], face_points[2 * FACES], face_boundary[FACES];
    for (int p = 0; p < POINTS; p++) {
        const int i = p % (NX + 1), j = p / (NX + 1);
        x[3 * p] = LENGTH * i / NX;
        x[3 * p + 1] = HEIGHT * j / NY;
    }
    for (int c = 0; c < CELLS; c++) {
        const int first = c + c / NX, step[4] = {0, 1, NX + 2, NX + 1};
        for (int k = 0; k < 4; k++)
            cell_points[4 * c + k] = first + step[k];
        cell_start[c + 1] = 4 * (c + 1);
        type[c] = FCFV_QUAD;
    }
    for (int f = 0; f < FACES; f++) {
        face_boundary[f] = f / NY;
        face_points[2 * f] = f % NY * (NX + 1) + face_boundary[f] * NX;
        face_points[2 * f + 1] = face_points[2 * f] + NX + 1;
        face_start[f + 1] = 2 * (f + 1);
    }
    const fcfv_mesh_arrays arrays = {.points = POINTS,
                                     .coordinates = x,
                                     .cells = CELLS,
                                     .cell_type = type,
                                     .cell_start = cell_start,
                                     .cell_points = cell_points,
                                     .faces = FACES,
                                     .face_start = face_start,
                                     .face_points = face_points,
                                     .face_boundary = face_boundary,
                                     .boundaries = 2,
                                     .names = (const char *[]){"inlet", "outlet"}};
    return fcfv_mesh_from_arrays(&arrays, mesh, error);
}

static void parabola(void *context, const double x[3], double u[3]) {
    (void)context;
    u[0] = 6 * SPEED * x[1] * (HEIGHT - x[1]) / (HEIGHT * HEIGHT);
}

/* Returning false would cancel the solve. */
static bool show(void *stream, const fcfv_event *event) {
    fprintf(stream, "%s\n", event->text);
    return true;
}

static void print_results(const fcfv_mesh *mesh, const fcfv_solver *solver) {
    const double middle[3] = {LENGTH / 2, HEIGHT / 2, 0};
    fcfv_sample sample;
    fcfv_sample_points(solver, 1, middle, &sample);
    const int inlet = fcfv_mesh_find_boundary(mesh, "inlet");
    printf("pressure drop %.4f, exact %.4f\n",
           fcfv_boundary_loads(solver, inlet, NULL).mean_pressure,
           12 * VISCOSITY * SPEED * LENGTH / (HEIGHT * HEIGHT));
    printf("central speed %.4f, exact %.4f\n", sample.velocity[0], 1.5 * SPEED);
}

int main(void) {
    const fcfv_condition conditions[] = {
        {.boundary = "inlet", .kind = FCFV_VELOCITY, .data.function = parabola},
        {.boundary = "outlet", .kind = FCFV_OUTLET},
        {.boundary = NULL, .kind = FCFV_WALL}};
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = VISCOSITY;
    problem.scheme = FCFV_SECOND_ORDER;
    problem.conditions = conditions;
    problem.condition_count = 3;
    problem.progress = show;
    problem.progress_context = stderr;

    fcfv_error error;
    fcfv_mesh *mesh = NULL;
    fcfv_solver *solver = NULL;
    const bool failed = make_mesh(&mesh, &error) || fcfv_solver_create(mesh, &solver, &error) ||
                        fcfv_solver_setup(solver, &problem, &error) || fcfv_solve(solver, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        print_results(mesh, solver);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return failed;
}
