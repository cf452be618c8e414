/* Numbers any 64-bit tags from zero, in the order in which they are added. */
#ifndef FORMATS_TAG_MAP_H
#define FORMATS_TAG_MAP_H

#include "base/pool.h"

/* Starts as {0}. Consecutive tags, the usual case, need no table. */
typedef struct {
    int count;
    uint64_t first;
    struct TagSlot *slot;
    size_t slots;
} TagMap;

/* The tag's number, or -1. */
int tag_map_find(const TagMap *map, uint64_t tag);
/* Puts each tag at its number. */
void tag_map_list(const TagMap *map, uint64_t *tags);
/* The tag must be new. Its number is the count before the call. */
fcfv_status tag_map_add(TagMap *map, Pool *pool, uint64_t tag, fcfv_error *error);

#endif
