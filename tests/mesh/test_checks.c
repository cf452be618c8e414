#include "base/random.h"
#include "mesh/generate.h"
#include "mesh/sides.h"
#include "support/meshes.h"
#include "support/support.h"

static fcfv_error error;

static void assert_refused(Draft draft, const char *words) {
    Mesh *mesh;
    ASSERT_FAILS(mesh_build(&draft, 1, &mesh, &error), FCFV_BAD_INPUT, words);
    ck_assert_ptr_null(mesh);
    draft_free(&draft);
}

static void assert_noted(Draft draft, const char *words) {
    Mesh *mesh = built_mesh(&draft);
    assert_sound(mesh);
    ck_assert_int_eq(mesh->notes, 1);
    ASSERT_CONTAINS(mesh->note[0], words);
    fcfv_mesh_free(mesh);
}

static double *point_near(const Draft *draft, const Vector x) {
    int best = 0;
    for (int p = 0; p < draft->points; p++)
        if (distance(draft->point[p], x) < distance(draft->point[best], x))
            best = p;
    return draft->point[best];
}

START_TEST(a_node_moved_across_the_opposite_face_is_refused) {
    Draft draft = sample_draft(_i, 4, 0);
    double *x = point_near(&draft, (Vector){0.5, 0.5, 0.5});
    add_scaled(x, 1, (Vector){0.31, 0.07, x[2] > 0 ? 0.05 : 0});
    assert_refused(draft, "tangled");
    ASSERT_CONTAINS(error.message, " at (0.");
}
END_TEST

static const Vector POINT[] = {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, -2, 0}, {1, 1, 0},
                               {4, 0, 0}, {0, 0, 2}, {0, 2, 2}, {2, 0, 2},  {3, 1, 0}};

static Draft cells_of(fcfv_cell_type type, const int *cell, int cells) {
    return listed_draft(type, cell_shape(type)->corners, POINT, COUNT(POINT), cell, cells);
}

START_TEST(broken_cells_are_refused_with_their_place) {
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 5}, 1), "(2, 0, 0) has zero volume");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){1, 1, 1}, 1), "(2, 0, 0) has zero volume");
    assert_refused(cells_of(FCFV_TETRAHEDRON, (int[]){0, 1, 2, 9}, 1), "zero volume");
    assert_refused(cells_of(FCFV_TETRAHEDRON, (int[]){0, 1, 2, 2}, 1), "collapsed");
    assert_refused(cells_of(FCFV_QUAD, (int[]){0, 5, 2, 9}, 1), "passes through itself");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 2, 0, 1, 3, 0, 1, 4}, 3),
                   "face at (1, 0, 0) belongs to 3 cells");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 2, 0, 1, 4}, 2), "tangled at (1, 0, 0)");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 6, 0, 1, 8}, 2), "tangled at (1, 0, 0)");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 6, 3, 0, 2, 6, 0, 6, 7}, 3), "at (0, 0, 1)");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 2, 0, 1, 6}, 2), "physical volume");
    assert_refused(cells_of(FCFV_TRIANGLE, (int[]){0, 1, 10}, 1), "uses point 10");
    const int open[] = {3, 0, 2, 1, 3, 0, 1, 6, 3, 1, 2, 6};
    assert_refused(listed_draft(FCFV_POLYHEDRON, 12, POINT, 7, open, 1), "not closed");
}
END_TEST

START_TEST(numbers_that_are_not_finite_are_refused) {
    Draft draft = sample_draft(FCFV_QUAD, 2, 0);
    draft.point[4][_i] = (double[]){NAN, -INFINITY, 1e200}[_i];
    assert_refused(draft, "point 4");
    Mesh *mesh;
    draft = sample_draft(FCFV_QUAD, 2, 0);
    ASSERT_FAILS(mesh_build(&draft, (double[]){0, -1, NAN}[_i], &mesh, &error), FCFV_BAD_INPUT,
                 "scale");
    draft_free(&draft);
}
END_TEST

START_TEST(stray_elements_are_refused) {
    Draft draft = sample_draft(FCFV_QUAD, 2, 0);
    ASSERT_OK(draft_mark_face(&draft, 3, (int[]){0, 4}, 2, &error));
    assert_refused(draft, "\"ymax\" at (0.25, 0.25, 0) is not a face");
    draft = sample_draft(FCFV_QUAD, 2, 0);
    ASSERT_OK(draft_add_cell(&draft, FCFV_TETRAHEDRON, (int[]){0, 1, 2, 3}, 4, &error));
    assert_refused(draft, "all 2D or all 3D");
}
END_TEST

START_TEST(cells_are_taken_up_to_the_limit_of_faces) {
    Vector point[MAX_CELL_FACES];
    int corner[4 * (MAX_CELL_FACES + 1)];
    for (int i = 0; i < COUNT(corner); i++)
        corner[i] = i;
    for (int i = 0; i < MAX_CELL_FACES; i++)
        set_scaled(point[i], 1, (Vector){i, i * i, 0});
    Draft draft = listed_draft(FCFV_POLYGON, MAX_CELL_FACES, (const Vector *)point, MAX_CELL_FACES,
                               corner, 1);
    ASSERT_FAILS(draft_add_cell(&draft, FCFV_POLYGON, corner, MAX_CELL_FACES + 1, &error),
                 FCFV_BAD_INPUT, "128 faces");
    for (int i = 0; i < COUNT(corner); i += 4)
        corner[i] = 3;
    ASSERT_FAILS(draft_add_cell(&draft, FCFV_POLYHEDRON, corner, COUNT(corner), &error),
                 FCFV_BAD_INPUT, "129 faces");
    ASSERT_FAILS(draft_add_cell(&draft, FCFV_POLYHEDRON, corner, 18, &error), FCFV_BAD_INPUT,
                 "all listed");
    Mesh *mesh = built_mesh(&draft);
    ck_assert_int_eq(mesh->faces, MAX_CELL_FACES);
    fcfv_mesh_free(mesh);
}
END_TEST

/* A box of 2 blocks a side and one of n, `shift` further along x; the first `named` have names. */
static Draft pair_of_boxes(int type, int n, double shift, int named) {
    Draft pair = {0}, left = sample_draft(type, 2, 0), right = sample_draft(type, n, 0);
    draft_append(&pair, &left, (Vector){0}, named > 0);
    draft_append(&pair, &right, (Vector){shift, 0, 0}, named > 1);
    draft_free(&left);
    draft_free(&right);
    return pair;
}

START_TEST(a_seam_is_refused_unless_both_sides_are_named) {
    for (int n = 2; n <= 4; n++)
        for (int rounding = -1; rounding <= 1; rounding++) {
            const double shift = 1 + 1e-7 * rounding;
            assert_refused(pair_of_boxes(_i, n, shift, 0), "seam at (1, ");
            assert_refused(pair_of_boxes(_i, n, shift, 1), "seam at (1, ");
            assert_noted(pair_of_boxes(_i, n, shift, 2), "baffle");
        }
    assert_noted(pair_of_boxes(_i, 2, 1.01, 0), "narrow gap");
    assert_refused(pair_of_boxes(_i, 2, 0, 2), "overlap at");
    assert_refused(pair_of_boxes(_i, 3, 0.6, 2), "overlap at");
}
END_TEST

/* The node is on the edge, just either side of it, or as far off as on a coarse arc. */
START_TEST(a_hanging_node_is_refused) {
    const double off = (double[]){0, 1e-7, -1e-7, 0.1, -0.1}[_i];
    const Vector point[] = {{0, -1, 0}, {0, 1, 0}, {-1, 0, 0}, {1, 0, 0}, {off, 0, 0}};
    assert_refused(listed_draft(FCFV_TRIANGLE, 3, point, 5, (int[]){0, 1, 2, 0, 3, 4, 4, 3, 1}, 3),
                   "seam at");
}
END_TEST

START_TEST(rings_of_different_counts_that_meet_on_a_circle_are_refused) {
    Draft both = {0};
    for (int r = 1; r <= 2; r++) {
        Draft ring = {0};
        const fcfv_grid grid = {.shape = FCFV_ANNULUS,
                                .cells = _i,
                                .size = {2, r == 1 ? 16 : 23, 2},
                                .radii = {r, r + 1},
                                .upper = {0, 0, 1}};
        ASSERT_OK(draft_grid(&grid, &ring, &error));
        draft_append(&both, &ring, (Vector){0}, false);
        draft_free(&ring);
    }
    assert_refused(both, "seam at");
}
END_TEST

START_TEST(marks_on_each_side_split_a_face_into_a_baffle) {
    Draft draft = cells_of(FCFV_TRIANGLE, (int[]){0, 1, 2, 1, 2, 0, 0, 1, 3}, 3);
    for (int side = 0, group; side < 2; side++) {
        ASSERT_OK(draft_add_group(&draft, side ? "below" : "above", "wall", &group, &error));
        ASSERT_OK(draft_mark_side(&draft, group, 2 * side, (int[]){0, 1}, 2, &error));
    }
    Mesh *mesh = built_mesh(&draft);
    ck_assert(mesh->pieces == 2 && !mesh->group[0].interior);
    ck_assert_double_eq(fcfv_mesh_face(mesh, 0, 0).normal[1], -1);
    ck_assert_double_eq(fcfv_mesh_face(mesh, 1, 0).normal[1], 1);
    ASSERT_CONTAINS(mesh->note[1], "baffle");
    fcfv_mesh_free(mesh);
}
END_TEST

static void damage(Draft *draft, Random *random) {
    static const double odd[] = {0, 1, 0.5, -1e-300, 1e40, NAN};
    double *x = draft->point[random_below(random, draft->points)];
    DraftLists *lists = random_below(random, 4) ? &draft->cells : &draft->marks;
    const int item = random_below(random, draft->cells.count), kind = random_below(random, 6);
    if (kind == 0)
        x[random_below(random, 3)] = odd[random_below(random, COUNT(odd))];
    else if (kind == 1)
        x[random_below(random, 2)] += random_between(random, -0.7, 0.7);
    else if (kind == 2)
        set_scaled(x, 1, draft->point[random_below(random, draft->points)]);
    else if (kind == 3)
        draft->cells.count = item + 1, draft->marks.count = 0;
    else if (lists->count > 0) /* one of the last two, which even in a polyhedron are corners */
        lists->index[lists->start[item % lists->count + 1] - 1 - random_below(random, 2)] =
            random_below(random, draft->points + 2) - 1;
}

/* Few points on a lattice, so that corners, edges and faces often coincide. */
static Draft random_draft(Random *random) {
    Draft draft = {0};
    const bool solid = random_below(random, 2);
    const int points = 3 + random_below(random, 7);
    for (int p = 0; p < points; p++) {
        Vector x = {0};
        for (int i = 0; i < 2 + solid; i++)
            x[i] = random_below(random, 4);
        draft_add_point(&draft, x, NULL);
    }
    for (int c = random_below(random, 3); c >= 0; c--) {
        fcfv_cell_type type;
        do
            type = random_below(random, FCFV_POLYHEDRON + 1);
        while (cell_shape(type)->dimension != 2 + solid);
        int corner[24], count = cell_shape(type)->corners;
        count = count ? count : (solid ? 4 : 1) * (2 + random_below(random, 5));
        for (int k = 0; k < count; k++)
            corner[k] = type == FCFV_POLYHEDRON && k % 4 == 0 ? 3 : random_below(random, points);
        draft_add_cell(&draft, type, corner, count, NULL);
    }
    return draft;
}

START_TEST(any_draft_gives_a_sound_mesh_or_a_refusal) {
    enum { TRIALS = 3000 };
    Random random = {(uint64_t)_i};
    int built = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Draft draft = _i ? random_draft(&random) : sample_draft(trial % SAMPLE_MESHES, 2, 0);
        for (int faults = _i ? 0 : 1 + random_below(&random, 3); faults > 0; faults--)
            damage(&draft, &random);
        Mesh *mesh;
        const fcfv_status status = mesh_build(&draft, 1, &mesh, &error);
        if (status == FCFV_OK) {
            assert_sound(mesh);
            built += isfinite(fcfv_mesh_measure(mesh).aspect_ratio.worst);
        } else if (status != FCFV_BAD_INPUT) {
            ck_abort_msg("trial %d: %s", trial, error.message);
        }
        fcfv_mesh_free(mesh);
        draft_free(&draft);
    }
    ck_assert_int_gt(built, TRIALS / 50);
    ck_assert_int_lt(built, TRIALS / 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_node_moved_across_the_opposite_face_is_refused, 0, SAMPLE_MESHES);
    tcase_add_test(tests, broken_cells_are_refused_with_their_place);
    tcase_add_loop_test(tests, numbers_that_are_not_finite_are_refused, 0, 3);
    tcase_add_test(tests, stray_elements_are_refused);
    tcase_add_test(tests, cells_are_taken_up_to_the_limit_of_faces);
    tcase_add_loop_test(tests, a_seam_is_refused_unless_both_sides_are_named, 0, FCFV_POLYHEDRON);
    tcase_add_loop_test(tests, a_hanging_node_is_refused, 0, 5);
    tcase_add_loop_test(tests, rings_of_different_counts_that_meet_on_a_circle_are_refused, 0, 4);
    tcase_add_test(tests, marks_on_each_side_split_a_face_into_a_baffle);
    tcase_add_loop_test(tests, any_draft_gives_a_sound_mesh_or_a_refusal, 0, 2);
}
