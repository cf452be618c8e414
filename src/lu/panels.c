/* Cuts the fronts into panels, gives each its storage, and lists the fronts that update it. */
#include <limits.h>

#include "base/numeric.h"
#include "lu/analysis.h"

/* Wide panels make GEMM efficient, and narrow ones make enough tasks for many cores. The limit
 * follows the size of the largest fronts, which the cube root of the flops measures. */
static int choose_panel_limit(double flops) {
    const double limit = 64 * round(cbrt(flops) / 1024);
    return (int)fmax(LEAST_PANEL_LIMIT, fmin(limit, MOST_PANEL_LIMIT));
}

/* Panels are of about equal width, and end between nodes. */
static int panel_width(const LuAnalysis *analysis, const Matrix *matrix, int pivots_left,
                       int *slot) {
    const int panels_left = (pivots_left + analysis->panel_limit - 1) / analysis->panel_limit;
    const int wanted = (pivots_left + panels_left - 1) / panels_left;
    int width = 0;
    while (width < wanted &&
           width + node_size(matrix, analysis->order[*slot]) <= analysis->panel_limit)
        width += node_size(matrix, analysis->order[(*slot)++]);
    return width;
}

/* Counts the panels, and fills them in once they have an array. */
static void cut_fronts(LuAnalysis *analysis, const Matrix *matrix) {
    int count = 0, slot = 0;
    for (int f = 0; f < analysis->fronts; f++) {
        Front *front = &analysis->front[f];
        front->panel = count;
        for (int done = 0; done < front->pivots; count++) {
            Panel panel = {.front = f,
                           .first = front->first + done,
                           .height = front->rows - done,
                           .node = slot};
            panel.width = panel_width(analysis, matrix, front->pivots - done, &slot);
            done += panel.width;
            if (analysis->panel)
                analysis->panel[count] = panel;
        }
    }
    analysis->front[analysis->fronts].panel = analysis->panels = count;
    if (analysis->panel)
        analysis->panel[count] = (Panel){.first = analysis->unknowns, .node = slot};
}

/* All of L, and then U from the last panel back: the order in which a solve reads them. */
static void assign_storage(LuAnalysis *analysis) {
    int64_t offset = 0;
    for (Side side = LOWER; side <= UPPER; side++) {
        for (int p = 0; p < analysis->panels; p++) {
            Panel *panel = &analysis->panel[side == LOWER ? p : analysis->panels - 1 - p];
            panel->offset[side] = offset;
            offset += (int64_t)panel->width * side_stride(panel, side);
            analysis->most_rows = MAX(analysis->most_rows, panel->height);
            analysis->widest_panel = MAX(analysis->widest_panel, panel->width);
        }
    }
    analysis->counts.stored_entries = offset;
    analysis->values = offset + PADDING;
}

/* Advances the cursor of every panel that a front updates, storing the source if there is room. */
static void visit_sources(LuAnalysis *analysis, const int *panel_of, int *cursor) {
    for (int f = 0; f < analysis->fronts; f++) {
        int row = analysis->front[f].pivots, seen = -1;
        for (int r = analysis->front[f].run; r < analysis->front[f + 1].run; r++) {
            const Run run = analysis->run[r];
            const int last = panel_of[run.first + run.length - 1];
            for (int p = MAX(seen + 1, panel_of[run.first]); p <= last; p++) {
                if (analysis->source)
                    analysis->source[cursor[p]] = (Source){f, r, row};
                cursor[p]++;
            }
            seen = last;
            row += run.length;
        }
    }
}

static fcfv_status list_sources(LuAnalysis *analysis, Pool *scratch, fcfv_error *error) {
    int *panel_of = NEW(scratch, int, analysis->unknowns);
    int *cursor = NEW(scratch, int, analysis->panels + 1);
    TRY(pool_check(scratch, error));
    for (int p = 0; p < analysis->panels; p++)
        for (int i = 0; i < analysis->panel[p].width; i++)
            panel_of[analysis->panel[p].first + i] = p;
    visit_sources(analysis, panel_of, cursor);

    int64_t total = 0;
    for (int p = 0; p <= analysis->panels; p++) {
        if (total > INT_MAX)
            return FAIL(error, FCFV_NO_MEMORY, "the factors would need over 2^31 block updates");
        const int count = cursor[p];
        analysis->panel[p].source = cursor[p] = (int)total;
        total += count;
    }
    analysis->source = NEW(&analysis->pool, Source, total);
    TRY(pool_check(&analysis->pool, error));
    visit_sources(analysis, panel_of, cursor);
    return FCFV_OK;
}

/* The pattern is symmetric and its rows ascend, so going down the rows meets the blocks of each
 * strip's transpose in order. */
static void find_mirrors(const Matrix *matrix, int *mirror, int *width) {
    for (int i = 0; i < matrix->nodes; i++) {
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            mirror[k] = width[matrix->column[k]];
            width[matrix->column[k]] += node_size(matrix, i);
        }
    }
}

/* Keeps those that assembly needs, in its order. They are under half of the blocks. */
static fcfv_status list_mirrors(LuAnalysis *analysis, const Matrix *matrix, Pool *scratch,
                                fcfv_error *error) {
    const int64_t blocks = matrix->start[matrix->nodes];
    if (blocks / 2 > INT_MAX)
        return FAIL(error, FCFV_NO_MEMORY, "the matrix has over 2^32 blocks");
    int *mirror = NEW(scratch, int, blocks), *width = NEW(scratch, int, matrix->nodes);
    analysis->mirror = NEW(&analysis->pool, int, (blocks - matrix->nodes) / 2);
    TRY(pool_check(scratch, error));
    TRY(pool_check(&analysis->pool, error));
    find_mirrors(matrix, mirror, width);
    int count = 0;
    for (Panel *panel = analysis->panel; panel < analysis->panel + analysis->panels; panel++) {
        panel->mirror = count;
        for (int slot = panel->node; slot < panel[1].node; slot++) {
            const int node = analysis->order[slot];
            for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++)
                if (analysis->place[matrix->first[matrix->column[k]]] >= panel[1].first)
                    analysis->mirror[count++] = mirror[k];
        }
    }
    return FCFV_OK;
}

fcfv_status panels_lay_out(LuAnalysis *analysis, const Matrix *matrix, Pool *scratch,
                           fcfv_error *error) {
    analysis->panel_limit = choose_panel_limit(analysis->counts.flops);
    cut_fronts(analysis, matrix);
    analysis->panel = NEW(&analysis->pool, Panel, analysis->panels + 1);
    TRY(pool_check(&analysis->pool, error));
    cut_fronts(analysis, matrix);
    assign_storage(analysis);
    TRY(list_mirrors(analysis, matrix, scratch, error));
    return list_sources(analysis, scratch, error);
}
