/* Values at the mesh's own points: a plane is fitted to the unknowns of the faces that meet there.
 */
#include "flow/loads.h"

/* Holds slopes that the values barely determine at zero, as a share of their spread. */
static const double RIDGE = 1e-3;

/* Weighted sums of 1, r, r (x) r, v and v (x) r, for values v at offsets r from the point. */
typedef struct {
    double weight;
    Vector r, rr[3], v, vr[3];
} Plane;

ALWAYS_INLINE void plane_add(Plane *plane, const Vector origin, const Vector x, const double *value,
                             int values) {
    Vector r;
    subtract(x, origin, r);
    const double weight = 1 / norm(r);
    plane->weight += weight;
    add_scaled(plane->r, weight, r);
    for (int a = 0; a < 3; a++)
        add_scaled(plane->rr[a], weight * r[a], r);
    for (int k = 0; k < values; k++) {
        plane->v[k] += weight * value[k];
        add_scaled(plane->vr[k], weight * value[k], r);
    }
}

/* C^-1 times the mean offset, by Cramer's rule; C is the covariance of the offsets. */
static void find_lever(const Plane *plane, Vector lever) {
    const double spread = plane->rr[0][0] + plane->rr[1][1] + plane->rr[2][2];
    Vector mean, C[3], adjugate[3];
    set_scaled(mean, 1 / plane->weight, plane->r);
    for (int a = 0; a < 3; a++) {
        set_scaled(C[a], 1 / spread, plane->rr[a]);
        add_scaled(C[a], -plane->r[a] / spread, mean);
        C[a][a] += RIDGE;
    }
    for (int a = 0; a < 3; a++)
        cross(C[(a + 1) % 3], C[(a + 2) % 3], adjugate[a]);
    const double factor = 1 / (dot(C[0], adjugate[0]) * spread);
    for (int a = 0; a < 3; a++)
        lever[a] = factor * dot(adjugate[a], mean);
}

/* The fitted values at the point; without `slopes`, their weighted mean. */
static void plane_finish(const Plane *plane, bool slopes, Vector value) {
    Vector lever = {0};
    if (slopes)
        find_lever(plane, lever);
    for (int k = 0; k < 3; k++) {
        const double mean = plane->v[k] / plane->weight;
        value[k] = mean - (dot(lever, plane->vr[k]) - mean * dot(lever, plane->r));
    }
}

static void add_pressure(const Solver *solver, int face, const Vector origin, Plane *plane) {
    const Mesh *mesh = solver->mesh;
    const Layout *layout = &solver->layout;
    if (!layout->cell_node) {
        plane_add(plane, origin, mesh->face_centre[face],
                  (Vector){flow_node_pressure(solver, layout->face_node[face])}, 1);
    } else if (mesh_on_boundary(mesh, face)) {
        plane_add(plane, origin, mesh->face_centre[face],
                  (Vector){face_load(solver, face).pressure / solver->problem.density}, 1);
    } else {
        for (int side = 0; side < 2; side++) {
            const int cell = mesh->face_cell[face][side];
            plane_add(plane, origin, mesh->cell_centre[cell],
                      (Vector){flow_node_pressure(solver, layout->cell_node[cell])}, 1);
        }
    }
}

/* Where the velocity is given, that alone counts, so that walls do not slip. */
static fcfv_sample fit_point(const Solver *solver, int point, const int *face, int faces) {
    const Mesh *mesh = solver->mesh;
    bool given = false;
    for (int k = 0; k < faces; k++)
        given |= solver->data.kind[face[k]] == FACE_VELOCITY;
    Plane velocity = {0}, pressure = {0};
    Vector value;
    for (int k = 0; k < faces; k++) {
        add_pressure(solver, face[k], mesh->point[point], &pressure);
        if (given && solver->data.kind[face[k]] != FACE_VELOCITY)
            continue;
        flow_face_velocity(solver, face[k], value);
        plane_add(&velocity, mesh->point[point], mesh->face_centre[face[k]], value, 3);
    }
    fcfv_sample sample = {.inside = true};
    plane_finish(&velocity, !given, value);
    mesh_to_user(mesh, value, sample.velocity);
    plane_finish(&pressure, true, value);
    sample.pressure = solver->problem.density * value[0];
    return sample;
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

fcfv_status fcfv_point_values(const fcfv_solver *solver, fcfv_sample *samples, fcfv_error *error) {
    TRY(check_set_up(solver, error));
    const Mesh *mesh = solver->mesh;
    Pool pool = {0};
    int *start = NEW(&pool, int, mesh->points + 2);
    int *face = NEW(&pool, int, mesh->face_start[mesh->faces]);
    const fcfv_status status = pool_check(&pool, error);
    if (status == FCFV_OK) {
        list_faces(mesh, start, face);
#pragma omp parallel for schedule(dynamic, 256)
        for (int p = 0; p < mesh->points; p++) {
            const int faces = start[p + 1] - start[p];
            samples[p] = faces ? fit_point(solver, p, face + start[p], faces) : (fcfv_sample){0};
        }
    }
    pool_free(&pool);
    return status;
}
