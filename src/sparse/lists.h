/* Numbered lists of integers, stored end to end. */
#ifndef SPARSE_LISTS_H
#define SPARSE_LISTS_H

#include "sparse/matrix.h"

typedef struct {
    int count;
    int64_t *start; /* [count + 1]: into `item` */
    int *item;
} Lists;

static inline const int *list_items(const Lists *lists, int list) {
    return lists->item + lists->start[list];
}

static inline int list_length(const Lists *lists, int list) {
    return (int)(lists->start[list + 1] - lists->start[list]);
}

/* The place of `wanted` in an ascending list, or -1. */
static inline int find_sorted(const int *item, int length, int wanted) {
    int low = 0;
    for (int span = length; span > 1; span -= span / 2)
        low += item[low + span / 2] <= wanted ? span / 2 : 0;
    return length > 0 && item[low] == wanted ? low : -1;
}

/* Item i has the keys key[width i .. width (i + 1)), where -1 is none. List k gets the items that
 * have key k, ascending. */
fcfv_status lists_by_key(const int *key, int items, int width, int count, Lists *lists, Pool *pool,
                         fcfv_error *error);

/* Makes the lists of the values that are reached by going from each of `from`'s items to that
 * list of `through`, ascending and without repeats. The values are below `range`. */
fcfv_status lists_compose(const Lists *from, const Lists *through, int range, Lists *lists,
                          Pool *pool, fcfv_error *error);

/* Groups the lists into colours, so that no two of a colour hold items that are neighbours. Each
 * item must be its own neighbour. */
fcfv_status lists_colour(const Lists *lists, const Lists *neighbours, Lists *colours, Pool *pool,
                         fcfv_error *error);

void lists_release(Lists *lists, Pool *pool);

/* The nodes that each node is joined to. */
static inline Lists lists_of_pattern(const Matrix *matrix) {
    return (Lists){matrix->nodes, matrix->start, matrix->column};
}

#endif
