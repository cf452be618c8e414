/* One panel's part in forward and backward substitution. The vector x is in the order of the
 * places; y is a padded, aligned copy of the panel's rows. */
#ifndef LU_KERNELS_SUBSTITUTE_H
#define LU_KERNELS_SUBSTITUTE_H

#include "lu/kernels/lanes.h"

enum { BYTES_AHEAD = 4096 };

/* Each pass reads its factors as one rising stream, in pieces too short for the processor to see.
 */
ALWAYS_INLINE void fetch_ahead(const Real *address) {
    __builtin_prefetch((const char *)address + BYTES_AHEAD);
}

/* y(begin..end) -= a(begin..end, :) x, in whole vectors. */
ALWAYS_INLINE void subtract_columns(Real *y, Block a, const Real *x, int begin, int end,
                                    int columns) {
    Real factor[GROUP];
    for (int c = 0; c < columns; c++)
        factor[c] = x[c];
    for (int i = begin; i < end; i += LANES) {
        Lanes sum = LANES_AT(y + i);
        for (int c = 0; c < columns; c++) {
            fetch_ahead(entry(a, i, c));
            sum -= LANES_AT(entry(a, i, c)) * factor[c];
        }
        LANES_AT(y + i) = sum;
    }
}

/* Solves for a few pivots from j on. Their rows of y are spoilt, so the results go to x. */
ALWAYS_INLINE void forward_group(Real *x, Real *y, Block lower, int j, int end, int columns) {
    Real solved[GROUP];
    for (int c = 0; c < columns; c++) {
        solved[c] = y[j + c];
        for (int i = 0; i < c; i++)
            solved[c] -= *entry(lower, j + c, j + i) * solved[i];
        x[j + c] = solved[c];
    }
    subtract_columns(y, block_at(lower, 0, j), solved, (j + columns) & -LANES, end, columns);
}

/* x(pivots) = L11^-1 P x(pivots), and y = -L x(pivots) on the later rows before `end`. */
ALWAYS_INLINE void forward_pivots(const LuFactors *factors, const Panel *panel, Real *x, Real *y,
                                  int end) {
    const uint16_t *swap = factors->swap + panel->first;
    const Block lower = panel_block(factors, panel, LOWER, 0);
    x += panel->first;
    for (int i = panel->width & -LANES; i < panel->height; i += LANES)
        LANES_AT(y + i) = (Lanes){0};
    for (int j = 0; j < panel->width; j++) {
        const Real moved = x[j];
        y[j] = x[swap[j]];
        x[swap[j]] = moved;
    }
    int j = 0;
    for (; j + GROUP <= panel->width; j += GROUP)
        forward_group(x, y, lower, j, end, GROUP);
    if (panel->width - j == 3)
        forward_group(x, y, lower, j, end, 3);
    else if (panel->width - j == 2)
        forward_group(x, y, lower, j, end, 2);
    else if (panel->width - j == 1)
        forward_group(x, y, lower, j, end, 1);
}

/* The same for the rows begin..end of y, once the pivots are solved. */
ALWAYS_INLINE void forward_rows(const LuFactors *factors, const Panel *panel, const Real *x,
                                Real *y, int begin, int end) {
    const Block lower = panel_block(factors, panel, LOWER, 0);
    int j = 0;
    for (; j + GROUP <= panel->width; j += GROUP)
        subtract_columns(y, block_at(lower, 0, j), x + panel->first + j, begin, end, GROUP);
    for (; j < panel->width; j++)
        subtract_columns(y, block_at(lower, 0, j), x + panel->first + j, begin, end, 1);
}

/* x += y on a front's rows beyond its pivots. */
ALWAYS_INLINE void add_to_runs(const LuAnalysis *analysis, const Front *front, Real *x,
                               const Real *y) {
    for (const Run *run = &analysis->run[front->run]; run < &analysis->run[front[1].run]; run++) {
        Real *restrict to = x + run->first;
        const int length = run->length;
        for (int i = 0; i < length; i++)
            to[i] += y[i];
        y += length;
    }
}

/* y = x on those rows, followed by a vector of zeros. */
ALWAYS_INLINE void copy_from_runs(const LuAnalysis *analysis, const Front *front, const Real *x,
                                  Real *y) {
    for (const Run *run = &analysis->run[front->run]; run < &analysis->run[front[1].run]; run++) {
        const Run copied = *run;
        for (int i = 0; i < copied.length; i += LANES)
            LANES_AT(y + i) = LANES_AT(x + copied.first + i);
        y += copied.length;
    }
    LANES_AT(y) = (Lanes){0};
}

/* x += y on the rows under the panel's diagonal block. */
ALWAYS_INLINE void add_below(const LuAnalysis *analysis, const Panel *panel, Real *x,
                             const Real *y) {
    const Front *front = &analysis->front[panel->front];
    for (int place = panel[1].first; place < front[1].first; place++)
        x[place] += y[place - panel->first];
    add_to_runs(analysis, front, x, y + front[1].first - panel->first);
}

/* y = x on those rows, packed from y[0]. */
ALWAYS_INLINE void copy_below(const LuAnalysis *analysis, const Panel *panel, const Real *x,
                              Real *y) {
    const Front *front = &analysis->front[panel->front];
    const int later_pivots = front[1].first - panel[1].first;
    for (int i = 0; i < later_pivots; i += LANES)
        LANES_AT(y + i) = LANES_AT(x + panel[1].first + i);
    copy_from_runs(analysis, front, x, y + later_pivots);
}

ALWAYS_INLINE void subtract_dots(Real *x, Block a, const Real *y, int rows, int columns) {
    Lanes sum[GROUP] = {0};
    for (int i = 0; i < rows; i += LANES) {
        for (int c = 0; c < columns; c++) {
            fetch_ahead(entry(a, i, c));
            sum[c] += LANES_AT(entry(a, i, c)) * LANES_AT(y + i);
        }
    }
    for (int c = 0; c < columns; c++) {
        const LooseHalf *half = (const LooseHalf *)&sum[c];
        const LooseHalf folded = half[0] + half[1];
        x[c] -= LANES == 4 ? folded[0] + folded[1]
                           : (folded[0] + folded[LANES / 4]) + (folded[1] + folded[LANES / 2 - 1]);
    }
}

/* x(pivots) -= U12 y, for the pivots begin..end of the panel. */
ALWAYS_INLINE void backward_rows(const LuFactors *factors, const Panel *panel, Real *x,
                                 const Real *y, int begin, int end) {
    const Block upper = panel_block(factors, panel, UPPER, panel->width);
    const int rows = panel->height - panel->width;
    x += panel->first;
    int j = begin;
    for (; j + GROUP <= end; j += GROUP)
        subtract_dots(x + j, block_at(upper, 0, j), y, rows, GROUP);
    if (end - j == 3)
        subtract_dots(x + j, block_at(upper, 0, j), y, rows, 3);
    else if (end - j == 2)
        subtract_dots(x + j, block_at(upper, 0, j), y, rows, 2);
    else if (end - j == 1)
        subtract_dots(x + j, block_at(upper, 0, j), y, rows, 1);
}

ALWAYS_INLINE void backward_group(Real *x, Real *y, Block diagonal, int j, int columns) {
    Real solved[GROUP];
    for (int c = columns - 1; c >= 0; c--) {
        solved[c] = y[j + c];
        for (int i = columns - 1; i > c; i--)
            solved[c] -= *entry(diagonal, j + c, j + i) * solved[i];
        x[j + c] = solved[c] *= *entry(diagonal, j + c, j + c);
    }
    subtract_columns(y, block_at(diagonal, 0, j), solved, 0, j, columns);
}

/* x(pivots) = U11^-1 x(pivots) */
ALWAYS_INLINE void backward_pivots(const LuFactors *factors, const Panel *panel, Real *x, Real *y) {
    const Block diagonal = panel_block(factors, panel, LOWER, 0);
    x += panel->first;
    for (int i = 0; i < panel->width; i += LANES)
        LANES_AT(y + i) = LANES_AT(x + i);
    int j = panel->width & -GROUP;
    if (panel->width - j == 3)
        backward_group(x, y, diagonal, j, 3);
    else if (panel->width - j == 2)
        backward_group(x, y, diagonal, j, 2);
    else if (panel->width - j == 1)
        backward_group(x, y, diagonal, j, 1);
    for (j -= GROUP; j >= 0; j -= GROUP)
        backward_group(x, y, diagonal, j, GROUP);
}

#endif
