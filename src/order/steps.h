/* The steps of order_matrix. */
#ifndef ORDER_STEPS_H
#define ORDER_STEPS_H

#include "sparse/matrix.h"

/* Writes the nodes that are not `left_out` in nested dissection order. If the matrix has elements,
 * each such node must belong to two. */
fcfv_status dissect(const Matrix *matrix, const bool *left_out, int *order, fcfv_error *error);

/* Reorders a few hundred nodes at most, so that they cause little fill among themselves and their
 * neighbours, which are taken to come later unless they are `left_out`. */
fcfv_status order_greedily(const Matrix *matrix, const bool *left_out, int *nodes, int count,
                           fcfv_error *error);

/* Merges the constraints into `others`, an order of the other nodes, giving `order`. */
fcfv_status insert_constraints(const Matrix *matrix, const int *others, int count, int *order,
                               fcfv_error *error);

#endif
