/* A piece is the image of a reference shape under a multilinear map. Faces and cells are sums of
 * pieces, which count with the sign of their Jacobian. */
#ifndef MESH_RULES_PIECE_H
#define MESH_RULES_PIECE_H

#include "mesh/quadrature.h"
#include "mesh/rules/gauss.h"

enum { MOST_PIECE_POINTS = MOST_GAUSS_POINTS * MOST_GAUSS_POINTS * MOST_GAUSS_POINTS };

typedef struct {
    fcfv_cell_type type; /* neither a polygon nor a polyhedron */
    Vector corner[8];    /* in Gmsh's order */
    Vector noise;        /* differences below this, in each coordinate, are round-off */
    Vector normal;       /* of a surface: its points' normals are on this side */
    bool flat;           /* of a surface: its points' normals are exactly that one */
} Piece;

/* Returns the number of points, and fills `point` unless it is NULL. */
int piece_rule(const Piece *piece, int degree, RulePoint *point);

#endif
