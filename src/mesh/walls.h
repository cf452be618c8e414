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
 * outward normal. `other` is the flat boundary face in whose plane the strip lies. It is -1 where
 * the face across the edge is curved too, on the same surface or not: that face then has a sliver
 * of its own, equal and opposite, and both reach to the true rim. */
typedef struct {
    int wall, other;
    Vector centre, area;
    int edge; /* it runs from this corner of `wall` to the next */
} Sliver;

typedef struct Walls {
    struct Shell *shell;
    struct Patch *patch; /* of each boundary face, in the shell's order */
    double *area;        /* likewise: that of its true surface */
    int slivers;
    Sliver *sliver;
} Walls;

/* `label` is 0 for each face that keeps its facet whatever its neighbours do. Only faces of one
 * label are parts of one smooth surface, and a turn of `feature_angle` degrees or more is a real
 * edge. The walls refer to the mesh, and their arrays are in the pool. */
fcfv_status walls_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Walls *walls, fcfv_error *error);

bool wall_is_curved(const Walls *walls, int face);
/* Whether it is curved by the file's mid-edge nodes, and not by a fit. */
bool wall_is_from_file(const Walls *walls, int face);

/* For a point x of a curved face, measured from its centroid: the distance along the unit vector n
 * to the true wall, and the true outward unit normal at that place. Safe from many threads. */
double wall_gap(const Walls *walls, int face, const Vector x, const Vector n, Vector true_normal);

enum { MARGIN_POINTS = 4 };

typedef struct {
    Vector x;    /* on the edge, from the face's centroid */
    Vector area; /* its share of the strip, times the normal on the side of the face's own */
} MarginPoint;

/* Any face of a 3D mesh with an edge on a curved wall falls short of the true wall by a strip. This
 * gives a quadrature rule for the strip of the edge from that corner to the next, and returns the
 * number of its points: 0 unless the edge is on a curved wall with that label. */
int wall_margin(const Walls *walls, uint8_t label, int face, int edge, MarginPoint *point);

/* The area of the true surface that a boundary face stands for, with its slivers. */
double wall_true_area(const Walls *walls, int face);

/* The point of the true rim nearest to a point x of a sliver's edge. */
void wall_rim_point(const Walls *walls, const Sliver *sliver, const Vector x, Vector rim);

#endif
