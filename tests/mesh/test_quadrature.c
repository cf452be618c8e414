#include "base/random.h"
#include "mesh/quadrature.h"
#include "support/meshes.h"
#include "support/support.h"

enum { MOST_POINTS = 100000, POWERS = MOST_RULE_DEGREE + 1 };
static RulePoint point[MOST_POINTS];

typedef int Rule(const Mesh *mesh, int item, int degree, RulePoint *point);

/* Fills `point`, and checks that counting agrees and that nothing is written past the count. */
static int filled(Rule *rule, const Mesh *mesh, int item, int degree) {
    const int points = rule(mesh, item, degree, NULL);
    point[MIN(points, MOST_POINTS - 1)].weight = INFINITY;
    if (points >= MOST_POINTS || rule(mesh, item, degree, point) != points ||
        !isinf(point[points].weight))
        ck_abort_msg("item %d, degree %d: not the %d points counted", item, degree, points);
    return points;
}

/* Unlike fmax, it keeps a NaN. */
static double worse(double worst, double error) {
    return isnan(worst) || fabs(error) <= worst ? worst : fabs(error);
}

static Mesh *one_cell(fcfv_cell_type type, const Vector *corner, int corners) {
    int index[MAX_CELL_FACES];
    for (int k = 0; k < corners; k++)
        index[k] = k;
    Draft draft = listed_draft(type, corners, corner, corners, index, 1);
    return built_mesh(&draft);
}

/* ---- Reference shapes ---- */

static const struct {
    int corners;
    Vector corner[8];
    int points[4]; /* at degrees 5, 8, 11 and 14 */
} SHAPES[] = {
    [FCFV_TRIANGLE] = {3, {{0, 0}, {1, 0}, {0, 1}}, {7, 16, 28, 42}},
    [FCFV_QUAD] = {4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {8, 20, 28, 48}},
    [FCFV_TETRAHEDRON] = {4, {{0, 0}, {1, 0}, {0, 1}, {0, 0, 1}}, {14, 46, 96, 336}},
    [FCFV_HEXAHEDRON] =
        {8,
         {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
         {14, 58, 90, 512}},
    [FCFV_PRISM] = {6,
                    {{0, 0}, {1, 0}, {0, 1}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
                    {21, 80, 168, 336}},
    [FCFV_PYRAMID] = {5, {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0, 1}}, {24, 92, 168, 384}}};

static double factorial(int n) {
    return tgamma(n + 1);
}

/* The integral of x^i y^j z^k. */
static double exact_moment(fcfv_cell_type type, int i, int j, int k) {
    switch (type) {
    case FCFV_TRIANGLE:
    case FCFV_PRISM:
        return factorial(i) * factorial(j) / factorial(i + j + 2) / (k + 1);
    case FCFV_TETRAHEDRON:
        return factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 3);
    case FCFV_PYRAMID:
        return factorial(k) * factorial(i + j + 2) / factorial(i + j + k + 3) / (i + 1) / (j + 1);
    default:
        return 1.0 / (i + 1) / (j + 1) / (k + 1);
    }
}

static double worst_monomial(const Mesh *mesh, int points, int degree) {
    double moment[POWERS][POWERS][POWERS] = {0}, worst = 0;
    for (int q = 0; q < points; q++) {
        double power[3][POWERS] = {{1}, {1}, {1}};
        for (int a = 0; a < 3; a++)
            for (int i = 0; i < degree; i++)
                power[a][i + 1] = power[a][i] * (mesh->cell_centre[0][a] + point[q].x[a]);
        for (int i = 0; i <= degree; i++)
            for (int j = 0; i + j <= degree; j++)
                for (int k = 0; i + j + k <= degree; k++)
                    moment[i][j][k] += point[q].weight * power[0][i] * power[1][j] * power[2][k];
    }
    for (int i = 0; i <= degree; i++)
        for (int j = 0; i + j <= degree; j++)
            for (int k = 0; k <= (mesh->dimension == 3 ? degree - i - j : 0); k++)
                worst =
                    worse(worst, moment[i][j][k] / exact_moment(mesh->cell_type[0], i, j, k) - 1);
    return worst;
}

START_TEST(reference_shapes_integrate_every_monomial) {
    Mesh *mesh = one_cell(_i, SHAPES[_i].corner, SHAPES[_i].corners);
    for (int degree = 0; degree <= MOST_RULE_DEGREE; degree++) {
        const int points = filled(mesh_cell_rule, mesh, 0, degree);
        ck_assert_double_lt(worst_monomial(mesh, points, degree), 1e-14);
        if (degree >= 5 && degree % 3 == 2)
            ck_assert_int_eq(points, SHAPES[_i].points[(degree - 5) / 3]);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Any mesh ---- */

/* (constant + slope . x)^degree. Such powers span the polynomials, so a few random ones find any
 * fault. */
typedef struct {
    int degree;
    double constant;
    Vector slope;
} Power;

/* Of a point from the cell's centroid. Its base is at most 1 in size there, and varies about as
 * much across a thin cell as along it. */
static Power random_power(Random *random, const Mesh *mesh, int cell, int degree) {
    Power power = {.degree = degree, .constant = random_between(random, 0.2, 0.5)};
    double reach = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k];
        add_scaled(power.slope, random_between(random, -1, 1) * mesh->face_area[face],
                   mesh->face_normal[face]);
    }
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        for (int i = 0; i < mesh_face_size(mesh, mesh->cell_face[k]); i++) {
            Vector x;
            subtract(mesh->point[mesh_face_corners(mesh, mesh->cell_face[k])[i]],
                     mesh->cell_centre[cell], x);
            reach = fmax(reach, fabs(dot(power.slope, x)));
        }
    set_scaled(power.slope, (1 - power.constant) / reach, power.slope);
    return power;
}

static double power_at(Power power, const Vector x) {
    const double base = power.constant + dot(power.slope, x);
    double value = 1;
    for (int i = 0; i < power.degree; i++)
        value *= base;
    return value;
}

typedef struct {
    double value, size; /* the integrals of a function and of its magnitude */
} Integral;

static Integral over_cell(Rule *rule, const Mesh *mesh, int cell, Power power) {
    Integral integral = {0};
    for (int q = filled(rule, mesh, cell, power.degree); q--;) {
        const double term = point[q].weight * power_at(power, point[q].x);
        integral.value += term;
        integral.size += fabs(term);
    }
    return integral;
}

/* Of the power times `direction`, out of the cell. */
static Integral flux_of(const Mesh *mesh, int cell, Power power, const Vector direction) {
    Integral flux = {0};
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k];
        Vector offset;
        subtract(mesh->face_centre[face], mesh->cell_centre[cell], offset);
        Power moved = power;
        moved.constant += dot(power.slope, offset);
        for (int q = filled(mesh_face_rule, mesh, face, power.degree); q--;) {
            const double term = point[q].weight * power_at(moved, point[q].x);
            flux.value += mesh_face_sign(mesh, face, cell) * term * dot(point[q].n, direction);
            flux.size += fabs(term) * norm(direction);
        }
    }
    return flux;
}

/* The worst relative errors on a mesh. */
typedef struct {
    double divergence, compact;
} Errors;

/* The faces' rules of each degree are checked by the cell's of one less, and the reverse. Large
 * meshes give each cell only some of the degrees. */
static Errors errors_of(const Mesh *mesh) {
    const int step = MIN(POWERS, 1 + mesh->cells / 16);
    Random random = {1};
    Errors worst = {0};
    for (int c = 0; c < mesh->cells; c++)
        for (int degree = c % step; degree <= MOST_RULE_DEGREE; degree += step) {
            Power power = random_power(&random, mesh, c, degree);
            const Integral full = over_cell(mesh_cell_rule, mesh, c, power);
            const Integral compact = over_cell(mesh_compact_rule, mesh, c, power);
            worst.compact = worse(worst.compact, (compact.value - full.value) / full.size);
            if (++power.degree > MOST_RULE_DEGREE)
                continue;
            const Vector direction = {random_between(&random, -1, 1),
                                      random_between(&random, -1, 1),
                                      random_between(&random, -1, 1)};
            const Integral flux = flux_of(mesh, c, power, direction);
            const double inside = power.degree * dot(power.slope, direction) * full.value;
            worst.divergence = worse(worst.divergence, (flux.value - inside) / flux.size);
        }
    return worst;
}

/* `loss` is what the mesh's own coordinates lose: its aspect ratio, for one. Frees the mesh. */
static void assert_exact(Mesh *mesh, double loss) {
    const Errors worst = errors_of(mesh);
    ck_assert_double_lt(worst.divergence, 2e-14 * loss);
    ck_assert_double_lt(worst.compact, 1e-12 * loss);
    fcfv_mesh_free(mesh);
}

static Mesh *mapped_sample(int kind, double distort, const Vector matrix[3], const Vector shift) {
    Draft draft = sample_draft(kind, 2, distort);
    draft_transform(&draft, matrix, shift);
    return built_mesh(&draft);
}

START_TEST(rules_are_exact_on_distorted_meshes) {
    assert_exact(sample_mesh(_i, 3, 0.3), 1);
}
END_TEST

/* Flat faces and affine cells stay so but for round-off, and keep their smaller rules. */
START_TEST(rules_are_exact_on_sheared_meshes) {
    Mesh *plain = sample_mesh(_i, 2, 0);
    const double z = plain->dimension == 3;
    const Vector matrix[] = {{0.7, 0.3, 0.2 * z}, {-0.1, 1.1, 0.4 * z}, {0.3 * z, -0.2 * z, 0.9}};
    Mesh *mesh = mapped_sample(_i, 0, matrix, (Vector){0.1, -0.3, 7 * (1 - z)});
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_int_eq(mesh_cell_rule(mesh, mesh->cell_of_file[c], 8, NULL),
                         mesh_cell_rule(plain, plain->cell_of_file[c], 8, NULL));
    for (int f = 0; f < mesh->faces; f++)
        ck_assert(mesh_face_is_flat(mesh, f));
    fcfv_mesh_free(plain);
    assert_exact(mesh, 1);
}
END_TEST

START_TEST(thin_distant_and_tiny_meshes_keep_their_digits) {
    const double thin = 1e-4, tiny = 1e-12;
    const Vector none = {0};
    assert_exact(mapped_sample(_i, 0.3, (const Vector[]){{1}, {0, 1e-8}, {0, 0, 1}}, none), 1);
    assert_exact(mapped_sample(_i, 0.3, (const Vector[]){{tiny}, {0, tiny}, {0, 0, tiny}}, none),
                 1);
    assert_exact(
        mapped_sample(_i, 0.3, (const Vector[]){{1}, {0, 1}, {0, 0, 1}}, (Vector){1e6, -1e6, 1e6}),
        1);
    const Vector turned[] = {{0.8, -0.6 * thin}, {0.6, 0.8 * thin}, {0, 0, 1}};
    assert_exact(mapped_sample(_i, 0.3, turned, none), 1 / thin);
}
END_TEST

START_TEST(rules_are_exact_on_a_dual_mesh) {
    fcfv_error error;
    Mesh *mesh;
    ASSERT_OK(fcfv_mesh_read("tests/formats/meshes/foam_dual", 1, &mesh, &error));
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_int_le(mesh_compact_rule(mesh, c, 8, NULL), 216);
    assert_exact(mesh, 1);
}
END_TEST

/* Moving one corner, two or more twists the map along some variables and not along others. */
START_TEST(every_way_of_twisting_a_cell_is_exact) {
    Random random = {2};
    for (int moved = 1; moved < 1 << SHAPES[_i].corners; moved++) {
        Vector corner[8], shift = {0};
        memcpy(corner, SHAPES[_i].corner, sizeof corner);
        for (int a = 0; a < (_i > FCFV_QUAD ? 3 : 2); a++)
            shift[a] = random_between(&random, -0.2, 0.2);
        for (int k = 0; k < SHAPES[_i].corners; k++)
            add_scaled(corner[k], moved >> k & 1, shift);
        assert_exact(one_cell(_i, (const Vector *)corner, SHAPES[_i].corners), 1);
    }
}
END_TEST

/* ---- Weights, points and normals ---- */

static bool is_inside(const Mesh *mesh, int cell, const Vector from_centre) {
    Vector x;
    set_scaled(x, 1, mesh->cell_centre[cell]);
    add_scaled(x, 1, from_centre);
    return mesh_locate(mesh, x) == cell;
}

/* For a cell whose faces are flat. */
static void assert_fills_cell(const Mesh *mesh, int cell, int degree) {
    double volume = 0;
    Vector moment = {0};
    int wrong = 0;
    for (int q = filled(mesh_cell_rule, mesh, cell, degree); q--;) {
        volume += point[q].weight;
        add_scaled(moment, point[q].weight, point[q].x);
        wrong += !(point[q].weight > 0) || !is_inside(mesh, cell, point[q].x) ||
                 (mesh->dimension == 2 && point[q].x[2] != 0);
    }
    ck_assert_int_eq(wrong, 0);
    ASSERT_RELATIVE(volume, mesh->cell_volume[cell], 1e-13);
    ck_assert_double_lt(norm(moment), 1e-14 * volume);
}

static void assert_covers_face(const Mesh *mesh, int face, int degree) {
    const double *normal = mesh->face_normal[face];
    const bool flat = mesh_face_is_flat(mesh, face);
    Vector area = {0}, moment = {0};
    int wrong = 0, turned = 0;
    for (int q = filled(mesh_face_rule, mesh, face, degree); q--;) {
        add_scaled(area, point[q].weight / mesh->face_area[face], point[q].n);
        add_scaled(moment, point[q].weight, point[q].x);
        wrong += !(point[q].weight > 0 && dot(point[q].n, normal) > 0 &&
                   fabs(norm(point[q].n) - 1) < 1e-15);
        turned += distance(point[q].n, normal) != 0;
    }
    ck_assert_msg(!wrong && distance(area, normal) < 1e-14 && flat == !turned &&
                      (!flat || norm(moment) < 1e-14 * mesh->face_area[face]),
                  "face %d, degree %d", face, degree);
}

START_TEST(weights_are_positive_and_give_the_meshs_own_measures) {
    Mesh *flat = sample_mesh(_i, 2, 0), *warped = sample_mesh(_i, 2, 0.2);
    for (int degree = 1; degree <= MOST_RULE_DEGREE; degree++) {
        assert_fills_cell(flat, degree % flat->cells, degree);
        for (int f = degree % 3; f < flat->faces; f += 3) {
            assert_covers_face(flat, f, degree);
            assert_covers_face(warped, f, degree);
        }
    }
    double volume = 0;
    for (int c = 0; c < warped->cells; c++)
        volume += over_cell(mesh_cell_rule, warped, c, (Power){0}).value;
    ASSERT_RELATIVE(volume, 1, 1e-14);
    fcfv_mesh_free(flat);
    fcfv_mesh_free(warped);
}
END_TEST

/* Under z = h x y lies the moment h^2 / 18 of z. A fan of triangles would give another. */
START_TEST(a_warped_quadrilateral_is_bilinear) {
    const double h = 0.4;
    Vector corner[8];
    memcpy(corner, SHAPES[FCFV_HEXAHEDRON].corner, sizeof corner);
    corner[2][2] = h;
    Mesh *mesh = one_cell(FCFV_HEXAHEDRON, (const Vector *)corner, 8);
    const Power z = {1, mesh->cell_centre[0][2], {0, 0, 1}};
    ASSERT_RELATIVE(over_cell(mesh_cell_rule, mesh, 0, z).value, 0.5 - h * h / 18, 1e-14);
    for (int f = 0; f < mesh->faces; f++)
        ck_assert(mesh_face_is_flat(mesh, f) == (f != 0));
    for (int q = filled(mesh_face_rule, mesh, 0, 8); q--;) {
        add_scaled(point[q].x, 1, mesh->face_centre[0]);
        ck_assert_double_eq_tol(point[q].x[2], h * point[q].x[0] * point[q].x[1], 1e-15);
    }
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(flatness_allows_round_off_and_no_more) {
    Vector corner[8];
    memcpy(corner, SHAPES[FCFV_HEXAHEDRON].corner, sizeof corner);
    corner[2][2] = _i ? 1e-13 : sin(M_PI);
    Mesh *mesh = one_cell(FCFV_HEXAHEDRON, (const Vector *)corner, 8);
    ck_assert(mesh_face_is_flat(mesh, 0) == !_i);
    fcfv_mesh_free(mesh);
}
END_TEST

/* ---- Cells that are not convex ---- */

/* The polygon raised to a height of 1, with the top's first corner `warp` higher. */
static Mesh *column_over(const Vector *base, int n, double warp) {
    fcfv_error error;
    Draft draft = {0};
    int list[MAX_CELL_CORNERS], length = 0;
    for (int top = 0; top < 2; top++) {
        list[length++] = n;
        for (int k = 0; k < n; k++) {
            const Vector x = {base[k][0], base[k][1], top * (k ? 1 : 1 + warp)};
            ASSERT_OK(draft_add_point(&draft, x, &error));
            list[length++] = top ? n + k : n - 1 - k;
        }
    }
    for (int k = 0; k < n; k++, length += 5)
        memcpy(list + length, (int[]){4, k, (k + 1) % n, n + (k + 1) % n, n + k}, 5 * sizeof(int));
    ASSERT_OK(draft_add_cell(&draft, FCFV_POLYHEDRON, list, length, &error));
    return built_mesh(&draft);
}

static const struct {
    Vector corner[8];
    int corners;
    int points; /* at degree 8; a quadrilateral has 25, a parallelogram 20 and a triangle 16 */
} POLYGONS[] = {{{{-1, 0}, {0, 3}, {1, 0}, {0, 4}}, 4, 32},
                {{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 6, 50},
                {{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}}, 8, 75},
                {{{1, 0}, {2, 0}, {2, 1}, {2, 1.5}, {2, 2}, {0, 2}, {0, 0}}, 7, 20},
                {{{2, 0}, {1, 2}, {-1, 2}, {-2, 0}, {-1, -2}, {1, -2}}, 6, 50}};

static void check_polygon(const Vector *corner, int corners) {
    Mesh *plane = one_cell(FCFV_POLYGON, corner, corners), *solid = column_over(corner, corners, 0);
    for (int degree = 5; degree <= 8; degree += 3) {
        assert_fills_cell(plane, 0, degree);
        assert_covers_face(solid, 0, degree);
    }
    assert_exact(plane, 1);
    assert_exact(solid, 1);
}

START_TEST(polygons_are_split_into_few_pieces) {
    const Vector *corner = POLYGONS[_i].corner;
    Mesh *mesh = one_cell(FCFV_POLYGON, corner, POLYGONS[_i].corners);
    ck_assert_int_eq(mesh_cell_rule(mesh, 0, 8, NULL), POLYGONS[_i].points);
    fcfv_mesh_free(mesh);
    check_polygon(corner, POLYGONS[_i].corners);
    assert_exact(column_over(corner, POLYGONS[_i].corners, 0.1), 1);
}
END_TEST

START_TEST(random_stars_are_split_inside_themselves) {
    Random random = {(uint64_t)_i};
    Vector corner[MAX_CELL_FACES] = {0};
    const int corners = 5 + 2 * _i;
    for (int k = 0; k < corners; k++) {
        const double radius = random_between(&random, 0.3, 1), angle = 2 * M_PI * k / corners;
        corner[k][0] = radius * cos(angle);
        corner[k][1] = radius * sin(angle);
    }
    check_polygon((const Vector *)corner, corners);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, reference_shapes_integrate_every_monomial, 0, COUNT(SHAPES));
    tcase_add_loop_test(tests, rules_are_exact_on_distorted_meshes, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, rules_are_exact_on_sheared_meshes, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, thin_distant_and_tiny_meshes_keep_their_digits, 0, SAMPLE_MESHES);
    tcase_add_test(tests, rules_are_exact_on_a_dual_mesh);
    tcase_add_loop_test(tests, every_way_of_twisting_a_cell_is_exact, 0, COUNT(SHAPES));
    tcase_add_loop_test(tests, weights_are_positive_and_give_the_meshs_own_measures, 0,
                        SAMPLE_MESHES);
    tcase_add_test(tests, a_warped_quadrilateral_is_bilinear);
    tcase_add_loop_test(tests, flatness_allows_round_off_and_no_more, 0, 2);
    tcase_add_loop_test(tests, polygons_are_split_into_few_pieces, 0, COUNT(POLYGONS));
    tcase_add_loop_test(tests, random_stars_are_split_inside_themselves, 0, 8);
}
