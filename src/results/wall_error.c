/* What the shape of the walls may do to a result. By Hadamard's formula, moving a no-slip wall by e
 * changes the dissipation by the integral of e |shear|^2 / nu. */
#include "mesh/locate.h"
#include "results/estimate.h"

/* A parabolic cap has about this share of its height as its mean. */
static const double MEAN_OF_BULGE = 2.0 / 3;
/* Two fitted patches are of one surface if they have smoothed away this much of their facets' turn.
 */
static const double SMOOTHED = 0.5;
/* A turn, in radians, that coordinates of six digits can give a plane. */
static const double SAME_PLANE = 1e-3;

/* In the scheme's units. */
static double viscosity_on(const System *system, int face) {
    const Discretisation *on = &system->on;
    if (!on->data->materials.law)
        return on->model.nu;
    const FlowValues flow =
        polynomials_at(system, on->mesh->face_cell[face][0], on->mesh->face_centre[face]);
    return on->model.nu * local_viscosity(on, flow.G) / on->scales.viscosity;
}

static double sensitivity(const System *system, int face) {
    const Discretisation *on = &system->on;
    const double *n = on->mesh->face_normal[face], P = on->scales.pressure;
    FaceLoad load = system_face_load(system, face);
    add_scaled(load.viscous, -dot(load.viscous, n), n);
    return on->mesh->face_area[face] * dot(load.viscous, load.viscous) /
           (P * P * viscosity_on(system, face) * pow(on->scales.length, mesh_components(on->mesh)));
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

/* The true normal of each face of a wall at each of its corners, and the corners at each point. */
typedef struct {
    Vector *normal;
    int *face;
    Lists at_point;
} Corners;

static int wall_corners(const Discretisation *on, int face) {
    return on->data->kind[face] == FACE_VELOCITY ? mesh_face_size(on->mesh, face) : 0;
}

static fcfv_status list_corners(const Discretisation *on, Pool *pool, Corners *corners,
                                fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    int count = 0;
    for (int f = 0; f < mesh->faces; f++)
        count += wall_corners(on, f);
    int *point = NEW(pool, int, count);
    *corners = (Corners){NEW(pool, Vector, count), NEW(pool, int, count), {0}};
    TRY(pool_check(pool, error));
    for (int f = 0, i = 0; f < mesh->faces; f++) {
        for (int k = 0; k < wall_corners(on, f); k++, i++) {
            Vector x;
            point[i] = mesh_face_corners(mesh, f)[k];
            corners->face[i] = f;
            subtract(mesh->point[point[i]], mesh->face_centre[f], x);
            set_scaled(corners->normal[i], 1, mesh->face_normal[f]);
            if (is_curved(on->data, f))
                wall_gap(on->data->walls, f, x, mesh->face_normal[f], corners->normal[i]);
        }
    }
    return lists_by_key(point, count, 1, mesh->points, &corners->at_point, pool, error);
}

/* The mean angle between one corner's normal and the others of its surface at that point. A facet
 * that is kept may stand for a curve too, unless it has a neighbour in its own plane. */
static double kink_at(const Discretisation *on, const Corners *corners, int point, int own,
                      bool *in_a_plane) {
    const int face = corners->face[own];
    const double sharp = 2 * sin(on->data->feature_angle * M_PI / 360);
    double sum = 0;
    int count = 0;
    for (int k = 0; k < list_length(&corners->at_point, point); k++) {
        const int other = list_items(&corners->at_point, point)[k];
        const double angle = distance(corners->normal[own], corners->normal[other]);
        const double turn =
            distance(on->mesh->face_normal[face], on->mesh->face_normal[corners->face[other]]);
        const bool fitted = is_curved(on->data, face) && is_curved(on->data, corners->face[other]);
        if (other == own || turn >= sharp || (fitted && angle >= SMOOTHED * turn))
            continue;
        *in_a_plane |= !is_curved(on->data, face) && turn < SAME_PLANE;
        sum += angle;
        count++;
    }
    return count > 0 ? sum / count : 0;
}

/* A smooth wall has no kinks. An arc that takes one out, at the distance r from a face's centroid,
 * lies a sixth of the kink times r from the face, in the mean. */
static double error_of_patches(const System *system, const Corners *corners, double *offset) {
    const Discretisation *on = &system->on;
    const Mesh *mesh = on->mesh;
    double change = 0;
    for (int f = 0, i = 0; f < mesh->faces; f++) {
        const int size = wall_corners(on, f);
        bool in_a_plane = false;
        double sum = 0;
        for (int k = 0; k < size; k++, i++) {
            const int point = mesh_face_corners(mesh, f)[k];
            sum += kink_at(on, corners, point, i, &in_a_plane) *
                   distance(mesh->point[point], mesh->face_centre[f]) / (6 * size);
        }
        if (sum == 0 || in_a_plane)
            continue;
        offset[on->data->slot[f]] = sum;
        change += sum * sensitivity(system, f);
    }
    return change;
}

/* The facets carry it in the wrong place, or not at all. */
double misplaced_inflow(const System *system) {
    const Discretisation *on = &system->on;
    const Walls *walls = on->data->walls;
    double whole = 0, misplaced = 0;
    for (int s = 0; walls && s < walls->slivers; s++) {
        const Sliver *sliver = &walls->sliver[s];
        if (sliver->other < 0 || on->data->kind[sliver->other] != FACE_VELOCITY ||
            is_at_rest(on->data, sliver->other) ||
            is_singular(on->data, on->mesh->face_cell[sliver->wall][0]))
            continue;
        const int cell = on->mesh->face_cell[sliver->wall][0];
        misplaced += fabs(dot(polynomials_at(system, cell, sliver->centre).u, sliver->area));
    }
    for (int f = 0; misplaced > 0 && f < on->mesh->faces; f++)
        if (on->data->kind[f] == FACE_VELOCITY)
            whole += on->mesh->face_area[f] *
                     fabs(dot(face_datum(on->data, f)->value, on->mesh->face_normal[f]));
    return whole > 0 ? misplaced / (whole + misplaced) : 0;
}

fcfv_status measure_wall_error(const System *system, double *offset, double *change,
                               fcfv_error *error) {
    *change = system->on.degree == 0 ? error_of_facets(system) : 0;
    if (!system->on.data->walls)
        return FCFV_OK;
    Pool scratch = {0};
    Corners corners;
    const fcfv_status status = list_corners(&system->on, &scratch, &corners, error);
    if (status == FCFV_OK)
        *change = error_of_patches(system, &corners, offset);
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
    TRY(walls_create(on->mesh, label, FCFV_FEATURE_ANGLE, pool, &walls, error));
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
