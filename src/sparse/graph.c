#include "sparse/graph.h"

#include <limits.h>

fcfv_status graph_allocate(Graph *graph, int vertices, int64_t edges, Pool *pool,
                           fcfv_error *error) {
    if (edges + 2 * (int64_t)vertices > INT_MAX / 2)
        return FAIL(error, FCFV_NO_MEMORY,
                    "a graph of %d vertices and %lld edges is too large to order or partition",
                    vertices, (long long)edges / 2);
    *graph = (Graph){.vertices = vertices,
                     .start = NEW(pool, int, vertices + 1),
                     .edge = NEW(pool, Edge, edges),
                     .weight = NEW(pool, int, vertices)};
    return pool_check(pool, error);
}

fcfv_status graph_of_nodes(const Matrix *matrix, const bool *left_out, Graph *graph, Pool *pool,
                           fcfv_error *error) {
    TRY(graph_allocate(graph, matrix->nodes, matrix->start[matrix->nodes], pool, error));
    graph->label = NEW(pool, int, matrix->nodes);
    TRY(pool_check(pool, error));
    int edges = 0;
    for (int node = 0; node < matrix->nodes; node++) {
        for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
            const int other = matrix->column[k];
            if (other != node && !left_out[node] && !left_out[other])
                graph->edge[edges++] = (Edge){other, 1};
        }
        graph->start[node + 1] = edges;
        graph->weight[node] = node_size(matrix, node);
        graph->label[node] = node;
    }
    graph->total_weight = matrix_unknowns(matrix);
    return FCFV_OK;
}

static bool joins_elements(const Matrix *matrix, const bool *left_out, int node) {
    const int *element = matrix->element[node];
    return element[1] >= 0 && element[1] != element[0] && !(left_out && left_out[node]);
}

fcfv_status graph_of_elements(const Matrix *matrix, const bool *left_out, Graph *graph, Pool *pool,
                              fcfv_error *error) {
    const int elements = matrix->elements;
    TRY(graph_allocate(graph, elements, 2 * (int64_t)matrix->nodes, pool, error));
    graph->label = NEW(pool, int, elements);
    graph->edge_label = NEW(pool, int, 2 * matrix->nodes);
    TRY(pool_check(pool, error));
    for (int node = 0; node < matrix->nodes; node++)
        for (int end = 0; end < 2 && joins_elements(matrix, left_out, node); end++)
            graph->start[matrix->element[node][end]]++;
    for (int v = 0; v < elements; v++) {
        graph->start[v + 1] += graph->start[v];
        graph->weight[v] = 1;
        graph->label[v] = v;
    }
    /* Each list is filled from its end, which leaves `start` at its beginning. */
    for (int node = matrix->nodes - 1; node >= 0; node--)
        for (int end = 0; end < 2 && joins_elements(matrix, left_out, node); end++) {
            const int e = --graph->start[matrix->element[node][end]];
            graph->edge[e] = (Edge){matrix->element[node][1 - end], node_size(matrix, node)};
            graph->edge_label[e] = node;
        }
    graph->total_weight = elements;
    return FCFV_OK;
}

static void add_component(const Graph *graph, const Side *side, int seed, Components *components) {
    int *const vertex = components->vertex, *const position = components->position;
    int next = components->first[components->count], end = next;
    position[seed] = end;
    vertex[end++] = seed;
    while (next < end) {
        const int v = vertex[next++];
        for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
            const int to = graph->edge[e].to;
            if (position[to] < 0 && side[to] == side[seed]) {
                position[to] = end;
                vertex[end++] = to;
            }
        }
    }
    components->first[++components->count] = end;
}

fcfv_status graph_components(const Graph *graph, const Side *side, Components *components,
                             Pool *pool, fcfv_error *error) {
    *components = (Components){.first = NEW(pool, int, graph->vertices + 1),
                               .vertex = NEW(pool, int, graph->vertices),
                               .position = NEW(pool, int, graph->vertices)};
    TRY(pool_check(pool, error));
    for (int v = 0; v < graph->vertices; v++)
        components->position[v] = -1;
    for (int v = graph->vertices - 1; v >= 0; v--)
        if (components->position[v] < 0 && side[v] != SEPARATOR)
            add_component(graph, side, v, components);
    return FCFV_OK;
}

fcfv_status graph_extract(const Graph *graph, const Components *components, int component,
                          Graph *piece, Pool *pool, fcfv_error *error) {
    const int first = components->first[component];
    const int vertices = components->first[component + 1] - first;
    const int *vertex = components->vertex + first;
    int room = 0, edges = 0;
    for (int i = 0; i < vertices; i++)
        room += graph->start[vertex[i] + 1] - graph->start[vertex[i]];
    TRY(graph_allocate(piece, vertices, room, pool, error));
    piece->label = graph->label ? NEW(pool, int, vertices) : NULL;
    piece->edge_label = graph->edge_label ? NEW(pool, int, room) : NULL;
    TRY(pool_check(pool, error));

    for (int i = 0; i < vertices; i++) {
        const int v = vertex[i];
        for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
            const int to = components->position[graph->edge[e].to] - first;
            if (to < 0 || to >= vertices)
                continue;
            if (piece->edge_label)
                piece->edge_label[edges] = graph->edge_label[e];
            piece->edge[edges++] = (Edge){to, graph->edge[e].weight};
        }
        piece->start[i + 1] = edges;
        piece->weight[i] = graph->weight[v];
        piece->total_weight += graph->weight[v];
        if (piece->label)
            piece->label[i] = graph->label[v];
    }
    return FCFV_OK;
}
