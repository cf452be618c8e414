#include "sparse/lists.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

fcfv_status lists_by_key(const int *key, int items, int width, int count, Lists *lists, Pool *pool,
                         fcfv_error *error) {
    const int64_t keys = (int64_t)items * width;
    *lists = (Lists){.count = count, .start = NEW(pool, int64_t, count + 1)};
    TRY(pool_check(pool, error));
    for (int64_t k = 0; k < keys; k++)
        if (key[k] >= 0)
            lists->start[key[k]]++;
    for (int list = 0; list < count; list++)
        lists->start[list + 1] += lists->start[list];
    lists->item = NEW(pool, int, lists->start[count]);
    TRY(pool_check(pool, error));
    for (int i = items - 1; i >= 0; i--)
        for (int64_t k = (int64_t)i * width; k < (int64_t)(i + 1) * width; k++)
            if (key[k] >= 0)
                lists->item[--lists->start[key[k]]] = i;
    return FCFV_OK;
}

static int compare_integers(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* Counts what one list reaches, and writes it unless `reached` is NULL. */
static int reach(const Lists *from, const Lists *through, int list, int *seen_by, int *reached) {
    int count = 0;
    for (int64_t k = from->start[list]; k < from->start[list + 1]; k++) {
        const int *value = list_items(through, from->item[k]);
        for (int j = 0; j < list_length(through, from->item[k]); j++) {
            if (seen_by[value[j]] == list + 1)
                continue;
            seen_by[value[j]] = list + 1;
            if (reached)
                reached[count] = value[j];
            count++;
        }
    }
    return count;
}

fcfv_status lists_compose(const Lists *from, const Lists *through, int range, Lists *lists,
                          Pool *pool, fcfv_error *error) {
    int *seen_by = NEW(pool, int, range);
    *lists = (Lists){.count = from->count, .start = NEW(pool, int64_t, from->count + 1)};
    TRY(pool_check(pool, error));
    for (int list = 0; list < lists->count; list++)
        lists->start[list + 1] = lists->start[list] + reach(from, through, list, seen_by, NULL);
    lists->item = NEW(pool, int, lists->start[lists->count]);
    TRY(pool_check(pool, error));
    memset(seen_by, 0, (size_t)range * sizeof(int));
    for (int list = 0; list < lists->count; list++)
        reach(from, through, list, seen_by, lists->item + lists->start[list]);
#pragma omp parallel for schedule(static)
    for (int list = 0; list < lists->count; list++)
        qsort(lists->item + lists->start[list], (size_t)list_length(lists, list), sizeof(int),
              compare_integers);
    pool_release(pool, seen_by);
    return FCFV_OK;
}

void lists_release(Lists *lists, Pool *pool) {
    pool_release(pool, lists->start);
    pool_release(pool, lists->item);
    *lists = (Lists){0};
}

/* The bits of the colours that hold an item of the list, or a neighbour of one. */
static uint64_t colours_nearby(const Lists *lists, const Lists *neighbours, int list,
                               const uint64_t *holders) {
    uint64_t taken = 0;
    for (int64_t k = lists->start[list]; k < lists->start[list + 1]; k++)
        for (int j = 0; j < list_length(neighbours, lists->item[k]); j++)
            taken |= holders[list_items(neighbours, lists->item[k])[j]];
    return taken;
}

/* Greedy. The rare list that finds all 64 bits taken gets a colour to itself. */
fcfv_status lists_colour(const Lists *lists, const Lists *neighbours, Lists *colours, Pool *pool,
                         fcfv_error *error) {
    uint64_t *holders = NEW(pool, uint64_t, neighbours->count);
    int *colour = NEW(pool, int, lists->count), count = 0;
    TRY(pool_check(pool, error));
    for (int list = 0; list < lists->count; list++) {
        const uint64_t unused = ~colours_nearby(lists, neighbours, list, holders);
        colour[list] = unused ? __builtin_ctzll(unused) : count;
        count = MAX(count, colour[list] + 1);
        for (int64_t k = lists->start[list]; k < lists->start[list + 1]; k++)
            holders[lists->item[k]] |= unused & -unused;
    }
    TRY(lists_by_key(colour, lists->count, 1, count, colours, pool, error));
    pool_release(pool, holders);
    pool_release(pool, colour);
    return FCFV_OK;
}
