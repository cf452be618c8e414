/* A solution apart from any scheme, scales or boundary conditions: what one set-up hands to the
 * next. It is in the user's units but kinematic, along the stored axes, in the mesh's numbering. */
#ifndef SYSTEM_SNAPSHOT_H
#define SYSTEM_SNAPSHOT_H

#include "system/system.h"

typedef struct {
    /* The mean of each quantity on each face and cell, with one number for each component. */
    double *mean[QUANTITIES][SITES];
    int components[QUANTITIES];
    double pressure_level;   /* what the pressures are measured from */
    double solved_viscosity; /* as in System */
} Snapshot;

static inline double *snapshot_at(const Snapshot *snapshot, Quantity quantity, Site site,
                                  int item) {
    return snapshot->mean[quantity][site] + (size_t)item * snapshot->components[quantity];
}

/* Of a fluid at rest. */
fcfv_status snapshot_allocate(const Mesh *mesh, Pool *pool, Snapshot *snapshot, fcfv_error *error);
/* Of the system's present solution. */
fcfv_status snapshot_take(const System *system, Pool *pool, Snapshot *snapshot, fcfv_error *error);
/* Makes it the system's first guess. */
void snapshot_restore(const Snapshot *snapshot, System *system);

#endif
