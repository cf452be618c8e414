/* A solution apart from any scheme, scales or boundary conditions: what one set-up hands to the
 * next. It is in the user's units but kinematic, along the stored axes, in the mesh's numbering. */
#ifndef SYSTEM_SNAPSHOT_H
#define SYSTEM_SNAPSHOT_H

#include "system/system.h"

typedef struct {
    /* Each quantity on each face and cell, as [item][mode][component]. The first mode is the mean,
     * and is always there. */
    double *value[QUANTITIES][SITES];
    int modes[QUANTITIES][SITES], components[QUANTITIES];
    int degree;              /* of the scheme that those modes are from */
    double pressure_level;   /* what the pressures are measured from */
    double solved_viscosity; /* as in System */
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
/* Makes it the system's first guess. Modes that it lacks are zero, and others are dropped. */
void snapshot_restore(const Snapshot *snapshot, System *system);

#endif
