/* Undirected weighted graphs, made from a matrix's pattern and from pieces of each other. */
#ifndef SPARSE_GRAPH_H
#define SPARSE_GRAPH_H

#include "sparse/matrix.h"

typedef struct {
    int to, weight;
} Edge;

/* Each edge is listed at both its ends. There are no loops, but there may be parallel edges. */
typedef struct {
    int vertices;
    int *start; /* [vertices + 1]: into `edge` */
    Edge *edge;
    int *weight; /* [vertices] */
    int total_weight;
    int *label, *edge_label; /* optional: what each vertex and edge stands for */
} Graph;

/* A vertex is on side 0 or side 1 of a cut, or in the separator between them. */
typedef unsigned char Side;
enum { SEPARATOR = 2 };

/* The connected pieces that the sides fall into. The separator is in none. */
typedef struct {
    int count;
    int *first;    /* [count + 1]: into `vertex` */
    int *vertex;   /* each component breadth first, from its highest vertex */
    int *position; /* the inverse of `vertex`, and -1 in the separator */
} Components;

/* Room for a graph with no labels; `edges` counts both ends. */
fcfv_status graph_allocate(Graph *graph, int vertices, int64_t edges, Pool *pool,
                           fcfv_error *error);

/* A vertex for each node, weighing its unknowns, and an edge of weight 1 for each block. Nodes that
 * are `left_out` have no edges. */
fcfv_status graph_of_nodes(const Matrix *matrix, const bool *left_out, Graph *graph, Pool *pool,
                           fcfv_error *error);

/* A vertex of weight 1 for each element, and an edge for each node that two elements share, which
 * weighs its unknowns and has it as label. `left_out` may be NULL. */
fcfv_status graph_of_elements(const Matrix *matrix, const bool *left_out, Graph *graph, Pool *pool,
                              fcfv_error *error);

fcfv_status graph_components(const Graph *graph, const Side *side, Components *components,
                             Pool *pool, fcfv_error *error);

/* One component as a graph, with the labels that `graph` has. */
fcfv_status graph_extract(const Graph *graph, const Components *components, int component,
                          Graph *piece, Pool *pool, fcfv_error *error);

#endif
