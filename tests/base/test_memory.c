#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/pool.h"
#include "support/support.h"

/* Writes a file of a made-up system, with its folders. */
static void put(const char *name, const char *text) {
    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[256];
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - name), name);
        mkdir(scratch_path(folder), 0700);
    }
    scratch_text(name, text);
}

static double available(void) {
    return memory_available_under(scratch_path("."), 0);
}

static void put_system_with_8_gib(void) {
    put("proc/meminfo", "MemTotal: 16777216 kB\nMemFree: 1 kB\nMemAvailable:    8388608 kB\n");
}

START_TEST(without_limits_the_system_decides) {
    ck_assert(isinf(available()));
    put_system_with_8_gib();
    put("proc/self/cgroup", "0::/job\n");
    put("sys/fs/cgroup/job/memory.max", "max\n");
    put("sys/fs/cgroup/job/memory.current", "5000\n");
    ck_assert_double_eq(available(), 0x1p33);
}
END_TEST

START_TEST(the_tightest_ancestor_in_cgroup_v2_binds_and_its_cache_is_free) {
    put_system_with_8_gib();
    put("proc/self/cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step/memory.max", "9000\n");
    put("sys/fs/cgroup/job/step/memory.current", "1000\n");
    ck_assert_double_eq(available(), 8000);
    put("sys/fs/cgroup/job/memory.max", "10000\n");
    put("sys/fs/cgroup/job/memory.current", "7000\n");
    put("sys/fs/cgroup/job/memory.stat", "anon 6700\ninactive_file 200\nactive_file 100\n");
    ck_assert_double_eq(available(), 3300);
    put("sys/fs/cgroup/job/memory.current", "20000\n");
    ck_assert_double_eq(available(), 0);
}
END_TEST

START_TEST(the_lower_of_memory_high_and_memory_max_binds) {
    put_system_with_8_gib();
    put("proc/self/cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/memory.current", "1000\n");
    put("sys/fs/cgroup/job/memory.max", "max\n");
    put("sys/fs/cgroup/job/memory.high", "6000\n");
    ck_assert_double_eq(available(), 5000);
    put("sys/fs/cgroup/job/memory.max", "4000\n");
    ck_assert_double_eq(available(), 3000);
}
END_TEST

START_TEST(a_container_in_cgroup_v1_sees_its_group_at_the_top) {
    put_system_with_8_gib();
    put("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/1f\n0::/\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n");
    put("sys/fs/cgroup/memory/memory.usage_in_bytes", "1500\n");
    put("sys/fs/cgroup/memory/memory.stat",
        "active_file 1\ntotal_inactive_file 300\ntotal_active_file 200\n");
    ck_assert_double_eq(available(), 3000);
    put("sys/fs/cgroup/memory/docker/1f/memory.limit_in_bytes", "700\n");
    ck_assert_double_eq(available(), 700);
}
END_TEST

START_TEST(the_address_space_counts_untouched_memory_once) {
    struct rlimit saved;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &saved), 0);
    put("proc/self/status", "VmPeak: 9 kB\nVmSize: 1024 kB\n");
    const rlim_t vast = (rlim_t)1 << 50;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &(struct rlimit){vast, saved.rlim_max}), 0);
    const double room = memory_available_under(scratch_path("."), 500);
    setrlimit(RLIMIT_AS, &saved);
    ck_assert_double_eq(room, 0x1p50 - 0x1p20 + 500);
}
END_TEST

START_TEST(the_peak_remembers_memory_that_was_freed) {
    const double before = memory_peak();
    const size_t bytes = (size_t)before + 20000000;
    Pool pool = {0};
    memset(NEW(&pool, char, bytes), 1, bytes);
    pool_free(&pool);
    ck_assert_double_ge(memory_peak(), (double)bytes);
    ck_assert_double_le(memory_peak(), before + 1.5 * (double)bytes);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, without_limits_the_system_decides);
    tcase_add_test(tests, the_tightest_ancestor_in_cgroup_v2_binds_and_its_cache_is_free);
    tcase_add_test(tests, the_lower_of_memory_high_and_memory_max_binds);
    tcase_add_test(tests, a_container_in_cgroup_v1_sees_its_group_at_the_top);
    tcase_add_test(tests, the_address_space_counts_untouched_memory_once);
    tcase_add_test(tests, the_peak_remembers_memory_that_was_freed);
}
