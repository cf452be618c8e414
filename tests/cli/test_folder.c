#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/numeric.h"
#include "cli/results/folder.h"
#include "support/program.h"

enum { KILLED = 9 };

/* These stand in for the C library's, so that a run can die before any change to a folder. */
static int changes_left = -1;
static bool has_hard_links = true;

static void change(void) {
    if (changes_left >= 0 && changes_left-- == 0)
        _exit(KILLED);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved. */
int unlinkat(int place, const char *name, int flags) {
    change();
    return (int)syscall(SYS_unlinkat, place, name, flags);
}

int renameat(int from, const char *old_name, int to, const char *new_name) {
    change();
    return renameat2(from, old_name, to, new_name, 0);
}

int linkat(int from, const char *old_name, int to, const char *new_name, int flags) {
    change();
    errno = EPERM;
    return has_hard_links ? (int)syscall(SYS_linkat, from, old_name, to, new_name, flags) : -1;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Each file of a run holds its label. */
typedef struct {
    const char *label, *files[5];
} Run;

static const Run FIRST = {"first", {"a.csv", SOLUTION_FILE, RESTART_FILE, SUMMARY_FILE}};
static const Run SECOND = {"second", {"b.csv", SOLUTION_FILE, RESTART_FILE, SUMMARY_FILE}};
static const Run FAILED = {"failed", {SUMMARY_FILE}};
static const Run STOPPED = {"stopped", {RESTART_FILE, SUMMARY_FILE}};

static fcfv_status stage_and_commit(Folder *folder, const Run *run, fcfv_error *error) {
    for (const char *const *name = run->files; *name; name++) {
        const char *path;
        TRY(folder_stage(folder, *name, &path, error));
        FILE *file = fopen(path, "w");
        if (!file || fputs(run->label, file) < 0 || fclose(file) != 0)
            abort();
    }
    return folder_commit(folder, error);
}

static fcfv_status write_run(const char *path, const Run *run, fcfv_error *error) {
    Folder folder;
    fcfv_status status = folder_open(&folder, path, error);
    if (status == FCFV_OK)
        status = stage_and_commit(&folder, run, error);
    folder_close(&folder);
    return status;
}

static void must_write(const char *folder, const Run *run) {
    fcfv_error error;
    ASSERT_OK(write_run(scratch_path(folder), run, &error));
}

/* The label in a file, or "" if there is no file. */
static const char *label_of(const char *folder, const char *name) {
    char path[100];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return scratch_has(path) ? scratch_contents(path) : "";
}

static bool holds_exactly(const char *folder, const Run *run) {
    static const char *const all[] = {"a.csv", "b.csv", SOLUTION_FILE, RESTART_FILE, SUMMARY_FILE};
    for (int a = 0; a < COUNT(all); a++) {
        const char *expected = "";
        for (const char *const *name = run->files; *name; name++)
            if (strcmp(*name, all[a]) == 0)
                expected = run->label;
        if (strcmp(label_of(folder, all[a]), expected) != 0)
            return false;
    }
    return true;
}

START_TEST(the_last_good_results_outlive_failures_and_yield_to_new_ones) {
    has_hard_links = _i == 0;
    must_write("deep/out", &FIRST);
    scratch_text("deep/out/notes.csv", "mine");
    must_write("deep/out", &FAILED);
    must_write("deep/out", &FAILED);
    ck_assert(holds_exactly("deep/out", &FAILED) && holds_exactly("deep/out/previous", &FIRST));
    must_write("deep/out", &STOPPED);
    must_write("deep/out", &FAILED);
    ck_assert_str_eq(label_of("deep/out", RESTART_FILE), "stopped");
    ck_assert(holds_exactly("deep/out/previous", &FIRST));
    must_write("deep/out", &SECOND);
    ck_assert(holds_exactly("deep/out", &SECOND) && !scratch_has("deep/out/previous"));
    must_write("deep/out", &FIRST);
    ck_assert(holds_exactly("deep/out", &FIRST) && !scratch_has("deep/out/previous"));
    ck_assert_str_eq(label_of("deep/out", "notes.csv"), "mine");
}
END_TEST

static bool is_killed(const char *path, const Run *run, int changes) {
    const pid_t child = fork();
    if (child == 0) {
        changes_left = changes;
        _exit(write_run(path, run, NULL) != FCFV_OK);
    }
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFEXITED(status) && (WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == KILLED));
    return WEXITSTATUS(status) == KILLED;
}

START_TEST(a_kill_at_any_moment_leaves_one_run_whole_and_never_a_mix) {
    const Run *next = _i == 0 ? &SECOND : &FAILED;
    int changes = 0;
    for (bool killed = true; killed; changes++) {
        char out[32], previous[48];
        snprintf(out, sizeof out, "%d", changes);
        snprintf(previous, sizeof previous, "%s/previous", out);
        must_write(out, &FIRST);
        killed = is_killed(scratch_path(out), next, changes);
        if (*label_of(out, SUMMARY_FILE))
            ck_assert(holds_exactly(out, &FIRST) || holds_exactly(out, next));
        const bool superseded = holds_exactly(out, &SECOND);
        ck_assert(superseded || holds_exactly(out, &FIRST) || holds_exactly(previous, &FIRST));
        must_write(out, &FAILED);
        ck_assert_msg(holds_exactly(previous, superseded ? &SECOND : &FIRST), "at %d", changes);
    }
    ck_assert_int_gt(changes, 10);
}
END_TEST

START_TEST(files_that_no_run_wrote_are_never_replaced) {
    fcfv_error error;
    const char *out = scratch_path("out");
    must_write("out", &FIRST);
    scratch_text("out/b.csv", "mine");
    ASSERT_FAILS(write_run(out, &SECOND, &error), FCFV_WRITE_FAILED, "out/b.csv is in the way");
    scratch_text("out/previous", "mine");
    ASSERT_FAILS(write_run(out, &FAILED, &error), FCFV_WRITE_FAILED, "out/previous is in the way");
    ck_assert_str_eq(label_of("out", "b.csv"), "mine");
    ck_assert_str_eq(label_of("out", "previous"), "mine");
    ck_assert_str_eq(label_of("out", SUMMARY_FILE), "first");
}
END_TEST

START_TEST(an_edited_list_removes_nothing_outside_the_folder) {
    mkdir(scratch_path("out"), 0777);
    scratch_text("outside", "mine");
    scratch_text("out/.fcfv-files", "../outside\n..\n\n");
    must_write("out", &FIRST);
    ck_assert_str_eq(scratch_contents("outside"), "mine");
}
END_TEST

START_TEST(two_runs_cannot_share_a_folder) {
    Folder folder;
    fcfv_error error;
    ASSERT_OK(folder_open(&folder, scratch_path("out"), &error));
    ASSERT_FAILS(write_run(folder.path, &SECOND, &error), FCFV_WRITE_FAILED, "another run");
    ASSERT_OK(stage_and_commit(&folder, &FIRST, &error));
    folder_close(&folder);
    ck_assert(holds_exactly("out", &FIRST));
}
END_TEST

static fcfv_status write_failure(void *path) {
    return write_run(path, &FAILED, NULL);
}

START_TEST(running_out_of_memory_loses_nothing) {
    must_write("out", &FIRST);
    fail_each_allocation(write_failure, (void *)scratch_path("out"));
    ck_assert(holds_exactly("out", &FAILED) && holds_exactly("out/previous", &FIRST));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_last_good_results_outlive_failures_and_yield_to_new_ones, 0, 2);
    tcase_add_loop_test(tests, a_kill_at_any_moment_leaves_one_run_whole_and_never_a_mix, 0, 2);
    tcase_add_test(tests, files_that_no_run_wrote_are_never_replaced);
    tcase_add_test(tests, an_edited_list_removes_nothing_outside_the_folder);
    tcase_add_test(tests, two_runs_cannot_share_a_folder);
    tcase_add_test(tests, running_out_of_memory_loses_nothing);
}
