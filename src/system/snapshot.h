/* A solution apart from any scheme, scales or boundary conditions: what one set-up hands to the
 * next. It is in the user's units but kinematic, along the stored axes, in the mesh's numbering. */
#ifndef SYSTEM_SNAPSHOT_H
#define SYSTEM_SNAPSHOT_H

#include "system/system.h"

typedef struct {
    /* Each quantity on each face and cell, as [item][mode][component]. The first mode is the mean,
     * and is always there. */
    double *value[FLOW_QUANTITIES][SITES];
    int modes[FLOW_QUANTITIES][SITES], components[FLOW_QUANTITIES];
    int degree;               /* of the scheme that those modes are from */
    double pressure_level;    /* what the pressures are measured from */
    double drop[MOST_METERS]; /* those that flow rates decide */
    double solved_viscosity;  /* as in System */

    /* Each scalar of the data, as [scalar][item][mode]. There are none unless it was taken. */
    int scalars, scalar_modes[SITES];
    const ScalarData *scalar; /* for their names */
    double *scalar_value[SITES];
} Snapshot;

static inline double *snapshot_at(const Snapshot *snapshot, Quantity quantity, Site site,
                                  int item) {
    return snapshot->value[quantity][site] +
           (size_t)item * snapshot->modes[quantity][site] * snapshot->components[quantity];
}

/* Of a fluid at rest, with the modes that a table of unknowns has, or with means alone if that is
 * NULL. */
fcfv_status snapshot_allocate(const Mesh *mesh, const Unknowns *unknowns, Pool *pool,
                              Snapshot *snapshot, fcfv_error *error);
/* Of the system's present solution. */
fcfv_status snapshot_take(const System *system, Pool *pool, Snapshot *snapshot, fcfv_error *error);
/* Makes it the system's first guess. Modes that it lacks are zero, and others are dropped.
 * Scalars go by their names, and one that it lacks stays as it is. */
void snapshot_restore(const Snapshot *snapshot, System *system);

#endif
