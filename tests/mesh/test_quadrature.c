#include <stdlib.h>

#include "mesh/quadrature.h"
#include "support/meshes.h"
#include "support/support.h"

enum { MOST_POINTS = 100000 };
static RulePoint point[MOST_POINTS];

START_TEST(the_divergence_theorem_holds) {
    Mesh *mesh = sample_mesh(_i, 3, 0.2);
    const Vector a = {0.7, -0.5, 0.6};
    for (int degree = 1; degree <= 14; degree++)
        for (int c = 0; c < mesh->cells; c++) {
            double inside = 0, flux = 0;
            for (int q = mesh_cell_rule(mesh, c, degree - 1, point); q--;)
                inside += point[q].weight * degree * a[0] * pow(1 + dot(a, point[q].x), degree - 1);
            for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
                const int f = mesh->cell_face[k];
                Vector r;
                subtract(mesh->face_centre[f], mesh->cell_centre[c], r);
                for (int q = mesh_face_rule(mesh, f, degree, point); q--;)
                    flux += mesh_face_sign(mesh, f, c) * point[q].weight * point[q].n[0] *
                            pow(1 + dot(a, r) + dot(a, point[q].x), degree);
            }
            ck_assert_double_eq_tol(flux / inside, 1, 1e-12);
        }
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_divergence_theorem_holds, 0, SAMPLE_MESHES);
}
