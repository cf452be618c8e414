/* The search for one separator: the best of several rough cuts, tightened by flows. */
#include "order/cut.h"

enum {
    MAX_TRIALS = 8,
    MULTILEVEL_VERTICES = 400, /* below this, the cut by distance is nearly as good */
    TASK_VERTICES = 10000,
    FLOPS_PER_EDGE = 15000, /* of the front, that pay for one more trial */
    NARROW_BAND = 2,
    WIDE_BAND = 32,
    WIDE_ROUNDS = 2,
};

/* A rough cut stays further from the limit of imbalance, so that tightening has room. */
static const Balance ROUGH = {.share = 0.5, .stiffness = 1.5, .tolerance = 0.4};
static const Balance FINAL = {.share = 0.5, .stiffness = 1.5, .tolerance = 0.5};

typedef struct {
    const Graph *graph;
    bool by_vertices;
    uint64_t seed;
    int trials, best;
    Cut cut[MAX_TRIALS];
    fcfv_status status[MAX_TRIALS];
} Search;

/* Side 1 is the half that lies farthest from the last vertex, which is itself far from the first.
 * This finds the diagonal separators of regular grids, which coarsening hides. */
static fcfv_status cut_by_distance(const Graph *graph, Cut *cut) {
    Pool pool = {0};
    Components nearest_first;
    const fcfv_status status = graph_components(graph, cut->side, &nearest_first, &pool, NULL);
    if (status == FCFV_OK) {
        cut->weight[0] = graph->total_weight;
        for (int k = graph->vertices - 1; k > 0 && cut->weight[1] < cut->weight[0]; k--)
            cut_move(graph, false, nearest_first.vertex[k], 1, cut);
    }
    pool_free(&pool);
    return status;
}

/* Makes a separator of the heavier side's end of each cut edge. */
static void separate(const Graph *graph, Cut *cut) {
    const int heavier = cut->weight[1] > cut->weight[0];
    cut->size = 0;
    for (int v = 0; v < graph->vertices; v++)
        if (cut->side[v] == heavier && touches_other_side(graph, cut->side, v))
            cut_move(graph, true, v, SEPARATOR, cut);
}

static fcfv_status run_trial(Search *search, int trial) {
    const Graph *graph = search->graph;
    Cut *cut = &search->cut[trial];
    Random random = {search->seed * MAX_TRIALS + (uint64_t)trial};
    TRY(trial == 0 ? cut_by_distance(graph, cut) : bisect(graph, &ROUGH, &random, cut));
    if (!search->by_vertices)
        return FCFV_OK;
    /* Such separators are thick, and cannot be compared until they have been thinned. */
    separate(graph, cut);
    return tighten(graph, &FINAL, true, NARROW_BAND, cut);
}

/* Runs trials until there have been so many. */
static fcfv_status run_trials(Search *search, int trials, Pool *pool) {
    for (int t = search->trials; t < trials; t++)
        search->cut[t].side = NEW(pool, Side, search->graph->vertices);
    TRY(pool_check(pool, NULL));
    for (int t = search->trials; t < trials; t++) {
#pragma omp task if (search->graph->vertices >= TASK_VERTICES)
        search->status[t] = run_trial(search, t);
    }
#pragma omp taskwait
    for (; search->trials < trials; search->trials++) {
        TRY(search->status[search->trials]);
        if (cut_cost(&search->cut[search->trials], &FINAL) <
            cut_cost(&search->cut[search->best], &FINAL))
            search->best = search->trials;
    }
    return FCFV_OK;
}

/* A trial costs in proportion to the edges, and may save a share of a front's size^3 flops. So the
 * top separators in 3D get many, and those in 2D none to speak of. */
static int trials_worth_running(const Search *search) {
    const double size = search->cut[search->best].size;
    const double edges = search->graph->start[search->graph->vertices];
    return (int)MIN(search->trials + size * size * size / (FLOPS_PER_EDGE * edges), MAX_TRIALS);
}

fcfv_status find_separator(const Graph *graph, bool by_vertices, uint64_t seed, Side **side,
                           Pool *pool) {
    Search search = {.graph = graph, .by_vertices = by_vertices, .seed = seed};
    TRY(run_trials(&search, graph->vertices < MULTILEVEL_VERTICES ? 1 : 2, pool));
    TRY(run_trials(&search, trials_worth_running(&search), pool));
    Cut *best = &search.cut[search.best];
    *side = best->side;
    for (int round = 0; round < WIDE_ROUNDS; round++) {
        const int size = best->size;
        TRY(tighten(graph, &FINAL, by_vertices, WIDE_BAND, best));
        if (best->size >= size)
            break;
    }
    return FCFV_OK;
}
