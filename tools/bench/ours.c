/* Our ordering and LU, and the rate of GEMM that they are held against. */
#include <cblas.h>
#include <limits.h>
#include <omp.h>

#include "base/clock.h"
#include "bench.h"
#include "order/order.h"

enum { GEMM_SIZE = 3072 };

void measure_gemm(Case *flow, SolverKind unused) {
    (void)unused;
    const int n = GEMM_SIZE;
    const size_t size = (size_t)n * n;
    Problem problem = {0};
    double *wide = allocate(&problem, 3 * size, sizeof(double));
    float *narrow = allocate(&problem, 3 * size, sizeof(float));
    for (size_t k = 0; k < 2 * size; k++)
        narrow[k] = (float)(wide[k] = (double)(k % 1009) / 1009);
    double seconds[2] = {0};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = clock_seconds();
        cblas_sgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, n, 1, narrow, n, narrow + size,
                    n, 1, narrow + 2 * size, n);
        keep_best(&seconds[LU_SINGLE], start);
        start = clock_seconds();
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, n, 1, wide, n, wide + size, n, 1,
                    wide + 2 * size, n);
        keep_best(&seconds[LU_DOUBLE], start);
    }
    for (LuPrecision precision = LU_SINGLE; precision <= LU_DOUBLE; precision++)
        flow->gemm_rate[precision] = 2.0 * n * n * n / seconds[precision];
}

static void count_fill(const Matrix *matrix, const int *order, Ordering *ordering) {
    LuAnalysis *analysis = NULL;
    require(lu_analyse(matrix, order, &analysis, &failure));
    ordering->entries = (double)lu_counts(analysis).entries;
    ordering->flops = lu_counts(analysis).flops;
    lu_analysis_free(analysis);
}

void measure_orderings(Case *flow, SolverKind unused) {
    (void)unused;
    Problem problem = problem_load(flow->jacobian);
    int *order = allocate(&problem, (size_t)problem.matrix.nodes, sizeof(int));
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start = clock_seconds();
        require(order_matrix(&problem.matrix, order, &failure));
        keep_best(&flow->ours.seconds, start);
    }
    count_fill(&problem.matrix, order, &flow->ours);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double seconds = order_with_metis(&problem, order);
        keep_best(&flow->metis.seconds, clock_seconds() - seconds);
    }
    count_fill(&problem.matrix, order, &flow->metis);
    transfer(flow->metis_order, order, (size_t)problem.matrix.nodes, sizeof(int), true);
}

static void predict(const LuAnalysis *analysis, const LuWorkspace *workspace, Measure *measure) {
    require(lu_predict_seconds(analysis, workspace, 1, &measure->task_seconds, &failure));
    require(lu_predict_seconds(analysis, workspace, MANY_CORES, &measure->on_many_cores, &failure));
    require(lu_predict_seconds(analysis, workspace, INT_MAX, &measure->critical_path, &failure));
}

void measure_ours(Case *flow, SolverKind kind) {
    const LuPrecision precision = kind == MIXED || kind == MIXED_ALONE ? LU_SINGLE : LU_DOUBLE;
    if (kind == MIXED_ALONE || kind == DOUBLE_ALONE)
        omp_set_num_threads(1);
    Problem problem = problem_load(flow->jacobian);
    Measure *measure = &flow->measure[kind];
    LuAnalysis *analysis = NULL;
    LuWorkspace *workspace = NULL;
    LuFactors *factors = NULL;
    const double before = peak_restart();
    double start = clock_seconds();
    require(lu_analyse(&problem.matrix, NULL, &analysis, &failure));
    const LuCounts counts = lu_counts(analysis);
    keep_best(&measure->analyse, start + counts.order_seconds);
    require(lu_workspace_fit(&workspace, analysis, precision, &failure));
    require(lu_factors_create(analysis, precision, &factors, &failure));
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double best = measure->factor;
        start = clock_seconds();
        require(lu_factor(factors, &problem.matrix, workspace, &failure));
        keep_best(&measure->factor, start);
        if (measure->factor != best)
            predict(analysis, workspace, measure);
        start = clock_seconds();
        lu_solve(factors, problem.b, problem.x, workspace);
        keep_best(&measure->solve, start);
    }
    measure->bytes = peak_bytes() - before;
    measure->estimated_bytes = (double)(counts.analysis_bytes + counts.factor_bytes[precision] +
                                        counts.workspace_bytes[precision]);
    measure->entries = (double)counts.stored_entries;
    problem_judge(&problem, measure);
}
