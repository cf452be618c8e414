#include "mesh/generate.h"
#include "mesh/geometry.h"
#include "support/meshes.h"
#include "support/support.h"

static const int CELLS_IN_BLOCK[] = {2, 1, 6, 1, 2, 6};

START_TEST(a_graded_distorted_box_has_its_volume_and_walls) {
    const fcfv_grid grid = {.cells = _i,
                            .size = {3, 4, 5},
                            .lower = {-1, 0, 2},
                            .upper = {0, 2, 5},
                            .first_layer = {0.1, 0, 1e-4},
                            .distort = 0.3};
    Mesh *mesh = generated_mesh(grid);
    assert_sound(mesh);
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    ASSERT_RELATIVE(info.volume, info.dimension == 2 ? 2 : 6, 1e-13);
    ck_assert_int_eq(info.cells_of_type[_i], CELLS_IN_BLOCK[_i] * (info.dimension == 2 ? 12 : 60));
    ck_assert_int_eq(info.boundaries, 2 * info.dimension);
    ck_assert_int_eq(info.notes, 0);
    for (int b = 0; b < info.boundaries; b++) {
        const fcfv_boundary_info wall = fcfv_mesh_boundary(mesh, b);
        const int axis = b / 2;
        ck_assert_int_eq(wall.name[0], "xyz"[axis]);
        ck_assert_str_eq(wall.name + 1, b % 2 ? "max" : "min");
        ASSERT_RELATIVE(wall.area, info.volume / (axis + 1), 1e-13);
        ck_assert_double_eq(wall.lower[axis], (b % 2 ? grid.upper : grid.lower)[axis]);
        ck_assert_double_eq(wall.upper[axis], wall.lower[axis]);
        ck_assert_double_eq(fcfv_mesh_face(mesh, b, 0).normal[axis], b % 2 ? 1 : -1);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(an_annulus_is_the_ring_between_two_regular_polygons) {
    for (int n = 3; n <= 12; n += 3) {
        Mesh *mesh = generated_mesh((fcfv_grid){.shape = FCFV_ANNULUS,
                                                .cells = _i,
                                                .size = {3, n, 2},
                                                .radii = {1, 2},
                                                .upper = {0, 0, 1},
                                                .distort = 0.3});
        assert_sound(mesh);
        ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, 1.5 * n * sin(2 * M_PI / n), 1e-13);
        ck_assert_int_eq(mesh->groups, mesh->dimension == 2 ? 2 : 4);
        ASSERT_RELATIVE(fcfv_mesh_boundary(mesh, fcfv_mesh_find_boundary(mesh, "inner")).area,
                        2 * n * sin(M_PI / n), 1e-13);
        ASSERT_RELATIVE(fcfv_mesh_boundary(mesh, fcfv_mesh_find_boundary(mesh, "outer")).area,
                        4 * n * sin(M_PI / n), 1e-13);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(diagonals_alternate_and_the_first_misses_the_origin) {
    Draft draft = {0};
    fcfv_error error;
    const fcfv_grid grid = {.shape = _i, .size = {3, 4}, .upper = {1, 1}, .radii = {1, 2}};
    ASSERT_OK(draft_grid(&grid, &draft, &error));
    for (int c = 0; c < 24; c++) {
        const int i = c / 2 % 3, j = c / 6, odd = (i + j) % 2;
        const int *corner = draft.cells.index + 3 * c;
        ck_assert_int_ge(position_of(corner, 3, i + !odd + 4 * j), 0);
        ck_assert_int_ge(position_of(corner, 3, (i + odd + 4 * (j + 1)) % draft.points), 0);
    }
    draft_free(&draft);
}
END_TEST

/* The paper gives the ratio 1.06 for its first cavity mesh, of 48 layers. */
START_TEST(layers_grow_by_one_ratio_from_both_ends) {
    const int n = 48 + _i;
    Mesh *mesh = generated_mesh(
        (fcfv_grid){.cells = FCFV_QUAD, .size = {n, 1}, .upper = {1, 1}, .first_layer = {0.01}});
    const double ratio = fcfv_mesh_cell(mesh, 1).volume / 0.01;
    ck_assert_double_eq_tol(ratio, 1.06, 0.006);
    for (int c = 0; c < n; c++)
        ASSERT_RELATIVE(fcfv_mesh_cell(mesh, c).volume, 0.01 * pow(ratio, MIN(c, n - 1 - c)),
                        1e-11);
    fcfv_mesh_free(mesh);
}
END_TEST

static Draft distorted(fcfv_cell_type type, double share, uint64_t seed) {
    Draft draft = sample_draft((int)type, 6, 0);
    fcfv_error error;
    ASSERT_OK(draft_distort(&draft, share, seed, &error));
    return draft;
}

START_TEST(distortion_is_seeded_bounded_and_leaves_cells_valid) {
    const double share = _i % 2 ? 0.5 : 0.3;
    Draft plain = distorted(_i / 2, 0, 0), moved = distorted(_i / 2, share, 7);
    Draft same = distorted(_i / 2, share, 7), other = distorted(_i / 2, share, 8);
    const size_t bytes = (size_t)plain.points * sizeof(Vector);
    ck_assert_mem_eq(moved.point, same.point, bytes);
    ck_assert_mem_ne(moved.point, other.point, bytes);
    double furthest = 0;
    for (int p = 0; p < plain.points; p++)
        furthest = fmax(furthest, distance(plain.point[p], moved.point[p]));
    ck_assert_double_le(furthest, share / 6);
    ck_assert_double_gt(furthest, 0.75 * share / 6);
    Mesh *mesh = built_mesh(&moved);
    ck_assert_int_eq(fcfv_mesh_measure(mesh).not_star_shaped, 0);
    fcfv_mesh_free(mesh);
    draft_free(&plain), draft_free(&same), draft_free(&other);
}
END_TEST

#define SQUARE .upper = {1, 1}
static const struct {
    fcfv_grid grid;
    const char *words;
} BAD[] = {
    {{SQUARE, .size = {4, 0}}, "y direction must be at least 1"},
    {{SQUARE, .size = {-4, 4}}, "x direction must be at least 1"},
    {{SQUARE, .size = {4, 4, 4}, .cells = FCFV_PRISM}, "z direction runs from 0 to 0"},
    {{SQUARE, .size = {INT32_MAX, INT32_MAX, INT32_MAX}, .cells = FCFV_PYRAMID}, "the limit"},
    {{SQUARE, .size = {10000, 5001}}, "the limit"},
    {{SQUARE, .size = {4, 4}, .cells = FCFV_POLYGON}, "generated cells are"},
    {{SQUARE, .size = {4, 4}, .shape = 2}, "box or an annulus"},
    {{SQUARE, .size = {4, 4}, .lower = {0, NAN}}, "must be finite and rise"},
    {{SQUARE, .size = {4, 4}, .lower = {2, 0}}, "must be finite and rise"},
    {{SQUARE, .size = {4, 4}, .first_layer = {0.3}}, "to 0.25"},
    {{SQUARE, .size = {4, 4}, .first_layer = {-0.1}}, "first_layer is -0.1"},
    {{SQUARE, .size = {4, 4}, .first_layer = {NAN}}, "first_layer is nan"},
    {{SQUARE, .size = {4, 2}, .first_layer = {0, 0.1}}, "at least 3 layers in the y"},
    {{SQUARE, .size = {4, 4}, .distort = 0.6}, "distort"},
    {{SQUARE, .size = {4, 4}, .distort = NAN}, "distort"},
    {{.shape = FCFV_ANNULUS, .size = {4, 2}, .radii = {1, 2}}, "at least 3"},
    {{.shape = FCFV_ANNULUS, .size = {4, 8}, .radii = {0, 2}}, "must be positive"},
    {{.shape = FCFV_ANNULUS, .size = {4, 8}, .radii = {2, 1}}, "the radii must"},
};

START_TEST(a_bad_grid_is_refused) {
    for (int i = 0; i < COUNT(BAD); i++) {
        Mesh *mesh;
        fcfv_error error;
        ASSERT_FAILS(fcfv_mesh_generate(&BAD[i].grid, &mesh, &error), FCFV_BAD_INPUT, BAD[i].words);
        ck_assert_ptr_null(mesh);
    }
}
END_TEST

static fcfv_status generate_and_free(void *grid) {
    Mesh *mesh;
    const fcfv_status status = fcfv_mesh_generate(grid, &mesh, NULL);
    fcfv_mesh_free(mesh);
    return status;
}

START_TEST(any_allocation_may_fail) {
    fail_each_allocation(
        generate_and_free,
        &(fcfv_grid){.cells = FCFV_PYRAMID, .size = {2, 2, 2}, .upper = {1, 1, 1}, .distort = 0.1});
}
END_TEST

void add_tests(TCase *tests) {
    const int types = COUNT(CELLS_IN_BLOCK);
    tcase_add_loop_test(tests, a_graded_distorted_box_has_its_volume_and_walls, 0, types);
    tcase_add_loop_test(tests, an_annulus_is_the_ring_between_two_regular_polygons, 0, types);
    tcase_add_loop_test(tests, diagonals_alternate_and_the_first_misses_the_origin, 0, 2);
    tcase_add_loop_test(tests, layers_grow_by_one_ratio_from_both_ends, 0, 2);
    tcase_add_loop_test(tests, distortion_is_seeded_bounded_and_leaves_cells_valid, 0, 2 * types);
    tcase_add_test(tests, a_bad_grid_is_refused);
    tcase_add_test(tests, any_allocation_may_fail);
}
