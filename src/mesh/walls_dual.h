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

/* The points of the earlier surface, as far as they can be recovered. */
typedef struct {
    bool *known;    /* [facets] */
    Vector *offset; /* [facets]: from the centroid */
} Primal;

fcfv_status dual_recover(const Shell *shell, Pool *pool, Primal *primal, fcfv_error *error);

/* The known points of a facet and of the rings around it, nearest first. */
void dual_sample(const Shell *shell, const Primal *primal, int facet, Samples *samples);

/* Moves a quadric from the centroids of the triangles to their corners. */
void dual_lift(const Shell *shell, const Stencil *stencil, Quadric *quadric);

#endif
