/* Derives the units that the equations are solved in, and the equations' constants in them. */
#ifndef PROBLEM_SCALES_H
#define PROBLEM_SCALES_H

#include "problem/data.h"

fcfv_status find_scales(const Mesh *mesh, const fcfv_problem *problem, const FlowData *data,
                        Scales *scales, fcfv_error *error);

Model scaled_model(const Mesh *mesh, const fcfv_problem *problem, const Scales *scales);

#endif
