/* Groups the nodes of the elimination tree into fronts (relaxed supernodes), and fixes the order.
 */
#include "base/numeric.h"
#include "lu/analysis.h"

/* A front in the making, kept at its last node. */
typedef struct {
    int pivots, nodes;
    bool merged; /* into its parent */
    double zeros;
} Group;

/* Merging saves scattering the child's update, and costs zeros that every solve must read. Small
 * fronts may spend a share of their entries, large ones a few columns. */
static double zeros_allowed(double pivots, double below) {
    const double entries = pivots * (pivots + 2 * below);
    return 64 + MIN(0.08 * entries, 24 * (pivots + below)) + 0.01 * entries;
}

static void try_merge(const Tree *tree, Group *group, int child) {
    const int parent = tree->parent[child];
    Group *from = &group[child], *into = &group[parent];
    const double added =
        2.0 * from->pivots * (into->pivots + tree->below[parent] - tree->below[child]);
    const double zeros = from->zeros + into->zeros + added;
    if (added > 0 && zeros > zeros_allowed(from->pivots + into->pivots, tree->below[parent]))
        return;
    into->pivots += from->pivots;
    into->nodes += from->nodes;
    into->zeros = zeros;
    from->merged = true;
}

/* Returns the number of fronts. The child with the most rows adds the fewest zeros, so it is tried
 * first. */
static int merge_nodes(const Matrix *matrix, const Tree *tree, Group *group, int *first_child,
                       int *sibling) {
    link_children(matrix->nodes, tree->parent, first_child, sibling);
    int fronts = matrix->nodes;
    for (int i = 0; i < matrix->nodes; i++) {
        group[i] = (Group){.pivots = node_size(matrix, tree->order[i]), .nodes = 1};
        int tallest = first_child[i];
        for (int c = tallest; c >= 0; c = sibling[c])
            if (tree->below[c] > tree->below[tallest])
                tallest = c;
        if (tallest >= 0)
            try_merge(tree, group, tallest);
        for (int c = first_child[i]; c >= 0; c = sibling[c]) {
            if (c != tallest)
                try_merge(tree, group, c);
            fronts -= group[c].merged;
        }
    }
    return fronts;
}

/* Fronts follow the order of their last nodes, which is a postorder again. `slots` receives each
 * front's range in the order of the nodes. */
static void number_fronts(LuAnalysis *analysis, const Tree *tree, const Group *group, int *front_of,
                          int *parent, Run *slots) {
    int f = analysis->fronts, place = analysis->unknowns, slot = analysis->nodes;
    analysis->front[f].first = place;
    for (int i = analysis->nodes - 1; i >= 0; i--) {
        const int above = tree->parent[i] >= 0 ? front_of[tree->parent[i]] : -1;
        if (group[i].merged) {
            front_of[i] = above;
            continue;
        }
        front_of[i] = --f;
        parent[f] = above;
        place -= group[i].pivots;
        slot -= group[i].nodes;
        slots[f] = (Run){slot, group[i].nodes};
        analysis->front[f] = (Front){
            .first = place, .pivots = group[i].pivots, .rows = group[i].pivots + tree->below[i]};
    }
}

/* Inside a front any order has the same fill. Taking the nodes as the elimination first touches
 * them keeps those next to one subtree together, so that its rows form long runs. Constraints go
 * last, where they follow all that they followed before, whichever way the front is cut. */
static void order_nodes(LuAnalysis *analysis, const Matrix *matrix, const Tree *tree, int *front_of,
                        Run *slots) {
    for (int j = 0; j < matrix->nodes; j++) {
        for (int64_t k = matrix->start[tree->order[j]]; k < matrix->start[tree->order[j] + 1];
             k++) {
            const int node = matrix->column[k];
            int *front = &front_of[tree->rank[node]];
            if (*front < 0)
                continue;
            Run *vacant = &slots[*front];
            const bool last = matrix->constraint && matrix->constraint[node];
            vacant->length--;
            analysis->order[last ? vacant->first + vacant->length : vacant->first++] = node;
            *front = -1;
        }
    }
    for (int k = 0, place = 0; k < matrix->nodes; k++)
        for (int u = matrix->first[analysis->order[k]]; u < matrix->first[analysis->order[k] + 1];
             u++)
            analysis->place[u] = place++;
}

fcfv_status fronts_choose(LuAnalysis *analysis, const Matrix *matrix, const Tree *tree,
                          int **parent, Pool *scratch, fcfv_error *error) {
    Group *group = NEW(scratch, Group, matrix->nodes);
    int *work = NEW(scratch, int, 2 * (size_t)matrix->nodes);
    TRY(pool_check(scratch, error));
    analysis->fronts = merge_nodes(matrix, tree, group, work, work + matrix->nodes);

    analysis->front = NEW(&analysis->pool, Front, analysis->fronts + 1);
    analysis->order = NEW(&analysis->pool, int, analysis->nodes);
    analysis->place = NEW(&analysis->pool, int, analysis->unknowns);
    *parent = NEW(scratch, int, analysis->fronts);
    Run *slots = NEW(scratch, Run, analysis->fronts);
    TRY(pool_check(&analysis->pool, error));
    TRY(pool_check(scratch, error));
    number_fronts(analysis, tree, group, work, *parent, slots);
    order_nodes(analysis, matrix, tree, work, slots);
    return FCFV_OK;
}
