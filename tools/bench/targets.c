/* The speed targets, which are for two threads, and whether this run meets them. */
#include <math.h>

#include "bench.h"

typedef enum { AT_LEAST, AT_MOST } Bound;

/* A ratio with a side that was not measured is left out. */
static void judge(const Case *flow, const char *what, double top, double bottom, Bound bound,
                  double target) {
    if (!(top > 0 && bottom > 0))
        return;
    const double ratio = top / bottom;
    const bool met = bound == AT_LEAST ? ratio >= target : ratio <= target;
    printf("| %s | %s | %.2f | %s %g | %s |\n", flow->name, what, ratio,
           bound == AT_LEAST ? ">=" : "<=", target, met ? "met" : "MISSED");
}

static void judge_factorisation(const Case *flow) {
    const Measure *mixed = &flow->measure[MIXED], *wide = &flow->measure[DOUBLE];
    const double mumps = flow->measure[MUMPS].factor, flops = flow->ours.flops;
    if (!flow->sphere || flow->level == 2) {
        judge(flow, "MUMPS's factor time / double", mumps, wide->factor, AT_LEAST,
              flow->sphere ? 1.5 : 2);
        judge(flow, "MUMPS's factor time / mixed", mumps, mixed->factor, AT_LEAST, 3);
    }
    if (is_case(flow, true, 3)) {
        judge(flow, "double / dgemm rate", flops, wide->factor * flow->gemm_rate[LU_DOUBLE],
              AT_LEAST, 0.8);
        judge(flow, "mixed / sgemm rate", flops, mixed->factor * flow->gemm_rate[LU_SINGLE],
              AT_LEAST, 0.75);
        judge(flow, "speed-up that the tasks allow on 16 cores", mixed->task_seconds,
              mixed->on_many_cores, AT_LEAST, 12);
    }
}

static void judge_threads(const Case *flow, SolverKind many, SolverKind one, const char *what) {
    const Measure *together = &flow->measure[many], *alone = &flow->measure[one];
    judge(flow, what, alone->factor, together->factor, AT_LEAST, 1.8);
    if (alone->factor > 0 && together->factor > 0) {
        const bool same = alone->checksum == together->checksum;
        printf("| %s | the same bits on one thread, %s | %s | yes | %s |\n", flow->name,
               SOLVER_NAMES[many], same ? "yes" : "no", same ? "met" : "MISSED");
    }
}

static void judge_whole_run(const Case *flow) {
    const Measure *mumps = &flow->measure[MUMPS];
    judge(flow, "plain Newton on MUMPS / whole run",
          flow->plain_steps * (mumps->factor + mumps->solve), flow->run.seconds, AT_LEAST, 4);
    if (is_case(flow, true, 2))
        judge(flow, "assembly / matrix-vector product", flow->run.assembly, flow->run.product,
              AT_MOST, 10);
    if (is_case(flow, true, 3)) {
        judge(flow, "whole run / one MUMPS factorisation, time", flow->run.seconds, mumps->factor,
              AT_MOST, 0.5);
        judge(flow, "whole run / one MUMPS factorisation, memory", flow->run.bytes, mumps->bytes,
              AT_MOST, 0.25);
    }
}

void print_targets(const Case *flows, int count) {
    printf("\n| Case | Measure | Reached | Target | |\n|---|---|--:|--:|---|\n");
    for (const Case *flow = flows; flow < flows + count; flow++) {
        const Measure *mixed = &flow->measure[MIXED], *mumps = &flow->measure[MUMPS];
        judge(flow, "factor entries / METIS's", flow->ours.entries, flow->metis.entries, AT_MOST,
              1.05);
        judge(flow, "ordering time / METIS's", flow->ours.seconds, flow->metis.seconds, AT_MOST,
              0.5);
        judge_factorisation(flow);
        judge(flow, "MUMPS's solve time / mixed", mumps->solve, mixed->solve, AT_LEAST, 2);
        judge(flow, "mixed peak memory / MUMPS's", mixed->bytes, mumps->bytes, AT_MOST, 0.55);
        judge(flow, "error of the memory estimate", fabs(mixed->estimated_bytes - mixed->bytes),
              mixed->bytes, AT_MOST, 0.1);
        judge_threads(flow, MIXED, MIXED_ALONE, "one thread / all, mixed");
        judge_threads(flow, DOUBLE, DOUBLE_ALONE, "one thread / all, double");
        judge_whole_run(flow);
    }
}
