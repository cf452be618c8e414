/* The tuned kernels against plain loops, on random sizes. */
#include "base/dense.h"
#include "base/numeric.h"
#include "base/product.h"
#include "base/random.h"
#include "support/support.h"

enum { MOST = 44 };

static void fill(Random *random, int rows, int columns, double (*matrix)[2 * MOST]) {
    for (int r = 0; r < MOST; r++)
        for (int c = 0; c < 2 * MOST; c++)
            matrix[r][c] = r < rows && c < columns ? random_between(random, -1, 1) : 0;
}

START_TEST(a_product_is_the_sum_of_its_terms) {
    static double A[MOST][2 * MOST], B[MOST][2 * MOST], C[MOST][2 * MOST], sum[MOST][2 * MOST];
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        const int rows = random_below(&random, MOST), columns = 1 + random_below(&random, MOST);
        const int inner = random_below(&random, MOST);
        fill(&random, MOST, MOST, A);
        fill(&random, inner, columns, B);
        fill(&random, MOST, 2 * MOST, C);
        memcpy(sum, C, sizeof C);
        for (int r = 0; r < rows; r++)
            for (int c = 0; c < columns; c++)
                for (int k = 0; k < inner; k++)
                    sum[r][c + 1] -= 3 * (trial % 2 ? A[k][r] : A[r][k]) * B[k][c];
        product_add(rows, columns, inner, -3,
                    (trial % 2 ? transposed : as_stored)((double *)A, 2 * MOST), (double *)B,
                    2 * MOST, (double *)C + 1, 2 * MOST);
        int wrong = 0;
        for (int r = 0; r < MOST; r++)
            for (int c = 0; c < 2 * MOST; c++)
                wrong += !(fabs(C[r][c] - sum[r][c]) < 1e-12);
        ck_assert_int_eq(wrong, 0);
    }
}
END_TEST

/* The zero diagonal makes every step pivot. */
START_TEST(an_elimination_agrees_with_the_plain_one) {
    static double blocked[MOST][2 * MOST], plain[MOST][2 * MOST];
    Random random = {2};
    for (int n = 2; n <= MOST; n++) {
        fill(&random, n, 2 * MOST, blocked);
        for (int r = 0; r < n; r++)
            for (int c = 0; c < padded(n); c++)
                blocked[r][c] *= c != r && c < n;
        memcpy(plain, blocked, sizeof plain);
        ck_assert(dense_solve(n, 2 * MOST, (double *)plain));
        product_eliminate(n, 2 * MOST, (double *)blocked);
        int wrong = 0;
        for (int r = 0; r < n; r++)
            for (int c = padded(n); c < 2 * MOST; c++)
                wrong += !(fabs(blocked[r][c] - plain[r][c]) < 1e-9 * (1 + fabs(plain[r][c])));
        ck_assert_int_eq(wrong, 0);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_product_is_the_sum_of_its_terms);
    tcase_add_test(tests, an_elimination_agrees_with_the_plain_one);
}
