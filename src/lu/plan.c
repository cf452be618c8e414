/* Turns the tree of fronts into tasks. Low in the tree a whole subtree is one task; above, a large
 * front is cut into tiles. The steps that write one tile form a chain, so every sum has one order,
 * and nothing here depends on the number of threads. */
#include <limits.h>

#include "base/numeric.h"
#include "lu/analysis.h"

enum {
    SUBTREE_SHARE = 256,  /* a subtree has at most this fraction of the work, */
    LEAST_TASK = 1 << 22, /* unless it has under this many flops */
    LEAST_TILED = 4 * LEAST_TASK,
    LEAST_PLANNED = 16 * LEAST_TASK,
    FLOPS_PER_ENTRY = 100, /* the time to store or scatter an entry, counted in flops */
};

/* Steps and dependencies are counted in a first pass, while their arrays are NULL. */
typedef struct {
    LuAnalysis *analysis;
    const int *parent;
    int *first_child, *sibling;
    double *work, *subtree_work; /* of each front */
    double grain;
    int *done;   /* the step that completes each front */
    int *writer; /* the last step to write each tile of the present front */
    int64_t steps, dependencies;
    double *cost;
    Dependency *dependency;
} Planner;

/* The rows of a front are cut into bands: PANELS_PER_BAND panels each among the pivots, and equal
 * parts beyond. A panel has a tile on each side in each band, and its diagonal block. */
typedef struct {
    const Front *front;
    const Panel *panel; /* its first */
    int panels, pivot_bands, bands;
} Tiling;

static Tiling tiling_of(const LuAnalysis *analysis, int f) {
    const Front *front = &analysis->front[f];
    Tiling tiling = {front, &analysis->panel[front->panel], front[1].panel - front->panel, 0, 0};
    tiling.pivot_bands = (tiling.panels + PANELS_PER_BAND - 1) / PANELS_PER_BAND;
    tiling.bands = tiling.pivot_bands + (front->rows - front->pivots + tile_height(analysis) - 1) /
                                            tile_height(analysis);
    return tiling;
}

static int band_start(const Tiling *tiling, int band) {
    const Front *front = tiling->front;
    if (band < tiling->pivot_bands)
        return tiling->panel[band * PANELS_PER_BAND].first - front->first;
    const int64_t beyond = front->rows - front->pivots;
    return front->pivots + (int)(beyond * (band - tiling->pivot_bands) /
                                 MAX(tiling->bands - tiling->pivot_bands, 1));
}

/* May be empty. */
static Tile tile_at(const Tiling *tiling, int p, int band, Side side) {
    const int top = tiling->panel[p].first - tiling->front->first;
    return (Tile){tiling->front->panel + p,
                  MAX(band_start(tiling, band) - top, tiling->panel[p].width),
                  band_start(tiling, band + 1) - top, side, side};
}

static int *writer_of(const Planner *planner, const Tiling *tiling, int p, int band, Side side) {
    return &planner->writer[((size_t)p * tiling->bands + band) * 2 + side];
}

static int add_step(Planner *planner, StepKind kind, int source, Tile tile, double cost) {
    if (planner->cost) {
        planner->analysis->step[planner->steps] = (Step){kind, source, tile};
        planner->cost[planner->steps] = cost;
    }
    return (int)planner->steps++;
}

/* The step added last waits for `before`. */
static void wait_for(Planner *planner, int before) {
    if (planner->dependency)
        planner->dependency[planner->dependencies] = (Dependency){before, (int)planner->steps - 1};
    planner->dependencies++;
}

static void wait_for_children(Planner *planner, int f) {
    for (int c = planner->first_child[f]; c >= 0; c = planner->sibling[c])
        wait_for(planner, planner->done[c]);
}

/* Brings a tile of panel p up to date, and returns the last step that does. An update from an
 * earlier panel waits only for the two tiles that it reads, which gives the look-ahead. */
static int plan_updates(Planner *planner, const Tiling *tiling, Tile tile, int band,
                        int assembled) {
    const int p = tile.panel - tiling->front->panel;
    const Side side = tile.first_side, other = side == LOWER ? UPPER : LOWER;
    const double entries = (double)(tile.end - tile.begin) * tiling->panel[p].width;
    int last = add_step(planner, STEP_GATHER, 0, tile, entries * tiling->front->rows);
    wait_for(planner, assembled);
    for (int q = 0; q < p; q++) {
        const int step = add_step(planner, STEP_UPDATE, tiling->front->panel + q, tile,
                                  2 * entries * tiling->panel[q].width);
        wait_for(planner, last);
        wait_for(planner, *writer_of(planner, tiling, q, band, side));
        wait_for(planner, *writer_of(planner, tiling, q, p / PANELS_PER_BAND, other));
        last = step;
    }
    return last;
}

static void plan_panel(Planner *planner, const Tiling *tiling, int p) {
    const Panel *panel = &tiling->panel[p];
    const double width = panel->width;
    const Tile block = {tiling->front->panel + p, 0, panel->width, LOWER, LOWER};
    const int assembled =
        add_step(planner, STEP_ASSEMBLE, 0, block, FLOPS_PER_ENTRY * width * panel->height);
    wait_for_children(planner, panel->front);
    const int updated = plan_updates(planner, tiling, block, p / PANELS_PER_BAND, assembled);
    const int diagonal = add_step(planner, STEP_DIAGONAL, 0, block, 2 * width * width * width);
    wait_for(planner, updated);
    for (int band = 0; band < tiling->bands; band++) {
        for (Side side = LOWER; side <= UPPER; side++) {
            const Tile tile = tile_at(tiling, p, band, side);
            int *writer = writer_of(planner, tiling, p, band, side);
            *writer = diagonal;
            if (tile.begin >= tile.end)
                continue;
            const int last = plan_updates(planner, tiling, tile, band, assembled);
            *writer =
                add_step(planner, STEP_DIVIDE, 0, tile, width * width * (tile.end - tile.begin));
            wait_for(planner, last);
            wait_for(planner, diagonal);
        }
    }
}

/* The last panel's tiles wait for all that the others read, so the front is done when they are. */
static int plan_tiled_front(Planner *planner, int f) {
    const Tiling tiling = tiling_of(planner->analysis, f);
    for (int p = 0; p < tiling.panels; p++)
        plan_panel(planner, &tiling, p);
    const int join = add_step(planner, STEP_JOIN, 0, (Tile){0}, 0);
    for (int band = 0; band < tiling.bands; band++)
        for (Side side = LOWER; side <= UPPER; side++)
            wait_for(planner, *writer_of(planner, &tiling, tiling.panels - 1, band, side));
    return join;
}

static int plan_whole_fronts(Planner *planner, int first, int last, double cost) {
    const Front *front = planner->analysis->front;
    return add_step(planner, STEP_FRONTS, front[first].panel,
                    (Tile){.panel = front[last + 1].panel - 1}, cost);
}

static bool is_top(const Planner *planner, int f) {
    return planner->subtree_work[f] > planner->grain;
}

static void add_subtree(Planner *planner, int first, int last) {
    LuAnalysis *analysis = planner->analysis;
    if (analysis->subtree)
        analysis->subtree[analysis->subtrees] = (Subtree){first, last, analysis->spill_size};
    analysis->subtrees++;
    analysis->spill_size += analysis->front[last].rows - analysis->front[last].pivots;
    planner->done[last] = plan_whole_fronts(planner, first, last, planner->subtree_work[last]);
}

static void add_top_front(Planner *planner, int f) {
    LuAnalysis *analysis = planner->analysis;
    for (int p = analysis->front[f].panel; p < analysis->front[f + 1].panel; p++) {
        if (analysis->top_panel)
            analysis->top_panel[analysis->top_panels] = p;
        analysis->top_panels++;
    }
    if (planner->work[f] > LEAST_TILED) {
        planner->done[f] = plan_tiled_front(planner, f);
    } else {
        planner->done[f] = plan_whole_fronts(planner, f, f, planner->work[f]);
        wait_for_children(planner, f);
    }
}

static void plan_fronts(Planner *planner) {
    LuAnalysis *analysis = planner->analysis;
    planner->steps = planner->dependencies = analysis->spill_size = 0;
    analysis->subtrees = analysis->top_panels = 0;
    for (int f = 0, first = 0; f < analysis->fronts; f++) {
        if (is_top(planner, f))
            add_top_front(planner, f);
        else if (planner->parent[f] < 0 || is_top(planner, planner->parent[f]))
            add_subtree(planner, first, f);
        else
            continue;
        first = f + 1;
    }
}

/* Returns the total, and the most tiles in one front. */
static double weigh_fronts(Planner *planner, size_t *most_tiles) {
    const LuAnalysis *analysis = planner->analysis;
    double total = 0;
    for (int f = 0; f < analysis->fronts; f++) {
        const double rows = analysis->front[f].rows, beyond = rows - analysis->front[f].pivots;
        planner->work[f] = 2 * (rows * rows * rows - beyond * beyond * beyond) / 3 +
                           FLOPS_PER_ENTRY * (rows * rows - beyond * beyond);
        planner->subtree_work[f] += planner->work[f];
        if (planner->parent[f] >= 0)
            planner->subtree_work[planner->parent[f]] += planner->subtree_work[f];
        total += planner->work[f];
        const Tiling tiling = tiling_of(analysis, f);
        *most_tiles = MAX(*most_tiles, 2 * (size_t)tiling.panels * tiling.bands);
    }
    return total;
}

fcfv_status plan_steps(LuAnalysis *analysis, const int *parent, Pool *scratch, fcfv_error *error) {
    Planner planner = {.analysis = analysis,
                       .parent = parent,
                       .first_child = NEW(scratch, int, analysis->fronts),
                       .sibling = NEW(scratch, int, analysis->fronts),
                       .work = NEW(scratch, double, analysis->fronts),
                       .subtree_work = NEW(scratch, double, analysis->fronts),
                       .done = NEW(scratch, int, analysis->fronts)};
    TRY(pool_check(scratch, error));
    size_t most_tiles = 0;
    const double total = weigh_fronts(&planner, &most_tiles);
    if (total < LEAST_PLANNED)
        return FCFV_OK;
    planner.grain = MAX(total / SUBTREE_SHARE, LEAST_TASK);
    planner.writer = NEW(scratch, int, most_tiles);
    TRY(pool_check(scratch, error));
    link_children(analysis->fronts, parent, planner.first_child, planner.sibling);

    plan_fronts(&planner);
    if (planner.dependencies > INT_MAX)
        return FAIL(error, FCFV_NO_MEMORY, "the factors would need over 2^31 tasks");
    analysis->subtree = NEW(&analysis->pool, Subtree, analysis->subtrees);
    analysis->top_panel = NEW(&analysis->pool, int, analysis->top_panels);
    analysis->step = NEW(&analysis->pool, Step, planner.steps);
    planner.cost = NEW(scratch, double, planner.steps);
    planner.dependency = NEW(scratch, Dependency, planner.dependencies);
    TRY(pool_check(&analysis->pool, error));
    TRY(pool_check(scratch, error));
    plan_fronts(&planner);
    return tasks_link(&analysis->graph, (int)planner.steps, planner.cost, (int)planner.dependencies,
                      planner.dependency, &analysis->pool, error);
}
