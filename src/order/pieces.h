/* Cuts a graph into ever smaller connected pieces, in parallel. Each piece owns a range of some
 * output, so the result does not depend on which thread takes it, or when. */
#ifndef ORDER_PIECES_H
#define ORDER_PIECES_H

#include "sparse/graph.h"

typedef struct {
    Graph graph;
    int offset; /* where its range begins */
    Pool pool;  /* holds the graph */
} Piece;

typedef struct {
    /* The length of a piece's range. The ranges of its own pieces fill it from the beginning. */
    int (*length)(const void *context, const Graph *graph);
    /* Either finishes a piece, or sets *side, from the piece's pool, to have it cut. It may fail
     * only for want of memory. */
    fcfv_status (*visit)(const void *context, Piece *piece, Side **side);
    const void *context;
} Splitter;

/* Visits the pieces that `side` cuts `whole` into, then theirs, and so on. Frees whole's pool as
 * soon as it can, even on failure. */
fcfv_status split_recursively(const Splitter *splitter, Piece whole, const Side *side,
                              fcfv_error *error);

#endif
