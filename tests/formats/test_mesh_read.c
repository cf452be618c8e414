#include <ctype.h>
#include <stdlib.h>

#include "base/random.h"
#include "support/mesh_files.h"

static const char *const text_files[] = {MESH_FILES "solid_41.msh",       MESH_FILES "solid_22.msh",
                                         MESH_FILES "plane_40_parts.msh", MESH_FILES "solid.su2",
                                         MESH_FILES "duct.cas",           MESH_FILES "hanging.cas",
                                         MESH_FILES "plane.unv",          MESH_FILES "old.unv"};
static const char *const binary_files[] = {MESH_FILES "solid_41_binary_parts.msh",
                                           MESH_FILES "plane_22_binary_parametric.msh"};

static const char *any_file(int i) {
    return i < COUNT(text_files) ? text_files[i] : binary_files[i - COUNT(text_files)];
}

enum { FILES = COUNT(text_files) + COUNT(binary_files) };

typedef struct {
    const char *start, *line_end;
    int width; /* of a character, as write_integer takes it */
    bool big_endian, upper_case;
} Editor;

static const char *saved_by(Editor editor, const char *text) {
    const char *path = scratch_path("saved");
    const Writer writer = {fopen(path, "wb"), editor.big_endian};
    fputs(editor.start, writer.file);
    for (; *text; text++) {
        const char letter[2] = {editor.upper_case ? (char)toupper(*text) : *text};
        for (const char *c = *text == '\n' ? editor.line_end : letter; *c; c++)
            write_integer(&writer, editor.width, *c);
    }
    fclose(writer.file);
    return path;
}

START_TEST(the_way_an_editor_saves_a_mesh_does_not_matter) {
    static const Editor editors[] = {{"\xEF\xBB\xBF", "\r\n", .width = 1},
                                     {"", "\r", .width = 1},
                                     {"\n\n  ", " \t\n\n\t", .width = 1},
                                     {"", "\n", .width = 1, .upper_case = true},
                                     {"\xFF\xFE", "\r\n", .width = 2},
                                     {"", "\n", .width = 2, .big_endian = true},
                                     {"", "\n", .width = 4}};
    for (int i = 0; i < COUNT(text_files); i++) {
        Mesh *plain = read_mesh(text_files[i]);
        for (int e = 0; e < COUNT(editors); e++)
            expect_same_mesh(saved_by(editors[e], file_contents(text_files[i], NULL)), plain);
        fcfv_mesh_free(plain);
    }
}
END_TEST

START_TEST(gzip_and_the_format_are_recognised_whatever_the_name) {
    for (int i = 0; i < FILES; i++) {
        size_t size;
        const char *bytes = file_contents(any_file(i), &size);
        Mesh *plain = read_mesh(any_file(i));
        expect_same_mesh(scratch_gzipped("mesh.stl", bytes, size), plain);
        fcfv_mesh_free(plain);
    }
}
END_TEST

START_TEST(other_formats_are_refused_by_name) {
    static const char *const cases[][2] = {
        {"solid a\n  facet normal 0 0 1\n", "STL"},
        {"ISO-10303-21;\nHEADER;\n", "STEP"},
        {"// a box\nPoint(1) = {0, 0, 0};\n", "Gmsh script"},
        {"(0 \"Grid\")\n(2 3)\n", "Fluent's syntax but no faces"},
        {"# vtk DataFile Version 2.0\n", "VTK"},
        {"\x89HDF\r\n ENS_MAA", "from Salome as UNV"},
        {"PK\3\4", "ZIP"},
        {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
        {"[mesh]\nfile = a.msh\n", "case file"},
        {" \n", "empty"},
        {"hello\n", "starts with \"hello\""}};
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(scratch_text("a.msh", cases[i][0]), cases[i][1]);
    expect_refusal_of_mesh(scratch_text("a.GEO", "Box(1) = {0, 0, 0, 1, 1, 1};"), "Gmsh script");
    expect_refusal_of_mesh(scratch_text("a.cas.h5", "\x89HDF\r\n"), "Fluent's HDF5");
    /* Binary STL, whose free header may look like UTF-16 that later goes wrong. */
    char stl[84 + 50] = {[80] = 1, [101] = '\xD8'};
    expect_refusal_of_mesh(scratch_bytes("a.msh", stl, sizeof stl), "STL");
    stl[0] = stl[2] = 'a';
    expect_refusal_of_mesh(scratch_bytes("a.msh", stl, sizeof stl), "STL");
}
END_TEST

static size_t end_of_elements(const char *bytes, size_t size) {
    const char *last = memmem(bytes, size, "$EndElements", 12);
    if (last)
        return (size_t)(last - bytes) + 11;
    for (const char *faces = bytes; (faces = strstr(faces, "(13 (")); faces++)
        last = strstr(faces, "))");
    const char *dataset = strstr(bytes, "  2412\n");
    if (dataset || (dataset = strstr(bytes, "   780\n")))
        last = strstr(dataset, "    -1");
    return last ? (size_t)(last - bytes) : size - 5;
}

START_TEST(a_file_cut_before_the_end_of_its_elements_is_refused) {
    for (int i = 0; i < FILES; i++) {
        size_t size;
        const char *bytes = file_contents(any_file(i), &size);
        const size_t end = end_of_elements(bytes, size);
        for (size_t cut = 0; cut <= end; cut += 1 + cut / 20)
            expect_refusal_of_mesh(scratch_bytes("cut", bytes, end - cut), "");
    }
}
END_TEST

/* Most useful under the sanitisers. */
START_TEST(damaged_files_are_refused_or_give_sound_cells) {
    Random random = {7};
    int refused = 0, unsound = 0;
    for (int trial = 0; trial < 600; trial++) {
        size_t size;
        char *bytes = (char *)file_contents(any_file(trial % FILES), &size);
        bytes[random_below(&random, (int)size)] = "0129-. \n$\xFF"[random_below(&random, 10)];
        Mesh *mesh;
        const fcfv_status status =
            fcfv_mesh_read(scratch_bytes("damaged", bytes, size), 1, &mesh, NULL);
        ck_assert_int_eq(status, mesh ? FCFV_OK : FCFV_BAD_INPUT);
        refused += !mesh;
        for (int c = 0; mesh && c < mesh->cells; c++)
            unsound += !(mesh->cell_volume[c] > 0);
        fcfv_mesh_free(mesh);
    }
    ck_assert_int_eq(unsound, 0);
    ck_assert_int_gt(refused, 200);
}
END_TEST

static fcfv_status read_and_free(void *path) {
    Mesh *mesh;
    fcfv_error error = {""};
    const fcfv_status status = fcfv_mesh_read(path, 1, &mesh, &error);
    ck_assert(status == FCFV_OK || (!mesh && strstr(error.message, "out of memory")));
    fcfv_mesh_free(mesh);
    return status;
}

START_TEST(any_allocation_may_fail) {
    const char *su2 = file_contents(MESH_FILES "solid.su2", NULL);
    const char *const paths[] = {MESH_FILES "plane_40_parts.msh",
                                 MESH_FILES "solid_22_parts.msh",
                                 MESH_FILES "foam_baffle",
                                 MESH_FILES "foam_duct",
                                 MESH_FILES "periodic.cas",
                                 MESH_FILES "hanging.cas",
                                 MESH_FILES "old.unv",
                                 MESH_FILES "plane.unv",
                                 MESH_FILES "foam_dual/owner",
                                 scratch_gzipped("packed", su2, strlen(su2)),
                                 saved_by((Editor){"", "\n", .width = 2}, su2)};
    for (int i = 0; i < COUNT(paths); i++)
        fail_each_allocation(read_and_free, (void *)paths[i]);
}
END_TEST

START_TEST(the_scale_multiplies_lengths) {
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_read(text_files[0], 1e-3, &mesh, &error));
    ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 4e-9, 1e-12);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_way_an_editor_saves_a_mesh_does_not_matter);
    tcase_add_test(tests, gzip_and_the_format_are_recognised_whatever_the_name);
    tcase_add_test(tests, other_formats_are_refused_by_name);
    tcase_add_test(tests, a_file_cut_before_the_end_of_its_elements_is_refused);
    tcase_add_test(tests, damaged_files_are_refused_or_give_sound_cells);
    tcase_add_test(tests, any_allocation_may_fail);
    tcase_add_test(tests, the_scale_multiplies_lengths);
}
