/* Dense kernels: products, the LU of a diagonal block, and division by its triangles. Large blocks
 * go to the BLAS and LAPACK. Small ones do not, since each call there locks a buffer and packs. */
#ifndef LU_KERNELS_DENSE_H
#define LU_KERNELS_DENSE_H

#include <cblas.h>
#include <lapacke.h>

#include "lu/blas.h"
#include "lu/kernels/lanes.h"
#include "lu/modes.h"

enum {
    STRIP = 3 * LANES,   /* rows held in registers, with GROUP columns: 12 of the 16 */
    SMALL_DIAGONAL = 96, /* the widest blocks for the plain LU, */
    SMALL_TRIANGLE = 80  /* and for the plain division */
};

/* The diagonal is kept as the pivot unless it is under this share of the largest below it. */
#define PIVOT_THRESHOLD ((Real)0.25)

/* c = keep c + factor a b^T, or the same with b if it is not `transposed`. */
static void blas_multiply(Block c, Real keep, Real factor, Block a, Block b, bool transposed,
                          int rows, int columns, int depth) {
    blas_begin();
    GEMM(CblasColMajor, CblasNoTrans, transposed ? CblasTrans : CblasNoTrans, rows, columns, depth,
         factor, a.value, (int)a.stride, b.value, (int)b.stride, keep, c.value, (int)c.stride);
    blas_end();
}

/* c = a b^T, for so many `vectors` of rows and GROUP columns. */
ALWAYS_INLINE void multiply_vectors(Block c, Block a, Block b, int vectors, int depth) {
    Lanes sum[GROUP][STRIP / LANES] = {0};
    for (int k = 0; k < depth; k++)
        for (int j = 0; j < GROUP; j++)
            for (int v = 0; v < vectors; v++)
                sum[j][v] += LANES_AT(entry(a, v * LANES, k)) * *entry(b, j, k);
    for (int j = 0; j < GROUP; j++)
        for (int v = 0; v < vectors; v++)
            LANES_AT(entry(c, v * LANES, j)) = sum[j][v];
}

/* c = a b^T, for GROUP columns and the rows rounded up to whole vectors. */
ALWAYS_INLINE void multiply_group(Block c, Block a, Block b, int rows, int depth) {
    int i = 0;
    for (; rows - i > 2 * LANES; i += STRIP)
        multiply_vectors(block_at(c, i, 0), block_at(a, i, 0), b, 3, depth);
    if (rows - i > LANES)
        multiply_vectors(block_at(c, i, 0), block_at(a, i, 0), b, 2, depth);
    else if (rows > i)
        multiply_vectors(block_at(c, i, 0), block_at(a, i, 0), b, 1, depth);
}

ALWAYS_INLINE int choose_pivot(const Real *column, int j, int width) {
    Real largest = 0;
#pragma omp simd reduction(max : largest)
    for (int i = j; i < width; i++)
        largest = MAX(largest, MAX(column[i], -column[i]));
    if (!(MAX(column[j], -column[j]) < PIVOT_THRESHOLD * largest))
        return j;
    int pivot = j;
    while (MAX(column[pivot], -column[pivot]) < largest)
        pivot++;
    return pivot;
}

/* P a = L U in place, where the columns are padded to whole vectors and followed by a spare one.
 * Returns how many pivots were perturbed. */
VECTORISED static int factor_plain(Block a, int width, uint16_t *swap) {
    Real *multiplier = entry(a, 0, width);
    memset(multiplier, 0, (size_t)a.stride * sizeof(Real));
    int perturbed = 0;
    for (int j = 0; j < width; j++) {
        Real *column = entry(a, 0, j);
        swap[j] = (uint16_t)choose_pivot(column, j, width);
        for (int c = 0; swap[j] != j && c < width; c++) {
            const Real moved = *entry(a, j, c);
            *entry(a, j, c) = *entry(a, swap[j], c);
            *entry(a, swap[j], c) = moved;
        }
        if (MAX(column[j], -column[j]) < TINY_PIVOT) {
            column[j] = column[j] < 0 ? -PERTURBED_PIVOT : PERTURBED_PIVOT;
            perturbed++;
        }
        const Real inverse = 1 / column[j];
        multiplier[j] = 0;
        for (int i = j + 1; i < width; i++)
            multiplier[i] = column[i] *= inverse;
        for (int c = j + 1; c < width; c++) {
            const Real u = *entry(a, j, c);
            for (int i = (j + 1) & -LANES; i < width; i += LANES)
                LANES_AT(entry(a, i, c)) -= LANES_AT(multiplier + i) * u;
        }
    }
    return perturbed;
}

/* getrf cannot perturb a pivot, so its result is refused if one is tiny. */
static bool factor_with_lapack(Block a, int width, uint16_t *swap) {
    lapack_int exchanged[MOST_PANEL_LIMIT], size = width, stride = (lapack_int)a.stride, info;
    blas_begin();
    GETRF(&size, &size, a.value, &stride, exchanged, &info);
    blas_end();
    bool sound = info == 0;
    for (int j = 0; j < width && sound; j++) {
        sound = fabs(*entry(a, j, j)) >= TINY_PIVOT;
        swap[j] = (uint16_t)(exchanged[j] - 1);
    }
    return sound;
}

ALWAYS_INLINE void copy_in_vectors(Block to, Block from, int rows, int columns) {
    for (int c = 0; c < columns; c++)
        for (int i = 0; i < rows; i += LANES)
            LANES_AT(entry(to, i, c)) = LANES_AT(entry(from, i, c));
}

/* P a = L U, with the diagonal of U inverted. Returns how many pivots were perturbed, or -1 if one
 * is not finite. Any overflow shows there, since each entry of L and U updates a later pivot. */
VECTORISED static int factor_block(Block a, int width, uint16_t *swap, Real *scratch) {
    const Block copy = {scratch, whole_vectors(width) | LANES};
    int perturbed = 0;
    if (width > SMALL_DIAGONAL)
        copy_in_vectors(copy, a, width, width);
    if (width <= SMALL_DIAGONAL || !factor_with_lapack(copy, width, swap)) {
        copy_in_vectors(copy, a, width, width);
        perturbed = factor_plain(copy, width, swap);
    }
    for (int j = 0; j < width; j++) {
        copy_entries(entry(a, 0, j), entry(copy, 0, j), width);
        *entry(a, j, j) = 1 / *entry(copy, j, j);
        if (!isfinite(*entry(copy, j, j)))
            perturbed = -1;
    }
    return perturbed;
}

/* Entry (i, j) of the upper triangle T that divides a side: U for LOWER, L^T for UPPER. */
ALWAYS_INLINE Real triangle_entry(Block diagonal, Side side, int i, int j) {
    return side == LOWER ? *entry(diagonal, i, j) : *entry(diagonal, j, i);
}

/* Solves for `columns` columns from j on. `solved` holds the earlier ones, and receives these. */
ALWAYS_INLINE void divide_group(Block x, Lanes (*solved)[STRIP / LANES], Block diagonal, Side side,
                                int j, int columns) {
    Lanes sum[GROUP][STRIP / LANES];
    for (int c = 0; c < columns; c++)
        for (int v = 0; v < STRIP / LANES; v++)
            sum[c][v] = LANES_AT(entry(x, v * LANES, j + c));
    for (int i = 0; i < j; i++)
        for (int c = 0; c < columns; c++)
            for (int v = 0; v < STRIP / LANES; v++)
                sum[c][v] -= solved[i][v] * triangle_entry(diagonal, side, i, j + c);
#pragma GCC unroll 4
    for (int c = 0; c < columns; c++) {
        for (int v = 0; v < STRIP / LANES; v++) {
#pragma GCC unroll 4
            for (int i = 0; i < c; i++)
                sum[c][v] -= sum[i][v] * triangle_entry(diagonal, side, j + i, j + c);
            if (side == LOWER)
                sum[c][v] *= *entry(diagonal, j + c, j + c);
            solved[j + c][v] = sum[c][v];
        }
    }
}

ALWAYS_INLINE void divide_strips(Block x, Block diagonal, Side side, int rows, int width) {
    Lanes solved[SMALL_TRIANGLE][STRIP / LANES];
    for (int i = 0; i < rows; i += STRIP) {
        const Block strip = block_at(x, i, 0);
        int j = 0;
        for (; j + GROUP <= width; j += GROUP)
            divide_group(strip, solved, diagonal, side, j, GROUP);
        for (; j < width; j++)
            divide_group(strip, solved, diagonal, side, j, 1);
        for (j = 0; j < width; j++) {
            if (rows - i >= STRIP)
                copy_entries(entry(strip, 0, j), (const Real *)solved[j], STRIP);
            else
                copy_entries(entry(strip, 0, j), (const Real *)solved[j], rows - i);
        }
    }
}

/* x = x T^-1. A wide triangle is halved, which leaves most of the work to GEMM: OpenBLAS's own
 * trsm is much slower. */
VECTORISED static void divide_block(Block x, Block diagonal, Side side, int rows, int width) {
    if (width > SMALL_TRIANGLE) {
        const int left = (width / 2) & -LANES;
        divide_block(x, diagonal, side, rows, left);
        blas_multiply(block_at(x, 0, left), 1, -1, x,
                      side == LOWER ? block_at(diagonal, 0, left) : block_at(diagonal, left, 0),
                      side == UPPER, rows, width - left, left);
        divide_block(block_at(x, 0, left), block_at(diagonal, left, left), side, rows,
                     width - left);
    } else if (side == LOWER) {
        divide_strips(x, diagonal, LOWER, rows, width);
    } else {
        divide_strips(x, diagonal, UPPER, rows, width);
    }
}

#endif
