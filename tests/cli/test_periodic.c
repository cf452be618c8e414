/* Periodic sides in case files. */
#include <limits.h>
#include <stdlib.h>

#include "support/program.h"

#define PERIODIC_CASE                                                                              \
    "[mesh]\ngenerate = box\nsize = 1 2\nupper = 3 1\n[fluid]\nkinematic_viscosity = 0.1\n"        \
    "density = 2\n[model]\nscheme = high-order\n[boundary default]\ntype = wall\n"
#define XMIN "[boundary xmin]\ntype = periodic\n"
#define SLIP_WALLS "[boundary ymin]\ntype = slip\n[boundary ymax]\ntype = slip\n"
#define XMAX "[boundary xmax]\ntype = periodic\n"

static json_t *run(const char *text) {
    ck_assert_ptr_null(
        strstr(succeeds(FCFV("run", scratch_text("a.ini", text), "-o", "out")).err, "warning"));
    return summary_in("out");
}

/* A flow rate of 1 along this channel needs a drop of 12 mu L = 7.2. */
START_TEST(either_side_may_drive_the_flow) {
    static const char *const CASES[] = {
        PERIODIC_CASE XMIN "with = xmax\npressure_drop = 7.2\n",
        PERIODIC_CASE XMIN "with = xmax\nflow_rate = 1\n",
        PERIODIC_CASE XMIN "with = xmax\n" XMAX "pressure_drop = -7.2\n",
        PERIODIC_CASE XMIN "with = xmax\n" XMAX "with = xmin\nflow_rate = -1\n"};
    json_t *summary = run(CASES[_i]);
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmin/flow_rate"), -1, 1e-8);
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"), 1, 1e-8);
    ASSERT_RELATIVE(number_at(summary, "overall/pressure_drop"), 7.2, 1e-8);
    ck_assert_int_eq(json_at(summary, "boundaries/xmin/pressure_drop") != NULL, _i == 1);
    if (_i == 3)
        ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/pressure_drop"), -7.2, 1e-8);
}
END_TEST

/* Between slip walls, rho L du/dt is the drop. */
START_TEST(a_drop_may_depend_on_time) {
    json_t *summary = run(PERIODIC_CASE XMIN "with = xmax\npressure_drop = 6*cos(t)\n" SLIP_WALLS
                                             "[time]\nend = 1\n");
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"), sin(1), 1e-3);
}
END_TEST

/* The drop is 8 mu L U / R^2. */
START_TEST(an_axisymmetric_pipe_has_the_drop_of_poiseuille_flow) {
    scratch_text("a.ini",
                 PERIODIC_CASE XMIN "with = xmax\nflow_rate = pi\n[boundary ymin]\ntype = axis\n");
    succeeds(FCFV("run", "a.ini", "-o", "out", "--set", "model.axis=x"));
    ASSERT_RELATIVE(number_at(summary_in("out"), "boundaries/xmin/pressure_drop"), 4.8, 1e-7);
    scratch_text("a.ini", PERIODIC_CASE XMIN "with = ymin\n");
    fails(FCFV("check", "a.ini", "--set", "model.axis=x"), 2, "'ymin': it lies on the axis");
}
END_TEST

/* The source holds T = sin(k x + 1) y (1 - y) against Poiseuille flow and diffusion. */
START_TEST(a_scalar_is_periodic_too) {
    scratch_text("a.ini", PERIODIC_CASE
                 "T = 0\n" XMIN "with = xmax\nflow_rate = 1\n"
                 "[constants]\nk = 2*pi/3\n[scalar T]\ndiffusivity = 0.1\n"
                 "source = 6*(y - y^2)^2*k*cos(k*x + 1) + 0.1*sin(k*x + 1)*(k^2*(y - y^2) + 2)\n"
                 "[exact]\nu = 6*(y - y^2)\nT = sin(k*x + 1)*(y - y^2)\n");
    succeeds(FCFV("run", "a.ini", "-o", "out", "--set", "mesh.size=8 3"));
    ck_assert_double_lt(number_at(summary_in("out"), "errors/T"), 0.003);
}
END_TEST

START_TEST(faults_are_named) {
    static const char *const CASES[][2] = {
        {PERIODIC_CASE XMIN, "with = NAME"},
        {PERIODIC_CASE XMIN "with = xmax\n" SLIP_WALLS, "nothing holds the fluid"},
        {PERIODIC_CASE XMIN "with = xmin\n", "its own partner"},
        {PERIODIC_CASE XMIN "with = right\n", "a.ini:14: boundary 'right'"},
        {PERIODIC_CASE XMIN "with = ymax\n", "do not match"},
        {PERIODIC_CASE XMIN "with = xmax\n[boundary xmax]\ntype = wall\n", "another type"},
        {PERIODIC_CASE XMIN "with = xmax\nflow_rate = 1\n" XMAX "flow_rate = 1\n", "only one"},
        {PERIODIC_CASE XMIN "with = xmax\nflow_rate = 1\npressure_drop = 1\n", "not both"},
        {PERIODIC_CASE XMIN "with = xmax\npressure_drop = y\n", "one number"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        fails(FCFV("check", scratch_text("a.ini", CASES[i][0])), 2, CASES[i][1]);
}
END_TEST

/* The published value has four digits. */
START_TEST(the_example_has_the_published_permeability_within_its_bar) {
    char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath("data/examples/permeability.ini", path));
    succeeds(FCFV("run", path, "-o", "out"));
    json_t *side = json_at(summary_in("out"), "boundaries/xmin");
    const double bar = number_at(side, "error/pressure_drop");
    ck_assert_double_lt(bar, 0.5);
    ck_assert_double_eq_tol(number_at(side, "pressure_drop"), 102.9, bar + 0.05);
}
END_TEST

START_TEST(init_writes_the_pair_of_a_sector) {
    char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath("data/meshes/sector.msh.gz", path));
    const char *text = succeeds(FCFV("init", path)).out;
    ASSERT_CONTAINS(text, "[boundary first]\ntype = periodic\nwith = second");
    succeeds(FCFV("run", scratch_text("a.ini", text), "-o", "out", "--set",
                  "boundary first.pressure_drop=pi/4", "--set", "fluid.kinematic_viscosity=1"));
    /* Dean's flow, for dp/dtheta = -1 between the radii 1 and 2. */
    ASSERT_RELATIVE(number_at(summary_in("out"), "boundaries/second/flow_rate"),
                    3.0 / 8 - 2 * log(2) * log(2) / 3, 1e-4);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, either_side_may_drive_the_flow, 0, 4);
    tcase_add_test(tests, a_drop_may_depend_on_time);
    tcase_add_test(tests, an_axisymmetric_pipe_has_the_drop_of_poiseuille_flow);
    tcase_add_test(tests, a_scalar_is_periodic_too);
    tcase_add_test(tests, faults_are_named);
    tcase_add_test(tests, the_example_has_the_published_permeability_within_its_bar);
    tcase_add_test(tests, init_writes_the_pair_of_a_sector);
}
