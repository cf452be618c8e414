/* The gate before OpenBLAS. */
#include <omp.h>
#include <sched.h>
#include <stdatomic.h>

#include "lu/blas.h"
#include "support/support.h"

enum { THREADS = 80, MOST_CALLERS = 64 };

/* Each thread stays inside until all have come to the gate and `expected` have passed it. */
static int most_inside_at_once(int expected) {
    atomic_int arrived = 0, passed = 0, inside = 0;
    int most = 0;
    omp_set_dynamic(false);
#pragma omp parallel num_threads(THREADS) reduction(max : most)
    {
        arrived++;
        blas_begin();
        most = ++inside;
        passed++;
        while (arrived < THREADS || passed < expected)
            sched_yield();
        inside--;
        blas_end();
    }
    return most;
}

START_TEST(as_many_threads_enter_as_there_are_buffers) {
    fcfv_error error;
    ck_assert_int_eq(most_inside_at_once(1), 1);
    ASSERT_OK(blas_reserve(3, &error));
    ck_assert_int_eq(most_inside_at_once(3), 3);
    ASSERT_OK(blas_reserve(THREADS, &error));
    ck_assert_int_eq(most_inside_at_once(MOST_CALLERS), MOST_CALLERS);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, as_many_threads_enter_as_there_are_buffers);
}
