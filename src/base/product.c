#include "base/product.h"

/* A tile of the result stays in twelve of the sixteen vector registers. */
enum { TILE_ROWS = 8, TILE_VECTORS = 3, PANEL = 8 };

typedef struct {
    int inner;
    double factor;
    Left A;
    const double *B;
    double *C;
    ptrdiff_t b_stride, c_stride;
} Product;

/* `rows` and `vectors` are constants. */
ALWAYS_INLINE void add_tile(const Product *p, int row, int rows, int column, int vectors) {
    FourDoubles sum[TILE_ROWS][TILE_VECTORS];
    for (int r = 0; r < rows; r++)
        for (int v = 0; v < vectors; v++)
            sum[r][v] = (FourDoubles){0};
    const ptrdiff_t down = p->A.down;
    const double *a = p->A.at + row * down, *b = p->B + column;
    for (int k = 0; k < p->inner; k++, a += p->A.across, b += p->b_stride)
        for (int r = 0; r < rows; r++)
            for (int v = 0; v < vectors; v++)
                sum[r][v] += a[r * down] * VECTOR_AT(b + v * VECTOR_LANES);
    double *c = p->C + row * p->c_stride + column;
    for (int r = 0; r < rows; r++)
        for (int v = 0; v < vectors; v++)
            VECTOR_AT(c + r * p->c_stride + v * VECTOR_LANES) += p->factor * sum[r][v];
}

ALWAYS_INLINE void add_strip(const Product *p, int rows, int tall, int column, int vectors) {
    int row = 0;
    for (; row + tall <= rows; row += tall)
        add_tile(p, row, tall, column, vectors);
    if (tall > 4 && row + 4 <= rows) {
        add_tile(p, row, 4, column, vectors);
        row += 4;
    }
    if (rows - row == 3)
        add_tile(p, row, 3, column, vectors);
    else if (rows - row == 2)
        add_tile(p, row, 2, column, vectors);
    else if (rows - row == 1)
        add_tile(p, row, 1, column, vectors);
}

VECTORISED static void add_strips(int rows, int columns, int inner, double factor, Left A,
                                  const double *B, int b_stride, double *C, int c_stride) {
    const Product p = {inner, factor, A, B, C, b_stride, c_stride};
    int column = 0, left = padded(columns) / VECTOR_LANES;
    for (; left >= 3 && left != 4; left -= 3, column += 3 * VECTOR_LANES)
        add_strip(&p, rows, 4, column, 3);
    for (; left >= 2; left -= 2, column += 2 * VECTOR_LANES)
        add_strip(&p, rows, 6, column, 2);
    if (left == 1)
        add_strip(&p, rows, TILE_ROWS, column, 1);
}

/* Clang cannot clone a function that has been used already, as this one is in the header. */
void product_add(int rows, int columns, int inner, double factor, Left A, const double *B,
                 int b_stride, double *C, int c_stride) {
    add_strips(rows, columns, inner, factor, A, B, b_stride, C, c_stride);
}

ALWAYS_INLINE void swap_vectors(double *a, double *b, int count) {
    for (int c = 0; c < count; c += VECTOR_LANES) {
        const FourDoubles kept = VECTOR_AT(a + c);
        VECTOR_AT(a + c) = VECTOR_AT(b + c);
        VECTOR_AT(b + c) = kept;
    }
}

/* The LU of a copy of the first columns of `corner`, whose rows are swapped to match. The diagonal
 * of U is stored inverted. */
ALWAYS_INLINE void factor_panel(int rows, int pivots, double *corner, int stride, int width,
                                double (*panel)[PANEL]) {
    int best = 0;
    for (int r = 0; r < rows; r++) {
        for (int c = 0; c < PANEL; c += VECTOR_LANES)
            VECTOR_AT(panel[r] + c) =
                c < pivots ? VECTOR_AT(corner + r * stride + c) : (FourDoubles){0};
        best = fabs(panel[r][0]) > fabs(panel[best][0]) ? r : best;
    }
    for (int k = 0; k < pivots; k++) {
        if (best != k) {
            swap_vectors(panel[k], panel[best], PANEL);
            swap_vectors(corner + k * stride, corner + best * stride, width);
        }
        const double inverse = panel[k][k] = 1 / panel[k][k];
        /* This one update also turns column k into its multipliers. */
        double update[PANEL], keep[PANEL], largest = -1;
        for (int c = 0; c < PANEL; c++) {
            update[c] = c > k ? inverse * panel[k][c] : c == k ? -inverse : 0;
            keep[c] = c != k;
        }
        const int next = MIN(k + 1, PANEL - 1);
        for (int r = k + 1; r < rows; r++) {
            const double entry = panel[r][k], size = fabs(panel[r][next] - entry * update[next]);
            for (int c = 0; c < PANEL; c += VECTOR_LANES)
                VECTOR_AT(panel[r] + c) =
                    VECTOR_AT(keep + c) * VECTOR_AT(panel[r] + c) - entry * VECTOR_AT(update + c);
            best = size > largest ? r : best;
            largest = size > largest ? size : largest;
        }
    }
}

/* Solves with those factors for `width` columns of the pivots' rows. */
ALWAYS_INLINE void substitute(int pivots, double (*panel)[PANEL], double *rows, int stride,
                              int width) {
    for (int c = 0; c < width; c += VECTOR_LANES) {
        FourDoubles x[PANEL] = {{0}};
#pragma GCC unroll 8
        for (int r = 0; r < PANEL; r++) {
            if (r >= pivots)
                continue;
            x[r] = VECTOR_AT(rows + r * stride + c);
            for (int k = 0; k < r; k++)
                x[r] -= panel[r][k] * x[k];
        }
#pragma GCC unroll 8
        for (int r = PANEL - 1; r >= 0; r--) {
            if (r >= pivots)
                continue;
            for (int k = PANEL - 1; k > r; k--)
                x[r] -= panel[r][k] * x[k];
            VECTOR_AT(rows + r * stride + c) = x[r] *= panel[r][r];
        }
    }
}

/* Gauss-Jordan elimination, a panel of columns at a time. */
VECTORISED void product_eliminate(int n, int stride, double *rows) {
    double panel[MOST_ELIMINATED][PANEL];
    for (int k = 0; k < n; k += PANEL) {
        const int pivots = MIN(PANEL, n - k), rest = k + padded(pivots), width = stride - rest;
        double *solved = rows + k * stride + rest;
        factor_panel(n - k, pivots, rows + k * stride + k, stride, stride - k, panel);
        substitute(pivots, panel, solved, stride, width);
        product_add(k, width, pivots, -1, as_stored(rows + k, stride), solved, stride, rows + rest,
                    stride);
        double *below = rows + (k + pivots) * stride;
        if (k + pivots < n)
            product_add(n - k - pivots, width, pivots, -1, as_stored(below + k, stride), solved,
                        stride, below + rest, stride);
    }
}
