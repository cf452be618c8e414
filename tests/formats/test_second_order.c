/* The nodes of second-order elements, from the file to the true wall. */
#include "formats/readers.h"
#include "support/mesh_files.h"
#include "support/walls.h"

START_TEST(gmsh_s_nodes_are_between_the_right_corners_in_every_cell) {
    Pool pool = {0};
    Text text;
    Draft draft = {0};
    fcfv_error error;
    ASSERT_OK(text_load(&pool, MESH_FILES "solid_22_binary_order2.msh", 1 << 20, &text, &error));
    ASSERT_OK(gmsh_read(&pool, &text, &draft, &error));
    ck_assert_int_ge(draft.middles, 6 * draft.cells.count);
    for (int m = 0; m < draft.middles; m++) {
        const int *p = draft.middle[m].point;
        for (int i = 0; i < 3; i++)
            ck_assert_double_eq_tol(draft.point[p[0]][i] + draft.point[p[1]][i],
                                    2 * draft.point[p[2]][i], 1e-9);
    }
    pool_free(&pool);
    Walled found = walled(built_mesh(&draft), -1);
    ck_assert(found.mesh->middles > 0 && curved_faces(&found) == 0);
    walled_free(&found);
}
END_TEST

START_TEST(a_file_without_boundary_elements_still_gives_its_wall) {
    Walled found = walled(read_mesh("tests/mesh/meshes/ball_order2.msh.gz"), -1);
    ck_assert(has_note(found.mesh, "shape the walls"));
    for (int face = 0; face < found.mesh->faces; face++)
        ck_assert(wall_is_from_file(&found.walls, face) ==
                  (mesh_on_boundary(found.mesh, face) &&
                   dot(found.mesh->face_normal[face], found.mesh->face_centre[face]) > 0.5));
    ASSERT_RELATIVE(true_area(&found, 0), 5 * M_PI / 4, 2e-4);
    walled_free(&found);
}
END_TEST

typedef struct {
    int number, dimension, base; /* SU2's types of the cell, and of its first face */
    double volume;
} Lattice;

static const Lattice lattices[] = {{5, 2, 3, 0.5}, {9, 2, 3, 1},    {10, 3, 5, 1.0 / 6},
                                   {12, 3, 9, 1},  {13, 3, 5, 0.5}, {14, 3, 9, 1.0 / 3}};

static bool in_lattice(int number, int order, int i, int j, int k) {
    const int reach = number == 10                  ? i + j + k
                      : number == 14                ? MAX(i, j) + k
                      : number == 5 || number == 13 ? i + j
                                                    : 0;
    return reach <= order && (k == 0 || number >= 10);
}

/* How far the base is pushed out: a quadratic that vanishes at its corners. */
static double bulge(const Lattice *shape, double x, double y) {
    return shape->dimension == 2 ? 0.3 * x * (1 - x)
           : shape->base == 5    ? 0.3 * x * (1 - x) + 0.2 * y * (1 - y) - 0.1 * x * y
                                 : 0.3 * x * (1 - x) * (1 + y * y) + 0.2 * y * (1 - y) * (1 + x);
}

static double off_base(const void *context, const Vector x, const Vector centroid) {
    (void)centroid;
    const Lattice *shape = context;
    return -x[shape->dimension - 1] - bulge(shape, x[0], x[1]);
}

/* One of SU2's finite elements with unit edges, whose base is a marker. */
static const char *lattice_file(const Lattice *shape, int order, int solution) {
    const char *path = scratch_path("lattice.su2");
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    Vector x[64];
    int nodes = 0, base = 0;
    for (int n = 0, side = order + 1; n < side * side * side; n++) {
        const int at[3] = {n % side, n / side % side, n / (side * side)};
        if (!in_lattice(shape->number, order, at[0], at[1], at[2]))
            continue;
        for (int i = 0; i < 3; i++)
            x[nodes][i] = (double)at[i] / order;
        if (at[shape->dimension - 1] == 0) {
            x[nodes][shape->dimension - 1] = -bulge(shape, x[nodes][0], x[nodes][1]);
            base++;
        }
        nodes++;
    }
    fprintf(file, "NDIME= %d\nNELEM= 1\n%d", shape->dimension,
            solution + 100 * (order - 1) + shape->number);
    for (int n = 0; n < nodes; n++)
        fprintf(file, " %d", n);
    fprintf(file, "\nNPOIN= %d\n", nodes);
    for (int n = 0; n < nodes; n++)
        fprintf(file, "%.17g %.17g %.17g\n", x[n][0], x[n][1], x[n][2]);
    fprintf(file, "NMARK= 1\nMARKER_TAG= base\nMARKER_ELEMS= 1\n%d",
            100 * (order - 1) + shape->base);
    for (int n = 0; n < base; n++)
        fprintf(file, " %d", n);
    fclose(file);
    return path;
}

START_TEST(su2_s_own_elements_are_read_and_those_of_second_order_give_the_wall) {
    const Lattice *shape = &lattices[_i];
    for (int order = 2; order <= 3; order++) {
        Walled found = walled(read_mesh(lattice_file(shape, order, order == 3 ? 50000 : 0)), -1);
        ASSERT_RELATIVE(found.mesh->cell_volume[0], shape->volume, 1e-14);
        ck_assert(has_note(found.mesh, order == 2 ? "shape the walls" : "only their corner"));
        ck_assert_int_eq(curved_faces(&found), order == 2);
        const WallError error = wall_error(&found, 0, off_base, shape);
        ck_assert(order == 3 || (error.worst < 1e-14 && error.normal < 1e-8));
        walled_free(&found);
    }
}
END_TEST

START_TEST(vtk_s_quadratic_marker_gives_the_wall_and_needs_its_node) {
    static const char text[] = "NDIME= 2\nNELEM= 1\n22 0 1 2 3 4 5\n"
                               "NPOIN= 6\n0 0\n1 0\n0 1\n0.5 -0.075\n0.5 0.5\n0 0.5\n"
                               "NMARK= 1\nMARKER_TAG= base\nMARKER_ELEMS= 1\n21 1 0 3\n";
    Walled found = walled(read_mesh(scratch_text("a.su2", text)), -1);
    ck_assert_double_lt(wall_error(&found, 0, off_base, &lattices[0]).worst, 1e-14);
    ASSERT_RELATIVE(true_area(&found, 0), (hypot(1, 0.3) + asinh(0.3) / 0.3) / 2, 1e-9);
    walled_free(&found);
    expect_refusal_of_mesh(scratch_edited("b.su2", text, "21 1 0 3", "21 1 0 6"), "uses point 6");
    expect_refusal_of_mesh(scratch_edited("b.su2", text, "21 1 0 3", "21 1 0"), "the line ends");
    expect_refusal_of_mesh(scratch_edited("b.su2", text, "21 1 0 3", "121 1 0 3"), "type 121");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, gmsh_s_nodes_are_between_the_right_corners_in_every_cell);
    tcase_add_test(tests, a_file_without_boundary_elements_still_gives_its_wall);
    tcase_add_loop_test(tests, su2_s_own_elements_are_read_and_those_of_second_order_give_the_wall,
                        0, COUNT(lattices));
    tcase_add_test(tests, vtk_s_quadratic_marker_gives_the_wall_and_needs_its_node);
}
