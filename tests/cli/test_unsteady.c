/* Unsteady runs, as a user makes them. Between slip walls the fluid moves as a block, so an inlet's
 * flow rate and pressure are known at every time. */
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/csv.h"
#include "base/numeric.h"
#include "support/program.h"

#define BLOCK_CASE                                                                                 \
    "[mesh]\ngenerate = box\nsize = 2 2\n[fluid]\nkinematic_viscosity = 1\n[model]\nscheme = "     \
    "high-order\n[boundary default]\ntype = slip\n[boundary xmax]\ntype = pressure\n"              \
    "[boundary xmin]\ntype = inlet\n"
#define LID_CASE                                                                                   \
    "[mesh]\ngenerate = box\nsize = 6 6\n[fluid]\nkinematic_viscosity = 0.05\n[boundary ymax]\n"   \
    "type = velocity\nu = sin(4*t + x)\n[boundary default]\ntype = wall\n[time]\nend = 1\n"        \
    "step = 0.02\nwrite_every = 0.2\n"

static Csv history_in(Pool *pool, const char *name) {
    fcfv_error error;
    Csv history;
    ASSERT_OK(csv_read(pool, scratch_path(name), &history, &error));
    return history;
}

static double cell(const Csv *history, int row, const char *column) {
    fcfv_error error;
    double number;
    ASSERT_OK(csv_get_number(history, row, column, &number, &error));
    return number;
}

START_TEST(the_history_and_its_statistics_are_those_of_the_wave) {
    Pool pool = {0};
    scratch_text("a.ini", BLOCK_CASE "flow_rate = 3 + 2*sin(5*t)\n[time]\nend = 1 + 0.8*pi\n"
                                     "average_from = 1\nwrite_every = 1\ntolerance = 1e-6\n"
                                     "[exact]\nu = 3 + 2*sin(5*t)\n");
    succeeds(FCFV("run", "a.ini"));
    json_t *summary = summary_in("a.out");
    const Csv history = history_in(&pool, "a.out/history.csv");
    ck_assert_double_eq(history.rows, number_at(summary, "time/steps"));
    for (int row = history.rows / 4; row < history.rows; row++)
        ck_assert_double_eq_tol(cell(&history, row, "xmin.mean_pressure"),
                                10 * cos(5 * cell(&history, row, "time")), 0.01);
    json_t *flow = json_at(summary, "time/statistics/xmax.flow_rate");
    ASSERT_RELATIVE(number_at(flow, "mean"), 3, 1e-3);
    ASSERT_RELATIVE(number_at(flow, "min"), 1, 1e-2);
    ASSERT_RELATIVE(number_at(flow, "max"), 5, 1e-3);
    ASSERT_RELATIVE(number_at(flow, "rms"), sqrt(2), 1e-3);
    ASSERT_RELATIVE(number_at(flow, "frequency"), 5 / (2 * M_PI), 1e-4);
    ck_assert_double_eq(number_at(summary, "time/statistics/xmax.area/frequency"), 0);
    ck_assert_double_lt(number_at(summary, "errors/velocity"), 1e-6);
    ASSERT_CONTAINS(scratch_contents("a.out/solution.pvd"),
                    "timestep=\"3\" part=\"0\" file=\"solution_00003.vtu\"");
    ck_assert(scratch_has("a.out/solution_00004.vtu") && !scratch_has("a.out/solution_00005.vtu"));
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), ">xmax.flow_rate<");
    ASSERT_CONTAINS(scratch_contents("a.out/boundary.vtu"), "oscillatory_shear_index");
    pool_free(&pool);
}
END_TEST

START_TEST(a_table_is_read_as_spreadsheets_save_it) {
    static const char *const SHEETS[] = {"0,1\n0.5,2.5\n",
                                         "time,flow\r\n0,1\r\n#0.2,7\r\n#NEW rows\r\n0.5,2.5",
                                         "\xEF\xBB\xBFZeit (s);Fluss, m3/s\n0;1\n0,5;2,5\n;\n",
                                         "sep=;\nA title\n\nt;q;\n0;1;\n5,0E-01;2,5;\n",
                                         "t\tq\n0\t1\n0,5\t2,5\n",
                                         "\"t\",\"q\"\n\"0\",\"1\"\n\"0,5\",\"2,5\"\n"};
    Pool pool = {0};
    scratch_text("q.csv", SHEETS[_i]);
    scratch_text("a.ini", BLOCK_CASE "flow_rate = q(t)\n[time]\nend = 1.25\nstep = 0.25\n"
                                     "[table q]\nfile = q.csv\nperiod = 1\n");
    succeeds(FCFV("run", "a.ini"));
    const Csv history = history_in(&pool, "a.out/history.csv");
    for (int row = 0; row < 5; row++)
        ASSERT_RELATIVE(cell(&history, row, "xmax.flow_rate"),
                        ((double[]){1.75, 2.5, 1.75, 1, 1.75})[row], 1e-8);
    pool_free(&pool);
}
END_TEST

static const struct {
    const char *rest, *sheet, *words;
} FAULTS[] = {
    {"speed = t\n", "", "add [time]"},
    {"flow_rate = x\n", "", "cannot depend on x"},
    {"speed = 1\n[time]\nend = 0\n", "", "after the start"},
    {"speed = 1\n[time]\nend = 1\nstep = t\n", "", "cannot depend on t"},
    {"speed = 1\n[time]\nend = 1\nwrite_every = 1e-9\n", "", "at most 20000"},
    {"speed = 1\n[time]\nend = 1\n[initial]\nu = 1\nsteady = yes\n", "", "not both"},
    {"speed = 1/t\n[time]\nend = 1\n", "", "infinite"},
    {"speed = 1\n[table sin]\nfile = q.csv\n", "0,1\n1,2\n", "built in"},
    {"speed = 1\n[constants]\nq = 1\n[table q]\nfile = q.csv\n", "0,1\n1,2\n", "a constant"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "0,1\n0,2\n", "q.csv:2: the first column must rise"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "0,0,1,5\n0,5,2,5\n", "q.csv:1: a table has two"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "0;1,5\n1;1.000\n", "q.csv:2: expected a number"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "0 s;1\n1;1\n2;1\n", "q.csv:1: expected a number"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "t,q\n#DIV/0!,1\n1,1\n2,1\n", "q.csv:2: expected a"},
    {"speed = 1\n[table q]\nfile = q.csv\n", "0;1\n1;1\n#N/A;#N/A\n", "q.csv:3: expected a"},
    {"speed = Flow(1)\n[table flow]\nfile = q.csv\n", "0,1\n1,2\n", "did you mean 'flow'"},
    {"speed = 1\n[table q]\nfile = q.csv\nperiod = 1\n", "0,1\n2,2\n", "more than the period"}};

START_TEST(bad_input_is_refused_before_anything_is_written) {
    char text[1000];
    snprintf(text, sizeof text, BLOCK_CASE "%s", FAULTS[_i].rest);
    scratch_text("q.csv", FAULTS[_i].sheet);
    fails(FCFV("run", scratch_text("a.ini", text)), 2, FAULTS[_i].words);
    ck_assert(!scratch_has("a.out"));
}
END_TEST

static void assert_same_run(const char *whole, const char *resumed) {
    Pool pool = {0};
    const Csv a = history_in(&pool, whole), b = history_in(&pool, resumed);
    ck_assert_int_eq(a.rows, b.rows);
    for (int row = 0; row < a.rows; row++) {
        ck_assert_double_eq(cell(&a, row, "time"), cell(&b, row, "time"));
        ck_assert_double_eq_tol(cell(&a, row, "ymax.force_x"), cell(&b, row, "ymax.force_x"), 1e-7);
    }
    pool_free(&pool);
}

START_TEST(a_restart_keeps_the_earlier_rows_frames_and_statistics) {
    const char *first = _i == 0 ? "b" : "first", *mean = "time/statistics/ymax.force_x/mean";
    scratch_text("a.ini", LID_CASE "[model]\nvelocity = 1\n");
    succeeds(FCFV("run", "a.ini"));
    succeeds(FCFV("run", "a.ini", "-o", first, "--set", "time.end=0.4"));
    succeeds(FCFV("run", "a.ini", "-o", "b", "--restart", first));
    assert_same_run("a.out/history.csv", "b/history.csv");
    ck_assert_str_eq(scratch_contents("a.out/solution.pvd"), scratch_contents("b/solution.pvd"));
    ck_assert(scratch_has("b/solution_00001.vtu") && scratch_has("b/previous") == (_i == 0));
    ASSERT_RELATIVE(number_at(summary_in("b"), mean), number_at(summary_in("a.out"), mean), 1e-6);
    fails(FCFV("run", "a.ini", "-o", "b", "--restart", "b"), 2, "raise end");
    ck_assert(scratch_has("b/summary.json"));
}
END_TEST

START_TEST(a_run_that_is_interrupted_or_killed_goes_on_from_its_files) {
    scratch_text("a.ini", LID_CASE "[model]\nvelocity = 1\n");
    succeeds(FCFV("run", "a.ini", "-o", "b"));
    const pid_t program =
        program_start(ARGUMENTS("run", "a.ini", "-o", "b", "--set", "time.end=3000"), (Limits){0});
    while (!scratch_has("b/solution_00007.vtu"))
        usleep(1000);
    kill(program, _i == 0 ? SIGINT : SIGKILL);
    program_wait(program);
    ck_assert(scratch_has("b/previous/summary.json"));
    char end[32];
    int rows = 0;
    for (const char *c = scratch_contents("b/history.csv"); *c; c++)
        rows += *c == '\n';
    snprintf(end, sizeof end, "time.end=%d", rows / 50 + 1);
    succeeds(FCFV("run", "a.ini", "-o", "b", "--restart", "b", "--set", end));
    succeeds(FCFV("run", "a.ini", "--set", end));
    assert_same_run("a.out/history.csv", "b/history.csv");
}
END_TEST

START_TEST(a_run_starts_from_a_steady_flow_or_from_its_file) {
    const char *force = "boundaries/ymax/force/0";
    scratch_text("a.ini", CAVITY_CASE);
    scratch_text("b.ini", CAVITY_CASE "[time]\nend = 0.01\n");
    succeeds(FCFV("run", "a.ini"));
    succeeds(_i == 0 ? FCFV("run", "b.ini", "--restart", "a.out")
                     : FCFV("run", "b.ini", "--set", "initial.steady=yes"));
    ASSERT_RELATIVE(number_at(summary_in("b.out"), force), number_at(summary_in("a.out"), force),
                    1e-6);
}
END_TEST

START_TEST(a_sweep_starts_each_value_afresh) {
    const char *force = "boundaries/ymax/force/0";
    scratch_text("a.ini", LID_CASE);
    succeeds(FCFV("run", "a.ini", "-o", "one"));
    succeeds(FCFV("sweep", "a.ini", "time.end", "0.5", "1", "-o", "all"));
    ck_assert_double_eq(number_at(summary_in("all/end=1"), force),
                        number_at(summary_in("one"), force));
}
END_TEST

START_TEST(a_doubtful_flow_is_warned_of_once) {
    scratch_text("a.ini", LID_CASE);
    const char *said =
        succeeds(FCFV("run", "a.ini", "--set", "fluid.kinematic_viscosity=3e-4")).err;
    ASSERT_CONTAINS(said, "doubtful");
    ck_assert_ptr_null(strstr(strstr(said, "doubtful") + 1, "doubtful"));
}
END_TEST

START_TEST(the_example_is_ready_to_run) {
    char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath("data/examples/shedding.ini", path));
    json_t *facts = parsed_json(succeeds(FCFV("check", path, "--json")).out);
    ASSERT_RELATIVE(number_at(facts, "reynolds"), 100, 1e-12);
}
END_TEST

/* The exact pressure has an rms of 10 / sqrt(2). */
START_TEST(a_step_that_is_too_long_is_warned_of) {
    scratch_text("a.ini", BLOCK_CASE "flow_rate = 3 + 2*sin(5*t)\n[time]\nend = 1.6*pi\n"
                                     "average_from = 0.8*pi\nstep = 0.1*pi\n");
    const char *const rms = "time/statistics/xmin.mean_pressure/rms";
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err, "time steps are too long");
    ck_assert_double_gt(fabs(number_at(summary_in("a.out"), rms) / sqrt(50) - 1), 0.1);
    const char *said = succeeds(FCFV("run", "a.ini", "--set", "time.step=0.02*pi")).err;
    ck_assert_ptr_null(strstr(said, "warning"));
    ASSERT_RELATIVE(number_at(summary_in("a.out"), rms), sqrt(50), 0.01);
}
END_TEST

/* A force shakes the fluid in a channel two cells wide, either for a while or just to start it. */
START_TEST(the_guard_looks_between_outputs_but_not_at_the_start) {
    scratch_text("a.ini", "[mesh]\ngenerate = box\nsize = 1 2\n[fluid]\nviscosity = 1\n[model]\n"
                          "scheme = high-order\ndegree = 1\nfx = 1\n[time]\nend = 1\nstep = 0.001\n"
                          "[boundary xmin]\ntype = periodic\nwith = xmax\n"
                          "[boundary default]\ntype = wall\n");
    const char *said =
        succeeds(FCFV("run", "a.ini", "--set", "model.fx=1 + 1e3*(t < 0.3)*sin(300*t)")).err;
    ASSERT_CONTAINS(said, "doubtful");
    ck_assert_double_lt(number_at(summary_in("a.out"), "estimate/doubt"), 0.01);
    said = succeeds(FCFV("run", "a.ini", "--set", "time.end=0.4", "--set", "time.write_every=0.01",
                         "--set", "model.fx=1"))
               .err;
    ck_assert_ptr_null(strstr(said, "doubtful"));
}
END_TEST

START_TEST(auto_takes_a_degree_and_no_accuracy) {
    scratch_text("a.ini",
                 BLOCK_CASE "speed = t\n[time]\nend = 1\nstep = 0.5\n[solver]\naccuracy = 1%\n");
    const char *said =
        succeeds(FCFV("run", "a.ini", "--set", "model.scheme=auto", "--set", "model.degree=1")).err;
    ASSERT_CONTAINS(said, "accuracy has no effect with scheme = auto in an unsteady run");
    ck_assert_ptr_null(strstr(said, "degree has no effect"));
    ck_assert_double_eq(number_at(summary_in("a.out"), "degree"), 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, auto_takes_a_degree_and_no_accuracy);
    tcase_add_test(tests, the_history_and_its_statistics_are_those_of_the_wave);
    tcase_add_loop_test(tests, a_table_is_read_as_spreadsheets_save_it, 0, 6);
    tcase_add_loop_test(tests, bad_input_is_refused_before_anything_is_written, 0, COUNT(FAULTS));
    tcase_add_loop_test(tests, a_restart_keeps_the_earlier_rows_frames_and_statistics, 0, 2);
    tcase_add_loop_test(tests, a_run_that_is_interrupted_or_killed_goes_on_from_its_files, 0, 2);
    tcase_add_loop_test(tests, a_run_starts_from_a_steady_flow_or_from_its_file, 0, 2);
    tcase_add_test(tests, a_sweep_starts_each_value_afresh);
    tcase_add_test(tests, a_doubtful_flow_is_warned_of_once);
    tcase_add_test(tests, the_example_is_ready_to_run);
    tcase_add_test(tests, a_step_that_is_too_long_is_warned_of);
    tcase_add_test(tests, the_guard_looks_between_outputs_but_not_at_the_start);
}
