#include "mesh/mesh.h"
#include "support/support.h"

START_TEST(a_box_has_its_volume_and_walls) {
    const fcfv_grid grid = {.cells = _i, .size = {3, 4, 5}, .upper = {1, 2, 3}, .distort = 0.3};
    Mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_generate(&grid, &mesh, &error));
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    ASSERT_RELATIVE(info.volume, info.dimension == 2 ? 2 : 6, 1e-13);
    ck_assert_int_eq(info.boundaries, 2 * info.dimension);
    ck_assert_int_eq(info.cells_of_type[_i], info.cells);
    for (int b = 0; b < info.boundaries; b++)
        ASSERT_RELATIVE(fcfv_mesh_boundary(mesh, b).area, info.volume / grid.upper[b / 2], 1e-13);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_box_has_its_volume_and_walls, FCFV_TRIANGLE, FCFV_PYRAMID + 1);
}
