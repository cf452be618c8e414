/* Nested dissection: a separator comes after the pieces that it leaves, so no fill joins them.
 *
 * If the matrix has elements, its nodes are the edges of the graph of elements, which is several
 * times smaller than the graph of nodes, and an edge cut is a separator as it stands. */
#include "order/cut.h"
#include "order/pieces.h"
#include "order/steps.h"

enum { LEAF_NODES = 120 };

/* In the balance of a cut: the weight of an element, the most for one node of the halo, and the
 * most for the whole halo as a share of all the elements. */
enum { ELEMENT = 4, MOST_FOR_HALO = 60 };
static const double HALO_SHARE = 0.7;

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

/* In `graph` an element weighs 1, and 1 more for each of its nodes in the halo: the separators
 * above. A side with much of the halo has large fronts, so the halo counts in the balance. */
static void weigh_with_halo(const Graph *graph, Graph *weighted) {
    const double halo = MAX(graph->total_weight - graph->vertices, 1);
    const int for_halo = (int)MIN(HALO_SHARE * ELEMENT * graph->vertices / halo, MOST_FOR_HALO);
    weighted->total_weight = 0;
    for (int v = 0; v < graph->vertices; v++)
        weighted->total_weight += weighted->weight[v] = ELEMENT + for_halo * (graph->weight[v] - 1);
}

static fcfv_status cut_elements(Piece *piece, Side **side) {
    Graph *graph = &piece->graph, weighted = *graph;
    weighted.weight = NEW(&piece->pool, int, graph->vertices);
    TRY(pool_check(&piece->pool, NULL));
    weigh_with_halo(graph, &weighted);
    TRY(find_separator(&weighted, false, (uint64_t)piece->offset, side, &piece->pool));
    for (int v = 0; v < graph->vertices; v++)
        for (int e = graph->start[v]; e < graph->start[v + 1]; e++)
            graph->weight[v] += (*side)[graph->edge[e].to] != (*side)[v];
    return FCFV_OK;
}

static fcfv_status order_piece(const void *context, Piece *piece, Side **side) {
    const Dissection *dissection = context;
    const int nodes = count_nodes(context, &piece->graph);
    int *order = dissection->order + piece->offset;
    if (nodes > LEAF_NODES && dissection->by_vertices)
        TRY(find_separator(&piece->graph, true, (uint64_t)piece->offset, side, &piece->pool));
    else if (nodes > LEAF_NODES)
        TRY(cut_elements(piece, side));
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
