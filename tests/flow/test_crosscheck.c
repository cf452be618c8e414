/* Every row of data/reference/crosscheck.csv, which comes from an independent implementation. */
#include <stdio.h>
#include <stdlib.h>

#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"

enum { ROWS = 29, COLUMNS = 8 };
static const double FIVE_DIGITS = 1e-5;

typedef struct {
    char line[256];
    const char *name;
    fcfv_cell_type cells;
    fcfv_scheme scheme;
    int n;
    double beta, velocity, pressure, max_cell_flux;
} Row;

static bool read_row(int wanted, Row *row) {
    FILE *file = fopen("data/reference/crosscheck.csv", "r");
    ck_assert_ptr_nonnull(file);
    int index = -2; /* the header is row -1 */
    while (index < wanted && fgets(row->line, sizeof row->line, file))
        index += row->line[0] != '#';
    fclose(file);
    if (index < wanted)
        return false;
    char *rest = row->line, *field[COLUMNS];
    for (int i = 0; i < COLUMNS; i++)
        field[i] = strsep(&rest, ",");
    row->name = field[0];
    row->cells = strcmp(field[1], "quad") == 0 ? FCFV_QUAD : FCFV_TRIANGLE;
    row->n = (int)strtol(field[2], NULL, 10);
    row->scheme = strcmp(field[3], "hybrid") == 0     ? FCFV_HYBRID
                  : strcmp(field[3], "original") == 0 ? FCFV_ORIGINAL
                                                      : FCFV_SECOND_ORDER;
    row->beta = field[4][0] ? strtod(field[4], NULL) : 10;
    row->velocity = strtod(field[5], NULL);
    row->pressure = strtod(field[6], NULL);
    row->max_cell_flux = strtod(field[7], NULL);
    return true;
}

/* The table measures this pressure error with both pressures at zero mean. */
static void shifted_kovasznay_pressure(void *mean, const double x[3], double p[3]) {
    kovasznay_flow(FCFV_HYBRID).pressure.function(NULL, x, p);
    p[0] -= *(double *)mean;
}

static double mean_over_cells(const Mesh *mesh, const fcfv_data *data) {
    double sum = 0, volume = 0;
    for (int c = 0; c < mesh->cells; c++) {
        double value[3];
        data->function(data->context, mesh->cell_centre[c], value);
        sum += mesh->cell_volume[c] * value[0];
        volume += mesh->cell_volume[c];
    }
    return sum / volume;
}

static Flow describe_row(const Row *row, fcfv_grid *grid) {
    *grid = (fcfv_grid){.cells = row->cells, .size = {row->n, row->n}, .upper = {1, 1}};
    if (strcmp(row->name, "synthetic") == 0)
        return synthetic_flow(row->scheme,
                              row->scheme == FCFV_HYBRID ? FCFV_TRACTION : FCFV_PSEUDO_TRACTION);
    if (strcmp(row->name, "couette") == 0) {
        *grid = (fcfv_grid){.shape = FCFV_ANNULUS,
                            .cells = row->cells,
                            .size = {row->n, 4 * row->n},
                            .radii = {1, 2}};
        return couette_flow(row->scheme);
    }
    if (strcmp(row->name, "kovasznay") == 0) {
        grid->lower[0] = -0.5, grid->upper[0] = 1.5, grid->upper[1] = 2;
        return kovasznay_flow(row->scheme);
    }
    grid->first_layer[0] = grid->first_layer[1] = 0.01;
    Flow flow = cavity_flow(row->scheme, 1000); /* an exact solution of zero gives plain norms */
    flow.problem.riemann = strcmp(row->name, "cavity") == 0 ? FCFV_HLL : FCFV_LAX_FRIEDRICHS;
    return flow;
}

/* The table's `second-order` has a simpler stabilisation than ours, which is the same only for
 * Stokes flow on squares and triangles. Elsewhere ours must be about as accurate, or better. */
static void check_errors(const Row *row, const fcfv_errors *errors) {
    if (row->scheme != FCFV_SECOND_ORDER || strcmp(row->name, "synthetic") == 0) {
        ASSERT_RELATIVE(errors->velocity, row->velocity, FIVE_DIGITS);
        ASSERT_RELATIVE(errors->pressure, row->pressure, FIVE_DIGITS);
    } else if (strcmp(row->name, "cavity") == 0) {
        /* These are norms, not errors, on a mesh too coarse to fix them better. */
        ASSERT_RELATIVE(errors->velocity, row->velocity, 0.1);
        ASSERT_RELATIVE(errors->pressure, row->pressure, 0.2);
    } else {
        ck_assert_double_lt(errors->velocity, 1.1 * row->velocity);
        ck_assert_double_lt(errors->pressure, 1.1 * row->pressure);
    }
}

START_TEST(row_agrees) {
    Row row;
    ck_assert(read_row(_i, &row));
    fcfv_grid grid;
    Flow flow = describe_row(&row, &grid);
    flow.problem.beta = row.beta;
    flow.problem.linear = FCFV_DIRECT;
    flow.problem.precision = FCFV_DOUBLE;
    Mesh *mesh = generated_mesh(grid);
    double mean = 0;
    if (strcmp(row.name, "kovasznay") == 0) {
        mean = mean_over_cells(mesh, &flow.pressure);
        flow.pressure = (fcfv_data){.function = shifted_kovasznay_pressure, .context = &mean};
    }
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    check_errors(&row, &errors);
    ck_assert_double_eq_tol(fcfv_solver_summary(solver).max_cell_flux, row.max_cell_flux,
                            FIVE_DIGITS * row.max_cell_flux + 1e-11);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
}
END_TEST

START_TEST(no_row_is_left_out) {
    Row row;
    ck_assert(!read_row(ROWS, &row));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, row_agrees, 0, ROWS);
    tcase_add_test(tests, no_row_is_left_out);
}
