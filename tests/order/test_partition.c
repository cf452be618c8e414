#include <omp.h>

#include "base/numeric.h"
#include "order/order.h"
#include "support/meshes.h"
#include "support/patterns.h"
#include "support/support.h"

typedef struct {
    Pool pool;
    Mesh *mesh;
    Matrix matrix;
    int *part, parts;
} Parted;

static Parted parted(Mesh *mesh, int target) {
    fcfv_error error;
    Parted p = {.mesh = mesh};
    p.matrix = pattern_of_mesh(&p.pool, mesh, 2, OPEN_DOMAIN);
    p.part = NEW(&p.pool, int, mesh->cells);
    ASSERT_OK(partition_elements(&p.matrix, NULL, target, p.part, &p.parts, &error));
    return p;
}

static void parted_free(Parted *p) {
    fcfv_mesh_free(p->mesh);
    pool_free(&p->pool);
}

/* The cells not yet seen that can be reached without leaving the part. */
static int flood(const Parted *p, int cell, bool *seen) {
    int count = seen[cell] = true;
    for (int k = p->mesh->cell_start[cell]; k < p->mesh->cell_start[cell + 1]; k++) {
        const int other = mesh_neighbour(p->mesh, p->mesh->cell_face[k], cell);
        if (other >= 0 && !seen[other] && p->part[other] == p->part[cell])
            count += flood(p, other, seen);
    }
    return count;
}

static void assert_connected_and_between(Parted *p, int least, int most) {
    bool *seen = NEW(&p->pool, bool, p->mesh->cells), *met = NEW(&p->pool, bool, p->parts);
    int regions = 0;
    for (int cell = 0; cell < p->mesh->cells; cell++) {
        if (seen[cell])
            continue;
        const int part = p->part[cell], size = flood(p, cell, seen);
        ck_assert(part >= 0 && part < p->parts && !met[part]);
        ck_assert_msg(size >= least && size <= most, "a part has %d cells", size);
        regions += met[part] = true;
    }
    ck_assert_int_eq(regions, p->parts);
}

START_TEST(parts_are_connected_and_near_the_target) {
    Parted p = parted(_i < SAMPLE_MESHES ? sample_mesh(_i, 11, 0.1) : two_boxes(FCFV_PRISM, 7), 40);
    assert_connected_and_between(&p, 20, 60);
    ck_assert_double_eq_tol(p.parts, p.mesh->cells / 40.0, 1 + 0.1 * p.parts);
    parted_free(&p);
}
END_TEST

START_TEST(a_target_may_be_one_element_or_more_than_all) {
    Parted p = parted(two_boxes(FCFV_TRIANGLE, 5), _i ? 1000 : 1);
    assert_connected_and_between(&p, _i ? 50 : 1, _i ? 50 : 1);
    parted_free(&p);
}
END_TEST

/* Cubes of 5^3 cells would cut 3 planes of 20^2 faces along each axis. */
START_TEST(parts_are_compact_and_numbered_by_nearness) {
    Parted p = parted(unit_box(FCFV_HEXAHEDRON, 20, 0), 125);
    int cut = 0, between_halves = 0;
    for (int face = 0; face < p.mesh->faces; face++) {
        const int *cell = p.mesh->face_cell[face];
        if (cell[1] < 0)
            continue;
        cut += p.part[cell[0]] != p.part[cell[1]];
        between_halves += (p.part[cell[0]] < p.parts / 2) != (p.part[cell[1]] < p.parts / 2);
    }
    ck_assert_int_le(cut, 9 * 400 * 6 / 5);
    ck_assert_int_le(between_halves, 2 * 400);
    parted_free(&p);
}
END_TEST

START_TEST(dear_nodes_are_seldom_cut) {
    fcfv_error error;
    Parted p = parted(unit_box(FCFV_HEXAHEDRON, 12, 0), 100);
    int *price = NEW(&p.pool, int, p.matrix.nodes), dear_cuts[2] = {0};
    for (int face = 0; face < p.mesh->faces; face++)
        price[face] = fabs(p.mesh->face_normal[face][2]) > 0.5 ? 100 : 1;
    for (int priced = 0; priced < 2; priced++) {
        ASSERT_OK(
            partition_elements(&p.matrix, priced ? price : NULL, 100, p.part, &p.parts, &error));
        for (int face = 0; face < p.mesh->faces; face++) {
            const int *cell = p.mesh->face_cell[face];
            dear_cuts[priced] +=
                price[face] > 1 && cell[1] >= 0 && p.part[cell[0]] != p.part[cell[1]];
        }
    }
    ck_assert_int_lt(10 * dear_cuts[1], dear_cuts[0]);
    parted_free(&p);
}
END_TEST

START_TEST(the_parts_are_the_same_on_any_threads) {
    omp_set_num_threads(1);
    Parted one = parted(unit_box(FCFV_TETRAHEDRON, 10, 0), 50);
    omp_set_num_threads(16);
    Parted many = parted(unit_box(FCFV_TETRAHEDRON, 10, 0), 50);
    ck_assert_mem_eq(one.part, many.part, (size_t)one.mesh->cells * sizeof(int));
    parted_free(&one);
    parted_free(&many);
}
END_TEST

static fcfv_status partition_again(void *context) {
    Parted *p = context;
    return partition_elements(&p->matrix, NULL, 30, p->part, &p->parts, NULL);
}

START_TEST(failures_are_reported) {
    fcfv_error error;
    Parted p = parted(unit_box(FCFV_TRIANGLE, 8, 0), 30);
    fail_each_allocation(partition_again, &p);
    ASSERT_FAILS(partition_elements(&p.matrix, NULL, 0, p.part, &p.parts, &error), FCFV_BAD_INPUT,
                 "at least one");
    p.matrix.element = NULL;
    ASSERT_FAILS(partition_elements(&p.matrix, NULL, 30, p.part, &p.parts, &error), FCFV_BAD_INPUT,
                 "with elements");
    parted_free(&p);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, parts_are_connected_and_near_the_target, 0, SAMPLE_MESHES + 1);
    tcase_add_loop_test(tests, a_target_may_be_one_element_or_more_than_all, 0, 2);
    tcase_add_test(tests, parts_are_compact_and_numbered_by_nearness);
    tcase_add_test(tests, dear_nodes_are_seldom_cut);
    tcase_add_test(tests, the_parts_are_the_same_on_any_threads);
    tcase_add_test(tests, failures_are_reported);
}
