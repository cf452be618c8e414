/* The smallest cut in a band around a given one is a minimum cut between the band's two rims, and
 * a maximum flow finds it exactly (as in Sanders and Schulz, 2011).
 *
 * To cut edges, each vertex of the band is a junction. To cut vertices, it is two: a way in and a
 * way out, with an arc of its weight between them. Side 0 supplies and side 1 demands. */
#include <limits.h>

#include "order/cut.h"
#include "order/network.h"

enum { UNLIMITED = INT_MAX / 2 };
/* Of each side. In a wider band, the smallest cut tends to be too uneven to keep. */
static const double MOST_IN_BAND = 0.3;

typedef struct {
    const Graph *graph;
    const Side *side;
    bool by_vertices;
    int count, edges;
    int *vertex;
    int *place;     /* in `vertex`, counted from 1; 0 outside the band */
    int allowed[2]; /* the weight that each side may still give to the band */
    Network network;
} Band;

static inline void admit(Band *band, int v) {
    const Graph *graph = band->graph;
    if (band->side[v] != SEPARATOR) {
        int *allowed = &band->allowed[band->side[v]];
        if (*allowed < graph->weight[v])
            return;
        *allowed -= graph->weight[v];
    }
    band->vertex[band->count++] = v;
    band->place[v] = band->count;
    band->edges += graph->start[v + 1] - graph->start[v];
}

static void grow_band(Band *band, int depth) {
    const Graph *graph = band->graph;
    for (int v = 0; v < graph->vertices; v++)
        if (band->by_vertices ? band->side[v] == SEPARATOR
                              : touches_other_side(graph, band->side, v))
            admit(band, v);
    for (int layer = 0, next = 0; layer < depth; layer++)
        for (const int end = band->count; next < end; next++) {
            const int v = band->vertex[next];
            for (int e = graph->start[v]; e < graph->start[v + 1]; e++)
                if (!band->place[graph->edge[e].to])
                    admit(band, graph->edge[e].to);
        }
}

static void join_for_edge_cut(Band *band, int i) {
    const Graph *graph = band->graph;
    const int v = band->vertex[i];
    for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
        const Edge edge = graph->edge[e];
        const int j = band->place[edge.to] - 1;
        if (j < 0)
            band->network.junction[i].excess += band->side[edge.to] ? -edge.weight : edge.weight;
        else if (j < i)
            network_join(&band->network, i, j, edge.weight, edge.weight);
    }
}

/* On a rim, the supply or demand is more than the vertex can carry, so some always remains. */
static void join_for_separator(Band *band, int i) {
    const Graph *graph = band->graph;
    const int v = band->vertex[i], weight = graph->weight[v];
    network_join(&band->network, 2 * i, 2 * i + 1, weight, 0);
    for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
        const int to = graph->edge[e].to, j = band->place[to] - 1;
        if (j >= 0)
            network_join(&band->network, 2 * i + 1, 2 * j, UNLIMITED, 0);
        else if (band->side[to] == 0)
            band->network.junction[2 * i].excess = weight + 1;
        else
            band->network.junction[2 * i + 1].excess = -weight - 1;
    }
}

static fcfv_status build_network(Band *band, Pool *pool) {
    const int *start = band->graph->start;
    const int copies = band->by_vertices ? 2 : 1, inner_arcs = copies - 1;
    TRY(network_create(&band->network, copies * band->count,
                       copies * (band->edges + inner_arcs * band->count), pool));
    for (int i = 0; i < band->count; i++)
        for (int copy = 0, v = band->vertex[i]; copy < copies; copy++)
            network_add_junction(&band->network, start[v + 1] - start[v] + inner_arcs);
    for (int i = 0; i < band->count; i++)
        if (band->by_vertices)
            join_for_separator(band, i);
        else
            join_for_edge_cut(band, i);
    return FCFV_OK;
}

/* Where the i-th vertex falls if the junctions that the last search found are on side `found`. */
static inline Side new_side(const Band *band, int i, int found) {
    if (!band->by_vertices)
        return (Side)(network_found(&band->network, i) == found);
    const bool way_in = network_found(&band->network, 2 * i) == found;
    const bool way_out = network_found(&band->network, 2 * i + 1) == found;
    return way_in ? 1 : way_out ? SEPARATOR : 0;
}

/* Keeps the cut that the last search found if it costs less. */
static void try_cut(const Band *band, const Balance *balance, int found, Side *saved, Cut *cut) {
    const Cut before = *cut;
    for (int i = 0; i < band->count; i++) {
        saved[i] = cut->side[band->vertex[i]];
        cut_move(band->graph, band->by_vertices, band->vertex[i], new_side(band, i, found), cut);
    }
    if (cut_cost(cut, balance) < cut_cost(&before, balance))
        return;
    *cut = before;
    for (int i = 0; i < band->count; i++)
        cut->side[band->vertex[i]] = saved[i];
}

static fcfv_status tighten_in_band(Band *band, const Balance *balance, int depth, Cut *cut,
                                   Pool *pool) {
    band->vertex = NEW(pool, int, band->graph->vertices);
    band->place = NEW(pool, int, band->graph->vertices);
    TRY(pool_check(pool, NULL));
    grow_band(band, depth);
    Side *saved = NEW(pool, Side, band->count);
    TRY(build_network(band, pool));
    network_saturate(&band->network);
    try_cut(band, balance, 1, saved, cut);
    network_search(&band->network, true);
    try_cut(band, balance, 0, saved, cut);
    return FCFV_OK;
}

fcfv_status tighten(const Graph *graph, const Balance *balance, bool by_vertices, int depth,
                    Cut *cut) {
    Band band = {.graph = graph, .side = cut->side, .by_vertices = by_vertices};
    /* Whichever side takes the whole band, the other stays within the tolerance. */
    const double lightest = (1 - balance->tolerance) * graph->total_weight / 2;
    for (int side = 0; side < 2; side++)
        band.allowed[side] =
            (int)MIN(MOST_IN_BAND * cut->weight[side], cut->weight[side] - lightest);
    Pool pool = {0};
    const fcfv_status status = tighten_in_band(&band, balance, depth, cut, &pool);
    pool_free(&pool);
    return status;
}
