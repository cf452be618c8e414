/* Derives the units that the equations are solved in, and the equations' constants in them. */
#ifndef PROBLEM_SCALES_H
#define PROBLEM_SCALES_H

#include "problem/data.h"

fcfv_status find_scales(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                        Scales *scales, fcfv_error *error);

/* The parts of that, for data that change. The speed is 0 if they would move nothing. */
fcfv_status natural_length(const Mesh *mesh, const FlowData *data, double *length,
                           fcfv_error *error);
double speed_of_data(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                     double length);
/* The flow is known to reach that speed, whatever the present data say. */
fcfv_status find_scales_for(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                            double speed, Scales *scales, fcfv_error *error);

Model scaled_model(const Mesh *mesh, const fcfv_problem *problem, const Scales *scales);

#endif
