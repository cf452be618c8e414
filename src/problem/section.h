/* A duct's cross-section, made of boundary faces, as a mesh of quadratic finite elements. A 2D face
 * is one segment, and a 3D face a fan of triangles about its centroid. */
#ifndef PROBLEM_SECTION_H
#define PROBLEM_SECTION_H

#include "mesh/mesh.h"
#include "sparse/matrix.h"

enum { SIMPLEX_NODES = 6 };

typedef struct {
    int face;
    const double *corner[3];
    int node[SIMPLEX_NODES]; /* one for each pair of corners i >= j, in the order 00 10 11 20 21 22
                              */
} Simplex;

typedef struct {
    int corners; /* of each simplex: the dimension of the mesh */
    int simplices, nodes;
    Simplex *simplex;
    bool *held; /* [nodes]: on a wall */
    int *patch; /* [nodes]: if not held, the same for all that are joined without a wall between */
} Section;

typedef enum { ROLE_NONE, ROLE_SECTION, ROLE_WALL } FaceRole;

/* `role` has a FaceRole for each face of the mesh. */
fcfv_status section_build(const Mesh *mesh, const uint8_t *role, Pool *pool, Section *section,
                          fcfv_error *error);

/* A matrix of zeros with one unknown for each node. A held node is joined to itself alone. */
fcfv_status section_matrix(const Section *section, Pool *pool, Matrix *matrix, fcfv_error *error);

static inline int simplex_nodes(const Section *section) {
    return section->corners * (section->corners + 1) / 2;
}

/* Node 1 lies between two corners and inside the face, so it is never held. */
static inline int simplex_patch(const Section *section, const Simplex *simplex) {
    return section->patch[simplex->node[1]];
}

#endif
