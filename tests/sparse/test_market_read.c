#include <stdio.h>

#include "base/numeric.h"
#include "sparse/market_write.h"
#include "support/support.h"
#include "support/systems.h"

#define BANNER "%%MatrixMarket matrix "
#define GENERAL BANNER "coordinate real general\n"

static void assert_reads_as(const char *path, int size, const double *by_columns) {
    fcfv_error error;
    fcfv_matrix *matrix = NULL;
    ASSERT_OK(fcfv_matrix_read(path, &matrix, &error));
    const fcfv_csr csr = fcfv_matrix_arrays(matrix);
    ck_assert_int_eq(csr.size, size);
    Pool pool = {0};
    double *dense = NEW(&pool, double, size *size);
    for (int i = 0; i < size; i++)
        for (int64_t k = csr.start[i]; k < csr.start[i + 1]; k++)
            dense[csr.column[k] * size + i] += csr.value[k];
    int wrong = 0;
    for (int k = 0; k < size * size; k++)
        wrong += dense[k] != by_columns[k];
    ck_assert_int_eq(wrong, 0);
    pool_free(&pool);
    fcfv_matrix_free(matrix);
}

static const struct {
    const char *text;
    double by_columns[9];
} FORMS[] = {
    {GENERAL "3 3 4\n1 1 1\n3 1 2.5\n2 2 -3\n1 3 4e0\n", {1, 0, 2.5, 0, -3, 0, 4, 0, 0}},
    {"\xEF\xBB\xBF%%matrixmarket MATRIX Coordinate Real General\r\n% note\r\n\r\n 3\t3  5 \r\n"
     "1 3 4\r\n%\r\n2 2 -1\r\n2 2 -2 % again\r\n3 1 .25D1\r\n1 1 +1",
     {1, 0, 2.5, 0, -3, 0, 4, 0, 0}},
    {BANNER "coordinate integer symmetric\n3 3 3\n1 1 1\n3 1 2\n2 2 3\n",
     {1, 0, 2, 0, 3, 0, 2, 0, 0}},
    {BANNER "coordinate real symmetric\n3 3 3\n1 1 1\n1 3 2\n2 2 3\n", {1, 0, 2, 0, 3, 0, 2, 0, 0}},
    {BANNER "coordinate real skew-symmetric\n3 3 2\n2 1 1\n3 2 2\n", {0, 1, 0, -1, 0, 2, 0, -2, 0}},
    {BANNER "array real general\n3 3\n1\n2\n3\n4 5 6\n7\n8\n9\n", {1, 2, 3, 4, 5, 6, 7, 8, 9}},
    {BANNER "array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", {1, 2, 3, 2, 4, 5, 3, 5, 6}},
    {BANNER "array real skew-symmetric\n3 3\n1\n2\n3\n", {0, 1, 2, -1, 0, 3, -2, -3, 0}},
};

START_TEST(every_form_gives_its_matrix) {
    assert_reads_as(scratch_text("a.mtx", FORMS[_i].text), 3, FORMS[_i].by_columns);
}
END_TEST

static const char *const REFUSALS[][2] = {
    {"2 2 2\n1 1 1\n2 2 1\n", "a.mtx:1: not a Matrix Market"},
    {BANNER "coordinate complex general\n1 1 1\n1 1 1 0\n", "needs real"},
    {BANNER "coordinate pattern general\n1 1 1\n1 1\n", "needs real"},
    {BANNER "sparse real general\n", "coordinate or array"},
    {BANNER "coordinate real\n1 1 1\n1 1 1\n", "symmetry"},
    {GENERAL, "the number of rows"},
    {GENERAL "2 3 2\n1 1 1\n2 2 1\n", "a.mtx:2: the matrix is 2 by 3"},
    {GENERAL "0 0 0\n", "must be from 1"},
    {GENERAL "2 2\n1 1 1\n2 2 1\n", "a.mtx:2: the line ends"},
    {GENERAL "2 2 900000000000\n1 1 1\n", "too short"},
    {GENERAL "1000000000 1000000000 1\n1 1 1\n", "singular"},
    {BANNER "array real general\n1000000000 1000000000\n1\n", "too short"},
    {GENERAL "2 2 3\n1 1 1.00000\n2 2 1.00000\n", "ends after 2 of its 3"},
    {GENERAL "1 1 1\n1 1 1\n1 1 1\n", "a.mtx:4: there are more"},
    {GENERAL "2 2 2\n0 0 1\n1 1 1\n", "a.mtx:3: the row is 0"},
    {GENERAL "2 2 2\n1 1 1\n2 3 1\n", "a.mtx:4: the column is 3"},
    {GENERAL "2 2 2\n1 1\n2 2 1.000\n", "a.mtx:3: the line ends"},
    {GENERAL "2 2 2\n1 1 1 0\n2 2 1 0\n", "end of the line"},
    {GENERAL "1 1 1\n1 1 nan\n", "a.mtx:3"},
    {GENERAL "1 1 1\n1 1 0,5\n", "comma"},
    {BANNER "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "a.mtx:4: a symmetric file"},
    {BANNER "coordinate real skew-symmetric\n2 2 2\n2 1 1\n1 1 1\n", "zero diagonal"},
};

START_TEST(bad_files_are_refused_with_the_line) {
    fcfv_error error;
    fcfv_matrix *matrix = NULL;
    ASSERT_FAILS(fcfv_matrix_read(scratch_text("a.mtx", REFUSALS[_i][0]), &matrix, &error),
                 FCFV_BAD_INPUT, REFUSALS[_i][1]);
    ck_assert_ptr_null(matrix);
}
END_TEST

static fcfv_status read_and_free(void *path) {
    fcfv_matrix *matrix = NULL;
    const fcfv_status status = fcfv_matrix_read(path, &matrix, NULL);
    fcfv_matrix_free(matrix);
    return status;
}

START_TEST(what_is_written_is_read_back_exactly) {
    Pool pool = {0};
    Random random = {2};
    fcfv_error error;
    const Matrix matrix = system_random(&pool, &random, 30, 4, 60, 1);
    const int size = matrix_unknowns(&matrix);
    int *position = NEW(&pool, int, size);
    double *one = NEW(&pool, double, size);
    for (int u = 0; u < size; u++)
        position[u] = u, one[u] = 1;
    const char *path = scratch_path("a.mtx");
    ASSERT_OK(market_write(path, &matrix, &(MarketView){position, one, one, false}, &error));
    assert_reads_as(path, size, system_dense(&pool, &matrix));
    fail_each_allocation(read_and_free, (void *)path);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_form_gives_its_matrix, 0, COUNT(FORMS));
    tcase_add_loop_test(tests, bad_files_are_refused_with_the_line, 0, COUNT(REFUSALS));
    tcase_add_test(tests, what_is_written_is_read_back_exactly);
}
