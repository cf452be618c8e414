/* The true curve that an edge of the boundary stands for, in 3D. Both facets of the edge see the
 * same curve, so their true surfaces fit together. */
#ifndef MESH_WALLS_RIM_H
#define MESH_WALLS_RIM_H

#include "mesh/walls_patch.h"

typedef struct {
    const Shell *shell;
    const Patch *patch;
    int facet[2], curved;         /* the curved ones come first; the second may be -1 */
    const double *start, *middle; /* the file's node, or NULL */
    Vector chord;
    bool crease; /* the two surfaces cross at an angle, and the rim is where they do */
} Rim;

Rim rim_of_slot(const Shell *shell, const Patch *patch, int slot);

/* From the point start + s chord to the true curve, for s from 0 to 1. */
void rim_offset(const Rim *rim, double s, Vector offset);

#endif
