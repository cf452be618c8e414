/* From the vector of unknowns to a scheme's cells, and from those back to the user's units. */
#include "system/images.h"

static const double *unknowns_at(const Layout *layout, const double *x, Site site, int item) {
    const int node = layout->node[site] ? layout->node[site][item] : -1;
    return node < 0 ? NULL : x + layout->matrix.first[node];
}

void gather_unknowns(const System *system, const double *x, int cell, CellUnknowns *unknowns) {
    const Mesh *mesh = system->on.mesh;
    const int *face = mesh->cell_face + mesh->cell_start[cell];
    unknowns->cell = cell;
    unknowns->faces = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
    for (int i = 0; i < unknowns->faces; i++)
        unknowns->face[i] = unknowns_at(&system->layout, x, ON_FACES, face[i]);
    for (int i = 0, images = 0; system->on.data->periods.twin && i < unknowns->faces; i++)
        if (is_image(system->on.data, face[i]))
            unknowns->face[i] = seen_by_face(system, x, face[i], unknowns->room[images++]);
    unknowns->own = unknowns_at(&system->layout, x, ON_CELLS, cell);
    unknowns->condensed = x + first_condensed(&system->layout, cell);
}

static double level_at(const System *system, int cell, const Vector x) {
    const Discretisation *on = &system->on;
    return on->data->piece[on->mesh->cell_piece[cell]].pressure +
           hydrostatic_pressure(on->mesh, on->data, x);
}

/* A scheme that has polynomials keeps the whole force, so only centroids need a level. */
static void give_units(const System *system, int cell, int count, FlowValues *values) {
    const double L = system->on.scales.length, U = system->on.scales.velocity;
    const double level = level_at(system, cell, system->on.mesh->cell_centre[cell]);
    for (FlowValues *flow = values; flow < values + count; flow++) {
        flow->p = level + system->on.scales.pressure * flow->p;
        flow->error_share = system->error_share ? system->error_share[cell] : 0;
        flow->J *= U * L * (mesh_components(system->on.mesh) == 3 ? L : 1);
        set_scaled(flow->u, U, flow->u);
        for (int a = 0; a < 3; a++)
            set_scaled(flow->G[a], U / L, flow->G[a]);
    }
}

void system_cell_values(const System *system, int cell, CellValues *values) {
    CellUnknowns unknowns;
    gather_unknowns(system, system->x, cell, &unknowns);
    system->on.scheme->values(&system->on, &unknowns, values);
    give_units(system, cell, 1, &values->mean);
    const Mesh *mesh = system->on.mesh;
    for (int i = 0; i < unknowns.faces; i++) {
        const double *x = mesh->face_centre[mesh->cell_face[mesh->cell_start[cell] + i]];
        values->face_pressure[i] =
            level_at(system, cell, x) + system->on.scales.pressure * values->face_pressure[i];
    }
}

static void evaluate(const System *system, bool gradients, int cell, const Vector origin,
                     const RulePoint *point, int points, FlowValues *values) {
    const Scheme *scheme = system->on.scheme;
    CellUnknowns unknowns;
    Vector shift;
    subtract(origin, system->on.mesh->cell_centre[cell], shift);
    gather_unknowns(system, system->x, cell, &unknowns);
    (gradients ? scheme->evaluate : scheme->sample)(&system->on, &unknowns, point, points, shift,
                                                    values);
    give_units(system, cell, points, values);
}

void system_evaluate(const System *system, int cell, const Vector origin, const RulePoint *point,
                     int points, FlowValues *values) {
    evaluate(system, true, cell, origin, point, points, values);
}

void system_sample(const System *system, int cell, const Vector origin, const RulePoint *point,
                   int points, FlowValues *values) {
    evaluate(system, false, cell, origin, point, points, values);
}

FaceLoad system_face_load(const System *system, int face) {
    const Mesh *mesh = system->on.mesh;
    if (system->loads && mesh_on_boundary(mesh, face))
        return system->loads[system->on.data->slot[face]];
    const int cell = mesh->face_cell[face][0];
    const double P = system->on.scales.pressure,
                 level = level_at(system, cell, mesh->face_centre[face]);
    CellUnknowns unknowns;
    FaceLoad load = {0};
    gather_unknowns(system, system->x, cell, &unknowns);
    system->on.scheme->load(&system->on, &unknowns, mesh_side_of(mesh, cell, face), &load);
    load.pressure = level + P * load.pressure;
    set_scaled(load.viscous, P, load.viscous);
    set_scaled(load.momentum, P, load.momentum);
    add_scaled(load.momentum, level, mesh->face_normal[face]);
    set_scaled(load.moment, P * system->on.scales.length, load.moment);
    set_scaled(load.wall_shear, P, load.wall_shear);
    set_scaled(load.gap_force, P, load.gap_force);
    set_scaled(load.gap_pressure, P, load.gap_pressure);
    load.warp_flow *= system->on.scales.velocity;
    return load;
}

fcfv_status system_keep_loads(System *system, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    system_forget_loads(system);
    FaceLoad *loads = NEW(&system->kept, FaceLoad, mesh_boundary_faces(mesh));
    TRY(pool_check(&system->kept, error));
#pragma omp parallel for schedule(dynamic, 256)
    for (int f = 0; f < mesh->faces; f++)
        if (mesh_on_boundary(mesh, f))
            loads[system->on.data->slot[f]] = system_face_load(system, f);
    system->loads = loads;
    return FCFV_OK;
}

void system_forget_loads(System *system) {
    pool_free(&system->kept);
    system->loads = NULL;
}

double system_level(const System *system, Quantity quantity, int item) {
    if (quantity != QUANTITY_PRESSURE)
        return 0;
    const Mesh *mesh = system->on.mesh;
    if (system->layout.unknowns.field[quantity].site == ON_CELLS)
        return level_at(system, item, mesh->cell_centre[item]);
    return level_at(system, mesh->face_cell[item][0], mesh->face_centre[item]);
}

/* The axis has no unknowns, but its cell tells how fast the flow runs along it. */
static void velocity_on_axis(const System *system, int face, Vector u) {
    const Mesh *mesh = system->on.mesh;
    FlowValues flow;
    system_sample(system, mesh->face_cell[face][0], mesh->face_centre[face], &(RulePoint){0}, 1,
                  &flow);
    set_scaled(u, 1, flow.u);
    mesh_resultant(mesh, u);
}

/* x[k], which is at a face or a cell, as that sees it. */
static double unknown_on(const System *system, Site site, int item, int k) {
    if (site == ON_CELLS || !is_image(system->on.data, item))
        return system->x[k];
    double room[MAX_NODE_SIZE];
    const int first = system->layout.matrix.first[system->layout.node[ON_FACES][item]];
    return seen_by_face(system, system->x, item, room)[k - first];
}

void system_mean(const System *system, Quantity quantity, int item, double level, Vector mean) {
    const Unknown *field = &system->layout.unknowns.field[quantity];
    const int first = site_unknown(&system->layout, quantity, item);
    if (first < 0 && mesh_on_axis(system->on.mesh, item)) {
        velocity_on_axis(system, item, mean);
        return;
    }
    if (first < 0) {
        set_scaled(mean, 1, face_datum(system->on.data, item)->value);
        return;
    }
    const double unit = quantity_unit(&system->on.scales, quantity);
    for (int a = 0; a < 3; a++)
        mean[a] = a < field->components
                      ? unit * unknown_on(system, field->site, item, first + a * field->modes)
                      : 0;
    if (quantity == QUANTITY_PRESSURE)
        mean[0] += system_level(system, quantity, item) - level;
}

void system_mode(const System *system, Quantity quantity, Site site, int item, int mode,
                 double *value) {
    const double unit = quantity_unit(&system->on.scales, quantity);
    for (int a = 0; a < system->layout.unknowns.field[quantity].components; a++) {
        const int k = mode_unknown(&system->layout, quantity, site, item, a, mode);
        value[a] = k < 0 ? datum_mode(system->on.data, item, mode)[a]
                         : unit * unknown_on(system, site, item, k);
    }
}
