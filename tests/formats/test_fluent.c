#include "support/mesh_files.h"
#include "support/meshes.h"

typedef struct {
    int precision, integer_width, real_width; /* the thousands of an index; as Writer takes them */
    bool big_endian;
} Encoding;

static void put(const Writer *writer, const Encoding *encoding, int value) {
    if (encoding->integer_width == 0)
        fprintf(writer->file, "%x ", value);
    else
        write_integer(writer, encoding->integer_width, value);
}

static void end_section(FILE *file, const Encoding *encoding, int index) {
    if (encoding->precision)
        fprintf(file, ")\nEnd of Binary Section   %d)\n", encoding->precision + index);
    else
        fputs("))\n", file);
}

/* Every third face turns the wrong way, which must make no difference. */
static void write_faces(const Writer *writer, const Encoding *encoding, const Mesh *mesh, int zone,
                        const int *face, int count, int *written) {
    fprintf(writer->file, "(%d (%x %x %x %x 0)\n(", encoding->precision + 13, zone, *written + 1,
            *written + count, zone == 2 ? 2 : 3);
    for (const int *f = face; f < face + count; f++, ++*written) {
        const int size = mesh_face_size(mesh, *f);
        put(writer, encoding, size);
        for (int i = 0; i < size; i++)
            put(writer, encoding, 1 + mesh_face_corners(mesh, *f)[*f % 3 ? i : size - 1 - i]);
        for (int side = 1; side >= 0; side--) {
            const int cell = mesh->face_cell[*f][side];
            put(writer, encoding, cell < 0 ? 0 : 1 + mesh->file_of_cell[cell]);
        }
    }
    end_section(writer->file, encoding, 13);
}

static const char *written(const Mesh *mesh, const Encoding *encoding) {
    const char *path = scratch_path("written.msh");
    const Writer writer = {fopen(path, "wb"), encoding->big_endian};
    fprintf(writer.file, "(4 (%d 0 0))\n(2 %d)\n(12 (1 1 %x 1 7))\n(%d (1 1 %x 1)\n(",
            encoding->big_endian ? 23 : 60, mesh->dimension, mesh->cells, encoding->precision + 10,
            mesh->points);
    for (int p = 0; p < mesh->points; p++)
        for (int i = 0; i < mesh->dimension; i++)
            write_real(&writer, encoding->real_width, mesh->point[p][i]);
    end_section(writer.file, encoding, 10);
    int faces = 0;
    for (int f = 0; f < mesh->faces; f++)
        if (!mesh_on_boundary(mesh, f))
            write_faces(&writer, encoding, mesh, 2, &f, 1, &faces);
    for (int g = 0; g < mesh->groups; g++) {
        const Group *group = &mesh->group[g];
        write_faces(&writer, encoding, mesh, 10 + g, group->face, group->faces, &faces);
        fprintf(writer.file, "(45 (%d wall %s)())\n", 10 + g, group->name);
    }
    fclose(writer.file);
    return path;
}

START_TEST(any_mesh_comes_back_from_text_and_binary) {
    static const Encoding encodings[] = {
        {0, 0, 0, false}, {3000, 4, 8, false}, {3000, 4, 8, true}, {4000, 8, 8, false}};
    Mesh *mesh = sample_mesh(_i, 3, 0.2);
    for (int e = 0; e < COUNT(encodings); e++)
        expect_same_mesh(written(mesh, &encodings[e]), mesh);
    Mesh *single = read_mesh(written(mesh, &(Encoding){2000, 4, 4, false}));
    ASSERT_RELATIVE(fcfv_mesh_describe(single).volume, 1, 1e-6);
    fcfv_mesh_free(single);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_damaged_binary_section_is_refused) {
    Mesh *mesh = unit_box(FCFV_QUAD, 2, 0);
    size_t size;
    char *bytes = (char *)file_contents(written(mesh, &(Encoding){3000, 4, 8, false}), &size);
    expect_refusal_of_mesh(scratch_bytes("cut", bytes, 100), "section 3010 never ends");
    strstr(bytes, "(1 1 9 1)")[5] = '8';
    expect_refusal_of_mesh(scratch_bytes("short", bytes, size), "does not end where its header");
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(zones_give_names_types_pairs_and_baffles) {
    Mesh *mesh = read_mesh(MESH_FILES "periodic.cas");
    ck_assert_int_eq(mesh->groups, 4);
    expect_boundary(mesh, "wall-4", 6, 6);
    expect_boundary(mesh, "plate", 2, 2);
    ck_assert_int_eq(mesh->pieces, 2);
    expect_zone(mesh, "water", 2, 2);
    expect_zone(mesh, "block", 1, 1);
    ck_assert_str_eq(fcfv_mesh_zone(mesh, 1).type, "solid");
    ck_assert_int_eq(fcfv_mesh_zone_cell(mesh, 1, 0), 2);
    ck_assert(has_note(mesh, "\"block\" is solid"));
    ck_assert(!expect_pair(mesh, "left", "right").has_transform);
    fcfv_mesh_free(mesh);
    /* Fluent pairs a wall with its shadow in the same way. */
    const char *text = file_contents(MESH_FILES "periodic.cas", NULL);
    mesh = read_mesh(scratch_edited("a", text, "5 periodic", "5 wall"));
    ck_assert_int_eq(fcfv_mesh_periodic_pair_count(mesh), 0);
    fcfv_mesh_free(mesh);
    mesh = read_mesh(scratch_edited("a", text, "11 wall", "11 fan"));
    ck_assert(mesh->pieces == 1 && mesh->group[0].interior);
    fcfv_mesh_free(mesh);
}
END_TEST

/* One hanging node is off its edge, so the coarse cell is closed only if that edge has it. */
START_TEST(a_coarse_cell_takes_the_hanging_nodes) {
    Mesh *mesh = read_mesh(MESH_FILES "hanging.cas");
    assert_sound(mesh);
    const int *corner;
    int corners = 0;
    for (int f = 0; f < 10; f++)
        corners += fcfv_mesh_cell_face(mesh, 0, f, &corner);
    ck_assert_int_eq(corners, 4 * 4 + 4 * 5 + 4);
    ck_assert(mesh->cells == 9 && mesh->groups == 1 && mesh->group[0].faces == 25);
    ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 16, 1e-3);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(faults_are_named) {
    static const char *const cases[][3] = {
        {"(12 (0 1 3", "(12 (0 1 ee6b2800", "4000000000, past the limit"},
        {"(12 (0 1 3", "(12 (0 1 77359400", "cells are numbered up to 2000000000"},
        {"(10 (2 5 8", "(10 (2 5 77359400", "nodes are numbered up to"},
        {"(13 (6 a a", "(13 (6 a 77359400", "faces are numbered up to"},
        {"(13 (6 a a", "(13 (6 0 a", "no range of faces"},
        {"(13 (0 1 a", "(13 (0 1 b", "11 faces are declared"},
        {"(12 (0 1 3", "(12 (0 1 4", "cell 4, counted from 1: has 0 faces"},
        {"4 8 3 0", "4 9 3 0", "uses node 0x9"},
        {"4 8 3 0", "4 8 5 0", "bounds cell 0x5"},
        {"4 8 3 0", "4 7 3 0", "one closed loop"},
        {"4 8 3 0", "4 8 3 0 1", ":24: expected the ) that ends a list"},
        {"4 8 3 0", "4 8 g 0", "expected a face's cell"},
        {"2 3 7 2 3", "101 3 7 2 3", "has 257 nodes"},
        {"1.0e+000", "1,0", "comma"},
        {"(2 2)", "(2 2) x", "expected a section"},
        {"(2 2)", "(61 (1 1) (1 2))", "non-conformal"},
        {"block) ())", "block) ()", "section 45 never ends"}};
    const char *text = file_contents(MESH_FILES "periodic.cas", NULL);
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(scratch_edited("a", text, cases[i][0], cases[i][1]), cases[i][2]);
    expect_refusal_of_mesh(scratch_text("a", "(10 (1 1 3 1 3) (0 0 0 1 0 0 0 1 0))\n"
                                             "(13 (2 1 1 3 3) (1 2 3 0 0))"),
                           "surface mesh");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_mesh_comes_back_from_text_and_binary, 0, SAMPLE_MESHES);
    tcase_add_test(tests, a_damaged_binary_section_is_refused);
    tcase_add_test(tests, zones_give_names_types_pairs_and_baffles);
    tcase_add_test(tests, a_coarse_cell_takes_the_hanging_nodes);
    tcase_add_test(tests, faults_are_named);
}
