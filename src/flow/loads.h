/* What the fluid does to one boundary face, for each unit of area: in the user's units, density
 * included, but along the stored axes. */
#ifndef FLOW_LOADS_H
#define FLOW_LOADS_H

#include "flow/solver.h"

typedef struct {
    Vector u;
    double pressure;
    Vector viscous, shear /* its tangential part */, momentum;
} FaceLoad;

/* On an interior face, that of the cell which the normal leaves. */
FaceLoad face_load(const Solver *solver, int face);

#endif
