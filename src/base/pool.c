#include "base/pool.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "base/memory.h"

/* Arrays from this size up are mapped, so that freeing them returns the memory to the system.
 * AddressSanitizer guards only the heap, so under it everything comes from there. */
#ifdef __SANITIZE_ADDRESS__
#define MAPPED_BYTES SIZE_MAX
#else
#define MAPPED_BYTES ((size_t)2 << 20)
#endif

/* Stands just before each array. */
typedef struct Block {
    alignas(max_align_t) struct Block *next;
    struct Block *previous;
    size_t bytes;
} Block;

/* To ask for the room takes system calls, so each thread asks once in so many bytes. A small block
 * counts as a page, which is what it takes when malloc has no room for the thread's own heap. */
enum { UNCHECKED_BYTES = 256 << 10, PAGE_BYTES = 4096 };

static bool leaves_reserve(size_t bytes) {
    static _Thread_local size_t unchecked;
    unchecked += bytes + PAGE_BYTES;
    if (unchecked < UNCHECKED_BYTES)
        return true;
    const bool fits = memory_can_map((double)bytes);
    unchecked = fits ? 0 : UNCHECKED_BYTES;
    return fits;
}

static Block *block_create(size_t bytes) {
    if (!leaves_reserve(bytes))
        return NULL;
    if (bytes < MAPPED_BYTES)
        return calloc(1, sizeof(Block) + bytes);
    char *map =
        mmap(NULL, CACHE_LINE + bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (map == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(map, CACHE_LINE + bytes, MADV_HUGEPAGE);
#endif
    return (Block *)(void *)(map + CACHE_LINE) - 1;
}

static void block_free(Block *block) {
    if (block->bytes < MAPPED_BYTES)
        free(block);
    else
        munmap((char *)(block + 1) - CACHE_LINE, CACHE_LINE + block->bytes);
}

void *pool_allocate(Pool *pool, size_t count, size_t size) {
    const bool too_large = size > 0 && count > PTRDIFF_MAX / size;
    const size_t bytes = too_large ? SIZE_MAX : count * size;
    Block *block = too_large ? NULL : block_create(bytes);
    if (!block) {
        if (!pool->refused)
            pool->refused = bytes > 0 ? bytes : 1;
        return NULL;
    }
    *block = (Block){.next = pool->blocks, .bytes = bytes};
    if (pool->blocks)
        pool->blocks->previous = block;
    pool->blocks = block;
    pool->bytes += bytes;
    return block + 1;
}

void *pool_resize(Pool *pool, void *array, size_t count, size_t size) {
    void *resized = pool_allocate(pool, count, size);
    if (resized && array) {
        const size_t old_bytes = ((Block *)array - 1)->bytes;
        memcpy(resized, array, old_bytes < count * size ? old_bytes : count * size);
        pool_release(pool, array);
    }
    return resized;
}

char *pool_string(Pool *pool, const char *text, size_t length) {
    char *copy = NEW(pool, char, length + 1);
    if (copy)
        memcpy(copy, text, length);
    return copy;
}

void pool_release(Pool *pool, void *array) {
    if (!array)
        return;
    Block *block = (Block *)array - 1;
    if (block->previous)
        block->previous->next = block->next;
    else
        pool->blocks = block->next;
    if (block->next)
        block->next->previous = block->previous;
    pool->bytes -= block->bytes;
    block_free(block);
}

void pool_free(Pool *pool) {
    Block *block = pool->blocks;
    *pool = (Pool){0};
    while (block) {
        Block *next = block->next;
        block_free(block);
        block = next;
    }
}
