/* Errors against an exact solution, as L2 norms of the values at centroids. */
#include "problem/data.h"
#include "results/fields.h"
#include "system/snapshot.h"

typedef struct {
    double error, exact; /* weighted sums of squares */
} Norm;

typedef struct {
    double volume, difference; /* the sum of V (exact - computed pressure) */
} Offset;

typedef struct {
    const System *system;
    const fcfv_data *velocity, *pressure;
    Snapshot state;
    Offset *offset; /* [pieces] */
    fcfv_status status;
    fcfv_error *error;
} Measure;

static void add_values(Norm *norm, double weight, int count, const double *computed,
                       const double *exact) {
    for (int i = 0; i < count; i++) {
        norm->error += weight * (computed[i] - exact[i]) * (computed[i] - exact[i]);
        norm->exact += weight * exact[i] * exact[i];
    }
}

static double relative_error(Norm norm) {
    return sqrt(norm.exact > 0 ? norm.error / norm.exact : norm.error);
}

static void evaluate(Measure *measure, const fcfv_data *data, const Vector x, Vector value) {
    const Mesh *mesh = measure->system->on.mesh;
    data_evaluate(mesh, data, x, value);
    if (!isfinite(dot(value, value)) && measure->status == FCFV_OK)
        measure->status =
            FAIL(measure->error, FCFV_BAD_INPUT, "the exact solution is not a finite number at %s",
                 mesh_place(mesh, x).text);
}

static void exact_velocity(Measure *measure, const Vector x, Vector u) {
    Vector value;
    evaluate(measure, measure->velocity, x, value);
    mesh_from_user(measure->system->on.mesh, value, u);
}

static double exact_pressure(Measure *measure, const Vector x) {
    Vector value;
    evaluate(measure, measure->pressure, x, value);
    return value[0];
}

/* By central differences, over a small share of the cell's thickness. */
static void exact_gradient(Measure *measure, int cell, Tensor G) {
    const Mesh *mesh = measure->system->on.mesh;
    const double step = 1e-2 * mesh->cell_volume[cell] / mesh_cell_surface(mesh, cell);
    for (int b = 0; b < mesh->dimension; b++) {
        Vector x, ahead, behind;
        set_scaled(x, 1, mesh->cell_centre[cell]);
        x[b] += step;
        exact_velocity(measure, x, ahead);
        x[b] -= 2 * step;
        exact_velocity(measure, x, behind);
        for (int a = 0; a < 3; a++)
            G[a][b] = (ahead[a] - behind[a]) / (2 * step);
    }
}

static void measure_velocity(Measure *measure, fcfv_errors *errors) {
    const System *system = measure->system;
    const Mesh *mesh = system->on.mesh;
    const double mu = system->on.scales.density * system->on.scales.viscosity;
    Norm cells = {0}, faces = {0}, stresses = {0};
    Vector exact;
    for (int c = 0; c < mesh->cells; c++) {
        CellValues values;
        Tensor G = {{0}}, stress, exact_stress;
        system_cell_values(system, c, &values);
        exact_velocity(measure, mesh->cell_centre[c], exact);
        add_values(&cells, mesh->cell_volume[c], 3, values.mean.u, exact);
        exact_gradient(measure, c, G);
        deviatoric_stress(mu, (const Vector *)G, exact_stress);
        deviatoric_stress(mu, (const Vector *)values.mean.G, stress);
        for (int a = 0; a < mesh->dimension; a++)
            add_values(&stresses, mesh->cell_volume[c], mesh->dimension, stress[a],
                       exact_stress[a]);
    }
    for (int f = 0; f < mesh->faces; f++) {
        if (system->on.data->kind[f] == FACE_VELOCITY)
            continue;
        exact_velocity(measure, mesh->face_centre[f], exact);
        add_values(&faces, mesh->face_area[f], 3,
                   snapshot_at(&measure->state, QUANTITY_VELOCITY, ON_FACES, f), exact);
    }
    errors->velocity = relative_error(cells);
    errors->face_velocity = relative_error(faces);
    errors->stress = relative_error(stresses);
}

/* A closed piece's pressure is first shifted to the exact one's mean. */
static void add_pressure(Measure *measure, Norm *norm, double weight, int piece, double kinematic,
                         const Vector x) {
    const Offset *offset = &measure->offset[piece];
    const double shift =
        measure->system->on.data->piece[piece].closed ? offset->difference / offset->volume : 0;
    const double computed = measure->system->on.scales.density * kinematic + shift;
    const double exact = exact_pressure(measure, x);
    add_values(norm, weight, 1, &computed, &exact);
}

static void measure_pressure(Measure *measure, fcfv_errors *errors) {
    const Mesh *mesh = measure->system->on.mesh;
    const double *on_cell = measure->state.mean[QUANTITY_PRESSURE][ON_CELLS];
    const double *on_face = measure->state.mean[QUANTITY_PRESSURE][ON_FACES];
    for (int c = 0; c < mesh->cells; c++) {
        Offset *offset = &measure->offset[mesh->cell_piece[c]];
        offset->volume += mesh->cell_volume[c];
        offset->difference +=
            mesh->cell_volume[c] * (exact_pressure(measure, mesh->cell_centre[c]) -
                                    measure->system->on.scales.density * on_cell[c]);
    }
    Norm cells = {0}, faces = {0};
    for (int c = 0; c < mesh->cells; c++)
        add_pressure(measure, &cells, mesh->cell_volume[c], mesh->cell_piece[c], on_cell[c],
                     mesh->cell_centre[c]);
    for (int f = 0; f < mesh->faces; f++)
        add_pressure(measure, &faces, mesh->face_area[f], face_piece(mesh, f), on_face[f],
                     mesh->face_centre[f]);
    errors->pressure = relative_error(cells);
    errors->face_pressure = relative_error(faces);
}

fcfv_status measure_exact_errors(const System *system, const fcfv_data *velocity,
                                 const fcfv_data *pressure, fcfv_errors *errors,
                                 fcfv_error *error) {
    Pool scratch = {0};
    Measure measure = {.system = system,
                       .velocity = velocity,
                       .pressure = pressure,
                       .error = error,
                       .offset = NEW(&scratch, Offset, system->on.mesh->pieces)};
    *errors = (fcfv_errors){0};
    measure.status = snapshot_take(system, &scratch, &measure.state, error);
    if (measure.status == FCFV_OK) {
        measure_velocity(&measure, errors);
        if (pressure)
            measure_pressure(&measure, errors);
    }
    pool_free(&scratch);
    return measure.status;
}
