/* Checked allocation. A pool owns its arrays and frees them together, so an early return leaks
 * nothing, and a run of allocations needs one check:
 *
 *     int *start = NEW(pool, int, rows + 1);
 *     double *value = NEW(pool, double, entries);
 *     TRY(pool_check(pool, error));
 *
 * A pool starts as {0}, may be moved by assignment, and belongs to one thread at a time. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include <stddef.h>

#include "base/status.h"

typedef struct {
    struct Block *blocks;
    size_t bytes;   /* held now */
    size_t refused; /* the size of the first request that failed, or 0 */
} Pool;

enum { CACHE_LINE = 64 }; /* bytes */

/* The first address from there on that starts a cache line. */
static inline double *align_to_line(double *array) {
    return array + -(uintptr_t)array % CACHE_LINE / sizeof(double);
}

#define NEW(pool, type, count) ((type *)pool_allocate(pool, (size_t)(count), sizeof(type)))

/* Zeroed memory, or NULL. Large arrays get huge pages, and cost nothing until they are touched. */
void *pool_allocate(Pool *pool, size_t count, size_t size);
/* Like realloc, with the new part zeroed. On failure it returns NULL and keeps `array`. */
void *pool_resize(Pool *pool, void *array, size_t count, size_t size);
/* A copy of `length` characters, terminated. */
char *pool_string(Pool *pool, const char *text, size_t length);
/* Frees one array early. Accepts NULL. */
void pool_release(Pool *pool, void *array);
/* Frees everything, and leaves the pool ready for use. It may live in one of its own arrays. */
void pool_free(Pool *pool);

static inline fcfv_status pool_check(const Pool *pool, fcfv_error *error) {
    if (pool->refused)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory: could not allocate %.3g MB more",
                    (double)pool->refused / 1e6);
    return FCFV_OK;
}

#endif
