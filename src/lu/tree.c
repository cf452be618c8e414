/* The elimination tree and the column counts of L, in time nearly linear in the matrix's pattern
 * (Liu, 1990; Gilbert, Ng and Peyton, 1994). */
#include "lu/analysis.h"

/* Row i of L is the part of the tree between i and its earlier neighbours, so the root of each
 * such neighbour's tree so far is a child of i. */
static void find_parents(const Matrix *matrix, const int *order, const int *rank, int *parent,
                         int *ancestor) {
    for (int i = 0; i < matrix->nodes; i++) {
        parent[i] = ancestor[i] = -1;
        for (int64_t k = matrix->start[order[i]]; k < matrix->start[order[i] + 1]; k++) {
            for (int j = rank[matrix->column[k]]; j >= 0 && j < i;) {
                const int next = ancestor[j];
                ancestor[j] = i;
                if (next < 0)
                    parent[j] = i;
                j = next;
            }
        }
    }
}

/* Parents come after their children, so going backwards each subtree can be given the last free
 * numbers of its parent's. */
static void number_in_postorder(int nodes, const int *parent, int *number, int *size) {
    for (int i = 0; i < nodes; i++)
        size[i] = 1;
    for (int i = 0; i < nodes; i++)
        if (parent[i] >= 0)
            size[parent[i]] += size[i];
    int *free_end = size, roots_end = nodes;
    for (int i = nodes - 1; i >= 0; i--) {
        int *end = parent[i] >= 0 ? &free_end[parent[i]] : &roots_end;
        number[i] = *end - 1;
        *end -= size[i];
        free_end[i] = number[i];
    }
}

static int find_set(int *set, int i) {
    while (set[i] != i)
        i = set[i] = set[set[i]];
    return i;
}

/* Row i adds its size at each of its entries, and takes it away where the paths from two
 * consecutive entries meet, and at i itself. The sum over a subtree is then its root's count. */
static void count_below(const Matrix *matrix, Tree *tree, int *previous, int *set) {
    for (int j = 0; j < matrix->nodes; j++)
        previous[j] = -1, set[j] = j;
    for (int j = 0; j < matrix->nodes; j++) {
        const int node = tree->order[j];
        for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
            const int i = tree->rank[matrix->column[k]];
            if (i <= j)
                continue;
            const int size = node_size(matrix, matrix->column[k]);
            tree->below[j] += size;
            tree->below[previous[i] < 0 ? i : find_set(set, previous[i])] -= size;
            previous[i] = j;
        }
        if (tree->parent[j] >= 0) {
            set[j] = tree->parent[j];
            tree->below[tree->parent[j]] += tree->below[j];
        }
    }
}

fcfv_status tree_build(const Matrix *matrix, const int *order, Tree *tree, Pool *scratch,
                       fcfv_error *error) {
    const int nodes = matrix->nodes;
    *tree = (Tree){.order = NEW(scratch, int, nodes),
                   .rank = NEW(scratch, int, nodes),
                   .parent = NEW(scratch, int, nodes),
                   .below = NEW(scratch, int, nodes)};
    int *parent = NEW(scratch, int, nodes);
    int *number = NEW(scratch, int, nodes);
    int *work = NEW(scratch, int, nodes);
    TRY(pool_check(scratch, error));

    for (int i = 0; i < nodes; i++)
        tree->rank[order[i]] = i;
    find_parents(matrix, order, tree->rank, parent, work);
    number_in_postorder(nodes, parent, number, work);
    for (int i = 0; i < nodes; i++) {
        tree->order[number[i]] = order[i];
        tree->rank[order[i]] = number[i];
        tree->parent[number[i]] = parent[i] >= 0 ? number[parent[i]] : -1;
    }
    count_below(matrix, tree, number, work);
    return FCFV_OK;
}
