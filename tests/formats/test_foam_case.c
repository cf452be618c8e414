/* Which mesh of an OpenFOAM case is read: times, regions and processors. */
#include <sys/stat.h>

#include "base/format.h"
#include "support/mesh_files.h"

/* The stored meshes have different numbers of cells. */
enum { FLAT = 6, ONE_CELL = 1, DUAL = 27 };

static void make_folders(const char *path) {
    for (const char *slash = path; (slash = strchr(slash, '/')); slash++) {
        char folder[200];
        format_text(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(scratch_path(folder), 0700);
    }
}

static const char *put_file(const char *folder, const char *mesh, const char *name) {
    char source[200], copy[200];
    format_text(source, sizeof source, MESH_FILES "foam_%s/%s", mesh, name);
    format_text(copy, sizeof copy, "%s/polyMesh/%s", folder, name);
    make_folders(copy);
    size_t size;
    const char *bytes = file_contents(source, &size);
    return scratch_bytes(copy, bytes, size);
}

static void put_mesh(const char *folder, const char *mesh) {
    static const char *const names[] = {"points", "faces", "owner", "neighbour", "boundary"};
    for (int i = 0; i < COUNT(names); i++)
        put_file(folder, mesh, names[i]);
}

static void expect_mesh(const char *path, int cells, const char *doubt) {
    Mesh *mesh = read_mesh(scratch_path(path));
    ck_assert_int_eq(mesh->cells, cells);
    ck_assert_msg(doubt ? mesh->doubt && strstr(mesh->doubt, doubt) : !mesh->doubt, "%s: %s", path,
                  mesh->doubt ? mesh->doubt : "no doubt");
    fcfv_mesh_free(mesh);
}

START_TEST(a_case_gives_its_latest_mesh_and_a_named_one_is_taken_as_it_is) {
    put_mesh("constant", "one_cell");
    put_mesh("20.orig", "dual");
    make_folders("30/");
    scratch_text("case.foam", "");
    expect_mesh(".", ONE_CELL, NULL);
    put_mesh("0", "dual");
    expect_mesh(".", DUAL, NULL);
    put_mesh("9", "dual");
    put_mesh("1e+01", "flat");
    expect_mesh(".", FLAT, NULL);
    expect_mesh("case.foam", FLAT, NULL);
    expect_mesh("1e+01/", FLAT, NULL);
    expect_mesh("9/polyMesh", DUAL, "later mesh, in 1e+01/polyMesh");
    expect_mesh("constant/polyMesh/faces", ONE_CELL, "later mesh, in 1e+01/polyMesh");
    expect_mesh("20.orig", DUAL, NULL);
}
END_TEST

static double least_x(const char *path) {
    Mesh *mesh = read_mesh(scratch_path(path));
    const double x = fcfv_mesh_describe(mesh).lower[0];
    ck_assert_int_eq(mesh->cells, FLAT);
    fcfv_mesh_free(mesh);
    return x;
}

/* Moves the edge of the mesh at the origin to another x. */
static void put_moved_points(const char *folder, const char *x) {
    char name[200], point[50];
    const char *path = put_file(folder, "flat", "points");
    format_text(name, sizeof name, "%s/polyMesh/points", folder);
    for (int edits = 0; edits < 2; edits++) {
        format_text(point, sizeof point, "(%s 0 ", x);
        scratch_edited(name, file_contents(path, NULL), "(0 0 ", point);
    }
}

START_TEST(a_time_with_only_points_moves_the_cells_before_it) {
    put_mesh("constant", "dual");
    put_mesh("1", "flat");
    put_moved_points("0.5", "-5");
    ck_assert_double_eq(least_x("."), 0);
    put_moved_points("2", "-2");
    put_moved_points("2.5", "-3");
    ck_assert_double_eq(least_x("."), -3);
    ck_assert_double_eq(least_x("2"), -2);
    ck_assert_double_eq(least_x("2/polyMesh"), -2);
    ck_assert_double_eq(least_x("1"), 0);
    expect_mesh("2", FLAT, "later mesh, in 2.5/polyMesh");
}
END_TEST

START_TEST(regions_are_named_and_each_can_be_read) {
    put_mesh("constant/solid", "one_cell");
    put_mesh("constant/fluid", "flat");
    make_folders("system/");
    scratch_text("system/blockMeshDict", "");
    expect_refusal_of_mesh(scratch_path("."), "multi-region OpenFOAM case, with 2 meshes");
    expect_refusal_of_mesh(scratch_path("constant"), "constant/fluid");
    expect_mesh("constant/fluid", FLAT, NULL);
    put_mesh("constant", "dual");
    expect_mesh(".", DUAL, "all of it is fluid");
    put_moved_points("1/fluid", "-1");
    ck_assert_double_eq(least_x("1/fluid"), -1);
    expect_mesh("constant/fluid/polyMesh", FLAT, "later mesh, in 1/fluid/polyMesh");
    expect_mesh("constant/solid", ONE_CELL, NULL);
}
END_TEST

START_TEST(a_decomposed_case_is_told_to_be_reconstructed) {
    put_mesh(_i ? "processors4/constant" : "processor0/constant", "one_cell");
    make_folders("system/");
    scratch_text("system/blockMeshDict", "");
    expect_refusal_of_mesh(scratch_path("."), "decomposed");
    put_mesh("constant", "flat");
    expect_mesh(".", FLAT, NULL);
    if (_i)
        put_mesh("processors4/2", "dual");
    else
        scratch_text("processor0/constant/polyMesh/cellLevel", "");
    expect_mesh(".", FLAT, "reconstructParMesh");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_case_gives_its_latest_mesh_and_a_named_one_is_taken_as_it_is);
    tcase_add_test(tests, a_time_with_only_points_moves_the_cells_before_it);
    tcase_add_test(tests, regions_are_named_and_each_can_be_read);
    tcase_add_loop_test(tests, a_decomposed_case_is_told_to_be_reconstructed, 0, 2);
}
