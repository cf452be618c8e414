/* The restart file: a flow as values at points, with no reference to how a mesh is numbered or
 * stored. docs/restart.md gives the layout. Vectors have one component for each axis that the
 * domain spans, in the order x, y, z, and then zeros. */
#ifndef FORMATS_RESTART_H
#define FORMATS_RESTART_H

#include "base/numeric.h"
#include "base/pool.h"

enum { RESTART_VERSION = 1, RESTART_HEADER_BYTES = 128, RESTART_CHECKSUM_AT = 16 };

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

/* Where the values of one field are. */
typedef struct {
    const char *name;
    bool on_cells;
    int first, components; /* among the values of each point */
} RestartField;

enum { RESTART_FIELDS = 2 };

/* Faces have the velocity. The pressure follows it there, unless there are cells to hold it. */
typedef struct {
    Domain domain;
    double solved_viscosity; /* 0 if the flow solves no known problem */
    double pressure_level;   /* kept apart from the pressures, whose digits it would swamp */
    RestartPoints faces, cells;
    RestartField field[RESTART_FIELDS];
} Restart;

static inline int domain_dimension(const Domain *domain) {
    return __builtin_popcount(domain->axes);
}

/* Given the axes and both counts, lists the fields and makes the arrays. */
fcfv_status restart_allocate(Restart *restart, Pool *pool, fcfv_error *error);
/* NULL if the file has no field of that name. */
const RestartField *restart_field(const Restart *restart, const char *name);
/* Leaves the arrays in the file's byte order. */
fcfv_status restart_write(Restart *restart, const char *path, fcfv_error *error);
/* What it accepts is whole and finite. Its messages leave the path to the caller. */
fcfv_status restart_read(const char *path, Pool *pool, Restart *restart, fcfv_error *error);

#endif
