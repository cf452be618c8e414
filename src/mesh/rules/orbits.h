/* A symmetric rule is stored as one point of each orbit: the one whose coordinates ascend. Those of
 * a square or cube are from its centre, in half edges, and not negative. */
#ifndef MESH_RULES_ORBITS_H
#define MESH_RULES_ORBITS_H

#include "mesh/rules/symmetric.h"

typedef struct {
    int degree, points;
    const ReferencePoint *orbit;
} Orbits;

/* The rules of a shape, by rising degree. */
const Orbits *orbits_of(fcfv_cell_type shape);

#endif
