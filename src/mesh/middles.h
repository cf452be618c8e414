/* What a mesh keeps of second-order elements: the nodes between the corners of its groups' faces.
 */
#ifndef MESH_MIDDLES_H
#define MESH_MIDDLES_H

#include "mesh/draft.h"

typedef struct Middle {
    int end[2]; /* ascending; the mesh's list is sorted by them */
    Vector x;
} Middle;

/* `rank` is one more than the mesh's number for each of the draft's points, or 0 if it has none. */
fcfv_status keep_middles(Draft *draft, const int *rank, Mesh *mesh, fcfv_error *error);

/* The node of the edge between two points, or NULL. A quadrilateral's centre node is on one of its
 * diagonals. */
const double *mesh_middle(const Mesh *mesh, int a, int b);

#endif
