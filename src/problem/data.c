#include "problem/data.h"

#include <string.h>

#include "problem/inlet.h"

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
};

void data_evaluate(const Mesh *mesh, const fcfv_data *data, const Vector x, Vector value) {
    if (!data->function) {
        memcpy(value, data->constant, sizeof(Vector));
        return;
    }
    Vector point;
    mesh_to_user(mesh, x, point);
    memset(value, 0, sizeof(Vector));
    data->function(data->context, point, value);
}

static fcfv_status refuse_not_finite(const Mesh *mesh, const Vector x, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT, "the value is not a finite number at %s",
                mesh_place(mesh, x).text);
}

static fcfv_status sample_scalar(const Mesh *mesh, const fcfv_data *data, const Vector x,
                                 double *scalar, fcfv_error *error) {
    Vector value;
    data_evaluate(mesh, data, x, value);
    *scalar = value[0];
    return isfinite(value[0]) ? FCFV_OK : refuse_not_finite(mesh, x, error);
}

static fcfv_status sample_vector(const Mesh *mesh, const fcfv_data *data, const Vector x,
                                 Vector vector, fcfv_error *error) {
    Vector value;
    data_evaluate(mesh, data, x, value);
    mesh_from_user(mesh, value, vector);
    if (!isfinite(dot(value, value)))
        return refuse_not_finite(mesh, x, error);
    if (mesh->dimension == 2 && vector[2] != 0)
        return FAIL(
            error, FCFV_BAD_INPUT,
            "the %c component is %g at %s, but the mesh is 2D and normal to %c; leave it out",
            "xyz"[mesh->axes[2]], vector[2], mesh_place(mesh, x).text, "xyz"[mesh->axes[2]]);
    return FCFV_OK;
}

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
    const double step = 1e-3 * pow(mesh->face_area[face], 1.0 / (mesh->dimension - 1));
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

static fcfv_status sample_face(const Mesh *mesh, const fcfv_condition *condition, double density,
                               int face, Datum *datum, fcfv_error *error) {
    const fcfv_data *data = &condition->data;
    const double *x = mesh->face_centre[face], *n = mesh->face_normal[face];
    double scalar = 0;
    datum->uniform = condition->kind == FCFV_WALL || (!data->function && !condition->developed);
    switch (condition->kind) {
    case FCFV_VELOCITY:
        TRY(sample_vector(mesh, data, x, datum->value, error));
        return data->function ? sample_transposed(mesh, data, face, datum->transposed, error)
                              : FCFV_OK;
    case FCFV_INLET_SPEED:
    case FCFV_INLET_FLOW_RATE:
        TRY(sample_scalar(mesh, data, x, &scalar, error));
        set_scaled(datum->value, -scalar, n);
        return FCFV_OK;
    case FCFV_PRESSURE:
    case FCFV_OUTLET:
        TRY(sample_scalar(mesh, data, x, &scalar, error));
        datum->pressure = scalar / density;
        return FCFV_OK;
    case FCFV_TRACTION:
    case FCFV_PSEUDO_TRACTION:
        TRY(sample_vector(mesh, data, x, datum->value, error));
        set_scaled(datum->value, 1 / density, datum->value);
        datum->pressure = -dot(datum->value, n);
        add_scaled(datum->value, datum->pressure, n);
        return FCFV_OK;
    default:
        return FCFV_OK;
    }
}

static fcfv_status sample_boundary(const Mesh *mesh, const fcfv_problem *problem,
                                   const int *condition, FlowData *data, fcfv_error *error) {
    int slots = 0;
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        data->kind[f] = (uint8_t)KIND_OF[problem->conditions[condition[f]].kind];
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

static fcfv_status sample_force(const Mesh *mesh, const fcfv_data *force, FlowData *data,
                                fcfv_error *error) {
    if (force->function)
        data->force = NEW(&data->pool, Vector, mesh->cells);
    TRY(pool_check(&data->pool, error));
    for (int c = 0; c < (data->force ? mesh->cells : 1); c++) {
        double *value = data->force ? data->force[c] : data->uniform_force;
        if (sample_vector(mesh, force, mesh->cell_centre[c], value, error) != FCFV_OK) {
            error_prefix(error, "the body force");
            return FCFV_BAD_INPUT;
        }
    }
    return FCFV_OK;
}

fcfv_status data_sample(const Mesh *mesh, const fcfv_problem *problem, Monitor *monitor,
                        FlowData *data, fcfv_error *error) {
    data->kind = NEW(&data->pool, uint8_t, mesh->faces);
    data->slot = NEW(&data->pool, int, mesh->faces);
    int *condition = NEW(&data->pool, int, mesh->faces);
    TRY(pool_check(&data->pool, error));
    TRY(assign_conditions(mesh, problem, condition, error));
    warn_of_groups(mesh, problem, condition, monitor);
    TRY(sample_boundary(mesh, problem, condition, data, error));
    TRY(shape_inlets(mesh, problem, condition, data, error));
    pool_release(&data->pool, condition);
    TRY(sample_force(mesh, &problem->body_force, data, error));
    return balance_pieces(mesh, data, monitor, error);
}
