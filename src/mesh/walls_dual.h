/* The walls of a dual mesh, such as OpenFOAM's polyDualMesh makes. Each facet surrounds a point of
 * an earlier surface of triangles, and has their centroids as corners: it lies wholly off the true
 * wall. */
#ifndef MESH_WALLS_DUAL_H
#define MESH_WALLS_DUAL_H

#include "mesh/walls_stencil.h"

/* Whether these facets are such a dual. */
bool dual_recognise(const Shell *shell, const int *facet, int count);

/* Whether all its corners are centroids; beside a real edge they are not. */
bool dual_is_whole(const Shell *shell, int facet);

/* Moves a quadric from the centroids of the triangles to their corners. */
void dual_lift(const Shell *shell, const Stencil *stencil, Quadric *quadric);

#endif
