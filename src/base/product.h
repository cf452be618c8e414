/* Products and eliminations of matrices that fit in a cache, where a call to the BLAS would spend
 * as long on packing as on arithmetic. Matrices are stored by rows.
 *
 * Rows are worked on in whole vectors. So those of a right factor are padded with zeros, and those
 * of a result have room, up to padded(columns). */
#ifndef BASE_PRODUCT_H
#define BASE_PRODUCT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/numeric.h"

enum { VECTOR_LANES = 4 };

/* The four numbers from any address on, as one register. */
typedef double FourDoubles __attribute__((vector_size(32), aligned(8), may_alias));
#define VECTOR_AT(address) (*(FourDoubles *)(address))

/* A Vector, and a zero. */
typedef double Padded[VECTOR_LANES];

static inline int padded(int count) {
    return (count + VECTOR_LANES - 1) & -VECTOR_LANES;
}

static inline double sum_products(const double *a, const double *b, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

/* A left factor, whose entry (i, k) is at[i * down + k * across]. */
typedef struct {
    const double *at;
    int down, across;
} Left;

static inline Left as_stored(const double *at, int stride) {
    return (Left){at, stride, 1};
}

static inline Left transposed(const double *at, int stride) {
    return (Left){at, 1, stride};
}

/* C += factor A B, where A is rows by inner, and B is inner by columns. */
void product_add(int rows, int columns, int inner, double factor, Left A, const double *B,
                 int b_stride, double *C, int c_stride);

/* C += factor B */
ALWAYS_INLINE void add_rows(int rows, int columns, double factor, const double *B, int b_stride,
                            double *C, int c_stride) {
    for (int r = 0; r < rows; r++, B += b_stride, C += c_stride)
        for (int c = 0; c < columns; c += VECTOR_LANES)
            VECTOR_AT(C + c) += factor * VECTOR_AT(B + c);
}

/* A product with one vector in each row of B and C. */
static inline void product_add_vectors(int rows, int inner, double factor, Left A, Padded *B,
                                       Padded *C) {
    product_add(rows, VECTOR_LANES, inner, factor, A, (const double *)B, VECTOR_LANES, (double *)C,
                VECTOR_LANES);
}

enum { MOST_ELIMINATED = 256 };

/* `rows` holds the n rows of [A B], where B starts in column padded(n) and the stride is a whole
 * number of vectors. Replaces B by A^-1 B, using partial pivoting. It is the blocked form of
 * dense_solve, but a singular A gives values that are not finite. */
void product_eliminate(int n, int stride, double *rows);

#endif
