/* Recursive bisection of the graph of elements. Parts are numbered as the leaves of that tree. */
#include "order/cut.h"
#include "order/order.h"
#include "order/pieces.h"

enum { MAX_ATTEMPTS = 4 };

typedef struct {
    int target;
    int *part; /* at first the offset of each element's part, when they are laid end to end */
} Partition;

static int count_elements(const void *context, const Graph *graph) {
    (void)context;
    return graph->vertices;
}

/* Gives all but the largest component of one side to the other. In a connected graph, doing so for
 * each side in turn leaves both connected. Sets *both if they were already. */
static fcfv_status connect_side(const Graph *graph, Side which, Cut *cut, bool *both) {
    Pool pool = {0};
    Components components;
    const fcfv_status status = graph_components(graph, cut->side, &components, &pool, NULL);
    *both = status == FCFV_OK && components.count == 2;
    if (status == FCFV_OK && !*both) {
        const int *first = components.first;
        int begin = 0, end = 0;
        for (int c = 0; c < components.count; c++)
            if (cut->side[components.vertex[first[c]]] == which &&
                first[c + 1] - first[c] > end - begin) {
                begin = first[c];
                end = first[c + 1];
            }
        for (int k = 0; k < graph->vertices; k++)
            if (k < begin || k >= end)
                cut_move(graph, false, components.vertex[k], which ^ 1, cut);
    }
    pool_free(&pool);
    return status;
}

/* Connecting the sides can upset the balance; then another cut is tried. */
static fcfv_status bisect_connected(const Graph *graph, const Balance *balance, Random random,
                                    Cut *cut) {
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        TRY(bisect(graph, balance, &random, cut));
        bool connected = false;
        for (Side which = 0; which < 2 && !connected; which++)
            TRY(connect_side(graph, which, cut, &connected));
        if (cut_imbalance(cut, balance) <= 1.5 * balance->tolerance)
            break;
    }
    return FCFV_OK;
}

static fcfv_status partition_piece(const void *context, Piece *piece, Side **side) {
    const Partition *partition = context;
    const Graph *graph = &piece->graph;
    const int parts = (int)lround((double)graph->vertices / partition->target);
    if (parts < 2) {
        for (int v = 0; v < graph->vertices; v++)
            partition->part[graph->label[v]] = piece->offset;
        return FCFV_OK;
    }
    /* The parts are counted anew in each piece, so only the last few cuts need to be even. */
    const int first_parts = parts / 2;
    const Balance balance = {.share = (double)first_parts / parts,
                             .stiffness = parts < 8 ? 8 : 2,
                             .tolerance = parts < 8 ? 0.15 : 0.3};
    Cut cut = {.side = *side = NEW(&piece->pool, Side, graph->vertices)};
    TRY(pool_check(&piece->pool, NULL));
    return bisect_connected(graph, &balance, (Random){(uint64_t)piece->offset}, &cut);
}

/* Replaces the offsets by their ranks. */
static fcfv_status number_parts(int elements, int *part, int *parts, fcfv_error *error) {
    Pool pool = {0};
    int *rank = NEW(&pool, int, elements + 1);
    TRY(pool_check(&pool, error));
    for (int e = 0; e < elements; e++)
        rank[part[e] + 1] = 1;
    for (int offset = 0; offset < elements; offset++)
        rank[offset + 1] += rank[offset];
    for (int e = 0; e < elements; e++)
        part[e] = rank[part[e]];
    *parts = rank[elements];
    pool_free(&pool);
    return FCFV_OK;
}

static fcfv_status make_whole(const Matrix *matrix, const int *price, Piece *whole, Side **side,
                              fcfv_error *error) {
    TRY(graph_of_elements(matrix, NULL, &whole->graph, &whole->pool, error));
    for (int e = 0; price && e < whole->graph.start[matrix->elements]; e++)
        whole->graph.edge[e].weight = price[whole->graph.edge_label[e]];
    pool_release(&whole->pool, whole->graph.edge_label);
    whole->graph.edge_label = NULL;
    *side = NEW(&whole->pool, Side, matrix->elements);
    return pool_check(&whole->pool, error);
}

fcfv_status partition_elements(const Matrix *matrix, const int *price, int target, int *part,
                               int *parts, fcfv_error *error) {
    if (!matrix->element || target < 1)
        return FAIL(error, FCFV_BAD_INPUT,
                    "partitioning needs a matrix with elements, and at least one for each part");
    const Partition partition = {target, part};
    Piece whole = {0};
    Side *side;
    const fcfv_status status = make_whole(matrix, price, &whole, &side, error);
    if (status != FCFV_OK) {
        pool_free(&whole.pool);
        return status;
    }
    TRY(split_recursively(&(Splitter){count_elements, partition_piece, &partition}, whole, side,
                          error));
    return number_parts(matrix->elements, part, parts, error);
}
