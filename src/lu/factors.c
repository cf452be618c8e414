/* The factors' memory, and the way from lu_factor and lu_solve to the kernels of their precision.
 */
#include "lu/factors.h"

#include <omp.h>
#include <string.h>

#include "base/clock.h"
#include "lu/blas.h"
#include "lu/modes.h"

#define SECONDS_BETWEEN_REPORTS 2.0

typedef struct {
    LuFactors *factors;
    const Matrix *matrix;
    LuWorkspace *workspace;
    double next_report;
    atomic_int tasks_done;
} Job;

static const Kernels *kernels_of(const LuFactors *factors) {
    return factors->precision == LU_SINGLE ? &single_kernels : &double_kernels;
}

static size_t whole_lines(size_t bytes) {
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static size_t bytes_before_values(const LuAnalysis *analysis) {
    return whole_lines(sizeof(LuFactors) + 3 * sizeof(int16_t) * analysis->unknowns);
}

size_t factors_bytes(const LuAnalysis *analysis, LuPrecision precision) {
    return bytes_before_values(analysis) + whole_lines(analysis->values * real_size(precision));
}

LuFactors *lu_factors_place(const LuAnalysis *analysis, LuPrecision precision, void *memory) {
    LuFactors *factors = memory;
    int16_t *powers = (int16_t *)(factors + 1);
    char *value = (char *)memory + bytes_before_values(analysis);
    *factors = (LuFactors){.analysis = analysis,
                           .precision = precision,
                           .row_power = powers,
                           .column_power = powers + analysis->unknowns,
                           .swap = (uint16_t *)(powers + 2 * (size_t)analysis->unknowns),
                           .value = value};
    memset(value + (analysis->values - PADDING) * real_size(precision), 0,
           PADDING * real_size(precision));
    return factors;
}

fcfv_status lu_factors_create(const LuAnalysis *analysis, LuPrecision precision,
                              LuFactors **factors, fcfv_error *error) {
    Pool pool = {0};
    *factors = NULL;
    void *memory = pool_allocate(&pool, factors_bytes(analysis, precision), 1);
    TRY(pool_check(&pool, error));
    *factors = lu_factors_place(analysis, precision, memory);
    (*factors)->pool = pool;
    return FCFV_OK;
}

void lu_factors_free(LuFactors *factors) {
    if (factors)
        pool_free(&factors->pool);
}

static void run_step(const Job *job, const Step *step, int thread) {
    const Modes previous = modes_enter();
    kernels_of(job->factors)
        ->step(job->factors, job->matrix, step, &job->workspace->scratch[thread]);
    modes_leave(previous);
}

static bool run_task(void *context, int task, int thread) {
    Job *job = context;
    const LuAnalysis *analysis = job->factors->analysis;
    const double start = clock_seconds();
    run_step(job, &analysis->step[task], thread);
    const double end = clock_seconds();
    job->workspace->seconds[task] = end - start;
    const int done = ++job->tasks_done;
    Monitor *monitor = thread == 0 ? job->workspace->monitor : NULL;
    if (monitor && end >= job->next_report) {
        job->next_report = end + SECONDS_BETWEEN_REPORTS;
        monitor_say(monitor, FCFV_EVENT_WORKING, "factoring, task %d of %d", done,
                    analysis->graph.tasks);
    }
    return monitor_check(monitor, NULL) == FCFV_OK;
}

fcfv_status lu_factor(LuFactors *factors, const Matrix *matrix, LuWorkspace *workspace,
                      fcfv_error *error) {
    const LuAnalysis *analysis = factors->analysis;
    const int threads = workspace_threads(workspace, analysis);
    factors->perturbed = 0;
    factors->overflowed = false;
    TRY(blas_reserve(threads * omp_get_num_threads(), error));
    TRY(choose_scales(factors, matrix, workspace->shared, threads, error));

    Job job = {factors, matrix, workspace, clock_seconds() + SECONDS_BETWEEN_REPORTS, 0};
    if (analysis->graph.tasks == 0)
        run_step(&job, &(Step){STEP_FRONTS, 0, {.panel = analysis->panels - 1}}, 0);
    else if (!tasks_run(&analysis->graph, threads, workspace->queue, run_task, &job))
        return monitor_check(workspace->monitor, error);
    if (factors->overflowed)
        return FAIL(error, FCFV_SINGULAR,
                    "the matrix is singular, or too nearly so: its factors overflow");
    return FCFV_OK;
}

int lu_perturbed_pivots(const LuFactors *factors) {
    return factors->perturbed;
}

fcfv_status lu_predict_seconds(const LuAnalysis *analysis, const LuWorkspace *workspace, int cores,
                               double *seconds, fcfv_error *error) {
    return tasks_simulate(&analysis->graph, workspace->seconds, cores, seconds, error);
}

void lu_solve(const LuFactors *factors, const double *b, double *x, LuWorkspace *workspace) {
    kernels_of(factors)->solve(factors, b, x, workspace,
                               workspace_threads(workspace, factors->analysis));
}
