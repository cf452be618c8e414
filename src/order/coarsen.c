/* Heavy-edge matching (Karypis and Kumar, 1998): hiding the heavy edges inside coarse vertices
 * leaves the light ones to be cut. */
#include "order/cut.h"

/* The free neighbour with the heaviest edge for its weight, or v itself. Preferring light
 * neighbours keeps the coarse vertices alike; noise breaks ties. */
static int choose_mate(const Graph *graph, const int *mate, int v, uint64_t noise) {
    const int room = graph->total_weight / 8 - graph->weight[v];
    int best = v;
    float best_rating = 0;
    for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
        const Edge edge = graph->edge[e];
        const int weight = graph->weight[edge.to];
        noise = noise >> 5 | noise << 59;
        const float rating = (float)edge.weight * (float)(256 + (int)(noise & 31)) / (float)weight *
                             (float)((mate[edge.to] < 0) & (weight <= room));
        best = rating > best_rating ? edge.to : best;
        best_rating = MAX(rating, best_rating);
    }
    return best;
}

/* Returns the number of coarse vertices. */
static int match(const Graph *graph, Random *random, int *mate, int *parent) {
    for (int v = 0; v < graph->vertices; v++)
        mate[v] = -1;
    int count = 0;
    for (int v = 0; v < graph->vertices; v++) {
        if (mate[v] >= 0)
            continue;
        const int other = choose_mate(graph, mate, v, random_bits(random));
        mate[v] = other;
        mate[other] = v;
        parent[v] = parent[other] = count++;
    }
    return count;
}

/* Adds v's edges to those of its parent, which is the last coarse vertex so far and whose edges end
 * at `end`. slot[u] is where the latest edge to u was put. Returns the new end. */
ALWAYS_INLINE int merge_edges(const Graph *graph, const int *parent, int v, Graph *coarse,
                              int *slot, int end) {
    const int self = parent[v], begin = coarse->start[self], last = graph->start[v + 1];
    for (int e = graph->start[v]; e < last; e++) {
        const int to = parent[graph->edge[e].to];
        const bool is_new = slot[to] < begin;
        const int at = is_new ? end : slot[to];
        coarse->edge[at].to = to;
        coarse->edge[at].weight += graph->edge[e].weight;
        slot[to] = at;
        end += is_new;
    }
    coarse->weight[self] += graph->weight[v];
    return end;
}

fcfv_status coarsen(const Graph *graph, Random *random, Graph *coarse, int *parent, Pool *pool) {
    int *mate = NEW(pool, int, 2 * graph->vertices);
    TRY(pool_check(pool, NULL));
    int *slot = mate + graph->vertices;
    const int vertices = match(graph, random, mate, parent);
    /* Edges inside a pair go to a spare slot, which saves a branch that cannot be predicted. */
    const int spare = graph->start[graph->vertices] - 2 * (graph->vertices - vertices);
    TRY(graph_allocate(coarse, vertices, spare + 1, pool, NULL));
    coarse->total_weight = graph->total_weight;
    for (int u = 0; u < vertices; u++)
        slot[u] = -1;
    for (int v = 0, end = 0; v < graph->vertices; v++) {
        if (mate[v] < v)
            continue;
        slot[parent[v]] = spare;
        coarse->edge[spare].weight = 0;
        end = merge_edges(graph, parent, v, coarse, slot, end);
        if (mate[v] != v)
            end = merge_edges(graph, parent, mate[v], coarse, slot, end);
        slot[parent[v]] = -1;
        coarse->start[parent[v] + 1] = end;
    }
    pool_release(pool, mate);
    return FCFV_OK;
}
