/* A restart file, as it is and with its checksums made right, offered to solvers in 2D and 3D. */
#include <stdlib.h>

#include "../../tests/support/restarts.h"
#include "fuzz.h"

static const fcfv_scheme SCHEMES[] = {FCFV_HYBRID, FCFV_ORIGINAL, FCFV_HIGH_ORDER};
enum { SOLVERS = 2 * COUNT(SCHEMES) };

/* The domains of the seeds: a square in x and z, and a cube. */
static fcfv_status make_mesh(bool flat, fcfv_mesh **mesh) {
    const fcfv_mesh_arrays square = {
        .points = 4,
        .cells = 2,
        .coordinates = (const double[]){0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1},
        .cell_type = (const fcfv_cell_type[]){FCFV_TRIANGLE, FCFV_TRIANGLE},
        .cell_start = (const int[]){0, 3, 6},
        .cell_points = (const int[]){0, 1, 2, 0, 2, 3}};
    const fcfv_grid cube = {.cells = FCFV_HEXAHEDRON, .size = {2, 2, 2}, .upper = {1, 1, 1}};
    return flat ? fcfv_mesh_from_arrays(&square, mesh, NULL)
                : fcfv_mesh_generate(&cube, mesh, NULL);
}

static fcfv_solver *make_solver(bool flat, fcfv_scheme scheme) {
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = 1;
    problem.scheme = scheme;
    problem.conditions = &(fcfv_condition){.kind = FCFV_WALL};
    problem.condition_count = 1;
    fcfv_mesh *mesh;
    fcfv_solver *solver;
    if (make_mesh(flat, &mesh) != FCFV_OK || fcfv_solver_create(mesh, &solver, NULL) != FCFV_OK ||
        fcfv_solver_setup(solver, &problem, NULL) != FCFV_OK)
        abort();
    return solver;
}

static void offer(const uint8_t *data, size_t size) {
    static fcfv_solver *solver[SOLVERS];
    const char *path = fuzz_file("restart", data, size);
    for (int i = 0; i < SOLVERS; i++) {
        fcfv_error error = {{0}};
        if (!solver[i])
            solver[i] = make_solver(i % 2, SCHEMES[i / 2]);
        fuzz_check(fcfv_read_restart(solver[i], path, &error), &error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    offer(data, size);
    uint8_t *sealed = malloc(size + 1);
    if (!sealed)
        return 0;
    memcpy(sealed, data, size);
    seal_restart(sealed, size);
    offer(sealed, size);
    free(sealed);
    return 0;
}
