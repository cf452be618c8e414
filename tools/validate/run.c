/* Solves one case, and prints its rows of a Markdown table. */
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "validate.h"

static const char *build;
static char row_start[128]; /* the case's own columns, for its first row */
static int misses;

void start_table(const char *folder) {
    build = folder;
    printf("| %-24s | %8s | %8s | %-24s | %11s | %11s | %10s | %9s | %-6s |\n", "Case", "Cells",
           "Seconds", "Quantity", "Ours", "Published", "Error", "Limit", "");
    printf("|---|--:|--:|---|--:|--:|--:|--:|---|\n");
}

const char *build_folder(void) {
    return build;
}

int count_misses(void) {
    return misses;
}

static void report(const char *quantity, double ours, double published, double error,
                   double tolerance, const char *unit) {
    const bool met = fabs(error) <= tolerance;
    misses += !met;
    printf("| %-46s | %-24s | %11.6g | %11.6g | %+8.2g%-2s | %7.2g%-2s | %-6s |\n", row_start,
           quantity, ours, published, error, unit, tolerance, unit, met ? "met" : "MISSED");
    snprintf(row_start, sizeof row_start, "%-24s | %8s | %8s", "", "", "");
}

void report_relative(const char *quantity, double ours, double published, double percent) {
    report(quantity, ours, published, 100 * (ours / published - 1), percent, " %");
}

void report_absolute(const char *quantity, double ours, double published, double tolerance) {
    report(quantity, ours, published, ours - published, tolerance, "");
}

void add_setting(Settings *settings, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(settings->text[settings->count++], sizeof *settings->text, format, arguments);
    va_end(arguments);
}

/* A case whose mesh was made in the build folder is pointed there, wherever that folder is. */
static fcfv_status solve_case(const char *name, Settings *settings, Pool *pool, Case *spec,
                              Job *job, fcfv_error *error) {
    static char path[PATH_MAX], mesh[PATH_MAX], folder[PATH_MAX];
    const char *setting[COUNT(settings->text)];
    snprintf(path, sizeof path, "data/validation/%s.ini", name);
    snprintf(mesh, sizeof mesh, "%s/meshes/%s.msh", build, name);
    snprintf(folder, sizeof folder, "%s/validation/%s", build, name);
    if (access(mesh, R_OK) == 0)
        add_setting(settings, "mesh.file=%s", mesh);
    for (int i = 0; i < settings->count; i++)
        setting[i] = settings->text[i];
    static Text text;
    TRY(text_read(pool, path, MAX_CASE_BYTES, &text, error));
    TRY(case_parse(&text, setting, settings->count, spec, error));
    TRY(job_load(job, spec, error));
    TRY(job_set_up(job, error));
    return job_solve(job, folder, error);
}

bool run_case(const Benchmark *benchmark, const char *label, Settings settings) {
    const double started = clock_seconds();
    Pool pool = {0};
    Case spec = {0};
    Job job = {.progress.quiet = true};
    fcfv_error error;
    const bool solved =
        solve_case(benchmark->name, &settings, &pool, &spec, &job, &error) == FCFV_OK;
    if (solved) {
        snprintf(row_start, sizeof row_start, "%-24s | %8d | %8.2f", label,
                 fcfv_mesh_describe(job.mesh).cells, clock_seconds() - started);
        benchmark->compare(&job, benchmark->key, benchmark->tolerance);
    } else {
        printf("| %-24s | MISSED: %s\n", label, error.message);
        misses++;
    }
    fflush(stdout);
    job_free(&job);
    case_free(&spec);
    pool_free(&pool);
    return solved;
}
