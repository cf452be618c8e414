/* Samples a problem's boundary conditions and body force on a mesh. */
#ifndef PROBLEM_DATA_H
#define PROBLEM_DATA_H

#include "base/monitor.h"
#include "scheme/given.h"

/* How closely a scheme that has a degree follows the data and the walls. */
typedef struct {
    int degree;
    bool curved;
    double feature_angle; /* degrees */
    double accuracy;      /* that `auto` raises the degree for */
} Resolution;

static inline bool is_inlet(const fcfv_condition *condition) {
    return condition->kind == FCFV_INLET_SPEED || condition->kind == FCFV_INLET_FLOW_RATE;
}

/* check.c: the checks that need no mesh. */

Resolution default_resolution(void);
/* Refuses a degree that the scheme lacks. For a scheme that has none, it becomes zero. */
fcfv_status fit_resolution(fcfv_scheme scheme, int dimension, Resolution *resolution,
                           fcfv_error *error);
fcfv_status check_problem(const fcfv_problem *problem, fcfv_error *error);

/* On failure too, the caller frees data->pool. */
fcfv_status data_sample(const Mesh *mesh, const fcfv_problem *problem, const Resolution *resolution,
                        Monitor *monitor, FlowData *data, fcfv_error *error);

/* All of it but balance_pieces. */
fcfv_status data_gather(const Mesh *mesh, const fcfv_problem *problem, const Resolution *resolution,
                        Monitor *monitor, FlowData *data, fcfv_error *error);
/* These two sample a function again, into data that have been gathered. `condition` is as from
 * assign_conditions. */
fcfv_status resample_condition(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                               int index, FlowData *data, fcfv_error *error);
fcfv_status sample_force(const Mesh *mesh, const fcfv_data *force, FlowData *data,
                         fcfv_error *error);

/* The user's data at a stored point, along the user's axes. */
void data_evaluate(const Mesh *mesh, const fcfv_data *data, const Vector x, Vector value);

/* conditions.c: the condition of each boundary face, or a refusal that says what is missing or set
 * twice. `condition` has an entry for each face; interior ones get -1. */
fcfv_status assign_conditions(const Mesh *mesh, const fcfv_problem *problem, int *condition,
                              fcfv_error *error);
/* Leads the message with the condition's origin and name. */
void blame_condition(const fcfv_condition *condition, fcfv_error *error);

/* doubts.c */
bool group_lies_on_axis(const Mesh *mesh, const Group *group);
/* Warns of groups that the conditions treat otherwise than the mesh's file suggests. */
void warn_of_groups(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                    Monitor *monitor);

/* balance.c: finds the closed pieces, and makes as much flow out of each as flows in. */
fcfv_status balance_pieces(const Mesh *mesh, FlowData *data, Monitor *monitor, fcfv_error *error);

/* hydrostatic.c: turns a uniform force into a level of the pressure, for a scheme that has no
 * degree.
 */
void take_out_hydrostatic(const Mesh *mesh, FlowData *data);

#endif
