/* What `fcfv init` supposes about the boundaries of a mesh. */
#ifndef CLI_GUESS_H
#define CLI_GUESS_H

#include "base/pool.h"

typedef enum {
    GUESS_UNKNOWN,
    GUESS_PAIRED, /* periodic, cyclic or wedge */
    GUESS_WALL,
    GUESS_MOVING_WALL,
    GUESS_INLET,
    GUESS_OUTLET,
    GUESS_SYMMETRY,
    GUESS_FAR_FIELD,
    GUESS_PRESSURE, /* an inlet at a given pressure */
    GUESS_AXIS
} Guess;

Guess guess_boundary(const char *name, const char *patch_type);
/* Whether the name contradicts the file's type, so the user must look. */
bool guess_is_disputed(const char *name, const char *patch_type);

/* Replaces a wedge, or a 2D mesh with a boundary that is called an axis and lies on one, with its
 * revolution. */
fcfv_status guess_axis(fcfv_mesh **mesh, fcfv_error *error);

/* A face takes one condition, so of the boundaries that share it all but the smallest give way. */
typedef struct {
    bool *gives_way;   /* for each boundary */
    bool leaves_faces; /* some face is then in no named boundary that remains */
} Overlaps;

fcfv_status find_overlaps(Pool *pool, const fcfv_mesh *mesh, Overlaps *overlaps, fcfv_error *error);

#endif
