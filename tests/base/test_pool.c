#include "base/pool.h"
#include "base/random.h"
#include "support/support.h"

START_TEST(arrays_keep_their_contents_through_resizes_and_releases) {
    enum { ARRAYS = 8 };
    Pool pool = {0};
    Random random = {1};
    int *array[ARRAYS] = {0}, length[ARRAYS] = {0};
    for (int step = 0; step < 200; step++) {
        const int a = random_below(&random, ARRAYS);
        const int wanted = random_below(&random, step % 10 ? 100 : 1000000);
        if (step % 7 == 0) {
            pool_release(&pool, array[a]);
            array[a] = NULL, length[a] = 0;
        }
        array[a] = pool_resize(&pool, array[a], (size_t)wanted, sizeof(int));
        int wrong = 0;
        for (int i = 0; i < wanted; i++) {
            wrong += array[a][i] != (i < length[a] ? i + a : 0);
            array[a][i] = i + a;
        }
        ck_assert_int_eq(wrong, 0);
        length[a] = wanted;
    }
    size_t bytes = 0;
    for (int a = 0; a < ARRAYS; a++)
        bytes += (size_t)length[a] * sizeof(int);
    ck_assert_uint_eq(pool.bytes, bytes);
    pool_free(&pool);
}
END_TEST

START_TEST(a_size_that_overflows_is_refused_and_remembered) {
    Pool pool = {0};
    fcfv_error error;
    ck_assert_ptr_null(NEW(&pool, double, SIZE_MAX / 4));
    ck_assert_ptr_nonnull(NEW(&pool, double, 1));
    ASSERT_FAILS(pool_check(&pool, &error), FCFV_NO_MEMORY, "out of memory");
    pool_free(&pool);
    ASSERT_OK(pool_check(&pool, &error));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, arrays_keep_their_contents_through_resizes_and_releases);
    tcase_add_test(tests, a_size_that_overflows_is_refused_and_remembered);
}
