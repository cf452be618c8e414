/* The strips between the edges of curved walls and their true rims. */
#include "support/walls.h"

enum { AROUND = 12 };
static Station PIPE[] = {{0, 1}, {0.5, 1}, {1, 1}, {1.5, 1}, {2, 1}};
/* What a regular polygon of 12 sides lacks of the unit circle. */
static const double MISSING = M_PI - 3;

START_TEST(slivers_complete_the_ends_of_a_pipe_cut_at_any_angle) {
    const double slope = 0.2 * (_i >> 1);
    Draft draft = pipe_draft(PIPE, COUNT(PIPE), AROUND, _i % 2);
    for (int p = 0; p < draft.points; p++)
        draft.point[p][0] += slope * draft.point[p][1] * draft.point[p][0] / 2;
    Walled found = walled(built_mesh(&draft), WALL);
    ck_assert_int_eq(found.walls.slivers, 2 * AROUND);
    for (int s = 0; s < found.walls.slivers; s++) {
        const Sliver *sliver = &found.walls.sliver[s];
        const bool end = found.mesh->face_normal[sliver->other][0] > 0;
        const Vector normal = {end ? 1 : -1, end ? -slope : 0, 0};
        for (int i = 0; i < 3; i++)
            ck_assert_double_eq_tol(sliver->area[i], normal[i] * MISSING / AROUND, 1e-7);
        const double segment = 2 * pow(sin(M_PI / AROUND), 3) / (3 * MISSING / AROUND);
        ck_assert_double_eq_tol(hypot(sliver->centre[1], sliver->centre[2]), segment, 1e-6);
        ck_assert_double_eq_tol(dot(sliver->centre, normal), 2 * end, 1e-9);

        const int *corner = mesh_face_corners(found.mesh, sliver->wall);
        const int next = (sliver->edge + 1) % mesh_face_size(found.mesh, sliver->wall);
        Vector x, rim;
        set_scaled(x, 0.8, found.mesh->point[corner[sliver->edge]]);
        add_scaled(x, 0.2, found.mesh->point[corner[next]]);
        wall_rim_point(&found.walls, sliver, x, rim);
        ck_assert_double_eq_tol(hypot(rim[1], rim[2]), 1, 1e-6);
        ck_assert_double_eq_tol(dot(rim, normal), 2 * end, 1e-9);
        if (!end)
            ck_assert_double_eq_tol(distance(x, rim), 1 - hypot(x[1], x[2]), 1e-6);
    }
    ASSERT_RELATIVE(true_area(&found, WALL), 4 * M_PI, 1e-6);
    ASSERT_RELATIVE(true_area(&found, END), M_PI * hypot(1, slope), 1e-6);
    walled_free(&found);
}
END_TEST

START_TEST(a_solid_cylinder_takes_area_from_the_plates_that_it_ends_on) {
    Mesh *mesh = generated_mesh((fcfv_grid){.shape = FCFV_ANNULUS,
                                            .cells = FCFV_HEXAHEDRON,
                                            .size = {2, AROUND, 2},
                                            .radii = {1, 2},
                                            .upper = {0, 0, 1}});
    Walled found = walled(mesh, fcfv_mesh_find_boundary(mesh, "inner"));
    ck_assert_int_eq(found.walls.slivers, 2 * AROUND);
    for (int s = 0; s < found.walls.slivers; s++) {
        const Sliver *sliver = &found.walls.sliver[s];
        ASSERT_RELATIVE(dot(sliver->area, mesh->face_normal[sliver->other]), -MISSING / AROUND,
                        1e-6);
    }
    ASSERT_RELATIVE(true_area(&found, fcfv_mesh_find_boundary(mesh, "zmax")), 12 - M_PI, 1e-7);
    walled_free(&found);
}
END_TEST

START_TEST(where_a_surface_changes_its_name_both_sides_have_opposite_slivers) {
    Draft draft = pipe_draft(PIPE, COUNT(PIPE), AROUND, true);
    fcfv_error error;
    int second;
    ASSERT_OK(draft_add_group(&draft, "second", "", &second, &error));
    for (int m = 0; m < draft.marks.count; m++)
        if (draft.mark[m].group == WALL &&
            draft.point[draft.marks.index[draft.marks.start[m]]][0] > 0.9)
            draft.mark[m].group = second;
    Walled found = walled(built_mesh(&draft), -1);
    ck_assert_int_eq(found.walls.slivers, 4 * AROUND);
    int pairs = 0;
    for (const Sliver *a = found.walls.sliver; a < found.walls.sliver + found.walls.slivers; a++)
        for (const Sliver *b = found.walls.sliver; b < a; b++)
            if (distance(a->centre, b->centre) < 1e-9) {
                ck_assert(a->other == -1 && b->other == -1 && fabs(a->area[0]) > 0.005);
                for (int i = 0; i < 3; i++)
                    ck_assert_double_eq_tol(a->area[i], -b->area[i], 1e-12);
                pairs++;
            }
    ck_assert_int_eq(pairs, AROUND);
    ASSERT_RELATIVE(true_area(&found, WALL) + true_area(&found, second), 4 * M_PI, 1e-6);
    walled_free(&found);
}
END_TEST

/* A tube inside a pipe, made of two annuli that share its points. */
START_TEST(the_sides_of_a_baffle_are_separate_surfaces) {
    Draft draft = {0};
    fcfv_error error;
    int tube;
    ASSERT_OK(draft_add_group(&draft, "tube", "", &tube, &error));
    for (int p = 0; p < 6 * AROUND; p++) {
        const int ring = p / AROUND % 3, level = p / (3 * AROUND);
        const double radius = 0.5 * (1 + ring), angle = 2 * M_PI * p / AROUND;
        ASSERT_OK(draft_add_point(&draft, (Vector){radius * cos(angle), radius * sin(angle), level},
                                  &error));
    }
    for (int c = 0; c < 2 * AROUND; c++) {
        const int b = c / AROUND * AROUND + (c + 1) % AROUND, up = 3 * AROUND;
        const int corner[] = {c,      b,      b + AROUND,      c + AROUND,
                              c + up, b + up, b + AROUND + up, c + AROUND + up};
        const int *side = corner + (c < AROUND ? 2 : 0);
        ASSERT_OK(draft_add_cell(&draft, FCFV_HEXAHEDRON, corner, 8, &error));
        ASSERT_OK(draft_mark_side(&draft, tube, c, (int[]){side[0], side[1], side[5], side[4]}, 4,
                                  &error));
    }
    Walled found = walled(built_mesh(&draft), tube);
    ck_assert_int_eq(found.walls.slivers, 4 * AROUND);
    for (int s = 0; s < found.walls.slivers; s++) {
        const Sliver *sliver = &found.walls.sliver[s];
        const Mesh *mesh = found.mesh;
        ck_assert_int_eq(mesh->face_cell[sliver->other][0], mesh->face_cell[sliver->wall][0]);
        const double *n = mesh->face_normal[sliver->wall];
        Vector normal;
        ASSERT_RELATIVE(wall_gap(&found.walls, sliver->wall, (Vector){0}, n, normal),
                        copysign(1 - cos(M_PI / AROUND), dot(n, mesh->face_centre[sliver->wall])),
                        1e-6);
        ck_assert_double_lt(distance(normal, n), 1e-9);
    }
    ASSERT_RELATIVE(true_area(&found, tube), 4 * M_PI, 1e-6);
    walled_free(&found);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, slivers_complete_the_ends_of_a_pipe_cut_at_any_angle, 0, 6);
    tcase_add_test(tests, a_solid_cylinder_takes_area_from_the_plates_that_it_ends_on);
    tcase_add_test(tests, where_a_surface_changes_its_name_both_sides_have_opposite_slivers);
    tcase_add_test(tests, the_sides_of_a_baffle_are_separate_surfaces);
}
