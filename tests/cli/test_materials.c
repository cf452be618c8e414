/* Viscosity laws and porous zones, as a user meets them. */
#include "base/numeric.h"
#include "support/program.h"

/* The stress is 2 |y|, so with this law the shear rate is y^2. */
#define DUCT                                                                                       \
    "[mesh]\ngenerate = box\nsize = 2 4\nlower = 0 -1\nupper = 2 1\n"                              \
    "[model]\nscheme = high-order\n"                                                               \
    "[fluid]\ndynamic_viscosity = 2*shear_rate^(-0.5)\ndensity = 4\n"                              \
    "[boundary default]\ntype = wall\n"                                                            \
    "[boundary xmin]\ntype = periodic\nwith = xmax\npressure_drop = 4\n"
#define ZONE "[zone bed]\nwhere = x < 1\npermeability = 0.01\n"

START_TEST(the_viscosity_and_the_shear_rate_are_fields) {
    scratch_text("a.ini", DUCT "[probe p]\nat = 0.3 0.8\n[line l]\nfrom = 1 -1\nto = 1 1\n");
    succeeds(FCFV("run", "a.ini"));
    json_t *summary = summary_in("a.out");
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"), 0.5, 1e-4);
    ASSERT_RELATIVE(number_at(summary, "probes/p/shear_rate"), 0.64, 1e-4);
    ASSERT_RELATIVE(number_at(summary, "probes/p/viscosity"), 2.5, 1e-4);
    const double rate = number_at(summary, "model/velocity") / number_at(summary, "model/length");
    ASSERT_RELATIVE(number_at(summary, "kinematic_viscosity"), 0.5 / sqrt(rate), 1e-12);
    ASSERT_CONTAINS(scratch_contents("a.out/l.csv"), ",viscosity,shear_rate");
    ASSERT_CONTAINS(scratch_contents("a.out/solution.vtu"), "Name=\"shear_rate\"");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "Shear rate");

    succeeds(FCFV("run", "a.ini", "--restart", "a.out", "-o", "again"));
    ck_assert_double_le(number_at(summary_in("again"), "newton/iterations"), 1);
}
END_TEST

START_TEST(a_constant_called_shear_rate_wins) {
    scratch_text("a.ini", DUCT "[constants]\nshear_rate = 4\n[probe p]\nat = 1 0\n");
    succeeds(FCFV("run", "a.ini"));
    json_t *summary = summary_in("a.out");
    ASSERT_RELATIVE(number_at(summary, "boundaries/xmax/flow_rate"), 4.0 / 3, 1e-8);
    ck_assert_ptr_null(json_at(summary, "probes/p/viscosity"));
}
END_TEST

START_TEST(a_zone_and_the_walls_share_the_driving_force) {
    scratch_text("a.ini", DUCT ZONE);
    succeeds(FCFV("sweep", "a.ini", "zone bed.forchheimer", "0", "100", "-o", "out"));
    ASSERT_CONTAINS(scratch_contents("out/sweep.csv"), "zone.bed.force_x");
    succeeds(FCFV("run", "a.ini", "--set", "zone bed.forchheimer=100"));
    json_t *summary = summary_in("a.out");
    ASSERT_RELATIVE(number_at(summary, "zones/bed/volume"), 2, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "zones/bed/force/0") +
                        2 * number_at(summary, "boundaries/ymin/force/0"),
                    8, 1e-7);
    ck_assert_double_gt(number_at(summary, "zones/bed/error/force"), 0);
}
END_TEST

START_TEST(a_zone_may_be_a_group_of_the_mesh) {
    scratch_text("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                          "$PhysicalNames\n4\n1 1 \"in\"\n1 2 \"out\"\n2 3 \"Foam\"\n2 4 \"air\"\n"
                          "$EndPhysicalNames\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 3 0 0\n4 3 1 0\n"
                          "5 1 1 0\n6 0 1 0\n$EndNodes\n$Elements\n4\n1 1 2 1 1 1 6\n"
                          "2 1 2 2 2 3 4\n3 3 2 4 1 1 2 5 6\n4 3 2 3 2 2 3 4 5\n$EndElements\n");
    scratch_text("a.ini", "[mesh]\nfile = a.msh\n[fluid]\ndynamic_viscosity = 3\ndensity = 2\n"
                          "[model]\nscheme = auto\n[boundary in]\ntype = inlet\nspeed = 1\n"
                          "[boundary out]\ntype = outlet\n[boundary default]\ntype = slip\n"
                          "[zone foam]\npermeability = 0.1\nforchheimer = 5\n");
    succeeds(FCFV("run", "a.ini"));
    ASSERT_RELATIVE(number_at(summary_in("a.out"), "overall/pressure_drop"), 2 * (30 + 10), 1e-8);
    fails(FCFV("check", "a.ini", "--set", "zone aer.permeability=1"), 2, "did you mean 'air'");
}
END_TEST

static const struct {
    const char *setting, *words;
} FAULTS[] = {
    {"fluid.dynamic_viscosity=1/(1 + shear_rate^2)", "stress falls as the shear rate rises past"},
    {"fluid.dynamic_viscosity=shear_rate < 100 ? 1 : -1", "negative at a shear rate of 10"},
    {"fluid.dynamic_viscosity=sqrt(shear_rate - 1e-3)", "not a number at a shear rate"},
    {"fluid.dynamic_viscosity=shear_rate + x", "cannot depend on x"},
    {"fluid.dynamic_viscosity=shearrate", "did you mean 'shear_rate'"},
    {"fluid.density=shear_rate", "only the viscosity"},
    {"model.scheme=second-order", "a.ini:9: dynamic_viscosity: the second-order scheme has no"},
    {"zone bed.where=x > 5", "holds at no cell"},
    {"zone bed.where=sqrt(x - 1)", "NaN or infinite at"},
    {"zone bed.permeability=0", "must be positive"},
    {"zone other.permeability=1", "no group of cells called 'other'"},
    {"zone other.where=1", "resists nothing"}};

START_TEST(faults_are_refused_with_their_place) {
    scratch_text("a.ini", DUCT ZONE);
    fails(FCFV("check", "a.ini", "--set", FAULTS[_i].setting), 2, FAULTS[_i].words);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_viscosity_and_the_shear_rate_are_fields);
    tcase_add_test(tests, a_constant_called_shear_rate_wins);
    tcase_add_test(tests, a_zone_and_the_walls_share_the_driving_force);
    tcase_add_test(tests, a_zone_may_be_a_group_of_the_mesh);
    tcase_add_loop_test(tests, faults_are_refused_with_their_place, 0, COUNT(FAULTS));
}
