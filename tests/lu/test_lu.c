#include <float.h>
#include <lapacke.h>
#include <omp.h>
#include <pthread.h>

#include "base/numeric.h"
#include "lu/factors.h"
#include "support/support.h"
#include "support/systems.h"

static const double ACCURACY[2] = {[LU_SINGLE] = 1e-4, [LU_DOUBLE] = 1e-12};

typedef struct {
    const Matrix *matrix;
    LuPrecision precision;
    const int *order;
    Monitor *monitor;
    const double *b;
    double *x;
    int perturbed, tasks;
    size_t bytes;
    LuCounts counts;
    fcfv_error error;
} Trial;

static fcfv_status run_trial(void *context) {
    Trial *trial = context;
    LuAnalysis *analysis = NULL;
    LuWorkspace *workspace = NULL;
    LuFactors *factors = NULL;
    fcfv_status status = lu_analyse(trial->matrix, trial->order, &analysis, &trial->error);
    if (status == FCFV_OK)
        status = lu_workspace_fit(&workspace, analysis, trial->precision, &trial->error);
    if (status == FCFV_OK)
        status = lu_factors_create(analysis, trial->precision, &factors, &trial->error);
    if (status == FCFV_OK) {
        lu_workspace_watch(workspace, trial->monitor);
        status = lu_factor(factors, trial->matrix, workspace, &trial->error);
    }
    if (status == FCFV_OK) {
        lu_solve(factors, trial->b, trial->x, workspace);
        trial->perturbed = lu_perturbed_pivots(factors);
        trial->counts = lu_counts(analysis);
        trial->tasks = analysis->graph.tasks;
        trial->bytes = analysis->pool.bytes + factors->pool.bytes + workspace->arrays.bytes;
    }
    lu_factors_free(factors);
    lu_workspace_free(workspace);
    lu_analysis_free(analysis);
    return status;
}

static Trial trial_of(Pool *pool, const Matrix *matrix, LuPrecision precision) {
    Random random = {99};
    return (Trial){.matrix = matrix,
                   .precision = precision,
                   .b = system_vector(pool, &random, matrix_unknowns(matrix)),
                   .x = NEW(pool, double, matrix_unknowns(matrix))};
}

static void assert_solves(Trial *trial, double accuracy) {
    ck_assert_msg(run_trial(trial) == FCFV_OK, "%s", trial->error.message);
    ck_assert_int_eq(trial->perturbed, 0);
    ck_assert_double_lt(system_residual(trial->matrix, trial->b, trial->x), accuracy);
}

static int *shuffled_order(Pool *pool, Random *random, int nodes) {
    int *order = NEW(pool, int, nodes);
    for (int i = 0; i < nodes; i++) {
        const int other = random_below(random, i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

static double distance_from_lapack(Pool *pool, const Trial *trial) {
    const int size = matrix_unknowns(trial->matrix);
    double *x = memcpy(NEW(pool, double, size), trial->b, size * sizeof(double));
    ck_assert_int_eq(LAPACKE_dgesv_work(LAPACK_COL_MAJOR, size, 1,
                                        system_dense(pool, trial->matrix), size,
                                        NEW(pool, lapack_int, size), x, size),
                     0);
    double difference = 0, length = 0;
    for (int i = 0; i < size; i++)
        difference = hypot(difference, x[i] - trial->x[i]), length = hypot(length, x[i]);
    return difference / length;
}

START_TEST(random_patterns_agree_with_lapack) {
    omp_set_num_threads(1);
    for (uint64_t seed = 0; seed < 150; seed++) {
        Pool pool = {0};
        Random random = {seed};
        const int largest = seed % 5 ? 1 + (int)seed % 4 : 13;
        const int nodes = 1 + random_below(&random, 400 / (largest + 1));
        const Matrix matrix = system_random(&pool, &random, nodes, largest,
                                            random_below(&random, 6 * nodes), 1 + (int)seed % 3);
        Trial trial = trial_of(&pool, &matrix, _i);
        trial.order = seed % 7 < 3 ? shuffled_order(&pool, &random, nodes) : NULL;
        assert_solves(&trial, ACCURACY[_i]);
        ck_assert_double_lt(distance_from_lapack(&pool, &trial), ACCURACY[_i]);
        pool_free(&pool);
    }
}
END_TEST

/* Eliminates a dense table of the pattern, entry by entry. */
static LuCounts count_by_elimination(Pool *pool, const Matrix *matrix, const int *order) {
    const int size = matrix_unknowns(matrix);
    int *node = NEW(pool, int, size);
    for (int k = 0, place = 0; k < matrix->nodes; k++)
        for (int r = 0; r < node_size(matrix, order[k]); r++)
            node[place++] = order[k];
    bool *filled = NEW(pool, bool, size *size);
    for (int k = 0; k < size * size; k++)
        filled[k] = matrix_block(matrix, node[k / size], node[k % size]);
    LuCounts counts = {0};
    for (int k = 0; k < size; k++) {
        counts.entries++;
        for (int i = k + 1; i < size; i++) {
            counts.entries += filled[i * size + k] + filled[k * size + i];
            counts.flops += filled[i * size + k];
            for (int j = k + 1; j < size && filled[i * size + k]; j++) {
                filled[i * size + j] |= filled[k * size + j];
                counts.flops += 2 * filled[k * size + j];
            }
        }
    }
    return counts;
}

START_TEST(the_counts_are_those_of_plain_elimination) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        Pool pool = {0};
        Random random = {seed};
        const Matrix matrix = system_random(&pool, &random, 60, 3, 3 * (int)seed, 1);
        Trial trial = trial_of(&pool, &matrix, LU_DOUBLE);
        trial.order = shuffled_order(&pool, &random, matrix.nodes);
        assert_solves(&trial, ACCURACY[LU_DOUBLE]);
        const LuCounts expected = count_by_elimination(&pool, &matrix, trial.order);
        ck_assert_int_eq(trial.counts.entries, expected.entries);
        ck_assert_double_eq(trial.counts.flops, expected.flops);
        ck_assert_int_ge(trial.counts.stored_entries, expected.entries);
        pool_free(&pool);
    }
}
END_TEST

/* Between them these have fronts of several panels and bands, many subtrees, and many roots. */
static Matrix large_system(Pool *pool, int kind) {
    Random random = {(uint64_t)kind};
    switch (kind) {
    case 0:
        return system_grid(pool, &random, 10, 10, 10, 5);
    case 1:
        return system_grid(pool, &random, 90, 70, 1, 3);
    case 2:
        return system_random(pool, &random, 500, 13, 1700, 1);
    case 3:
        return system_random(pool, &random, 6000, 4, 500000, 30);
    default:
        return system_saddle(pool, &random, 14, 14, 14);
    }
}

START_TEST(any_number_of_threads_gives_the_same_bits) {
    Pool pool = {0};
    const Matrix matrix = large_system(&pool, _i / 2);
    const LuPrecision precision = _i % 2;
    Trial one = trial_of(&pool, &matrix, precision);
    omp_set_num_threads(1);
    assert_solves(&one, 30 * ACCURACY[precision]);
    ck_assert_int_gt(one.tasks, 16);
    for (int threads = 2; threads <= 16; threads *= 8) {
        Trial many = trial_of(&pool, &matrix, precision);
        omp_set_num_threads(threads);
        ck_assert_int_eq(run_trial(&many), FCFV_OK);
        ck_assert_int_eq(memcmp(one.x, many.x, matrix_unknowns(&matrix) * sizeof(double)), 0);
        ck_assert_int_eq(omp_get_max_threads(), threads);
        ASSERT_RELATIVE((double)(many.counts.analysis_bytes + many.counts.factor_bytes[precision] +
                                 many.counts.workspace_bytes[precision]),
                        (double)many.bytes, 0.001);
    }
    pool_free(&pool);
}
END_TEST

static void *run_in_thread(void *trial) {
    run_trial(trial);
    return NULL;
}

START_TEST(callers_may_be_threads_of_either_kind) {
    Pool pool = {0};
    const Matrix matrix = large_system(&pool, 0);
    Trial trial[5];
    for (int t = 0; t < COUNT(trial); t++)
        trial[t] = trial_of(&pool, &matrix, LU_SINGLE);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, run_in_thread, &trial[0]), 0);
    run_trial(&trial[1]);
    pthread_join(thread, NULL);
#pragma omp parallel for num_threads(2)
    for (int t = 2; t < 4; t++)
        run_trial(&trial[t]);
#pragma omp parallel num_threads(1)
    run_trial(&trial[4]);
    ck_assert_double_lt(system_residual(&matrix, trial->b, trial->x), ACCURACY[LU_SINGLE]);
    for (int t = 1; t < COUNT(trial); t++)
        ck_assert_int_eq(memcmp(trial->x, trial[t].x, matrix_unknowns(&matrix) * sizeof(double)),
                         0);
    pool_free(&pool);
}
END_TEST

START_TEST(one_workspace_and_one_array_serve_many_matrices) {
    enum { MATRICES = 6 };
    Pool pool = {0};
    Random random = {5};
    fcfv_error error;
    Matrix *matrix = NEW(&pool, Matrix, MATRICES);
    LuAnalysis *analysis[MATRICES];
    LuFactors *factors[MATRICES];
    LuWorkspace *workspace = NULL;
    size_t start[MATRICES + 1] = {0};
    for (int m = 0; m < MATRICES; m++) {
        matrix[m] = system_grid(&pool, &random, 2 + m, 7 - m, 1 + m % 3, 1 + m % 4);
        ASSERT_OK(lu_analyse(&matrix[m], NULL, &analysis[m], &error));
        ASSERT_OK(lu_workspace_fit(&workspace, analysis[m], m % 2, &error));
        start[m + 1] = start[m] + lu_counts(analysis[m]).factor_bytes[m % 2];
    }
    char *memory = memset(NEW(&pool, char, start[MATRICES]), 0xFF, start[MATRICES]);
    for (int m = 0; m < MATRICES; m++) {
        factors[m] = lu_factors_place(analysis[m], m % 2, memory + start[m]);
        ASSERT_OK(lu_factor(factors[m], &matrix[m], workspace, &error));
        for (int64_t k = 0; k < matrix_entries(&matrix[m]); k++)
            matrix[m].value[k] *= random_between(&random, 1, 1.5);
        ASSERT_OK(lu_factor(factors[m], &matrix[m], workspace, &error));
    }
    for (int m = 0; m < MATRICES; m++) {
        const Trial trial = trial_of(&pool, &matrix[m], m % 2);
        memcpy(trial.x, trial.b, matrix_unknowns(&matrix[m]) * sizeof(double));
        lu_solve(factors[m], trial.x, trial.x, workspace);
        ck_assert_double_lt(system_residual(&matrix[m], trial.b, trial.x), ACCURACY[m % 2]);
        lu_analysis_free(analysis[m]);
    }
    lu_workspace_free(workspace);
    pool_free(&pool);
}
END_TEST

START_TEST(the_sizes_of_rows_and_of_the_right_side_do_not_matter) {
    Pool pool = {0};
    Random random = {3};
    Matrix matrix = system_grid(&pool, &random, 9, 8, 1, 3);
    Trial plain = trial_of(&pool, &matrix, _i), scaled = plain;
    assert_solves(&plain, ACCURACY[_i]);
    const int size = matrix_unknowns(&matrix);
    double *b = NEW(&pool, double, size);
    for (int u = 0; u < size; u++) {
        const int power = random_below(&random, 1200) - 600;
        for (int64_t k = matrix.offset[u / 3] + u % 3; k < matrix.offset[u / 3 + 1]; k += 3)
            matrix.value[k] = ldexp(matrix.value[k], power);
        b[u] = ldexp(plain.b[u], power - 300);
    }
    scaled.b = b, scaled.x = NEW(&pool, double, size);
    ck_assert_int_eq(run_trial(&scaled), FCFV_OK);
    for (int u = 0; u < size; u++)
        ck_assert_double_eq(ldexp(scaled.x[u], 300), plain.x[u]);
    volatile double least = DBL_MIN;
    ck_assert_msg(least / 4 > 0, "subnormal numbers are still being flushed");
    pool_free(&pool);
}
END_TEST

/* Two columns of each node are equal. The wide case makes LAPACK meet the zero pivot first. */
START_TEST(a_singular_matrix_has_finite_factors_and_a_perturbed_pivot) {
    Pool pool = {0};
    Random random = {4};
    const int size = _i / 2 ? MAX_NODE_SIZE : 4;
    const Matrix matrix = system_grid(&pool, &random, 2, 2, 2, size);
    for (int j = 0; j < matrix.nodes; j++)
        for (int i = 0; i < matrix.nodes; i++)
            for (int r = 0; r < size && matrix_block(&matrix, i, j); r++)
                matrix_block(&matrix, i, j)[r] = matrix_block(&matrix, i, j)[size + r] =
                    i == j && r == 1;
    Trial trial = trial_of(&pool, &matrix, _i % 2);
    ck_assert_int_eq(run_trial(&trial), FCFV_OK);
    ck_assert_int_eq(trial.perturbed, matrix.nodes);
    const double residual = system_residual(&matrix, trial.b, trial.x);
    ck_assert(isfinite(residual) && residual > 1e-3);
    pool_free(&pool);
}
END_TEST

START_TEST(empty_rows_and_values_that_are_not_finite_are_named) {
    Pool pool = {0};
    Random random = {6};
    Matrix matrix = system_grid(&pool, &random, 5, 5, 1, 2);
    Trial trial = trial_of(&pool, &matrix, _i);
    for (int i = 0; i < matrix.nodes; i++)
        if (matrix_block(&matrix, i, 20))
            memset(matrix_block(&matrix, i, 20), 0, 2 * sizeof(double));
    ck_assert_int_eq(run_trial(&trial), FCFV_SINGULAR);
    ASSERT_CONTAINS(trial.error.message, "column 41 is zero");
    for (int64_t k = matrix.offset[7] + 1; k < matrix.offset[8]; k += 2)
        matrix.value[k] = 0;
    ck_assert_int_eq(run_trial(&trial), FCFV_SINGULAR);
    ASSERT_CONTAINS(trial.error.message, "row 16 is zero");
    matrix.value[matrix.offset[3]] = _i ? NAN : -INFINITY;
    ck_assert_int_eq(run_trial(&trial), FCFV_SINGULAR);
    ASSERT_CONTAINS(trial.error.message, "row 7 of the matrix has a value that is not finite");
    pool_free(&pool);
}
END_TEST

/* Wilkinson's matrix doubles its last column at each step. */
START_TEST(factors_that_overflow_are_refused) {
    enum { SIZE = 200 };
    Pool pool = {0};
    Random random = {7};
    Matrix matrix = system_random(&pool, &random, SIZE, 1, 10 * SIZE * SIZE, 1);
    ck_assert_int_eq(matrix_entries(&matrix), SIZE * SIZE);
    int order[SIZE];
    for (int i = 0; i < SIZE; i++) {
        order[i] = i;
        for (int j = 0; j < SIZE; j++)
            matrix.value[i * SIZE + j] = j == i || j == SIZE - 1 ? 1 : -(j < i);
    }
    Trial trial = trial_of(&pool, &matrix, LU_SINGLE);
    trial.order = order;
    ck_assert_int_eq(run_trial(&trial), FCFV_SINGULAR);
    ASSERT_CONTAINS(trial.error.message, "overflow");
    pool_free(&pool);
}
END_TEST

START_TEST(a_monitor_cancels_the_factorisation) {
    Pool pool = {0};
    const Matrix matrix = large_system(&pool, 1);
    Trial trial = trial_of(&pool, &matrix, LU_SINGLE);
    trial.monitor = &(Monitor){.cancelled = true};
    omp_set_num_threads(1);
    ck_assert_int_eq(run_trial(&trial), FCFV_CANCELLED);
    pool_free(&pool);
}
END_TEST

START_TEST(any_allocation_may_fail) {
    Pool pool = {0};
    Random random = {8};
    const Matrix matrix = system_grid(&pool, &random, 4, 4, 4, 16);
    Trial trial = trial_of(&pool, &matrix, LU_SINGLE);
    trial.order = shuffled_order(&pool, &random, matrix.nodes);
    fail_each_allocation(run_trial, &trial);
    ck_assert_int_gt(trial.tasks, 0);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, random_patterns_agree_with_lapack, 0, 2);
    tcase_add_test(tests, the_counts_are_those_of_plain_elimination);
    tcase_add_loop_test(tests, any_number_of_threads_gives_the_same_bits, 0, 10);
    tcase_add_test(tests, callers_may_be_threads_of_either_kind);
    tcase_add_test(tests, one_workspace_and_one_array_serve_many_matrices);
    tcase_add_loop_test(tests, the_sizes_of_rows_and_of_the_right_side_do_not_matter, 0, 2);
    tcase_add_loop_test(tests, a_singular_matrix_has_finite_factors_and_a_perturbed_pivot, 0, 4);
    tcase_add_loop_test(tests, empty_rows_and_values_that_are_not_finite_are_named, 0, 2);
    tcase_add_test(tests, factors_that_overflow_are_refused);
    tcase_add_test(tests, a_monitor_cancels_the_factorisation);
    tcase_add_test(tests, any_allocation_may_fail);
}
