/* The dense kernels alone, against plain loops, at sizes around every remainder and threshold. */
#include <float.h>

typedef float Real;
#define GEMM cblas_sgemm
#define GETRF LAPACK_sgetrf
#define TINY_PIVOT FLT_EPSILON
#define PERTURBED_PIVOT 0x1p-12F

#include "base/random.h"
#include "lu/kernels/dense.h"
#include "support/support.h"

static const int WIDTHS[] = {1,
                             2,
                             3,
                             4,
                             5,
                             7,
                             8,
                             9,
                             17,
                             SMALL_TRIANGLE,
                             SMALL_TRIANGLE + 1,
                             SMALL_DIAGONAL,
                             SMALL_DIAGONAL + 1,
                             2 * SMALL_TRIANGLE + 11};

static Block random_block(Pool *pool, uint64_t seed, int stride, int columns) {
    Random random = {seed};
    const Block block = {NEW(pool, Real, stride * columns + PADDING), stride};
    for (int k = 0; k < stride * columns; k++)
        block.value[k] = (Real)random_between(&random, -1, 1);
    return block;
}

/* Entry (i, j) of U, or of L^T, in a factored block. */
static double triangle(Block lu, Side side, int i, int j) {
    if (i == j)
        return side == LOWER ? 1 / (double)*entry(lu, j, j) : 1;
    return i < j ? triangle_entry(lu, side, i, j) : 0;
}

static Block factored_block(Pool *pool, int width, uint16_t *swap) {
    const Block lu = random_block(pool, 1, width + 3, width);
    Real *scratch = NEW(pool, Real, (width + PADDING) * (width + PADDING));
    ck_assert_int_eq(factor_block(lu, width, swap, scratch), 0);
    return lu;
}

START_TEST(the_triangles_multiply_to_the_permuted_block) {
    Pool pool = {0};
    const int width = WIDTHS[_i];
    uint16_t swap[MOST_PANEL_LIMIT];
    const Block lu = factored_block(&pool, width, swap),
                a = random_block(&pool, 1, width + 3, width);
    double worst = 0;
    for (int j = 0; j < width; j++) {
        for (int i = 0; i < width; i++) {
            double rest = *entry(a, swap[i], j);
            *entry(a, swap[i], j) = *entry(a, i, j);
            for (int k = 0; k <= MIN(i, j); k++)
                rest -= triangle(lu, UPPER, k, i) * triangle(lu, LOWER, k, j);
            worst = MAX(fabs(rest), worst);
        }
        ck_assert_mem_eq(entry(lu, width, j), entry(a, width, j), 3 * sizeof(Real));
    }
    ck_assert_double_lt(worst, 1e-4);
    pool_free(&pool);
}
END_TEST

START_TEST(division_solves_its_rows_and_touches_no_others) {
    Pool pool = {0};
    const int width = WIDTHS[_i / 2], stride = STRIP + 3;
    const Side side = _i % 2;
    uint16_t swap[MOST_PANEL_LIMIT];
    const Block lu = factored_block(&pool, width, swap), b = random_block(&pool, 2, stride, width);
    int wrong = 0;
    for (int rows = 1; rows <= stride; rows += 1 + width / 40) {
        const Block x = random_block(&pool, 2, stride, width);
        divide_block(x, lu, side, rows, width);
        for (int i = 0; i < stride; i++) {
            for (int j = 0; j < width; j++) {
                double rest = *entry(b, i, j), size = 0;
                for (int k = 0; k <= j; k++) {
                    const double term = *entry(x, i, k) * triangle(lu, side, k, j);
                    rest -= term, size += fabs(term);
                }
                wrong +=
                    i < rows ? !(fabs(rest) <= 1e-5 * size) : *entry(x, i, j) != *entry(b, i, j);
            }
        }
    }
    ck_assert_int_eq(wrong, 0);
    pool_free(&pool);
}
END_TEST

START_TEST(a_product_is_subtracted_from_exactly_its_rows) {
    enum { STRIDE = 3 * STRIP, DEPTH = 5 };
    Pool pool = {0};
    const Block a = random_block(&pool, 1, STRIDE, DEPTH), b = random_block(&pool, 2, GROUP, DEPTH);
    const Block product = random_block(&pool, 3, STRIDE, GROUP);
    int wrong = 0;
    for (int rows = 1; rows < STRIDE; rows++) {
        const Block c = {NEW(&pool, Real, STRIDE * GROUP), STRIDE};
        multiply_group(product, a, b, rows, DEPTH);
        subtract_rows(c, product, rows, GROUP);
        for (int k = 0; k < STRIDE * GROUP; k++) {
            double rest = c.value[k];
            for (int d = 0; d < DEPTH && k % STRIDE < rows; d++)
                rest += (double)*entry(a, k % STRIDE, d) * *entry(b, k / STRIDE, d);
            wrong += !(fabs(rest) < 1e-6);
        }
    }
    ck_assert_int_eq(wrong, 0);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_triangles_multiply_to_the_permuted_block, 0, COUNT(WIDTHS));
    tcase_add_loop_test(tests, division_solves_its_rows_and_touches_no_others, 0,
                        2 * COUNT(WIDTHS));
    tcase_add_test(tests, a_product_is_subtracted_from_exactly_its_rows);
}
