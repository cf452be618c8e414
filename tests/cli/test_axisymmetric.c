/* Axisymmetric cases, as a user runs them. */
#include <limits.h>
#include <stdlib.h>

#include "support/mesh_files.h"
#include "support/program.h"

/* A pipe of radius 1 and length 4, with a swirling wall. */
#define PIPE_CASE                                                                                  \
    "[mesh]\ngenerate = box\nsize = 6 3\nupper = 4 1\n[fluid]\nkinematic_viscosity = 0.1\n"        \
    "[model]\nscheme = high-order\naxis = x\n"                                                     \
    "[boundary xmin]\ntype = inlet\nspeed = 1\nprofile = developed\n"                              \
    "[boundary xmax]\ntype = outlet\n[boundary ymin]\ntype = axis\n"                               \
    "[boundary ymax]\ntype = velocity\nw = x*x/16\n[probe middle]\nat = 3 0.5\n"

static const char *absolute(const char *name) {
    static char path[PATH_MAX];
    ck_assert_ptr_nonnull(realpath(name, path));
    return path;
}

START_TEST(a_run_shows_the_swirl_and_the_whole_revolution) {
    scratch_text("a.ini", PIPE_CASE);
    const Outcome run = succeeds(FCFV("run", "a.ini"));
    ASSERT_CONTAINS(run.out, "all is for the whole revolution");
    ASSERT_CONTAINS(run.out, "ymax: moment = -");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "Contours of swirl");
    json_t *summary = summary_in("a.out");
    ck_assert(number_at(summary, "axis") == 0 && number_at(summary, "boundaries/ymin/area") == 0);
    ASSERT_RELATIVE(number_at(summary, "boundaries/ymax/area"), 8 * M_PI, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"), M_PI, 1e-9);
    ck_assert(number_at(summary, "boundaries/ymax/force/1") == 0);
    ck_assert_double_lt(number_at(summary, "boundaries/ymax/moment/0"), -0.1);
    ck_assert_double_gt(number_at(summary, "probes/middle/velocity/2"), 0.01);
    ASSERT_RELATIVE(
        number_at(parsed_json(succeeds(FCFV("check", "a.ini", "--json")).out), "volume"), 4 * M_PI,
        1e-12);
}
END_TEST

/* A disc turns in a closed can, ever more slowly towards its rim. Only a torque tells of it. */
START_TEST(auto_raises_the_degree_for_a_torque) {
    scratch_text("a.ini",
                 "[mesh]\ngenerate = box\nsize = 2 2\n[fluid]\nkinematic_viscosity = 1\n"
                 "[model]\nscheme = auto\naxis = x\nequations = stokes\n"
                 "[solver]\naccuracy = 0.1%\n[boundary xmin]\ntype = velocity\nw = sin(pi*y)\n"
                 "[boundary default]\ntype = slip\n[boundary ymax]\ntype = wall\n");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err, "at degree 2, the torque on");
}
END_TEST

START_TEST(a_restart_keeps_the_swirl_and_refuses_a_plane_flow) {
    scratch_text("a.ini", PIPE_CASE);
    succeeds(FCFV("run", "a.ini"));
    succeeds(FCFV("run", "a.ini", "--restart", "a.out", "-o", "again"));
    ck_assert(number_at(summary_in("again"), "newton/iterations") == 0);
    succeeds(FCFV("run", "a.ini", "--restart", "a.out", "-o", "finer", "--set", "mesh.size=9 4"));
    ASSERT_RELATIVE(number_at(summary_in("finer"), "boundaries/ymax/moment/0"),
                    number_at(summary_in("a.out"), "boundaries/ymax/moment/0"), 0.01);
    scratch_text("plane.ini", CHANNEL_CASE);
    fails(FCFV("run", "plane.ini", "--restart", "a.out"), 2, "flow is axisymmetric");
    succeeds(FCFV("run", "plane.ini"));
    fails(FCFV("run", "a.ini", "--restart", "plane.out"), 2, "flow is not axisymmetric");
}
END_TEST

/* The fluid turns as a rigid body, ever faster. Third-order steps are exact for it, once started.
 */
START_TEST(a_spin_up_is_followed_in_time_and_across_a_restart) {
    scratch_text("a.ini", "[mesh]\ngenerate = box\nsize = 2 3\n[fluid]\nkinematic_viscosity = 0.1\n"
                          "[model]\nscheme = high-order\naxis = y\nfz = x\n"
                          "[time]\nend = 0.5\nstep = 0.1\n[initial]\nw = x\n"
                          "[boundary xmin]\ntype = axis\n[boundary xmax]\ntype = slip\n"
                          "[boundary default]\ntype = velocity\nw = (1 + t)*x\n"
                          "[exact]\nw = (1 + t)*x\np = ((1 + t)*x)^2/2\n");
    succeeds(FCFV("run", "a.ini"));
    succeeds(FCFV("run", "a.ini", "--restart", "a.out", "--set", "time.end=1"));
    json_t *summary = summary_in("a.out");
    ck_assert(number_at(summary, "time/end") == 1);
    ck_assert_double_lt(number_at(summary, "errors/velocity"), 1e-5);
    ck_assert_double_lt(number_at(summary, "errors/pressure"), 1e-4);
}
END_TEST

START_TEST(what_cannot_be_revolved_is_refused_with_the_cause) {
    static const char *const REFUSALS[][2] = {
        {"mesh.lower=0 -0.5",
         "crosses the x axis: its y runs from -0.5 to 1, and it has a point at"},
        {"mesh.lower=0 0.25", "is not on y = 0"},
        {"model.axis=z", "normal to z, so it cannot turn about that axis; choose x or y"},
        {"model.scheme=hybrid", "use scheme = high-order"},
        {"model.scheme=original", "use scheme = high-order"},
        {"model.scheme=second-order", "use scheme = high-order"}};
    scratch_text("a.ini", PIPE_CASE);
    for (size_t r = 0; r < sizeof REFUSALS / sizeof *REFUSALS; r++)
        fails(FCFV("run", "a.ini", "--set", REFUSALS[r][0]), 2, REFUSALS[r][1]);
    fails(FCFV("run", "a.ini", "--set", "mesh.size=2 2 2", "--set", "mesh.upper=1 1 1"), 2,
          "has no wedge patches");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini", "--set", "boundary ymin.type=wall")).err,
                    "'ymin' lies on the axis");
    scratch_text("plane.ini", CHANNEL_CASE "[boundary ymin]\ntype = axis\n");
    fails(FCFV("run", "plane.ini"), 2, "the mesh is not revolved");
}
END_TEST

START_TEST(init_finds_the_axis_of_a_wedge_which_then_gives_poiseuille_flow) {
    const char *wedge = absolute(MESH_FILES "foam_wedge");
    ASSERT_CONTAINS(succeeds(FCFV("check", wedge)).out, "to solve it as axisymmetric");
    scratch_text("a.ini", succeeds(FCFV("init", wedge)).out);
    succeeds(FCFV("run", "a.ini", "--set", "boundary inlet.profile=developed"));
    json_t *summary = summary_in("a.out");
    const double drop = 8 * number_at(summary, "kinematic_viscosity") * 2;
    ck_assert(number_at(summary, "axis") == 2 && number_at(summary, "cells") == 6);
    ASSERT_RELATIVE(number_at(summary, "boundaries/inlet/mean_pressure"), drop, 1e-5);
    ASSERT_RELATIVE(number_at(summary, "boundaries/walls/force/2"), M_PI * drop, 1e-5);
    fails(FCFV("run", "a.ini", "--set", "model.axis=x"), 2, "planes through the x axis");
    fails(FCFV("run", "a.ini", "--set", "model.axis=y"), 2, "planes through the y axis");
}
END_TEST

START_TEST(init_takes_a_boundary_for_an_axis_only_if_it_lies_on_one) {
    scratch_squares("a.msh", (Squares){.side = {"axis", "wall", "inlet", "outlet"}});
    scratch_text("a.ini", succeeds(FCFV("init", "a.msh")).out);
    ASSERT_CONTAINS(succeeds(FCFV("check", "a.ini")).out, "revolved about y");
    scratch_squares("b.msh", (Squares){.side = {"wall", "axis", "inlet", "outlet"}});
    ASSERT_CONTAINS(succeeds(FCFV("init", "b.msh")).out, "type = ?");
}
END_TEST

static fcfv_status revolve(void *mesh) {
    fcfv_mesh *revolved;
    const fcfv_status status = fcfv_mesh_revolve(mesh, 2, &revolved, NULL);
    fcfv_mesh_free(revolved);
    return status;
}

START_TEST(revolving_survives_a_lack_of_memory) {
    Mesh *wedge = read_mesh(MESH_FILES "foam_wedge");
    fail_each_allocation(revolve, wedge);
    fcfv_mesh_free(wedge);
}
END_TEST

START_TEST(the_nozzle_converges_to_a_jet_among_the_measured_ones) {
    succeeds(FCFV("run", absolute("data/examples/nozzle.ini"), "-o", "out", "--set",
                  "model.scheme=high-order"));
    const double speed = number_at(summary_in("out"), "probes/expansion/velocity/0");
    ck_assert(speed > 0.7093 && speed < 0.7534);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_run_shows_the_swirl_and_the_whole_revolution);
    tcase_add_test(tests, auto_raises_the_degree_for_a_torque);
    tcase_add_test(tests, a_restart_keeps_the_swirl_and_refuses_a_plane_flow);
    tcase_add_test(tests, a_spin_up_is_followed_in_time_and_across_a_restart);
    tcase_add_test(tests, what_cannot_be_revolved_is_refused_with_the_cause);
    tcase_add_test(tests, init_finds_the_axis_of_a_wedge_which_then_gives_poiseuille_flow);
    tcase_add_test(tests, init_takes_a_boundary_for_an_axis_only_if_it_lies_on_one);
    tcase_add_test(tests, revolving_survives_a_lack_of_memory);
    tcase_add_test(tests, the_nozzle_converges_to_a_jet_among_the_measured_ones);
}
