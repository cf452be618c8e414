#include "krylov/lists.h"

#include <stdlib.h>
#include <string.h>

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
