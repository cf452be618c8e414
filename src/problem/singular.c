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
/* The zone grows by rings of cells, until it has this many, or over a twelfth of the mesh. */
enum { MOST_RINGS = 6, ZONE_DIVISOR = 12 };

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

/* Marks the cells that touch a marked point, and then their points. Returns how many are marked. */
static int add_ring(const Mesh *mesh, bool *point, uint8_t *cell) {
    int count = 0;
    for (int f = 0; f < mesh->faces; f++)
        for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++)
            for (int side = 0; side < 2 - mesh_on_boundary(mesh, f); side++)
                cell[mesh->face_cell[f][side]] |= point[mesh->face_point[k]];
    for (int c = 0; c < mesh->cells; c++) {
        count += cell[c];
        for (int k = mesh->cell_start[c]; cell[c] && k < mesh->cell_start[c + 1]; k++)
            for (int i = 0; i < mesh_face_size(mesh, mesh->cell_face[k]); i++)
                point[mesh_face_corners(mesh, mesh->cell_face[k])[i]] = true;
    }
    return count;
}

/* The jump's effect falls off over a few cells. On a coarse mesh the zone stays small, so that the
 * rest is still judged. */
static void mark_around(const Mesh *mesh, bool *jumps, uint8_t *singular) {
    for (int ring = 0; ring < MOST_RINGS; ring++)
        if (add_ring(mesh, jumps, singular) > mesh->cells / ZONE_DIVISOR)
            return;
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
