/* What the program says of its own errors: bars, the accuracy, the guard, and round-off. */
#include <limits.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "support/program.h"
#include "support/tables.h"

/* Boussinesq's series gives the flow rate of this square duct. */
static const double DUCT_FLOW_RATE = 0.0351442537;
#define DUCT_CASE                                                                                  \
    "[mesh]\ngenerate = box\nsize = 1 3 3\n[fluid]\nviscosity = 1\n[model]\nscheme = auto\n"       \
    "[boundary xmin]\ntype = pressure\npressure = 1\n[boundary xmax]\ntype = outlet\n"             \
    "[boundary default]\ntype = wall\n[probe tap]\nat = 0.5 0.4 0.3\n"                             \
    "[reference]\nvelocity = 2\narea = 5\n"
/* The pressure drop is 4.8. */
#define POISEUILLE_CASE                                                                            \
    CHANNEL_CASE "[boundary xmin]\ntype = inlet\nspeed = 1\nprofile = developed\n"                 \
                 "[boundary xmax]\ntype = outlet\n"

static void assert_figure_covers(const char *text, const char *label, double value, double bar) {
    ASSERT_CONTAINS(text, label);
    char *end;
    const double shown = strtod(strstr(text, label) + strlen(label), &end);
    ck_assert_msg(strncmp(end, " ± ", strlen(" ± ")) == 0, "no bar follows %s", label);
    const double shown_bar = strtod(end + strlen(" ± "), NULL);
    ck_assert_double_le(fabs(shown - value) + bar, shown_bar);
    ck_assert_double_le(shown_bar, 2.5 * fmax(bar, 1e-5 * fabs(value)));
}

START_TEST(the_terminal_and_the_report_show_the_bars_of_the_summary) {
    const char *out = succeeds(FCFV("run", scratch_text("a.ini", DUCT_CASE))).out;
    const char *html = scratch_contents("a.out/report.html");
    json_t *summary = summary_in("a.out"), *wall = json_at(summary, "boundaries/ymin");
    const double flow = number_at(summary, "boundaries/xmax/flow_rate");
    const double flow_bar = number_at(summary, "boundaries/xmax/error/flow_rate");
    ASSERT_RELATIVE(flow, DUCT_FLOW_RATE, 0.01);
    ck_assert_double_le(flow_bar, 0.01 * flow);
    assert_figure_covers(out, "flow rate = ", flow, flow_bar);
    assert_figure_covers(html, "Flow out of xmax</dt><dd>", flow, flow_bar);

    const double drag_bar = number_at(wall, "error/force") / 10;
    ASSERT_RELATIVE(number_at(wall, "error/cd"), drag_bar, 1e-12);
    assert_figure_covers(out, "ymin: Cd = ", number_at(wall, "cd"), drag_bar);
    assert_figure_covers(html, "Cd of ymin</dt><dd>", number_at(wall, "cd"), drag_bar);
    assert_figure_covers(strstr(out, "probe tap"), "pressure ",
                         number_at(summary, "probes/tap/pressure"),
                         number_at(summary, "probes/tap/error/pressure"));
    ASSERT_RELATIVE(number_at(summary, "overall/error/pressure_drop"),
                    number_at(summary, "boundaries/xmin/error/mean_pressure") +
                        number_at(summary, "boundaries/xmax/error/mean_pressure"),
                    1e-12);
    ASSERT_CONTAINS(strstr(html, "<th>tap</th>"), "<br><small>± ");
    ck_assert_ptr_eq(strstr(out, "ymin: Cd = "), out);
    ASSERT_CONTAINS(out, "The accuracy of 1 % is met");
    ASSERT_CONTAINS(html, ">Accuracy of 1 % met<");
}
END_TEST

START_TEST(a_missed_accuracy_is_a_warning_and_keeps_the_best_answer) {
    const Outcome outcome = fails(
        FCFV("run", scratch_text("a.ini", DUCT_CASE), "-q", "--set", "solver.accuracy=1e-4 %"), 0,
        "is not met");
    json_t *summary = summary_in("a.out"), *runs = json_at(summary, "estimate/runs");
    json_t *last = json_array_get(runs, json_array_size(runs) - 1);
    ASSERT_CONTAINS(outcome.out, "NOT met");
    ASSERT_RELATIVE(number_at(summary, "estimate/accuracy"), 1e-6, 1e-12);
    ck_assert(json_is_false(json_at(summary, "estimate/met")));
    ck_assert_str_eq(json_string_value(json_at(summary, "scheme")), "high-order");
    ck_assert(json_equal(json_at(last, "scheme"), json_at(summary, "scheme")));
    ck_assert(number_at(summary, "degree") == 3 && number_at(last, "degree") == 3);
    ck_assert_double_gt(number_at(last, "seconds"), 0);
    const char *note = strstr(scratch_contents("a.out/summary.json"), "direct linear solver");
    ck_assert(note && !strstr(note + 1, "direct linear solver"));
}
END_TEST

START_TEST(an_accuracy_that_is_no_share_is_refused_at_its_line) {
    static const char *const values[] = {"1", "5", "0", "-1%", "100%", "%", "1%%", "1% more"};
    char text[512];
    snprintf(text, sizeof text, "[solver]\naccuracy = %s\n%s", values[_i], DUCT_CASE);
    fails(FCFV("check", scratch_text("a.ini", text)), 2, "a.ini:2: accuracy = ");
}
END_TEST

START_TEST(a_first_order_answer_that_is_far_off_says_so_everywhere) {
    scratch_text("a.ini", POISEUILLE_CASE "[solver]\naccuracy = 1%\n");
    const Outcome outcome = succeeds(FCFV("run", "a.ini"));
    json_t *summary = summary_in("a.out");
    ck_assert_double_gt(fabs(number_at(summary, "overall/pressure_drop") / 4.8 - 1), 0.1);
    ASSERT_CONTAINS(outcome.err, "note: the case names no scheme, so it gets hybrid");
    ASSERT_CONTAINS(outcome.err, "accuracy has no effect with scheme = hybrid");
    ASSERT_CONTAINS(outcome.err, "warning: the answer is doubtful");
    ASSERT_CONTAINS(outcome.out, "These numbers are doubtful");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), ">Doubtful<");
    ck_assert(!strstr(outcome.out, "±") && !json_at(summary, "boundaries/xmin/error"));
    ck_assert(!json_at(summary, "estimate/met") && !json_at(summary, "estimate/accuracy"));

    const Outcome exact = succeeds(FCFV("run", "a.ini", "--set", "model.scheme=auto"));
    ck_assert(!strstr(exact.err, "names no scheme") && !strstr(exact.err, "warning"));
    ASSERT_CONTAINS(exact.out, "xmin to xmax: pressure drop = 4.80000 ± ");
}
END_TEST

START_TEST(a_sweep_has_its_bars_after_all_its_values) {
    scratch_text("a.ini", DUCT_CASE);
    const char *out = succeeds(FCFV("sweep", "a.ini", "model.scheme", "auto", "hybrid")).out;
    json_t *summary = summary_in("a.out/scheme=auto"), *wall = json_at(summary, "boundaries/ymin");
    assert_figure_covers(strstr(out, "yes") + strlen("yes") + 14, " ", number_at(wall, "cd"),
                         number_at(wall, "error/cd"));
    const char *text = scratch_contents("a.out/sweep.csv");
    ck_assert(strstr(text, "tap.pressure") < strstr(text, ".error."));
    Pool pool = {0};
    Csv table;
    const char *none;
    ck_assert_int_eq(csv_read(&pool, scratch_path("a.out/sweep.csv"), &table, NULL), FCFV_OK);
    ASSERT_RELATIVE(table_number(&table, 0, "ymin.error.cd"), number_at(wall, "error/cd"), 1e-9);
    ASSERT_RELATIVE(table_number(&table, 0, "tap.error.velocity"),
                    number_at(summary, "probes/tap/error/velocity"), 1e-9);
    ck_assert_int_eq(csv_get_text(&table, 1, "ymin.error.cd", &none, NULL), FCFV_OK);
    ck_assert_str_eq(none, "");
    pool_free(&pool);
}
END_TEST

/* By symmetry, the probe's v and the ends' y forces are zero. The unit of speed must not matter. */
START_TEST(round_off_is_shown_as_zero_and_small_results_are_not) {
    static const char *const speeds[] = {"constants.U=1", "constants.U=1e-20"};
    scratch_text("a.ini", CHANNEL_CASE "[model]\nscheme = high-order\ndegree = 1\n"
                                       "equations = stokes\n[probe tap]\nat = 2.1 0.5\n"
                                       "[boundary xmin]\ntype = velocity\nu = 6*U*y*(1 - y)\n"
                                       "[boundary xmax]\ntype = outlet\n");
    const char *out =
        succeeds(FCFV("run", "a.ini", "--set", speeds[_i], "--set", "mesh.size=8 5")).out;
    json_t *summary = summary_in("a.out");
    ck_assert_double_ne(number_at(summary, "boundaries/xmin/force/1"), 0);
    ASSERT_CONTAINS(out, _i ? "flow rate = 1e-20\n" : "flow rate = 1\n");
    ASSERT_CONTAINS(strstr(out, "velocity ("), ", 0), pressure");
    const char *row = strstr(strstr(out, "xmin: area"), "force") + strlen("force");
    char *end;
    ASSERT_RELATIVE(strtod(row, &end), number_at(summary, "boundaries/xmin/force/0"), 1e-5);
    ck_assert_double_eq(strtod(end, NULL), 0);
    const char *cell = strstr(strstr(scratch_contents("a.out/report.html"), "<th>xmin"), "<br>");
    ck_assert_int_eq(strncmp(cell, "<br>0 <", strlen("<br>0 <")), 0);
}
END_TEST

/* Whatever else makes up most of the bar, a miss at the rim of a uniform inlet names that. */
START_TEST(a_missed_accuracy_names_a_uniform_inlet) {
    char path[PATH_MAX], setting[PATH_MAX + 16];
    ck_assert_ptr_nonnull(realpath("data/meshes/pipe_833.msh.gz", path));
    snprintf(setting, sizeof setting, "mesh.file=%s", path);
    scratch_text("a.ini", "[fluid]\nviscosity = 1\n[model]\nscheme = auto\nequations = stokes\n"
                          "[boundary inlet]\ntype = inlet\nspeed = 1\n[boundary outlet]\n"
                          "type = outlet\n[boundary wall]\ntype = wall\n");
    const char *said = succeeds(FCFV("run", "a.ini", "--set", setting)).err;
    ASSERT_CONTAINS(said, "profile = developed does; if need be, refine the mesh");
}
END_TEST

/* In 2D and 3D, octagons are warned of, and squares and decagons are not. */
START_TEST(a_round_wall_with_too_few_sides_is_warned_of) {
    static const char *const SIZES[][3] = {
        {"mesh.size=2 8", "mesh.size=2 4", "mesh.size=2 10"},
        {"mesh.size=1 8 1", "mesh.size=1 4 1", "mesh.size=1 10 1"}};
    scratch_text("a.ini", "[mesh]\ngenerate = annulus\n[fluid]\nviscosity = 1\n[model]\n"
                          "scheme = high-order\n[boundary default]\ntype = wall\n");
    const char *said = succeeds(FCFV("check", "a.ini", "--set", SIZES[_i][0])).err;
    ASSERT_CONTAINS(said, "looks round, but turns by 45 degrees");
    ASSERT_CONTAINS(said, "feature_angle = 75");
    const char *const QUIET[][2] = {{SIZES[_i][0], "mesh.feature_angle=75"},
                                    {SIZES[_i][0], "mesh.curved=no"},
                                    {SIZES[_i][1], "mesh.curved=yes"},
                                    {SIZES[_i][2], "mesh.curved=yes"}};
    for (int k = 0; k < COUNT(QUIET); k++) {
        said = succeeds(FCFV("check", "a.ini", "--set", QUIET[k][0], "--set", QUIET[k][1])).err;
        ck_assert_ptr_null(strstr(said, "looks round"));
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_terminal_and_the_report_show_the_bars_of_the_summary);
    tcase_add_test(tests, a_missed_accuracy_is_a_warning_and_keeps_the_best_answer);
    tcase_add_loop_test(tests, an_accuracy_that_is_no_share_is_refused_at_its_line, 0, 8);
    tcase_add_test(tests, a_first_order_answer_that_is_far_off_says_so_everywhere);
    tcase_add_test(tests, a_sweep_has_its_bars_after_all_its_values);
    tcase_add_loop_test(tests, round_off_is_shown_as_zero_and_small_results_are_not, 0, 2);
    tcase_add_test(tests, a_missed_accuracy_names_a_uniform_inlet);
    tcase_add_loop_test(tests, a_round_wall_with_too_few_sides_is_warned_of, 0, 2);
}
