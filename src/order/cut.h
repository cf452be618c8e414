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

/* What makes a cut good. Its imbalance is 0 when side 0 has its share, and 1 when a side is empty.
 */
typedef struct {
    double share;     /* of the weight, wanted on side 0 */
    double stiffness; /* the price of imbalance */
    double tolerance; /* the imbalance that no saving can pay for */
} Balance;

/* size (1 + stiffness imbalance^2), within the tolerance. */
static inline double cut_cost(const Cut *cut, const Balance *balance) {
    const double total = (double)cut->weight[0] + cut->weight[1];
    const double surplus = cut->weight[0] - balance->share * total;
    const double imbalance =
        fabs(surplus) / (total * (surplus > 0 ? 1 - balance->share : balance->share));
    if (imbalance > balance->tolerance)
        return 1e30 * imbalance;
    return cut->size * (1 + balance->stiffness * imbalance * imbalance);
}

/* Merges neighbours in pairs. Vertex v becomes coarse vertex parent[v]. */
fcfv_status coarsen(const Graph *graph, Random *random, Graph *coarse, int *parent, Pool *pool);

/* A multilevel edge cut of a graph of two vertices or more, with neither side empty. The caller
 * provides cut->side. */
fcfv_status bisect(const Graph *graph, const Balance *balance, Random *random, Cut *cut);

/* Turns an edge cut into a separator. */
void separate(const Graph *graph, Cut *cut);

/* Replaces an edge cut, or a separator, by the smallest one within `depth` edges of it, if that
 * costs less. */
fcfv_status tighten(const Graph *graph, const Balance *balance, bool by_vertices, int depth,
                    Cut *cut);

#endif
