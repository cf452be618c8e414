/* Minimum cuts of a flow network. There is no source and no sink: a junction has a supply or a
 * demand instead. */
#ifndef ORDER_NETWORK_H
#define ORDER_NETWORK_H

#include <stdbool.h>

#include "base/pool.h"

typedef struct {
    int to, reverse;
    int room; /* the capacity that is left */
} Arc;

typedef struct {
    int first, end; /* its arcs */
    int excess;     /* supply if positive, demand if negative */
    int height;     /* at most the distance to a demand */
} Junction;

typedef struct {
    int junctions, arcs;
    Junction *junction;
    Arc *arc;
    int *queue;
} Network;

/* An empty network with room for so many junctions and arcs. */
fcfv_status network_create(Network *network, int junctions, int arcs, Pool *pool);

static inline void network_add_junction(Network *network, int most_arcs) {
    network->junction[network->junctions++] =
        (Junction){.first = network->arcs, .end = network->arcs};
    network->arcs += most_arcs;
}

/* Takes one arc at each end. */
static inline void network_join(Network *network, int from, int to, int forward, int backward) {
    const int there = network->junction[from].end++, back = network->junction[to].end++;
    network->arc[there] = (Arc){to, back, forward};
    network->arc[back] = (Arc){from, there, backward};
}

/* Meets as much of the demand as the arcs allow. */
void network_saturate(Network *network);

/* Finds the junctions from which a demand can still be reached, or else those that a supply can
 * still reach. After saturation, each set is one side of a minimum cut, and the smallest such. */
void network_search(Network *network, bool from_supply);

static inline bool network_found(const Network *network, int junction) {
    return network->junction[junction].height < network->junctions;
}

#endif
