/* The symbolic analysis, stage by stage. */
#include "base/clock.h"
#include "lu/factors.h"
#include "order/order.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { MANY_NODES = 20000 };

/* glibc keeps the smaller scratch arrays resident once they are freed, where they would add to the
 * peak under the factors. */
static void return_freed_memory(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/* A pivot with c entries below it takes c divisions and c^2 multiplications and additions. */
static void count_fill(LuCounts *counts, const Matrix *matrix, const Tree *tree) {
    for (int i = 0; i < matrix->nodes; i++) {
        for (int k = 0; k < node_size(matrix, tree->order[i]); k++) {
            const int64_t below = tree->below[i] + k;
            counts->entries += 1 + 2 * below;
            counts->flops += (double)(below + 2 * below * below);
        }
    }
}

static fcfv_status analyse(LuAnalysis *analysis, const Matrix *matrix, const int *order,
                           Pool *scratch, fcfv_error *error) {
    if (!order) {
        const double start = clock_seconds();
        int *own_order = NEW(scratch, int, matrix->nodes);
        TRY(pool_check(scratch, error));
        TRY(order_matrix(matrix, own_order, error));
        order = own_order;
        analysis->counts.order_seconds = clock_seconds() - start;
    }
    Tree tree;
    int *parent = NULL;
    TRY(tree_build(matrix, order, &tree, scratch, error));
    count_fill(&analysis->counts, matrix, &tree);
    TRY(fronts_choose(analysis, matrix, &tree, &parent, scratch, error));
    TRY(fronts_find_rows(analysis, matrix, parent, scratch, error));
    TRY(panels_lay_out(analysis, matrix, scratch, error));
    return plan_steps(analysis, parent, scratch, error);
}

fcfv_status lu_analyse(const Matrix *matrix, const int *order, LuAnalysis **analysis,
                       fcfv_error *error) {
    Pool pool = {0}, scratch = {0};
    *analysis = NULL;
    LuAnalysis *made = NEW(&pool, LuAnalysis, 1);
    TRY(pool_check(&pool, error));
    *made = (LuAnalysis){.pool = pool, .nodes = matrix->nodes, .unknowns = matrix_unknowns(matrix)};
    const fcfv_status status = analyse(made, matrix, order, &scratch, error);
    pool_free(&scratch);
    if (made->nodes >= MANY_NODES)
        return_freed_memory();
    if (status == FCFV_OK)
        *analysis = made;
    else
        lu_analysis_free(made);
    return status;
}

LuCounts lu_counts(const LuAnalysis *analysis) {
    LuCounts counts = analysis->counts;
    counts.analysis_bytes = analysis->pool.bytes;
    for (LuPrecision precision = LU_SINGLE; precision <= LU_DOUBLE; precision++) {
        counts.factor_bytes[precision] = factors_bytes(analysis, precision);
        counts.workspace_bytes[precision] = workspace_bytes(analysis, precision);
    }
    return counts;
}

void lu_analysis_free(LuAnalysis *analysis) {
    if (analysis)
        pool_free(&analysis->pool);
}
