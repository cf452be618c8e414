/* Short vectors of Real. Like every file of this folder, it is a template: single.c and double.c
 * define Real and include it.
 *
 * Loops load whole vectors past the end of a column instead of treating the remainder apart. Arrays
 * are padded for that, and the extra lanes are never stored where they matter. */
#ifndef LU_KERNELS_LANES_H
#define LU_KERNELS_LANES_H

#include <string.h>

#include "base/numeric.h"
#include "lu/factors.h"

enum {
    LANES = 32 / sizeof(Real),
    GROUP = 4 /* columns that are held in registers together */
};

typedef Real Lanes __attribute__((vector_size(32)));
typedef Real LooseLanes __attribute__((vector_size(32), aligned(sizeof(Real)), may_alias));
typedef Real LooseHalf __attribute__((vector_size(16), aligned(sizeof(Real)), may_alias));

/* The vector, or half vector, that starts at any address. */
#define LANES_AT(address) (*(LooseLanes *)(address))
#define HALF_AT(address) (*(LooseHalf *)(address))

/* Column-major. */
typedef struct {
    Real *value;
    ptrdiff_t stride;
} Block;

ALWAYS_INLINE Real *entry(Block block, int row, int column) {
    return block.value + column * block.stride + row;
}

ALWAYS_INLINE Block block_at(Block block, int row, int column) {
    return (Block){entry(block, row, column), block.stride};
}

/* One side of a panel from `row` down; rows count from the panel's first pivot. */
ALWAYS_INLINE Block panel_block(const LuFactors *factors, const Panel *panel, Side side, int row) {
    return (Block){(Real *)factors->value + panel->offset[side] + row - side_top(panel, side),
                   side_stride(panel, side)};
}

ALWAYS_INLINE int whole_vectors(int count) {
    return (count + LANES - 1) & -LANES;
}

/* Touches exactly `count` entries. */
ALWAYS_INLINE void copy_entries(Real *to, const Real *from, int count) {
    if (count >= LANES) {
        for (int i = 0; i < count - LANES; i += LANES)
            LANES_AT(to + i) = LANES_AT(from + i);
        LANES_AT(to + count - LANES) = LANES_AT(from + count - LANES);
    } else if (count >= LANES / 2) {
        HALF_AT(to) = HALF_AT(from);
        HALF_AT(to + count - LANES / 2) = HALF_AT(from + count - LANES / 2);
    } else {
        to[0] = from[0];
        to[count / 2] = from[count / 2];
        to[count - 1] = from[count - 1];
    }
}

/* to -= from, on exactly `count` rows of `columns` columns. */
ALWAYS_INLINE void subtract_rows(Block to, Block from, int count, int columns) {
    int i = 0;
    for (; i + LANES <= count; i += LANES)
        for (int c = 0; c < columns; c++)
            LANES_AT(entry(to, i, c)) -= LANES_AT(entry(from, i, c));
    if (count & (LANES / 2)) {
        for (int c = 0; c < columns; c++)
            HALF_AT(entry(to, i, c)) -= HALF_AT(entry(from, i, c));
        i += LANES / 2;
    }
    if (LANES > 4 && count & 2) {
        for (int c = 0; c < columns; c++) {
            *entry(to, i, c) -= *entry(from, i, c);
            *entry(to, i + 1, c) -= *entry(from, i + 1, c);
        }
        i += 2;
    }
    if (count & 1)
        for (int c = 0; c < columns; c++)
            *entry(to, i, c) -= *entry(from, i, c);
}

#endif
