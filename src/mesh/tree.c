/* Each node is split at the median of its items' centres, along the axis in which they spread most.
 */
#include "mesh/tree.h"

#include <string.h>

#include "base/random.h"

enum { LEAF_ITEMS = 6, TASK_ITEMS = 8192 };

/* Coordinates from 0 to 1, as the bits of floats, which are in the same order as their values. */
typedef struct {
    uint32_t x[3], item;
} Centre;

typedef struct {
    const TreeItems *items;
    Tree *tree;
    Centre *centre;
} Planting;

static int first_item(const Tree *tree, int node, int level) {
    return (int)(((int64_t)node - (1 << level)) * tree->items >> level);
}

/* No two are equal, even where many centres lie in one plane. */
static uint64_t key(const Centre *centre, int axis) {
    return (uint64_t)centre->x[axis] << 32 | centre->item;
}

/* Hoare's selection, with a partition that has no branch to mispredict. */
static void select_rank(Centre *centre, int count, int rank, int axis) {
    Random random = {(uint64_t)count};
    while (count > 1) {
        const uint64_t a = key(centre + random_below(&random, count), axis);
        const uint64_t b = key(centre + random_below(&random, count), axis);
        const uint64_t pivot = MIN(a, b) + (MAX(a, b) - MIN(a, b)) / 2;
        int lower = 0;
        for (int i = 0; i < count; i++) {
            const Centre moved = centre[i];
            const bool below = key(centre + i, axis) <= pivot;
            centre[i] = centre[lower];
            centre[lower] = moved;
            lower += below;
        }
        if (lower == rank)
            return;
        if (rank < lower) {
            count = lower;
        } else {
            centre += lower;
            count -= lower;
            rank -= lower;
        }
    }
}

/* Judged from a sample. */
static int widest_axis(const Centre *centre, int count) {
    Box box = box_empty();
    for (int k = 0; k < count; k += 1 + count / 256) {
        float x[3];
        memcpy(x, centre[k].x, sizeof x);
        box_enclose(&box, (Vector){x[0], x[1], x[2]});
    }
    int axis = 0;
    for (int i = 1; i < 3; i++)
        if (box.upper[i] - box.lower[i] > box.upper[axis] - box.lower[axis])
            axis = i;
    return axis;
}

static void split(const Planting *planting, int node, int level) {
    const Tree *tree = planting->tree;
    const int first = first_item(tree, node, level);
    const int count = first_item(tree, node + 1, level) - first;
    Centre *centre = planting->centre + first;
    Box *box = &tree->box[node];
    if (level == tree->depth) {
        *box = box_empty();
        for (int k = 0; k < count; k++) {
            tree->item[first + k] = (int)centre[k].item;
            planting->items->enclose(planting->items->context, (int)centre[k].item, box);
        }
        return;
    }
    select_rank(centre, count, first_item(tree, 2 * node + 1, level + 1) - first,
                widest_axis(centre, count));
    if (count > TASK_ITEMS) {
#pragma omp task
        split(planting, 2 * node, level + 1);
    } else {
        split(planting, 2 * node, level + 1);
    }
    split(planting, 2 * node + 1, level + 1);
}

static void fill_centres(const TreeItems *items, Centre *centre) {
    const double size = distance(items->bounds.lower, items->bounds.upper);
    for (int k = 0; k < items->count; k++) {
        const double *exact = items->centre(items->context, k);
        float x[3];
        for (int i = 0; i < 3; i++)
            x[i] = (float)fabs((exact[i] - items->bounds.lower[i]) / size);
        memcpy(centre[k].x, x, sizeof x);
        centre[k].item = (uint32_t)k;
    }
}

fcfv_status tree_grow(const TreeItems *items, Pool *pool, Tree *tree, fcfv_error *error) {
    *tree = (Tree){.items = items->count};
    while (items->count >> tree->depth >= LEAF_ITEMS)
        tree->depth++;
    tree->item = NEW(pool, int, items->count);
    tree->box = NEW(pool, Box, 2 << tree->depth);
    const Planting planting = {items, tree, NEW(pool, Centre, items->count)};
    TRY(pool_check(pool, error));
    fill_centres(items, planting.centre);
#pragma omp parallel if (items->count > TASK_ITEMS)
#pragma omp single
    split(&planting, 1, 0);
    for (int node = (1 << tree->depth) - 1; node >= 1; node--) {
        tree->box[node] = tree->box[2 * node];
        box_enclose(&tree->box[node], tree->box[2 * node + 1].lower);
        box_enclose(&tree->box[node], tree->box[2 * node + 1].upper);
    }
    pool_release(pool, planting.centre);
    return FCFV_OK;
}

int tree_leaf(const Tree *tree, int node, const int **items) {
    if (node < 1 << tree->depth)
        return -1;
    const int first = first_item(tree, node, tree->depth);
    *items = tree->item + first;
    return first_item(tree, node + 1, tree->depth) - first;
}

/* The next node that is not below this one; the root after the last. */
static int node_after(int node) {
    return (node + 1) >> __builtin_ctz((unsigned)node + 1);
}

int tree_next(TreeSearch *search) {
    const Tree *tree = search->tree;
    int node = search->steps ? search->node : 1;
    while (search->next == search->end) {
        if (node == 1 && search->steps)
            return -1;
        search->steps++;
        if (!boxes_meet(&tree->box[node], &search->box)) {
            node = node_after(node);
        } else if (node < 1 << tree->depth) {
            node *= 2;
        } else {
            search->next = first_item(tree, node, tree->depth);
            search->end = first_item(tree, node + 1, tree->depth);
            node = node_after(node);
        }
        search->node = node;
    }
    return tree->item[search->next++];
}
