#include "flow/loads.h"

#include <string.h>

/* The schemes in gradient form leave -nu G^T n out of their flux. On a velocity face it follows
 * from the data, and so is exactly zero on a wall at rest. */
static void add_transposed(const Solver *solver, int face, CellValues *values, Vector viscous) {
    const double nu = solver->problem.kinematic_viscosity;
    const FaceKind kind = solver->data.kind[face];
    if (kind == FACE_VELOCITY)
        add_scaled(viscous, -nu, face_datum(&solver->data, face)->transposed);
    else if (kind != FACE_SYMMETRY)
        for (int a = 0; a < 3; a++)
            add_scaled(viscous, -nu * solver->mesh->face_normal[face][a], values->G[a]);
}

/* n.G n on a face. Where a pressure is given it counts as zero, so that the face reports it. */
static double normal_stretch(const Solver *solver, int face, const CellValues *values) {
    const double *n = solver->mesh->face_normal[face];
    const FaceKind kind = solver->data.kind[face];
    if (kind == FACE_VELOCITY)
        return dot(face_datum(&solver->data, face)->transposed, n);
    if (is_open(kind) && norm(face_datum(&solver->data, face)->value) == 0)
        return 0;
    return dot((Vector){dot(values->G[0], n), dot(values->G[1], n), dot(values->G[2], n)}, n);
}

/* The face pressure of `second-order` lacks the slope that balances the viscous forces, which its
 * stabilisation carries. So all of the normal flux is pressure, except the true -nu n.G n. */
static void move_normal_stress(const Solver *solver, int face, CellValues *values,
                               FaceValues *own) {
    const double *n = solver->mesh->face_normal[face];
    const double stretch = normal_stretch(solver, face, values);
    const double excess = dot(own->viscous, n) + solver->problem.kinematic_viscosity * stretch;
    own->pf += excess;
    add_scaled(own->viscous, -excess, n);
}

FaceLoad face_load(const Solver *solver, int face) {
    const Mesh *mesh = solver->mesh;
    const int cell = mesh->face_cell[face][0];
    const double density = solver->problem.density, *n = mesh->face_normal[face];
    CellValues values;
    flow_cell_values(solver, cell, &values);
    int i = 0;
    while (mesh->cell_face[mesh->cell_start[cell] + i] != face)
        i++;
    FaceValues *own = &values.face[i];
    if (solver->model.scheme == FCFV_SECOND_ORDER)
        move_normal_stress(solver, face, &values, own);
    if (solver->model.scheme != FCFV_HYBRID)
        add_transposed(solver, face, &values, own->viscous);

    if (solver->data.kind[face] == FACE_SYMMETRY) /* no shear, but for the stabilisation's share */
        set_scaled(own->viscous, dot(own->viscous, n), n);

    FaceLoad load = {.pressure = density * own->pf};
    flow_face_velocity(solver, face, load.u);
    set_scaled(load.viscous, density, own->viscous);
    set_scaled(load.momentum, density, own->flux);
    memcpy(load.shear, load.viscous, sizeof(Vector));
    add_scaled(load.shear, -dot(load.viscous, n), n);
    return load;
}

static void add_face(const Mesh *mesh, int face, const FaceLoad *load, const Vector centre,
                     fcfv_loads *sum) {
    const double area = mesh->face_area[face];
    Vector n, u, viscous, momentum, arm, force, moment;
    mesh_to_user(mesh, mesh->face_normal[face], n);
    mesh_to_user(mesh, load->u, u);
    mesh_to_user(mesh, load->viscous, viscous);
    mesh_to_user(mesh, load->momentum, momentum);
    mesh_to_user(mesh, mesh->face_centre[face], arm);
    add_scaled(arm, -1, centre);
    if (mesh->dimension == 2)
        arm[mesh->axes[2]] = 0;
    set_scaled(force, load->pressure, n);
    add_scaled(force, 1, viscous);
    cross(arm, force, moment);

    sum->area += area;
    sum->flow_rate += area * dot(u, n);
    sum->mean_pressure += area * load->pressure;
    add_scaled(sum->force, area, force);
    add_scaled(sum->pressure_force, area * load->pressure, n);
    add_scaled(sum->viscous_force, area, viscous);
    add_scaled(sum->momentum_force, area, momentum);
    add_scaled(sum->moment, area, moment);
}

fcfv_loads fcfv_boundary_loads(const fcfv_solver *solver, int boundary, const double centre[3]) {
    static const Vector ORIGIN = {0};
    const Mesh *mesh = solver->mesh;
    fcfv_loads sum = {0};
    if (!solver->linear || boundary < 0 || boundary >= mesh->groups)
        return sum;
    const Group *group = &mesh->group[boundary];
    for (int k = 0; k < group->faces; k++) {
        const FaceLoad load = face_load(solver, group->face[k]);
        add_face(mesh, group->face[k], &load, centre ? centre : ORIGIN, &sum);
    }
    if (sum.area > 0)
        sum.mean_pressure /= sum.area;
    return sum;
}

fcfv_face_values fcfv_boundary_values(const fcfv_solver *solver, int boundary, int face) {
    const Mesh *mesh = solver->mesh;
    fcfv_face_values values = {0};
    if (!solver->linear || boundary < 0 || boundary >= mesh->groups || face < 0 ||
        face >= mesh->group[boundary].faces)
        return values;
    const FaceLoad load = face_load(solver, mesh->group[boundary].face[face]);
    values.pressure = load.pressure;
    mesh_to_user(mesh, load.u, values.velocity);
    mesh_to_user(mesh, load.shear, values.shear);
    return values;
}
