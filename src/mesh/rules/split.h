/* Faces and cells as sums of pieces, with coordinates from the centroid. */
#ifndef MESH_RULES_SPLIT_H
#define MESH_RULES_SPLIT_H

#include "mesh/rules/piece.h"

typedef struct {
    int degree; /* the split is the one with the fewest points at this degree */
    void (*visit)(const Piece *piece, int degree, void *context);
    void *context;
} PieceVisitor;

bool is_flat_face(const Mesh *mesh, int face);
/* For a 3D mesh only. */
void split_face(const Mesh *mesh, int face, PieceVisitor visitor);
void split_cell(const Mesh *mesh, int cell, PieceVisitor visitor);

#endif
