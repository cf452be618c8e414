/* The restart file: a flow as values at points, with no reference to how a mesh is numbered or
 * stored. docs/restart.md gives the layout. Vectors have one component for each axis that the
 * domain spans, in the order x, y, z, and then zeros. An axisymmetric flow's velocity has its swirl
 * after those two. */
#ifndef FORMATS_RESTART_H
#define FORMATS_RESTART_H

#include "base/numeric.h"
#include "base/pool.h"

enum { RESTART_VERSION = 2, RESTART_HEADER_BYTES = 128, RESTART_CHECKSUM_AT = 16 };

enum {
    RESTART_NAME_BYTES = 36, /* with the zero that ends it */
    RESTART_ENTRY_BYTES = 48,
    RESTART_MOST_ENTRIES = 256,
    RESTART_MOST_VALUES = 4096,    /* of one field at one point */
    RESTART_MOST_NUMBERS = 1 << 22 /* of one array */
};

typedef struct {
    unsigned axes; /* bit i is set if it spans the user's axis i */
    Vector lower, upper, centroid;
    double volume;
} Domain;

typedef struct {
    int count, values;
    uint32_t
        *position; /* [count][dimension]: 0 at the domain's lower end, UINT32_MAX at its upper */
    double *value; /* [count][values] */
} RestartPoints;

typedef enum { RESTART_FACES, RESTART_CELLS, RESTART_ARRAY, RESTART_PLACES } RestartPlace;

/* A field, whose values at a point are [mode][component], with the mean first. Or an array, of
 * `modes` rows with that many components. */
typedef struct {
    char name[RESTART_NAME_BYTES];
    RestartPlace place;
    int components, modes;
    int first; /* among the values of each point, or among the numbers */
} RestartEntry;

/* Faces have the velocity, and faces or cells the pressure. */
typedef struct {
    Domain domain;
    double solved_viscosity; /* 0 if the flow solves no known problem */
    double pressure_level;   /* kept apart from the mean pressures, whose digits it would swamp */
    RestartPoints faces, cells;
    int numbers, entries;
    double *number; /* of all the arrays */
    RestartEntry entry[RESTART_MOST_ENTRIES];
} Restart;

static inline int domain_dimension(const Domain *domain) {
    return __builtin_popcount(domain->axes);
}

/* Lists one more field or array. It must be within the limits above. */
void restart_add(Restart *restart, const char *name, RestartPlace place, int components, int modes);
/* Given the axes, both counts and the list, makes room for the values. */
fcfv_status restart_allocate(Restart *restart, Pool *pool, fcfv_error *error);
/* NULL if the file has none of that name there. */
const RestartEntry *restart_find(const Restart *restart, const char *name, RestartPlace place);
/* As version 1 if that can hold the list. Leaves the values in the file's byte order. */
fcfv_status restart_write(Restart *restart, const char *path, fcfv_error *error);
/* What it accepts is whole and finite. Its messages leave the path to the caller. */
fcfv_status restart_read(const char *path, Pool *pool, Restart *restart, fcfv_error *error);

#endif
