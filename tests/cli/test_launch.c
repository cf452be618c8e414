/* The program under the settings and limits of a shared machine. */
#include <stdio.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "support/program.h"
#include "support/shell.h"

/* What a command line prints on both streams, with no setting of OpenMP's but those in `before`. */
static const char *run_after(const char *before, const char *arguments) {
    char command[1024];
    scratch_text("a.ini", CAVITY_CASE);
    snprintf(command, sizeof command,
             "unset OMP_NUM_THREADS OMP_WAIT_POLICY GOMP_SPINCOUNT; "
             "fcfv=$(realpath " BUILD_FOLDER "/fcfv); cd $T; set +e; "
             "(%s $fcfv %s 2>&1); echo status $?",
             before, arguments);
    return output_of(command);
}

#ifndef __clang__ /* whose OpenMP has other settings */
START_TEST(threads_spin_briefly_unless_the_user_says_otherwise) {
    static const char *const SETTINGS[][2] = {
        {"", "GOMP_SPINCOUNT = '1000'"},
        {"GOMP_SPINCOUNT=77", "GOMP_SPINCOUNT = '77'"},
        {"OMP_WAIT_POLICY=passive", "GOMP_SPINCOUNT = '0'"},
        {"OMP_WAIT_POLICY=active", "GOMP_SPINCOUNT = '30000000000'"}};
    for (int s = 0; s < COUNT(SETTINGS); s++) {
        char before[128];
        snprintf(before, sizeof before, "OMP_DISPLAY_ENV=verbose %s", SETTINGS[s][0]);
        const char *text = run_after(before, "--version");
        ASSERT_CONTAINS(text, SETTINGS[s][1]);
        ASSERT_CONTAINS(text, "fcfv " FCFV_VERSION "\nstatus 0");
    }
}
END_TEST
#endif

START_TEST(the_thread_limit_binds) {
    ASSERT_CONTAINS(run_after("OMP_THREAD_LIMIT=3", "run a.ini --threads 8"), ", 3 threads");
    ASSERT_CONTAINS(run_after("OMP_THREAD_LIMIT=1 OMP_NUM_THREADS=8", "run a.ini"), ", 1 thread\n");
}
END_TEST

/* AddressSanitizer cannot start under a cap on address space. */
#ifndef __SANITIZE_ADDRESS__
START_TEST(a_cap_with_room_to_spare_leaves_the_threads_alone) {
    ASSERT_CONTAINS(run_after("ulimit -v 8000000; OMP_NUM_THREADS=5", "run a.ini"), ", 5 threads");
}
END_TEST

/* The loader, which comes before us, needs less than the least of these caps, in KiB. */
enum { LEAST_CAP = 100000, CAP_STEP = 20000, AMPLE_CAP = 440000 };
static const char *const THREADS[][2] = {{"-v", ""},
                                         {"-v", "OMP_NUM_THREADS=200"},
                                         {"-v", "OMP_NUM_THREADS=4 OMP_STACKSIZE=1g"},
                                         {"-d", "OMP_NUM_THREADS=8"}};

START_TEST(under_any_cap_it_solves_or_exits_with_3) {
    for (int cap = LEAST_CAP; cap <= AMPLE_CAP; cap += CAP_STEP) {
        char before[128];
        snprintf(before, sizeof before, "ulimit %s %d; %s", THREADS[_i][0], cap, THREADS[_i][1]);
        const char *text = run_after(before, "run a.ini -q --set 'mesh.size=16 16'");
        if (cap < AMPLE_CAP && strstr(text, "status 3\n"))
            ASSERT_CONTAINS(text, "memory");
        else
            ASSERT_CONTAINS(text, "status 0\n");
    }
}
END_TEST
#endif

void add_tests(TCase *tests) {
#ifndef __clang__
    tcase_add_test(tests, threads_spin_briefly_unless_the_user_says_otherwise);
#endif
    tcase_add_test(tests, the_thread_limit_binds);
#ifndef __SANITIZE_ADDRESS__
    tcase_add_test(tests, a_cap_with_room_to_spare_leaves_the_threads_alone);
    tcase_add_loop_test(tests, under_any_cap_it_solves_or_exits_with_3, 0, COUNT(THREADS));
#endif
}
