/* Inlets that are given by a flow rate, or that have a developed profile. */
#ifndef PROBLEM_INLET_H
#define PROBLEM_INLET_H

#include "problem/data.h"

/* Sets the velocity of their faces. `condition` is as from assign_conditions. */
fcfv_status shape_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error);

#endif
