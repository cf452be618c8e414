/* Where a scheme's unknowns are in the vector x, and the pattern of their matrix. A node of the
 * matrix is a face or a cell that has unknowns. Periodic twins share one. */
#ifndef SYSTEM_LAYOUT_H
#define SYSTEM_LAYOUT_H

#include "mesh/colouring.h"
#include "scheme/scheme.h"
#include "sparse/matrix.h"

/* Which fields a node has. */
typedef struct {
    int size;
    int start[QUANTITIES];   /* of each field among the node's unknowns, or -1 */
    int slot[MAX_NODE_SIZE]; /* of each unknown, in a cell's equations */
} NodeShape;

typedef enum { FREE_FACE, FACE_WITH_VELOCITY, CELL_NODE, NODE_KINDS } NodeKind;

typedef struct {
    Pool pool;
    Unknowns unknowns;
    NodeShape shape[NODE_KINDS];
    Matrix matrix;
    int *node[SITES];   /* of each face and cell, or -1; NULL for a site that has no field */
    uint8_t *node_kind; /* [nodes] */
    int *pinned;        /* [pieces]: the node whose pressure is held in a closed piece, else -1 */

    /* For each pair of a cell's nodes, row by row: the column where their block starts in the row's
     * strip, or NO_BLOCK. */
    int64_t *position_start;
    uint16_t *position;

    int condensed; /* unknowns of each cell; in x they follow those of the matrix, cell by cell */
    int meters;    /* pressure drops that flow rates decide; they come last in x */
    Colouring colouring;
    int most_nodes; /* of one cell */
} Layout;

enum { NO_BLOCK = UINT16_MAX };

/* On failure too, the caller frees layout->pool. */
fcfv_status layout_build(const Mesh *mesh, const FlowData *data, const Unknowns *unknowns,
                         Layout *layout, fcfv_error *error);

/* The matrix nodes of a cell's faces and then of the cell, -1 where there is none. Returns their
 * count. */
static inline int layout_cell_nodes(const Mesh *mesh, const Layout *layout, int cell, int *node) {
    int count = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        node[count++] = layout->node[ON_FACES][mesh->cell_face[k]];
    if (layout->node[ON_CELLS])
        node[count++] = layout->node[ON_CELLS][cell];
    return count;
}

static inline const NodeShape *node_shape(const Layout *layout, int node) {
    return &layout->shape[layout->node_kind[node]];
}

/* Where a field starts in x at a node, or -1 if the node lacks it or is itself -1. */
static inline int node_unknown(const Layout *layout, int node, Quantity quantity) {
    const int start = node < 0 ? -1 : node_shape(layout, node)->start[quantity];
    return start < 0 ? -1 : layout->matrix.first[node] + start;
}

/* The same at a face or a cell, whichever the field is on. */
static inline int site_unknown(const Layout *layout, Quantity quantity, int item) {
    return node_unknown(layout, layout->node[layout->unknowns.field[quantity].site][item],
                        quantity);
}

static inline int first_condensed(const Layout *layout, int cell) {
    return matrix_unknowns(&layout->matrix) + cell * layout->condensed;
}

/* Where any mode of a field is in x, or -1 if it is given. The mode is below modes_on. */
static inline int mode_unknown(const Layout *layout, Quantity quantity, Site site, int item,
                               int component, int mode) {
    const Unknown *field = &layout->unknowns.field[quantity];
    const int in_node = field->site == site ? field->modes : 0;
    if (mode < in_node) {
        const int first = site_unknown(layout, quantity, item);
        return first < 0 ? -1 : first + component * field->modes + mode;
    }
    int first = first_condensed(layout, item);
    for (const Unknown *earlier = layout->unknowns.field; earlier < field; earlier++)
        first += earlier->components * earlier->condensed;
    return first + component * field->condensed + mode - in_node;
}

#endif
