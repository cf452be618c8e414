#include <lapacke.h>

#include "base/fit.h"
#include "base/random.h"
#include "support/support.h"

enum { SAMPLES = 30, ROWS = SAMPLES + FIT_MOST_TERMS };

/* LAPACK factors the weighted samples by QR, with a row added for each ridge. */
START_TEST(agrees_with_an_orthogonal_factorisation) {
    Random random = {(uint64_t)_i};
    const int terms = 1 + random_below(&random, FIT_MOST_TERMS);
    const int values = 1 + random_below(&random, FIT_MOST_VALUES);
    double A[ROWS][FIT_MOST_TERMS] = {{0}}, B[ROWS][FIT_MOST_VALUES] = {{0}};
    Fit fit;
    fit_start(&fit, terms, values);
    for (int i = 0; i < SAMPLES; i++) {
        const double weight = random_between(&random, 0.1, 10);
        double term[FIT_MOST_TERMS], value[FIT_MOST_VALUES];
        for (int t = 0; t < FIT_MOST_TERMS; t++)
            A[i][t] = sqrt(weight) * (term[t] = random_between(&random, -1, 1));
        for (int v = 0; v < FIT_MOST_VALUES; v++)
            B[i][v] = sqrt(weight) * (value[v] = random_between(&random, -1, 1));
        fit_add(&fit, weight, term, value);
    }
    for (int t = 0; t < terms; t++) {
        A[SAMPLES + t][t] = random_between(&random, 0, 1);
        fit_add_ridge(&fit, t, A[SAMPLES + t][t] * A[SAMPLES + t][t]);
    }
    ck_assert(fit_solve(&fit));
    ck_assert_int_eq(LAPACKE_dgels(LAPACK_ROW_MAJOR, 'N', ROWS, terms, values, (double *)A,
                                   FIT_MOST_TERMS, (double *)B, FIT_MOST_VALUES),
                     0);
    for (int t = 0; t < terms; t++)
        for (int v = 0; v < values; v++)
            ck_assert_double_eq_tol(fit_coefficient(&fit, t, v), B[t][v], 1e-12);
}
END_TEST

START_TEST(refuses_a_term_that_nothing_determines) {
    Fit fit;
    fit_start(&fit, 2, 1);
    fit_add(&fit, 1, (double[]){1, 0}, (double[]){3});
    ck_assert(!fit_solve(&fit));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_an_orthogonal_factorisation, 0, 20);
    tcase_add_test(tests, refuses_a_term_that_nothing_determines);
}
