/* Two rounds with the size field, from a coarse mesh of a backward-facing step, against a uniform
 * mesh with at least as many cells. Each mesh's limit is the error of the one that it must beat.
 * The reference is degree 4 on a mesh that is graded towards the step's edge without the field. */
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "case/phrase.h"
#include "cli/results/remesh.h"
#include "validate.h"

enum { ROUNDS = 2, QUANTITIES = 2 };

static const double COARSE_SIZE = 0.5;
static const char *const NAMES[QUANTITIES] = {"pressure drop", "force on the step"};

static double latest[QUANTITIES], reference[QUANTITIES], rival[QUANTITIES];

/* Returns the number of cells. `option` is up to six more words for Gmsh. */
static int make_mesh(const char *path, const char *const option[6]) {
    const char *words[14] = {"gmsh", "-2", "-v", "2", "-o", path, "data/geometry/step.geo"};
    for (int i = 0; i < 6; i++)
        words[7 + i] = option[i];
    const union {
        const char **given;
        char **taken;
    } list = {words};
    pid_t child;
    int status;
    fcfv_error error = {
        "Gmsh failed or is missing. On Debian or Ubuntu: sudo apt-get install gmsh"};
    const bool meshed = posix_spawnp(&child, "gmsh", NULL, NULL, list.taken, environ) == 0 &&
                        waitpid(child, &status, 0) == child && status == 0;
    must(meshed ? FCFV_OK : FCFV_BAD_INPUT, &error);
    fcfv_mesh *mesh;
    must(fcfv_mesh_read(path, 1, &mesh, &error), &error);
    const int cells = fcfv_mesh_describe(mesh).cells;
    fcfv_mesh_free(mesh);
    return cells;
}

static int make_uniform(Pool *pool, const char *path, double size) {
    return make_mesh(path, (const char *[6]){"-setnumber", "h", phrase_of(pool, "%g", size)});
}

static fcfv_loads loads_on(const Job *job, const char *name) {
    return fcfv_boundary_loads(job->solver, fcfv_mesh_find_boundary(job->mesh, name), NULL);
}

/* Writes the size field too, if it has a path. */
static void measure(const Job *job, const char *sizes, double unused) {
    (void)unused;
    fcfv_error error;
    Results results = job->results;
    latest[0] = loads_on(job, "inlet").mean_pressure - loads_on(job, "outlet").mean_pressure;
    latest[1] = loads_on(job, "step").force[0];
    if (sizes)
        must(write_sizes(&results, sizes, &error), &error);
}

static void compare(const Job *job, const char *sizes, double unused) {
    measure(job, sizes, unused);
    for (int q = 0; q < QUANTITIES; q++)
        report_relative(NAMES[q], latest[q], reference[q], 100 * fabs(rival[q] / reference[q] - 1));
}

static void solve(const char *mesh, int degree, const char *label, const char *sizes,
                  double kept[QUANTITIES]) {
    Settings settings = {0};
    add_setting(&settings, "mesh.file=%s", mesh);
    add_setting(&settings, "model.degree=%d", degree);
    run_case(&(Benchmark){"refinement", label ? compare : measure, sizes, 0},
             label ? label : "refinement", settings);
    for (int q = 0; kept && q < QUANTITIES; q++)
        kept[q] = latest[q];
}

static void refine(Pool *pool, int degree) {
    const char *adapted = phrase_of(pool, "%s/step_adapted.msh", build_folder()),
               *uniform = phrase_of(pool, "%s/step_uniform.msh", build_folder()),
               *sizes = phrase_of(pool, "%s/step_sizes.pos", build_folder());
    const int coarse_cells = make_uniform(pool, adapted, COARSE_SIZE);
    int cells = coarse_cells;
    for (int round = 0; round < ROUNDS; round++) {
        solve(adapted, degree, NULL, sizes, round == 0 ? rival : NULL);
        cells = make_mesh(adapted, (const char *[6]){sizes});
    }
    double size = COARSE_SIZE * sqrt((double)coarse_cells / cells);
    while (make_uniform(pool, uniform, size) < cells)
        size *= 0.98;
    solve(uniform, degree, phrase_of(pool, "step, uniform, k = %d", degree), NULL, rival);
    solve(adapted, degree, phrase_of(pool, "step, two rounds, k = %d", degree), NULL, NULL);
}

void run_refinement(void) {
    Pool pool = {0};
    const char *graded = phrase_of(&pool, "%s/step_graded.msh", build_folder());
    make_mesh(graded, (const char *[6]){"-setnumber", "h", "0.25", "-setnumber", "edge", "1e-4"});
    solve(graded, 4, NULL, NULL, reference);
    refine(&pool, 2);
    refine(&pool, 4);
    pool_free(&pool);
}
