/* Baffles cut into a mesh: what the cut keeps, and the flows that it gives. */
#include "base/random.h"
#include "mesh/middles.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

static fcfv_error error;

static Mesh *cut_along(const Mesh *mesh, const char *name) {
    Mesh *cut;
    ASSERT_OK(fcfv_mesh_cut(mesh, &name, 1, &cut, &error));
    return cut;
}

static const Group *group_named(const Mesh *mesh, const char *name) {
    return &mesh->group[fcfv_mesh_find_boundary(mesh, name)];
}

static int draft_point_at(const Draft *draft, const Vector x) {
    int p = 0;
    while (distance(draft->point[p], x) > 0)
        p++;
    return p;
}

typedef bool (*Chooser)(const Mesh *mesh, int face, void *context);

/* A sample mesh whose group "plate" has the interior faces that are chosen. */
static Draft draft_with_plate(int kind, int n, double distort, Chooser choose, void *context) {
    Mesh *plain = sample_mesh(kind, n, distort);
    Draft draft = sample_draft(kind, n, distort);
    int plate, corner[MAX_FACE_CORNERS];
    ASSERT_OK(draft_add_group(&draft, "plate", "", &plate, &error));
    for (int f = 0; f < plain->faces; f++) {
        if (mesh_on_boundary(plain, f) || !choose(plain, f, context))
            continue;
        for (int i = 0; i < mesh_face_size(plain, f); i++)
            corner[i] = draft_point_at(&draft, plain->point[mesh_face_corners(plain, f)[i]]);
        ASSERT_OK(draft_mark_face(&draft, plate, corner, mesh_face_size(plain, f), &error));
    }
    fcfv_mesh_free(plain);
    return draft;
}

static bool at_random(const Mesh *mesh, int face, void *random) {
    (void)mesh, (void)face;
    return random_bits(random) % 3 == 0;
}

/* The plane y = 1/2, up to the given x. */
static bool in_middle(const Mesh *mesh, int face, void *end) {
    return fabs(mesh->face_centre[face][1] - 0.5) < 1e-9 &&
           fabs(mesh->face_normal[face][1]) > 0.99 && mesh->face_centre[face][0] < *(double *)end;
}

static Mesh *mesh_with_plate(int kind, int n, double end) {
    Draft draft = draft_with_plate(kind, n, 0, in_middle, &end);
    return built_mesh(&draft);
}

START_TEST(any_faces_of_any_cells_can_be_cut_and_the_rest_is_kept) {
    Draft draft = draft_with_plate(_i, 3, 0.2, at_random, &(Random){(uint64_t)_i});
    int zone;
    ASSERT_OK(draft_add_zone(&draft, "filter", "fluid", &zone, &error));
    ASSERT_OK(draft_mark_cell(&draft, zone, 5, &error));
    ASSERT_OK(draft_pair_groups(&draft, pair_of(2, 3), &error));
    Mesh *whole = built_mesh(&draft), *cut = cut_along(whole, "PLATE");
    const int added = group_named(whole, "plate")->faces;
    assert_sound(cut);
    ck_assert(added > 0 && cut->faces == whole->faces + added && cut->cells == whole->cells);
    for (int c = 0; c < whole->cells; c++) {
        const fcfv_cell before = fcfv_mesh_cell(whole, c), after = fcfv_mesh_cell(cut, c);
        ck_assert(before.type == after.type && distance(before.centre, after.centre) < 1e-14);
        ASSERT_RELATIVE(after.volume, before.volume, 1e-13);
    }
    ck_assert_int_eq(fcfv_mesh_zone_cell(cut, 0, 0), 5);
    ck_assert_int_eq(fcfv_mesh_periodic_pair(cut, 0).boundary[1], 3);
    ck_assert_int_eq(cut->groups, whole->groups);
    for (int g = 0; g < whole->groups; g++) {
        const fcfv_boundary_info before = fcfv_mesh_boundary(whole, g);
        const fcfv_boundary_info after = fcfv_mesh_boundary(cut, g);
        ck_assert_str_eq(after.name, before.name);
        ck_assert(!after.interior && fcfv_mesh_outer_faces(cut, g) == after.faces);
        ASSERT_RELATIVE(after.area, (1 + before.interior) * before.area, 1e-13);
    }
    fcfv_mesh_free(whole);
    fcfv_mesh_free(cut);
}
END_TEST

START_TEST(points_part_except_on_a_free_edge_and_a_full_cut_makes_two_pieces) {
    const int depth = _i ? 5 : 1; /* points along z */
    for (int cells = 1; cells <= 4; cells++) {
        Mesh *whole = mesh_with_plate(_i ? FCFV_HEXAHEDRON : FCFV_QUAD, 4, cells / 4.0);
        Mesh *cut = cut_along(whole, "plate");
        ck_assert_int_eq(cut->points - whole->points, depth * (cells + (cells == 4)));
        ck_assert_int_eq(cut->pieces, 1 + (cells == 4));
        fcfv_mesh_free(whole);
        fcfv_mesh_free(cut);
    }
}
END_TEST

START_TEST(a_cut_keeps_the_plane_and_both_sides_keep_their_curve) {
    Draft draft = draft_with_plate(FCFV_QUAD, 2, 0, in_middle, &(double){0.5});
    ASSERT_OK(draft_curve_edge(&draft, draft_point_at(&draft, (Vector){0, 0.5, 0}),
                               draft_point_at(&draft, (Vector){0.5, 0.5, 0}), draft.points,
                               &error));
    ASSERT_OK(draft_add_point(&draft, (Vector){0.25, 0.52, 0}, &error));
    draft_transform(&draft, (const Vector[]){{1, 0, 0}, {0, 0, 1}, {0, 1, 0}}, (Vector){0, 7, 0});
    Mesh *whole = built_mesh(&draft), *cut = cut_along(whole, "plate");
    ck_assert_mem_eq(cut->axes, whole->axes, sizeof cut->axes);
    for (int side = 0; side < 2; side++) {
        const int *end = mesh_face_corners(cut, group_named(cut, "plate")->face[side]);
        Vector middle;
        mesh_to_user(cut, mesh_middle(cut, end[0], end[1]), middle);
        ck_assert_double_lt(distance(middle, (Vector){0.25, 7, 0.52}), 1e-14);
    }
    fcfv_mesh_free(whole);
    fcfv_mesh_free(cut);
}
END_TEST

/* Still fluid at the pressure 3 below the baffle, and 1 above it. */
static void two_pressures(void *context, const double x[3], double value[3]) {
    (void)context;
    value[0] = x[1] < 0.5 ? 3 : 1;
}

START_TEST(a_baffle_holds_a_jump_of_pressure_and_takes_its_force) {
    Mesh *whole = mesh_with_plate(_i % 2 ? FCFV_TETRAHEDRON : FCFV_TRIANGLE, 2, 1);
    Mesh *cut = cut_along(whole, "plate");
    Flow flow = flow_start(_i / 2, 1);
    flow_add(&flow, "plate", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_PRESSURE, (fcfv_data){.function = two_pressures});
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_flow(cut, &flow);
    ck_assert_double_lt(distance(loads_on(solver, cut, "plate").force, (Vector){0, 2, 0}), 1e-8);
    ck_assert_double_eq_tol(sample_at(solver, 0.3, 0.499, 0.3).pressure, 3, 1e-8);
    double pressure[64];
    ASSERT_OK(fcfv_field_on_mesh_points(solver, "pressure", pressure, &error));
    for (int p = 0; p < cut->points; p++)
        ck_assert_double_eq_tol(fabs(pressure[p] - 2), 1, 1e-8);
    fcfv_solver_free(solver);

    ASSERT_OK(fcfv_solver_create(whole, &solver, &error));
    ASSERT_FAILS(fcfv_solver_setup(solver, flow_problem(&flow), &error), FCFV_BAD_INPUT,
                 "fcfv_mesh_cut");
    fcfv_solver_free(solver);
    fcfv_mesh_free(whole);
    fcfv_mesh_free(cut);
}
END_TEST

static fcfv_status cut_and_free(void *mesh) {
    Mesh *cut;
    const fcfv_status status = fcfv_mesh_cut(mesh, (const char *[]){"plate"}, 1, &cut, NULL);
    fcfv_mesh_free(cut);
    return status;
}

START_TEST(an_unknown_name_and_each_allocation_may_fail) {
    Mesh *mesh = mesh_with_plate(FCFV_PRISM, 2, 0.5), *cut;
    ASSERT_FAILS(fcfv_mesh_cut(mesh, (const char *[]){"plate", "fin"}, 2, &cut, &error),
                 FCFV_BAD_INPUT, "no boundary 'fin'");
    ck_assert_ptr_null(cut);
    fail_each_allocation(cut_and_free, mesh);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_faces_of_any_cells_can_be_cut_and_the_rest_is_kept, 0,
                        SAMPLE_MESHES);
    tcase_add_loop_test(tests, points_part_except_on_a_free_edge_and_a_full_cut_makes_two_pieces, 0,
                        2);
    tcase_add_test(tests, a_cut_keeps_the_plane_and_both_sides_keep_their_curve);
    tcase_add_loop_test(tests, a_baffle_holds_a_jump_of_pressure_and_takes_its_force, 0,
                        2 * (FCFV_HIGH_ORDER + 1));
    tcase_add_test(tests, an_unknown_name_and_each_allocation_may_fail);
}
