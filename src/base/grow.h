/* Arrays of a pool whose final length is not known. */
#ifndef BASE_GROW_H
#define BASE_GROW_H

#include "base/pool.h"

/* Makes room for `count` items in `array`, which has room for `capacity`; both start as zero.
 * Without memory they stay as they are, so pool_check must follow. */
#define GROW(pool, array, capacity, count)                                                         \
    ((array) = pool_grow(pool, array, &(capacity), (size_t)(count), sizeof *(array)))

static inline void *pool_grow(Pool *pool, void *array, size_t *capacity, size_t count,
                              size_t size) {
    if (count <= *capacity)
        return array;
    void *grown = pool_resize(pool, array, 2 * count, size);
    if (!grown)
        return array;
    *capacity = 2 * count;
    return grown;
}

#endif
