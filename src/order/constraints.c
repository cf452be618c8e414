/* Places the nodes with a zero diagonal, after de Niet and Wubs (2009).
 *
 * The nodes eliminated so far join the constraints into clusters. All but one of a cluster's
 * constraints are independent on those nodes, so one of each cluster waits. When a node joins two
 * clusters, one of the two that wait can follow it, and falls into its supernode.
 *
 * A node with a single constraint would free the last of a cluster too, unless its coefficient is
 * zero, as on a symmetry face. The pattern cannot tell, so the last waits for all its nodes. */
#include "order/steps.h"

typedef struct {
    int parent;   /* towards the constraint that waits, which is its own parent */
    int links;    /* from the cluster to nodes that are still to come */
    bool is_open; /* it has a node with a single constraint */
} Cluster;

static int find_waiting(Cluster *cluster, int constraint) {
    while (cluster[constraint].parent != constraint)
        constraint = cluster[constraint].parent = cluster[cluster[constraint].parent].parent;
    return constraint;
}

static bool is_complete(const Cluster *cluster) {
    return cluster->is_open && cluster->links == 0;
}

/* Writes the constraints that follow `node`, and returns the end of them. */
static int *release_after(const Matrix *matrix, Cluster *cluster, int node, int *next) {
    int waiting = -1, constraints = 0;
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        if (!matrix->constraint[matrix->column[k]])
            continue;
        const int other = find_waiting(cluster, matrix->column[k]);
        if (constraints++ == 0)
            waiting = other;
        if (other != waiting) {
            cluster[other].parent = waiting;
            cluster[waiting].links += cluster[other].links;
            cluster[waiting].is_open |= cluster[other].is_open;
            *next++ = other;
        }
    }
    if (constraints == 0)
        return next;
    cluster[waiting].links -= constraints;
    cluster[waiting].is_open |= constraints == 1;
    if (is_complete(&cluster[waiting]))
        *next++ = waiting;
    return next;
}

fcfv_status insert_constraints(const Matrix *matrix, const int *others, int count, int *order,
                               fcfv_error *error) {
    Pool pool = {0};
    Cluster *cluster = NEW(&pool, Cluster, matrix->nodes);
    TRY(pool_check(&pool, error));
    for (int node = 0; node < matrix->nodes; node++)
        cluster[node] = (Cluster){
            .parent = node, .links = (int)(matrix->start[node + 1] - matrix->start[node]) - 1};
    for (int k = 0; k < count; k++) {
        *order++ = others[k];
        order = release_after(matrix, cluster, others[k], order);
    }
    for (int node = 0; node < matrix->nodes; node++)
        if (matrix->constraint[node] && cluster[node].parent == node &&
            !is_complete(&cluster[node]))
            *order++ = node;
    pool_free(&pool);
    return FCFV_OK;
}
