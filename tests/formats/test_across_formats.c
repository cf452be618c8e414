/* What every format must agree on: the answer on one mesh, zones, and periodic pairs. */
#include "support/mesh_files.h"

/* The force on the walls of the duct, for a Stokes flow at unit speed. */
static double wall_force(const char *path) {
    Mesh *mesh = read_mesh(path);
    const fcfv_condition conditions[] = {
        {.boundary = "inlet", .kind = FCFV_INLET_SPEED, .data.constant = {1}},
        {.boundary = "outlet", .kind = FCFV_OUTLET},
        {.boundary = "walls", .kind = FCFV_WALL}};
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = 1;
    problem.equations = FCFV_STOKES;
    problem.conditions = conditions;
    problem.condition_count = COUNT(conditions);
    fcfv_solver *solver;
    fcfv_error error;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    ASSERT_OK(fcfv_solver_setup(solver, &problem, &error));
    ASSERT_OK(fcfv_solve(solver, &error));
    const double force =
        fcfv_boundary_loads(solver, fcfv_mesh_find_boundary(mesh, "walls"), (Vector){0}).force[0];
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return force;
}

START_TEST(one_mesh_gives_one_answer_in_every_format) {
    static const char *const files[] = {
        MESH_FILES "duct.unv",           MESH_FILES "duct.cas",
        MESH_FILES "foam_duct",          MESH_FILES "duct_fixed.cgns.gz",
        MESH_FILES "duct_mixed.cgns.gz", MESH_FILES "duct_ngon.cgns.gz"};
    const double force = wall_force(MESH_FILES "duct.msh");
    ck_assert_double_gt(force, 1);
    for (int i = 0; i < COUNT(files); i++)
        ASSERT_RELATIVE(wall_force(files[i]), force, 1e-9);
}
END_TEST

START_TEST(groups_of_cells_are_zones) {
    static const char *const ducts[] = {MESH_FILES "duct.msh", MESH_FILES "duct.unv",
                                        MESH_FILES "foam_duct"};
    for (int i = 0; i < COUNT(ducts); i++) {
        Mesh *mesh = read_mesh(ducts[i]);
        expect_zone(mesh, "front", 8, 1.125);
        expect_zone(mesh, "back", 16, 0.875);
        fcfv_mesh_free(mesh);
    }
    /* Version 2 repeats a cell for each of its groups. */
    static const char *const solids[] = {MESH_FILES "solid_22.msh", MESH_FILES "solid_22_parts.msh",
                                         MESH_FILES "solid_41_binary_parts.msh"};
    for (int i = 0; i < COUNT(solids); i++) {
        Mesh *mesh = read_mesh(solids[i]);
        ck_assert_int_eq(fcfv_mesh_zone_count(mesh), 2);
        expect_zone(mesh, "fluid", 49, 4);
        expect_zone(mesh, "corner", 1, 1);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(gmsh_gives_pairs_with_their_transforms_scaled) {
    static const char *const files[] = {
        MESH_FILES "plane_41_parametric.msh", MESH_FILES "plane_41_binary_order3.msh",
        MESH_FILES "plane_40_parts.msh", MESH_FILES "plane_22_binary_parametric.msh"};
    for (int i = 0; i < COUNT(files); i++) {
        Mesh *mesh;
        fcfv_error error;
        ASSERT_OK(fcfv_mesh_read(files[i], 3, &mesh, &error));
        ck_assert_double_eq(expect_pair(mesh, "left", "right").translation[0], 6);
        ck_assert_int_eq(fcfv_mesh_periodic_pair(mesh, 1).boundary[0], -1);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

/* The duct, with these zones, and these entries in the dictionaries of its two ends. */
static Mesh *foam_duct_with(const char *zones, const char *entries) {
    static const char *const names[] = {"points", "faces", "owner", "neighbour"};
    for (int i = 0; i < COUNT(names); i++) {
        char path[100];
        size_t size;
        snprintf(path, sizeof path, MESH_FILES "foam_duct/%s", names[i]);
        const char *bytes = file_contents(path, &size);
        scratch_bytes(names[i], bytes, size);
    }
    char boundary[1000];
    snprintf(boundary, sizeof boundary,
             "3 (walls { type wall; nFaces 40; startFace 40; }\n"
             "inlet { type cyclic; nFaces 4; startFace 80; neighbourPatch outlet; %s }\n"
             "outlet { type cyclic; nFaces 4; startFace 84; neighbourPatch inlet; %s })",
             entries, entries);
    scratch_text("cellZones", zones);
    return read_mesh(scratch_text("case.foam", scratch_text("boundary", boundary)));
}

START_TEST(openfoam_gives_pairs_whatever_their_signs) {
    static const char *const entries[] = {"", "separationVector (-2 0 0);",
                                          "rotationAxis (0 0 2); rotationCentre (1 1.5 0);"};
    for (int i = 0; i < COUNT(entries); i++) {
        Mesh *mesh =
            foam_duct_with("1 (a { type cellZone; cellLabels List<label> 2(0 1); })", entries[i]);
        ck_assert_int_eq(fcfv_mesh_zone(mesh, 0).cells, 2);
        ck_assert(expect_pair(mesh, "inlet", "outlet").has_transform == (i > 0));
        ck_assert_double_eq_tol(mesh->pair->rotation[1][0], i == 2, 1e-9);
        fcfv_mesh_free(mesh);
    }
    Mesh *stale = foam_duct_with("1 (a { cellLabels (24); })", "");
    ck_assert(stale->zones == 0 && has_note(stale, "has cell 24"));
    fcfv_mesh_free(stale);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, one_mesh_gives_one_answer_in_every_format);
    tcase_add_test(tests, groups_of_cells_are_zones);
    tcase_add_test(tests, gmsh_gives_pairs_with_their_transforms_scaled);
    tcase_add_test(tests, openfoam_gives_pairs_whatever_their_signs);
}
