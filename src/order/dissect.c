/* Nested dissection: a separator comes after the pieces that it leaves, so no fill joins them.
 *
 * If the matrix has elements, its nodes are the edges of the graph of elements, which is several
 * times smaller than the graph of nodes, and an edge cut is a separator as it stands. */
#include "order/cut.h"
#include "order/pieces.h"
#include "order/steps.h"

enum { LEAF_NODES = 120 };
enum { MAX_TRIALS = 16 };

typedef struct {
    const Matrix *matrix;
    const bool *left_out;
    bool by_vertices;
    int *order;
} Dissection;

static int count_nodes(const void *context, const Graph *graph) {
    const Dissection *dissection = context;
    return dissection->by_vertices ? graph->vertices : graph->start[graph->vertices] / 2;
}

/* Writes the nodes of the separator, or with no `side` all the nodes, backwards from `end`. */
static void list_nodes(const Graph *graph, bool by_vertices, const Side *side, int *end) {
    for (int v = graph->vertices - 1; v >= 0; v--) {
        if (by_vertices && (!side || side[v] == SEPARATOR))
            *--end = graph->label[v];
        for (int e = graph->start[v]; e < graph->start[v + 1] && !by_vertices; e++) {
            const int to = graph->edge[e].to;
            if (side ? side[to] > side[v] : to > v)
                *--end = graph->edge_label[e];
        }
    }
}

static fcfv_status find_separator(const Graph *graph, const Balance *balance, bool by_vertices,
                                  Random random, Cut *cut) {
    TRY(bisect(graph, balance, &random, cut));
    if (by_vertices)
        separate(graph, cut);
    return tighten(graph, balance, by_vertices, 8, cut);
}

static fcfv_status choose_separator(const Dissection *dissection, Piece *piece, Side **side) {
    const Balance balance = {.share = 0.5, .stiffness = 1.5, .tolerance = 0.5};
    const int trials = piece->depth < 8 ? 2 : 1;
    Cut cut[MAX_TRIALS];
    fcfv_status status[MAX_TRIALS];
    for (int t = 0; t < trials; t++)
        cut[t].side = NEW(&piece->pool, Side, piece->graph.vertices);
    TRY(pool_check(&piece->pool, NULL));
#pragma omp taskloop grainsize(1) if (piece->depth < 3) shared(cut, status, balance)
    for (int t = 0; t < trials; t++) {
        const Random random = {(uint64_t)piece->offset * MAX_TRIALS + (uint64_t)t};
        status[t] =
            find_separator(&piece->graph, &balance, dissection->by_vertices, random, &cut[t]);
    }
    int best = 0;
    for (int t = 0; t < trials; t++) {
        TRY(status[t]);
        if (cut_cost(&cut[t], &balance) < cut_cost(&cut[best], &balance))
            best = t;
    }
    *side = cut[best].side;
    return FCFV_OK;
}

static fcfv_status order_piece(const void *context, Piece *piece, Side **side) {
    const Dissection *dissection = context;
    const int nodes = count_nodes(context, &piece->graph);
    int *order = dissection->order + piece->offset;
    if (nodes > LEAF_NODES)
        TRY(choose_separator(dissection, piece, side));
    list_nodes(&piece->graph, dissection->by_vertices, *side, order + nodes);
    return *side ? FCFV_OK
                 : order_greedily(dissection->matrix, dissection->left_out, order, nodes, NULL);
}

static fcfv_status make_whole(const Dissection *dissection, Piece *whole, Side **side,
                              fcfv_error *error) {
    const Matrix *matrix = dissection->matrix;
    TRY((dissection->by_vertices ? graph_of_nodes : graph_of_elements)(
        matrix, dissection->left_out, &whole->graph, &whole->pool, error));
    *side = NEW(&whole->pool, Side, whole->graph.vertices);
    TRY(pool_check(&whole->pool, error));
    for (int node = 0; node < matrix->nodes && dissection->by_vertices; node++)
        (*side)[node] = dissection->left_out[node] ? SEPARATOR : 0;
    return FCFV_OK;
}

fcfv_status dissect(const Matrix *matrix, const bool *left_out, int *order, fcfv_error *error) {
    const Dissection dissection = {matrix, left_out, !matrix->element, order};
    Piece whole = {0};
    Side *side;
    const fcfv_status status = make_whole(&dissection, &whole, &side, error);
    if (status == FCFV_OK)
        return split_recursively(&(Splitter){count_nodes, order_piece, &dissection}, whole, side,
                                 error);
    pool_free(&whole.pool);
    return status;
}
