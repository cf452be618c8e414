/* Every row of high_order.csv, which an independent implementation wrote, within the tolerances of
 * its header. */
#include <stdio.h>
#include <string.h>

#include "api/solver.h"
#include "results/results.h"
#include "validate.h"

/* In percent: of the drag or the drop, and of an error or a roughness. */
static const double FORCE_PERCENT = 0.01, NORM_PERCENT = 1, NORM_PERCENT_AT_DEGREE_1 = 3;

/* By the start of a row's name, and its cells. */
static const struct {
    const char *name;
    int cells;
    const char *file, *setting;
} CASES[] = {{"kovasznay quad", 64, "crosscheck_kovasznay", "mesh.size=8 8"},
             {"kovasznay quad", 256, "crosscheck_kovasznay", "mesh.size=16 16"},
             {"kovasznay triangle", 128, "crosscheck_kovasznay", "mesh.size=8 8"},
             {"kovasznay triangle", 512, "crosscheck_kovasznay", "mesh.size=16 16"},
             {"dfg ", 501, "high_dfg_2d", "mesh.file=data/meshes/dfg_501.msh.gz"},
             {"dfg ", 1894, "high_dfg_2d", "mesh.file=data/meshes/dfg_1894.msh.gz"},
             {"pipe", 833, "crosscheck_pipe", "mesh.file=data/meshes/pipe_833.msh.gz"},
             {"pipe", 2453, "crosscheck_pipe", "mesh.file=data/meshes/pipe_2453.msh.gz"},
             {"dfg3d", 2049, "high_dfg_3d", "mesh.file=data/meshes/dfg3d_2049.msh.gz"},
             {"sphere", 871, "high_sphere", "mesh.file=data/meshes/sphere_871.msh.gz"}};

static Csv table;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

typedef struct {
    char text[128];
} Run;

/* The fields of a row that say what is solved. */
static Run run_of(int row) {
    Run run;
    snprintf(run.text, sizeof run.text, "%s,%s,%s", csv_field(&table, row, 0),
             csv_field(&table, row, 1), csv_field(&table, row, 2));
    return run;
}

static double job_roughness(const Job *job) {
    double roughness;
    fcfv_error error;
    must(fcfv_estimate(job->solver, "roughness", &roughness, &error), &error);
    return roughness;
}

static void compare_row(const Job *job, int row, double norm_percent) {
    const char *quantity = csv_field(&table, row, 3);
    const char *body = starts_with(csv_field(&table, row, 0), "sphere") ? "sphere" : "cylinder";
    const double value = number_in(&table, row, "value");
    const Record *errors = &job->results.errors;
    if (strcmp(quantity, "velocity") == 0)
        report_relative("velocity error", record_scalar(errors, L2_VELOCITY), value, norm_percent);
    else if (strcmp(quantity, "pressure") == 0)
        report_relative("pressure error", record_scalar(errors, L2_PRESSURE), value, norm_percent);
    else if (strcmp(quantity, "roughness") == 0)
        report_relative(quantity, job_roughness(job), value, norm_percent);
    else if (strcmp(quantity, "Cd") == 0)
        report_relative(quantity, coefficient(job, body, 0), value, FORCE_PERCENT);
    else if (strcmp(quantity, "Cl") == 0)
        report_absolute(quantity, coefficient(job, body, 1), value,
                        FORCE_PERCENT / 100 * coefficient(job, body, 0));
    else
        report_relative("drop over exact", pipe_drop(job), value, FORCE_PERCENT);
}

static void compare_run(const Job *job, const char *run, double norm_percent) {
    for (int row = 0; row < table.rows; row++)
        if (strcmp(run_of(row).text, run) == 0)
            compare_row(job, row, norm_percent);
}

static int case_of(const char *name, int cells) {
    fcfv_error error;
    for (int i = 0; i < COUNT(CASES); i++)
        if (starts_with(name, CASES[i].name) && cells == CASES[i].cells)
            return i;
    must(FAIL(&error, FCFV_BAD_INPUT, "no case has %s on %d cells", name, cells), &error);
    return 0;
}

static void solve_run(int row) {
    const char *name = csv_field(&table, row, 0), *reynolds = strstr(name, "Re=");
    const int degree = (int)number_in(&table, row, "degree");
    const int i = case_of(name, (int)number_in(&table, row, "cells"));
    Settings settings = {0};
    add_setting(&settings, "%s", CASES[i].setting);
    add_setting(&settings, "model.degree=%d", degree);
    if (starts_with(name, "kovasznay"))
        add_setting(&settings, "mesh.cells=%s", strchr(name, ' ') + 1);
    if (starts_with(name, "pipe") && reynolds)
        add_setting(&settings, "constants.%s", reynolds);
    char label[64];
    snprintf(label, sizeof label, "%s, k=%d", name, degree);
    const Run run = run_of(row);
    run_case(&(Benchmark){CASES[i].file, compare_run, run.text,
                          degree == 1 ? NORM_PERCENT_AT_DEGREE_1 : NORM_PERCENT},
             label, settings);
}

void run_crosscheck(void) {
    table = read_published(REFERENCE "high_order.csv");
    for (int row = 0; row < table.rows; row++)
        if (csv_find(&table, run_of(row).text) == row)
            solve_run(row);
}
