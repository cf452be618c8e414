/* Files that the CGNS library wrote, and then trees that are built here as its records. */
#include <stdlib.h>

#include "formats/cgns/cgns.h"
#include "support/mesh_files.h"

static const char *unpacked(const char *path, size_t cut) {
    Pool pool = {0};
    Text text;
    ck_assert_int_eq(text_load(&pool, path, SIZE_MAX / 2, &text, NULL), FCFV_OK);
    path = scratch_bytes("plain", text.data, MIN(text.size, cut));
    pool_free(&pool);
    return path;
}

START_TEST(standard_cells_and_polyhedra_come_back) {
    Mesh *solid = read_mesh(MESH_FILES "solid_41.msh"), *dual = read_mesh(MESH_FILES "foam_dual");
    expect_same_boundaries(unpacked(MESH_FILES "solid.cgns.gz", SIZE_MAX), solid);
    expect_same_mesh(MESH_FILES "dual.cgns.gz", dual);
    fcfv_mesh_free(solid);
    fcfv_mesh_free(dual);
    Mesh *duct = read_mesh(MESH_FILES "duct_ngon.cgns.gz");
    ck_assert_str_eq(duct->group[0].patch_type, "BCInflow"); /* from its family */
    fcfv_mesh_free(duct);
}
END_TEST

START_TEST(structured_blocks_are_joined_and_paired) {
    Mesh *mesh = read_mesh(MESH_FILES "blocks.cgns.gz");
    ck_assert(mesh->cells == 8 && mesh->pieces == 1 && mesh->points == 30);
    expect_boundary(mesh, "inner", 4, 8 * sin(M_PI / 16));
    expect_boundary(mesh, "outer", 4, 16 * sin(M_PI / 16));
    expect_zone(mesh, "second", 4, 3 * sin(M_PI / 8));
    ck_assert(expect_pair(mesh, "first/cut", "second/cut").has_transform);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_missing_library_and_a_cut_file_are_explained) {
    expect_refusal_of_mesh(unpacked(MESH_FILES "duct_ngon.cgns.gz", 5000), "damaged");
    expect_refusal_of_mesh(unpacked(MESH_FILES "duct_fixed.cgns.gz", 5000), "damaged");
    setenv("FCFV_CGNS_LIBRARY", scratch_path("libnone.so"), 1);
    expect_refusal_of_mesh(MESH_FILES "solid.cgns.gz", "install it, on Debian as libcgns-dev");
}
END_TEST

/* ---- Records ---- */

/* A line is a node: a space for each level, its label and name, and then after a colon its
 * characters, after # its integers, or after = its reals. */
static void add_record(Text *records, const char *line) {
    Record *record = (Record *)(void *)(records->data + records->size);
    record->depth = (int)strspn(line, " ");
    int length = 0;
    sscanf(line, " %39s %39[^:#=\n]%n", record->label, record->name, &length);
    const char *c = line + length;
    record->kind = *c == ':' ? CHARACTERS : *c == '#' ? INTEGERS : *c == '=' ? REALS : NO_DATA;
    for (c += *c != '\n'; *c != '\n'; record->count++) {
        if (record->kind == CHARACTERS)
            ((char *)(record + 1))[record->count] = *c++;
        else if (record->kind == INTEGERS)
            ((int *)(record + 1))[record->count] = (int)strtol(c, (char **)&c, 10);
        else
            ((double *)(record + 1))[record->count] = strtod(c, (char **)&c);
    }
    records->size += sizeof *record + record_data_bytes(record);
}

static fcfv_status read_tree(const char *tree, Mesh **mesh, fcfv_error *error) {
    static double room[4096];
    memset(room, 0, sizeof room);
    Text records = {.data = (char *)room};
    for (const char *line = tree; *line; line = strchr(line, '\n') + 1)
        add_record(&records, line);
    ((Record *)(void *)(records.data + records.size))->depth = -1;
    records.size += strstr(tree, "Crash") ? 0 : sizeof(Record);
    Pool pool = {0};
    Draft draft = {0};
    *mesh = NULL;
    fcfv_status status = cgns_read_records(&pool, &records, &draft, error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, mesh, error);
    draft_free(&draft);
    pool_free(&pool);
    return status;
}

static Mesh *tree_mesh(const char *tree) {
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(read_tree(tree, &mesh, &error));
    return mesh;
}

#define ZONE(name, size) " Zone_t " name "#" size "\n  ZoneType_t T:Unstructured\n"
#define GRID(x, y)                                                                                 \
    "  GridCoordinates_t G\n   DataArray_t CoordinateX=" x "\n   DataArray_t CoordinateY=" y "\n"
#define ELEMENTS(name, type, range, nodes)                                                         \
    "  Elements_t " name "#" type "\n   IndexRange_t ElementRange#" range                          \
    "\n   DataArray_t ElementConnectivity#" nodes "\n"
#define TWO_SQUARES "CGNSBase_t B#2 2\n" ZONE("Z", "6 2 0") GRID("0 1 2 0 1 2", "0 0 0 1 1 1")

// clang-format off
static const char polygons[] =
    TWO_SQUARES
    ELEMENTS("cells", "22", "1 2", "4 1 2 5 4 4 2 3 6 5")
    ELEMENTS("edges", "3", "11 14", "1 4 3 6 1 2 2 3")
    "  ZoneSubRegion_t filter\n   GridLocation_t L:CellCenter\n   IndexArray_t PointList#2\n"
    "  ZoneBC_t C\n"
    "   BC_t a:FamilySpecified\n    IndexArray_t ElementList#13\n    FamilyName_t F:floor\n"
    "   BC_t b:FamilySpecified\n    IndexArray_t PointList#14\n    FamilyName_t F:floor\n"
    "  ZoneGridConnectivity_t J\n   GridConnectivity_t ends:B/Z\n    GridLocation_t L:EdgeCenter\n"
    "    GridConnectivityType_t T:Abutting1to1\n"
    "    IndexArray_t PointList#11\n    IndexArray_t PointListDonor#12\n"
    "    GridConnectivityProperty_t P\n     Periodic_t P\n      DataArray_t Translation=2 0\n"
    " Family_t floor\n  FamilyBC_t F:BCWall\n"
    " DimensionalUnits_t U:Kilogram                        Millimeter                      \n";

static const char parents[] =
    TWO_SQUARES
    ELEMENTS("edges", "22", "1 7", "1 2 2 3 4 5 5 6 1 4 2 5 3 6")
    "   DataArray_t ElementStartOffset#0 2 4 6 8 10 12 14\n"
    "   DataArray_t ParentElements#8 9 8 9 8 8 9 0 0 0 0 0 9 0\n";

/* They have no connection, and their sections name their boundaries. */
static const char two_zones[] =
    "CGNSBase_t B#2 2\n"
    ZONE("Y", "4 1 0") GRID("0 1 1 0", "0 0 1 1")
    ELEMENTS("cells", "7", "1 1", "1 2 3 4") ELEMENTS("floor", "3", "2 2", "1 2")
    ZONE("Z", "4 1 0") GRID("1.0000001 2 2 1", "0 0 1 1")
    ELEMENTS("cells", "7", "1 1", "1 2 3 4") ELEMENTS("floor", "3", "2 2", "1 2");

/* An O-grid about a pole, with a rind plane before it. */
static const char disc[] =
    "CGNSBase_t B#2 2\n Zone_t Z#2 5 1 4 0 0\n  ZoneType_t T:Structured\n"
    GRID("9 9 0 1 0 0 0 -1 0 0 0 1", "9 9 0 0 0 1 1e-17 0 0 -1 0 -1e-16")
    "   Rind_t R#0 0 1 0\n"
    "  ZoneBC_t C\n   BC_t rim:BCWall\n    IndexArray_t PointList#2 1 2 2 2 3 2 4 2 5\n"
    "   BC_t pole:BCDegeneratePoint\n    IndexRange_t PointRange#1 1 1 5\n";

static const char second_order[] =
    "CGNSBase_t B#3 3\n" ZONE("Z", "27 1 0")
    GRID("0 2 2 0 0 2 2 0 1 2 1 0 0 2 2 0 1 2 1 0 1 1 2 1 0 1 1",
         "0 0 2 2 0 0 2 2 0 1 2 1 0 0 2 2 0 1 2 1 1 0 1 2 1 1 1")
    "   DataArray_t CoordinateZ=0 0 0 0 2 2 2 2 0 0 0 0 1 1 1 1 2 2 2 2 0 1 1 1 1 2 1\n"
    ELEMENTS("cells", "19", "1 1",
             "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27");
// clang-format on

START_TEST(families_subregions_pairs_and_units_are_kept) {
    Mesh *mesh = tree_mesh(polygons);
    expect_boundary(mesh, "a", 1, 1);
    expect_boundary(mesh, "b", 1, 1);
    expect_boundary(mesh, "floor", 2, 2);
    expect_zone(mesh, "filter", 1, 1);
    ck_assert(expect_pair(mesh, "ends", "ends_donor").has_transform);
    ck_assert(has_note(mesh, "scale = 0.001"));
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(other_ways_to_give_cells_are_read) {
    const char *const trees[] = {parents, two_zones, disc};
    for (int i = 0; i < COUNT(trees); i++) {
        Mesh *mesh = tree_mesh(trees[i]);
        ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 2, 1e-6);
        ck_assert(mesh->pieces == 1 && mesh->groups == (i == 1 ? 2 : 1));
        ck_assert_int_eq(mesh->group[0].faces, ((int[]){6, 2, 4})[i]);
        fcfv_mesh_free(mesh);
    }
    Mesh *mesh = tree_mesh(second_order);
    expect_straight_middles(mesh, 12 + 6);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(faults_are_named_with_their_nodes) {
    static const char *const cases[][3] = {
        {"6 2 0", "2000000000 2 0", "/B/Z: is past the limit"},
        {"6 2 0", "6 2000000000 0", "/B/Z: is past the limit"},
        {"6 2 0", "100000000 2 0", "/B/Z/G/CoordinateX: should hold 100000000"},
        {"Range#1 2", "Range#1 2000000000", "/B/Z/cells: claims the elements"},
        {"11 14", "2 5", "overlaps that of \"cells\""},
        {"4 2 3 6 5", "5 2 3 6 5", "no room for element 2"},
        {"4 2 3 6 5", "4 2 3 7 5", "/B/Z/cells: element 2: uses vertex 7"},
        {"edges#3", "edges#99", "type 99"},
        {"CoordinateY", "CoordinateR", "Cartesian"},
        {"0 0 0 1 1 1", "0 0 nan 1 1 1", "vertex 3 is not finite"},
        {"List#13", "List#15", "/B/Z/C/a/ElementList: lists the element 15"},
        {"Abutting1to1", "Overset", "/B/Z/J/ends: overset"},
        {"CGNSBase_t", "Other_t", "another kind of HDF5"},
        {"Family_t", "Crash", "crashed or stalled"}};
    for (int i = 0; i < COUNT(cases); i++) {
        Mesh *mesh;
        fcfv_error error;
        const char *path = scratch_edited("a", polygons, cases[i][0], cases[i][1]);
        ASSERT_FAILS(read_tree(file_contents(path, NULL), &mesh, &error), FCFV_BAD_INPUT,
                     cases[i][2]);
    }
}
END_TEST

static fcfv_status read_and_free(void *tree) {
    Mesh *mesh;
    const fcfv_status status = read_tree(tree, &mesh, NULL);
    fcfv_mesh_free(mesh);
    return status;
}

static fcfv_status load_and_free(void *path) {
    Pool pool = {0};
    Text records;
    const fcfv_status status =
        cgns_load_records(&pool, &(Text){path, .size = 1 << 20}, &records, NULL);
    pool_free(&pool);
    return status;
}

START_TEST(any_allocation_may_fail) {
    const char *const trees[] = {polygons, parents, two_zones, disc, second_order};
    for (int i = 0; i < COUNT(trees); i++)
        fail_each_allocation(read_and_free, (void *)trees[i]);
    fail_each_allocation(load_and_free, (void *)unpacked(MESH_FILES "solid.cgns.gz", SIZE_MAX));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, standard_cells_and_polyhedra_come_back);
    tcase_add_test(tests, structured_blocks_are_joined_and_paired);
    tcase_add_test(tests, a_missing_library_and_a_cut_file_are_explained);
    tcase_add_test(tests, families_subregions_pairs_and_units_are_kept);
    tcase_add_test(tests, other_ways_to_give_cells_are_read);
    tcase_add_test(tests, faults_are_named_with_their_nodes);
    tcase_add_test(tests, any_allocation_may_fail);
}
