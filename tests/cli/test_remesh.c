/* What a run that misses its accuracy writes and prints. */
#include "support/program.h"

#define AUTO "[model]\nscheme = auto\n"
/* The force on a lid is unbounded, so no accuracy is met. */
#define LID                                                                                        \
    AUTO "[fluid]\nviscosity = 1\n[boundary lid]\ntype = velocity\nu = 1\n"                        \
         "[boundary default]\ntype = wall\n"

static const Squares SQUARE = {.side = {"wall", "wall", "wall", "lid"}};

START_TEST(the_size_field_comes_and_goes_with_its_run) {
    scratch_text("a.ini", CAVITY_CASE AUTO);
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err, "--set 'mesh.size=9 9' --restart a.out\n");
    ASSERT_CONTAINS(scratch_contents("a.out/sizes.pos"), "Background Field");
    fails(FCFV("run", "a.ini", "--set", "solver.max_iterations=1"), 1, "max_iterations");
    ck_assert(!scratch_has("a.out/sizes.pos") && scratch_has("a.out/previous/sizes.pos"));
    const Outcome met = succeeds(FCFV("run", "a.ini", "--set", "boundary ymax.u=0"));
    ck_assert(!strstr(met.err, "sizes.pos") && !scratch_has("a.out/sizes.pos"));
    ck_assert(!strstr(scratch_contents("a.out/report.html"), "Error share"));

    scratch_text("a.out/sizes.pos", "mine");
    fails(FCFV("run", "a.ini"), 3, "sizes.pos is in the way");
    succeeds(FCFV("run", "a.ini", "--set", "model.scheme=hybrid"));
    ck_assert_str_eq(scratch_contents("a.out/sizes.pos"), "mine");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "Error share");
}

START_TEST(the_command_names_the_geometry_and_replaces_no_mesh) {
    scratch_squares("box.msh", SQUARE);
    scratch_text("a.ini", "[mesh]\nfile = box.msh\nscale = 1000\n" LID);
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err,
                    "own .geo file: gmsh -2 GEOMETRY.geo a.out/sizes.pos -o box-refined1.msh\n");
    ASSERT_CONTAINS(scratch_contents("a.out/sizes.pos"), "(-0.08,-0.08,0,");
    scratch_text("only.geo", "");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini")).err, "run: gmsh -2 only.geo ");
    scratch_text("box.geo", "");
    scratch_squares("box-refined1.msh", SQUARE);
    const Outcome run = succeeds(FCFV("run", "a.ini", "--set", "mesh.file=box-refined1.msh"));
    ASSERT_CONTAINS(run.err, "run: gmsh -2 box.geo a.out/sizes.pos -o box-refined2.msh\n");
    ASSERT_CONTAINS(run.err, "--set mesh.file=box-refined2.msh --restart a.out\n");
}

START_TEST(paths_are_quoted_for_the_shell) {
    scratch_squares("-it's $x.msh", SQUARE);
    scratch_text("-it's $x.geo", "");
    scratch_text("a.ini", "[mesh]\nfile = -it's $x.msh\n" LID);
    ASSERT_CONTAINS(
        succeeds(FCFV("run", "a.ini", "-o", "a;b")).err,
        "gmsh -2 './-it'\\''s $x.geo' 'a;b/sizes.pos' -o './-it'\\''s $x-refined1.msh'\n");
}

START_TEST(a_mesh_from_another_mesher_is_sent_back_to_it) {
    scratch_text("one.su2", "NDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 0\n1 0\n1 1\n0 1\n"
                            "NMARK= 1\nMARKER_TAG= lid\nMARKER_ELEMS= 1\n3 2 3\n");
    scratch_text("other.geo", "");
    scratch_text("a.ini", "[mesh]\nfile = one.su2\n" LID);
    const Outcome run = succeeds(FCFV("run", "a.ini"));
    ASSERT_CONTAINS(run.err, "where error_share is large");
    ASSERT_CONTAINS(run.err, "GEOMETRY.geo a.out/sizes.pos -o one-refined1.msh\n");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_size_field_comes_and_goes_with_its_run);
    tcase_add_test(tests, the_command_names_the_geometry_and_replaces_no_mesh);
    tcase_add_test(tests, paths_are_quoted_for_the_shell);
    tcase_add_test(tests, a_mesh_from_another_mesher_is_sent_back_to_it);
}
