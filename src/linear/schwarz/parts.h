/* A partition of a matrix's elements, seen from its nodes. */
#ifndef LINEAR_SCHWARZ_PARTS_H
#define LINEAR_SCHWARZ_PARTS_H

#include "linear/linear.h"
#include "sparse/lists.h"

typedef struct {
    int (*of_node)[2]; /* the one or two parts that hold each node, with -1 for no second */
    Lists nodes;       /* of each part */
} Parts;

/* Parts of about `target` elements. */
fcfv_status parts_create(const Matrix *matrix, const LinearHints *hints, int target, Parts *parts,
                         Pool *pool, fcfv_error *error);

#endif
