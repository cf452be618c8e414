/* Our direct solver beside MUMPS and UMFPACK, on the same Jacobians, in one run.
 *
 * Each measurement runs in a child process of its own, so that its peak memory is its own. A child
 * that fails prints the reason and exits. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <stdio.h>

#include "lu/lu.h"

enum { REPEATS = 3, MANY_CORES = 16 };

typedef enum { MIXED, DOUBLE, MIXED_ALONE, DOUBLE_ALONE, MUMPS, UMFPACK, SOLVERS } SolverKind;
extern const char *const SOLVER_NAMES[SOLVERS];

/* Times are the best of the repeats, in seconds. All is zero for what was not run. */
typedef struct {
    double analyse, factor, solve;
    double bytes, estimated_bytes; /* the peak, beyond the matrix itself */
    double entries;                /* as stored */
    double residual;               /* of one solve, with no refinement */
    double critical_path, task_seconds, on_many_cores;
    uint64_t checksum; /* of the solution */
} Measure;

typedef struct {
    double seconds, entries, flops;
} Ordering;

typedef struct {
    double seconds, bytes;
    double assembly, product; /* seconds for one Jacobian, and to multiply a vector by it */
    int steps, factorizations;
    bool direct;
} WholeRun;

/* One flow and what was measured on it. It lives in memory that the children share. */
typedef struct {
    const char *name, *mesh_folder;
    bool sphere;
    int level;
    FILE *jacobian, *metis_order; /* temporary files */

    int unknowns;
    WholeRun run;
    int plain_steps;     /* of Newton's method with exact solves */
    double gemm_rate[2]; /* flops a second, by LuPrecision */
    Ordering ours, metis;
    Measure measure[SOLVERS];
} Case;

/* A case's Jacobian, a right-hand side, and room for the solution. */
typedef struct {
    Pool pool;
    Matrix matrix;
    double *b, *x;
} Problem;

static inline bool is_case(const Case *flow, bool sphere, int level) {
    return flow->sphere == sphere && flow->level == level;
}

/* The cases whose whole run is compared with plain Newton on MUMPS. */
static inline bool races_plain_newton(const Case *flow) {
    return is_case(flow, false, 3) || is_case(flow, true, 2);
}

/* measure.c */

extern fcfv_error failure;
void require(fcfv_status status);
void *allocate(Problem *problem, size_t count, size_t size);
void transfer(FILE *file, void *array, size_t count, size_t size, bool writing);
void problem_save(FILE *file, Matrix *matrix);
Problem problem_load(FILE *file);
/* Fills in the residual and the checksum. */
void problem_judge(Problem *problem, Measure *measure);
/* Forgets the peak so far, and returns the resident bytes. */
double peak_restart(void);
double peak_bytes(void);
/* Keeps the shorter of *best, unless that is zero, and the time since `start`. */
void keep_best(double *best, double start);

/* The children: flows.c, ours.c and peers.c. */

void measure_whole_run(Case *flow, SolverKind unused);
void count_plain_steps(Case *flow, SolverKind unused);
void measure_gemm(Case *flow, SolverKind unused);
void measure_orderings(Case *flow, SolverKind unused);
void measure_ours(Case *flow, SolverKind kind);
void measure_mumps(Case *flow, SolverKind kind);
void measure_umfpack(Case *flow, SolverKind kind);
/* Returns the time of METIS alone. */
double order_with_metis(Problem *problem, int *order);

/* report.c and targets.c print Markdown. */

void print_tables(const Case *flows, int count);
void print_targets(const Case *flows, int count);

#endif
