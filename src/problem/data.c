#include "problem/data.h"

#include "mesh/basis.h"
#include "problem/inlet.h"
#include "problem/materials.h"
#include "problem/periodic.h"
#include "problem/sampling.h"

static const FaceKind KIND_OF[] = {
    [FCFV_WALL] = FACE_VELOCITY,
    [FCFV_VELOCITY] = FACE_VELOCITY,
    [FCFV_INLET_SPEED] = FACE_VELOCITY,
    [FCFV_INLET_FLOW_RATE] = FACE_VELOCITY,
    [FCFV_PRESSURE] = FACE_PSEUDO_TRACTION,
    [FCFV_OUTLET] = FACE_OUTLET,
    [FCFV_TRACTION] = FACE_TRACTION,
    [FCFV_PSEUDO_TRACTION] = FACE_PSEUDO_TRACTION,
    [FCFV_SYMMETRY] = FACE_SYMMETRY,
    [FCFV_PERIODIC] = FACE_INTERIOR,
    [FCFV_PERIODIC_FLOW_RATE] = FACE_INTERIOR,
    [FCFV_PERIODIC_PARTNER] = FACE_INTERIOR,
    [FCFV_AXIS] = FACE_AXIS,
};

/* G^T n needs tangential derivatives alone: its part along a tangent t is n.du/dt, and without
 * divergence its normal part is minus the sum of t.du/dt. They are differences along the face. */
static fcfv_status sample_transposed(const Mesh *mesh, const fcfv_data *data, int face,
                                     Vector transposed, fcfv_error *error) {
    const double *n = mesh->face_normal[face], *centre = mesh->face_centre[face];
    Vector tangent[2];
    subtract(mesh->point[mesh->face_point[mesh->face_start[face]]], centre, tangent[0]);
    add_scaled(tangent[0], -dot(tangent[0], n), n);
    set_scaled(tangent[0], 1 / norm(tangent[0]), tangent[0]);
    cross(n, tangent[0], tangent[1]);
    const double step = 1e-3 * pow(mesh_drawn_area(mesh, face), 1.0 / (mesh->dimension - 1));
    for (int k = 0; k < mesh->dimension - 1; k++) {
        Vector slope = {0};
        for (int side = -1; side <= 1; side += 2) {
            Vector x = {centre[0], centre[1], centre[2]}, u;
            add_scaled(x, side * step, tangent[k]);
            TRY(sample_vector(mesh, data, x, u, error));
            add_scaled(slope, side / (2 * step), u);
        }
        add_scaled(transposed, dot(slope, n), tangent[k]);
        add_scaled(transposed, -dot(slope, tangent[k]), n);
    }
    return FCFV_OK;
}

static fcfv_status refuse_off_axis(const Mesh *mesh, int face, fcfv_error *error) {
    if (!mesh->revolved)
        return FAIL(error, FCFV_BAD_INPUT,
                    "it is an axis, but the mesh is not revolved; write axis = x, y or z in "
                    "[model], or use symmetry for a plane flow");
    return FAIL(error, FCFV_BAD_INPUT, "it is an axis, but its face at %s is not on %c = 0",
                mesh_place(mesh, mesh->face_centre[face]).text, 'x' + mesh->axes[mesh->radial]);
}

static fcfv_status sample_face(const Mesh *mesh, const fcfv_condition *condition, double density,
                               int face, Datum *datum, fcfv_error *error) {
    if (mesh_on_axis(mesh, face)) /* whatever its condition */
        return FCFV_OK;
    if (condition->kind == FCFV_AXIS)
        return refuse_off_axis(mesh, face, error);
    const fcfv_data *data = &condition->data;
    const Sampler sampler = {mesh, condition, density};
    datum->uniform = condition->kind == FCFV_WALL || (!data->function && !condition->developed);
    TRY(sample_condition(&sampler, mesh->face_centre[face], mesh->face_normal[face], datum, error));
    return condition->kind == FCFV_VELOCITY && data->function
               ? sample_transposed(mesh, data, face, datum->transposed, error)
               : FCFV_OK;
}

static fcfv_status sample_boundary(const Mesh *mesh, const fcfv_problem *problem,
                                   const int *condition, FlowData *data, fcfv_error *error) {
    int slots = 0;
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        data->kind[f] = mesh_on_axis(mesh, f)
                            ? FACE_AXIS
                            : (uint8_t)KIND_OF[problem->conditions[condition[f]].kind];
        data->slot[f] = slots++;
    }
    data->datum = NEW(&data->pool, Datum, slots);
    TRY(pool_check(&data->pool, error));
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        const fcfv_condition *own = &problem->conditions[condition[f]];
        if (sample_face(mesh, own, problem->density, f, face_datum(data, f), error) != FCFV_OK) {
            blame_condition(own, error);
            return FCFV_BAD_INPUT;
        }
    }
    return FCFV_OK;
}

fcfv_status resample_condition(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                               int index, FlowData *data, fcfv_error *error) {
    const fcfv_condition *own = &problem->conditions[index];
    for (int f = 0; f < mesh->faces; f++) {
        if (condition[f] != index)
            continue;
        *face_datum(data, f) = (Datum){0};
        if (sample_face(mesh, own, problem->density, f, face_datum(data, f), error) != FCFV_OK) {
            blame_condition(own, error);
            return FCFV_BAD_INPUT;
        }
    }
    return data->degree > 0 ? project_condition(mesh, problem, condition, index, data, error)
                            : FCFV_OK;
}

static fcfv_status sample_varying_force(const Mesh *mesh, const fcfv_data *force, FlowData *data,
                                        fcfv_error *error) {
    data->force_modes = data->degree > 0 ? count_modes(mesh->dimension, data->degree + 1) : 1;
    if (!data->force)
        data->force = NEW(&data->pool, Vector, (size_t)mesh->cells * data->force_modes);
    TRY(pool_check(&data->pool, error));
    return project_field(mesh, force, data->degree, NULL, data->force, error);
}

fcfv_status sample_force(const Mesh *mesh, const fcfv_data *force, FlowData *data,
                         fcfv_error *error) {
    const fcfv_status status = force->function ? sample_varying_force(mesh, force, data, error)
                                               : sample_vector(mesh, force, mesh->cell_centre[0],
                                                               data->uniform_force, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "the body force");
    return status;
}

/* Walls and slip walls follow the true surface. An open or periodic side is the user's own cut. */
static fcfv_status find_walls(const Mesh *mesh, double feature_angle, FlowData *data,
                              fcfv_error *error) {
    uint8_t *label = NEW(&data->pool, uint8_t, mesh->faces);
    data->walls = NEW(&data->pool, Walls, 1);
    TRY(pool_check(&data->pool, error));
    for (int f = 0; f < mesh->faces; f++)
        label[f] = is_open(data->kind[f]) || data->kind[f] == FACE_AXIS ? 0 : data->kind[f];
    TRY(walls_create(mesh, label, feature_angle, &data->pool, data->walls, error));
    pool_release(&data->pool, label);
    int(*ends)[2] = pool_allocate(&data->pool, (size_t)data->walls->slivers, sizeof *ends);
    TRY(pool_check(&data->pool, error));
    for (int s = 0; s < data->walls->slivers; s++) {
        const Sliver *sliver = &data->walls->sliver[s];
        ends[s][0] = sliver->wall;
        ends[s][1] = sliver->other;
        if (sliver->other >= 0 && data->kind[sliver->wall] == FACE_SYMMETRY)
            face_datum(data, sliver->other)->margin +=
                dot(sliver->area, mesh->face_normal[sliver->other]);
    }
    return lists_by_key(*ends, data->walls->slivers, 2, mesh->faces, &data->slivers, &data->pool,
                        error);
}

fcfv_status data_gather(const Mesh *mesh, const fcfv_problem *problem, const Resolution *resolution,
                        Monitor *monitor, FlowData *data, fcfv_error *error) {
    data->degree = resolution->degree;
    data->feature_angle = resolution->feature_angle;
    data->kind = NEW(&data->pool, uint8_t, mesh->faces);
    data->slot = NEW(&data->pool, int, mesh->faces);
    int *condition = NEW(&data->pool, int, mesh->faces);
    TRY(pool_check(&data->pool, error));
    TRY(assign_conditions(mesh, problem, condition, error));
    warn_of_groups(mesh, problem, condition, monitor);
    TRY(sample_boundary(mesh, problem, condition, data, error));
    TRY(find_periods(mesh, problem, condition, data, error));
    if (resolution->curved)
        TRY(find_walls(mesh, resolution->feature_angle, data, error));
    if (data->degree > 0) {
        TRY(project_boundary(mesh, problem, condition, data, error));
        TRY(project_inlets(mesh, problem, condition, data, error));
    } else {
        TRY(shape_inlets(mesh, problem, condition, data, error));
    }
    TRY(find_singular_cells(mesh, problem, condition, data, error));
    pool_release(&data->pool, condition);
    TRY(sample_force(mesh, &problem->body_force, data, error));
    return find_blockage(mesh, data, error);
}

fcfv_status data_sample(const Mesh *mesh, const fcfv_problem *problem, const Resolution *resolution,
                        Monitor *monitor, FlowData *data, fcfv_error *error) {
    TRY(data_gather(mesh, problem, resolution, monitor, data, error));
    return balance_pieces(mesh, data, monitor, error);
}
