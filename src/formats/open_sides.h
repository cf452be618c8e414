/* The sides of a draft's cells that no other cell shares and no boundary has taken. Two things are
 * done with them before a mesh is built. The draft's corners must be among its points. */
#ifndef FORMATS_OPEN_SIDES_H
#define FORMATS_OPEN_SIDES_H

#include "formats/readers.h"

typedef struct {
    Span name;
    const char *type;
    int count, *point;
    int group; /* set to its number in the draft, or to -1 if it gets no face */
} NodeSet;

/* Makes a boundary of the open sides that have all their corners in a set. A corner triangle of an
 * inlet has all of them on the walls too, so a side goes to the smallest such set. */
fcfv_status mark_node_sets(Pool *pool, Draft *draft, NodeSet *set, int sets, fcfv_error *error);

/* Joins blocks, by merging the corners of open sides that coincide. So do the points for which
 * `joinable` is already true, though they be on a boundary; it is overwritten. */
fcfv_status join_blocks(Pool *pool, Draft *draft, bool *joinable, fcfv_error *error);

#endif
