/* What a run reads and leaves on the disk, when all goes well and when it does not. */
#include <stdlib.h>
#include <sys/stat.h>

#include "base/numeric.h"
#include "support/program.h"

#define LINE "[line mid]\nfrom = 0.5 -0.25\nto = 0.5 1\npoints = 6\n"

static const char ACCENTED[] =
    "[mesh]\r\n\tfile = \"caf\xE9 1.msh\"\r\n[fluid]\r\n  viscosity = '0.1'\r\n"
    "[boundary c\xF4t\xE9]\r\ntype = velocity\r\nu = 1\r\n"
    "[boundary default]\r\ntype = wall";

/* From Latin-1, to UTF-8 with a mark, or UTF-16 with one in either byte order. */
static size_t encode(const char *latin, int encoding, char *bytes) {
    size_t size = 0;
    for (const char *mark = (const char *[]){"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF", ""}[encoding];
         *mark; mark++)
        bytes[size++] = *mark;
    for (const unsigned char *c = (const unsigned char *)latin; *c; c++) {
        if (encoding == 2)
            bytes[size++] = 0;
        if (encoding == 0 && *c >= 0xC0)
            bytes[size++] = '\xC3';
        bytes[size++] = (char)(encoding == 0 && *c >= 0xC0 ? *c - 0x40 : *c);
        if (encoding == 1)
            bytes[size++] = 0;
    }
    return size;
}

static int lines_in(const char *text) {
    int count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

START_TEST(a_case_saved_by_any_editor_gives_the_clean_result) {
    mkdir(scratch_path("my cases"), 0777);
    scratch_squares("my cases/caf\xC3\xA9 1.msh", (Squares){.side[3] = "c\xC3\xB4t\xC3\xA9"});
    scratch_text("clean.ini", CAVITY_CASE);
    const Outcome clean = succeeds(FCFV("run", "clean.ini", "--quiet", "--set", "mesh.size=4 4"));
    ck_assert_int_eq(lines_in(clean.err), 1); /* that the mesh is coarse */
    char bytes[2 * sizeof ACCENTED + 3];
    scratch_bytes("my cases/\xE9.ini", bytes, encode(ACCENTED, _i, bytes));
    const Outcome outcome = succeeds(FCFV("run", "my cases/\xE9.ini", "--quiet"));
    ck_assert_int_eq(strstr(outcome.err, "Windows-1252") != NULL, _i == 3);
    ck_assert_int_eq(lines_in(outcome.err), 1 + (_i == 3));
    ASSERT_RELATIVE(
        number_at(summary_in("my cases/\xE9.out"), "boundaries/c\xC3\xB4t\xC3\xA9/force/0"),
        number_at(summary_in("clean.out"), "boundaries/ymax/force/0"), 1e-7);
}
END_TEST

START_TEST(a_line_samples_the_fluid_and_leaves_the_rest_blank) {
    scratch_text("a.ini", "[mesh]\ngenerate = box\nsize = 3 3\n[fluid]\nviscosity = 1\n"
                          "[model]\nscheme = second-order\nequations = stokes\n"
                          "[boundary default]\ntype = velocity\nu = 2*y\n[exact]\nu = 2*y\n" LINE);
    succeeds(FCFV("run", "a.ini"));
    const char *row = scratch_contents("a.out/mid.csv");
    ASSERT_CONTAINS(row, "x,y,z,u,v,w,p,distance\n0.5,-0.25,0,,,,,0\n");
    row = strchr(row, '\n') + 1;
    for (int p = 0; p < 5; p++) {
        char *end;
        row = strchr(row, '\n') + 1;
        ck_assert_double_eq(strtod(row + strlen("0.5,"), &end), 0.25 * p);
        ck_assert_double_eq_tol(strtod(end + strlen(",0,"), NULL), 0.5 * p, 1e-8);
    }
    json_t *summary = summary_in("a.out");
    ck_assert_double_lt(number_at(summary, "errors/velocity"), 1e-8);
    ck_assert_ptr_null(json_at(summary, "errors/pressure"));
    ck_assert_double_eq(number_at(summary, "lines/mid/outside"), 1);
}
END_TEST

START_TEST(hostile_names_stay_text_and_inside_the_folder) {
    scratch_squares("a.msh", (Squares){.side = {"=1+1", "<b>&amp;", "../../up", "top"}});
    scratch_text("a.ini",
                 "[mesh]\nfile = a.msh\n[fluid]\nviscosity = 1\n[boundary default]\ntype = wall\n"
                 "[line ../escape]\nfrom = 0 0\nto = 1 1\n[probe @\"a\",\x1B\xC2\x9B]\nat = 0 0\n");
    const Outcome run = succeeds(FCFV("run", "a.ini"));
    ck_assert(!strchr(run.out, '\x1B') && !strstr(run.out, "\xC2\x9B"));
    ck_assert(scratch_has("a.out/_._escape.csv") && !scratch_has("escape.csv"));
    ck_assert_ptr_nonnull(json_object_get(json_at(summary_in("a.out"), "boundaries"), "../../up"));
    ck_assert_ptr_null(strstr(scratch_contents("a.out/boundary.vtu"), "<b>"));
    fails(FCFV("run", "a.ini", "--set", "boundary \x1B[2J.type=wall"), 2, "?[2J");

    const Outcome sweep = succeeds(FCFV("sweep", "a.ini", "model.fx", "--", "-1", "-x/2"));
    const char *table = scratch_contents("a.out/sweep.csv");
    ASSERT_CONTAINS(table, ",'=1+1.area,");
    ASSERT_CONTAINS(table, ",\"'@\"\"a\"\",  .pressure\"");
    ASSERT_CONTAINS(table, "\n-1,true,");
    ASSERT_CONTAINS(table, "\n'-x/2,true,");
    ck_assert(!strchr(sweep.out, '\x1B') && !strchr(table, '\x1B'));
    ck_assert(scratch_has("a.out/fx=-x_2/summary.json"));
}
END_TEST

static const char *solve_first(void) {
    scratch_text("a.ini", CAVITY_CASE LINE "[output]\nmatrix = yes\n");
    succeeds(FCFV("run", "a.ini"));
    ASSERT_CONTAINS(scratch_contents("a.out/matrix.mtx"), "%%MatrixMarket");
    return scratch_contents("a.out/summary.json");
}

START_TEST(a_failed_run_leaves_nothing_that_looks_like_a_result) {
    const char *first = solve_first();
    scratch_text("a.ini", CAVITY_CASE LINE "[solver]\nmax_iterations = 12\n");
    const Outcome outcome = fails(FCFV("run", "a.ini", "--set", "fluid.viscosity=1e-6", "--set",
                                       "mesh.size=12 12", "--set", scheme_setting(2)),
                                  1, "a.out/previous");
    ck_assert_str_eq(outcome.out, "");
    json_t *summary = summary_in("a.out");
    ck_assert(json_is_false(json_at(summary, "converged")) && !json_at(summary, "boundaries"));
    ck_assert_double_lt(number_at(summary, "reynolds_reached"), number_at(summary, "reynolds"));
    ck_assert(!scratch_has("a.out/solution.vtu") && !scratch_has("a.out/mid.csv") &&
              !scratch_has("a.out/matrix.mtx") && scratch_has("a.out/previous/solution.vtu"));
    ck_assert_str_eq(scratch_contents("a.out/previous/summary.json"), first);
}
END_TEST

START_TEST(bad_input_and_a_full_disk_change_nothing) {
    const char *first = solve_first();
    fails(FCFV("run", "a.ini", "--set", "boundary lid.type=wall"), 2, "lid");
    fails(FCFV("run", "a.ini", "--restart", "nowhere"), 2, "nowhere");
    for (rlim_t bytes = 1000; bytes <= 16000; bytes *= 4)
        fails(program_wait(
                  program_start(ARGUMENTS("run", "a.ini", "-q"), (Limits){.file_bytes = bytes})),
              3, "cannot write");
    ck_assert_str_eq(scratch_contents("a.out/summary.json"), first);
    ck_assert(scratch_has("a.out/solution.vtu") && !scratch_has("a.out/previous") &&
              !scratch_has("a.out/.fcfv-new"));
}
END_TEST

START_TEST(a_folder_that_cannot_take_the_results_is_found_before_solving) {
    scratch_text("a.ini", CAVITY_CASE LINE);
    scratch_text("mid.csv", "mine");
    static const char *const folders[][2] = {
        {"a.ini/out", "cannot create"}, {"a.ini", "cannot open"}, {".", "mid.csv is in the way"}};
    for (int f = 0; f < COUNT(folders); f++) {
        const Outcome outcome = fails(FCFV("run", "a.ini", "-o", folders[f][0]), 3, folders[f][1]);
        ck_assert_ptr_null(strstr(outcome.err, "residual"));
    }
    ck_assert_str_eq(scratch_contents("mid.csv"), "mine");
}
END_TEST

/* AddressSanitizer cannot start under a limit on address space. */
#ifndef __SANITIZE_ADDRESS__
START_TEST(a_problem_too_large_for_memory_is_refused_before_the_work) {
    scratch_text("a.ini", CAVITY_CASE "[solver]\nlinear = direct\nprecision = double\n");
    const Outcome outcome =
        fails(program_wait(program_start(ARGUMENTS("run", "a.ini", "--set", "mesh.size=28 28 28"),
                                         (Limits){.memory_bytes = 1000000000})),
              3, "GB");
    ck_assert(!strstr(outcome.err, "residual") && !scratch_has("a.out"));
}
END_TEST
#endif

START_TEST(threads_do_not_change_a_byte) {
    scratch_text("a.ini", CAVITY_CASE);
    succeeds(FCFV("run", "a.ini", "--set", "mesh.size=20 20", "--threads=1", "-o", "one"));
    succeeds(FCFV("run", "a.ini", "--set", "mesh.size=20 20", "--threads", "2", "-o", "two"));
    json_t *one = summary_in("one"), *two = summary_in("two");
    ck_assert(number_at(one, "threads") == 1 && number_at(two, "threads") == 2);
    ck_assert(json_equal(json_at(one, "newton"), json_at(two, "newton")));
    ck_assert(json_equal(json_at(one, "boundaries"), json_at(two, "boundaries")));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_case_saved_by_any_editor_gives_the_clean_result, 0, 4);
    tcase_add_test(tests, a_line_samples_the_fluid_and_leaves_the_rest_blank);
    tcase_add_test(tests, hostile_names_stay_text_and_inside_the_folder);
    tcase_add_test(tests, a_failed_run_leaves_nothing_that_looks_like_a_result);
    tcase_add_test(tests, bad_input_and_a_full_disk_change_nothing);
    tcase_add_test(tests, a_folder_that_cannot_take_the_results_is_found_before_solving);
#ifndef __SANITIZE_ADDRESS__
    tcase_add_test(tests, a_problem_too_large_for_memory_is_refused_before_the_work);
#endif
    tcase_add_test(tests, threads_do_not_change_a_byte);
}
