/* Scalars, as a user gives them and reads them. */
#include <stdio.h>

#include "base/csv.h"
#include "base/numeric.h"
#include "case/phrase.h"
#include "support/program.h"

#define SQUARE                                                                                     \
    "[mesh]\ngenerate = box\nsize = 3 3\ncells = triangle\ndistort = 0.2\n[fluid]\n"               \
    "kinematic_viscosity = 1\n[model]\nscheme = high-order\n"
/* The fluid moves as a block, at unit speed. Keys that follow are those of xmin. */
#define STREAM(sides, outlet)                                                                      \
    SQUARE "[boundary default]\ntype = slip\n" sides "[boundary xmax]\ntype = outlet\n" outlet     \
           "[boundary xmin]\ntype = inlet\nspeed = 1\n"
#define PLAIN_STREAM STREAM("", "")

/* T = 6.5 - x - x^2. */
#define SLAB                                                                                       \
    SQUARE "[scalar T]\ndiffusivity = 1\nsource = 2\n[boundary default]\ntype = wall\n"            \
           "[boundary xmin]\ntype = wall\nt_FLUX = 1\n[boundary xmax]\ntype = wall\n"              \
           "T_transfer = 2\nT_ambient = 3\n[exact]\nT = 6.5 - x - x^2\n[probe a]\nat = 0.3 0.6\n"  \
           "[line b]\nfrom = 0 0.5\nto = 2 0.5\npoints = 5\n"

static double on_boundary(json_t *summary, const char *boundary, const char *quantity) {
    char path[128];
    snprintf(path, sizeof path, "boundaries/%s/scalars/T/%s", boundary, quantity);
    return number_at(summary, path);
}

static Csv table_in(Pool *pool, const char *name) {
    fcfv_error error;
    Csv table;
    ASSERT_OK(csv_read(pool, scratch_path(name), &table, &error));
    return table;
}

static double cell(const Csv *table, int row, const char *column) {
    fcfv_error error;
    double number;
    ASSERT_OK(csv_get_number(table, row, column, &number, &error));
    return number;
}

START_TEST(a_slab_with_each_kind_of_data_is_exact_in_every_file) {
    Pool pool = {0};
    scratch_text("a.ini", SLAB);
    const Outcome outcome = succeeds(
        FCFV("run", "a.ini", "--set", _i ? "model.scheme=second-order" : "model.scheme=auto"));
    json_t *summary = summary_in("a.out");
    ck_assert_int_eq(json_array_size(json_at(summary, "warnings")), 0);
    ASSERT_RELATIVE(on_boundary(summary, "xmin", "flux"), -1, 1e-9);
    ASSERT_RELATIVE(on_boundary(summary, "xmax", "diffusive_flux"), 3, 1e-9);
    ASSERT_RELATIVE(on_boundary(summary, "xmax", "bulk"), 4.5, 1e-9);
    ASSERT_RELATIVE(on_boundary(summary, "ymin", "mean"), 6 - 1.0 / 3, 1e-9);
    ASSERT_RELATIVE(on_boundary(summary, "ymin", "deviation"), sqrt(61.0 / 180), _i ? 1e-3 : 1e-9);
    ASSERT_RELATIVE(number_at(summary, "probes/a/T"), 6.11, 1e-9);
    ASSERT_RELATIVE(number_at(summary, "scalars/T/source"), 2, 1e-9);
    ASSERT_RELATIVE(number_at(summary, "scalars/T/outflow"), 2, 1e-9);
    ASSERT_RELATIVE(number_at(summary, "scalars/T/max"), 6.5, 1e-9);
    ck_assert_double_lt(number_at(summary, "errors/T"), 1e-10);
    ck_assert_ptr_null(json_at(summary, "errors/velocity"));
    const Csv line = table_in(&pool, "a.out/b.csv");
    ASSERT_RELATIVE(cell(&line, 1, "T"), 5.75, 1e-9);
    ASSERT_CONTAINS(scratch_contents("a.out/b.csv"), "\n2,0.5,0,,,,,,2\n");
    ASSERT_CONTAINS(outcome.out, "xmax: diffusive_flux of T = 3");
    ASSERT_CONTAINS(scratch_contents("a.out/solution.vtu"), "Name=\"T\"");
    ASSERT_CONTAINS(scratch_contents("a.out/boundary.vtu"), "Name=\"T_diffusive_flux\"");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "Contours of T are");
    pool_free(&pool);
}
END_TEST

START_TEST(bulk_and_deviation_are_weighted_by_the_flow) {
    scratch_text("a.ini",
                 SQUARE "[scalar T]\ndiffusivity = 0.1\nsource = -0.2\n[boundary default]\n"
                        "type = wall\nT = y^2\n[boundary xmax]\ntype = outlet\n"
                        "[boundary xmin]\ntype = velocity\nu = 6*y*(1 - y)\nT = y^2\n");
    succeeds(FCFV("run", "a.ini"));
    json_t *summary = summary_in("a.out");
    ASSERT_RELATIVE(on_boundary(summary, "xmax", "mean"), 1.0 / 3, 1e-8);
    ASSERT_RELATIVE(on_boundary(summary, "xmax", "bulk"), 0.3, 1e-8);
    ASSERT_RELATIVE(on_boundary(summary, "xmax", "deviation"), sqrt(1.0 / 7 - 0.09), 1e-8);
    ASSERT_RELATIVE(on_boundary(summary, "xmin", "flux"), -0.3, 1e-8);
    ASSERT_RELATIVE(on_boundary(summary, "ymax", "flux"), -0.2, 1e-8);
}
END_TEST

/* T = exp(-r x) sin(pi y), with k r^2 + r = k pi^2. */
#define DECAY                                                                                      \
    STREAM("T = 0\n", "T_flux = -k*r*exp(-r)*sin(pi*y)\n")                                         \
    "T = sin(pi*y)\n[scalar T]\ndiffusivity = k\n[probe a]\nat = 0.3 0.6\n[constants]\nk = 0.1\n"  \
    "r = (sqrt(1 + 4*k^2*pi^2) - 1)/(2*k)\n"

static void assert_covered(json_t *object, const char *quantity, double exact, double size) {
    const double bar = number_at(json_at(object, "error"), quantity);
    ck_assert_double_le(fabs(number_at(object, quantity) - exact), bar);
    ck_assert_double_lt(bar, 0.05 * size);
}

START_TEST(the_bars_cover_the_errors_of_a_decaying_wave) {
    Pool pool = {0};
    const double k = (double[]){1, 0.1, 0.01}[_i % 3];
    const double r = (sqrt(1 + 4 * k * k * M_PI * M_PI) - 1) / (2 * k), left = exp(-r);
    scratch_text("a.ini", DECAY);
    succeeds(FCFV("run", "a.ini", "--set", phrase_of(&pool, "constants.k=%g", k), "--set",
                  phrase_of(&pool, "model.degree=%d", 2 + _i / 3), "--set",
                  phrase_of(&pool, "mesh.seed=%d", _i), "--set", "mesh.size=4 4"));
    json_t *summary = summary_in("a.out");
    json_t *out = json_at(summary, "boundaries/xmax/scalars/T");
    assert_covered(out, "bulk", left * 2 / M_PI, 1);
    assert_covered(out, "deviation", left * sqrt(0.5 - 4 / (M_PI * M_PI)), 1);
    assert_covered(out, "flux", left * 2 / M_PI * (1 + k * r), 1);
    const double lost = k * M_PI * (1 - left) / r;
    assert_covered(json_at(summary, "boundaries/ymin/scalars/T"), "diffusive_flux", lost, lost);
    assert_covered(json_at(summary, "probes/a"), "T", exp(-0.3 * r) * sin(0.6 * M_PI), 1);
    pool_free(&pool);
}
END_TEST

START_TEST(auto_raises_the_degree_for_a_scalar_in_an_exact_flow) {
    scratch_text("a.ini", DECAY "[solver]\naccuracy = 2e-4\n");
    const Outcome outcome = succeeds(FCFV("run", "a.ini", "--set", "model.scheme=auto"));
    json_t *summary = summary_in("a.out");
    const double r = (sqrt(1 + 0.04 * M_PI * M_PI) - 1) / 0.2;
    ASSERT_CONTAINS(outcome.err, "of 'T'");
    ck_assert(number_at(summary, "degree") > 2 && json_is_true(json_at(summary, "estimate/met")));
    ASSERT_RELATIVE(on_boundary(summary, "ymax", "flux"), 0.1 * M_PI * (1 - exp(-r)) / r, 2e-4);
}
END_TEST

START_TEST(auto_names_a_jump_that_makes_a_flux_unbounded) {
    scratch_text("a.ini", STREAM("T = 0\n", "") "T = 1\n[scalar T]\ndiffusivity = 0.3\n");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini", "--set", "model.scheme=auto")).err,
                    "the scalar's given value jumps at (0, ");
}
END_TEST

START_TEST(an_unresolved_front_draws_a_warning_with_its_size) {
    Pool pool = {0};
    scratch_text("a.ini", PLAIN_STREAM "T = y > 0.5 ? 320 : 300\n[scalar T]\ndiffusivity = 1e-6\n");
    const Outcome outcome = succeeds(FCFV("run", "a.ini"));
    json_t *whole = json_at(summary_in("a.out"), "scalars/T");
    const double overshoot = fmax(number_at(whole, "max") - 320, 300 - number_at(whole, "min"));
    ASSERT_RELATIVE(number_at(whole, "overshoot"), overshoot, 1e-9);
    ASSERT_CONTAINS(outcome.err,
                    phrase_of(&pool, "'T' overshoots its data by %.3g, which is %.3g %%", overshoot,
                              5 * overshoot));
    ck_assert_double_lt(number_at(whole, "imbalance"), 1e-10);
    pool_free(&pool);
}
END_TEST

/* A Gauss rule would be wrong by several per cent. */
START_TEST(data_that_jump_inside_a_face_or_a_cell_keep_their_integrals) {
    scratch_text("a.ini", PLAIN_STREAM "T = y + z/2 > 0.55\n[scalar T]\ndiffusivity = 1\n"
                                       "source = x + y < 0.9\n");
    succeeds(FCFV("run", "a.ini", "--set", _i ? "mesh.size=2 2 2" : "mesh.size=3 3", "--set",
                  _i ? "mesh.cells=prism" : "mesh.cells=quad", "--set", "model.degree=1", "--set",
                  "mesh.distort=0"));
    json_t *summary = summary_in("a.out");
    ASSERT_RELATIVE(on_boundary(summary, "xmin", "mean"), _i ? 0.7 : 0.45, _i ? 5e-3 : 5e-4);
    ASSERT_RELATIVE(number_at(summary, "scalars/T/source"), 0.405, 5e-3);
}
END_TEST

START_TEST(an_inflow_without_a_value_draws_a_warning) {
    scratch_text("a.ini", _i ? STREAM("T = 1\n", "") "[scalar T]\ndiffusivity = 1\n"
                             : SQUARE "[boundary default]\ntype = wall\nT = 1\n[boundary xmax]\n"
                                      "type = outlet\n[boundary xmin]\ntype = pressure\n"
                                      "pressure = 1\n[scalar T]\ndiffusivity = 1\n");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err, "fluid enters through 'xmin', where");
    ck_assert_int_eq(json_array_size(json_at(summary_in("a.out"), "warnings")), 1);
    ASSERT_RELATIVE(on_boundary(summary_in("a.out"), "xmax", "bulk"), 1, 1e-10);
}
END_TEST

#define VALID PLAIN_STREAM "T = 1\n[scalar T]\ndiffusivity = 1\n"

static const struct {
    const char *text, *setting, *words;
} MISTAKES[] = {
    {VALID, "scalar t.diffusivity=1", "T is already a key of the scalar at a.ini:"},
    {VALID, "scalar T_Flux.diffusivity=1", "T_flux is already a key of the scalar"},
    {VALID, "scalar Speed.diffusivity=1", "speed is already a key of [boundary]"},
    {VALID, "scalar steady.diffusivity=1", "steady is already a key of [initial]"},
    {VALID, "scalar X.diffusivity=1", "x is already a column"},
    {VALID, "scalar Vorticity.diffusivity=1", "'Vorticity' is a name that results already have"},
    {VALID, "scalar \"a.b\".diffusivity=1", "is used as a key"},
    {VALID, "scalar c.source=1", "[scalar c] needs the key diffusivity"},
    {VALID, "scalar T.diffusivity=0", "it must be positive"},
    {VALID, "scalar T.source=-T", "cannot depend on the scalar T"},
    {VALID, "fluid.kinematic_viscosity=exp(-T)", "cannot depend on the scalar T"},
    {VALID, "scalar T.buoyancy=0 0 1", "a component along z"},
    {VALID, "scalar T.source=sqrt(x - 0.5)", "source = sqrt(x - 0.5): the value is NaN"},
    {VALID, "exact.T=sqrt(x - 0.5)", "T = sqrt(x - 0.5): the value is NaN"},
    {VALID, "boundary xmax.T_flx=1", "did you mean 'T_flux'"},
    {VALID, "boundary xmax.T_transfer=1", "it needs T_ambient"},
    {VALID, "model.scheme=hybrid", "high-order"},
    {PLAIN_STREAM "T = 1\nT_flux = 1\n", "scalar T.diffusivity=1", "either T or T_flux"},
    {PLAIN_STREAM "T_transfer = y - 0.5\nT_ambient = 1\n", "scalar T.diffusivity=1",
     "boundary 'xmin': the transfer coefficient of 'T': it is as low as -0.49"},
    {VALID "buoyancy = 0 1\n[time]\nend = 1\n[initial]\nsteady = yes\n", "initial.T=0",
     "is buoyant"},
    {VALID "[boundary ymin]\ntype = axis\nT = 0\n", "model.axis=x",
     "an axis lies inside the fluid"},
};

START_TEST(mistakes_are_refused_with_their_cause) {
    scratch_text("a.ini", MISTAKES[_i].text);
    fails(FCFV("run", "a.ini", "--set", MISTAKES[_i].setting), 2, MISTAKES[_i].words);
    ck_assert(!scratch_has("a.out"));
}
END_TEST

START_TEST(a_name_stays_text_in_every_file) {
    scratch_text("a.ini", PLAIN_STREAM "@<b>,&θ = y\n[scalar @<b>,&θ]\ndiffusivity = 1\n[probe a]\n"
                                       "at = 0 0\n[line b]\nfrom = 0 0\nto = 1 1\n[exact]\n"
                                       "@<b>,&θ = 0\n");
    succeeds(FCFV("run", "a.ini"));
    ck_assert_ptr_nonnull(json_at(summary_in("a.out"), "boundaries/xmax/scalars/@<b>,&θ/bulk"));
    ASSERT_CONTAINS(scratch_contents("a.out/b.csv"), ",p,\"'@<b>,&θ\",distance");
    for (const char *const *file = (const char *const[]){"a.out/report.html", "a.out/detail.vtu",
                                                         "a.out/boundary.vtu", NULL};
         *file; file++) {
        ASSERT_CONTAINS(scratch_contents(*file), strstr(*file, ".vtu") ? "@&#60;b" : "@&lt;b");
        ck_assert_ptr_null(strstr(scratch_contents(*file), "@<b"));
    }
}
END_TEST

START_TEST(a_sweep_has_their_columns_and_the_command_line_replaces_a_condition) {
    Pool pool = {0};
    scratch_text("a.ini", SLAB);
    const Outcome outcome = succeeds(FCFV("sweep", "a.ini", "boundary xmax.T", "1", "2"));
    const Csv sweep = table_in(&pool, "a.out/sweep.csv");
    for (int row = 0; row < 2; row++) {
        ASSERT_RELATIVE(cell(&sweep, row, "xmin.scalars.T.mean"), 3 + row, 1e-9);
        ASSERT_RELATIVE(cell(&sweep, row, "scalars.T.min"), 1 + row, 1e-9);
        ck_assert_double_lt(cell(&sweep, row, "a.error.T"), 1e-6);
    }
    ASSERT_CONTAINS(outcome.out, "xmax.scalars.T.diffusive_flux");
    pool_free(&pool);
}
END_TEST

#define CONVECTION                                                                                 \
    SQUARE "[scalar T]\ndiffusivity = 1\nbuoyancy = 0 1000\n[scalar c]\ndiffusivity = 0.5\n"       \
           "[boundary default]\ntype = wall\n[boundary xmax]\ntype = wall\nT = 0\nc = y\n"         \
           "[probe a]\nat = 0.3 0.6\n[boundary xmin]\ntype = wall\n"

START_TEST(a_restart_file_holds_them_by_name) {
    scratch_text("a.ini", CONVECTION "T = 1\n");
    succeeds(FCFV("run", "a.ini"));
    succeeds(FCFV("run", "a.ini", "--restart", "a.out", "-o", "same"));
    ck_assert_double_eq(number_at(summary_in("same"), "newton/iterations"), 0);
    /* One short step shows what was read, on another mesh. */
    const Outcome outcome =
        succeeds(FCFV("run", "a.ini", "--restart", "a.out", "-o", "other", "--set", "mesh.size=4 4",
                      "--set", "time.end=1e-5", "--set", "time.step=1e-5", "--set",
                      "scalar new.diffusivity=1", "--set", "initial.new=7"));
    ASSERT_CONTAINS(outcome.err, "the restart file has no scalar 'new'");
    ASSERT_RELATIVE(number_at(summary_in("other"), "probes/a/new"), 7, 1e-9);
    for (const char *const *path = (const char *const[]){"probes/a/T", "probes/a/c", NULL}; *path;
         path++)
        ASSERT_RELATIVE(number_at(summary_in("other"), *path),
                        number_at(summary_in("a.out"), *path), 0.1);
}
END_TEST

START_TEST(a_resumed_run_matches_an_unbroken_one) {
    scratch_text("a.ini", CONVECTION "T = 1 + 3*t\nc = 2 + 10*t\n[time]\nend = 0.1\nstep = 0.01\n");
    succeeds(FCFV("run", "a.ini", "-o", "whole"));
    succeeds(FCFV("run", "a.ini", "--set", "time.end=0.05"));
    ck_assert_ptr_null(strstr(succeeds(FCFV("run", "a.ini", "--restart", "a.out")).err, "afresh"));
    for (const char *const *path =
             (const char *const[]){"probes/a/T", "probes/a/c", "scalars/c/growth",
                                   "scalars/c/overshoot",
                                   "time/statistics/xmax.scalars.T.flux/mean", NULL};
         *path; path++)
        ASSERT_RELATIVE(number_at(summary_in("a.out"), *path),
                        number_at(summary_in("whole"), *path), 1e-4);
}
END_TEST

/* T = (1 + t) x + t^2 y, which the steps and the polynomials both hold exactly. */
START_TEST(data_follow_the_time) {
    Pool pool = {0};
    scratch_text(
        "a.ini",
        STREAM("T_flux = t^2*(2*y - 1)\n",
               "T_transfer = 1 + t\nT_ambient = 2 + t + t^2*y\n") "T = t^2*y\n[scalar "
                                                                  "T]\ndiffusivity = 1\nsource = x "
                                                                  "+ 2*t*y + 1 + t\n[initial]\n"
                                                                  "u = 1\nT = x\n[time]\nend = "
                                                                  "1\nstep = 0.1\n[exact]\nT = (1 "
                                                                  "+ t)*x + t^2*y\n");
    succeeds(FCFV("run", "a.ini"));
    const Csv history = table_in(&pool, "a.out/history.csv");
    for (int row = 0; row < history.rows; row++) {
        const double t = cell(&history, row, "time");
        ck_assert_double_lt(cell(&history, row, "errors.T"), 1e-4);
        ASSERT_RELATIVE(cell(&history, row, "xmax.scalars.T.bulk"), 1 + t + t * t / 2, 1e-4);
    }
    ASSERT_RELATIVE(number_at(summary_in("a.out"), "scalars/T/growth"), 1.5, 1e-4);
    ck_assert_double_lt(number_at(summary_in("a.out"), "scalars/T/imbalance"), 1e-8);
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), ">xmax.scalars.T.bulk<");
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_slab_with_each_kind_of_data_is_exact_in_every_file, 0, 2);
    tcase_add_test(tests, bulk_and_deviation_are_weighted_by_the_flow);
    tcase_add_loop_test(tests, the_bars_cover_the_errors_of_a_decaying_wave, 0, 6);
    tcase_add_test(tests, auto_raises_the_degree_for_a_scalar_in_an_exact_flow);
    tcase_add_test(tests, auto_names_a_jump_that_makes_a_flux_unbounded);
    tcase_add_test(tests, an_unresolved_front_draws_a_warning_with_its_size);
    tcase_add_loop_test(tests, data_that_jump_inside_a_face_or_a_cell_keep_their_integrals, 0, 2);
    tcase_add_loop_test(tests, an_inflow_without_a_value_draws_a_warning, 0, 2);
    tcase_add_loop_test(tests, mistakes_are_refused_with_their_cause, 0, COUNT(MISTAKES));
    tcase_add_test(tests, a_name_stays_text_in_every_file);
    tcase_add_test(tests, a_sweep_has_their_columns_and_the_command_line_replaces_a_condition);
    tcase_add_test(tests, a_restart_file_holds_them_by_name);
    tcase_add_test(tests, a_resumed_run_matches_an_unbroken_one);
    tcase_add_test(tests, data_follow_the_time);
}
