/* Data that change in time. Walls, inlets' profiles and all that does not change are found once. */
#ifndef PROBLEM_SCHEDULE_H
#define PROBLEM_SCHEDULE_H

#include "problem/scalar_plan.h"

/* One of the user's functions. The sampling asks for one point at a time, and always for the same
 * ones. So they are recorded once, and after that it is given the answers in order. */
typedef struct {
    int which;              /* a condition, FCFV_BODY_FORCE or FCFV_INITIAL_VELOCITY */
    fcfv_function function; /* or else */
    fcfv_amplitude amplitude;
    void *context;

    Pool pool;
    bool recorded;
    Vector *point, *value;
    size_t points, capacity, next;
} Variation;

/* Starts as {0}; free it with schedule_free. */
typedef struct {
    Pool pool;
    Variation *variation;
    size_t variations, capacity;
    double start, end;

    const Mesh *mesh;
    FlowData *data;
    fcfv_problem problem; /* with its own conditions, in which the variations stand */
    int *condition;       /* [faces] */
    FlowData plain;       /* the data before amplitudes, balancing and the hydrostatic pressure */
    Vector *initial[2];   /* the modes of the first velocity on faces, and in cells */
    bool starts_moving;
    bool surveying;     /* the data are being looked at for their scales */
    ScalarPlan scalars; /* its list is the caller's to give */
} Schedule;

/* It replaces any earlier one of the same data. */
fcfv_status schedule_add(Schedule *schedule, const Variation *variation, fcfv_error *error);
/* Does for an unsteady problem what data_sample, find_scales and take_out_hydrostatic do for a
 * steady one. The data are left at the start, and the scales suit the whole span. If `data` is
 * moved, tell the schedule. */
fcfv_status schedule_sample(Schedule *schedule, const Mesh *mesh, const fcfv_problem *problem,
                            const Resolution *resolution, Monitor *monitor, FlowData *data,
                            Scales *scales, fcfv_error *error);
fcfv_status schedule_move_to(Schedule *schedule, double time, fcfv_error *error);
/* Whether any data but those of scalars change in time. */
bool schedule_changes_flow(const Schedule *schedule);
void schedule_free(Schedule *schedule);

#endif
