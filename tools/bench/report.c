/* The measurements, as Markdown tables. */
#include <cblas.h>
#include <omp.h>

#include "bench.h"

static void print_orderings(const Case *flows, int count) {
    printf("| Case | Unknowns | Ordering, s | METIS, s | Factor entries | with METIS | Flops "
           "| with METIS | dgemm, sgemm GFLOP/s |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const Case *flow = flows; flow < flows + count; flow++)
        printf("| %s | %d | %.3f | %.3f | %.2e | %.2e | %.2e | %.2e | %.0f, %.0f |\n", flow->name,
               flow->unknowns, flow->ours.seconds, flow->metis.seconds, flow->ours.entries,
               flow->metis.entries, flow->ours.flops, flow->metis.flops,
               flow->gemm_rate[LU_DOUBLE] / 1e9, flow->gemm_rate[LU_SINGLE] / 1e9);
}

static void print_solver(const Case *flow, SolverKind kind) {
    const Measure *measure = &flow->measure[kind];
    printf("| %s | %s | %.3f | %.3f | %.4f | %.2e | %.0f | %.0e |", flow->name, SOLVER_NAMES[kind],
           measure->analyse, measure->factor, measure->solve, measure->entries,
           measure->bytes / 1e6, measure->residual);
    if (kind == MIXED || kind == DOUBLE)
        printf(" %.0f %%", 100 * flow->ours.flops / measure->factor /
                               flow->gemm_rate[kind == MIXED ? LU_SINGLE : LU_DOUBLE]);
    printf(" |\n");
}

static void print_solvers(const Case *flows, int count) {
    printf("\n| Case | Solver | Analyse, s | Factor, s | Solve, s | Stored entries | Peak, MB "
           "| Residual | Share of GEMM |\n|---|---|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const Case *flow = flows; flow < flows + count; flow++)
        for (SolverKind kind = 0; kind < SOLVERS; kind++)
            if (flow->measure[kind].factor > 0)
                print_solver(flow, kind);
}

static void print_task_graphs(const Case *flows, int count) {
    printf("\n| Case | Solver | All tasks, s | Critical path, s | Speed-up on %d cores |\n"
           "|---|---|--:|--:|--:|\n",
           MANY_CORES);
    for (const Case *flow = flows; flow < flows + count; flow++) {
        for (SolverKind kind = MIXED; kind <= DOUBLE; kind++) {
            const Measure *measure = &flow->measure[kind];
            if (measure->task_seconds > 0)
                printf("| %s | %s | %.3f | %.3f | %.1f |\n", flow->name, SOLVER_NAMES[kind],
                       measure->task_seconds, measure->critical_path,
                       measure->task_seconds / measure->on_many_cores);
        }
    }
}

static void print_whole_runs(const Case *flows, int count) {
    printf("\n| Case | Linear solver | Whole run, s | Peak, MB | Newton steps | Factorisations "
           "| Steps of plain Newton |\n|---|---|--:|--:|--:|--:|--:|\n");
    for (const Case *flow = flows; flow < flows + count; flow++) {
        const WholeRun *run = &flow->run;
        printf("| %s | %s | %.2f | %.0f | %d | %d |", flow->name,
               run->direct ? "direct" : "iterative", run->seconds, run->bytes / 1e6, run->steps,
               run->factorizations);
        if (flow->plain_steps > 0)
            printf(" %d", flow->plain_steps);
        printf(" |\n");
    }
}

void print_tables(const Case *flows, int count) {
    printf("%d threads; kernel %s; %s\n\n", omp_get_max_threads(), openblas_get_corename(),
           openblas_get_config());
    print_orderings(flows, count);
    print_solvers(flows, count);
    print_task_graphs(flows, count);
    print_whole_runs(flows, count);
}
