/* Samples the data of the scalars on a mesh, at the start and at later times. */
#ifndef PROBLEM_SCALAR_PLAN_H
#define PROBLEM_SCALAR_PLAN_H

#include "problem/data.h"
#include "problem/scalar_list.h"

/* Which input goes where. The caller sets the first four members. */
typedef struct {
    const Mesh *mesh;
    const fcfv_problem *problem; /* whose conditions must last */
    const ScalarList *list;      /* needed by scalars_sample alone */
    bool unsteady;

    ScalarInput *input; /* those that are in force */
    int inputs;
    Lists faces; /* of each condition */
} ScalarPlan;

/* scalar_plan.c */

/* Gives data that have been gathered their scalars. The plan's arrays are in `pool`. */
fcfv_status scalars_sample(ScalarPlan *plan, double time, Pool *pool, FlowData *data,
                           fcfv_error *error);
/* Samples again what changes in time. A survey also adds to the sizes that the units follow. */
fcfv_status scalars_move_to(const ScalarPlan *plan, double time, bool survey, FlowData *data,
                            fcfv_error *error);
bool scalars_change(const ScalarPlan *plan);

/* scalar_projection.c */

typedef struct {
    double least, most;
} Range;

/* Puts the modes of one input in their place, and gives the range of its values. */
fcfv_status project_scalar_input(const ScalarPlan *plan, const ScalarInput *input, double time,
                                 FlowData *data, Range *range, fcfv_error *error);

#endif
