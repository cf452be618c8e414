/* The true walls of a mesh: the smooth surfaces that its flat boundary faces stand for. Points and
 * vectors are in the mesh's stored axes. */
#ifndef MESH_WALLS_H
#define MESH_WALLS_H

#include "mesh/mesh.h"

/* The strip between one edge of the curved face `wall` and the true surface, in 3D. There is one
 * for each edge where the smooth surface or the face's set of groups ends.
 *
 * `area` is the integral of the gap along the edge, times the strip's unit normal that points away
 * from the face. At the end of a pipe, it is the missing part of the inlet times the inlet's
 * outward normal. `other` is the boundary face in whose surface the strip lies, or -1 where the
 * surface goes on in another group; the face there then has a sliver of its own, equal and
 * opposite. */
typedef struct {
    int wall, other;
    Vector centre, area;
} Sliver;

typedef struct Walls {
    const Mesh *mesh;
    int *patch_of_face; /* -1 where the face is its facet */
    struct Quadric *patch;
    int slivers;
    Sliver *sliver;
} Walls;

/* `label` is 0 for each face that keeps its facet whatever its neighbours do. Only faces of one
 * label are parts of one smooth surface, and a turn of `feature_angle` degrees or more is a real
 * edge. The walls refer to the mesh, and their arrays are in the pool. */
fcfv_status walls_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Walls *walls, fcfv_error *error);

bool wall_is_curved(const Walls *walls, int face);

/* For a point x of a curved face, measured from its centroid: the distance along the unit vector n
 * to the true wall, and the true outward unit normal at that place. Safe from many threads. */
double wall_gap(const Walls *walls, int face, const Vector x, const Vector n, Vector true_normal);

/* The area of the true surface that a boundary face stands for. */
double wall_true_area(const Walls *walls, int face);

#endif
