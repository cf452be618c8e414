/* The Jacobian as a file: in the user's units, and with all of one field before the next. */
#include "results/results.h"
#include "sparse/market_write.h"

static bool components_are_separate(const System *system) {
    const Discretisation *on = &system->on;
    return on->scheme->separates_components && on->scheme->separates_components(on);
}

int64_t count_entries(const System *system) {
    return market_entries(&system->layout.matrix, components_are_separate(system));
}

/* A momentum equation is an area times a pressure, and a mass equation an area times a velocity. */
static void describe_unknowns(const System *system, int *position, double *row_scale,
                              double *column_scale) {
    const Layout *layout = &system->layout;
    const Scales *scales = &system->on.scales;
    const double U = scales->velocity, P = scales->pressure * scales->density;
    const double area = pow(scales->length, mesh_components(system->on.mesh) - 1);
    for (int q = 0, next = 0; q < QUANTITIES; q++) {
        const int size = unknown_size(&layout->unknowns.field[q]);
        for (int node = 0; node < layout->matrix.nodes; node++) {
            const int first = node_unknown(layout, node, q);
            for (int k = first; first >= 0 && k < first + size; k++) {
                position[k] = next++;
                row_scale[k] = area * (q == QUANTITY_PRESSURE ? U : P);
                column_scale[k] = 1 / (q == QUANTITY_PRESSURE ? P : U);
            }
        }
    }
}

static fcfv_status write_with(System *system, const char *path, Pool *scratch, fcfv_error *error) {
    const Matrix *matrix = &system->layout.matrix;
    int *position = NEW(scratch, int, matrix_unknowns(matrix));
    double *row_scale = NEW(scratch, double, matrix_unknowns(matrix));
    double *column_scale = NEW(scratch, double, matrix_unknowns(matrix));
    TRY(pool_check(scratch, error));
    TRY(assemble(system, &system->on.model, system->x, NULL, true, error));
    describe_unknowns(system, position, row_scale, column_scale);
    const MarketView view = {position, row_scale, column_scale, components_are_separate(system)};
    return market_write(path, matrix, &view, error);
}

fcfv_status write_jacobian(System *system, const char *path, fcfv_error *error) {
    Pool scratch = {0};
    const fcfv_status status = write_with(system, path, &scratch, error);
    pool_free(&scratch);
    return status;
}
