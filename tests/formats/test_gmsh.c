#include "support/mesh_files.h"

START_TEST(every_way_that_gmsh_saves_a_solid_gives_one_mesh) {
    static const char *const files[] = {
        MESH_FILES "solid_41.msh",       MESH_FILES "solid_41_binary_parts.msh",
        MESH_FILES "solid_40.msh",       MESH_FILES "solid_22.msh",
        MESH_FILES "solid_22_parts.msh", MESH_FILES "solid_22_binary_order2.msh"};
    for (int i = 0; i < COUNT(files); i++) {
        Mesh *mesh = read_mesh(files[i]);
        const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
        ck_assert_int_eq(info.cells, 49);
        ck_assert_int_eq(info.cells_of_type[FCFV_HEXAHEDRON], 1);
        ck_assert_int_eq(info.cells_of_type[FCFV_PRISM], 2);
        ck_assert_int_eq(info.cells_of_type[FCFV_PYRAMID], 1);
        ASSERT_RELATIVE(info.volume, 4, 1e-12);
        ck_assert_int_eq(info.boundaries, 3);
        expect_boundary(mesh, "floor", 3, 2);
        expect_boundary(mesh, "all sides", 41, 16);
        expect_boundary(mesh, "3", 4, 1);
        ck_assert(has_note(mesh, "corner nodes") == (strstr(files[i], "order") != NULL));
        ck_assert(!has_note(mesh, "only part"));
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(every_way_that_gmsh_saves_a_periodic_plane_gives_one_mesh) {
    static const char *const files[] = {
        MESH_FILES "plane_41_parametric.msh", MESH_FILES "plane_41_binary_order3.msh",
        MESH_FILES "plane_40_parts.msh", MESH_FILES "plane_22_parametric.msh",
        MESH_FILES "plane_22_binary_parametric.msh"};
    for (int i = 0; i < COUNT(files); i++) {
        Mesh *mesh = read_mesh(files[i]);
        ck_assert(mesh->dimension == 2 && mesh->cells == 12 && mesh->groups == 3);
        expect_boundary(mesh, "left", 2, 1);
        expect_boundary(mesh, "right", 2, 1);
        expect_boundary(mesh, "walls", 8, 4);
        for (int b = 0; b < 3; b++)
            ck_assert_str_eq(mesh->group[b].patch_type, b < 2 ? "periodic" : "");
        ck_assert(!has_note(mesh, "periodic"));
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(files_that_lack_part_of_the_model_say_so) {
    Mesh *piece = read_mesh(MESH_FILES "piece.msh");
    ck_assert_int_eq(piece->cells, 11); /* 6 of its own, and 5 ghosts */
    ck_assert(has_note(piece, "only part of a partitioned mesh"));
    fcfv_mesh_free(piece);
    Mesh *all = read_mesh(MESH_FILES "lost_groups.msh");
    expect_boundary(all, "unnamed", 12, 6);
    ck_assert(has_note(all, "Mesh.SaveAll"));
    fcfv_mesh_free(all);
    Mesh *face = read_mesh(
        scratch_edited("face", file_contents(MESH_FILES "plane_41_parametric.msh", NULL), "$Nodes",
                       "$Entities 0 0 0 1 1 0 0 0 2 1 1 0 0 $EndEntities $Nodes"));
    ck_assert(has_note(face, "Physical Volume"));
    fcfv_mesh_free(face);
}
END_TEST

/* ---- Forms that Gmsh does not write here: a strip of unit squares, with its lower side named ----
 */

enum { SQUARES = 40, NODES = 2 * SQUARES + 2 };

typedef struct {
    Writer writer;
    int version, int_width, size_width, real_width;
    int64_t first_tag, tag_step;
} Strip;

static void put_ints(const Strip *strip, int width, const int64_t *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        write_integer(&strip->writer, width, values[i]);
}

#define PUT(width, ...)                                                                            \
    put_ints(strip, width, (int64_t[]){__VA_ARGS__}, (size_t)COUNT(((int64_t[]){__VA_ARGS__})))

static void put_tag(const Strip *strip, int node) {
    PUT(strip->version == 41 ? strip->size_width : strip->int_width,
        strip->first_tag + strip->tag_step * node);
}

static void put_section_counts(const Strip *strip, const char *section, int blocks, int items) {
    fprintf(strip->writer.file, "\n$%s\n", section);
    if (strip->version == 22)
        fprintf(strip->writer.file, "%d\n", items);
    else
        put_ints(strip, strip->size_width, (int64_t[]){blocks, items, 0, 0},
                 strip->version == 41 ? 4 : 2);
}

static void put_block(const Strip *strip, int dimension, int kind, int items) {
    PUT(strip->int_width, strip->version == 41 ? dimension : 7,
        strip->version == 41 ? 7 : dimension, kind);
    PUT(strip->size_width, items);
}

static void put_nodes(const Strip *strip) {
    put_section_counts(strip, "Nodes", 1, NODES);
    if (strip->version > 22)
        put_block(strip, 2, 0, NODES);
    for (int n = 0; n < NODES && strip->version == 41; n++)
        put_tag(strip, n);
    for (int n = 0; n < NODES; n++) {
        if (strip->version != 41)
            put_tag(strip, n);
        const int x[3] = {n / 2, n % 2, 0};
        for (int i = 0; i < 3; i++)
            write_real(&strip->writer, strip->real_width, x[i]);
    }
    fprintf(strip->writer.file, "\n$EndNodes");
}

static void put_elements(const Strip *strip, int dimension) {
    const int type = dimension == 1 ? 1 : 3;
    if (strip->version > 22)
        put_block(strip, dimension, type, SQUARES);
    else if (strip->int_width)
        PUT(4, type, SQUARES, 2);
    for (int s = 0; s < SQUARES; s++) {
        put_tag(strip, s);
        if (strip->version == 22 && !strip->int_width)
            PUT(0, type, 2);
        if (strip->version == 22)
            PUT(strip->int_width, 5, 7);
        for (int i = 0; i < 2 * dimension; i++)
            put_tag(strip, 2 * s + (int[]){0, 2, 3, 1}[i]);
    }
}

static void put_entities(const Strip *strip) {
    fprintf(strip->writer.file, "\n$Entities\n");
    PUT(strip->size_width, 0, 1, 0, 0);
    PUT(strip->int_width, 7);
    PUT(strip->real_width, 0, 0, 0, 0, 0, 0);
    PUT(strip->size_width, 1);
    PUT(strip->int_width, 5);
    PUT(strip->size_width, 0);
    fprintf(strip->writer.file, "\n$EndEntities");
}

static void check_strip(Strip *strip) {
    const char *path = scratch_path("strip");
    FILE *file = strip->writer.file = fopen(path, "wb");
    fprintf(file, "$Comments\n$Nodes\n$EndComments\n$MeshFormat\n%g %d %d\n", strip->version / 10.0,
            strip->int_width > 0, strip->size_width == 4 ? 4 : 8);
    if (strip->int_width)
        PUT(4, 1);
    fprintf(file, "\n$EndMeshFormat");
    if (strip->version > 22)
        put_entities(strip);
    put_nodes(strip);
    put_section_counts(strip, "Elements", 2, 2 * SQUARES);
    put_elements(strip, 2);
    put_elements(strip, 1);
    fprintf(
        file,
        "\n$EndElements\n$Unknown\n$EndUnknown\n$PhysicalNames\n1\n1 5 \"low\"\n$EndPhysicalNames");
    fclose(file);

    Mesh *mesh = read_mesh(path);
    ck_assert_int_eq(mesh->cells, SQUARES);
    ck_assert_double_eq_tol(fcfv_mesh_cell(mesh, 3).centre[0], 3.5, 1e-12);
    expect_boundary(mesh, "low", SQUARES, SQUARES);
    fcfv_mesh_free(mesh);
}

START_TEST(version_byte_order_width_and_tags_do_not_matter) {
    static const Strip forms[] = {{.version = 22},          {.version = 40},
                                  {.version = 41},          {.version = 22, 4, 8, 8},
                                  {.version = 40, 4, 8, 8}, {.version = 41, 4, 8, 8},
                                  {.version = 41, 4, 4, 8}};
    static const int64_t tags[][2] = {
        {1, 1}, {0, 1}, {9000, -1}, {5, 1 << 24}, {1LL << 62, 1LL << 32}};
    for (int i = 0; i < 2 * COUNT(forms) * COUNT(tags); i++) {
        Strip strip = forms[i / 2 % COUNT(forms)];
        strip.writer.big_endian = i % 2;
        strip.first_tag = tags[i / 2 / COUNT(forms)][0];
        strip.tag_step = tags[i / 2 / COUNT(forms)][1];
        const bool wide = !strip.int_width || (strip.version == 41 && strip.size_width == 8);
        if (wide || strip.first_tag <= INT32_MAX)
            check_strip(&strip);
    }
}
END_TEST

/* ---- One change at a time to a small file ---- */

static const char square[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                             "$PhysicalNames\n1\n1 5 \"low\"\n$EndPhysicalNames\n"
                             "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n"
                             "$Elements\n3\n1 1 2 5 1 1 2\n2 1 2 6 2 2 3\n3 3 2 1 1 1 2 3 4\n"
                             "$EndElements\n";

START_TEST(names_are_read_in_all_their_forms) {
    static const char *const cases[][3] = {
        {"1 5 \"low\"", "5 \"version 2.0\"", "version 2.0"},
        {"1 5 \"low\"", "-1 5 \"any dimension\"", "any dimension"},
        {"1 5 \"low\"", "2 5 \"a surface\"", "5"},
        {"\"low\"", "\"\"", "5"},
        {"\"low\"", "bare", "bare"},
        {"\"low\"", "\"a \"b\" $EndNodes\"", "a \"b\" $EndNodes"},
        {"\"low\"", "\"6\"", "physical_6"},
        {"\"low\"",
         "\"entr\xE9"
         "e\"",
         "entr\u00E9e"},
        {"$Nodes\n4\n", "$NODES\n5\n3 1 1 0\n", "low"}};
    for (int i = 0; i < COUNT(cases); i++) {
        Mesh *mesh = read_mesh(scratch_edited("square", square, cases[i][0], cases[i][1]));
        expect_boundary(mesh, cases[i][2], 1, 1);
        ck_assert(has_note(mesh, "Windows-1252") == (strchr(cases[i][1], '\xE9') != NULL));
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(faults_are_refused_with_their_line) {
    static const char *const cases[][3] = {
        {"2.2 0", "3 0", ":2: version 3"},
        {"2.2 0", "2.2 1", "mark of the byte order"},
        {"2.2 0 8\n", "2.2 1 2\n", "2 bytes"},
        {"$MeshFormat\n2.2 0 8\n$EndMeshFormat", "$NOD", "version 1"},
        {"$MeshFormat\n2.2 0 8\n$EndMeshFormat", "$Comments $EndComments", "before $MeshFormat"},
        {"\"low\"", "\"a\x1B\"", "control character"},
        {"$Nodes\n4", "$Nodes\n4000000000", ":9: the number of nodes is 4000000000"},
        {"$Nodes\n4", "$Nodes\n3", ":13: expected $EndNodes"},
        {"$Nodes\n4", "$Nodes\n5", ":14: expected a node tag"},
        {"2 1 0 0", "2 nan 0 0", ":11: expected a coordinate"},
        {"2 1 0 0", "2 1,0 0 0", "decimal point"},
        {"2 1 0 0", "1 1 0 0", ":11: node 1 is defined twice"},
        {"2 3 4\n", "2 3 9\n", ":19: an element uses node 9"},
        {"3 3 2", "3 140 2", ":19: elements of Gmsh's type 140"},
        {"3 3 2", "3 3 2000000000", ":19: the number of an element's tags"},
        {"3 3 2 1 1 1 2 3 4", "3 1 2 1 1 3 4", "Physical Surface"},
        {"3 1 1 0", "3 1 1 1", "physical volume"},
        {"5 1 1 2\n", "5 1 1 2\n$Other\n", "expected an element tag"},
        {"$EndElements\n", "$EndElements\n$NodeData\n1\n", "never ends"},
        {"$Elements", "$Comments", "never ends"}};
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(scratch_edited("square", square, cases[i][0], cases[i][1]),
                               cases[i][2]);
}
END_TEST

START_TEST(a_binary_file_that_was_copied_as_text_is_refused_for_that) {
    size_t size;
    const char *bytes = file_contents(MESH_FILES "solid_22_binary_order2.msh", &size);
    FILE *file = fopen(scratch_path("converted"), "wb");
    for (size_t i = 0; i < size; i++)
        fprintf(file, "%s%c", bytes[i] == '\n' ? "\r" : "", bytes[i]);
    fclose(file);
    expect_refusal_of_mesh(scratch_path("converted"), "line ends");
}
END_TEST

START_TEST(names_that_no_element_has_are_said_to_be_attached_to_nothing) {
    static const char text[] =
        "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n1 7 \"inlet\"\n1 3 \"wall\"\n"
        "2 9 \"fluid\"\n$EndPhysicalNames\n$Entities\n0 2 1 0\n1 0 0 0 1 0 0 TAGS\n"
        "1 0 0 0 1 1 0 0 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 0 3\n1 2 3\n0 0 0 1 0 0 0 1 0\n"
        "$EndNodes\n$Elements\n3 3 1 3\n1 1 1 1\n1 1 2\n1 2 1 1\n2 2 3\n2 1 2 1\n3 1 2 3\n"
        "$EndElements\n";
    static const char *const cases[][2] = {
        {"0 0\n2 0 0 0 1 1 0 0 0", "2 of the names in $PhysicalNames, such as \"inlet\", are"},
        {"1 7 0\n2 0 0 0 1 1 0 0 0", "such as \"wall\", is attached to nothing"},
        {"1 7 0\n2 0 0 0 1 1 0 1 3 0", NULL}};
    Mesh *mesh = read_mesh(scratch_edited("a.msh", text, "TAGS", cases[_i][0]));
    ck_assert_int_eq(mesh->notes, cases[_i][1] != NULL);
    ck_assert(!cases[_i][1] || has_note(mesh, cases[_i][1]));
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, names_that_no_element_has_are_said_to_be_attached_to_nothing, 0, 3);
    tcase_add_test(tests, every_way_that_gmsh_saves_a_solid_gives_one_mesh);
    tcase_add_test(tests, every_way_that_gmsh_saves_a_periodic_plane_gives_one_mesh);
    tcase_add_test(tests, files_that_lack_part_of_the_model_say_so);
    tcase_add_test(tests, version_byte_order_width_and_tags_do_not_matter);
    tcase_add_test(tests, names_are_read_in_all_their_forms);
    tcase_add_test(tests, faults_are_refused_with_their_line);
    tcase_add_test(tests, a_binary_file_that_was_copied_as_text_is_refused_for_that);
}
