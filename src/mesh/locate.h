/* What mesh_locate searches, and the tests of position that the checks of a mesh share with it. */
#ifndef MESH_LOCATE_H
#define MESH_LOCATE_H

#include "mesh/mesh.h"
#include "mesh/tree.h"

typedef struct Locator {
    Tree cells;
    Tree boundary; /* its items are positions in `face` */
    int *face;
    double *bulge; /* as from estimate_bulges */
    double *reach; /* how far from each of those faces a point still counts as on it */
} Locator;

fcfv_status locator_build(Mesh *mesh, fcfv_error *error);

/* For each listed boundary face, how far outside it the smooth surface that it stands for may lie.
 */
fcfv_status estimate_bulges(Mesh *mesh, const int *face, int count, double *bulge,
                            fcfv_error *error);

/* Of the cells that meet at a point inside the domain, at least one holds it, whatever the
 * rounding. */
bool cell_holds(const Mesh *mesh, int cell, const Vector x);

/* The distance from x to the nearest point of the face, which goes in `nearest`. */
double face_distance(const Mesh *mesh, int face, const Vector x, Vector nearest);

/* The length of a 2D face, and about the narrowest extent of a 3D one. */
double face_width(const Mesh *mesh, int face);

#endif
