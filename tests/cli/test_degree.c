/* What the program reads and writes for a scheme that has a degree. */
#include <stdlib.h>

#include "support/program.h"

#define HIGH_ORDER "[model]\nscheme = high-order\n"
#define DRAG "boundaries/ymax/force/0"
/* Couette flow between 16-sided walls, with probes on the true walls, midway between corners. */
#define COUETTE_CASE                                                                               \
    "[mesh]\ngenerate = annulus\nsize = 3 16\n[fluid]\nviscosity = 1\n"                            \
    "[boundary inner]\ntype = wall\n[boundary outer]\ntype = velocity\nu = -y\nv = x\n"            \
    "[probe in]\nat = cos(pi/16) sin(pi/16)\n[probe out]\nat = 2*cos(pi/16) 2*sin(pi/16)\n"

START_TEST(the_degree_is_shown_and_the_detail_comes_and_goes) {
    scratch_text("a.ini", CAVITY_CASE HIGH_ORDER "degree = 3\n[output]\nmatrix = yes\n");
    ck_assert_double_eq(
        number_at(parsed_json(succeeds(FCFV("check", "a.ini", "--json")).out), "degree"), 3);
    const Outcome run = succeeds(FCFV("run", "a.ini"));
    ASSERT_CONTAINS(run.err, "high-order scheme of degree 3");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "high-order scheme of degree 3");
    const char *sizes = scratch_contents("a.out/matrix.mtx");
    while (*sizes == '%')
        sizes = strchr(sizes, '\n') + 1;
    ck_assert_double_eq(strtod(sizes, NULL), number_at(summary_in("a.out"), "unknowns"));
    ck_assert(scratch_has("a.out/detail.vtu"));
    fails(FCFV("run", "a.ini", "--set", "solver.max_iterations=1"), 1, "max_iterations");
    ck_assert(!scratch_has("a.out/detail.vtu") && scratch_has("a.out/previous/detail.vtu"));
    const Outcome plain =
        succeeds(FCFV("run", "a.ini", "--set", "model.scheme=hybrid", "--set", "mesh.curved=no"));
    ASSERT_CONTAINS(plain.err, "a.ini:13: degree has no effect with scheme = hybrid");
    ASSERT_CONTAINS(plain.err, "curved has no effect with scheme = hybrid");
    ck_assert(!scratch_has("a.out/detail.vtu"));
    scratch_text("a.out/detail.vtu", "mine");
    fails(FCFV("run", "a.ini"), 3, "detail.vtu");
    ck_assert_str_eq(scratch_contents("a.out/detail.vtu"), "mine");
}

START_TEST(a_bad_setting_is_refused_with_its_line) {
    scratch_text("a.ini", CAVITY_CASE HIGH_ORDER "degree = 4\n");
    fails(FCFV("check", "a.ini", "--set", "mesh.size=1 1 1"), 2,
          "a.ini:13: degree is 4, but in 3D");
    scratch_text("b.ini", "[mesh]\nfeature_angle = 120\ngenerate = box\nsize = 2 2\n[fluid]\n"
                          "viscosity = 1\n[boundary default]\ntype = wall\n" HIGH_ORDER);
    fails(FCFV("check", "b.ini"), 2, "b.ini:2: feature_angle is 120");
}

START_TEST(a_sweep_over_degrees_and_schemes_gives_what_single_runs_do) {
    scratch_text("a.ini", CAVITY_CASE HIGH_ORDER);
    succeeds(FCFV("run", "a.ini"));
    succeeds(FCFV("sweep", "a.ini", "model.degree", "3", "1", "2", "2", "-o", "d"));
    succeeds(FCFV("sweep", "a.ini", "model.scheme", "hybrid", "high-order", "original", "-o", "s"));
    const double drag = number_at(summary_in("a.out"), DRAG);
    ASSERT_RELATIVE(number_at(summary_in("d/degree=2"), DRAG), drag, 1e-6);
    ASSERT_RELATIVE(number_at(summary_in("s/scheme=high-order"), DRAG), drag, 1e-6);
    ck_assert_double_eq(number_at(summary_in("d/degree=2~4"), "newton/iterations"), 0);
    ASSERT_CONTAINS(scratch_contents("d/sweep.csv"), ",degree,estimate.roughness");
}

static double speed_at(json_t *probe) {
    return hypot(number_at(probe, "velocity/0"), number_at(probe, "velocity/1"));
}

START_TEST(a_probe_on_the_true_wall_has_its_velocity) {
    scratch_text("a.ini", COUETTE_CASE HIGH_ORDER "degree = 4\n");
    succeeds(FCFV("sweep", "a.ini", "mesh.curved", "no", "yes"));
    json_t *flat = summary_in("a.out/curved=no"), *curved = summary_in("a.out/curved=yes");
    ck_assert_double_gt(speed_at(json_at(flat, "probes/in")), 0.01);
    ck_assert_double_lt(speed_at(json_at(curved, "probes/in")), 1e-4);
    ASSERT_RELATIVE(speed_at(json_at(curved, "probes/out")), 2, 1e-4);
    ck_assert_double_lt(number_at(curved, "estimate/roughness"),
                        number_at(flat, "estimate/roughness") / 100);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_degree_is_shown_and_the_detail_comes_and_goes);
    tcase_add_test(tests, a_bad_setting_is_refused_with_its_line);
    tcase_add_test(tests, a_sweep_over_degrees_and_schemes_gives_what_single_runs_do);
    tcase_add_test(tests, a_probe_on_the_true_wall_has_its_velocity);
}
