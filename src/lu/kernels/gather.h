/* Looking left, a panel takes the update from each earlier front that reaches it:
 *
 *     LOWER -= L(rows, :) U(:, pivots)        UPPER -= U(:, rows)^T L(pivots, :)^T
 *
 * Updates go straight from the factors into the factors, so there is no stack of frontal matrices
 * to find memory for. */
#ifndef LU_KERNELS_GATHER_H
#define LU_KERNELS_GATHER_H

#include "lu/kernels/dense.h"

/* The BLAS repays its packing from this depth, and this many columns. */
enum { BLAS_DEPTH = 80, BLAS_COLUMNS = 16 };

/* Consecutive rows of a source front, from `row`, and where in a panel they land. */
typedef struct {
    int row, count;
    Segment *segment;
    int segments;
} Reach;

/* The rows of a source that land on the rows begin..end of a panel. */
ALWAYS_INLINE Reach find_reach(const LuAnalysis *analysis, const Source *source, const Panel *panel,
                               const int *row_of, int begin, int end, Segment *segment) {
    const Run *run = &analysis->run[source->run];
    const Run *runs_end = &analysis->run[analysis->front[source->front + 1].run];
    Reach reach = {.row = source->row, .segment = segment};
    for (int landed = -1; run < runs_end; run++) {
        const int before = MAX(panel->first - run->first, 0);
        const int start = row_of[run->first + before] - before;
        if (start >= end)
            break;
        const int skipped = MIN(MAX(begin - start, 0), run->length);
        const int length = MIN(run->length, end - start) - skipped;
        reach.row += skipped;
        if (length <= 0)
            continue;
        if (start + skipped == landed)
            segment[reach.segments - 1].length += length;
        else
            segment[reach.segments++] = (Segment){start + skipped, length};
        landed = start + skipped + length;
        reach.count += length;
    }
    return reach;
}

/* Subtracts `columns` columns of a product from neighbouring columns of a panel. */
ALWAYS_INLINE void scatter_columns(Block to, Block product, Reach rows, int columns) {
    for (int s = 0; s < rows.segments; s++) {
        const Segment segment = rows.segment[s];
        subtract_rows(block_at(to, segment.first, 0), product, segment.length, columns);
        product.value += segment.length;
    }
}

ALWAYS_INLINE void scatter_group(Block to, Block product, Reach rows, int columns) {
    if (columns >= 4)
        scatter_columns(to, product, rows, 4);
    else if (columns == 3)
        scatter_columns(to, product, rows, 3);
    else if (columns == 2)
        scatter_columns(to, product, rows, 2);
    else
        scatter_columns(to, product, rows, 1);
}

ALWAYS_INLINE Side opposite(Side side) {
    return side == LOWER ? UPPER : LOWER;
}

/* A few columns at a time, so that the product never leaves the first-level cache. */
VECTORISED static void update_plain(const LuFactors *factors, const Panel *source, Side side,
                                    Reach rows, Reach pivots, Block to, Real *scratch) {
    const Block a = panel_block(factors, source, side, rows.row);
    Block b = panel_block(factors, source, opposite(side), pivots.row);
    const Block product = {scratch, whole_vectors(rows.count)};
    for (int s = 0; s < pivots.segments; s++) {
        const Segment segment = pivots.segment[s];
        for (int j = 0; j < segment.length; j += GROUP) {
            multiply_group(product, a, block_at(b, j, 0), rows.count, source->width);
            scatter_group(block_at(to, 0, segment.first + j), product, rows, segment.length - j);
        }
        b.value += segment.length;
    }
}

/* c = keep c + factor (the product of a front's two sides), summed over its panels. */
static void multiply_front(const LuFactors *factors, const Front *front, Side side, Reach rows,
                           Reach pivots, Block c, Real keep, Real factor) {
    for (int p = front->panel; p < front[1].panel; p++) {
        const Panel *panel = &factors->analysis->panel[p];
        const int top = panel->first - front->first;
        blas_multiply(c, p == front->panel ? keep : 1, factor,
                      panel_block(factors, panel, side, rows.row - top),
                      panel_block(factors, panel, opposite(side), pivots.row - top), true,
                      rows.count, pivots.count, panel->width);
    }
}

VECTORISED static void update_with_blas(const LuFactors *factors, const Front *source, Side side,
                                        Reach rows, Reach pivots, Block to, Real *scratch) {
    if (rows.segments == 1 && pivots.segments == 1) {
        multiply_front(factors, source, side, rows, pivots,
                       block_at(to, rows.segment->first, pivots.segment->first), 1, -1);
        return;
    }
    Block product = {scratch, whole_vectors(rows.count) | LANES};
    multiply_front(factors, source, side, rows, pivots, product, 0, 1);
    for (int s = 0; s < pivots.segments; s++) {
        const Segment segment = pivots.segment[s];
        for (int j = 0; j < segment.length; j += GROUP)
            scatter_group(block_at(to, 0, segment.first + j), block_at(product, 0, j), rows,
                          segment.length - j);
        product = block_at(product, 0, segment.length);
    }
}

ALWAYS_INLINE void update_side(const LuFactors *factors, const Front *source, const Panel *panel,
                               Side side, Reach rows, Reach pivots, Real *scratch) {
    if (rows.count == 0)
        return;
    const Block to = panel_block(factors, panel, side, 0);
    if (source[1].panel > source->panel + 1 ||
        (source->pivots >= BLAS_DEPTH && pivots.count >= BLAS_COLUMNS))
        update_with_blas(factors, source, side, rows, pivots, to, scratch);
    else
        update_plain(factors, &factors->analysis->panel[source->panel], side, rows, pivots, to,
                     scratch);
}

/* A tile that starts at row 0 holds the whole diagonal block. */
static void gather_tile(const LuFactors *factors, Tile tile, const Scratch *scratch) {
    const LuAnalysis *analysis = factors->analysis;
    const Panel *panel = &analysis->panel[tile.panel];
    for (int s = panel->source; s < panel[1].source; s++) {
        const Source *source = &analysis->source[s];
        const Front *front = &analysis->front[source->front];
        const Reach pivots = find_reach(analysis, source, panel, scratch->by_place, 0, panel->width,
                                        scratch->segment);
        const Reach below =
            find_reach(analysis, source, panel, scratch->by_place, MAX(tile.begin, panel->width),
                       tile.end, scratch->segment + pivots.segments);
        const Reach all = {pivots.row, pivots.count + below.count, pivots.segment,
                           pivots.segments + below.segments};
        if (tile.first_side == LOWER)
            update_side(factors, front, panel, LOWER, tile.begin == 0 ? all : below, pivots,
                        scratch->block);
        if (tile.last_side == UPPER)
            update_side(factors, front, panel, UPPER, below, pivots, scratch->block);
    }
}

#endif
