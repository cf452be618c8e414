#include "problem/sampling.h"

#include <string.h>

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

fcfv_status sample_vector(const Mesh *mesh, const fcfv_data *data, const Vector x, Vector vector,
                          fcfv_error *error) {
    Vector value;
    data_evaluate(mesh, data, x, value);
    mesh_from_user(mesh, value, vector);
    if (!isfinite(dot(value, value)))
        return refuse_not_finite(mesh, x, error);
    if (mesh_components(mesh) == 2 && vector[2] != 0)
        return FAIL(
            error, FCFV_BAD_INPUT,
            "the %c component is %g at %s, but the mesh is 2D and normal to %c; leave it out",
            "xyz"[mesh->axes[2]], vector[2], mesh_place(mesh, x).text, "xyz"[mesh->axes[2]]);
    return FCFV_OK;
}

fcfv_status sample_condition(const Sampler *sampler, const Vector x, const Vector n, Datum *datum,
                             fcfv_error *error) {
    const Mesh *mesh = sampler->mesh;
    const fcfv_data *data = &sampler->condition->data;
    double scalar = 0;
    switch (sampler->condition->kind) {
    case FCFV_VELOCITY:
        return sample_vector(mesh, data, x, datum->value, error);
    case FCFV_INLET_SPEED:
    case FCFV_INLET_FLOW_RATE:
        TRY(sample_scalar(mesh, data, x, &scalar, error));
        set_scaled(datum->value, -scalar, n);
        return FCFV_OK;
    case FCFV_PRESSURE:
    case FCFV_OUTLET:
    case FCFV_PERIODIC:
        TRY(sample_scalar(mesh, data, x, &scalar, error));
        datum->pressure = scalar / sampler->density;
        return FCFV_OK;
    case FCFV_PERIODIC_FLOW_RATE:
        return sample_scalar(mesh, data, x, &datum->pressure, error);
    case FCFV_TRACTION:
    case FCFV_PSEUDO_TRACTION:
        TRY(sample_vector(mesh, data, x, datum->value, error));
        set_scaled(datum->value, 1 / sampler->density, datum->value);
        datum->pressure = -dot(datum->value, n);
        add_scaled(datum->value, datum->pressure, n);
        return FCFV_OK;
    default:
        return FCFV_OK;
    }
}
