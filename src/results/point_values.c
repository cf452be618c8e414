/* Values at the mesh's own points: a plane is fitted to the unknowns of the faces that meet there.
 */
#include "base/fit.h"
#include "mesh/sides.h"
#include "results/results.h"

/* Holds slopes that the values barely determine at zero, as a share of their spread. */
static const double RIDGE = 1e-3;

enum { PLANE_TERMS = 4, ENOUGH_CELLS = 8 };

ALWAYS_INLINE void plane_add(Fit *plane, const Vector origin, const Vector x, const double *value) {
    double term[PLANE_TERMS] = {1};
    subtract(x, origin, term + 1);
    fit_add(plane, 1 / norm(term + 1), term, value);
}

/* The fitted values at the point; without `slopes`, their weighted mean. */
ALWAYS_INLINE void plane_finish(Fit *plane, bool slopes, double *value) {
    for (int v = 0; v < plane->values; v++)
        value[v] = fit_coefficient(plane, 0, v) / fit_moment(plane, 0, 0);
    if (slopes && fit_solve_plane(plane, RIDGE))
        for (int v = 0; v < plane->values; v++)
            value[v] = fit_coefficient(plane, 0, v);
}

static double fit_pressure(const System *system, const Vector origin, const int *face, int faces) {
    const Mesh *mesh = system->on.mesh;
    const bool on_faces = system->layout.unknowns.field[QUANTITY_PRESSURE].site == ON_FACES;
    Fit plane;
    double p[FIT_MOST_VALUES] = {0};
    fit_start(&plane, PLANE_TERMS, 1);
    for (const int *f = face; f < face + faces; f++) {
        if (on_faces) {
            system_mean(system, QUANTITY_PRESSURE, *f, 0, p);
            plane_add(&plane, origin, mesh->face_centre[*f], p);
        } else if (mesh_on_boundary(mesh, *f)) {
            p[0] = system_face_load(system, *f).pressure;
            plane_add(&plane, origin, mesh->face_centre[*f], p);
        } else {
            for (int side = 0; side < 2; side++) {
                system_mean(system, QUANTITY_PRESSURE, mesh->face_cell[*f][side], 0, p);
                plane_add(&plane, origin, mesh->cell_centre[mesh->face_cell[*f][side]], p);
            }
        }
    }
    plane_finish(&plane, true, p);
    return p[0];
}

/* Where the velocity is given, that alone counts, so that walls do not slip. */
static void fit_velocity(const System *system, const Vector origin, const int *face, int faces,
                         Vector u) {
    const uint8_t *kind = system->on.data->kind;
    bool given = false;
    for (int k = 0; k < faces; k++)
        given |= kind[face[k]] == FACE_VELOCITY;
    Fit plane;
    fit_start(&plane, PLANE_TERMS, 3);
    for (int k = 0; k < faces; k++) {
        if (given && kind[face[k]] != FACE_VELOCITY)
            continue;
        system_face_velocity(system, face[k], u);
        plane_add(&plane, origin, system->on.mesh->face_centre[face[k]], u);
    }
    plane_finish(&plane, !given, u);
}

static int list_cells(const Mesh *mesh, const int *face, int faces, int cell[ENOUGH_CELLS]) {
    int cells = 0;
    for (int k = 0; k < faces && cells < ENOUGH_CELLS; k++)
        if (position_of(cell, cells, mesh->face_cell[face[k]][0]) < 0)
            cell[cells++] = mesh->face_cell[face[k]][0];
    return cells;
}

/* The mean of the polynomials of the cells that meet there. */
static FlowValues average_cells(const System *system, const Vector x, const int *face, int faces) {
    int cell[ENOUGH_CELLS];
    const int cells = list_cells(system->on.mesh, face, faces, cell);
    FlowValues mean = {0};
    for (int i = 0; i < cells; i++) {
        FlowValues flow;
        system_sample(system, cell[i], x, &(RulePoint){0}, 1, &flow);
        add_scaled(mean.u, 1.0 / cells, flow.u);
        mean.p += flow.p / cells;
    }
    return mean;
}

static FlowValues flow_at_point(const System *system, const Vector x, const int *face, int faces) {
    if (has_polynomials(system))
        return average_cells(system, x, face, faces);
    FlowValues flow = {.p = fit_pressure(system, x, face, faces)};
    fit_velocity(system, x, face, faces, flow.u);
    return flow;
}

/* The faces at point p are face[start[p] .. start[p + 1]). `start` has one place to spare. */
static void list_faces(const Mesh *mesh, int *start, int *face) {
    for (int k = 0; k < mesh->face_start[mesh->faces]; k++)
        start[mesh->face_point[k] + 2]++;
    for (int p = 0; p < mesh->points; p++)
        start[p + 2] += start[p + 1];
    for (int f = 0; f < mesh->faces; f++)
        for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++)
            face[start[mesh->face_point[k] + 1]++] = f;
}

/* One of the two takers is NULL. */
static fcfv_status visit(const System *system, PointTaker take, CellsTaker take_cells,
                         const void *context, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Pool pool = {0};
    int *start = NEW(&pool, int, mesh->points + 2);
    int *face = NEW(&pool, int, mesh->face_start[mesh->faces]);
    const fcfv_status status = pool_check(&pool, error);
    if (status == FCFV_OK) {
        list_faces(mesh, start, face);
#pragma omp parallel for schedule(dynamic, 256)
        for (int p = 0; p < mesh->points; p++) {
            const int *own = face + start[p], faces = start[p + 1] - start[p];
            if (take) {
                const FlowValues flow = flow_at_point(system, mesh->point[p], own, faces);
                take(context, p, &flow);
            } else {
                int cell[ENOUGH_CELLS];
                take_cells(context, p, cell, list_cells(mesh, own, faces, cell));
            }
        }
    }
    pool_free(&pool);
    return status;
}

fcfv_status visit_mesh_points(const System *system, PointTaker take, const void *context,
                              fcfv_error *error) {
    return visit(system, take, NULL, context, error);
}

fcfv_status visit_point_cells(const System *system, CellsTaker take, const void *context,
                              fcfv_error *error) {
    return visit(system, NULL, take, context, error);
}
