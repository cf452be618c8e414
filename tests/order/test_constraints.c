#include "base/numeric.h"
#include "lu/lu.h"
#include "order/order.h"
#include "support/meshes.h"
#include "support/patterns.h"
#include "support/support.h"
#include "support/systems.h"

/* [A B; B^T 0], where A is diagonally dominant and B is the cells' incidence on the faces. */
static Matrix saddle_on(Pool *pool, const Mesh *mesh, Pressures pressures) {
    Random random = {3};
    Matrix matrix = pattern_of_mesh(pool, mesh, 1, pressures);
    for (int face = 0; face < mesh->faces; face++) {
        for (int64_t k = matrix.start[face]; k < matrix.start[face + 1]; k++) {
            const int other = matrix.column[k];
            if (other < mesh->faces)
                *matrix_block(&matrix, face, other) =
                    other == face ? 1 : random_between(&random, -0.02, 0.02);
            else
                *matrix_block(&matrix, face, other) = *matrix_block(&matrix, other, face) =
                    mesh_face_sign(mesh, face, other - mesh->faces);
        }
    }
    return matrix;
}

/* Dense Gaussian elimination in the given order, with no pivoting. Returns how many pivots pass
 * before the first that vanishes. */
static int regular_minors(Pool *pool, const Matrix *matrix, const int *order) {
    const int n = matrix->nodes;
    const double *dense = system_dense(pool, matrix);
    double *a = NEW(pool, double, (size_t)n *n);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            a[j * n + i] = dense[order[j] * n + order[i]];
    for (int k = 0; k < n; k++) {
        if (!(fabs(a[k * n + k]) > 1e-6))
            return k;
        for (int j = k + 1; j < n; j++) {
            const double factor = a[j * n + k] / a[k * n + k];
            for (int i = k + 1; i < n && factor != 0; i++)
                a[j * n + i] -= factor * a[k * n + i];
        }
    }
    return n;
}

static int regular_minors_in_our_order(Pool *pool, const Matrix *matrix) {
    fcfv_error error;
    int *order = NEW(pool, int, matrix->nodes);
    ASSERT_OK(order_matrix(matrix, order, &error));
    return regular_minors(pool, matrix, order);
}

/* Some are ordered greedily and some dissected. */
static Mesh *test_mesh(int kind) {
    switch (kind) {
    case 0:
        return unit_box(FCFV_QUAD, 1, 0);
    case 1:
        return unit_box(FCFV_TRIANGLE, 16, 0);
    case 2:
        return unit_box(FCFV_TETRAHEDRON, 4, 0);
    case 3:
        return mixed_cube(2, 0);
    case 4:
        return polygon_square(8, 0);
    default:
        return two_boxes(FCFV_QUAD, 13);
    }
}

START_TEST(every_leading_minor_is_regular) {
    Pool pool = {0};
    Mesh *mesh = test_mesh(_i);
    Matrix matrix = saddle_on(&pool, mesh, OPEN_DOMAIN);
    ck_assert_int_eq(regular_minors_in_our_order(&pool, &matrix), matrix.nodes);
    matrix.element = NULL;
    ck_assert_int_eq(regular_minors_in_our_order(&pool, &matrix), matrix.nodes);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

START_TEST(a_closed_domain_is_singular_only_in_its_last_pivot) {
    Pool pool = {0};
    Mesh *mesh = test_mesh(1 + _i);
    const Matrix matrix = saddle_on(&pool, mesh, CLOSED_DOMAIN);
    ck_assert_int_eq(regular_minors_in_our_order(&pool, &matrix), matrix.nodes - 1);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

/* Node 0 is a constraint on nothing, and 1 and 2 are a closed pair, joined by node 3. */
static bool in_closed_sets(int i, int j) {
    return i == 3 ? j > 3 : j == 3 && i > 0;
}

START_TEST(one_constraint_of_each_closed_set_comes_last) {
    Pool pool = {0};
    fcfv_error error;
    Matrix matrix = pattern_by_rule(&pool, 6, in_closed_sets);
    matrix.constraint = (bool[6]){true, true, true};
    int order[6];
    ASSERT_OK(order_matrix(&matrix, order, &error));
    ck_assert_int_eq(order[4], 0);
    ck_assert(order[5] == 1 || order[5] == 2);
    int at = 0;
    while (order[at] != 3)
        at++;
    ck_assert_int_eq(order[at + 1], 3 - order[5]);
    pool_free(&pool);
}
END_TEST

/* Pressures add a third to the unknowns on triangles, and a sixth on tetrahedra. Most are
 * eliminated in small fronts, so they add about that share to the factors, or less. */
START_TEST(pressures_add_little_fill) {
    Pool pool = {0};
    fcfv_error error;
    Mesh *mesh = _i ? unit_box(FCFV_TETRAHEDRON, 8, 0) : unit_box(FCFV_TRIANGLE, 40, 0);
    double entries[2];
    for (Pressures pressures = NO_PRESSURES; pressures <= OPEN_DOMAIN; pressures++) {
        const Matrix matrix = pattern_of_mesh(&pool, mesh, mesh->dimension, pressures);
        LuAnalysis *analysis;
        ASSERT_OK(lu_analyse(&matrix, NULL, &analysis, &error));
        entries[pressures] = (double)lu_counts(analysis).entries;
        lu_analysis_free(analysis);
    }
    ck_assert_double_lt(entries[1], (_i ? 1.15 : 1.4) * entries[0]);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_leading_minor_is_regular, 0, 6);
    tcase_add_loop_test(tests, a_closed_domain_is_singular_only_in_its_last_pivot, 0, 2);
    tcase_add_test(tests, one_constraint_of_each_closed_set_comes_last);
    tcase_add_loop_test(tests, pressures_add_little_fill, 0, 2);
}
