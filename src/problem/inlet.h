/* Inlets that are given by a flow rate, or that have a developed profile. */
#ifndef PROBLEM_INLET_H
#define PROBLEM_INLET_H

#include "problem/data.h"

static inline bool needs_shaping(const fcfv_condition *condition) {
    return condition->developed || condition->kind == FCFV_INLET_FLOW_RATE;
}

/* Sets the mean velocity of their faces. `condition` is as from assign_conditions. */
fcfv_status shape_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error);
/* inflow.c: the same for a scheme that has a degree, after project_boundary. It also scales
 * constant speeds and velocities to the true area. */
fcfv_status project_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                           FlowData *data, fcfv_error *error);

/* What both refuse: an inlet without area, and a face of a developed one that turns too far from
 * the mean normal of its patch. */
fcfv_status check_area(double area, fcfv_error *error);
fcfv_status check_turn(const Mesh *mesh, int face, const Vector mean, fcfv_error *error);

#endif
