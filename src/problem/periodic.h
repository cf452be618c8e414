/* Periodic conditions: which sides they pair, and what drives the flow between them. */
#ifndef PROBLEM_PERIODIC_H
#define PROBLEM_PERIODIC_H

#include "problem/data.h"

static inline bool is_periodic(const fcfv_condition *condition) {
    return condition->kind == FCFV_PERIODIC || condition->kind == FCFV_PERIODIC_FLOW_RATE ||
           condition->kind == FCFV_PERIODIC_PARTNER;
}

/* partners.c */

/* The group that a condition names, or -1. */
int group_of_condition(const Mesh *mesh, const fcfv_condition *condition);
/* The condition that names the other side of this one, or NULL. */
const fcfv_condition *partner_of(const fcfv_problem *problem, int index);
/* Gives faces without a condition that of the periodic side that the file pairs them with. */
void assign_file_partners(const Mesh *mesh, const fcfv_problem *problem, int *condition);

/* periodic.c: sets data->periods, once the slots are known. `condition` is as from
 * assign_conditions. */
fcfv_status find_periods(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error);

/* periodic_drive.c */

/* For the scales. It is all zero if nothing drives the flow through periodic sides. */
typedef struct {
    double speed;    /* the largest mean that a flow rate gives */
    double gradient; /* the largest that a drop or the mean force makes */
    double run; /* in which walls take the fluid's dynamic pressure; infinite in a straight duct */
} PeriodicDrive;

PeriodicDrive measure_periodic_drive(const Mesh *mesh, const FlowData *data, const Vector force);
/* Refuses a steady flow to which any speed along a period could be added. */
fcfv_status check_held(const Mesh *mesh, const FlowData *data, fcfv_error *error);

/* hydrostatic.c: leaves the part of a uniform force that a periodic pressure can balance. */
void keep_balanced_part(const FlowData *data, Vector force);

#endif
