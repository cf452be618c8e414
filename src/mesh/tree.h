/* A balanced tree of boxes, for finding the items near a place. */
#ifndef MESH_TREE_H
#define MESH_TREE_H

#include "base/box.h"
#include "base/pool.h"

/* Node 1 is the root, and node n has the children 2n and 2n + 1. Leaves share the items evenly. */
typedef struct {
    int items, depth, *item;
    Box *box;
} Tree;

typedef struct {
    int count;
    Box bounds; /* roughly those of all items */
    const double *(*centre)(const void *context, int item);
    void (*enclose)(const void *context, int item, Box *box); /* called from several threads */
    const void *context;
} TreeItems;

fcfv_status tree_grow(const TreeItems *items, Pool *pool, Tree *tree, fcfv_error *error);

/* Gives the items of a leaf and returns their number, or -1 if the node is no leaf. */
int tree_leaf(const Tree *tree, int node, const int **items);

/* Starts as {.tree = ..., .box = ...}. */
typedef struct {
    const Tree *tree;
    Box box;
    int steps; /* the nodes looked at so far */
    int node, next, end;
} TreeSearch;

/* The next item of the leaves that meet the box, or -1 at the end. */
int tree_next(TreeSearch *search);

#endif
