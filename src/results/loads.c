/* What the fluid does to the boundary. Sums are kinematic and along the stored axes until the end.
 */
#include "results/results.h"

static void give_to_user(const Mesh *mesh, double factor, Vector vector) {
    Vector stored;
    set_scaled(stored, factor, vector);
    mesh_to_user(mesh, stored, vector);
}

fcfv_face_values face_values(const System *system, int face) {
    const Mesh *mesh = system->on.mesh;
    const double density = system->on.scales.density, *n = mesh->face_normal[face];
    const FaceLoad load = system_face_load(system, face);
    fcfv_face_values values = {.pressure = density * (load.pressure + dot(load.gap_pressure, n))};
    system_face_velocity(system, face, values.velocity);
    if (system->on.data->kind[face] == FACE_SYMMETRY) /* what crosses a facet stays in the gap */
        add_scaled(values.velocity, load.warp_flow, n);
    set_scaled(values.shear, 1, load.viscous);
    add_scaled(values.shear, -dot(load.viscous, n), n);
    add_scaled(values.shear, 1, load.wall_shear);
    give_to_user(mesh, 1, values.velocity);
    give_to_user(mesh, density, values.shear);
    return values;
}

typedef struct {
    const System *system;
    Vector centre;
    double facet_area;
    fcfv_loads loads;
} Sum;

/* A force at x, with its parts. */
static void add_force(Sum *sum, const Vector x, double factor, const Vector pressure,
                      const Vector viscous, const Vector momentum) {
    Vector arm, force, moment;
    subtract(x, sum->centre, arm);
    if (sum->system->on.mesh->dimension == 2)
        arm[2] = 0;
    set_scaled(force, 1, pressure);
    add_scaled(force, 1, viscous);
    cross(arm, force, moment);
    add_scaled(sum->loads.force, factor, force);
    add_scaled(sum->loads.pressure_force, factor, pressure);
    add_scaled(sum->loads.viscous_force, factor, viscous);
    add_scaled(sum->loads.momentum_force, factor, momentum);
    add_scaled(sum->loads.moment, factor, moment);
}

static void add_face(Sum *sum, int face) {
    const Discretisation *on = &sum->system->on;
    const double area = on->mesh->face_area[face], *n = on->mesh->face_normal[face];
    FaceLoad load = system_face_load(sum->system, face);
    Vector u;
    system_face_velocity(sum->system, face, u);
    sum->loads.mean_pressure +=
        mesh_mean_weight(on->mesh, face) * (load.pressure + dot(load.gap_pressure, n));
    add_scaled(load.momentum, 1, load.gap_force);
    add_scaled(load.viscous, 1, load.gap_force);
    add_scaled(load.viscous, -1, load.gap_pressure);
    add_scaled(load.gap_pressure, load.pressure, n);
    add_force(sum, on->mesh->face_centre[face], area, load.gap_pressure, load.viscous,
              load.momentum);
    add_scaled(sum->loads.moment, area, load.moment);
    sum->facet_area += mesh_mean_weight(on->mesh, face);
    sum->loads.area += true_area(on->mesh, on->data, face);
    sum->loads.flow_rate += area * (dot(u, n) + load.warp_flow);
}

/* Where a wall meets a plane of symmetry or a wall at rest, that one has no shear. The polynomials
 * show some, but it is all error. */
static bool is_sheared(const FlowData *data, const Sliver *sliver) {
    const int face = sliver->other;
    return face < 0 || is_open(data->kind[face]) || face_twin(data, face) >= 0 ||
           (data->kind[face] == FACE_VELOCITY && norm(face_datum(data, face)->value) > 0);
}

/* The fluid between a facet and the true wall passes on to the wall what it takes through its rim.
 * The boundary that the rim lies in feels the opposite. */
static void add_sliver(Sum *sum, const Sliver *sliver, double sign) {
    const Discretisation *on = &sum->system->on;
    const FlowValues flow =
        polynomials_at(sum->system, on->mesh->face_cell[sliver->wall][0], sliver->centre);
    const double nu = local_viscosity(on, flow.G);
    Vector pressure, viscous = {0}, whole;
    set_scaled(pressure, -flow.p, sliver->area);
    for (int a = 0; a < 3 && is_sheared(on->data, sliver); a++) {
        viscous[a] += nu * dot(flow.G[a], sliver->area);
        add_scaled(viscous, nu * sliver->area[a], flow.G[a]);
    }
    set_scaled(whole, 1, pressure);
    add_scaled(whole, 1, viscous);
    add_force(sum, sliver->centre, sign, pressure, viscous, whole);
}

static void add_slivers(Sum *sum, int face) {
    const FlowData *data = sum->system->on.data;
    for (int k = 0; data->walls && k < list_length(&data->slivers, face); k++) {
        const Sliver *sliver = &data->walls->sliver[list_items(&data->slivers, face)[k]];
        add_sliver(sum, sliver, sliver->wall == face ? 1 : -1);
    }
}

/* Of the loads on rings, whose moment has been taken about a point of the axis, only the parts
 * along the axis are left. `offset` leads from the user's centre to that point. */
static void revolve_loads(const Mesh *mesh, const Vector offset, fcfv_loads *loads) {
    double *vectors[] = {loads->force, loads->pressure_force, loads->viscous_force,
                         loads->momentum_force, loads->moment};
    for (int v = 0; v < COUNT(vectors); v++)
        mesh_resultant(mesh, vectors[v]);
    Vector lever;
    cross(offset, loads->force, lever);
    set_scaled(loads->moment, mesh_handedness(mesh), loads->moment);
    add_scaled(loads->moment, 1, lever);
}

fcfv_loads group_loads(const System *system, const Group *group, const Vector centre) {
    const Mesh *mesh = system->on.mesh;
    Sum sum = {.system = system};
    mesh_from_user(mesh, centre, sum.centre);
    Vector offset = {0};
    if (mesh->revolved) {
        offset[mesh->radial] = -sum.centre[mesh->radial];
        sum.centre[mesh->radial] = 0;
    }
    for (int k = 0; k < loaded_faces(group); k++) {
        add_face(&sum, group->face[k]);
        add_slivers(&sum, group->face[k]);
    }
    fcfv_loads *loads = &sum.loads;
    if (mesh->revolved)
        revolve_loads(mesh, offset, loads);
    double *vectors[] = {loads->force, loads->pressure_force, loads->viscous_force,
                         loads->momentum_force, loads->moment};
    for (int v = 0; v < COUNT(vectors); v++)
        give_to_user(mesh, system->on.scales.density, vectors[v]);
    if (sum.facet_area > 0)
        loads->mean_pressure *= system->on.scales.density / sum.facet_area;
    return *loads;
}
