/* The coarse space and the Robin rim, for random nodes and families, against dense calculations. */
#include <cblas.h>

#include "linear/schwarz/rim.h"
#include "linear/schwarz/transfer.h"
#include "linear/submatrix.h"
#include "support/support.h"
#include "support/systems.h"

/* The shapes are stored in single precision. */
static const double SHAPE_ACCURACY = 1e-6;

typedef enum { ANY_NODES, SMALL_BLOCKS, ONE_UNKNOWN_ASTRAY, ARRANGEMENTS } Arrangement;

typedef struct {
    Pool pool;
    Random random;
    Matrix matrix;
    LinearHints hints;
    Parts parts;
    int unknowns;
} Trial;

static fcfv_error error;

static void arrange_at_random(Trial *trial) {
    LinearHints *hints = &trial->hints;
    hints->families = random_below(&trial->random, MAX_FAMILIES + 1);
    const bool all_linear = random_below(&trial->random, 3) == 0;
    for (int f = 0; f < hints->families; f++)
        hints->family[f] = (Family){all_linear || random_below(&trial->random, 2),
                                    random_below(&trial->random, 3) == 0};
    for (int u = 0; u < matrix_unknowns(&trial->matrix); u++)
        hints->family_of[u] = (int8_t)(random_below(&trial->random, hints->families + 1) - 1);
}

/* The scalar may be anywhere in the list of families. */
static void arrange_small_blocks(Trial *trial) {
    LinearHints *hints = &trial->hints;
    const int d = hints->dimension, scalar = random_below(&trial->random, d + 1);
    hints->families = d + 1;
    for (int f = 0; f <= d; f++)
        hints->family[f] = (Family){f != scalar, f == scalar};
    for (int i = 0, u = 0; i < trial->matrix.nodes; i++) {
        const int kind = random_below(&trial->random, 3);
        for (int k = 0; kind != 0 && k < d; k++)
            hints->family_of[u++] = (int8_t)(k + (k >= scalar));
        if (kind != 1)
            hints->family_of[u++] = (int8_t)scalar;
        trial->matrix.first[i + 1] = u;
    }
    ASSERT_OK(matrix_allocate_values(&trial->matrix, &trial->pool, &error));
}

static void lead_one_astray(Trial *trial) {
    const int choices = trial->hints.families + 1;
    int8_t *family =
        trial->hints.family_of + random_below(&trial->random, matrix_unknowns(&trial->matrix));
    *family = (int8_t)((*family + 2 + random_below(&trial->random, choices - 1)) % choices - 1);
}

/* One trial in four has all its nodes in a plane, or on a line. */
static void place_nodes(Trial *trial) {
    const int nodes = trial->matrix.nodes, count = 1 + random_below(&trial->random, MIN(nodes, 4));
    const int flat_axis = random_below(&trial->random, 4 * trial->hints.dimension);
    int(*of_node)[2] = trial->parts.of_node = pool_allocate(&trial->pool, nodes, sizeof *of_node);
    trial->hints.position = NEW(&trial->pool, Vector, nodes);
    for (int i = 0; i < nodes; i++) {
        for (int k = 0; k < trial->hints.dimension; k++)
            trial->hints.position[i][k] = k == flat_axis ? 7 : random_between(&trial->random, 2, 5);
        const int second = random_below(&trial->random, 2 * count);
        of_node[i][0] = i % count;
        of_node[i][1] = second < count && second != i % count ? second : -1;
    }
    ASSERT_OK(lists_by_key(*of_node, nodes, 2, count, &trial->parts.nodes, &trial->pool, &error));
}

static void make_trial(Trial *trial, int seed, Arrangement arrangement) {
    *trial = (Trial){.random = {seed}, .hints.dimension = 2 + seed % 2};
    const int largest = seed % 5 ? 1 + seed % 19 : MAX_NODE_SIZE;
    const int nodes = 1 + random_below(&trial->random, MIN(40, 600 / largest));
    trial->matrix = system_random(&trial->pool, &trial->random, nodes, largest, 2 * nodes, 1);
    trial->hints.family_of = NEW(&trial->pool, int8_t, MAX_NODE_SIZE * nodes);
    (arrangement == ANY_NODES ? arrange_at_random : arrange_small_blocks)(trial);
    if (arrangement == ONE_UNKNOWN_ASTRAY)
        lead_one_astray(trial);
    trial->unknowns = matrix_unknowns(&trial->matrix);
    trial->matrix.value =
        system_vector(&trial->pool, &trial->random, (int)matrix_entries(&trial->matrix));
    place_nodes(trial);
}

static int degree_of(const Trial *trial, int unknown) {
    const int8_t *family = &trial->hints.family_of[unknown];
    return *family == NO_FAMILY ? -1 : trial->hints.family[*family].degree;
}

/* Gram-Schmidt on the values of 1, x, y and z at a part's nodes; row a of the result is xi_a. */
static double *shapes_of_part(Trial *trial, int part) {
    const int *node = list_items(&trial->parts.nodes, part), *first = trial->matrix.first;
    const int count = list_length(&trial->parts.nodes, part);
    double *shapes = NEW(&trial->pool, double, MAX_SHAPES *count);
    for (int a = 0; a <= trial->hints.dimension; a++) {
        double *xi = shapes + a * count;
        for (int i = 0; i < count; i++)
            for (int u = first[node[i]]; u < first[node[i] + 1]; u++)
                if (degree_of(trial, u) == 1)
                    xi[i] = a ? trial->hints.position[node[i]][a - 1] : 1;
        for (const double *earlier = shapes; earlier < xi; earlier += count)
            cblas_daxpy(count, -cblas_ddot(count, xi, 1, earlier, 1) / count, earlier, 1, xi, 1);
        const double size = cblas_dnrm2(count, xi, 1) / sqrt(count);
        cblas_dscal(count, size > 1e-9 ? 1 / size : 0, xi, 1);
    }
    for (int i = 0; i < count; i++)
        shapes[i] = 1;
    return shapes;
}

static void fill_column(const Trial *trial, int part, int family, const double *xi,
                        double *column) {
    const int *node = list_items(&trial->parts.nodes, part), *first = trial->matrix.first;
    for (int i = 0; i < list_length(&trial->parts.nodes, part); i++)
        for (int u = first[node[i]]; u < first[node[i] + 1]; u++)
            if (trial->hints.family_of[u] == family)
                column[u] = trial->parts.of_node[node[i]][1] < 0 ? xi[i] : xi[i] / 2;
}

/* Column-major, in the order that coarse_space.h gives. */
static double *dense_prolongation(Trial *trial, int *columns) {
    const LinearHints *hints = &trial->hints;
    const int parts = trial->parts.nodes.count, n = trial->unknowns;
    double *p = NEW(&trial->pool, double, parts *MAX_NODE_SIZE *n);
    *columns = hints->families ? 0 : parts;
    for (int part = 0; part < parts; part++) {
        const double *shapes = shapes_of_part(trial, part);
        const int count = list_length(&trial->parts.nodes, part);
        for (int degree = 1; degree >= 0; degree--)
            for (int a = 0; a <= degree * hints->dimension; a++)
                for (int f = 0; f < hints->families; f++)
                    if (hints->family[f].degree == degree)
                        fill_column(trial, part, f, shapes + a * count, p + (*columns)++ * n);
    }
    return p;
}

/* A B or A^T B, which is rows by columns. */
static double *product(Pool *pool, const double *a, bool transposed, const double *b, int rows,
                       int inner, int columns) {
    double *c = NEW(pool, double, rows *columns);
    cblas_dgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, rows, columns,
                inner, 1, a, transposed ? inner : rows, b, inner, 0, c, rows);
    return c;
}

static void assert_near(const double *value, const double *expected, int count, double tolerance) {
    double difference = 0, size = 0;
    for (int i = 0; i < count; i++) {
        difference += pow(value[i] - expected[i], 2);
        size += pow(expected[i], 2);
    }
    ck_assert_double_le(sqrt(difference), tolerance * sqrt(size));
}

static void check_vectors(Trial *trial, const CoarseSpace *space, const double *p, int m) {
    Pool *pool = &trial->pool;
    const int n = trial->unknowns;
    double *fine = system_vector(pool, &trial->random, n);
    double *coarse = system_vector(pool, &trial->random, m);
    transfer_restrict(space, fine, coarse);
    assert_near(coarse, product(pool, p, true, fine, m, n, 1), m, SHAPE_ACCURACY);
    coarse = system_vector(pool, &trial->random, m);
    transfer_prolong(space, coarse, fine);
    assert_near(fine, product(pool, p, false, coarse, n, m, 1), n, SHAPE_ACCURACY);
}

static void check_matrix(Trial *trial, const CoarseSpace *space, const double *p, int m) {
    Pool *pool = &trial->pool;
    const int n = trial->unknowns;
    const double *ap = product(pool, system_dense(pool, &trial->matrix), false, p, n, n, m);
    double *expected = product(pool, p, true, ap, m, n, m);
    for (int r = 0; r < m; r++)
        if (cblas_dasum(m, expected + r, m) == 0)
            expected[r * m + r] = 1;
    Matrix coarse;
    ASSERT_OK(transfer_pattern(space, &coarse, pool, &error));
    ck_assert_int_eq(matrix_unknowns(&coarse), m);
    for (int again = 0; again < 2; again++) {
        transfer_matrix(space, &coarse);
        assert_near(system_dense(pool, &coarse), expected, m * m, SHAPE_ACCURACY);
    }
}

START_TEST(transfers_agree_with_a_dense_prolongation) {
    for (int seed = 0; seed < 100; seed++) {
        Trial trial;
        make_trial(&trial, seed, _i);
        CoarseSpace space;
        ASSERT_OK(coarse_space_create(&space, &trial.matrix, &trial.hints, &trial.parts,
                                      &trial.pool, &error));
        if (_i != ANY_NODES)
            ck_assert_int_eq(space.small_blocks, _i == SMALL_BLOCKS);
        int columns;
        const double *p = dense_prolongation(&trial, &columns);
        ck_assert_int_eq(space.part_unknowns * trial.parts.nodes.count, columns);
        check_vectors(&trial, &space, p, columns);
        check_matrix(&trial, &space, p, columns);
        pool_free(&trial.pool);
    }
}
END_TEST

/* The formula of rim.c, on a dense matrix of n unknowns. Returns how many entries it changed. */
static int stiffen_dense(double *a, int n, const bool *multiplier, const bool *on_rim) {
    int changed = 0;
    for (int p = 0; p < n; p++) {
        if (!multiplier[p] || !on_rim[p])
            continue;
        double sum = fabs(a[p * n + p]);
        for (int u = 0; u < n; u++)
            sum += multiplier[u] ? 0 : fabs(a[u * n + p] * a[p * n + u] / a[u * n + u]);
        a[p * n + p] = copysign(2 * sum, a[p * n + p]);
        changed++;
    }
    return changed;
}

static int check_rim(Trial *trial, const int *node, int count) {
    Pool *pool = &trial->pool;
    Matrix sub;
    ASSERT_OK(submatrix_create(&trial->matrix, node, count, &sub, pool, &error));
    submatrix_copy_values(&trial->matrix, node, &sub);
    const int n = matrix_unknowns(&sub);
    bool *rim_node = NEW(pool, bool, count), *on_rim = NEW(pool, bool, n);
    bool *multiplier = NEW(pool, bool, n);
    rim_find(&trial->matrix, node, &sub, rim_node);
    for (int i = 0, u = 0; i < count; i++) {
        const int8_t *family = trial->hints.family_of + trial->matrix.first[node[i]];
        for (; u < sub.first[i + 1]; u++, family++) {
            on_rim[u] = rim_node[i];
            multiplier[u] = *family != NO_FAMILY && trial->hints.family[*family].constrains;
        }
    }
    double *expected = system_dense(pool, &sub);
    const int changed = stiffen_dense(expected, n, multiplier, on_rim);
    rim_stiffen(&trial->matrix, &trial->hints, node, &sub, rim_node);
    assert_near(system_dense(pool, &sub), expected, n * n, 1e-14);
    return changed;
}

START_TEST(only_the_multipliers_on_the_rim_are_stiffened) {
    int changed = 0;
    for (int seed = 0; seed < 50; seed++) {
        Trial trial;
        make_trial(&trial, seed, _i);
        changed += check_rim(&trial, list_items(&trial.parts.nodes, 0),
                             list_length(&trial.parts.nodes, 0));
        pool_free(&trial.pool);
    }
    ck_assert_int_gt(changed, 100);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, transfers_agree_with_a_dense_prolongation, 0, ARRANGEMENTS);
    tcase_add_loop_test(tests, only_the_multipliers_on_the_rim_are_stiffened, 0, ARRANGEMENTS);
}
