#include "support/mesh_files.h"

START_TEST(gmsh_gives_the_same_mesh_in_both_formats) {
    static const char *const files[][3] = {
        {MESH_FILES "duct.msh", MESH_FILES "duct.unv", MESH_FILES "duct_order2.unv"},
        {MESH_FILES "plane_41_parametric.msh", MESH_FILES "plane.unv",
         MESH_FILES "plane_order2.unv"}};
    for (int i = 0; i < COUNT(files); i++) {
        Mesh *original = read_mesh(files[i][0]), *curved = read_mesh(files[i][2]);
        expect_same_boundaries(files[i][1], original);
        expect_same_boundaries(files[i][2], original);
        /* The duct's surface has V + F - 2 edges. Each mesh has one inner edge between walls. */
        expect_straight_middles(curved, i == 0 ? 42 + 48 - 2 + 1 : 12 + 1);
        fcfv_mesh_free(original);
        fcfv_mesh_free(curved);
    }
}
END_TEST

START_TEST(older_datasets_and_every_kind_of_group_are_read) {
    Mesh *mesh = read_mesh(MESH_FILES "old.unv");
    ck_assert_int_eq(fcfv_mesh_cell(mesh, 0).type, FCFV_PYRAMID);
    ASSERT_RELATIVE(fcfv_mesh_cell(mesh, 1).volume, 1.0 / 6, 1e-14);
    expect_boundary(mesh, "base and top", 1, 1);
    expect_zone(mesh, "base and top", 1, 1.0 / 3);
    expect_boundary(mesh, "7", 1, 0.5);
    expect_boundary(mesh, "side", 2, 1);
    ck_assert_int_eq(mesh->middles, 6);
    ck_assert(has_note(mesh, "\"Inch (pound f)\", for which scale = 0.0254 "));
    ck_assert(has_note(mesh, "\"apex\" is left out") && has_note(mesh, "connectors"));
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(each_dataset_of_groups_has_its_layout) {
    static const char *const numbers[] = {"752",  "2417", "2429", "2430", "2432",
                                          "2435", "2452", "2467", "2477"};
    const char *text = file_contents(MESH_FILES "plane.unv", NULL);
    for (int i = 0; i < COUNT(numbers); i++) {
        char dataset[200];
        snprintf(dataset, sizeof dataset, "%s\n9 0 0 0 0 %s2\nmore\n8 1 %s8 2 %s\n-1\n-1\n2477\n",
                 numbers[i],
                 i == 0   ? ""
                 : i == 1 ? "0 "
                          : "0 0 ",
                 i < 5 ? "" : "0 0 ", i < 5 ? "" : "0 0");
        Mesh *mesh = read_mesh(scratch_edited("a", text, "2477\n", dataset));
        expect_boundary(mesh, "more", 2, 1);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(faults_are_named) {
    static const char *const cases[][3] = {
        {"       312", "       999", "type 999 with 5 nodes"},
        {"7         5\n", "7 2000000000\n", "with 2000000000 nodes"},
        {"0         2\nbase", "0 2000000000\nbase", "expected the"},
        {"0         2\nbase", "0 4000000000\nbase", "past the limit"},
        {"40        50\n", "40        51\n", "element 1 uses node 51"},
        {"40        50\n", "40\n", "more or fewer nodes"},
        {"8         5", "8         6", "holds element 6"},
        {"7        50", "7        51", "holds node 51"},
        {"        20         0", "        10         0", "node 10 is defined twice"},
        {"2       118", "1       118", "element 1 is defined twice"},
        {"1.00000E+00", "1,00000E+00", "comma"},
        {"    -1\n    15", "x\n    15", "the -1 that starts a dataset"}};
    const char *text = file_contents(MESH_FILES "old.unv", NULL);
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(scratch_edited("a", text, cases[i][0], cases[i][1]), cases[i][2]);
    expect_refusal_of_mesh(scratch_text("a", "    -1\n   151\n    -1\n"), "no cells");
    expect_refusal_of_mesh(scratch_bytes("a", text, strlen(text) - 7), "truncated");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, gmsh_gives_the_same_mesh_in_both_formats);
    tcase_add_test(tests, older_datasets_and_every_kind_of_group_are_read);
    tcase_add_test(tests, each_dataset_of_groups_has_its_layout);
    tcase_add_test(tests, faults_are_named);
}
