/* Usage, `check` and `init`. */
#include "base/numeric.h"
#include "cli/guess.h"
#include "support/program.h"
#include "support/shell.h"

START_TEST(help_goes_to_standard_output_and_mistakes_to_standard_error) {
    ck_assert_str_eq(succeeds(FCFV("--version")).out, "fcfv " FCFV_VERSION "\n");
    ASSERT_CONTAINS(succeeds(FCFV("--help")).out, "fcfv sweep CASE");
    ASSERT_CONTAINS(succeeds(FCFV("run", "a.ini", "--help")).out, "--restart DIR");
    ck_assert_str_eq(fails(FCFV(NULL), 2, "Usage").out, "");
    fails(FCFV("chekc"), 2, "did you mean 'check'?");
    fails(FCFV("run"), 2, "run needs one case file");
    fails(FCFV("run", "a.ini", "b.ini"), 2, "'b.ini' is one word too many");
    fails(FCFV("run", "a.ini", "--quite"), 2, "did you mean '--quiet'?");
    fails(FCFV("run", "a.ini", "-o", "--quiet"), 2, "--output needs a value");
    fails(FCFV("run", "a.ini", "--threads", "0"), 2, "from 1 to");
    fails(FCFV("run", "a.ini"), 2, "a.ini");
    fails(FCFV("run", scratch_squares("a.msh", (Squares){.all = "walls"})), 2, "fcfv init");
    fails(program_wait(program_start(ARGUMENTS("--help"), (Limits){.file_bytes = 100})), 3,
          "standard output");
}
END_TEST

START_TEST(check_measures_a_mesh_and_places_its_problems) {
    scratch_squares("a.msh", (Squares){.side = {"left", "right", NULL, "top"}, .extra_squares = 1});
    json_t *facts = parsed_json(succeeds(FCFV("check", "a.msh", "--json")).out);
    ck_assert(number_at(facts, "dimension") == 2 && number_at(facts, "cells") == 32 &&
              number_at(facts, "faces") == 80 && number_at(facts, "boundaries/top/faces") == 8);
    ASSERT_RELATIVE(number_at(facts, "volume"), 2, 1e-14);
    ASSERT_RELATIVE(number_at(facts, "boundaries/top/area"), 2, 1e-14);
    ck_assert_uint_eq(json_array_size(json_at(facts, "problems")), 2);
    const char *text = succeeds(FCFV("check", "a.msh")).out;
    ASSERT_CONTAINS(text, "8 boundary faces, between (0, 0, 0) and (3, 0, 0), have no name");
    ASSERT_CONTAINS(text, "2 pieces");
    fails(FCFV("check", scratch_text("b.msh", "$MeshFormat\n2.2 0 8\n")), 2, "b.msh");
}
END_TEST

START_TEST(check_says_which_boundaries_are_curved) {
    scratch_text("a.ini", "[mesh]\ngenerate = annulus\nradii = 1 2\nsize = 2 12\n[fluid]\n"
                          "viscosity = 1\n[boundary default]\ntype = wall\n");
    json_t *facts = parsed_json(succeeds(FCFV("check", "a.ini", "--json")).out);
    ck_assert_double_eq(number_at(facts, "boundaries/inner/true_wall/fitted"), 12);
    ASSERT_RELATIVE(number_at(facts, "boundaries/outer/true_wall/area"), 4 * M_PI, 1e-8);
    ASSERT_CONTAINS(succeeds(FCFV("check", "a.ini")).out,
                    "100 % of the faces, fitted; largest gap 0.0341, true area 6.28319");
}
END_TEST

START_TEST(check_tests_a_case_of_any_name_without_writing) {
    scratch_text("cavity", "# a comment\n\n" CAVITY_CASE);
    json_t *facts = parsed_json(succeeds(FCFV("check", "cavity", "--json")).out);
    ck_assert_double_eq(number_at(facts, "unknowns"), 2 * 60 + 84); /* inner faces; all faces */
    ck_assert_double_gt(number_at(facts, "memory_mb"), 0);
    ASSERT_CONTAINS(succeeds(FCFV("check", "cavity")).out, "memory needed");
    fails(FCFV("check", "cavity", "--set", "probe a.at=2 2"), 2, "outside");
    ck_assert(!scratch_has("cavity.out"));
}
END_TEST

START_TEST(types_are_guessed_from_names_and_patch_types) {
    static const struct {
        const char *name, *patch_type;
        Guess guess;
    } cases[] = {{"INLET_1", "patch", GUESS_INLET},
                 {"waterIn", "", GUESS_INLET},
                 {"fin", "", GUESS_UNKNOWN},
                 {"outer", "", GUESS_UNKNOWN},
                 {"solid", "", GUESS_UNKNOWN},
                 {"pressure-outlet", "", GUESS_OUTLET},
                 {"inlet_wall", "", GUESS_WALL},
                 {"inlet_pipe", "wall", GUESS_WALL},
                 {"noSlip", "", GUESS_WALL},
                 {"slip_wall", "", GUESS_SYMMETRY},
                 {"a", "symmetryPlane", GUESS_SYMMETRY},
                 {"movingWall", "wall", GUESS_MOVING_WALL},
                 {"farfield", "", GUESS_FAR_FIELD},
                 {"a", "velocity-inlet", GUESS_INLET},
                 {"a", "mass-flow-outlet", GUESS_OUTLET},
                 {"inlet", "pressure-inlet", GUESS_PRESSURE},
                 {"a", "pressure-far-field", GUESS_FAR_FIELD},
                 {"a", "shadow", GUESS_PAIRED},
                 {"walls", "pressure-outlet", GUESS_WALL},
                 {"a", "axis", GUESS_AXIS},
                 {"a", "BCInflowSubsonic", GUESS_INLET},
                 {"a", "BCTunnelOutflow", GUESS_OUTLET},
                 {"a", "BCWallViscousIsothermal", GUESS_WALL},
                 {"a", "BCWallInviscid", GUESS_SYMMETRY},
                 {"a", "BCSymmetryPlane", GUESS_SYMMETRY},
                 {"Outlet-2", "wall", GUESS_OUTLET},
                 {"inlet", "pressure-outlet", GUESS_INLET},
                 {"walls", "cyclicAMI", GUESS_PAIRED},
                 {"front", "wedge", GUESS_PAIRED},
                 {"wall", "periodic", GUESS_PAIRED},
                 {"periodic_wall", "", GUESS_PAIRED}};
    for (int c = 0; c < COUNT(cases); c++)
        ck_assert_msg(guess_boundary(cases[c].name, cases[c].patch_type) == cases[c].guess, "%s",
                      cases[c].name);
}
END_TEST

START_TEST(what_init_prints_runs) {
    static const Squares meshes[] = {
        {.side = {"inlet", "outlet", "symmetry", "walls"}},
        {.side = {"in # 1", "out ;']", "default", NULL}, .in_xz = true},
        {.side = {"Inflow", "Outflow", NULL, NULL}, .all = "everything"},
        {.side = {"a", "A", "b", "lid"}, .in_xz = true}};
    const char *text = succeeds(FCFV("init", scratch_squares("a #1.msh", meshes[_i]))).out;
    ASSERT_CONTAINS(text, "scheme = auto");
    succeeds(FCFV("run", scratch_text("a.ini", text), "--set", "probe a.at=0.5 0.95"));
    ck_assert_double_gt(number_at(summary_in("a.out"), "probes/a/velocity/0"), 0.05);
}
END_TEST

/* Each runs in a folder with m/a.msh, a link to it, and a link `far` to cases/deep. */
static const struct {
    const char *command, *saved, *path;
} INITS[] = {{"$F init m/a.msh > a.ini", "a.ini", "m/a.msh"},
             {"$F init $PWD/m/a.msh > m/a.ini", "m/a.ini", "a.msh"},
             {"cd cases && $F init ../m/a.msh > deep/a.ini", "cases/deep/a.ini", "../../m/a.msh"},
             {"$F init ./m//a.msh > far/a.ini", "far/a.ini", "../../m/a.msh"},
             {"$F init m/a.msh > m2/a.ini", "m2/a.ini", "../m/a.msh"},
             {"$F init link.msh > cases/a.ini", "cases/a.ini", "../link.msh"},
             {"$F init m/a.msh | cat > cases/a.ini", "cases/a.ini", "/"}};

START_TEST(init_names_the_mesh_from_where_the_case_is_saved) {
    char command[512], line[64];
    scratch_squares("a.msh", (Squares){.side = {"inlet", "outlet", "floor", "roof"}});
    snprintf(command, sizeof command,
             "F=$(realpath " BUILD_FOLDER "/fcfv) && cd \"$T\" && mkdir -p m m2 cases/deep && "
             "mv a.msh m && ln -s m/a.msh link.msh && ln -s cases/deep far && %s",
             INITS[_i].command);
    output_of(command);
    snprintf(line, sizeof line, "\nfile = %s", INITS[_i].path);
    ASSERT_CONTAINS(scratch_contents(INITS[_i].saved), line);
    succeeds(FCFV("check", INITS[_i].saved));
}
END_TEST

START_TEST(init_pairs_periodic_sides_by_their_names) {
    scratch_squares("a.msh", (Squares){.side = {"periodic_a", "periodic_b", "floor", "lid"}});
    scratch_text("a.ini", succeeds(FCFV("init", "a.msh")).out);
    ASSERT_CONTAINS(scratch_contents("a.ini"), "type = periodic\nwith = periodic_b");
    succeeds(FCFV("run", "a.ini", "-o", "out"));
    ASSERT_RELATIVE(number_at(summary_in("out"), "boundaries/periodic_b/flow_rate"), 0.5, 1e-8);
}
END_TEST

START_TEST(init_guesses_no_wall_for_periodic_faces_without_a_name) {
    FILE *mesh = fopen(scratch_squares("a.msh", (Squares){.side = {[2] = "floor", "lid"}}), "a");
    ck_assert_ptr_nonnull(mesh);
    fputs("$Periodic\n1\n1 2 1\n1\n5 1\n$EndPeriodic\n", mesh);
    fclose(mesh);
    scratch_text("a.ini", succeeds(FCFV("init", "a.msh")).out);
    fails(FCFV("run", "a.ini"), 2, "type = ?");
    succeeds(FCFV("run", "a.ini", "--set", "boundary default.type=periodic"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, init_names_the_mesh_from_where_the_case_is_saved, 0, COUNT(INITS));
    tcase_add_test(tests, help_goes_to_standard_output_and_mistakes_to_standard_error);
    tcase_add_test(tests, check_measures_a_mesh_and_places_its_problems);
    tcase_add_test(tests, check_says_which_boundaries_are_curved);
    tcase_add_test(tests, check_tests_a_case_of_any_name_without_writing);
    tcase_add_test(tests, types_are_guessed_from_names_and_patch_types);
    tcase_add_loop_test(tests, what_init_prints_runs, 0, 4);
    tcase_add_test(tests, init_pairs_periodic_sides_by_their_names);
    tcase_add_test(tests, init_guesses_no_wall_for_periodic_faces_without_a_name);
}
