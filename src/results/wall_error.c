/* What the shape of the walls may do to a result. By Hadamard's formula, moving a no-slip wall by e
 * changes the dissipation by the integral of e |shear|^2 / nu. */
#include "mesh/locate.h"
#include "results/estimate.h"

/* A parabolic cap has about this share of its height as its mean. */
static const double MEAN_OF_BULGE = 2.0 / 3;
/* Two fitted patches are of one surface if they have smoothed away this much of their facets' turn.
 */
static const double SMOOTHED = 0.5;
/* The usual feature angle, in degrees. */
static const double SLIP_ANGLE = 40;

static double sensitivity(const System *system, int face) {
    const Discretisation *on = &system->on;
    const double *n = on->mesh->face_normal[face], P = on->scales.pressure;
    FaceLoad load = system_face_load(system, face);
    add_scaled(load.viscous, -dot(load.viscous, n), n);
    return on->mesh->face_area[face] * dot(load.viscous, load.viscous) /
           (P * P * on->model.nu * pow(on->scales.length, on->mesh->dimension));
}

/* Facets cut a duct short. They also shrink a body, but that changes its drag far less. */
static double error_of_facets(const System *system) {
    const Mesh *mesh = system->on.mesh;
    const Locator *locator = mesh->locator;
    double change = 0;
    for (int b = 0; b < mesh_boundary_faces(mesh); b++) {
        const int f = locator->face[b];
        const double bulge = locator->bulge[b];
        if (bulge > 0 && system->on.data->kind[f] == FACE_VELOCITY)
            change += MEAN_OF_BULGE * bulge * sensitivity(system, f);
    }
    return change;
}

/* The true normal of each curved face at each of its corners, and the corners at each point. */
typedef struct {
    Vector *normal;
    int *face;
    Lists at_point;
} Corners;

static fcfv_status list_corners(const Discretisation *on, Pool *pool, Corners *corners,
                                fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    int count = 0;
    for (int f = 0; f < mesh->faces; f++)
        count += is_curved(on->data, f) ? mesh_face_size(mesh, f) : 0;
    int *point = NEW(pool, int, count);
    *corners = (Corners){NEW(pool, Vector, count), NEW(pool, int, count), {0}};
    TRY(pool_check(pool, error));
    for (int f = 0, i = 0; f < mesh->faces; f++) {
        for (int k = 0; is_curved(on->data, f) && k < mesh_face_size(mesh, f); k++, i++) {
            Vector x;
            point[i] = mesh_face_corners(mesh, f)[k];
            corners->face[i] = f;
            subtract(mesh->point[point[i]], mesh->face_centre[f], x);
            wall_gap(on->data->walls, f, x, mesh->face_normal[f], corners->normal[i]);
        }
    }
    return lists_by_key(point, count, 1, mesh->points, &corners->at_point, pool, error);
}

/* The mean angle between one corner's normal and the others of its surface at that point. */
static double kink_at(const Mesh *mesh, const Corners *corners, int point, int own) {
    double sum = 0;
    int count = 0;
    for (int k = 0; k < list_length(&corners->at_point, point); k++) {
        const int other = list_items(&corners->at_point, point)[k];
        const double angle = distance(corners->normal[own], corners->normal[other]);
        if (angle < SMOOTHED * distance(mesh->face_normal[corners->face[own]],
                                        mesh->face_normal[corners->face[other]])) {
            sum += angle;
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

/* Exact patches would meet without a kink. One whose slope is off by half of that kink, at the
 * distance r from its centroid, is off by about a sixth of the kink times r. */
static double error_of_patches(const System *system, const Corners *corners) {
    const Mesh *mesh = system->on.mesh;
    double change = 0;
    for (int f = 0, i = 0; f < mesh->faces; f++) {
        const int size = is_curved(system->on.data, f) ? mesh_face_size(mesh, f) : 0;
        double offset = 0;
        for (int k = 0; k < size; k++, i++) {
            const int point = mesh_face_corners(mesh, f)[k];
            offset += kink_at(mesh, corners, point, i) *
                      distance(mesh->point[point], mesh->face_centre[f]) / (6 * size);
        }
        if (offset > 0 && system->on.data->kind[f] == FACE_VELOCITY)
            change += offset * sensitivity(system, f);
    }
    return change;
}

fcfv_status measure_wall_error(const System *system, double *change, fcfv_error *error) {
    *change = system->on.degree == 0 ? error_of_facets(system) : 0;
    if (!system->on.data->walls)
        return FCFV_OK;
    Pool scratch = {0};
    Corners corners;
    const fcfv_status status = list_corners(&system->on, &scratch, &corners, error);
    if (status == FCFV_OK)
        *change = error_of_patches(system, &corners);
    pool_free(&scratch);
    return status;
}

static fcfv_status find_curved_slip(const Discretisation *on, Pool *pool, int *face,
                                    fcfv_error *error) {
    uint8_t *label = NEW(pool, uint8_t, on->mesh->faces);
    Walls walls;
    TRY(pool_check(pool, error));
    for (int f = 0; f < on->mesh->faces; f++)
        label[f] = on->data->kind[f] == FACE_SYMMETRY;
    TRY(walls_create(on->mesh, label, SLIP_ANGLE, pool, &walls, error));
    for (int f = on->mesh->faces - 1; f >= 0; f--)
        *face = label[f] && wall_is_curved(&walls, f) ? f : *face;
    return FCFV_OK;
}

/* Symmetry planes that lie along the axes, as most do, need no fit. */
static bool has_oblique_slip(const Discretisation *on) {
    for (int f = 0; f < on->mesh->faces; f++) {
        const double *n = on->mesh->face_normal[f];
        if (on->data->kind[f] == FACE_SYMMETRY && fabs(n[0]) + fabs(n[1]) + fabs(n[2]) > 1 + 1e-6)
            return true;
    }
    return false;
}

fcfv_status find_faceted_slip(const System *system, int *face, fcfv_error *error) {
    *face = -1;
    if (system->on.data->walls || !has_oblique_slip(&system->on))
        return FCFV_OK;
    Pool scratch = {0};
    const fcfv_status status = find_curved_slip(&system->on, &scratch, face, error);
    pool_free(&scratch);
    return status;
}
