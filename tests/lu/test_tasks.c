#include <limits.h>
#include <stdatomic.h>

#include "base/numeric.h"
#include "base/random.h"
#include "lu/tasks.h"
#include "support/support.h"

enum { TASKS = 500, DEPENDENCIES = 1200 };

typedef struct {
    atomic_int clock;
    int started[TASKS], ended[TASKS], stop_at;
} Log;

static bool log_task(void *context, int task, int thread) {
    (void)thread;
    Log *log = context;
    log->started[task] = ++log->clock;
    log->ended[task] = ++log->clock;
    return task != log->stop_at;
}

START_TEST(every_task_runs_once_and_after_those_it_needs) {
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    fcfv_error error;
    double cost[TASKS];
    Dependency dependency[DEPENDENCIES];
    for (int t = 0; t < TASKS; t++)
        cost[t] = random_between(&random, 0, 1);
    for (int d = 0; d < DEPENDENCIES; d++) {
        const int after = 1 + random_below(&random, TASKS - 1);
        dependency[d] = (Dependency){random_below(&random, after), after};
    }
    TaskGraph graph;
    ASSERT_OK(tasks_link(&graph, TASKS, cost, DEPENDENCIES, dependency, &pool, &error));
    void *work = pool_allocate(&pool, TASKS, TASK_BYTES);
    Log whole = {.stop_at = -1}, stopped = {.stop_at = dependency->before};
    ck_assert(tasks_run(&graph, 1 << _i, work, log_task, &whole));
    ck_assert_int_eq(whole.clock, 2 * TASKS);
    int early = 0;
    for (int d = 0; d < DEPENDENCIES; d++)
        early += whole.started[dependency[d].after] <= whole.ended[dependency[d].before];
    ck_assert_int_eq(early, 0);
    ck_assert(!tasks_run(&graph, 1 << _i, work, log_task, &stopped));
    ck_assert_int_eq(stopped.started[dependency->after], 0);
    pool_free(&pool);
}
END_TEST

/* Two cores finish in 6 only if the chain 3, 4 starts at once. */
START_TEST(the_simulation_starts_the_longest_path_first) {
    Pool pool = {0};
    fcfv_error error;
    TaskGraph graph;
    const double seconds[] = {2, 2, 2, 1, 4};
    ASSERT_OK(tasks_link(&graph, COUNT(seconds), seconds, 1, &(Dependency){3, 4}, &pool, &error));
    const int cores[] = {1, 2, INT_MAX}, expected[] = {11, 6, 5};
    for (int k = 0; k < COUNT(cores); k++) {
        double total = 0;
        ASSERT_OK(tasks_simulate(&graph, seconds, cores[k], &total, &error));
        ck_assert_double_eq(total, expected[k]);
    }
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_task_runs_once_and_after_those_it_needs, 0, 5);
    tcase_add_test(tests, the_simulation_starts_the_longest_path_first);
}
