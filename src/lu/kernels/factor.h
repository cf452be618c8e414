/* The steps of the factorisation. */
#ifndef LU_KERNELS_FACTOR_H
#define LU_KERNELS_FACTOR_H

#include "lu/kernels/assemble.h"
#include "lu/kernels/gather.h"

/* The update from an earlier panel of the same front, whose rows need no mapping. */
static void update_tile(const LuFactors *factors, const Panel *source, Tile tile) {
    const Panel *panel = &factors->analysis->panel[tile.panel];
    const int shift = panel->first - source->first;
    for (Side side = tile.first_side; side <= tile.last_side; side++) {
        const int begin = MAX(tile.begin, side_top(panel, side));
        if (begin < tile.end)
            blas_multiply(panel_block(factors, panel, side, begin), 1, -1,
                          panel_block(factors, source, side, shift + begin),
                          panel_block(factors, source, opposite(side), shift), true,
                          tile.end - begin, panel->width, source->width);
    }
}

static void factor_diagonal(LuFactors *factors, const Panel *panel, const Scratch *scratch) {
    const int perturbed = factor_block(panel_block(factors, panel, LOWER, 0), panel->width,
                                       factors->swap + panel->first, scratch->block);
    if (perturbed < 0)
        factors->overflowed = true;
    else if (perturbed > 0)
        factors->perturbed += perturbed;
}

VECTORISED static void swap_columns(Block x, const uint16_t *swap, int rows, int width) {
    for (int j = 0; j < width; j++) {
        if (swap[j] == j)
            continue;
        Real *restrict one = entry(x, 0, j), *restrict other = entry(x, 0, swap[j]);
        for (int i = 0; i < rows; i++) {
            const Real moved = one[i];
            one[i] = other[i];
            other[i] = moved;
        }
    }
}

/* L21 = A21 U11^-1 and U12 = L11^-1 P A12. Earlier panels keep their rows as they were. */
static void divide_tile(const LuFactors *factors, Tile tile) {
    const Panel *panel = &factors->analysis->panel[tile.panel];
    const int rows = tile.end - tile.begin;
    for (Side side = tile.first_side; rows > 0 && side <= tile.last_side; side++) {
        const Block x = panel_block(factors, panel, side, tile.begin);
        if (side == UPPER)
            swap_columns(x, factors->swap + panel->first, rows, panel->width);
        divide_block(x, panel_block(factors, panel, LOWER, 0), side, rows, panel->width);
    }
}

static void factor_panel(LuFactors *factors, const Matrix *matrix, int p, const Scratch *scratch) {
    const LuAnalysis *analysis = factors->analysis;
    const Panel *panel = &analysis->panel[p];
    map_rows(analysis, panel, scratch->by_place);
    assemble_panel(factors, matrix, panel, scratch->by_place);
    for (int begin = 0; begin < panel->height; begin += tile_height(analysis))
        gather_tile(
            factors,
            (Tile){p, begin, MIN(begin + tile_height(analysis), panel->height), LOWER, UPPER},
            scratch);
    for (int q = analysis->front[panel->front].panel; q < p; q++)
        update_tile(factors, &analysis->panel[q], (Tile){p, 0, panel->height, LOWER, UPPER});
    factor_diagonal(factors, panel, scratch);
    divide_tile(factors, (Tile){p, panel->width, panel->height, LOWER, UPPER});
}

static void do_step(LuFactors *factors, const Matrix *matrix, const Step *step,
                    const Scratch *scratch) {
    const LuAnalysis *analysis = factors->analysis;
    switch (step->kind) {
    case STEP_FRONTS:
        for (int p = step->source; p <= step->tile.panel; p++)
            factor_panel(factors, matrix, p, scratch);
        break;
    case STEP_ASSEMBLE:
        map_rows(analysis, &analysis->panel[step->tile.panel], scratch->by_place);
        assemble_panel(factors, matrix, &analysis->panel[step->tile.panel], scratch->by_place);
        break;
    case STEP_GATHER:
        map_rows(analysis, &analysis->panel[step->tile.panel], scratch->by_place);
        gather_tile(factors, step->tile, scratch);
        break;
    case STEP_UPDATE:
        update_tile(factors, &analysis->panel[step->source], step->tile);
        break;
    case STEP_DIAGONAL:
        factor_diagonal(factors, &analysis->panel[step->tile.panel], scratch);
        break;
    case STEP_DIVIDE:
        divide_tile(factors, step->tile);
        break;
    case STEP_JOIN:
        break;
    }
}

#endif
