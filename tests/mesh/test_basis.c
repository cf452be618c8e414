/* The polynomials of cells and faces. */
#include "base/random.h"
#include "mesh/basis.h"
#include "support/meshes.h"
#include "support/support.h"

enum { MOST_POINTS = 20000 };

typedef struct {
    const Mesh *mesh;
    int item;
    bool is_face;
} Shape;

/* Valid until the next call. */
static RulePoint *rule_of(Shape shape, int degree, int *points) {
    static RulePoint point[MOST_POINTS];
    int (*rule)(const Mesh *, int, int, RulePoint *) =
        shape.is_face ? mesh_face_rule : mesh_cell_rule;
    *points = rule(shape.mesh, shape.item, degree, NULL);
    ck_assert_int_le(*points, MOST_POINTS);
    rule(shape.mesh, shape.item, degree, point);
    return point;
}

static Basis basis_of(Shape shape, int degree, double *coefficient) {
    int points;
    const RulePoint *point = rule_of(shape, 2 * degree, &points);
    return shape.is_face ? basis_of_face(shape.mesh, shape.item, degree, point, points, coefficient)
                         : basis_of_cell(shape.mesh, degree, point, points, coefficient);
}

static void values_at(const Basis *basis, const Vector x, double *value) {
    basis_evaluate(basis, &(RulePoint){0}, 1, x, value);
}

static int most_degree(Shape shape) {
    return 7 - shape.mesh->dimension - shape.is_face;
}

/* Measured with another rule than the basis was made from. */
static void assert_orthonormal(Shape shape, double tolerance) {
    double coefficient[MOST_MODES * MOST_MODES], gram[MOST_MODES][MOST_MODES] = {{0}};
    double phi[MOST_MODES], size = 0, gap = 0;
    const Basis basis = basis_of(shape, most_degree(shape), coefficient);
    ck_assert_int_eq(basis.modes, count_modes(shape.mesh->dimension - shape.is_face, basis.degree));
    int points;
    const RulePoint *point = rule_of(shape, 2 * basis.degree + 2, &points);
    for (int q = 0; q < points; q++) {
        basis_evaluate(&basis, &point[q], 1, (Vector){0}, phi);
        size += point[q].weight;
        gap += fabs(phi[0] - 1);
        for (int i = 0; i < basis.modes; i++)
            for (int j = 0; j <= i; j++)
                gram[i][j] += point[q].weight * phi[i] * phi[j];
    }
    for (int i = 0; i < basis.modes; i++)
        for (int j = 0; j <= i; j++)
            gap += fabs(gram[i][j] / size - (i == j));
    ck_assert_double_lt(gap, tolerance);
}

/* On a warped face the area is no polynomial, so two rules would differ. */
static void assert_all_orthonormal(Mesh *mesh, double tolerance) {
    for (int c = 0; c < mesh->cells; c += 1 + mesh->cells / 4)
        assert_orthonormal((Shape){mesh, c, false}, tolerance);
    for (int f = 0; f < mesh->faces; f += 1 + mesh->faces / 12)
        if (mesh_face_is_flat(mesh, f))
            assert_orthonormal((Shape){mesh, f, true}, tolerance);
    fcfv_mesh_free(mesh);
}

START_TEST(is_orthonormal_in_the_mean) {
    assert_all_orthonormal(sample_mesh(_i, 2, 0.2), 1e-9);
}
END_TEST

/* The thin direction is along no axis, and the cells are a micron long. */
START_TEST(stays_so_on_cells_stretched_ten_thousand_times) {
    const double L = 1e-6, thin = 1e-4 * L;
    Draft draft = sample_draft(_i, 2, 0);
    draft_transform(
        &draft, (const Vector[]){{0.8 * L, -0.6 * thin, 0}, {0.6 * L, 0.8 * thin, 0}, {0, 0, L}},
        (Vector){0});
    assert_all_orthonormal(built_mesh(&draft), 1e-6);
}
END_TEST

static void assert_same_values(const Basis *a, const Basis *b, const Vector x) {
    double of_a[MOST_MODES], of_b[MOST_MODES];
    values_at(a, x, of_a);
    values_at(b, x, of_b);
    for (int i = 0; i < a->modes; i++)
        ck_assert_double_eq_tol(of_a[i], of_b[i], 1e-9);
}

static const Vector NEAR_CENTRE = {0.03, -0.05, 0.04};

START_TEST(a_lower_degree_is_a_leading_part) {
    Mesh *mesh = sample_mesh(_i / 2, 2, _i % 2 ? 0 : 0.2);
    const Shape shape = {mesh, 1, _i % 2};
    double high[MOST_MODES * MOST_MODES], low[MOST_MODES * MOST_MODES];
    const Basis whole = basis_of(shape, most_degree(shape), high);
    for (int degree = 1; degree < whole.degree; degree++) {
        const Basis part = basis_of(shape, degree, low);
        assert_same_values(&part, &whole, (Vector){0.03, -0.05, mesh->dimension == 3 ? 0.04 : 0});
    }
    fcfv_mesh_free(mesh);
}
END_TEST

/* Central ones, of fourth order. */
START_TEST(derivatives_match_differences) {
    Mesh *mesh = sample_mesh(_i, 2, 0.2);
    const Shape shape = {mesh, 1, false};
    const double factor = 2.5, h = 1e-4;
    double coefficient[MOST_MODES * MOST_MODES], derivative[3 * MOST_MODES * MOST_MODES];
    const Basis basis = basis_of(shape, most_degree(shape), coefficient);
    const int lower = count_modes(mesh->dimension, basis.degree - 1);
    basis_differentiate(&basis, factor, derivative);
    for (int a = 0; a < mesh->dimension; a++) {
        double phi[5][MOST_MODES];
        for (int k = 0; k < 5; k++) {
            Vector x;
            set_scaled(x, 1, NEAR_CENTRE);
            x[a] += (k - 2) * h;
            values_at(&basis, x, phi[k]);
        }
        for (int j = 0; j < basis.modes; j++) {
            double slope = 0;
            for (int l = 0; l < lower; l++)
                slope += derivative[(a * lower + l) * padded(basis.modes) + j] * phi[2][l];
            ck_assert_double_eq_tol(
                slope / factor, (phi[0][j] - 8 * phi[1][j] + 8 * phi[3][j] - phi[4][j]) / (12 * h),
                1e-7);
        }
    }
    fcfv_mesh_free(mesh);
}
END_TEST

/* One simplex, with its corners in a random order. Its slanted face is at equal angles to the axes.
 */
static Mesh *shuffled_simplex(int dimension, uint64_t seed) {
    static const Vector CORNERS[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    int order[4] = {0};
    Random random = {seed};
    for (int i = 1; i <= dimension; i++) {
        const int j = random_below(&random, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    Draft draft = listed_draft(dimension == 2 ? FCFV_TRIANGLE : FCFV_TETRAHEDRON, dimension + 1,
                               CORNERS, dimension + 1, order, 1);
    return built_mesh(&draft);
}

static void assert_same_basis(Shape first, Shape second) {
    double of_first[MOST_MODES * MOST_MODES], of_second[MOST_MODES * MOST_MODES];
    const Basis a = basis_of(first, most_degree(first), of_first);
    const Basis b = basis_of(second, most_degree(second), of_second);
    assert_same_values(&a, &b, NEAR_CENTRE);
}

START_TEST(does_not_depend_on_the_numbering) {
    Mesh *first = shuffled_simplex(2 + _i % 2, 100), *second = shuffled_simplex(2 + _i % 2, _i);
    int matched = 0;
    assert_same_basis((Shape){first, 0, false}, (Shape){second, 0, false});
    for (int f = 0; f < first->faces; f++) {
        for (int g = 0; g < second->faces; g++) {
            if (distance(first->face_centre[f], second->face_centre[g]) < 1e-9) {
                assert_same_basis((Shape){first, f, true}, (Shape){second, g, true});
                matched++;
            }
        }
    }
    ck_assert_int_eq(matched, first->faces);
    fcfv_mesh_free(first);
    fcfv_mesh_free(second);
}
END_TEST

/* Restart files hold coefficients in the basis. On a box it is Legendre's, in this order. */
START_TEST(is_legendres_on_a_box) {
    Mesh *mesh = unit_box(FCFV_HEXAHEDRON, 1, 0);
    double coefficient[MOST_MODES * MOST_MODES], phi[MOST_MODES];
    const Basis basis = basis_of((Shape){mesh, 0, false}, 2, coefficient);
    Vector P1, P2;
    for (int a = 0; a < 3; a++) {
        P1[a] = sqrt(12) * NEAR_CENTRE[a];
        P2[a] = sqrt(5) * (P1[a] * P1[a] - 1) / 2;
    }
    const double expected[] = {
        1, P1[0], P1[1], P1[2], P2[0], P1[0] * P1[1], P1[0] * P1[2], P2[1], P1[1] * P1[2], P2[2]};
    values_at(&basis, NEAR_CENTRE, phi);
    for (int i = 0; i < COUNT(expected); i++)
        ck_assert_double_eq_tol(phi[i], expected[i], 1e-13);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, is_orthonormal_in_the_mean, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, stays_so_on_cells_stretched_ten_thousand_times, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, a_lower_degree_is_a_leading_part, 0, 2 * SAMPLE_MESHES);
    tcase_add_loop_test(tests, derivatives_match_differences, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, does_not_depend_on_the_numbering, 0, 12);
    tcase_add_test(tests, is_legendres_on_a_box);
}
