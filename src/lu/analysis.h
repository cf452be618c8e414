/* The structure of the factors, which the files of this folder share.
 *
 * Unknowns are renumbered in the order of elimination; that number is an unknown's `place`. A front
 * is a range of places, its pivots, whose columns of L (and rows of U) have one pattern. Its rows
 * are its pivots and then a few runs of later places. A wide front is cut into panels. A panel
 * stores two column-major arrays:
 *
 *     LOWER, height x width:            the diagonal block, holding both triangles, then L below it
 *     UPPER, (height - width) x width:  the transpose of U to the right of the diagonal block
 *
 * so that both sides are updated and solved by the same kernels. */
#ifndef LU_ANALYSIS_H
#define LU_ANALYSIS_H

#include "lu/lu.h"
#include "lu/tasks.h"

enum {
    LEAST_PANEL_LIMIT = 192,
    MOST_PANEL_LIMIT = 640,
    PANELS_PER_BAND = 3, /* a tile is at most this many times as high as the widest panel */
    PADDING = 32         /* entries after an array that vector loads may run into */
};

typedef enum { LOWER, UPPER } Side;

typedef struct {
    int first, length;
} Run;

typedef struct {
    int first, pivots; /* places */
    int rows;          /* with the pivots */
    int run, panel;    /* its first; the next front's is its end */
} Front;

typedef struct {
    int front;
    int first, width;  /* places */
    int height;        /* the rows of the front from this panel's first pivot on */
    int node, source;  /* its first, in `order` and `source`; the next panel's is its end */
    int mirror;        /* its first */
    int64_t offset[2]; /* by Side, into the values of the factors */
} Panel;

/* An earlier front that updates a panel, the first of its runs that does, and that run's row. */
typedef struct {
    int front, run, row;
} Source;

/* The fronts first..last, which one thread solves. What they add to the rows of `last` beyond its
 * pivots is kept at `spill` in the workspace, until it can be summed in a fixed order. */
typedef struct {
    int first, last;
    int64_t spill;
} Subtree;

/* The rows begin..end of a panel, counted from its first pivot, on one side or on both. */
typedef struct {
    int panel, begin, end;
    Side first_side, last_side;
} Tile;

typedef enum {
    STEP_FRONTS,   /* all the work on the panels from `source` to the tile's */
    STEP_ASSEMBLE, /* the matrix's own entries */
    STEP_GATHER,   /* the updates from earlier fronts */
    STEP_UPDATE,   /* the update from the panel `source` of the same front */
    STEP_DIAGONAL,
    STEP_DIVIDE,
    STEP_JOIN /* no work: marks a front as done */
} StepKind;

typedef struct {
    StepKind kind;
    int source;
    Tile tile;
} Step;

struct LuAnalysis {
    Pool pool;
    int nodes, unknowns, fronts, panels;
    int *order;   /* [nodes] */
    int *place;   /* [unknowns] */
    Front *front; /* [fronts + 1] */
    Panel *panel; /* [panels + 1] */
    Run *run;
    Source *source;
    int *mirror; /* for each block right of a panel: the column of its transpose in that strip */
    int panel_limit; /* on the width */
    int most_rows, widest_panel;
    int64_t values; /* to store, with padding */

    /* A matrix too small for threads has no subtrees and no tasks. */
    int subtrees, top_panels;
    Subtree *subtree;
    int *top_panel; /* those in no subtree, ascending */
    int64_t spill_size;
    TaskGraph graph;
    Step *step; /* what each task does */

    LuCounts counts;
};

/* The elimination tree of the nodes, numbered in postorder. */
typedef struct {
    int *order, *rank; /* the node of each number, and the number of each node */
    int *parent;       /* -1 for a root */
    int *below;        /* the unknowns under the node's diagonal block in L */
} Tree;

/* The stages of lu_analyse, in order. */
fcfv_status tree_build(const Matrix *matrix, const int *order, Tree *tree, Pool *scratch,
                       fcfv_error *error);
/* Makes `order`, `place` and `front`, but for each front's `run` and `panel`; and *parent. */
fcfv_status fronts_choose(LuAnalysis *analysis, const Matrix *matrix, const Tree *tree,
                          int **parent, Pool *scratch, fcfv_error *error);
fcfv_status fronts_find_rows(LuAnalysis *analysis, const Matrix *matrix, const int *parent,
                             Pool *scratch, fcfv_error *error);
fcfv_status panels_lay_out(LuAnalysis *analysis, const Matrix *matrix, Pool *scratch,
                           fcfv_error *error);
fcfv_status plan_steps(LuAnalysis *analysis, const int *parent, Pool *scratch, fcfv_error *error);

static inline int tile_height(const LuAnalysis *analysis) {
    return PANELS_PER_BAND * analysis->panel_limit;
}

/* The first row that a side of the panel stores, and the distance between its columns. */
static inline int side_top(const Panel *panel, Side side) {
    return side == LOWER ? 0 : panel->width;
}

static inline int side_stride(const Panel *panel, Side side) {
    return panel->height - side_top(panel, side);
}

/* Links the members of a forest to their children, ascending. -1 ends a list. */
static inline void link_children(int count, const int *parent, int *first_child, int *sibling) {
    for (int i = 0; i < count; i++)
        first_child[i] = -1;
    for (int i = count - 1; i >= 0; i--) {
        if (parent[i] >= 0) {
            sibling[i] = first_child[parent[i]];
            first_child[parent[i]] = i;
        }
    }
}

#endif
