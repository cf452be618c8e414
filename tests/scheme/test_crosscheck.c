/* Every row of data/reference/crosscheck.csv, which comes from an independent implementation.
 *
 * Its `second-order` has a simpler stabilisation than ours, which is the same only for Stokes flow
 * on squares and triangles. For its other rows, ours is held to exact and published solutions. */
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"
#include "support/tables.h"

#define CROSSCHECK "data/reference/crosscheck.csv"

enum { ROWS = 29 };
static const double FIVE_DIGITS = 1e-5, ROUND_OFF_FLUX = 1e-11;

typedef struct {
    const char *name;
    fcfv_cell_type cells;
    fcfv_scheme scheme;
    int n;
    double beta, velocity, pressure, max_cell_flux;
} Row;

static Row read_row(int index) {
    const Csv table = table_in(CROSSCHECK);
    const char *scheme = table_text(&table, index, "scheme");
    const bool has_beta = *table_text(&table, index, "beta");
    return (Row){.name = table_text(&table, index, "case"),
                 .cells = strcmp(table_text(&table, index, "cells"), "quad") == 0 ? FCFV_QUAD
                                                                                  : FCFV_TRIANGLE,
                 .scheme = strcmp(scheme, "hybrid") == 0     ? FCFV_HYBRID
                           : strcmp(scheme, "original") == 0 ? FCFV_ORIGINAL
                                                             : FCFV_SECOND_ORDER,
                 .n = (int)table_number(&table, index, "n"),
                 .beta =
                     has_beta ? table_number(&table, index, "beta") : fcfv_problem_defaults().beta,
                 .velocity = table_number(&table, index, "velocity"),
                 .pressure = table_number(&table, index, "pressure"),
                 .max_cell_flux = table_number(&table, index, "max_cell_flux")};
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

/* Solves the row's case, and checks its cells' mass fluxes on the way. */
static fcfv_errors errors_of(const Row *row) {
    fcfv_grid grid;
    Flow flow = describe_row(row, &grid);
    flow.problem.beta = row->beta;
    flow.problem.linear = FCFV_DIRECT;
    flow.problem.precision = FCFV_DOUBLE;
    Mesh *mesh = generated_mesh(grid);
    double mean = 0;
    if (strcmp(row->name, "kovasznay") == 0) {
        mean = mean_over_cells(mesh, &flow.pressure);
        flow.pressure = (fcfv_data){.function = shifted_kovasznay_pressure, .context = &mean};
    }
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const fcfv_errors errors = flow_errors(solver, &flow);
    ck_assert_double_eq_tol(fcfv_solver_summary(solver).max_cell_flux, row->max_cell_flux,
                            FIVE_DIGITS * row->max_cell_flux + ROUND_OFF_FLUX);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return errors;
}

/* Against the exact solution: as accurate as the table's scheme, and of full order from there. */
static void check_convergence(Row row) {
    const fcfv_errors coarse = errors_of(&row);
    row.n *= 2;
    const fcfv_errors fine = errors_of(&row);
    ck_assert_double_lt(coarse.velocity, 1.03 * row.velocity);
    ck_assert_double_lt(coarse.pressure, 1.03 * row.pressure);
    ck_assert_double_gt(log2(coarse.velocity / fine.velocity), 1.85);
    /* On triangles the pressure is of first order. */
    ck_assert_double_gt(log2(coarse.pressure / fine.pressure), row.cells == FCFV_QUAD ? 1.7 : 0.95);
}

/* The largest errors in velocity and in pressure on the centrelines, against Botella and Peyret. */
static fcfv_errors cavity_errors(fcfv_cell_type cells, int n) {
    const Csv table = table_in("data/reference/botella_peyret.csv");
    const double layer = 0.48 / n; /* the paper's grading */
    Mesh *mesh = generated_mesh((fcfv_grid){
        .cells = cells, .size = {n, n}, .upper = {1, 1}, .first_layer = {layer, layer}});
    Flow flow = cavity_flow(FCFV_SECOND_ORDER, 1000);
    fcfv_solver *solver = solve_flow(mesh, &flow);
    const double centre = sample_at(solver, 0.5, 0.5, 0).pressure;
    fcfv_errors worst = {0};
    for (int i = 0; i < table.rows; i++) {
        const bool vertical = strcmp(table_text(&table, i, "kind"), "vertical") == 0;
        if (!vertical && strcmp(table_text(&table, i, "kind"), "horizontal") != 0)
            continue;
        const double at = table_number(&table, i, "coord");
        const fcfv_sample ours = sample_at(solver, vertical ? 0.5 : at, vertical ? at : 0.5, 0);
        const double across = ours.velocity[vertical ? 0 : 1];
        const double pressure = ours.pressure - centre;
        worst.velocity = fmax(worst.velocity, fabs(across - table_number(&table, i, "vel")));
        worst.pressure = fmax(worst.pressure, fabs(pressure - table_number(&table, i, "p")));
    }
    ck_assert_double_lt(fcfv_solver_summary(solver).max_cell_flux, ROUND_OFF_FLUX);
    fcfv_solver_free(solver);
    fcfv_mesh_free(mesh);
    return worst;
}

/* The row's own mesh is too coarse for two schemes to agree on, so ours is refined once. The lid's
 * speed is 1, and the pressure varies by 0.11. */
static void check_cavity(const Row *row) {
    const fcfv_errors coarse = cavity_errors(row->cells, row->n);
    const fcfv_errors fine = cavity_errors(row->cells, 2 * row->n);
    ck_assert_double_gt(log2(coarse.velocity / fine.velocity), 2);
    ck_assert_double_lt(fine.velocity, 0.012);
    ck_assert_double_lt(fine.pressure, 0.003);
}

START_TEST(row_agrees) {
    const Row row = read_row(_i);
    if (row.scheme != FCFV_SECOND_ORDER || strcmp(row.name, "synthetic") == 0) {
        const fcfv_errors errors = errors_of(&row);
        ASSERT_RELATIVE(errors.velocity, row.velocity, FIVE_DIGITS);
        ASSERT_RELATIVE(errors.pressure, row.pressure, FIVE_DIGITS);
    } else if (strcmp(row.name, "cavity") == 0) {
        check_cavity(&row);
    } else {
        check_convergence(row);
    }
}
END_TEST

START_TEST(no_row_is_left_out) {
    ck_assert_int_eq(table_in(CROSSCHECK).rows, ROWS);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, row_agrees, 0, ROWS);
    tcase_add_test(tests, no_row_is_left_out);
}
