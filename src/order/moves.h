/* Improves an edge cut by moving one vertex at a time, after Fiduccia and Mattheyses (1982). */
#ifndef ORDER_MOVES_H
#define ORDER_MOVES_H

#include "order/cut.h"

enum { BUCKETS = 128 };

typedef struct {
    int vertex, below;
} QueueEntry;

typedef struct {
    const Graph *graph;
    const Balance *balance;
    Cut cut;
    int *degree, *across; /* the weight of each vertex's edges, and of those that are cut */
    int *moved;           /* in this pass, in order */

    /* A stack of candidates for each range of gain. Entry 0 stands for none. */
    QueueEntry *entry;
    int entries, top[BUCKETS], highest;
    int shift; /* scales a gain to a bucket */
} Mover;

/* Room for this graph and any smaller one. */
fcfv_status mover_create(Mover *mover, const Graph *graph, const Balance *balance, Pool *pool);

/* Starts from the given sides, which later calls change in place. */
void mover_start(Mover *mover, const Graph *graph, Side *side);

/* With every vertex on side 0, grows side 1 from `seed` to where the cut costs least. */
void mover_grow(Mover *mover, int seed);

void mover_refine(Mover *mover);

#endif
