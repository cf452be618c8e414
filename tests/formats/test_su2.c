#include "support/mesh_files.h"

#define DIMENSION "NDIME= 2\n"
#define CELLS "NELEM= 2\n5 0 1 2 0\n5 0 2 3 1\n"
#define POINTS "NPOIN= 4\n0 0 0\n2 0 1\n2 1 2\n0 1 3\n"
#define MARKERS "NMARK= 1\nMARKER_TAG= low\nMARKER_ELEMS= 1\n3 0 1\n"

static const char rectangle[] = DIMENSION CELLS POINTS MARKERS;

START_TEST(what_gmsh_exports_is_the_mesh_of_its_own_format) {
    Mesh *solid = read_mesh(MESH_FILES "solid.su2");
    ck_assert_int_eq(solid->cells, 49);
    ASSERT_RELATIVE(fcfv_mesh_describe(solid).volume, 4, 1e-12);
    expect_boundary(solid, "all_sides", 41, 16);
    fcfv_mesh_free(solid);
    Mesh *plane = read_mesh(MESH_FILES "plane_41_parametric.msh");
    expect_same_mesh(MESH_FILES "plane_order2.su2", plane);
    fcfv_mesh_free(plane);
    plane = read_mesh(MESH_FILES "plane_order2.su2");
    ck_assert(has_note(plane, "corner nodes"));
    fcfv_mesh_free(plane);
}
END_TEST

START_TEST(layout_and_extra_sections_do_not_matter) {
    static const char *const cases[][2] = {
        {rectangle, MARKERS POINTS CELLS DIMENSION},
        {DIMENSION, "% NDIME= 3\n\nNZONE= 1\nIZONE= 1\n\tndime\t=2% plane\nAOA_OFFSET= 0\n"},
        {"5 0 2 3 1", "% a comment\n\n\t5\t0\t2\t3"},
        {"NPOIN= 4\n0 0 0\n2 0 1", "NPOIN=4 4\n0 0\n0.2D+01 0 % no index"},
        {"= low", "=\t\"low\"  % a comment"},
        {"3 0 1\n", "3 0 1"},
        {"3 0 1\n", "3 0 1\nNPERIODIC= 1\n0 0 0\nFFD_NBOX= 1\nFFD_SURFACE_POINTS= 1\nlow 1 0.5\n"}};
    Mesh *plain = read_mesh(scratch_text("plain", rectangle));
    ASSERT_RELATIVE(fcfv_mesh_describe(plain).volume, 2, 1e-14);
    expect_boundary(plain, "low", 1, 2);
    for (int i = 0; i < COUNT(cases); i++)
        expect_same_mesh(scratch_edited("edited", rectangle, cases[i][0], cases[i][1]), plain);
    fcfv_mesh_free(plain);
}
END_TEST

START_TEST(faults_and_unsupported_features_are_refused_with_their_line) {
    static const char *const cases[][3] = {
        {DIMENSION, "NZONE= 2\n" DIMENSION, ":1: SU2 meshes of several zones"},
        {MARKERS, MARKERS DIMENSION CELLS, "several zones"},
        {"NPOIN= 4", "NPOIN= 4 3", ":5: halo cells"},
        {"low", "SEND_RECEIVE", ":11: halo cells"},
        {"NDIME= 2", "NDIME= 4", ":1: NDIME is 4"},
        {"NDIME= 2", "NDIME= 3", ":3: element type 5 is not supported for a cell"},
        {DIMENSION, "", "NDIME"},
        {"NELEM= 2", "NELEM= 9000000000", ":2: the number of elements is 9000000000"},
        {"NELEM= 2", "NELEM= 1", ":4: more lines follow NELEM"},
        {"NELEM= 2", "NELEM= 3", ":5: expected an element type"},
        {"5 0 1 2 0", "5 0 1", ":3: the line ends"},
        {"5 0 1 2 0", "5 0 1 4", ":3: an element uses point 4"},
        {"5 0 1 2 0", "5 0 -1 2", ":3: an element uses point -1"},
        {"2 1 2", "2 inf 2", ":8: expected a coordinate"},
        {"NMARK= 1", "NMARK= 2", "truncated"},
        {MARKERS, "", "NMARK"},
        {"MARKER_TAG= low\n", "", "needs a MARKER_TAG"},
        {"low", "", ":11: a boundary has an empty name"},
        {"3 0 1", "3 1 3", "\"low\""}};
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(scratch_edited("edited", rectangle, cases[i][0], cases[i][1]),
                               cases[i][2]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, what_gmsh_exports_is_the_mesh_of_its_own_format);
    tcase_add_test(tests, layout_and_extra_sections_do_not_matter);
    tcase_add_test(tests, faults_and_unsupported_features_are_refused_with_their_line);
}
