/* Small meshes for tests. Each fails the test if it cannot be built, and is freed by the caller.
 *
 * Unless said otherwise they fill the unit square or cube with n blocks a side, have the boundaries
 * of a generated box, and move inner nodes by up to `distort` of their shortest edge. */
#ifndef SUPPORT_MESHES_H
#define SUPPORT_MESHES_H

#include "mesh/draft.h"

Mesh *generated_mesh(fcfv_grid grid);
/* Of any type; polygons and polyhedra are those below. */
Mesh *unit_box(fcfv_cell_type type, int n, double distort);

/* Triangles and quadrilaterals. */
Mesh *mixed_square(int n, double distort);
/* Hexahedra, prisms, pyramids and tetrahedra, for n of 2 or more. */
Mesh *mixed_cube(int n, double distort);
/* A honeycomb: hexagons, and smaller polygons at the walls. */
Mesh *polygon_square(int n, double distort);
/* That honeycomb in n layers. */
Mesh *polyhedron_cube(int n, double distort);
/* The unit box, and a copy moved by 2 along x. Both share the boundary names. */
Mesh *two_boxes(fcfv_cell_type type, int n);

/* Every kind above with one piece, for loop tests: the eight cell types, then the mixed ones. */
enum { SAMPLE_MESHES = FCFV_POLYHEDRON + 3 };
Mesh *sample_mesh(int kind, int n, double distort);
/* The same before it is built, for tests that change it first. */
Draft sample_draft(int kind, int n, double distort);

/* Adds a copy of `part`, moved by `shift`; with its marks, if `marked`. Not for polyhedra. */
void draft_append(Draft *draft, const Draft *part, const Vector shift, bool marked);
/* Builds the mesh and frees the draft. */
Mesh *built_mesh(Draft *draft);

/* Applies x -> matrix x + shift to every point. */
void draft_transform(Draft *draft, const Vector matrix[3], const Vector shift);
/* Cells of one type, with `corners` corners each, and no boundaries. */
Draft listed_draft(fcfv_cell_type type, int corners, const Vector *point, int points,
                   const int *cell, int cells);

/* Fails the test unless the mesh keeps every promise of mesh.h about its numbering and faces. */
void assert_sound(const Mesh *mesh);

#endif
