/* What porous zones do to the size of a flow. A filter across a duct sets its speed or its
 * pressure, whereas a porous body that the fluid can get round sets neither. */
#include "base/sets.h"
#include "problem/materials.h"

/* A piece of open fluid is a way round if it spans this share of the levels of all the ports. */
static const double BYPASS = 0.4;
/* Given velocities that cross a face by less than this share are along it. */
static const double GRAZING = 1e-3;
/* The search for a speed spans these in any units, and ends within 1 % of one. */
static const double WIDEST_SEARCH = 1e30, SEARCH_RATIO = 1.01;

typedef struct {
    double lowest, highest;
} Range;

/* 1 where the flow is known to enter and -1 where it leaves. Periodic sides count as those. */
static int port_sense(const Mesh *mesh, const FlowData *data, int face) {
    const double *n = mesh->face_normal[face], *u = face_datum(data, face)->value;
    if (data->kind[face] == FACE_INTERIOR)
        return n[0] + M_SQRT1_2 * n[1] + M_1_PI * n[2] < 0 ? 1 : -1; /* no side is normal to it */
    if (data->kind[face] != FACE_VELOCITY || fabs(dot(u, n)) <= GRAZING * norm(u))
        return 0;
    return dot(u, n) < 0 ? 1 : -1;
}

/* The flow goes from high ports to low ones: by their sense if any has one, else by their head. NaN
 * for a face that is no port. */
static double port_level(const Mesh *mesh, const FlowData *data, int face, bool by_sense) {
    if (!is_open(data->kind[face]))
        return port_sense(mesh, data, face) != 0 ? (double)port_sense(mesh, data, face) : NAN;
    return by_sense ? 0
                    : face_datum(data, face)->pressure -
                          dot(cell_force(data, mesh->face_cell[face][0]), mesh->face_centre[face]);
}

static void widen(Range *range, double level) {
    *range = (Range){fmin(range->lowest, level), fmax(range->highest, level)};
}

static bool has_bypass(const Mesh *mesh, const FlowData *data, int *parent, Range *range) {
    const Materials *materials = &data->materials;
    Range all = {INFINITY, -INFINITY};
    bool by_sense = false;
    for (int c = 0; c < mesh->cells; c++) {
        parent[c] = c;
        range[c] = all;
    }
    for (int f = 0; f < mesh->faces; f++) {
        const int *cell = mesh->face_cell[f];
        if (mesh_on_boundary(mesh, f))
            by_sense |= port_sense(mesh, data, f) != 0;
        else if (!porous_of(materials, cell[0]) && !porous_of(materials, cell[1]))
            join_sets(parent, cell[0], cell[1]);
    }
    for (int f = 0; f < mesh->faces; f++) {
        const double level = mesh_on_boundary(mesh, f) ? port_level(mesh, data, f, by_sense) : NAN;
        widen(&all, level);
        widen(&range[find_root(parent, mesh->face_cell[f][0])], level);
    }
    for (int c = 0; c < mesh->cells; c++)
        if (!porous_of(materials, c) &&
            range[c].highest - range[c].lowest >= BYPASS * (all.highest - all.lowest))
            return true;
    return false;
}

fcfv_status find_blockage(const Mesh *mesh, FlowData *data, fcfv_error *error) {
    Materials *materials = &data->materials;
    if (materials->zones == 0)
        return FCFV_OK;
    int *parent = NEW(&data->pool, int, mesh->cells);
    Range *range = NEW(&data->pool, Range, mesh->cells);
    TRY(pool_check(&data->pool, error));
    materials->blocks = !has_bypass(mesh, data, parent, range);
    pool_release(&data->pool, parent);
    pool_release(&data->pool, range);
    double volume = 0;
    for (int c = 0; c < mesh->cells; c++)
        volume += mesh->cell_volume[c];
    for (int c = 0; c < mesh->cells; c++)
        if (porous_of(materials, c))
            materials->zone[materials->zone_of_cell[c]].share += mesh->cell_volume[c] / volume;
    return FCFV_OK;
}

double blocking_drag(const fcfv_problem *problem, const FlowData *data, double speed) {
    const Materials *materials = &data->materials;
    double drag = 0;
    for (int z = 0; materials->blocks && z < materials->zones; z++) {
        const Porous *zone = &materials->zone[z];
        const double nu = viscosity_at_rate(problem, data, speed / sqrt(zone->permeability));
        drag += zone->share * (nu / zone->permeability + zone->forchheimer * speed) * speed;
    }
    return drag;
}

double seepage_speed(const fcfv_problem *problem, const FlowData *data, double gradient) {
    if (!data->materials.blocks || gradient == 0)
        return INFINITY;
    double low = 1 / WIDEST_SEARCH, high = WIDEST_SEARCH;
    while (high > SEARCH_RATIO * low) {
        const double speed = sqrt(low * high);
        *(blocking_drag(problem, data, speed) < gradient ? &low : &high) = speed;
    }
    return high;
}
