/* A cell seen as its faces, which is all that the rest of the folder needs to know of its type. A
 * side is a face as one cell lists it. */
#ifndef MESH_SIDES_H
#define MESH_SIDES_H

#include "mesh/draft.h"

typedef struct {
    const char *name;
    int dimension;
    int corners, faces; /* 0 where they vary */
    int face[6][4];     /* 3D: the corners of each face, turning outwards; -1 ends a triangle */
} CellShape;

const CellShape *cell_shape(fcfv_cell_type type);

static inline fcfv_cell_type polygon_type(int corners) {
    return corners == 3 ? FCFV_TRIANGLE : corners == 4 ? FCFV_QUAD : FCFV_POLYGON;
}

/* Large, so never cleared or copied. Side s has the corners corner[start[s] .. start[s + 1]). */
typedef struct {
    int count, start[MAX_CELL_FACES + 1], corner[MAX_CELL_CORNERS];
} Sides;

static inline int side_size(const Sides *sides, int side) {
    return sides->start[side + 1] - sides->start[side];
}

static inline const int *side_corners(const Sides *sides, int side) {
    return sides->corner + sides->start[side];
}

/* They all turn one way, in or out. Collapsed edges and faces are left out, so a hexahedron that
 * repeats two corners has the sides of a prism. */
void sides_of_draft(const Draft *draft, int cell, Sides *sides);
/* They turn outwards, and come in the order of the cell's faces. */
void sides_of_mesh(const Mesh *mesh, int cell, Sides *sides);
void sides_reverse(Sides *sides);

/* Where the value first is, or -1. */
int position_of(const int *values, int count, int value);
/* Copies each value once, and returns how many there are. `distinct` may be `values`. */
int distinct_values(const int *values, int count, int *distinct);

/* The type of cell that outward sides enclose, and its corners: right-handed in Gmsh's order, or in
 * any order for a polyhedron. `corners` needs room for MAX_CELL_CORNERS. */
fcfv_cell_type sides_recognise(const Sides *sides, int dimension, int *corners, int *count);

#endif
