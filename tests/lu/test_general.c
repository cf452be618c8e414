/* The public LU, and the matching and grouping behind it. */
#include <lapacke.h>
#include <omp.h>

#include "base/numeric.h"
#include "lu/general.h"
#include "support/support.h"
#include "support/systems.h"

/* Leaves the zeros out, lists each row backwards, and splits its first entry in two. */
static fcfv_csr csr_of(Pool *pool, int size, const double *by_columns) {
    int64_t *start = NEW(pool, int64_t, size + 1), count = 0;
    int *column = NEW(pool, int, size *(size + 1));
    double *value = NEW(pool, double, size *(size + 1));
    for (int i = 0; i < size; i++) {
        for (int j = size - 1; j >= 0; j--) {
            const int parts = by_columns[j * size + i] == 0 ? 0 : 1 + (count == start[i]);
            for (int part = 0; part < parts; part++)
                column[count] = j, value[count++] = by_columns[j * size + i] / parts;
        }
        start[i + 1] = count;
    }
    return (fcfv_csr){size, start, column, value};
}

/* Unsymmetric, and regular through a hidden permutation. Sizes spread over `decades`. */
static double *scrambled(Pool *pool, Random *random, int size, int entries, double decades) {
    double *dense = NEW(pool, double, size *size);
    const int shift = random_below(random, size);
    for (int e = -size; e < entries; e++) {
        const int i = e < 0 ? e + size : random_below(random, size);
        const int j = e < 0 ? (size - i + shift) % size : random_below(random, size);
        dense[j * size + i] = (random_below(random, 2) ? 1 : -1) * random_between(random, 0.5, 1) *
                              pow(10, random_between(random, -decades, 0));
    }
    return dense;
}

typedef struct {
    fcfv_csr csr;
    fcfv_precision precision;
    const double *b;
    double *x;
    fcfv_lu_statistics statistics;
    fcfv_error error;
} Use;

static fcfv_status use_lu(void *context) {
    Use *use = context;
    fcfv_lu *lu = NULL;
    fcfv_status status = fcfv_lu_analyse(&use->csr, use->precision, &lu, &use->error);
    if (status == FCFV_OK)
        status = fcfv_lu_factor(lu, use->csr.value, &use->error);
    if (status == FCFV_OK)
        status = fcfv_lu_solve(lu, use->b, use->x, &use->error);
    if (lu)
        use->statistics = fcfv_lu_describe(lu);
    fcfv_lu_free(lu);
    return status;
}

static Use use_of(Pool *pool, fcfv_csr csr) {
    return (Use){.csr = csr,
                 .b = system_vector(pool, &(Random){7}, csr.size),
                 .x = NEW(pool, double, csr.size)};
}

static void assert_agrees_with_lapack(Pool *pool, Use *use, double *dense, double accuracy) {
    const int size = use->csr.size;
    ck_assert_msg(use_lu(use) == FCFV_OK, "%s", use->error.message);
    double *x = memcpy(NEW(pool, double, size), use->b, size * sizeof(double));
    ck_assert_int_eq(LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, 1, dense, size,
                                        NEW(pool, lapack_int, size), x, size),
                     0);
    double difference = 0, length = 0;
    for (int i = 0; i < size; i++)
        difference = hypot(difference, x[i] - use->x[i]), length = hypot(length, x[i]);
    ck_assert_double_lt(difference, accuracy * length);
}

START_TEST(scrambled_matrices_agree_with_lapack) {
    omp_set_num_threads(1);
    for (uint64_t seed = 0; seed < 200; seed++) {
        Pool pool = {0};
        Random random = {seed};
        const int size = 1 + random_below(&random, 120);
        double *dense = scrambled(&pool, &random, size, (int)(seed % 6) * size, 1);
        Use use = use_of(&pool, csr_of(&pool, size, dense));
        use.precision = seed % 2 ? FCFV_DOUBLE : FCFV_MIXED;
        assert_agrees_with_lapack(&pool, &use, dense, 1e-8);
        pool_free(&pool);
    }
}
END_TEST

/* No entry over 1 and the matched ones 1 proves the best product. The favour to the diagonal and
 * the rounding of the scales loosen that by 8 and by 2. */
START_TEST(the_matching_scales_its_entries_to_the_largest) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        Pool pool = {0};
        Random random = {seed};
        fcfv_error error;
        const int size = 2 + random_below(&random, 60);
        const double *dense = scrambled(&pool, &random, size, 4 * size, 30);
        const fcfv_csr csr = csr_of(&pool, size, dense);
        const Matching m = {NEW(&pool, int, size), NEW(&pool, int, size), NEW(&pool, int, size)};
        ASSERT_OK(match_rows(&csr, m, &error));
        int wrong = 0, *uses = NEW(&pool, int, size);
        for (int i = 0; i < size; i++) {
            wrong += uses[m.column_of[i]]++;
            for (int j = 0; j < size; j++) {
                const double scaled =
                    ldexp(fabs(dense[j * size + i]), m.row_power[i] + m.column_power[j]);
                wrong += scaled > 2 || (j == m.column_of[i] && scaled < (i == j ? 0.0625 : 0.5));
            }
        }
        ck_assert_int_eq(wrong, 0);
        pool_free(&pool);
    }
}
END_TEST

START_TEST(unknowns_with_one_pattern_become_one_node) {
    Pool pool = {0};
    Random random = {3};
    fcfv_error error;
    const Matrix grid = system_grid(&pool, &random, 5, 4, 3, 3);
    const int size = matrix_unknowns(&grid);
    double *dense = system_dense(&pool, &grid), *by_component = NEW(&pool, double, size *size);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            by_component[(j % 3 * grid.nodes + j / 3) * size + i % 3 * grid.nodes + i / 3] =
                dense[j * size + i];
    const fcfv_csr csr = csr_of(&pool, size, by_component);
    General general;
    ASSERT_OK(general_build(&general, &csr, false, &error));
    ck_assert_int_eq(general.matrix.nodes, grid.nodes);
    pool_free(&general.pool);
    Use use = use_of(&pool, csr);
    assert_agrees_with_lapack(&pool, &use, by_component, 1e-12);
    ck_assert_int_eq(use.statistics.precision, FCFV_MIXED);
    pool_free(&pool);
}
END_TEST

START_TEST(a_saddle_point_matrix_needs_no_perturbed_pivot) {
    Pool pool = {0};
    Random random = {4};
    const Matrix saddle = system_saddle(&pool, &random, 6, 5, 4);
    double *dense = system_dense(&pool, &saddle);
    Use use = use_of(&pool, csr_of(&pool, saddle.nodes, dense));
    assert_agrees_with_lapack(&pool, &use, dense, 1e-10);
    ck_assert_int_eq(use.statistics.perturbed_pivots, 0);
    ck_assert_int_eq(use.statistics.precision, FCFV_MIXED);
    pool_free(&pool);
}
END_TEST

enum { LINKS = 300, CHAIN_SIZE = 2 * LINKS + 4 };

static void set_pair(double *dense, int i, int j, double value) {
    dense[j * CHAIN_SIZE + i] = dense[i * CHAIN_SIZE + j] = value;
}

/* As in optimal control with a free end time: constraints x[k + 1] - x[k] + a t = 0 along a chain.
 * Two more hold its ends, so that the constraints are dependent without t. */
static double *chain_with_parameter(Pool *pool, Random *random, bool parameter_in_all) {
    enum { T = LINKS + 1, FIRST = T + 1 };
    double *dense = NEW(pool, double, CHAIN_SIZE *CHAIN_SIZE);
    for (int k = 0; k <= T; k++)
        set_pair(dense, k, k, random_between(random, 1, 2));
    for (int k = 0; k < LINKS; k++) {
        set_pair(dense, FIRST + k, k, -1);
        set_pair(dense, FIRST + k, k + 1, 1);
        if (parameter_in_all || k == 0)
            set_pair(dense, FIRST + k, T, random_between(random, 0.5, 1));
    }
    set_pair(dense, FIRST + LINKS, 0, 1);
    set_pair(dense, FIRST + LINKS + 1, LINKS, 1);
    return dense;
}

START_TEST(a_long_column_in_the_constraints_adds_little_fill) {
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    int64_t entries[2];
    for (int in_all = 0; in_all < 2; in_all++) {
        double *dense = chain_with_parameter(&pool, &random, in_all);
        Use use = use_of(&pool, csr_of(&pool, CHAIN_SIZE, dense));
        assert_agrees_with_lapack(&pool, &use, dense, 1e-9);
        ck_assert_int_eq(use.statistics.moved_rows, 0);
        entries[in_all] = use.statistics.factor_entries;
    }
    ck_assert_int_le(entries[1], 2 * entries[0]);
    pool_free(&pool);
}
END_TEST

START_TEST(an_ill_conditioned_matrix_turns_to_double) {
    enum { SIZE = 100 };
    Pool pool = {0};
    Random random = {5};
    double *dense = system_vector(&pool, &random, SIZE * SIZE);
    for (int k = SIZE; k < SIZE * SIZE; k++)
        dense[k] = dense[k % SIZE] + 1e-8 * dense[k];
    Use use = use_of(&pool, csr_of(&pool, SIZE, dense));
    assert_agrees_with_lapack(&pool, &use, dense, 1e-3);
    ck_assert_int_eq(use.statistics.precision, FCFV_DOUBLE);
    pool_free(&pool);
}
END_TEST

START_TEST(a_diagonal_that_is_tiny_but_not_zero_is_matched_too) {
    enum { SIZE = 400 };
    Pool pool = {0};
    Random random = {6};
    double *dense = scrambled(&pool, &random, SIZE, SIZE, 0);
    for (int i = 0; i < SIZE; i++)
        dense[i * SIZE + i] += 1e-30;
    Use use = use_of(&pool, csr_of(&pool, SIZE, dense));
    assert_agrees_with_lapack(&pool, &use, dense, 1e-8);
    ck_assert_int_gt(use.statistics.moved_rows, 0);
    fail_each_allocation(use_lu, &use);
    pool_free(&pool);
}
END_TEST

static const struct {
    double by_columns[9];
    const char *words;
} SINGULAR[] = {
    {{1, 0, 1, 1, 0, 2, 3, 0, 1}, "row 2 is zero"},
    {{1, 2, 3, 0, 0, 1, 0, 0, 1}, "2 rows, among them row 2"},
    {{1, 2, 3, 0, 0, 0, 5, 1, 1}, "in 2 of the columns"},
    {{1, 4, 7, 2, 5, 8, 3, 6, 9}, "relative residual"},
    {{1, -1, 0, -1, 2, -1, 0, -1, 1}, "relative residual"},
};

START_TEST(a_singular_matrix_gives_a_message_and_leaves_x_alone) {
    Pool pool = {0};
    Use use = use_of(&pool, csr_of(&pool, 3, SINGULAR[_i].by_columns));
    ck_assert_int_eq(use_lu(&use), FCFV_SINGULAR);
    ASSERT_CONTAINS(use.error.message, "singular");
    ASSERT_CONTAINS(use.error.message, SINGULAR[_i].words);
    ck_assert(use.x[0] == 0 && use.x[1] == 0 && use.x[2] == 0);
    pool_free(&pool);
}
END_TEST

START_TEST(one_analysis_serves_new_values_of_any_size) {
    fcfv_error error;
    fcfv_lu *lu = NULL;
    const fcfv_csr csr = {2, (int64_t[]){0, 2, 4}, (int[]){0, 1, 0, 1}, (double[]){0, 1, 1, 0}};
    double x[2] = {1, 2};
    ASSERT_OK(fcfv_lu_analyse(&csr, FCFV_MIXED, &lu, &error));
    ASSERT_FAILS(fcfv_lu_solve(lu, x, x, &error), FCFV_BAD_INPUT, "fcfv_lu_factor");
    ASSERT_FAILS(fcfv_lu_factor(lu, (double[]){1, 1, NAN, 1}, &error), FCFV_BAD_INPUT,
                 "row 2, column 1");
    ASSERT_OK(fcfv_lu_factor(lu, (double[]){2e200, 0, 0, 4e-100}, &error));
    ASSERT_OK(fcfv_lu_solve(lu, (double[]){1e300, 1}, x, &error));
    ASSERT_RELATIVE(x[0], 0.5e100, 1e-14);
    ASSERT_RELATIVE(x[1], 0.25e100, 1e-14);
    ASSERT_FAILS(fcfv_lu_solve(lu, (double[]){1, 1e300}, x, &error), FCFV_SINGULAR, "overflows");
    ASSERT_FAILS(fcfv_lu_solve(lu, (double[]){1, INFINITY}, x, &error), FCFV_BAD_INPUT, "row 2");
    ASSERT_OK(fcfv_lu_solve(lu, (double[]){0, 0}, x, &error));
    ck_assert(x[0] == 0 && x[1] == 0);
    fcfv_lu_free(lu);
}
END_TEST

START_TEST(bad_arrays_are_refused) {
    fcfv_error error;
    fcfv_lu *lu = NULL;
    const int64_t start[] = {0, 1, 2};
    const double value[] = {1, 1};
    const struct {
        fcfv_csr csr;
        const char *words;
    } bad[] = {{{0, start, (int[]){0, 1}, value}, "size"},
               {{2, start, NULL, value}, "needs all"},
               {{2, (int64_t[]){1, 2, 3}, (int[]){0, 1}, value}, "rise from zero"},
               {{2, (int64_t[]){0, 2, 1}, (int[]){0, 1}, value}, "row 2"},
               {{2, start, (int[]){1, 2}, value}, "column[1] is 2"}};
    for (int k = 0; k < COUNT(bad); k++)
        ASSERT_FAILS(fcfv_lu_analyse(&bad[k].csr, FCFV_MIXED, &lu, &error), FCFV_BAD_INPUT,
                     bad[k].words);
}
END_TEST

/* As with a Lagrange multiplier. Anything quadratic in the size would run into the time limit. */
START_TEST(a_dense_row_and_column_add_no_fill) {
    enum { SIZE = 200000 };
    Pool pool = {0};
    int64_t *start = NEW(&pool, int64_t, SIZE + 1), count = 0;
    int *column = NEW(&pool, int, 3 * SIZE);
    double *value = NEW(&pool, double, 3 * SIZE);
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j += i == 0 ? 1 : j == 0 ? i : SIZE)
            column[count] = j, value[count++] = i == j ? 2 : 1;
        start[i + 1] = count;
    }
    Use use = use_of(&pool, (fcfv_csr){SIZE, start, column, value});
    ck_assert_msg(use_lu(&use) == FCFV_OK, "%s", use.error.message);
    ck_assert_int_eq(use.statistics.factor_entries, count);
    ck_assert_double_eq_tol(use.x[0] + 2 * use.x[77], use.b[77], 1e-12);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, scrambled_matrices_agree_with_lapack);
    tcase_add_test(tests, the_matching_scales_its_entries_to_the_largest);
    tcase_add_test(tests, unknowns_with_one_pattern_become_one_node);
    tcase_add_test(tests, a_saddle_point_matrix_needs_no_perturbed_pivot);
    tcase_add_loop_test(tests, a_long_column_in_the_constraints_adds_little_fill, 0, 3);
    tcase_add_test(tests, an_ill_conditioned_matrix_turns_to_double);
    tcase_add_test(tests, a_diagonal_that_is_tiny_but_not_zero_is_matched_too);
    tcase_add_loop_test(tests, a_singular_matrix_gives_a_message_and_leaves_x_alone, 0,
                        COUNT(SINGULAR));
    tcase_add_test(tests, one_analysis_serves_new_values_of_any_size);
    tcase_add_test(tests, bad_arrays_are_refused);
    tcase_add_test(tests, a_dense_row_and_column_add_no_fill);
}
