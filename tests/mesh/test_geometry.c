#include "base/random.h"
#include "mesh/sides.h"
#include "support/meshes.h"
#include "support/support.h"

static void assert_point(const Vector x, const Vector expected, double tolerance) {
    ck_assert_msg(distance(x, expected) <= tolerance, "(%g, %g, %g) is not (%g, %g, %g)", x[0],
                  x[1], x[2], expected[0], expected[1], expected[2]);
}

/* With flat faces, sum A (x_f - x_e) n^T = V I in each cell, and the centroids balance. */
START_TEST(cells_satisfy_the_divergence_theorem) {
    Draft draft = sample_draft(_i, 3, 0);
    draft_transform(&draft, (const Vector[]){{2, 0.5, 0}, {0, 1.5, 0}, {0, 0, 1}}, (Vector){0});
    Mesh *mesh = built_mesh(&draft);
    assert_sound(mesh);
    Vector moment = {0};
    double worst = 0;
    for (int c = 0; c < mesh->cells; c++) {
        add_scaled(moment, mesh->cell_volume[c] / 3, mesh->cell_centre[c]);
        for (int i = 0; i < mesh->dimension; i++) {
            Vector row = {0};
            row[i] = -mesh->cell_volume[c];
            for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
                const int f = mesh->cell_face[k];
                const double r = mesh->face_centre[f][i] - mesh->cell_centre[c][i];
                add_scaled(row, mesh_face_sign(mesh, f, c) * mesh->face_area[f] * r,
                           mesh->face_normal[f]);
            }
            worst = fmax(worst, norm(row));
        }
    }
    ck_assert_double_lt(worst, 1e-14);
    assert_point(moment, (Vector){1.25, 0.75, mesh->dimension == 3 ? 0.5 : 0}, 1e-14);
    ck_assert_int_eq(mesh->groups, 2 * mesh->dimension);
    fcfv_mesh_free(mesh);
}
END_TEST

static Mesh *one_cell(fcfv_cell_type type, const Vector *point, int points) {
    Draft draft = listed_draft(type, points, point, points, (int[]){0, 1, 2, 3, 4, 5, 6, 7}, 1);
    return built_mesh(&draft);
}

/* The base's corner (1, 1) is at height h. About the mean (1/2, 1/2, h/4), two triangles have the
 * area sqrt(4 + h^2) / 8, and two sqrt(4 + 5 h^2) / 8. */
START_TEST(a_warped_face_is_a_fan_about_its_mean) {
    const double h = 0.4, low = sqrt(4 + h * h), high = sqrt(4 + 5 * h * h);
    Mesh *mesh = one_cell(
        FCFV_PYRAMID, (const Vector[]){{0, 0, 0}, {1, 0, 0}, {1, 1, h}, {0, 1, 0}, {0, 0, 2}}, 5);
    const double area = sqrt(1 + h * h / 2), middle = (low + 2 * high) / (3 * (low + high));
    ASSERT_RELATIVE(mesh->face_area[0], area, 1e-14);
    assert_point(mesh->face_normal[0], (Vector){h / 2 / area, h / 2 / area, -1 / area}, 1e-14);
    assert_point(mesh->face_centre[0],
                 (Vector){middle, middle, h * (low + 5 * high) / (12 * (low + high))}, 1e-14);
    ck_assert_double_gt(fcfv_mesh_measure(mesh).warp.worst, 0.05);
    fcfv_mesh_free(mesh);
}
END_TEST

/* A dart: the triangle of height 4 less that of height 3. Its centroid is outside it. */
START_TEST(a_concave_cell_loads_and_is_counted) {
    const Vector dart[] = {{-1, 0, 0}, {0, 3, 0}, {1, 0, 0}, {0, 4, 0},
                           {-1, 0, 1}, {0, 3, 1}, {1, 0, 1}, {0, 4, 1}};
    Mesh *mesh = _i ? one_cell(FCFV_HEXAHEDRON, dart, 8) : one_cell(FCFV_QUAD, dart, 4);
    ASSERT_RELATIVE(mesh->cell_volume[0], 1, 1e-14);
    assert_point(mesh->cell_centre[0], (Vector){0, 7.0 / 3, 0.5 * _i}, 1e-14);
    const fcfv_mesh_quality quality = fcfv_mesh_measure(mesh);
    ck_assert_int_eq(quality.not_star_shaped, 1);
    assert_point(quality.not_star_shaped_at, mesh->cell_centre[0], 0);
    ck_assert_int_eq(mesh_locate(mesh, (Vector){0, 2, 0.5}), -1);

    ck_assert_int_eq(mesh_locate(mesh, (Vector){0.5, 1.75, 0.5}), 0);
    fcfv_mesh_free(mesh);
}
END_TEST

static void mirror_cell(Draft *draft, int cell) {
    static const int swaps[][2][2] = {{{0, 1}},         {{0, 2}},         {{0, 1}},
                                      {{0, 2}, {4, 6}}, {{0, 1}, {3, 4}}, {{0, 2}}};
    int *corner = draft->cells.index + draft->cells.start[cell];
    for (int i = 0; i < 2 && draft->cell_type[cell] < COUNT(swaps); i++) {
        const int *pair = swaps[draft->cell_type[cell]][i], kept = corner[pair[0]];
        corner[pair[0]] = corner[pair[1]];
        corner[pair[1]] = kept;
    }
}

START_TEST(mirrored_and_mixed_cells_give_the_mirrored_mesh) {
    Mesh *tidy = sample_mesh(_i, 3, 0.3);
    Draft draft = sample_draft(_i, 3, 0.3);
    draft_transform(&draft, (const Vector[]){{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, (Vector){0});
    Random random = {3};
    for (int c = 0; c < draft.cells.count; c++)
        if (random_below(&random, 2))
            mirror_cell(&draft, c);
    Mesh *mesh = built_mesh(&draft);
    assert_sound(mesh);
    for (int c = 0; c < mesh->cells; c++) {
        const fcfv_cell a = fcfv_mesh_cell(tidy, c), b = fcfv_mesh_cell(mesh, c);
        ck_assert(a.type == b.type && fabs(a.volume - b.volume) < 1e-15 &&
                  distance(a.centre, (Vector){-b.centre[0], b.centre[1], b.centre[2]}) < 1e-14);
    }
    ck_assert_double_eq(fcfv_mesh_face(mesh, 0, 0).normal[0], 1);
    fcfv_mesh_free(tidy);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Flattened, turned so that no face is along an axis, scaled, and moved far away. */
START_TEST(units_offsets_and_stretching_make_no_difference) {
    static const struct {
        double size, thin, offset;
    } cases[] = {{1e-12, 1, 0}, {1e12, 1, 0}, {1, 1, 1e9}, {1, 1e-7, 0}, {1e-3, 1e-4, 100}};
    for (int k = 0; k < COUNT(cases); k++) {
        const double a = cases[k].size, b = a * cases[k].thin, far = cases[k].offset;
        Draft draft = sample_draft(_i, 3, 0.3);
        draft.marks.count = draft.groups = 0;
        draft_transform(&draft,
                        (const Vector[]){{0.8 * a, -0.6 * b, 0}, {0.6 * a, 0.8 * b, 0}, {0, 0, a}},
                        (Vector){far, -far, far});
        Mesh *mesh = built_mesh(&draft);
        const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
        ASSERT_RELATIVE(info.volume, b * pow(a, info.dimension - 1), 1e-5);
        int lost = 0;
        for (int c = 0; c < mesh->cells; c++)
            lost += mesh_locate(mesh, mesh->cell_centre[c]) != c;
        ck_assert_msg(lost + info.notes == 0, "case %d: %d lost, %d notes", k, lost, info.notes);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

START_TEST(a_plane_mesh_is_reported_in_the_users_axes) {
    const int normal = _i, first = normal == 0, second = normal == 2 ? 1 : 2;
    Vector matrix[3] = {{0}}, shift = {0}, centre = {0}, outward = {0};
    matrix[first][0] = 2, matrix[second][1] = 4, shift[normal] = -5;
    centre[first] = 1.5, centre[second] = 3, centre[normal] = -15, outward[second] = 1;
    Draft draft = sample_draft(FCFV_QUAD, 2, 0);
    draft_transform(&draft, (const Vector *)matrix, shift);
    draft.point[4][normal] += 1e-7;
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(mesh_build(&draft, 3, &mesh, &error));
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    ck_assert(info.axes[0] == first && info.axes[1] == second && info.axes[2] == normal);
    ck_assert_int_eq(mesh->axes[1], (mesh->axes[0] + 1) % 3);
    ASSERT_RELATIVE(info.volume, 72, 1e-14);
    ck_assert_double_eq(info.upper[second], 12);
    assert_point(fcfv_mesh_cell(mesh, 0).centre, centre, 1e-6);
    assert_point(fcfv_mesh_face(mesh, 3, 0).normal, outward, 0);
    centre[normal] = NAN;
    ck_assert_int_eq(fcfv_mesh_locate(mesh, centre), 0);
    fcfv_mesh_free(mesh);
    draft_free(&draft);
}
END_TEST

START_TEST(a_cell_with_repeated_corners_becomes_the_smaller_one) {
    const Vector point[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0},
                            {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
    static const struct {
        int corner[8];
        fcfv_cell_type type;
        double volume;
    } cases[] = {{{0, 1, 2, 2, 4, 5, 6, 6}, FCFV_PRISM, 0.5},
                 {{0, 1, 3, 2, 4, 4, 4, 4}, FCFV_PYRAMID, 1.0 / 3},
                 {{0, 1, 2, 2, 4, 4, 4, 4}, FCFV_TETRAHEDRON, 1.0 / 6},
                 {{0, 1, 1, 2}, FCFV_TRIANGLE, 0.5}};
    Draft draft = listed_draft(_i < 3 ? FCFV_HEXAHEDRON : FCFV_QUAD, _i < 3 ? 8 : 4, point, 7,
                               cases[_i].corner, 1);
    Mesh *mesh = built_mesh(&draft);
    ck_assert_int_eq(mesh->cell_type[0], cases[_i].type);
    ck_assert_int_eq(mesh->points, cell_shape(cases[_i].type)->corners);
    ASSERT_RELATIVE(mesh->cell_volume[0], cases[_i].volume, 1e-14);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(quality_has_the_values_of_a_sheared_brick) {
    Draft draft = sample_draft(FCFV_HEXAHEDRON, 2, 0);
    draft_transform(&draft, (const Vector[]){{1, 0.1, 0}, {0, 0.1, 0}, {0, 0, 1}}, (Vector){0});
    Mesh *mesh = built_mesh(&draft);
    const fcfv_mesh_quality quality = fcfv_mesh_measure(mesh);
    ASSERT_RELATIVE(quality.smallest_volume.worst, 0.1 / 8, 1e-13);
    ASSERT_RELATIVE(quality.aspect_ratio.worst, 11, 1e-13);
    ASSERT_RELATIVE(quality.non_orthogonality.worst, 45, 1e-13);
    ck_assert_double_lt(quality.warp.worst, 1e-15);
    ck_assert_int_eq(quality.not_star_shaped, 0);
    ck_assert_int_ge(fcfv_mesh_locate(mesh, quality.non_orthogonality.at), 0);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, cells_satisfy_the_divergence_theorem, 0, SAMPLE_MESHES);
    tcase_add_test(tests, a_warped_face_is_a_fan_about_its_mean);
    tcase_add_loop_test(tests, a_concave_cell_loads_and_is_counted, 0, 2);
    tcase_add_loop_test(tests, mirrored_and_mixed_cells_give_the_mirrored_mesh, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, units_offsets_and_stretching_make_no_difference, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, a_plane_mesh_is_reported_in_the_users_axes, 0, 3);
    tcase_add_loop_test(tests, a_cell_with_repeated_corners_becomes_the_smaller_one, 0, 4);
    tcase_add_test(tests, quality_has_the_values_of_a_sheared_brick);
}
