/* Groups that are more than a plain piece of the boundary, and the warnings that they give. */
#include <stdio.h>
#include <sys/stat.h>

#include "base/numeric.h"
#include "case/phrase.h"
#include "support/mesh_files.h"
#include "support/program.h"

enum { N = 16, ROW = N + 1 };
enum { INLET = 1, OUTLET, WALLS, PLATE };

static Pool pool;

static void put_edges(FILE *file, int group, int entity, int first, int step, int *tag) {
    for (int i = 0; i < N; i++)
        fprintf(file, "%d 1 2 %d %d %d %d\n", ++*tag, group, entity, first + i * step,
                first + (i + 1) * step);
}

/* The unit square. Its line y = 1/2 is in the group "plate", in "walls", in both or in neither.
 * Its top and bottom are curves 3 and 4, in the group `sides`, which may be 0. */
static void write_channel(bool in_plate, bool in_walls, int sides, const char *tail) {
    FILE *file = fopen(scratch_path("channel.msh"), "w");
    fprintf(file,
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n4\n1 1 \"inlet\"\n"
            "1 2 \"outlet\"\n1 3 \"walls\"\n1 4 \"plate\"\n$EndPhysicalNames\n$Nodes\n%d\n",
            ROW * ROW);
    for (int j = 0; j < ROW; j++)
        for (int i = 0; i < ROW; i++)
            fprintf(file, "%d %g %g 0\n", 1 + j * ROW + i, (double)i / N, (double)j / N);
    fprintf(file, "$EndNodes\n$Elements\n%d\n", N * (N + 2 + 2 * !!sides + in_plate + in_walls));
    int tag = 0;
    put_edges(file, INLET, 1, 1, ROW, &tag);
    put_edges(file, OUTLET, 2, ROW, ROW, &tag);
    for (int group = WALLS; group <= PLATE; group++)
        if (group == WALLS ? in_walls : in_plate)
            put_edges(file, group, 5, 1 + N / 2 * ROW, 1, &tag);
    for (int top = 0; top < 2 && sides; top++)
        put_edges(file, sides, 3 + top, 1 + top * N * ROW, 1, &tag);
    for (int c = 0; c < N * N; c++) {
        const int a = 1 + c / N * ROW + c % N;
        fprintf(file, "%d 3 2 9 1 %d %d %d %d\n", ++tag, a, a + 1, a + ROW + 1, a + ROW);
    }
    fprintf(file, "$EndElements\n%s", tail);
    fclose(file);
}

/* A pressure drop of 12 drives the flow rate 1 through the open square, and 1/4 past the plate. */
static const char *write_case(const char *mesh, const char *rest) {
    const char *path =
        scratch_text("a.ini", phrase_of(&pool,
                                        "[mesh]\nfile = %s\n[fluid]\nviscosity = 1\n[model]\n"
                                        "scheme = second-order\n[boundary inlet]\ntype = pressure\n"
                                        "pressure = 12\n[boundary outlet]\ntype = pressure\n%s",
                                        mesh, rest));
    pool_free(&pool);
    return path;
}

#define WALL(name) "[boundary " name "]\ntype = wall\n"

/* These meshes are coarse, and the warnings that say so are right. */
static int warnings_about_input(json_t *summary) {
    int count = 0;
    for (size_t w = 0; w < json_array_size(json_at(summary, "warnings")); w++) {
        const char *text = json_string_value(json_array_get(json_at(summary, "warnings"), w));
        count += !strstr(text, "the answer is doubtful") && !strstr(text, "the accuracy of 1 %");
    }
    return count;
}

/* Runs quietly. There must be just the warning with these words, or none. */
static json_t *run_warning_of(const char *path, const char *words) {
    const Outcome outcome = succeeds(FCFV("run", path, "--quiet"));
    json_t *summary = summary_in("a.out");
    ck_assert_msg(warnings_about_input(summary) == (words != NULL), "%s", outcome.err);
    if (words) {
        ASSERT_CONTAINS(outcome.err, words);
        ASSERT_CONTAINS(json_string_value(json_at(summary, "warnings/0")), words);
    }
    return summary;
}

static void assert_flow_rate(json_t *summary, double exact) {
    ASSERT_RELATIVE(number_at(summary, "boundaries/outlet/flow_rate"), exact, 0.05);
}

START_TEST(interior_faces_without_a_condition_stay_open_with_a_warning) {
    const bool mixed = _i > 0;
    write_channel(!mixed, mixed, WALLS, "");
    json_t *summary =
        run_warning_of(write_case("channel.msh", _i == 1 ? WALL("walls") : WALL("default")),
                       mixed ? "16 of the 48 faces of 'walls' lie inside"
                             : "add [boundary plate] with type = wall");
    assert_flow_rate(summary, 1);
    ASSERT_RELATIVE(number_at(summary, "boundaries/walls/area"), 2, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "boundaries/walls/momentum_force/0"), 12, 1e-3);
    ck_assert_ptr_null(json_at(summary, "boundaries/plate"));
}
END_TEST

START_TEST(a_condition_makes_an_interior_group_a_baffle_in_every_command) {
    write_channel(true, _i, WALLS, "");
    const char *path = write_case("channel.msh", WALL("plate") WALL("walls"));
    json_t *summary = run_warning_of(path, NULL);
    assert_flow_rate(summary, 0.25);
    ASSERT_RELATIVE(number_at(summary, "boundaries/plate/area"), 2, 1e-12);
    ASSERT_RELATIVE(number_at(summary, "boundaries/plate/momentum_force/0"), 6, 1e-3);
    ASSERT_CONTAINS(scratch_contents("a.out/boundary.vtu"), "NumberOfCells=\"96\"");
    ASSERT_CONTAINS(scratch_contents("a.out/report.html"), "plate");

    succeeds(FCFV("run", path, "--restart", "a.out", "-o", "again"));
    ck_assert_double_eq(number_at(summary_in("again"), "newton/iterations"), 0);
    succeeds(FCFV("sweep", path, "fluid.viscosity", "1", "2", "-o", "swept"));
    assert_flow_rate(summary_in("swept/viscosity=2"), 0.125);
    succeeds(FCFV("run", path, "--set", "model.scheme=high-order", "-o", "high"));
    ASSERT_RELATIVE(number_at(summary_in("high"), "boundaries/outlet/flow_rate"), 0.25, 1e-8);
    ASSERT_RELATIVE(number_at(summary_in("high"), "boundaries/plate/momentum_force/0"), 6, 1e-8);
    ASSERT_CONTAINS(succeeds(FCFV("check", path)).out, "2 pieces");
    ASSERT_CONTAINS(succeeds(FCFV("check", "channel.msh")).out, "a condition makes it a baffle");
    scratch_text("a.ini", succeeds(FCFV("init", "channel.msh")).out);
    ASSERT_RELATIVE(number_at(run_warning_of("a.ini", NULL), "boundaries/plate/area"), 2, 1e-12);
}
END_TEST

START_TEST(periodic_faces_that_fall_to_the_default_give_a_warning) {
    write_channel(false, false, _i ? WALLS : 0, "$Periodic\n1\n1 4 3\n1\n273 1\n$EndPeriodic\n");
    run_warning_of(write_case("channel.msh", WALL("default")),
                   "of type periodic in the mesh file, but the default boundary makes them walls");
    run_warning_of(write_case("channel.msh", _i ? WALL("walls") : WALL("unnamed")), NULL);
}
END_TEST

/* A stored OpenFOAM mesh, with other entries for its patch "walls". */
static void write_foam(const char *entries) {
    static const char *const names[] = {"points", "faces", "owner", "neighbour", "boundary"};
    mkdir(scratch_path("polyMesh"), 0700);
    for (int i = 0; i < COUNT(names); i++) {
        size_t size;
        const char *bytes =
            file_contents(phrase_of(&pool, MESH_FILES "foam_flat/%s", names[i]), &size);
        scratch_bytes(phrase_of(&pool, "polyMesh/%s", names[i]), bytes, size);
    }
    scratch_edited("polyMesh/boundary", scratch_contents("polyMesh/boundary"),
                   "inGroups        1(wall);", entries);
}

START_TEST(a_patch_that_is_no_wall_warns_under_a_default_wall) {
    static const char *const types[] = {"cyclic", "cyclicAMI", "wedge", "processor",
                                        "symmetryPlane"};
    write_foam(phrase_of(&pool, "type %s;", types[_i]));
    run_warning_of(write_case("polyMesh", WALL("default")), types[_i]);
}
END_TEST

START_TEST(a_patch_group_gives_way_to_its_patches_and_to_smaller_groups) {
    write_foam("inGroups 2(all solid);");
    scratch_edited("polyMesh/boundary", scratch_contents("polyMesh/boundary"), "patch;",
                   "patch; inGroups (all);");
    static const char *const sections[] = {WALL("walls"),
                                           WALL("solid"),
                                           WALL("all"),
                                           WALL("solid") "[boundary all]\ntype = symmetry\n",
                                           "[boundary all]\ntype = symmetry\n" WALL("solid"),
                                           "[boundary solid]\ntype = symmetry\n" WALL("walls")};
    double expected = 0;
    for (int s = 0; s < COUNT(sections); s++) {
        const char *rest = phrase_of(&pool, "[reference]\n%s", sections[s]);
        json_t *summary = run_warning_of(write_case("polyMesh", rest), NULL);
        const double drag = number_at(summary, "boundaries/walls/cd");
        expected = s == 0 ? drag : expected;
        ck_assert(drag > 0 && drag == expected);
        ck_assert((json_at(summary, "boundaries/solid") != NULL) == (s != 0 && s != 2));
    }
    scratch_text("a.ini", succeeds(FCFV("init", "polyMesh")).out);
    succeeds(FCFV("check", "a.ini"));
}
END_TEST

START_TEST(a_later_mesh_that_is_not_used_gives_a_warning) {
    write_foam("");
    mkdir(scratch_path("constant"), 0700);
    rename(scratch_path("polyMesh"), scratch_path("constant/polyMesh"));
    write_foam("");
    mkdir(scratch_path("2"), 0700);
    rename(scratch_path("polyMesh"), scratch_path("2/polyMesh"));
    run_warning_of(write_case("constant/polyMesh", WALL("default")), "later mesh, in 2/polyMesh");
    run_warning_of(write_case(".", WALL("default")), NULL);
}
END_TEST

START_TEST(an_outlet_that_lets_fluid_in_is_told_to_be_a_pressure_boundary) {
    write_channel(false, false, WALLS, "");
    const char *path = write_case("channel.msh", WALL("default"));
    scratch_edited("a.ini", scratch_contents("a.ini"), "type = pressure", "type = outlet");
    json_t *summary = run_warning_of(path, "backflow on 100 % of the area of 'inlet'");
    ASSERT_CONTAINS(json_string_value(json_at(summary, "warnings/0")), "type = pressure");
}
END_TEST

START_TEST(a_guessed_speed_is_said_beside_the_drag_coefficient) {
    write_channel(false, false, WALLS, "");
    const char *path = write_case("channel.msh", _i ? WALL("walls") "[reference]\nvelocity = 1\n"
                                                    : WALL("walls") "[reference]\nlength = 1\n");
    const char *line = strstr(succeeds(FCFV("run", path)).out, "walls: Cd");
    ck_assert_ptr_nonnull(line);
    ck_assert_int_eq(!memmem(line, strcspn(line, "\n"), "guessed", 7), _i);
    ck_assert_int_eq(!strstr(scratch_contents("a.out/report.html"), "Speed guessed"), _i);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, interior_faces_without_a_condition_stay_open_with_a_warning, 0, 3);
    tcase_add_loop_test(tests, a_condition_makes_an_interior_group_a_baffle_in_every_command, 0, 2);
    tcase_add_loop_test(tests, periodic_faces_that_fall_to_the_default_give_a_warning, 0, 2);
    tcase_add_loop_test(tests, a_patch_that_is_no_wall_warns_under_a_default_wall, 0, 5);
    tcase_add_test(tests, a_patch_group_gives_way_to_its_patches_and_to_smaller_groups);
    tcase_add_test(tests, a_later_mesh_that_is_not_used_gives_a_warning);
    tcase_add_test(tests, an_outlet_that_lets_fluid_in_is_told_to_be_a_pressure_boundary);
    tcase_add_loop_test(tests, a_guessed_speed_is_said_beside_the_drag_coefficient, 0, 2);
}
