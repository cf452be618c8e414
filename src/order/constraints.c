/* Places the nodes with a zero diagonal, after de Niet and Wubs (2009).
 *
 * The nodes eliminated so far join the constraints into clusters. All but one of a cluster's
 * constraints are independent on those nodes, so one of each cluster waits. When a node joins two
 * clusters, one of the two that wait can follow it, and falls into its supernode. A node with a
 * single constraint joins its cluster to the ground, where none waits. */
#include "base/numeric.h"
#include "base/sets.h"
#include "order/steps.h"

/* Joins the clusters at a node's two ends. Returns the constraint that may follow it, or -1.
 * The root of a cluster is the constraint that waits, or the ground. */
static int join_ends(const Matrix *matrix, int *parent, int node) {
    const int ground = matrix->nodes;
    int root[2] = {ground, ground}, ends = 0;
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1] && ends < 2; k++)
        if (matrix->constraint[matrix->column[k]])
            root[ends++] = find_root(parent, matrix->column[k]);
    if (root[0] == root[1])
        return -1;
    const int released = MIN(root[0], root[1]);
    parent[released] = MAX(root[0], root[1]);
    return released;
}

fcfv_status insert_constraints(const Matrix *matrix, const int *others, int count, int *order,
                               fcfv_error *error) {
    Pool pool = {0};
    int *parent = NEW(&pool, int, matrix->nodes + 1);
    TRY(pool_check(&pool, error));
    for (int node = 0; node <= matrix->nodes; node++)
        parent[node] = node;
    for (int k = 0; k < count; k++) {
        *order++ = others[k];
        const int released = join_ends(matrix, parent, others[k]);
        if (released >= 0)
            *order++ = released;
    }
    for (int node = 0; node < matrix->nodes; node++)
        if (matrix->constraint[node] && parent[node] == node)
            *order++ = node;
    pool_free(&pool);
    return FCFV_OK;
}
