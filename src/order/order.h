/* Orderings and partitions of a matrix's pattern. Values are never read. The results depend on
 * neither the number of threads nor timing. */
#ifndef ORDER_ORDER_H
#define ORDER_ORDER_H

#include "sparse/matrix.h"

/* A fill-reducing order of the nodes: order[k] is the k-th to be eliminated. It need not be a
 * postorder of the elimination tree. Inside a parallel region it runs on the calling thread.
 *
 * Each constraint comes right after a node that it is joined to, directly or through earlier nodes,
 * so that no leading set of constraints is closed: the matrix can be factored in this order with no
 * search for pivots outside a node. The last constraint of a closed set comes at the end. The fill
 * is low if the nodes that share a constraint are also joined to each other. */
fcfv_status order_matrix(const Matrix *matrix, int *order, fcfv_error *error);

/* Splits the matrix's elements into compact, connected parts of about `target` elements, numbered
 * so that parts with near numbers lie near each other. `price` is what it costs to cut each node,
 * from 1 to about 100, or NULL for its number of unknowns. */
fcfv_status partition_elements(const Matrix *matrix, const int *price, int target, int *part,
                               int *parts, fcfv_error *error);

#endif
