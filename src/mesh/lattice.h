/* Divides cells into small ones, on which a polynomial can be drawn as if it were linear. */
#ifndef MESH_LATTICE_H
#define MESH_LATTICE_H

#include "mesh/mesh.h"

enum { MOST_DIVISIONS = 10 };

/* The lattice of one type of cell, with some number of divisions along each edge. */
typedef struct {
    fcfv_cell_type part; /* the type of the small cells */
    int points, parts, part_corners;
    double (*weight)[8]; /* for each point, that of each corner of the cell, in Gmsh's order */
    int *corner;         /* [parts][part_corners], right-handed */
} Pattern;

/* A polygon or a polyhedron is split into cones from its centroid. Those are about half its size,
 * so they have half the divisions. */
typedef struct {
    Pattern whole[FCFV_POLYGON], cone[FCFV_POLYGON];
} Patterns;

fcfv_status patterns_create(int dimension, int divisions, Pool *pool, Patterns *patterns,
                            fcfv_error *error);

/* Hands each piece of a cell to `take`, with its corners. */
typedef void (*PieceTaker)(void *context, const Pattern *pattern, Vector *corner, int corners);
void visit_pieces(const Mesh *mesh, int cell, const Patterns *patterns, PieceTaker take,
                  void *context);

#endif
