/* A hash table with linear probing, at most half full. */
#include "formats/tag_map.h"

#include "base/random.h"

typedef struct TagSlot {
    uint64_t tag;
    int position; /* the tag's number plus one, or 0 in a free slot */
} TagSlot;

/* The slot that holds the tag, or the free one where it belongs. */
static TagSlot *slot_of(const TagMap *map, uint64_t tag) {
    size_t s = random_bits(&(Random){tag}) & (map->slots - 1);
    while (map->slot[s].position && map->slot[s].tag != tag)
        s = (s + 1) & (map->slots - 1);
    return &map->slot[s];
}

int tag_map_find(const TagMap *map, uint64_t tag) {
    if (map->slot)
        return slot_of(map, tag)->position - 1;
    return tag - map->first < (uint64_t)map->count ? (int)(tag - map->first) : -1;
}

static fcfv_status enlarge(TagMap *map, Pool *pool, fcfv_error *error) {
    TagMap larger = {.count = map->count, .slots = 16};
    while (larger.slots < 3 * (size_t)map->count)
        larger.slots *= 2;
    larger.slot = NEW(pool, TagSlot, larger.slots);
    TRY(pool_check(pool, error));
    for (size_t s = 0; s < (map->slot ? map->slots : (size_t)map->count); s++) {
        const TagSlot old = map->slot ? map->slot[s] : (TagSlot){map->first + s, (int)s + 1};
        if (old.position)
            *slot_of(&larger, old.tag) = old;
    }
    pool_release(pool, map->slot);
    *map = larger;
    return FCFV_OK;
}

fcfv_status tag_map_add(TagMap *map, Pool *pool, uint64_t tag, fcfv_error *error) {
    if (map->count == 0)
        map->first = tag;
    if (map->slot || tag - map->first != (uint64_t)map->count) {
        if (!map->slot || 2 * (size_t)map->count >= map->slots)
            TRY(enlarge(map, pool, error));
        *slot_of(map, tag) = (TagSlot){tag, map->count + 1};
    }
    map->count++;
    return FCFV_OK;
}
