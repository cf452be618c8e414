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

void tag_map_list(const TagMap *map, uint64_t *tags) {
    for (int i = 0; i < map->count && !map->slot; i++)
        tags[i] = map->first + (uint64_t)i;
    for (size_t s = 0; s < map->slots && map->slot; s++)
        if (map->slot[s].position)
            tags[map->slot[s].position - 1] = map->slot[s].tag;
}

static size_t slots_for(int tags) {
    size_t slots = 16;
    while (slots < 3 * (size_t)tags)
        slots *= 2;
    return slots;
}

static void copy_tags(const TagMap *from, const TagMap *to) {
    for (size_t s = 0; s < (from->slot ? from->slots : (size_t)from->count); s++) {
        const TagSlot old = from->slot ? from->slot[s] : (TagSlot){from->first + s, (int)s + 1};
        if (old.position)
            *slot_of(to, old.tag) = old;
    }
}

static fcfv_status enlarge(TagMap *map, Pool *pool, fcfv_error *error) {
    const TagMap old = *map;
    map->slots = slots_for(map->count);
    map->slot = NEW(pool, TagSlot, map->slots);
    TRY(pool_check(pool, error));
    copy_tags(&old, map);
    pool_release(pool, old.slot);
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
