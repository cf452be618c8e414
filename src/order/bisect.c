/* Multilevel bisection: coarsen the graph, cut the coarsest one, and refine on the way back. */
#include <string.h>

#include "order/moves.h"

enum { COARSEST = 60, SEEDS = 3 };

/* The best of several cuts grown from random vertices. */
static fcfv_status cut_coarsest(const Graph *graph, Mover *mover, Random *random, Side *side,
                                Pool *pool) {
    const size_t vertices = (size_t)graph->vertices;
    Side *trial = NEW(pool, Side, vertices);
    TRY(pool_check(pool, NULL));
    double best_cost = INFINITY;
    for (int k = 0; k < SEEDS; k++) {
        memset(trial, 0, vertices);
        mover_start(mover, graph, trial);
        mover_grow(mover, random_below(random, graph->vertices));
        mover_refine(mover);
        const double cost = cut_cost(&mover->cut, mover->balance);
        if (cost < best_cost) {
            best_cost = cost;
            memcpy(side, trial, vertices);
        }
    }
    mover_start(mover, graph, side);
    return FCFV_OK;
}

/* Coarsening stops when the graph is small, or when few vertices found a mate, as in a star. */
static fcfv_status cut_level(const Graph *graph, int finer_vertices, Mover *mover, Random *random,
                             Side *side, Pool *pool) {
    if (graph->vertices <= COARSEST || graph->vertices > 0.9 * finer_vertices)
        return cut_coarsest(graph, mover, random, side, pool);
    int *parent = NEW(pool, int, graph->vertices);
    TRY(pool_check(pool, NULL));
    Graph coarse;
    TRY(coarsen(graph, random, &coarse, parent, pool));
    TRY(cut_level(&coarse, graph->vertices, mover, random, side, pool));
    /* In place: no vertex has a parent with a higher number. */
    for (int v = graph->vertices - 1; v >= 0; v--)
        side[v] = side[parent[v]];
    mover_start(mover, graph, side);
    mover_refine(mover);
    return FCFV_OK;
}

fcfv_status bisect(const Graph *graph, const Balance *balance, Random *random, Cut *cut) {
    Pool pool = {0};
    Mover mover;
    fcfv_status status = mover_create(&mover, graph, balance, &pool);
    if (status == FCFV_OK)
        status = cut_level(graph, 2 * graph->vertices, &mover, random, cut->side, &pool);
    if (status == FCFV_OK)
        *cut = mover.cut;
    pool_free(&pool);
    return status;
}
