/* What the fluid does to the boundary. */
#include "results/results.h"

/* With the density, along the user's axes. */
static FaceLoad user_load(const System *system, int face) {
    const double density = system->on.scales.density;
    FaceLoad stored = system_face_load(system, face), load = {density * stored.pressure, {0}, {0}};
    set_scaled(stored.viscous, density, stored.viscous);
    set_scaled(stored.momentum, density, stored.momentum);
    mesh_to_user(system->on.mesh, stored.viscous, load.viscous);
    mesh_to_user(system->on.mesh, stored.momentum, load.momentum);
    return load;
}

fcfv_face_values face_values(const System *system, int face) {
    const Mesh *mesh = system->on.mesh;
    const FaceLoad load = user_load(system, face);
    fcfv_face_values values = {.pressure = load.pressure};
    Vector u, n;
    system_face_velocity(system, face, u);
    mesh_to_user(mesh, u, values.velocity);
    mesh_to_user(mesh, mesh->face_normal[face], n);
    set_scaled(values.shear, 1, load.viscous);
    add_scaled(values.shear, -dot(load.viscous, n), n);
    return values;
}

static void add_face(const System *system, int face, const Vector centre, fcfv_loads *sum) {
    const Mesh *mesh = system->on.mesh;
    const FaceLoad load = user_load(system, face);
    const double area = mesh->face_area[face];
    Vector n, u, arm, force, moment;
    system_face_velocity(system, face, u);
    mesh_to_user(mesh, mesh->face_normal[face], n);
    mesh_to_user(mesh, mesh->face_centre[face], arm);
    add_scaled(arm, -1, centre);
    if (mesh->dimension == 2)
        arm[mesh->axes[2]] = 0;
    set_scaled(force, load.pressure, n);
    add_scaled(force, 1, load.viscous);
    cross(arm, force, moment);

    sum->area += area;
    sum->flow_rate += area * dot(u, mesh->face_normal[face]);
    sum->mean_pressure += area * load.pressure;
    add_scaled(sum->force, area, force);
    add_scaled(sum->pressure_force, area * load.pressure, n);
    add_scaled(sum->viscous_force, area, load.viscous);
    add_scaled(sum->momentum_force, area, load.momentum);
    add_scaled(sum->moment, area, moment);
}

fcfv_loads group_loads(const System *system, const Group *group, const Vector centre) {
    fcfv_loads sum = {0};
    const int faces = group->outer_faces > 0 ? group->outer_faces : group->faces;
    for (int k = 0; k < faces; k++)
        add_face(system, group->face[k], centre, &sum);
    if (sum.area > 0)
        sum.mean_pressure /= sum.area;
    return sum;
}
