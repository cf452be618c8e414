/* A scalar's polynomials, at points. */
#include "mesh/sides.h"
#include "results/scalars.h"
#include "scheme/transport/transport.h"

double scalar_size(const System *system, int scalar) {
    return scalar_units(&system->on.data->scalar[scalar], &system->on.scales).scale;
}

void scalar_in_cell(const System *system, int scalar, int cell, int count, const double *points,
                    double *values) {
    enum { BATCH = 4 * SAMPLE_BATCH };
    const Mesh *mesh = system->on.mesh;
    for (int first = 0; first < count; first += BATCH) {
        const int batch = MIN(BATCH, count - first);
        RulePoint point[BATCH];
        ScalarValue own[BATCH];
        for (int q = 0; q < batch; q++) {
            mesh_from_user(mesh, points + 3 * (size_t)(first + q), point[q].x);
            subtract(point[q].x, mesh->cell_centre[cell], point[q].x);
        }
        system_scalar_evaluate(system, scalar, cell, mesh->cell_centre[cell], point, batch, own);
        for (int q = 0; q < batch; q++)
            values[first + q] = own[q].value;
    }
}

double scalar_at_point(const System *system, int scalar, const Vector point) {
    Vector x;
    double value = NAN;
    mesh_from_user(system->on.mesh, point, x);
    const int cell = mesh_locate(system->on.mesh, x);
    if (cell >= 0)
        scalar_in_cell(system, scalar, cell, 1, point, &value);
    return value;
}

/* The centroid, and as many of the corners as fit. */
static int list_corners(const Mesh *mesh, int cell, RulePoint point[SAMPLE_BATCH]) {
    int corner[SAMPLE_BATCH], corners = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k];
        for (int j = mesh->face_start[face]; j < mesh->face_start[face + 1]; j++)
            if (corners + 1 < SAMPLE_BATCH && position_of(corner, corners, mesh->face_point[j]) < 0)
                corner[corners++] = mesh->face_point[j];
    }
    for (int k = 0; k < corners; k++)
        subtract(mesh->point[corner[k]], mesh->cell_centre[cell], point[k].x);
    point[corners] = (RulePoint){0};
    return corners + 1;
}

static void widen(Extremes *extremes, double value, const Vector x) {
    if (value < extremes->min) {
        extremes->min = value;
        set_scaled(extremes->min_at, 1, x);
    }
    if (value > extremes->max) {
        extremes->max = value;
        set_scaled(extremes->max_at, 1, x);
    }
}

static Extremes extremes_between(const System *system, int scalar, int first, int end) {
    const Mesh *mesh = system->on.mesh;
    Extremes extremes = {.min = INFINITY, .max = -INFINITY};
    for (int c = first; c < end; c++) {
        RulePoint point[SAMPLE_BATCH];
        ScalarValue own[SAMPLE_BATCH];
        const int points = list_corners(mesh, c, point);
        system_scalar_evaluate(system, scalar, c, mesh->cell_centre[c], point, points, own);
        for (int q = 0; q < points; q++) {
            add_scaled(point[q].x, 1, mesh->cell_centre[c]);
            widen(&extremes, own[q].value, point[q].x);
        }
    }
    return extremes;
}

Extremes scalar_extremes(const System *system, int scalar) {
    enum { PARTS = 64 };
    const int64_t cells = system->on.mesh->cells;
    Extremes part[PARTS], all = {.min = INFINITY, .max = -INFINITY};
#pragma omp parallel for schedule(dynamic)
    for (int p = 0; p < PARTS; p++)
        part[p] = extremes_between(system, scalar, (int)(cells * p / PARTS),
                                   (int)(cells * (p + 1) / PARTS));
    for (int p = 0; p < PARTS; p++) {
        if (part[p].min > part[p].max)
            continue;
        widen(&all, part[p].min, part[p].min_at);
        widen(&all, part[p].max, part[p].max_at);
    }
    return all;
}

typedef struct {
    fcfv_scalar_function exact;
    void *context;
    double time;
    double error, norm; /* squared */
} Comparison;

static fcfv_status compare_at(const System *system, int scalar, int cell, const RulePoint *point,
                              int count, Comparison *comparison, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    ScalarValue own[SAMPLE_BATCH];
    Vector x[SAMPLE_BATCH], at[SAMPLE_BATCH] = {{0}};
    double exact[SAMPLE_BATCH];
    for (int q = 0; q < count; q++) {
        set_scaled(x[q], 1, mesh->cell_centre[cell]);
        add_scaled(x[q], 1, point[q].x);
        mesh_to_user(mesh, x[q], at[q]);
    }
    comparison->exact(comparison->context, comparison->time, count, (double *)at, exact);
    system_scalar_evaluate(system, scalar, cell, mesh->cell_centre[cell], point, count, own);
    for (int q = 0; q < count; q++) {
        if (!isfinite(exact[q]))
            return FAIL(error, FCFV_BAD_INPUT, "the exact solution is not a finite number at %s",
                        mesh_place(mesh, x[q]).text);
        comparison->error += point[q].weight * pow(own[q].value - exact[q], 2);
        comparison->norm += point[q].weight * exact[q] * exact[q];
    }
    return FCFV_OK;
}

static fcfv_status compare_cells(const System *system, int scalar, Comparison *comparison,
                                 Pool *pool, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    /* The square of an error that is a degree above the cell's polynomial. */
    const int degree = 2 * (scalar_degree(system->on.degree) + 2);
    int most = 1;
    for (int c = 0; c < mesh->cells; c++)
        most = MAX(most, mesh_cell_rule(mesh, c, degree, NULL));
    RulePoint *point = NEW(pool, RulePoint, most);
    TRY(pool_check(pool, error));
    for (int c = 0; c < mesh->cells; c++) {
        const int points = mesh_cell_rule(mesh, c, degree, point);
        for (int first = 0; first < points; first += SAMPLE_BATCH)
            TRY(compare_at(system, scalar, c, point + first, MIN(SAMPLE_BATCH, points - first),
                           comparison, error));
    }
    return FCFV_OK;
}

fcfv_status measure_scalar_error(const System *system, int scalar, fcfv_scalar_function exact,
                                 void *context, double time, double *l2, fcfv_error *error) {
    Pool scratch = {0};
    Comparison comparison = {exact, context, .time = time};
    const fcfv_status status = compare_cells(system, scalar, &comparison, &scratch, error);
    pool_free(&scratch);
    *l2 = sqrt(comparison.error / (comparison.norm > 0 ? comparison.norm : 1));
    return status;
}
