/* Cutting a connected graph in two, by edges or by vertices. The functions fail only for want of
 * memory, and leave the message to their caller, since they run side by side. */
#ifndef ORDER_CUT_H
#define ORDER_CUT_H

#include "base/numeric.h"
#include "base/random.h"
#include "sparse/graph.h"

typedef struct {
    Side *side;
    int weight[2]; /* of the sides */
    int size;      /* the weight of the cut edges, or of the separator */
} Cut;

/* What makes a cut good. */
typedef struct {
    double share;     /* of the weight, wanted on side 0 */
    double stiffness; /* the price of imbalance */
    double tolerance; /* the imbalance that no saving can pay for */
} Balance;

/* 0 when side 0 has its share, and 1 when a side is empty. */
static inline double cut_imbalance(const Cut *cut, const Balance *balance) {
    const double total = (double)cut->weight[0] + cut->weight[1];
    const double surplus = cut->weight[0] - balance->share * total;
    return fabs(surplus) / (total * (surplus > 0 ? 1 - balance->share : balance->share));
}

static inline double cut_cost(const Cut *cut, const Balance *balance) {
    const double imbalance = cut_imbalance(cut, balance);
    if (imbalance > balance->tolerance)
        return 1e30 * imbalance;
    return cut->size * (1 + balance->stiffness * imbalance * imbalance);
}

/* Puts v on a side, and keeps the weights and the size true. */
static inline void cut_move(const Graph *graph, bool by_vertices, int v, Side side, Cut *cut) {
    const Side old = cut->side[v];
    if (side == old)
        return;
    *(old == SEPARATOR ? &cut->size : &cut->weight[old]) -= graph->weight[v];
    *(side == SEPARATOR ? &cut->size : &cut->weight[side]) += graph->weight[v];
    for (int e = graph->start[v]; e < graph->start[v + 1] && !by_vertices; e++)
        cut->size += graph->edge[e].weight * (cut->side[graph->edge[e].to] == old ? 1 : -1);
    cut->side[v] = side;
}

static inline bool touches_other_side(const Graph *graph, const Side *side, int v) {
    int touches = 0;
    for (int e = graph->start[v]; e < graph->start[v + 1]; e++)
        touches |= side[graph->edge[e].to] == (side[v] ^ 1);
    return touches;
}

/* Merges neighbours in pairs. Vertex v becomes coarse vertex parent[v]. */
fcfv_status coarsen(const Graph *graph, Random *random, Graph *coarse, int *parent, Pool *pool);

/* A multilevel edge cut of a graph of two vertices or more, with neither side empty. The caller
 * provides cut->side. */
fcfv_status bisect(const Graph *graph, const Balance *balance, Random *random, Cut *cut);

/* Replaces an edge cut, or a separator, by the smallest one within `depth` edges of it, if that
 * costs less. The balance must ask for equal shares. */
fcfv_status tighten(const Graph *graph, const Balance *balance, bool by_vertices, int depth,
                    Cut *cut);

/* A small, balanced edge cut or separator, for nested dissection. *side comes from `pool`. */
fcfv_status find_separator(const Graph *graph, bool by_vertices, uint64_t seed, Side **side,
                           Pool *pool);

#endif
