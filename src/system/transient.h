/* The system as equations in time. */
#ifndef SYSTEM_TRANSIENT_H
#define SYSTEM_TRANSIENT_H

#include "nonlinear/evolution.h"
#include "problem/schedule.h"
#include "system/system.h"

/* It must not be moved. */
typedef struct {
    System *system;
    Schedule *schedule;
    Evolution equations;
    double *residual;
    uint8_t *quantity; /* the Quantity of each unknown */
    int velocities;    /* the stored numbers that are, before those of the scalars */
    bool holds_flow;
    double *held; /* that flow; NULL if it never can be */
} Transient;

/* About the memory that it takes, in vectors of the size of x. */
int transient_vectors(const Discretisation *on);
/* It serves until the system is set up again. */
fcfv_status transient_create(System *system, Schedule *schedule, Pool *pool, Transient *transient,
                             fcfv_error *error);

/* If the system's flow is steady to that tolerance, and nothing can change it, the steps keep it as
 * it is and solve for the passive scalars alone. Call it only when no Jacobian is kept. */
fcfv_status transient_hold_if_steady(Transient *transient, double tolerance, fcfv_error *error);

/* A scheme that has no unknown for the velocity of a cell derives it from the cell's balance. This
 * gives it a source that holds it at `velocity` instead, in the user's units. `room` is for the
 * source, and has the size of the stored quantities. */
void hold_cell_velocities(System *system, Vector *velocity, double *room);

#endif
