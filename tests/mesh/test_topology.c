#include <omp.h>

#include "base/random.h"
#include "mesh/colouring.h"
#include "support/meshes.h"
#include "support/support.h"

START_TEST(no_two_runs_of_a_colour_share_a_face) {
    Mesh *mesh = sample_mesh(_i, 9, 0);
    Pool pool = {0};
    Colouring colouring;
    fcfv_error error;
    ASSERT_OK(colour_cells(mesh, NULL, &pool, &colouring, &error));
    int *visits = NEW(&pool, int, mesh->cells), clashes = 0, missed = 0;
    for (int colour = 0; colour < colouring.colours; colour++) {
        int *writer = NEW(&pool, int, mesh->faces);
        for (int i = colouring.start[colour]; i < colouring.start[colour + 1]; i++) {
            const int first = colouring.run[i] * colouring.run_length;
            for (int c = first; c < MIN(first + colouring.run_length, mesh->cells); c++) {
                visits[c]++;
                for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
                    int *last = &writer[mesh->cell_face[k]];
                    clashes += *last && *last != i + 1;
                    *last = i + 1;
                }
            }
        }
    }
    for (int c = 0; c < mesh->cells; c++)
        missed += visits[c] != 1;
    ck_assert_int_eq(clashes, 0);
    ck_assert_int_eq(missed, 0);
    ck_assert_int_le(colouring.colours, 24);
    pool_free(&pool);
    fcfv_mesh_free(mesh);
}
END_TEST

static Mesh *shuffled_tetrahedra(double thickness) {
    Draft draft = sample_draft(FCFV_TETRAHEDRON, 14, 0);
    draft_transform(&draft, (const Vector[]){{1, 0, 0}, {0, thickness, 0}, {0, 0, 1}}, (Vector){0});
    Random random = {1};
    for (int c = 1; c < draft.cells.count; c++) {
        int *a = draft.cells.index + 4 * c, *b = draft.cells.index + 4 * random_below(&random, c);
        for (int k = 0; k < 4; k++) {
            const int kept = a[k];
            a[k] = b[k];
            b[k] = kept;
        }
    }
    return built_mesh(&draft);
}

START_TEST(neighbours_lie_together_whatever_the_order_and_stretching) {
    Mesh *mesh = shuffled_tetrahedra(1e-4);
    assert_sound(mesh);
    int near = 0;
    for (int f = 0; f < mesh->faces; f++)
        near += !mesh_on_boundary(mesh, f) && mesh->face_cell[f][1] - mesh->face_cell[f][0] < 256;
    ck_assert_double_gt(near, 0.7 * (mesh->faces - mesh_boundary_faces(mesh)));
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(threads_change_no_bit) {
    omp_set_num_threads(1);
    Mesh *a = shuffled_tetrahedra(0.7);
    omp_set_num_threads(3);
    Mesh *b = shuffled_tetrahedra(0.7);
    const size_t cells = (size_t)a->cells;
    ck_assert(!memcmp(a->file_of_cell, b->file_of_cell, cells * sizeof(int)));
    ck_assert(!memcmp(a->cell_face, b->cell_face, 4 * cells * sizeof(int)));
    int different = 0;
    for (int f = 0; f < a->faces; f++)
        different += distance(a->face_normal[f], b->face_normal[f]) != 0 ||
                     mesh_locate(a, a->face_centre[f]) != mesh_locate(b, b->face_centre[f]);
    ck_assert_int_eq(different, 0);
    fcfv_mesh_free(a);
    fcfv_mesh_free(b);
}
END_TEST

START_TEST(a_fan_about_one_node_builds) {
    enum { N = 50000 };
    Draft draft = {0};
    fcfv_status status = draft_add_point(&draft, (Vector){0}, NULL);
    for (int i = 0; i < N; i++) {
        const double angle = 2 * M_PI * i / N;
        status |= draft_add_point(&draft, (Vector){cos(angle), sin(angle), 0}, NULL);
        status |=
            draft_add_cell(&draft, FCFV_TRIANGLE, (int[]){0, i + 1, (i + 1) % N + 1}, 3, NULL);
    }
    ck_assert_int_eq(status, FCFV_OK);
    Mesh *mesh = built_mesh(&draft);
    ck_assert_int_eq(mesh->faces, 2 * N);
    ASSERT_RELATIVE(fcfv_mesh_describe(mesh).volume, M_PI, 1e-8);
    ck_assert_int_ge(mesh_locate(mesh, (Vector){0}), 0);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(separate_boxes_are_separate_pieces) {
    Mesh *mesh = two_boxes(_i ? FCFV_PRISM : FCFV_QUAD, 3);
    ck_assert_int_eq(fcfv_mesh_measure(mesh).pieces, 2);
    for (int c = 0; c < mesh->cells; c++)
        ck_assert_int_eq(mesh->cell_piece[c], mesh->cell_centre[c][0] > 1.5);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(the_mixed_cube_has_every_solid) {
    Mesh *mesh = mixed_cube(2, 0.3);
    for (int type = FCFV_TETRAHEDRON; type <= FCFV_PYRAMID; type++)
        ck_assert_int_gt(fcfv_mesh_describe(mesh).cells_of_type[type], 0);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Two triangles, the first given twice, and a point that nothing uses. */
static fcfv_mesh_arrays square_arrays(void) {
    static const double coordinates[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 9, 9, 9};
    static const fcfv_cell_type type[] = {FCFV_TRIANGLE, FCFV_TRIANGLE, FCFV_POLYGON};
    static const int cell_start[] = {0, 3, 6, 9}, cell_points[] = {0, 1, 2, 2, 1, 0, 0, 2, 3};
    static const int face_start[] = {0, 2, 4, 6, 8}, face_points[] = {0, 1, 1, 0, 0, 1, 0, 2};
    static const int boundary[] = {0, 0, 1, 2};
    static const char *const names[] = {"Wall", "WALL", "unnamed", "Entr\u00E9e"};
    return (fcfv_mesh_arrays){5,          3,           4,          4,           coordinates, type,
                              cell_start, cell_points, face_start, face_points, boundary,    names};
}

START_TEST(repeats_count_once_and_groups_may_overlap_be_inside_or_be_empty) {
    const fcfv_mesh_arrays arrays = square_arrays();
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_from_arrays(&arrays, &mesh, &error));
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    ck_assert(info.points == 4 && info.cells_of_type[FCFV_TRIANGLE] == 2 && info.faces == 5);
    ck_assert(info.boundary_faces == 4 && info.boundaries == 5 && info.upper[0] == 1);
    ASSERT_CONTAINS(info.note[0], "repeat");
    ASSERT_RELATIVE(fcfv_mesh_cell(mesh, 1).centre[1], 2.0 / 3, 1e-15);
    for (int b = 0; b < 5; b++) {
        const fcfv_boundary_info boundary = fcfv_mesh_boundary(mesh, b);
        ck_assert_int_eq(boundary.faces, ((int[]){1, 1, 1, 0, 3})[b]);
        ck_assert(boundary.interior == (b == 2) && boundary.unnamed == (b == 4));
    }
    Vector x;
    fcfv_mesh_point(mesh, fcfv_mesh_face(mesh, 1, 0).corner[1], x);
    ck_assert_double_eq(distance(x, (Vector){1, 0, 0}), 0);
    const char *const names[] = {"wall", "Wall", "WALL", "Unnamed", "ENTR\u00C9E", "unnamed_2"};
    for (int i = 0; i < COUNT(names); i++)
        ck_assert_int_eq(fcfv_mesh_find_boundary(mesh, names[i]), i - 1);
    ck_assert_int_eq(fcfv_mesh_find_boundary(mesh, "Entr"), -1);
    ck_assert_int_eq(fcfv_mesh_face(mesh, 3, 0).corners + fcfv_mesh_boundary(mesh, -1).faces, 0);
    fcfv_mesh_free(mesh);
}
END_TEST

#define ASSERT_ARRAYS_REFUSED(member, value, words)                                                \
    arrays = square_arrays();                                                                      \
    arrays.member = value;                                                                         \
    ASSERT_FAILS(fcfv_mesh_from_arrays(&arrays, &mesh, &error), FCFV_BAD_INPUT, words)

START_TEST(bad_arrays_are_refused) {
    fcfv_mesh_arrays arrays;
    Mesh *mesh;
    fcfv_error error;
    ASSERT_ARRAYS_REFUSED(cells, 0, "no cells");
    ASSERT_ARRAYS_REFUSED(cells, INT32_MAX, "limit");
    ASSERT_ARRAYS_REFUSED(faces, -1, "negative");
    ASSERT_ARRAYS_REFUSED(points, 3, "cell 2 uses point 3");
    ASSERT_ARRAYS_REFUSED(coordinates, NULL, "coordinates must not be NULL");
    ASSERT_ARRAYS_REFUSED(cell_start, ((int[]){0, 3, 2, 9}), "cell_start[1]");
    ASSERT_ARRAYS_REFUSED(cell_start, ((int[]){0, 3, 5, 9}), "cell 1: a triangle needs 3");
    ASSERT_ARRAYS_REFUSED(cell_type, ((fcfv_cell_type[]){0, 0, 99}), "not a type");
    ASSERT_ARRAYS_REFUSED(cell_type, ((fcfv_cell_type[]){0, 0, FCFV_POLYHEDRON}), "from files");
    ASSERT_ARRAYS_REFUSED(face_points, ((int[8]){0, -1}), "element 0 uses point -1");
    ASSERT_ARRAYS_REFUSED(face_boundary, ((int[]){0, 0, 0, 4}), "boundary 4");
    ASSERT_ARRAYS_REFUSED(names, ((const char *[]){"a", "b", "a", "c"}), "both named \"a\"");
    ASSERT_ARRAYS_REFUSED(names, ((const char *[]){"a", "b", "c", NULL}), "no name");
}
END_TEST

static fcfv_status build_colour_and_free(void *arrays) {
    Mesh *mesh;
    TRY(fcfv_mesh_from_arrays(arrays, &mesh, NULL));
    const fcfv_status status = colour_cells(mesh, NULL, &mesh->pool, &(Colouring){0}, NULL);
    fcfv_mesh_free(mesh);
    return status;
}

START_TEST(any_allocation_may_fail) {
    fcfv_mesh_arrays arrays = square_arrays();
    fail_each_allocation(build_colour_and_free, &arrays);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_two_runs_of_a_colour_share_a_face, 0, SAMPLE_MESHES);
    tcase_add_test(tests, neighbours_lie_together_whatever_the_order_and_stretching);
    tcase_add_test(tests, threads_change_no_bit);
    tcase_add_test(tests, a_fan_about_one_node_builds);
    tcase_add_loop_test(tests, separate_boxes_are_separate_pieces, 0, 2);
    tcase_add_test(tests, the_mixed_cube_has_every_solid);
    tcase_add_test(tests, repeats_count_once_and_groups_may_overlap_be_inside_or_be_empty);
    tcase_add_test(tests, bad_arrays_are_refused);
    tcase_add_test(tests, any_allocation_may_fail);
}
