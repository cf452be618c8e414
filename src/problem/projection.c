/* For a scheme of degree k: the projections of data that vary on to the polynomials of faces and
 * cells. Each mean replaces the value that was sampled at the centroid. */
#include <string.h>

#include "problem/projector.h"
#include "problem/sampling.h"

enum { EVERY_CONDITION = -1 };

static void add_to_modes(const Projector *projector, int q, double share, const Vector value,
                         Vector *mode) {
    double phi[MOST_MODES];
    basis_evaluate(&projector->basis, projector->point + q, 1, (Vector){0}, phi);
    for (int i = 0; i < projector->basis.modes; i++)
        add_scaled(mode[i], share * phi[i], value);
}

static double polynomial_at(const Projector *projector, int q, const double *mode) {
    double phi[MOST_MODES], value = 0;
    basis_evaluate(&projector->basis, projector->point + q, 1, (Vector){0}, phi);
    for (int i = 0; i < projector->basis.modes; i++)
        value += mode[i] * phi[i];
    return value;
}

static fcfv_status sample_at(const Sampler *sampler, int face, const RulePoint *point, Datum *datum,
                             fcfv_error *error) {
    Vector x;
    set_scaled(x, 1, sampler->mesh->face_centre[face]);
    add_scaled(x, 1, point->x);
    *datum = (Datum){0};
    return sample_condition(sampler, x, point->n, datum, error);
}

/* The modes are those of the velocity on the true wall, but the flow is that through the face. */
static fcfv_status project_velocity(const Sampler *sampler, const Projector *projector, int face,
                                    FlowData *data, fcfv_error *error) {
    const Mesh *mesh = sampler->mesh;
    const double area = total_weight(projector), *n = mesh->face_normal[face];
    Vector *mode = face_variation(data, face);
    double flow = 0;
    for (int q = 0; q < projector->points; q++) {
        const RulePoint *point = &projector->point[q];
        Datum sample;
        TRY(sample_at(sampler, face, point, &sample, error));
        flow += point->weight * dot(sample.value, point->n);
        if (is_curved(data, face)) {
            const RulePoint on_wall = point_on_wall(data, face, point);
            TRY(sample_at(sampler, face, &on_wall, &sample, error));
        }
        add_to_modes(projector, q, point->weight / area, sample.value, mode);
    }
    double *mean = face_datum(data, face)->value;
    set_scaled(mean, 1, mode[0]);
    add_scaled(mean, flow / mesh->face_area[face] - dot(mean, n), n);
    return FCFV_OK;
}

/* G^T n from the linear modes: its part along a tangent t is n.du/dt, and without divergence its
 * normal part is minus the sum of t.du/dt. */
static void imply_transposed(const Basis *basis, const Vector n, Vector *mode, Vector transposed) {
    set_scaled(transposed, 0, n);
    for (int v = 0; v < basis->variables; v++) {
        add_scaled(transposed, dot(mode[1 + v], n), basis->axis[v]);
        add_scaled(transposed, -dot(mode[1 + v], basis->axis[v]), n);
    }
}

/* An inlet's velocity is along the true normal, and its flow is that through the true surface. The
 * speed is the condition's, or else it has the modes `given`. */
static fcfv_status project_inlet(const Sampler *sampler, const double *given,
                                 const Projector *projector, int face, FlowData *data,
                                 fcfv_error *error) {
    const Mesh *mesh = sampler->mesh;
    const double area = total_weight(projector), *n = mesh->face_normal[face];
    const bool curved = is_curved(data, face);
    Vector *mode = face_variation(data, face);
    double outward = 0;
    for (int q = 0; q < projector->points; q++) {
        const RulePoint *point = &projector->point[q];
        const RulePoint on_wall = curved ? point_on_wall(data, face, point) : *point;
        Datum sample = {0};
        if (given)
            set_scaled(sample.value, -polynomial_at(projector, q, given), on_wall.n);
        else
            TRY(sample_at(sampler, face, &on_wall, &sample, error));
        outward += point->weight / area * dot(sample.value, on_wall.n);
        add_to_modes(projector, q, point->weight / area, sample.value, mode);
    }
    if (curved)
        outward *= true_area(mesh, data, face) / mesh->face_area[face];
    Datum *datum = face_datum(data, face);
    set_scaled(datum->value, 1, mode[0]);
    add_scaled(datum->value, outward - dot(mode[0], n), n);
    imply_transposed(&projector->basis, n, mode, datum->transposed);
    return FCFV_OK;
}

/* The pressure at the centroid is kept apart, since it may be large. */
static fcfv_status project_traction(const Sampler *sampler, const Projector *projector, int face,
                                    FlowData *data, fcfv_error *error) {
    const double area = total_weight(projector), *n = sampler->mesh->face_normal[face];
    Datum *datum = face_datum(data, face);
    Vector *mode = face_variation(data, face);
    bool sheared = false;
    for (int q = 0; q < projector->points; q++) {
        const RulePoint *point = &projector->point[q];
        Datum sample;
        TRY(sample_at(sampler, face, point, &sample, error));
        sheared |= norm(sample.value) > 0;
        add_scaled(sample.value, datum->pressure - sample.pressure, point->n);
        add_to_modes(projector, q, point->weight / area, sample.value, mode);
    }
    const bool flat = mesh_face_is_flat(sampler->mesh, face);
    const double normal = flat ? dot(mode[0], n) : 0;
    datum->pressure -= normal;
    add_scaled(mode[0], -normal, n);
    set_scaled(datum->value, sheared || !flat, mode[0]);
    return FCFV_OK;
}

static fcfv_status project_face(const Sampler *sampler, int face, Projector *projector,
                                FlowData *data, fcfv_error *error) {
    const Mesh *mesh = sampler->mesh;
    const fcfv_condition *condition = sampler->condition;
    const bool open = is_open(data->kind[face]);
    const bool turns = is_curved(data, face) || !mesh_face_is_flat(mesh, face);
    if (mesh_on_axis(mesh, face) || (!condition->data.function && !(open && turns)))
        return FCFV_OK;
    TRY(take_face(mesh, face, data->degree, projector, error));
    if (open)
        return project_traction(sampler, projector, face, data, error);
    if (is_inlet(condition))
        return project_inlet(sampler, NULL, projector, face, data, error);
    return data->kind[face] == FACE_VELOCITY
               ? project_velocity(sampler, projector, face, data, error)
               : FCFV_OK;
}

fcfv_status project_condition(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                              int index, FlowData *data, fcfv_error *error) {
    Projector projector = {0};
    fcfv_status status = FCFV_OK;
    for (int f = 0; f < mesh->faces && status == FCFV_OK; f++) {
        if (!mesh_on_boundary(mesh, f) || (index != EVERY_CONDITION && condition[f] != index))
            continue;
        const Sampler sampler = {mesh, &problem->conditions[condition[f]], problem->density};
        memset(face_variation(data, f), 0, (size_t)data->face_modes * sizeof(Vector));
        status = project_face(&sampler, f, &projector, data, error);
        if (status == FCFV_BAD_INPUT)
            blame_condition(sampler.condition, error);
    }
    pool_free(&projector.pool);
    return status;
}

fcfv_status project_boundary(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                             FlowData *data, fcfv_error *error) {
    data->face_modes = count_modes(mesh->dimension - 1, data->degree);
    data->variation =
        NEW(&data->pool, Vector, (size_t)mesh_boundary_faces(mesh) * data->face_modes);
    TRY(pool_check(&data->pool, error));
    return project_condition(mesh, problem, condition, EVERY_CONDITION, data, error);
}

fcfv_status project_speed(const Mesh *mesh, int face, const double *speed, FlowData *data,
                          fcfv_error *error) {
    Projector projector = {0};
    fcfv_status status = take_face(mesh, face, data->degree, &projector, error);
    if (status == FCFV_OK)
        status = project_inlet(&(Sampler){.mesh = mesh}, speed, &projector, face, data, error);
    pool_free(&projector.pool);
    return status;
}

/* The projector has been given the face or the cell of that centroid. */
static fcfv_status project_vector(const Mesh *mesh, const fcfv_data *field, const Vector centre,
                                  const Projector *projector, Vector *mode, fcfv_error *error) {
    const double size = total_weight(projector);
    memset(mode, 0, (size_t)projector->basis.modes * sizeof(Vector));
    for (int q = 0; q < projector->points; q++) {
        Vector x, value;
        set_scaled(x, 1, centre);
        add_scaled(x, 1, projector->point[q].x);
        TRY(sample_vector(mesh, field, x, value, error));
        add_to_modes(projector, q, projector->point[q].weight / size, value, mode);
    }
    return FCFV_OK;
}

static fcfv_status project_everywhere(const Mesh *mesh, const fcfv_data *field, int degree,
                                      Projector *projector, Vector *on_faces, Vector *in_cells,
                                      fcfv_error *error) {
    for (int c = 0; c < mesh->cells; c++, in_cells += projector->basis.modes) {
        TRY(take_cell(mesh, c, degree, projector, error));
        TRY(project_vector(mesh, field, mesh->cell_centre[c], projector, in_cells, error));
    }
    for (int f = 0; on_faces && f < mesh->faces; f++) {
        if (mesh_on_axis(mesh, f))
            continue;
        TRY(take_face(mesh, f, degree, projector, error));
        TRY(project_vector(mesh, field, mesh->face_centre[f], projector,
                           on_faces + (size_t)f * projector->basis.modes, error));
    }
    return FCFV_OK;
}

fcfv_status project_field(const Mesh *mesh, const fcfv_data *field, int degree, Vector *on_faces,
                          Vector *in_cells, fcfv_error *error) {
    if (degree == 0) {
        for (int c = 0; c < mesh->cells; c++)
            TRY(sample_vector(mesh, field, mesh->cell_centre[c], in_cells[c], error));
        for (int f = 0; on_faces && f < mesh->faces; f++)
            TRY(sample_vector(mesh, field, mesh->face_centre[f], on_faces[f], error));
        return FCFV_OK;
    }
    Projector projector = {0};
    const fcfv_status status =
        project_everywhere(mesh, field, degree, &projector, on_faces, in_cells, error);
    pool_free(&projector.pool);
    return status;
}
