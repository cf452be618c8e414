#include <sys/stat.h>

#include "support/mesh_files.h"
#include "support/meshes.h"

static const char *const names[] = {"points", "faces", "owner", "neighbour", "boundary"};

/* Copies a stored polyMesh into the scratch folder, or one inside it. */
static void copy_files(const char *from, const char *to, bool gzipped) {
    for (int i = 0; i < COUNT(names); i++) {
        char source[100], copy[100];
        snprintf(source, sizeof source, MESH_FILES "%s/%s", from, names[i]);
        snprintf(copy, sizeof copy, "%s%s%s", to, names[i], gzipped ? ".gz" : "");
        size_t size;
        const char *bytes = file_contents(source, &size);
        (gzipped ? scratch_gzipped : scratch_bytes)(copy, bytes, size);
    }
}

static const char *edited_copy(const char *from, const char *name, const char *old,
                               const char *new) {
    copy_files(from, "", false);
    scratch_edited(name, file_contents(scratch_path(name), NULL), old, new);
    return scratch_path(".");
}

START_TEST(what_openfoam_writes_has_the_volume_and_areas_of_its_block) {
    static const struct {
        const char *path;
        int dimension, cells, inlet_faces, wall_faces;
    } cases[] = {{MESH_FILES "foam_flat", 2, 6, 2, 6},
                 {MESH_FILES "foam_one_cell", 3, 1, 1, 2},
                 {MESH_FILES "foam_dual", 3, 27, 13, 26}};
    for (int i = 0; i < COUNT(cases); i++) {
        Mesh *mesh = read_mesh(cases[i].path);
        const double depth = cases[i].dimension == 2 ? 1 : 0.5;
        ck_assert_int_eq(mesh->dimension, cases[i].dimension);
        ck_assert_int_eq(mesh->cells, cases[i].cells);
        ck_assert_int_eq(mesh->groups, mesh->dimension + 2); /* with the patch group wall */
        ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 3 * depth, 1e-12);
        expect_boundary(mesh, "inlet", cases[i].inlet_faces, depth);
        expect_boundary(mesh, "walls", cases[i].wall_faces, (2 + sqrt(5)) * depth);
        ck_assert_str_eq(mesh->group[2].patch_type, "wall");
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(a_baffle_is_two_boundaries_that_face_each_other) {
    Mesh *mesh = read_mesh(MESH_FILES "foam_baffle");
    for (int back = 0; back < 2; back++) {
        const int b = fcfv_mesh_find_boundary(mesh, back ? "back" : "front");
        ck_assert(!fcfv_mesh_boundary(mesh, b).interior);
        ck_assert_double_eq_tol(fcfv_mesh_face(mesh, b, 0).normal[0], back ? -1 : 1, 1e-12);
    }
    ck_assert_int_eq(mesh->groups, 7); /* with the patch groups wall and baffle */
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(any_part_of_a_case_leads_to_its_mesh) {
    static const char *const paths[] = {"", "constant", "constant/polyMesh//",
                                        "constant/polyMesh/faces.gz", "case.foam"};
    expect_refusal_of_mesh(scratch_path("."), "no OpenFOAM mesh");
    mkdir(scratch_path("constant"), 0700);
    mkdir(scratch_path("constant/polyMesh"), 0700);
    scratch_text("constant/polyMesh/blockMeshDict", "");
    expect_refusal_of_mesh(scratch_path("."), "run blockMesh");
    copy_files("foam_dual", "constant/polyMesh/", true);
    scratch_text("case.foam", "");
    Mesh *mesh = read_mesh(MESH_FILES "foam_dual");
    for (int i = 0; i < COUNT(paths); i++)
        expect_same_mesh(scratch_path(paths[i]), mesh);
    fcfv_mesh_free(mesh);
    remove(scratch_path("constant/polyMesh/points.gz"));
    expect_refusal_of_mesh(scratch_path("."), "no file \"points\"");
}
END_TEST

/* ---- Every encoding, written from a mesh of our own ---- */

typedef struct {
    Writer writer;
    int label_width, scalar_width;
    bool arch, compact, padded;
    const Mesh *mesh;
    int order[1000], inner; /* the faces with two cells, then those of each boundary */
} Foam;

static FILE *start_file(Foam *foam, const char *name, const char *class_name) {
    FILE *file = foam->writer.file = fopen(scratch_path(name), "wb");
    fprintf(file, "FoamFile{format %s;class %s;", foam->label_width ? "binary" : "ascii",
            class_name);
    if (foam->arch)
        fprintf(file, "arch \"%s;label=%d;scalar=%d\";", foam->writer.big_endian ? "MSB" : "LSB",
                8 * foam->label_width, 8 * foam->scalar_width);
    fprintf(file, "}");
    return file;
}

static void put_labels(const Foam *foam, const int *label, int count) {
    fprintf(foam->writer.file, "%d(", count);
    for (int i = 0; i < count; i++)
        write_integer(&foam->writer, foam->label_width, label[i]);
    fprintf(foam->writer.file, ")\n");
}

static void write_points(Foam *foam) {
    FILE *file = start_file(foam, "points", "vectorField");
    fprintf(file, "%d(", foam->mesh->points);
    for (int p = 0; p < foam->mesh->points; p++) {
        fputs(foam->scalar_width ? "" : "(", file);
        for (int i = 0; i < 3; i++)
            write_real(&foam->writer, foam->scalar_width, foam->mesh->point[p][i]);
        fputs(foam->scalar_width ? "" : ")", file);
    }
    fputs(")", file);
    fclose(file);
}

static void write_faces(Foam *foam) {
    const Mesh *mesh = foam->mesh;
    int start[COUNT(foam->order)] = {0}, corner[6 * COUNT(foam->order)];
    for (int f = 0; f < mesh->faces; f++) {
        const int size = mesh_face_size(mesh, foam->order[f]);
        memcpy(corner + start[f], mesh_face_corners(mesh, foam->order[f]),
               (size_t)size * sizeof(int));
        start[f + 1] = start[f] + size;
    }
    FILE *file = start_file(foam, "faces", foam->compact ? "faceCompactList" : "faceList");
    if (foam->compact) {
        put_labels(foam, start, mesh->faces + 1);
        put_labels(foam, corner, start[mesh->faces]);
    } else {
        fprintf(file, "%d(", mesh->faces);
        for (int f = 0; f < mesh->faces; f++)
            put_labels(foam, corner + start[f], start[f + 1] - start[f]);
        fputs(")", file);
    }
    fclose(file);
}

static void write_cells(Foam *foam, int side) {
    const Mesh *mesh = foam->mesh;
    int cell[COUNT(foam->order)];
    for (int f = 0; f < mesh->faces; f++) {
        const int c = mesh->face_cell[foam->order[f]][side];
        cell[f] = c < 0 ? -1 : mesh->file_of_cell[c];
    }
    FILE *file = start_file(foam, side ? "neighbour" : "owner", "labelList");
    put_labels(foam, cell, side && !foam->padded ? foam->inner : mesh->faces);
    fclose(file);
}

/* The two sides across `empty_axis` are empty; it may be -1. */
static const char *write_foam(Foam foam, const Mesh *mesh, int empty_axis) {
    foam.mesh = mesh;
    ck_assert_int_lt(mesh->faces, COUNT(foam.order));
    for (int f = 0; f < mesh->faces; f++)
        if (!mesh_on_boundary(mesh, f))
            foam.order[foam.inner++] = f;
    FILE *file = start_file(&foam, "boundary", "polyBoundaryMesh");
    fprintf(file, "%d(", mesh->groups);
    for (int g = 0, start = foam.inner; g < mesh->groups; start += mesh->group[g++].faces) {
        const Group *group = &mesh->group[g];
        fprintf(file, "%s{type %s;nFaces %d;startFace %d;}", group->name,
                group->name[0] == 'x' + empty_axis ? "empty" : "wall", group->faces, start);
        memcpy(foam.order + start, group->face, (size_t)group->faces * sizeof(int));
    }
    fputs(")", file);
    fclose(file);
    write_points(&foam);
    write_faces(&foam);
    write_cells(&foam, 0);
    write_cells(&foam, 1);
    return scratch_path(".");
}

START_TEST(every_encoding_gives_the_mesh_that_was_written) {
    /* The points of the last are exact in single precision. */
    Mesh *meshes[] = {mixed_cube(2, 0.2), polyhedron_cube(3, 0.2), unit_box(FCFV_PRISM, 2, 0)};
    for (int i = 0; i < 36; i++) {
        Foam foam = {
            .label_width = 4 * (i % 3), .compact = i / 3 % 2, .padded = i / 6 % 2, .arch = i >= 12};
        foam.writer.big_endian = i >= 24;
        for (int m = 0; m < COUNT(meshes); m++) {
            foam.scalar_width = !foam.label_width ? 0 : m == 2 ? 4 : 8;
            expect_same_mesh(write_foam(foam, meshes[m], -1), meshes[m]);
        }
    }
    for (int m = 0; m < COUNT(meshes); m++)
        fcfv_mesh_free(meshes[m]);
}
END_TEST

START_TEST(one_cell_between_empty_sides_is_2d_along_any_axis_and_two_are_not) {
    for (int i = 0; i < 6; i++) {
        const int axis = i % 3, layers = 1 + i / 3;
        fcfv_grid grid = {.cells = FCFV_HEXAHEDRON, .size = {3, 3, 3}, .upper = {2, 3, 4}};
        grid.size[axis] = layers;
        Mesh *box = generated_mesh(grid), *mesh = read_mesh(write_foam((Foam){0}, box, axis));
        const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
        ck_assert_int_eq(info.dimension, 1 + layers);
        ck_assert_int_eq(info.axes[2], layers == 1 ? axis : 2);
        ASSERT_RELATIVE(info.volume, layers == 1 ? 24 / grid.upper[axis] : 24, 1e-13);
        ck_assert_int_eq(info.boundaries, 2 * info.dimension);
        ck_assert(has_note(mesh, layers == 1 ? "solved in 2D" : "stays 3D"));
        fcfv_mesh_free(box);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

/* ---- One change at a time ---- */

START_TEST(free_syntax_is_accepted_and_odd_patches_are_noted) {
    static const char *const cases[][4] = {
        {"points", "24\n(\n(0 0 0)", "( // no length\n(0/* x */0 0)", "2D"},
        {"faces", "29\n(\n4(", "((", "2D"},
        {"boundary", "4\n(", "(", "2D"},
        {"boundary", "inlet", "\"inlet\"", "2D"},
        {"boundary", "type ", "a { nFaces 9; b { } }; c \"};\\\"\"; d 2(e f); type ", "2D"},
        {"boundary", "4\n(", "5(spare { type patch; nFaces 0; startFace 0; }",
         "\"spare\" has no faces"},
        {"boundary", "patch;", "cyclicAMI;", "\"inlet\" is a cyclicAMI patch"},
        {"boundary", "patch;", "wedge;", "to solve it as axisymmetric"}};
    Mesh *plain = read_mesh(MESH_FILES "foam_flat");
    for (int i = 0; i < COUNT(cases); i++) {
        const char *path = edited_copy("foam_flat", cases[i][0], cases[i][1], cases[i][2]);
        expect_same_mesh(path, plain);
        Mesh *mesh = read_mesh(path);
        ck_assert(has_note(mesh, cases[i][3]));
        fcfv_mesh_free(mesh);
    }
    fcfv_mesh_free(plain);
}
END_TEST

START_TEST(patch_groups_are_boundaries_in_any_spelling_unless_a_patch_has_the_name) {
    static const char *const lists[] = {"patch; inGroups 2(wall open);",
                                        "patch; inGroups List<word> 2 ( open /* a */ wall );",
                                        "patch; inGroups (\"open\" wall open Outlet);"};
    Mesh *mesh = read_mesh(edited_copy("foam_flat", "boundary", "patch;", lists[_i]));
    ck_assert_int_eq(mesh->groups, 5);
    expect_boundary(mesh, "open", 2, 1);
    expect_boundary(mesh, "wall", 8, 3 + sqrt(5));
    expect_boundary(mesh, "Outlet", 2, 2);
    for (int g = 0; g < mesh->groups; g++)
        ck_assert(is_patch_group(&mesh->group[g]) == (g >= 3));
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(faults_are_refused_with_their_file) {
    static const char *const cases[][4] = {
        {"points", "24\n(", "3000000000\n(", "points:19: the length of a list is 3000000000"},
        {"points", "24\n(", "23\n(", "points:44: expected the end of a list"},
        {"points", "(0 0 0)", "(0 nan 0)", "points:21: expected a coordinate"},
        {"points", "vectorField", "decomposedBlockData", "collated"},
        {"faces", "4(1 ", "4(24 ", "faces: label number 0 names point 24"},
        {"faces", "29\n(", "30\n(3(0 1 2)", "30 faces for 29 owners"},
        {"faces", "4(1 5 17", "2(1", "face 0 does not have three corners"},
        {"owner", "29\n(\n0", "29\n(\n2000000000", "names cell 2000000000"},
        {"owner", "29\n(\n0", "29\n(\n-1", "names cell -1"},
        {"owner", "29\n(", "2000000000{0}", "the length of a list"},
        {"boundary", "nFaces          2", "nFaces 99", "\"inlet\" has 99 faces from 7"},
        {"boundary", "startFace       7", "startFace 6", "another mesh"},
        {"boundary", "nFaces", "faces", "needs nFaces and startFace"},
        {"boundary", "7;", "7", "lacks its semicolon"},
        {"boundary", "type ", "#include \"a\"\ntype ", "directive \"#include\""},
        {"boundary", "4\n(", "#include \"a\"\n4(", "boundary:18: the directive"},
        {"boundary", "inlet", "#includeEtc \"a\" inlet", "directive \"#includeEtc\""},
        {"boundary", "empty;", "$t; t empty;", "boundary:41: the macro \"$t\""},
        {"boundary", "empty;", "${t};", "the macro"},
        {"boundary", "empty;", "\"$t\";", "the macro"},
        {"boundary", "empty;", "#word empty;", "the directive"},
        {"boundary", "empty;", "patch; $other;", "macro \"$other\""},
        {"boundary", "outlet", "$name", "macro \"$name\""},
        {"boundary", "12;", "#eval{ 2*6 };", "directive \"#eval\""},
        {"boundary", "17;", "$start;", "macro \"$start\""},
        {"boundary", "1(wall)", "$groups", "macro \"$groups\""},
        {"boundary", "1(wall)", "(a $b)", "macro \"$b\""},
        {"boundary", "1(wall)", "2(wall)", "boundary:35: expected the end of a list"},
        {"boundary", "1(wall)", "101{wall}", "past the limit of 100"}};
    for (int i = 0; i < COUNT(cases); i++)
        expect_refusal_of_mesh(edited_copy("foam_flat", cases[i][0], cases[i][1], cases[i][2]),
                               cases[i][3]);
    expect_refusal_of_mesh(edited_copy("foam_one_cell", "owner", "6{0}", "6{1}"),
                           "cell 0 has only 0 faces");
}
END_TEST

START_TEST(a_file_cut_anywhere_before_its_last_parenthesis_is_refused) {
    for (int i = 0; i < 2 * COUNT(names); i++) {
        copy_files(i % 2 ? "foam_flat" : "foam_dual", "", false);
        size_t size;
        const char *bytes = file_contents(scratch_path(names[i / 2]), &size);
        const size_t end = (size_t)((const char *)memrchr(bytes, ')', size) - bytes);
        for (size_t cut = 0; cut <= end; cut += 37) {
            scratch_bytes(names[i / 2], bytes, end - cut);
            expect_refusal_of_mesh(scratch_path("."), names[i / 2]);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, what_openfoam_writes_has_the_volume_and_areas_of_its_block);
    tcase_add_test(tests, a_baffle_is_two_boundaries_that_face_each_other);
    tcase_add_test(tests, any_part_of_a_case_leads_to_its_mesh);
    tcase_add_test(tests, every_encoding_gives_the_mesh_that_was_written);
    tcase_add_test(tests, one_cell_between_empty_sides_is_2d_along_any_axis_and_two_are_not);
    tcase_add_test(tests, free_syntax_is_accepted_and_odd_patches_are_noted);
    tcase_add_loop_test(
        tests, patch_groups_are_boundaries_in_any_spelling_unless_a_patch_has_the_name, 0, 3);
    tcase_add_test(tests, faults_are_refused_with_their_file);
    tcase_add_test(tests, a_file_cut_anywhere_before_its_last_parenthesis_is_refused);
}
