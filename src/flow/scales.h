/* The units that the equations are solved in, so that nothing depends on the user's. */
#ifndef FLOW_SCALES_H
#define FLOW_SCALES_H

#include "flow/data.h"

typedef struct {
    double length, velocity;
    double pressure; /* kinematic: U max(U, nu / L), or nu U / L for Stokes */
    double residual; /* above 1 where the data's pressures are so large that round-off demands it */
    double natural_length, natural_reynolds; /* derived, whatever the user chose */
} Scales;

fcfv_status find_scales(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                        Scales *scales, fcfv_error *error);

Model scaled_model(const Mesh *mesh, const fcfv_problem *problem, const Scales *scales);

#endif
