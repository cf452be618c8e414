/* The unknowns of a scheme on a mesh, and the pattern of their matrix.
 *
 * A node of the matrix is a face or a cell. A face has its velocity unless that is given, and then,
 * in `hybrid`, its pressure. In the other schemes each cell has its pressure. */
#ifndef FLOW_LAYOUT_H
#define FLOW_LAYOUT_H

#include "flow/data.h"
#include "mesh/colouring.h"
#include "sparse/matrix.h"

typedef struct {
    Pool pool;
    Matrix matrix;
    int *face_node; /* [faces]: -1 for a face with no unknown */
    int *cell_node; /* [cells], or NULL in `hybrid` */
    int *pinned;    /* [pieces]: the node whose pressure is held in a closed piece, else -1 */

    /* For each pair of a cell's nodes, row by row: the column where their block starts in the row's
     * strip, or NO_BLOCK. */
    int64_t *position_start;
    uint16_t *position;

    Colouring colouring;
    int most_faces; /* of one cell */
} Layout;

enum { NO_BLOCK = UINT16_MAX };

/* On failure too, the caller frees layout->pool. */
fcfv_status layout_build(const Mesh *mesh, const FlowData *data, bool cell_pressure, Layout *layout,
                         fcfv_error *error);

/* The matrix nodes of a cell's faces and then of the cell, -1 where there is none. Returns their
 * count. */
static inline int layout_cell_nodes(const Mesh *mesh, const Layout *layout, int cell, int *node) {
    int count = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        node[count++] = layout->face_node[mesh->cell_face[k]];
    if (layout->cell_node)
        node[count++] = layout->cell_node[cell];
    return count;
}

/* A node's pressure is its last unknown. */
static inline int pressure_unknown(const Layout *layout, int node) {
    return layout->matrix.first[node + 1] - 1;
}

/* How many of a node's unknowns are velocities. */
static inline int node_velocities(const Layout *layout, int node, int dimension) {
    return node_size(&layout->matrix, node) < dimension ? 0 : dimension;
}

#endif
