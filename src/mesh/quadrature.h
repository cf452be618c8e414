/* Quadrature on the cells and faces of a mesh, exact to round-off for polynomials in x of a given
 * total degree. On a face that holds for the polynomial times n dS, so the divergence theorem holds
 * on every cell.
 *
 * A warped quadrilateral is the bilinear surface, and a warped face of more corners is the fan of
 * mesh/geometry.h, for the face and for both its cells. Weights are positive and points are inside,
 * unless a warped face folds, a cell's multilinear map folds, or a polyhedron hides part of its
 * surface from its centroid.
 *
 * On a revolved mesh the weights have the factor 2 pi r, and a face on the axis has no points. */
#ifndef MESH_QUADRATURE_H
#define MESH_QUADRATURE_H

#include "mesh/mesh.h"

enum { MOST_RULE_DEGREE = 14 };

typedef struct {
    Vector x;      /* from cell_centre or face_centre; x[2] is 0 in 2D */
    double weight; /* volume or area */
    Vector n;      /* faces: the unit normal at this point, on the side of face_normal */
} RulePoint;

/* Each returns the number of points, and fills `point` unless it is NULL. The degree is from 0 to
 * MOST_RULE_DEGREE. They allocate nothing, and are safe from many threads. */
int mesh_face_rule(const Mesh *mesh, int face, int degree, RulePoint *point);
int mesh_cell_rule(const Mesh *mesh, int cell, int degree, RulePoint *point);
/* For polynomials only: its points may lie outside the cell, and its weights may be negative. It
 * never has more points than mesh_cell_rule. */
int mesh_compact_rule(const Mesh *mesh, int cell, int degree, RulePoint *point);

/* To the round-off of its coordinates. Then n is exactly face_normal at every point. */
bool mesh_face_is_flat(const Mesh *mesh, int face);

#endif
