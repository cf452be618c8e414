/* The size field, read back from its file. `make validate` gives it to Gmsh. */
#include <stdlib.h>

#include "base/box.h"
#include "base/random.h"
#include "results/sizes.h"
#include "support/flows.h"
#include "support/support.h"

typedef struct {
    Box box;
    Vector x[8];
    double size[8];
} Element;

static struct {
    int count, corners;
    Element element[8192];
} view;

static void read_view(const fcfv_solver *solver, double growth, double scale) {
    fcfv_error error;
    const char *file = scratch_path("sizes.pos");
    ASSERT_OK(fcfv_write_sizes(solver, growth, scale, file, &error));
    char *next = strstr(file_contents(file, NULL), "{\nS") + 2;
    view.corners = next[1] == 'Q' ? 4 : 8;
    for (view.count = 0; *next == 'S' && view.count < COUNT(view.element); next += strlen("};\n")) {
        Element *e = &view.element[view.count++];
        e->box = box_empty();
        next += strlen("SQ");
        for (int k = 0; k < 3 * view.corners; k++)
            e->x[k / 3][k % 3] = strtod(next + 1, &next);
        next++;
        for (int k = 0; k < view.corners; k++) {
            e->size[k] = strtod(next + 1, &next);
            box_enclose(&e->box, e->x[k]);
        }
    }
    ck_assert_int_eq(*next, '}');
}

/* NaN outside the view. */
static double size_in_view(const Vector x) {
    const Box point = box_around(x, 0);
    for (const Element *e = view.element; e < view.element + view.count; e++) {
        if (!boxes_meet(&e->box, &point))
            continue;
        double sum = 0;
        for (int k = 0; k < view.corners; k++) {
            double term = e->size[k];
            for (int i = 0; i < 3; i++)
                if (box_extent(&e->box, i) > 0)
                    term *= 1 - fabs(x[i] - e->x[k][i]) / box_extent(&e->box, i);
            sum += term;
        }
        return sum;
    }
    return NAN;
}

static fcfv_mesh *generate(fcfv_grid grid) {
    fcfv_mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_generate(&grid, &mesh, &error));
    return mesh;
}

static fcfv_mesh *unit_box(fcfv_cell_type cells, int n) {
    return generate((fcfv_grid){.cells = cells, .size = {n, n, n}, .upper = {1, 1, 1}});
}

static double count_cells(const fcfv_mesh *mesh, double unit_volume, double scale) {
    const fcfv_mesh_info info = fcfv_mesh_describe(mesh);
    double count = 0;
    for (int c = 0; c < info.cells; c++) {
        fcfv_cell cell = fcfv_mesh_cell(mesh, c);
        set_scaled(cell.centre, 1 / scale, cell.centre);
        count +=
            cell.volume / (unit_volume * pow(scale * size_in_view(cell.centre), info.dimension));
    }
    return count / info.cells;
}

START_TEST(the_number_of_cells_grows_as_asked_in_any_units) {
    static const double UNIT_VOLUMES[] = {0.433, 1, 1 / 4.6, 1, 0.433, 0.236};
    fcfv_mesh *mesh = unit_box((fcfv_cell_type)_i, _i <= FCFV_QUAD ? 12 : 4);
    Flow flow =
        manufactured_flow((fcfv_scheme)(_i % SCHEMES), _i <= FCFV_QUAD ? 2 : 3, FCFV_VELOCITY);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    read_view(solver, 2, 1);
    ASSERT_RELATIVE(count_cells(mesh, UNIT_VOLUMES[_i], 1), 2, 0.15);
    read_view(solver, 5, 1e-3);
    ASSERT_RELATIVE(count_cells(mesh, UNIT_VOLUMES[_i], 1e-3), 5, 0.15);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

/* Squares of side 1/4 in the plane y = 7, with the step's edge at x = z = 1. */
static fcfv_mesh *step_mesh(void) {
    enum { LONG = 32, HIGH = 8, STEP = 4, ROW = LONG + 1 };
    static Vector x[ROW * (HIGH + 1)];
    static fcfv_cell_type type[LONG * HIGH];
    static int start[LONG * HIGH + 1], corner[4 * LONG * HIGH], end_start[2 * HIGH + 1],
        end[4 * HIGH], name[2 * HIGH];
    int cells = 0, ends = 0;
    for (int p = 0; p < COUNT(x); p++) {
        const int i = p % ROW, j = p / ROW;
        set_scaled(x[p], 0.25, (Vector){i, 28, j});
        if (j == HIGH || (i < STEP && j < STEP))
            continue;
        if (i < LONG) {
            memcpy(corner + start[cells], (int[]){p, p + 1, p + 1 + ROW, p + ROW}, 4 * sizeof(int));
            type[cells++] = FCFV_QUAD;
            start[cells] = 4 * cells;
        }
        if (i == 0 || i == LONG) {
            memcpy(end + end_start[ends], (int[]){p, p + ROW}, 2 * sizeof(int));
            name[ends++] = i > 0;
            end_start[ends] = 2 * ends;
        }
    }
    const fcfv_mesh_arrays arrays = {COUNT(x),    cells, ends,  2,
                                     (double *)x, type,  start, corner,
                                     end_start,   end,   name,  (const char *[]){"in", "out"}};
    fcfv_mesh *mesh;
    fcfv_error error;
    ASSERT_OK(fcfv_mesh_from_arrays(&arrays, &mesh, &error));
    return mesh;
}

START_TEST(a_step_is_refined_at_its_edge_and_coarsened_downstream) {
    fcfv_mesh *mesh = step_mesh();
    Flow flow = flow_start(FCFV_HIGH_ORDER, 1);
    flow_add(&flow, "in", FCFV_INLET_SPEED, constant_data(1, 0, 0));
    flow.conditions[0].developed = true;
    flow_add(&flow, "out", FCFV_OUTLET, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 2);
    read_view(solver, 2, 1);
    ASSERT_RELATIVE(size_in_view((Vector){1, 7, 1}), 0.25 / 16, 0.15);
    ck_assert_double_gt(size_in_view((Vector){7, 7, 1}), 0.3);
    for (int k = 1; k < 40; k++)
        ck_assert_double_lt(size_in_view((Vector){1 + 0.01 * k, 7, 1}), 0.02 + 0.005 * k);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(the_ends_of_a_lid_do_not_take_all_the_cells) {
    fcfv_mesh *mesh = unit_box(FCFV_QUAD, 12);
    Flow flow = cavity_flow(FCFV_HIGH_ORDER, 10);
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 2);
    read_view(solver, 2, 1);
    ASSERT_RELATIVE(size_in_view((Vector){0, 1, 0}), 0.5 / 12, 0.15);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

/* The outer wall has little of the error, and faces that are shorter than its cells are deep. */
START_TEST(a_curved_wall_is_covered_and_not_coarsened) {
    fcfv_mesh *mesh = generate(
        (fcfv_grid){.shape = FCFV_ANNULUS, .cells = FCFV_QUAD, .size = {2, 48}, .radii = {1, 2}});
    Flow flow = couette_flow(FCFV_HIGH_ORDER);
    fcfv_solver *solver = solve_at_degree(mesh, &flow, 2);
    read_view(solver, 1, 1);
    for (int k = 0; k < 100; k++)
        ck_assert_double_lt(size_in_view((Vector){2 * cos(k), 2 * sin(k), 0}),
                            1.15 * 4 * M_PI / 48);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

START_TEST(the_search_finds_what_trying_every_demand_does) {
    fcfv_mesh *mesh = unit_box(FCFV_HEXAHEDRON, 2);
    static Demand demand[500];
    Random random = {5};
    for (Demand *d = demand; d < demand + COUNT(demand); d++) {
        *d = (Demand){.size = 0.001 * (1 + random_below(&random, 200)),
                      .rate = 1,
                      .finest = 1,
                      .coarsest = 1};
        for (int i = 0; i < 3; i++)
            d->centre[i] = 0.001 * random_below(&random, 1000);
        d->box = box_around(d->centre, 0);
    }
    Pool pool = {0};
    SizeField field;
    fcfv_error error;
    ASSERT_OK(size_field_create(mesh, (Demands){COUNT(demand), demand}, 2, &pool, &field, &error));
    for (int k = 0; k < 100; k++) {
        const Vector x = {sin(k), sin(2 * k), sin(3 * k)};
        double least = INFINITY;
        for (int d = 0; d < COUNT(demand); d++)
            least = fmin(least, demand[d].size + 0.4 * distance(x, demand[d].centre));
        ASSERT_RELATIVE(size_at(&field, x), least, 1e-12);
    }
    pool_free(&pool);
    fcfv_mesh_free(mesh);
}

static const char *path;

static fcfv_status write_any(void *solver) {
    return fcfv_write_sizes(solver, 2, 1, path, NULL);
}

START_TEST(still_water_has_sizes_and_bad_calls_are_refused) {
    fcfv_mesh *mesh = unit_box(FCFV_QUAD, 4);
    Flow flow = flow_start(FCFV_HYBRID, 1);
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    fcfv_solver *solver = set_up_flow(mesh, &flow);
    fcfv_error error;
    path = scratch_path("a.pos");
    ASSERT_FAILS(fcfv_write_sizes(solver, 2, 1, path, &error), FCFV_BAD_INPUT, "converged");
    ASSERT_OK(fcfv_solve(solver, &error));
    ASSERT_FAILS(fcfv_write_sizes(solver, NAN, 1, path, &error), FCFV_BAD_INPUT, "growth");
    ASSERT_FAILS(fcfv_write_sizes(solver, 2, 0, path, &error), FCFV_BAD_INPUT, "scale");
    ASSERT_FAILS(fcfv_write_sizes(solver, 2, 1, scratch_path("no/a.pos"), &error),
                 FCFV_WRITE_FAILED, "a.pos");
    read_view(solver, 2, 1);
    ASSERT_RELATIVE(size_in_view((Vector){0.3, 0.4, 0}), 0.5, 0.01);
    fail_each_allocation(write_any, solver);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_number_of_cells_grows_as_asked_in_any_units, 0,
                        FCFV_PYRAMID + 1);
    tcase_add_test(tests, a_step_is_refined_at_its_edge_and_coarsened_downstream);
    tcase_add_test(tests, the_ends_of_a_lid_do_not_take_all_the_cells);
    tcase_add_test(tests, a_curved_wall_is_covered_and_not_coarsened);
    tcase_add_test(tests, the_search_finds_what_trying_every_demand_does);
    tcase_add_test(tests, still_water_has_sizes_and_bad_calls_are_refused);
}
