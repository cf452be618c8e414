/* A partition of a matrix's elements, seen from its nodes. */
#ifndef KRYLOV_PARTS_H
#define KRYLOV_PARTS_H

#include "krylov/linear.h"
#include "krylov/lists.h"

typedef struct {
    int (*of_node)[2]; /* the one or two parts that hold each node, with -1 for no second */
    Lists nodes;       /* of each part */
} Parts;

/* Parts of about `target` elements. */
fcfv_status parts_create(const Matrix *matrix, const LinearGeometry *geometry, int target,
                         Parts *parts, Pool *pool, fcfv_error *error);

#endif
