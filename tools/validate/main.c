/* usage: validate BUILD_FOLDER [CASE...], from the project's root. Prints a Markdown table. */
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "validate.h"

static char row_start[128]; /* the case's own columns, for its first row */
static int misses;

static void report(const char *quantity, double ours, double published, double error,
                   double tolerance, const char *unit) {
    const bool met = fabs(error) <= tolerance;
    misses += !met;
    printf("| %-43s | %-24s | %9.5g | %9.5g | %+8.2g%-2s | %5g%-2s | %-6s |\n", row_start, quantity,
           ours, published, error, unit, tolerance, unit, met ? "met" : "MISSED");
    snprintf(row_start, sizeof row_start, "%-21s | %8s | %8s", "", "", "");
}

void report_relative(const char *quantity, double ours, double published, double percent) {
    report(quantity, ours, published, 100 * (ours / published - 1), percent, " %");
}

void report_absolute(const char *quantity, double ours, double published, double tolerance) {
    report(quantity, ours, published, ours - published, tolerance, "");
}

/* A case whose mesh was made in the build folder is pointed there, wherever that folder is. */
static fcfv_status solve_case(const char *build, const char *name, Pool *pool, Case *spec, Job *job,
                              fcfv_error *error) {
    static char path[PATH_MAX], mesh[PATH_MAX], folder[PATH_MAX];
    const char *setting = mesh;
    snprintf(path, sizeof path, "data/validation/%s.ini", name);
    snprintf(mesh, sizeof mesh, "mesh.file=%s/meshes/%s.msh", build, name);
    snprintf(folder, sizeof folder, "%s/validation/%s", build, name);
    static Text text;
    TRY(text_read(pool, path, MAX_CASE_BYTES, &text, error));
    TRY(case_parse(&text, &setting, access(strchr(mesh, '=') + 1, R_OK) == 0, spec, error));
    TRY(job_load(job, spec, error));
    TRY(job_set_up(job, error));
    return job_solve(job, folder, error);
}

static void run_benchmark(const char *build, const Benchmark *benchmark) {
    const double started = clock_seconds();
    Pool pool = {0};
    Case spec = {0};
    Job job = {.progress.quiet = true};
    fcfv_error error;
    if (solve_case(build, benchmark->name, &pool, &spec, &job, &error) == FCFV_OK) {
        snprintf(row_start, sizeof row_start, "%-21s | %8d | %8.2f", benchmark->name,
                 fcfv_mesh_describe(job.mesh).cells, clock_seconds() - started);
        benchmark->compare(&job, benchmark->key, benchmark->tolerance);
    } else {
        printf("| %-21s | MISSED: %s\n", benchmark->name, error.message);
        misses++;
    }
    fflush(stdout);
    job_free(&job);
    case_free(&spec);
    pool_free(&pool);
}

static const Benchmark *find_benchmark(const char *name) {
    for (int i = 0; i < BENCHMARK_COUNT; i++)
        if (strcmp(BENCHMARKS[i].name, name) == 0)
            return &BENCHMARKS[i];
    fprintf(stderr, "there is no case '%s'; they are the files in data/validation, without .ini\n",
            name);
    exit(2);
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "usage: validate BUILD_FOLDER [CASE...]\n");
        return 2;
    }
    printf("| %-21s | %8s | %8s | %-24s | %9s | %9s | %10s | %7s | %-6s |\n", "Case", "Cells",
           "Seconds", "Quantity", "Ours", "Published", "Error", "Limit", "");
    printf("|---|--:|--:|---|--:|--:|--:|--:|---|\n");
    for (int i = 0; i < (argc > 2 ? argc - 2 : BENCHMARK_COUNT); i++)
        run_benchmark(argv[1], argc > 2 ? find_benchmark(argv[i + 2]) : &BENCHMARKS[i]);
    if (misses)
        fprintf(stderr, "%d missed.\n", misses);
    return misses > 0;
}
