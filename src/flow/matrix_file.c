/* The Jacobian as the paper writes it: in the user's units, with the velocities first. */
#include "flow/solver.h"
#include "sparse/market_write.h"

/* A momentum equation is an area times a pressure, and a mass equation an area times a velocity. */
static void describe_unknowns(const Solver *solver, int *position, double *row_scale,
                              double *column_scale) {
    const Matrix *matrix = &solver->layout.matrix;
    const int d = solver->mesh->dimension;
    const double U = solver->scales.velocity, P = solver->scales.pressure * solver->problem.density;
    const double area = pow(solver->scales.length, d - 1);
    int next = 0;
    for (int pressures = 0; pressures < 2; pressures++) {
        for (int i = 0; i < matrix->nodes; i++) {
            const int split = matrix->first[i] + node_velocities(&solver->layout, i, d);
            const int end = pressures ? matrix->first[i + 1] : split;
            for (int k = pressures ? split : matrix->first[i]; k < end; k++) {
                position[k] = next++;
                row_scale[k] = area * (pressures ? U : P);
                column_scale[k] = 1 / (pressures ? P : U);
            }
        }
    }
}

static fcfv_status write_matrix(Solver *solver, const char *path, Pool *scratch,
                                fcfv_error *error) {
    const Matrix *matrix = &solver->layout.matrix;
    int *position = NEW(scratch, int, matrix_unknowns(matrix));
    double *residual = NEW(scratch, double, matrix_unknowns(matrix));
    double *row_scale = NEW(scratch, double, matrix_unknowns(matrix));
    double *column_scale = NEW(scratch, double, matrix_unknowns(matrix));
    TRY(pool_check(scratch, error));
    TRY(assemble(solver, solver->x, residual, true, error));
    describe_unknowns(solver, position, row_scale, column_scale);
    const MarketView view = {position, row_scale, column_scale, components_are_uncoupled(solver)};
    return market_write(path, matrix, &view, error);
}

fcfv_status fcfv_write_matrix(fcfv_solver *solver, const char *path, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    Pool scratch = {0};
    const fcfv_status status = write_matrix(solver, path, &scratch, error);
    pool_free(&scratch);
    return status;
}
