/* Runs the cases of data/validation, and sets their results beside published values. */
#ifndef VALIDATE_H
#define VALIDATE_H

#include <limits.h>

#include "base/csv.h"
#include "cli/job.h"

#define REFERENCE "data/reference/"

/* Reports one or more results of a solved job. The key picks the published values. */
typedef void (*Compare)(const Job *job, const char *key, double tolerance);

typedef struct {
    const char *name; /* of the case file, without .ini */
    Compare compare;
    const char *key;
    double tolerance;
} Benchmark;

/* benchmarks.c */

extern const Benchmark BENCHMARKS[];
extern const int BENCHMARK_COUNT;

double coefficient(const Job *job, const char *boundary, size_t axis);
double probe_pressure(const Job *job, const char *probe);
/* The drop of pressure over its exact value, in either case of the pipe. */
double pipe_drop(const Job *job);

/* crosscheck.c, orders.c and refinement.c: each runs many variants of its cases. */
void run_crosscheck(void);
void run_orders(void);
void run_refinement(void);

/* scalars.c: a series, and two of Compare. */
void run_heated_cavities(void);
void graetz(const Job *job, const char *key, double percent);
void two_streams(const Job *job, const char *key, double tolerance);

/* materials.c */
void run_materials(void);
void run_power_law_3d(void);

/* periodic.c */
void run_periodic(void);

/* unsteady.c: each is a Compare. */
void dfg_ramp(const Job *job, const char *key, double percent);
void dfg_shedding(const Job *job, const char *key, double percent);
void womersley(const Job *job, const char *key, double percent);

/* axisymmetric.c: likewise. */
void sphere_in_tube(const Job *job, const char *key, double percent);
void rotating_sphere(const Job *job, const char *key, double percent);
void fda_nozzle(const Job *job, const char *key, double percent);

/* run.c */

/* Changes to a case, as "SECTION.KEY=VALUE". */
typedef struct {
    int count;
    char text[6][PATH_MAX + 16];
} Settings;

void add_setting(Settings *settings, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Meshes from Gmsh are looked for in the build folder, and results are written there. */
void start_table(const char *folder);
/* Solves a case and reports it under that label. False, and a miss, if it was not solved. */
bool run_case(const Benchmark *benchmark, const char *label, Settings settings);
int count_misses(void);
const char *build_folder(void);

/* Each prints a row of the table, and counts a miss. */
void report_relative(const char *quantity, double ours, double published, double percent);
void report_absolute(const char *quantity, double ours, double published, double tolerance);

/* published.c: without its published values nothing can be validated, so these exit on failure. */

void must(fcfv_status status, const fcfv_error *error);
Csv read_published(const char *path);
double number_in(const Csv *table, int row, const char *column);

#endif
