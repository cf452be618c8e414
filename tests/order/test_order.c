#include <omp.h>

#include "base/numeric.h"
#include "lu/lu.h"
#include "order/order.h"
#include "support/meshes.h"
#include "support/patterns.h"
#include "support/support.h"
#include "support/systems.h"

/* Fails the test unless the order is a permutation. */
static int *ordered(Pool *pool, const Matrix *matrix) {
    fcfv_error error;
    int *order = NEW(pool, int, matrix->nodes), distinct = 0;
    bool *seen = NEW(pool, bool, matrix->nodes);
    memset(order, -1, (size_t)matrix->nodes * sizeof(int));
    ASSERT_OK(order_matrix(matrix, order, &error));
    for (int k = 0; k < matrix->nodes; k++)
        if (order[k] >= 0 && order[k] < matrix->nodes && !seen[order[k]])
            distinct += seen[order[k]] = true;
    ck_assert_int_eq(distinct, matrix->nodes);
    return order;
}

static double factor_entries(const Matrix *matrix, const int *order) {
    fcfv_error error;
    LuAnalysis *analysis;
    ASSERT_OK(lu_analyse(matrix, order, &analysis, &error));
    const int64_t entries = lu_counts(analysis).entries;
    lu_analysis_free(analysis);
    return (double)entries;
}

START_TEST(any_pattern_gets_a_permutation) {
    Random random = {(uint64_t)_i};
    for (int round = 0; round < 12; round++) {
        Pool pool = {0};
        const int nodes = round < 4 ? round : random_below(&random, 3000);
        const int edges = random_below(&random, 1 + nodes * (1 << _i) / 2);
        const Matrix matrix =
            system_random(&pool, &random, nodes, 1 + round % 3, edges, 1 + round % 4);
        ordered(&pool, &matrix);
        pool_free(&pool);
    }
}
END_TEST

static int elements_of[1000][2];

static bool in_one_element(int i, int j) {
    const int *a = elements_of[i], *b = elements_of[j];
    return a[0] == b[0] || a[0] == b[1] || (a[1] >= 0 && (a[1] == b[0] || a[1] == b[1]));
}

/* Elements that share hundreds of nodes, hubs, and elements with no nodes at all. */
START_TEST(any_elements_get_a_permutation_and_parts) {
    const int elements = 2 << _i, nodes = COUNT(elements_of);
    Pool pool = {0};
    Random random = {(uint64_t)_i};
    for (int i = 0; i < nodes; i++) {
        elements_of[i][0] = random_below(&random, 1 + random_below(&random, elements));
        elements_of[i][1] =
            i % 9 == 0 ? -1
                       : (elements_of[i][0] + 1 + random_below(&random, elements - 1)) % elements;
    }
    Matrix matrix = pattern_by_rule(&pool, nodes, in_one_element);
    matrix.elements = elements;
    matrix.element = elements_of;
    ordered(&pool, &matrix);

    fcfv_error error;
    int *part = NEW(&pool, int, elements), parts, highest = 0;
    ASSERT_OK(partition_elements(&matrix, NULL, 3, part, &parts, &error));
    for (int e = 0; e < elements; e++)
        highest = MAX(highest, part[e]);
    ck_assert_int_eq(highest, parts - 1);
    ck_assert_int_ge(parts, elements / 4);
    pool_free(&pool);
}
END_TEST

static bool in_nothing(int i, int j) {
    return i == j;
}

static bool in_clique(int i, int j) {
    return i != j;
}

static bool in_arrow(int i, int j) {
    return MIN(i, j) < 3;
}

static bool in_tree(int i, int j) {
    return i == (j - 1) / 3;
}

static bool in_stars(int i, int j) {
    return i == j - j % 200;
}

static bool in_blocks(int i, int j) {
    return i % 7 == j % 7;
}

/* Each of these is chordal. The tree is small enough for the greedy order, which finds leaves. */
START_TEST(patterns_that_need_no_fill_get_none) {
    const struct {
        bool (*joined)(int i, int j);
        int nodes;
    } cases[] = {{in_nothing, 1000}, {in_clique, 700}, {in_clique, 70},  {in_arrow, 1000},
                 {in_tree, 500},     {in_stars, 1000}, {in_blocks, 1000}};
    Pool pool = {0};
    const Matrix matrix = pattern_by_rule(&pool, cases[_i].nodes, cases[_i].joined);
    ck_assert_double_eq(factor_entries(&matrix, ordered(&pool, &matrix)),
                        (double)matrix_entries(&matrix));
    pool_free(&pool);
}
END_TEST

typedef struct {
    const Vector *point; /* of each node */
    const Matrix *matrix;
    int *beyond, cuts; /* the last cut that had the node on its far side */
} Planes;

/* Moves the nodes that pass to the front, and returns how many. */
static int gather(int *nodes, int count, const bool *passes) {
    int front = 0;
    for (int k = 0; k < count; k++)
        if (passes[k]) {
            const int node = nodes[k];
            nodes[k] = nodes[front];
            nodes[front++] = node;
        }
    return front;
}

/* The textbook dissection of a box: halve it along each axis in turn. */
static void dissect_by_planes(Planes *planes, int *nodes, int count, int axis, int axes,
                              bool *passes) {
    if (count < 3)
        return;
    const Matrix *matrix = planes->matrix;
    double middle = 1e-9;
    for (int k = 0; k < count; k++)
        middle += planes->point[nodes[k]][axis] / count;
    for (int k = 0; k < count; k++)
        passes[k] = planes->point[nodes[k]][axis] > middle;
    const int far = gather(nodes, count, passes), cut = ++planes->cuts;
    for (int k = 0; k < far; k++)
        planes->beyond[nodes[k]] = cut;
    for (int k = far; k < count; k++) {
        passes[k] = true;
        for (int64_t j = matrix->start[nodes[k]]; j < matrix->start[nodes[k] + 1]; j++)
            passes[k] &= planes->beyond[matrix->column[j]] != cut;
    }
    const int near = gather(nodes + far, count - far, passes + far);
    dissect_by_planes(planes, nodes, far, (axis + 1) % axes, axes, passes);
    dissect_by_planes(planes, nodes + far, near, (axis + 1) % axes, axes, passes);
}

static double entries_by_planes(Pool *pool, const Matrix *matrix, const Vector *point, int axes) {
    Planes planes = {.point = point, .matrix = matrix, .beyond = NEW(pool, int, matrix->nodes)};
    int *order = NEW(pool, int, matrix->nodes);
    for (int k = 0; k < matrix->nodes; k++)
        order[k] = k;
    dissect_by_planes(&planes, order, matrix->nodes, 0, axes, NEW(pool, bool, matrix->nodes));
    return factor_entries(matrix, order);
}

START_TEST(boxes_fill_no_more_than_when_cut_by_planes) {
    const fcfv_cell_type type[] = {FCFV_TRIANGLE, FCFV_QUAD, FCFV_TETRAHEDRON, FCFV_HEXAHEDRON};
    const int size[] = {48, 64, 8, 16};
    Pool pool = {0};
    Mesh *mesh = unit_box(type[_i], size[_i], 0);
    Matrix matrix = pattern_of_mesh(&pool, mesh, 1, NO_PRESSURES);
    const double by_planes =
        entries_by_planes(&pool, &matrix, (const Vector *)mesh->face_centre, mesh->dimension);
    ck_assert_double_le(factor_entries(&matrix, ordered(&pool, &matrix)), 1.05 * by_planes);
    matrix.element = NULL;
    ck_assert_double_le(factor_entries(&matrix, ordered(&pool, &matrix)), 1.15 * by_planes);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

/* On a grid of five or seven points, diagonal separators are smaller than those along the axes. */
START_TEST(grids_fill_far_less_than_when_cut_by_planes) {
    const int n = _i ? 20 : 100, axes = 2 + _i;
    Pool pool = {0};
    const Matrix matrix = system_grid(&pool, &(Random){1}, n, n, _i ? n : 1, 1);
    Vector *point = NEW(&pool, Vector, matrix.nodes);
    for (int k = 0; k < matrix.nodes; k++)
        for (int axis = 0, rest = k; axis < axes; axis++, rest /= n)
            point[k][axis] = rest % n;
    ck_assert_double_le(factor_entries(&matrix, ordered(&pool, &matrix)),
                        0.75 * entries_by_planes(&pool, &matrix, (const Vector *)point, axes));
    pool_free(&pool);
}
END_TEST

START_TEST(the_order_is_the_same_on_any_threads) {
    Pool pool = {0};
    Mesh *mesh = unit_box(FCFV_TETRAHEDRON, 12, 0.1);
    Matrix matrix = pattern_of_mesh(&pool, mesh, 3, OPEN_DOMAIN);
    if (_i)
        matrix.element = NULL;
    const size_t bytes = (size_t)matrix.nodes * sizeof(int);
    omp_set_num_threads(1);
    const int *expected = ordered(&pool, &matrix);
    omp_set_num_threads(16);
    ck_assert_mem_eq(ordered(&pool, &matrix), expected, bytes);

    int *inside[2] = {NEW(&pool, int, matrix.nodes), NEW(&pool, int, matrix.nodes)}, failures = 0;
#pragma omp parallel for num_threads(2) reduction(+ : failures)
    for (int k = 0; k < 2; k++)
        failures += order_matrix(&matrix, inside[k], NULL) != FCFV_OK;
    ck_assert_int_eq(failures, 0);
    ck_assert_mem_eq(inside[0], expected, bytes);
    ck_assert_mem_eq(inside[1], expected, bytes);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

static fcfv_status order_or_run_out(void *matrix) {
    int order[2000];
    fcfv_error error;
    const fcfv_status status = order_matrix(matrix, order, &error);
    if (status != FCFV_OK)
        ASSERT_CONTAINS(error.message, "out of memory");
    return status;
}

START_TEST(running_out_of_memory_is_reported) {
    Pool pool = {0};
    Mesh *mesh = unit_box(FCFV_TRIANGLE, 15, 0);
    Matrix matrix = pattern_of_mesh(&pool, mesh, 1, OPEN_DOMAIN);
    if (_i)
        matrix.element = NULL;
    fail_each_allocation(order_or_run_out, &matrix);
    fcfv_mesh_free(mesh);
    pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_pattern_gets_a_permutation, 0, 6);
    tcase_add_loop_test(tests, any_elements_get_a_permutation_and_parts, 0, 11);
    tcase_add_loop_test(tests, patterns_that_need_no_fill_get_none, 0, 7);
    tcase_add_loop_test(tests, boxes_fill_no_more_than_when_cut_by_planes, 0, 4);
    tcase_add_loop_test(tests, grids_fill_far_less_than_when_cut_by_planes, 0, 2);
    tcase_add_loop_test(tests, the_order_is_the_same_on_any_threads, 0, 2);
    tcase_add_loop_test(tests, running_out_of_memory_is_reported, 0, 2);
}
