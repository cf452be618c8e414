/* A mesh as a restart file sees it, for both saving and loading. */
#ifndef RESULTS_RESTART_VIEW_H
#define RESULTS_RESTART_VIEW_H

#include "formats/restart.h"
#include "results/cloud.h"
#include "results/results.h"

/* The array that holds the degree of the modes. Without it, there are only means. */
#define DEGREE_ARRAY "degree"
/* That of the pressure drops which periodic flow rates decide. */
#define DROPS_ARRAY "pressure_drops"

typedef struct {
    const Mesh *mesh;
    int stored[3]; /* the mesh's component for each of the file's */
    Domain domain;
} View;

View view_of(const Mesh *mesh);
/* Measured from the lower corner of `domain`. */
void site_position(const View *view, const Domain *domain, Site site, int i, Vector x);
/* Refuses a file of another domain. */
fcfv_status compare_domains(const View *view, const Domain *file, fcfv_error *error);

/* The position of a file's point, and the distance within which two are the same. */
void point_position(const Domain *domain, const RestartPoints *points, int point, Vector x);
double domain_resolution(const Domain *domain);
/* With that many values at each point, which may be filled in later. */
fcfv_status cloud_of_points(const Domain *domain, const RestartPoints *points, int values,
                            const double *value, Pool *pool, Cloud *cloud, fcfv_error *error);

/* restart_scalars.c */
void list_scalars(const System *system, Restart *restart);
void pack_scalars(const System *system, Site site, const Restart *restart);
/* Once the flow is in place. A scalar that the file lacks stays as it is. */
fcfv_status unpack_scalars(System *system, const View *view, const Restart *restart, bool same_mesh,
                           Monitor *monitor, fcfv_error *error);

/* A long attachment takes several arrays. This is the one that holds its numbers from `first` on.
 */
typedef struct {
    char name[RESTART_NAME_BYTES];
    int count;
} Portion;

Portion portion_of(const Attachment *attachment, size_t first);

static inline double grid_step(const Domain *domain, int axis) {
    return (domain->upper[axis] - domain->lower[axis]) / UINT32_MAX;
}

/* The mesh's component for one of a field's in the file. */
static inline int stored_component(const View *view, const RestartEntry *field, int component) {
    return field->components > 1 ? view->stored[component] : 0;
}

static inline RestartPlace place_of(Site site) {
    return site == ON_FACES ? RESTART_FACES : RESTART_CELLS;
}

static inline const RestartEntry *field_on(const Restart *restart, Quantity quantity, Site site) {
    return restart_find(restart, quantity_name(quantity), place_of(site));
}

static inline const RestartPoints *points_on(const Restart *restart, Site site) {
    return site == ON_FACES ? &restart->faces : &restart->cells;
}

#endif
