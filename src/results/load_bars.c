/* The error bars of a boundary's loads: how each differs between the solutions, face by face. */
#include "results/estimate.h"

/* The share of the pressure's change across the gap to a true wall that may be wrong. */
static const double GAP_SHARE = 0.025;
/* Inflow that enters in the wrong place must develop again, which costs about this share of its
 * dynamic pressure. */
static const double REDEVELOPMENT = 0.015;

enum { FORCE, MOMENT, PRESSURE, FLOW, SPREADS };

static fcfv_loads face_loads(const System *system, int face, const Vector centre) {
    return group_loads(system, &(Group){.faces = 1, .face = &face}, centre);
}

/* One boundary's sums over its faces. */
typedef struct {
    const System *system;
    const Estimate *estimate;
    const double *centre;
    double area, arm;
    int open_faces;
    bool periodic; /* some face is, and no flow rate is given there */
    Spread spread[SPREADS];
    Vector change[SPREADS]; /* from the lower degree, away from jumps in the data */
    Vector level[SPREADS];  /* what the level of the pressure, or the data, account for */
} Sums;

static void compare_degrees(Sums *sums, int f, const fcfv_loads *own) {
    const Discretisation *on = &sums->system->on;
    const fcfv_loads lower = face_loads(&sums->estimate->lower, f, sums->centre);
    const double share = mesh_mean_weight(on->mesh, f) / sums->area;
    Vector change[SPREADS] = {[PRESSURE] = {share * (own->mean_pressure - lower.mean_pressure)},
                              [FLOW] = {own->flow_rate - lower.flow_rate}};
    subtract(own->force, lower.force, change[FORCE]);
    subtract(own->moment, lower.moment, change[MOMENT]);
    for (int s = 0; s < SPREADS; s++) {
        if (s != FLOW && is_singular(on->data, on->mesh->face_cell[f][0])) {
            sums->spread[s].singular += norm(change[s]);
            continue;
        }
        add_scaled(sums->change[s], 1, change[s]);
        sums->spread[s].scatter += dot(change[s], change[s]);
    }
}

/* A face's normal, its arm, and the moment of the normal: for a ring, their resultants. */
static void find_lever(const Sums *sums, int f, Vector n, Vector arm, Vector turn) {
    const Mesh *mesh = sums->system->on.mesh;
    Vector stored, lever;
    set_scaled(stored, 1, mesh->face_normal[f]);
    mesh_resultant(mesh, stored);
    mesh_to_user(mesh, stored, n);
    set_scaled(stored, 1, mesh->face_centre[f]);
    mesh_to_user(mesh, stored, arm);
    subtract(arm, sums->centre, arm);
    mesh_resultant(mesh, stored);
    mesh_to_user(mesh, stored, lever);
    subtract(lever, sums->centre, lever);
    cross(lever, n, turn);
}

static void add_face(Sums *sums, int f, const fcfv_loads *own) {
    const Discretisation *on = &sums->system->on;
    const Estimate *estimate = sums->estimate;
    const int cell = on->mesh->face_cell[f][0];
    const double density = on->scales.density, A = mesh_mean_weight(on->mesh, f);
    const double level = density * on->data->piece[face_piece(on->mesh, f)].pressure;
    const bool open = is_open(on->data->kind[f]);
    Vector n, r, turn;
    find_lever(sums, f, n, r, turn);
    const bool periodic = face_twin(on->data, f) >= 0 && face_link(on->data, f)->period->meter < 0;
    sums->open_faces += open;
    sums->periodic |= periodic;
    sums->arm = fmax(sums->arm, norm(r));
    add_scaled(sums->level[FORCE], level * A, n);
    add_scaled(sums->level[MOMENT], level * A, turn);
    sums->level[PRESSURE][0] += A / sums->area * (open ? own->mean_pressure : level);
    sums->level[FLOW][0] += open || periodic ? 0 : own->flow_rate;
    if (!mesh_on_boundary(on->mesh, f))
        return;
    const double weight = density * norm(cell_force(on->data, cell)) * A;
    const FaceLoad load = system_face_load(sums->system, f);
    sums->spread[FORCE].gaps += weight * estimate->offset[on->data->slot[f]];
    sums->spread[PRESSURE].gaps += GAP_SHARE * density * A / sums->area *
                                   fabs(dot(load.gap_pressure, on->mesh->face_normal[f]));
}

static void differ(const fcfv_loads *a, const fcfv_loads *b, double *difference) {
    difference[FORCE] = distance(a->force, b->force);
    difference[MOMENT] = distance(a->moment, b->moment);
    difference[PRESSURE] = fabs(a->mean_pressure - b->mean_pressure);
    difference[FLOW] = fabs(a->flow_rate - b->flow_rate);
}

static void find_sizes(Sums *sums, const fcfv_loads *loads) {
    const Scales *scales = &sums->system->on.scales;
    const double P = scales->density * scales->pressure;
    Spread *spread = sums->spread;
    spread[FORCE].size = distance(loads->force, sums->level[FORCE]);
    spread[MOMENT].size = distance(loads->moment, sums->level[MOMENT]);
    spread[PRESSURE].size = fabs(loads->mean_pressure - sums->level[PRESSURE][0]);
    spread[FLOW].size = fabs(loads->flow_rate - sums->level[FLOW][0]);
    spread[FORCE].unit = P * sums->area;
    spread[MOMENT].unit = P * sums->area * sums->arm;
    spread[PRESSURE].unit = P;
    spread[FLOW].unit = scales->velocity * sums->area;
    if (spread[PRESSURE].size > 0)
        spread[PRESSURE].gaps += REDEVELOPMENT * sums->estimate->misplaced * P;
    spread[MOMENT].gaps = spread[FORCE].gaps * sums->arm;
}

/* Mass is conserved exactly, so the data fix the flow through a boundary that has no open face, or
 * that has them all. */
static bool flow_is_given(const Sums *sums) {
    const Discretisation *on = &sums->system->on;
    int all = 0;
    for (int f = 0; sums->open_faces > 0 && f < on->mesh->faces; f++)
        all += is_open(on->data->kind[f]);
    return sums->open_faces == all && !sums->periodic;
}

LoadBars load_bars(const System *system, const Estimate *estimate, const Group *group,
                   const Vector centre) {
    LoadBars bars = {.loads = group_loads(system, group, centre)};
    Sums sums = {.system = system, .estimate = estimate, .centre = centre};
    for (int k = 0; k < loaded_faces(group); k++)
        sums.area += mesh_mean_weight(system->on.mesh, group->face[k]);
    for (int k = 0; k < loaded_faces(group); k++) {
        const fcfv_loads own = face_loads(system, group->face[k], centre);
        compare_degrees(&sums, group->face[k], &own);
        add_face(&sums, group->face[k], &own);
        bars.shear += norm(own.viscous_force);
    }
    find_sizes(&sums, &bars.loads);
    bars.load = sums.spread[FORCE].size;

    const fcfv_loads leaky =
        estimate->leaky.x ? group_loads(&estimate->leaky, group, centre) : bars.loads;
    Bar *bar[] = {&bars.force, &bars.moment, &bars.mean_pressure, &bars.flow_rate};
    double leak[SPREADS];
    differ(&leaky, &bars.loads, leak);
    for (int s = 0; s < SPREADS; s++) {
        Spread *spread = &sums.spread[s];
        spread->change = norm(sums.change[s]);
        spread->leak = leak[s];
        if (s == FLOW && flow_is_given(&sums))
            *spread = (Spread){.unit = spread->unit};
        if (s != PRESSURE && bars.loads.area == 0) /* an axis bears nothing */
            *spread = (Spread){0};
        *bar[s] = bar_of(estimate, *spread);
    }
    return bars;
}
