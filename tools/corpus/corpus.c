/* Patch tests on every mesh under some folders. Each scheme is exact for Stokes flows up to some
 * degree, on any mesh with flat faces, so a wrong face, normal, volume or rule shows as an error.
 */
#include <fts.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fcfv.h"

static const double tolerance = 1e-8;

typedef enum { PASSED, WARPED, REFUSED, FAILED, VERDICTS } Verdict;
static const char *const verdict_name[VERDICTS] = {"passed", "warped", "refused", "FAILED"};

typedef struct {
    fcfv_mesh_info info;
    int degree; /* 1 for second-order, and 2 for high-order */
} Patch;

/* Of order one over the mesh, wherever that lies and whatever its size. It has no divergence. Each
 * component's quadratic term is in the next coordinate, and a linear pressure balances them. */
static void patch_velocity(void *context, const double x[3], double u[3]) {
    static const double gradient[3][3] = {{0.7, 1.1, -0.4}, {-0.3, -0.7, 0.9}, {0.5, -0.8, 0}};
    const Patch *patch = context;
    const fcfv_mesh_info *info = &patch->info;
    const int d = info->dimension == 2 ? 2 : 3;
    double size = 0;
    for (int i = 0; i < 3; i++) {
        size = fmax(size, info->upper[i] - info->lower[i]);
        u[i] = 0;
    }
    for (int j = 0; j < d; j++) {
        const int axis = info->axes[j];
        const double y = (x[axis] - (info->lower[axis] + info->upper[axis]) / 2) / size;
        for (int i = 0; i < d; i++)
            u[info->axes[i]] += gradient[i][j] * y;
        if (patch->degree == 2)
            u[info->axes[(j + d - 1) % d]] += 2 * y * y;
    }
}

static fcfv_status measure_error(const fcfv_mesh *mesh, int degree, double *worst,
                                 fcfv_error *error) {
    Patch patch = {fcfv_mesh_describe(mesh), degree};
    const fcfv_condition everywhere = {.kind = FCFV_VELOCITY,
                                       .data = {.function = patch_velocity, .context = &patch}};
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = 1;
    problem.equations = FCFV_STOKES;
    problem.scheme = degree == 1 ? FCFV_SECOND_ORDER : FCFV_HIGH_ORDER;
    problem.conditions = &everywhere;
    problem.condition_count = 1;

    fcfv_solver *solver = NULL;
    fcfv_errors errors = {0};
    fcfv_status status = fcfv_solver_create(mesh, &solver, error);
    if (status == FCFV_OK)
        status = fcfv_solver_set(solver, "curved", 0, error);
    if (status == FCFV_OK)
        status = fcfv_solver_setup(solver, &problem, error);
    if (status == FCFV_OK)
        status = fcfv_solve(solver, error);
    if (status == FCFV_OK)
        status = fcfv_measure_errors(solver, &everywhere.data, NULL, &errors, error);
    fcfv_solver_free(solver);
    if (status == FCFV_OK)
        *worst = errors.face_velocity > errors.velocity ? errors.face_velocity : errors.velocity;
    return status;
}

/* A warped face causes an error, but one smaller than its warp. */
static Verdict judge(const fcfv_mesh *mesh, double worst) {
    if (worst <= tolerance)
        return PASSED;
    return worst <= fcfv_mesh_measure(mesh).warp.worst ? WARPED : FAILED;
}

static Verdict test_mesh(const char *path) {
    fcfv_mesh *mesh;
    fcfv_error error;
    const fcfv_status read = fcfv_mesh_read(path, 1, &mesh, &error);
    if (read != FCFV_OK) {
        const Verdict verdict = read == FCFV_BAD_INPUT ? REFUSED : FAILED;
        printf("%-7s %s\n", verdict_name[verdict], error.message);
        return verdict;
    }
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    double linear = NAN, quadratic = NAN;
    const bool solved = measure_error(mesh, 1, &linear, &error) == FCFV_OK &&
                        measure_error(mesh, 2, &quadratic, &error) == FCFV_OK;
    const Verdict first = judge(mesh, linear), second = judge(mesh, quadratic);
    const Verdict verdict = first > second ? first : second;
    printf("%-7s %3d %9d %17.11g %8.1e %9.1e  %s\n", verdict_name[verdict], info.dimension,
           info.cells, info.volume, linear, quadratic, path);
    if (!solved)
        printf("        %s\n", error.message);
    fcfv_mesh_free(mesh);
    return verdict;
}

static bool is_mesh(const FTSENT *entry) {
    static const char *const suffixes[] = {".msh",    ".su2",    ".cas",    ".cgns",    ".unv",
                                           ".msh.gz", ".su2.gz", ".cas.gz", ".cgns.gz", ".unv.gz"};
    if (entry->fts_info == FTS_D)
        return strcmp(entry->fts_name, "polyMesh") == 0;
    const char *end = entry->fts_path + entry->fts_pathlen;
    for (size_t i = 0; entry->fts_info == FTS_F && i < sizeof suffixes / sizeof *suffixes; i++)
        if (entry->fts_pathlen > strlen(suffixes[i]) &&
            strcasecmp(end - strlen(suffixes[i]), suffixes[i]) == 0)
            return true;
    return false;
}

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

int main(int count, char **arguments) {
    FTS *walk = count > 1 ? fts_open(arguments + 1, FTS_LOGICAL, by_name) : NULL;
    if (!walk) {
        fprintf(stderr, "usage: make corpus DIR=FOLDER\n");
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("%-7s %3s %9s %17s %8s %9s  %s\n", "result", "dim", "cells", "volume", "linear",
           "quadratic", "mesh");
    int tally[VERDICTS] = {0};
    for (const FTSENT *entry; (entry = fts_read(walk));)
        if (is_mesh(entry) || entry->fts_info == FTS_NS || entry->fts_info == FTS_DNR)
            tally[test_mesh(entry->fts_path)]++;
    fts_close(walk);
    printf("%d passed, %d inexact on warped faces, %d refused, %d failed\n", tally[PASSED],
           tally[WARPED], tally[REFUSED], tally[FAILED]);
    if (tally[PASSED] + tally[WARPED] + tally[FAILED] > 0)
        return tally[FAILED] > 0;
    fprintf(stderr, "No mesh file or polyMesh folder could be read there.\n");
    return 2;
}
