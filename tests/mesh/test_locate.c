#include "base/random.h"
#include "mesh/geometry.h"
#include "support/meshes.h"
#include "support/support.h"

/* How often the cell's surface winds round x, from angles (Van Oosterom and Strackee, 1983). */
static double winding_number(const Mesh *mesh, int cell, const Vector x) {
    Sides sides;
    sides_of_mesh(mesh, cell, &sides);
    double angle = 0;
    for (int s = 0; s < sides.count; s++) {
        const int *corner = side_corners(&sides, s);
        for (Fan t = fan_begin(mesh->point, corner, side_size(&sides, s)); fan_next(&t);) {
            Vector a, b, c, bc;
            subtract(t.a, x, a), subtract(t.b, x, b), subtract(t.c, x, c);
            cross(b, c, bc);
            if (mesh->dimension == 2) {
                angle += atan2(bc[2], dot(b, c));
                break;
            }
            angle += atan2(dot(a, bc), norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) +
                                           dot(b, c) * norm(a) + dot(c, a) * norm(b));
        }
    }
    return angle / (2 * M_PI);
}

START_TEST(a_point_is_found_in_the_cell_that_winds_round_it) {
    Mesh *mesh = sample_mesh(_i, 5, 0.45);
    Random random = {5};
    int wrong = 0;
    for (int trial = 0; trial < 3000; trial++) {
        Vector x = {0};
        double outside = -1;
        for (int i = 0; i < mesh->dimension; i++) {
            x[i] = random_between(&random, -0.1, 1.1);
            outside = fmax(outside, fabs(x[i] - 0.5) - 0.5);
        }
        const int cell = mesh_locate(mesh, x);
        if (outside < 0)
            wrong += cell < 0 || fabs(winding_number(mesh, cell, x) - 1) > 1e-6;
        else if (outside > 1e-4)
            wrong += cell >= 0;
    }
    ck_assert_int_eq(wrong, 0);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(nodes_edges_and_faces_belong_to_a_cell_beside_them) {
    Mesh *mesh = sample_mesh(_i / 2, 4, 0.3 * (_i % 2));
    int wrong = 0;
    for (int f = 0; f < mesh->faces; f++)
        for (int used = 1; used <= mesh_face_size(mesh, f); used++) {
            Vector x;
            mean_point(mesh->point, mesh_face_corners(mesh, f), used, x);
            const int cell = mesh_locate(mesh, x);
            wrong += cell < 0 || distance(x, mesh->cell_centre[cell]) > 0.35 ||
                     (used == mesh_face_size(mesh, f) && cell != mesh->face_cell[f][0] &&
                      cell != mesh->face_cell[f][1]);
        }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(mesh_locate(mesh, (Vector){NAN, 0.5, 0.5}), -1);
    ck_assert_int_eq(mesh_locate(mesh, (Vector){0.5, INFINITY, 0.5}), -1);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(both_true_circles_of_a_graded_annulus_are_inside) {
    for (int n = 6; n < 200; n *= 3) {
        Mesh *mesh = generated_mesh((fcfv_grid){.shape = FCFV_ANNULUS,
                                                .cells = _i,
                                                .size = {6, n, 3},
                                                .radii = {1, 2},
                                                .upper = {0, 0, 9},
                                                .first_layer = {1e-4}});
        const double sag = 1 - cos(M_PI / n);
        const double radius[] = {1, 1.5, 2, 0, 1 - 1.1 * sag, 2 + 8 * sag};
        int wrong = 0;
        for (int k = 0; k < 600; k++) {
            const double r = radius[k % 6];
            const Vector x = {r * cos(k), r * sin(k), k / 6 % 10};
            wrong += (fcfv_mesh_locate(mesh, x) >= 0) != (k % 6 < 3);
        }
        ck_assert_int_eq(wrong, 0);
        fcfv_mesh_free(mesh);
    }
}
END_TEST

/* The cube's shells of constant largest coordinate become spheres. */
START_TEST(the_true_sphere_round_a_ball_is_inside) {
    Draft draft = sample_draft(_i ? FCFV_PYRAMID : FCFV_TETRAHEDRON, 6, 0);
    for (int p = 0; p < draft.points; p++) {
        double *x = draft.point[p];
        subtract(x, (Vector){0.5, 0.5, 0.5}, x);
        if (norm(x) > 0)
            set_scaled(x, 2 * fmax(fmax(fabs(x[0]), fabs(x[1])), fabs(x[2])) / norm(x), x);
    }
    Mesh *mesh = built_mesh(&draft);
    Random random = {2};
    int wrong = 0;
    for (int trial = 0; trial < 4000; trial++) {
        Vector x;
        for (int i = 0; i < 3; i++)
            x[i] = random_between(&random, -1, 1);
        set_scaled(x, (trial % 2 ? 1.1 : 1) / norm(x), x);
        wrong += (mesh_locate(mesh, x) < 0) != trial % 2;
    }
    ck_assert_int_eq(wrong, 0);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(a_flat_roof_does_not_bulge_beside_its_ridge) {
    Draft draft = sample_draft(_i, 4, 0);
    for (int p = 0; p < draft.points; p++)
        draft.point[p][1] *= 1 - 0.3 * fabs(draft.point[p][0] - 0.5);
    Mesh *mesh = built_mesh(&draft);
    for (int k = 0; k <= 20; k++) {
        const double x = k / 20.0, roof = 1 - 0.3 * fabs(x - 0.5);
        ck_assert_int_ge(mesh_locate(mesh, (Vector){x, roof + 1e-7, 0.4}), 0);
        ck_assert_int_eq(mesh_locate(mesh, (Vector){x, roof + 1e-3, 0.4}), -1);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_point_is_found_in_the_cell_that_winds_round_it, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, nodes_edges_and_faces_belong_to_a_cell_beside_them, 0,
                        2 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, both_true_circles_of_a_graded_annulus_are_inside, 0, FCFV_POLYGON);
    tcase_add_loop_test(tests, the_true_sphere_round_a_ball_is_inside, 0, 2);
    tcase_add_loop_test(tests, a_flat_roof_does_not_bulge_beside_its_ridge, 0, FCFV_POLYGON);
}
