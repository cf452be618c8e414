/* Where the given velocity jumps, as at the ends of a lid, the exact stress is unbounded, and the
 * cells there never converge. The flow elsewhere does, so the estimates of error treat them apart.
 */
#include "problem/sampling.h"

/* A jump counts from this share of the largest given speed. The normal speed through the facets of
 * a coarse cylinder turns by less. */
static const double JUMP = 0.3;
/* A corner is sampled this share of the way to its face's centroid, on that face's side of a jump.
 */
static const double INSET = 1e-6;

static void velocity_at_corner(const Sampler *sampler, const FlowData *data, int face, int point,
                               Vector u) {
    const Mesh *mesh = sampler->mesh;
    Datum datum = *face_datum(data, face);
    Vector x;
    set_scaled(x, 1 - INSET, mesh->point[point]);
    add_scaled(x, INSET, mesh->face_centre[face]);
    if (sampler->condition->data.function &&
        sample_condition(sampler, x, mesh->face_normal[face], &datum, NULL) != FCFV_OK)
        datum = *face_datum(data, face);
    set_scaled(u, 1, datum.value);
}

/* A developed profile falls to zero at its walls, so it makes no jump. Returns the largest speed.
 */
static double enclose_velocities(const Mesh *mesh, const fcfv_problem *problem,
                                 const int *condition, const FlowData *data, Box *range) {
    double speed = 0;
    for (int f = 0; f < mesh->faces; f++) {
        if (data->kind[f] != FACE_VELOCITY)
            continue;
        const Sampler sampler = {mesh, &problem->conditions[condition[f]], problem->density};
        speed = fmax(speed, norm(face_datum(data, f)->value));
        for (int k = mesh->face_start[f];
             !sampler.condition->developed && k < mesh->face_start[f + 1]; k++) {
            Vector u;
            velocity_at_corner(&sampler, data, f, mesh->face_point[k], u);
            box_enclose(&range[mesh->face_point[k]], u);
        }
    }
    return speed;
}

static void mark_cells(const Mesh *mesh, int face, uint8_t *mark, uint8_t value) {
    for (int side = 0; side < 2 && mesh->face_cell[face][side] >= 0; side++)
        mark[mesh->face_cell[face][side]] |= value;
}

/* The cells that touch such a point, and their neighbours. */
static void mark_around(const Mesh *mesh, const bool *jumps, uint8_t *singular) {
    enum { TOUCHES = 1, BESIDE = 2 };
    for (int f = 0; f < mesh->faces; f++)
        for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++)
            if (jumps[mesh->face_point[k]])
                mark_cells(mesh, f, singular, TOUCHES);
    for (int f = 0; f < mesh->faces; f++)
        if (!mesh_on_boundary(mesh, f) &&
            (singular[mesh->face_cell[f][0]] | singular[mesh->face_cell[f][1]]) & TOUCHES)
            mark_cells(mesh, f, singular, BESIDE);
}

fcfv_status find_singular_cells(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                                FlowData *data, fcfv_error *error) {
    Box *range = NEW(&data->pool, Box, mesh->points);
    bool *jumps = NEW(&data->pool, bool, mesh->points), any = false;
    TRY(pool_check(&data->pool, error));
    for (int p = 0; p < mesh->points; p++)
        range[p] = box_empty();
    const double speed = enclose_velocities(mesh, problem, condition, data, range);
    for (int p = 0; p < mesh->points; p++) {
        jumps[p] = range[p].lower[0] <= range[p].upper[0] &&
                   distance(range[p].lower, range[p].upper) > JUMP * speed && speed > 0;
        if (jumps[p])
            set_scaled(data->singular_at, 1, mesh->point[p]);
        any |= jumps[p];
    }
    pool_release(&data->pool, range);
    if (any) {
        data->singular = NEW(&data->pool, uint8_t, mesh->cells);
        TRY(pool_check(&data->pool, error));
        mark_around(mesh, jumps, data->singular);
    }
    pool_release(&data->pool, jumps);
    return FCFV_OK;
}
