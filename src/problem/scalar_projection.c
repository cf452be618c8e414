/* One input of a scalar, projected on the polynomials of its faces or of the cells. */
#include <string.h>

#include "problem/projector.h"
#include "problem/scalar_plan.h"

/* A rule has no point at a corner, where data are often at their extreme and may be singular. So
 * their range takes in points that are this share of the way from the corners to the centroid. */
static const double INSET = 1e-4;

typedef struct {
    const Mesh *mesh;
    const FlowData *data;
    const ScalarInput *input;
    double time;
    Projector projector;
    Range range;
} Sampling;

/* At up to BASIS_POINTS stored points. */
static fcfv_status evaluate(Sampling *sampling, Vector *x, int count, double *value,
                            fcfv_error *error) {
    const ScalarInput *input = sampling->input;
    Vector point[BASIS_POINTS] = {{0}};
    for (int q = 0; q < count; q++)
        mesh_to_user(sampling->mesh, x[q], point[q]);
    input->function(input->context, sampling->time, count, (double *)point, value);
    for (int q = 0; q < count; q++) {
        if (!isfinite(value[q]))
            return FAIL(error, FCFV_BAD_INPUT, "it is not a finite number at %s",
                        mesh_place(sampling->mesh, x[q]).text);
        sampling->range.least = MIN(sampling->range.least, value[q]);
        sampling->range.most = MAX(sampling->range.most, value[q]);
    }
    return FCFV_OK;
}

static fcfv_status visit_corners(Sampling *sampling, int face, const Vector centre,
                                 fcfv_error *error) {
    const Mesh *mesh = sampling->mesh;
    const int corners = MIN(mesh_face_size(mesh, face), BASIS_POINTS);
    Vector x[BASIS_POINTS];
    double value[BASIS_POINTS];
    for (int k = 0; k < corners; k++) {
        set_scaled(x[k], 1 - INSET, mesh->point[mesh->face_point[mesh->face_start[face] + k]]);
        add_scaled(x[k], INSET, centre);
    }
    return evaluate(sampling, x, corners, value, error);
}

/* The projector has been given a cell, for which `face` is -1, or that face. */
static fcfv_status project(Sampling *sampling, int face, const Vector centre, int modes,
                           double *mode, fcfv_error *error) {
    const Projector *projector = &sampling->projector;
    const bool curved = face >= 0 && is_curved(sampling->data, face);
    const double size = total_weight(projector);
    for (int first = 0; first < projector->points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, projector->points - first);
        const RulePoint *point = projector->point + first;
        Vector x[BASIS_POINTS];
        double value[BASIS_POINTS], phi[BASIS_POINTS * MOST_MODES];
        for (int q = 0; q < count; q++) {
            const RulePoint own =
                curved ? point_on_wall(sampling->data, face, &point[q]) : point[q];
            set_scaled(x[q], 1, centre);
            add_scaled(x[q], 1, own.x);
        }
        TRY(evaluate(sampling, x, count, value, error));
        basis_evaluate(&projector->basis, point, count, (Vector){0}, phi);
        for (int q = 0; q < count; q++)
            for (int i = 0; i < modes; i++)
                mode[i] +=
                    point[q].weight / size * value[q] * phi[q * padded(projector->basis.modes) + i];
    }
    return FCFV_OK;
}

/* Zero for a function, which is yet to be projected. */
static void start_modes(Sampling *sampling, int modes, double *mode) {
    memset(mode, 0, (size_t)modes * sizeof *mode);
    if (!sampling->input->function)
        sampling->range.least = sampling->range.most = mode[0] = sampling->input->constant;
}

static fcfv_status project_on_face(Sampling *sampling, const ScalarData *scalar, int face,
                                   fcfv_error *error) {
    const Mesh *mesh = sampling->mesh;
    const bool transfer = sampling->input->what == FCFV_SCALAR_TRANSFER;
    const int modes = transfer ? 1 : scalar->face_modes;
    double *mode =
        (transfer ? scalar->transfer : scalar->given) + (size_t)sampling->data->slot[face] * modes;
    start_modes(sampling, modes, mode);
    if (!sampling->input->function)
        return FCFV_OK;
    TRY(take_face(mesh, face, scalar_degree(sampling->data->degree), &sampling->projector, error));
    TRY(project(sampling, face, mesh->face_centre[face], modes, mode, error));
    return visit_corners(sampling, face, mesh->face_centre[face], error);
}

static fcfv_status project_in_cell(Sampling *sampling, const ScalarData *scalar, int cell,
                                   fcfv_error *error) {
    const Mesh *mesh = sampling->mesh;
    const bool initial = sampling->input->what == FCFV_SCALAR_INITIAL;
    double *mode = (initial ? scalar->initial : scalar->source) + (size_t)cell * scalar->cell_modes;
    start_modes(sampling, scalar->cell_modes, mode);
    if (!sampling->input->function)
        return FCFV_OK;
    TRY(take_cell(mesh, cell, scalar_degree(sampling->data->degree), &sampling->projector, error));
    TRY(project(sampling, -1, mesh->cell_centre[cell], scalar->cell_modes, mode, error));
    for (int k = mesh->cell_start[cell]; initial && k < mesh->cell_start[cell + 1]; k++)
        TRY(visit_corners(sampling, mesh->cell_face[k], mesh->cell_centre[cell], error));
    return FCFV_OK;
}

static fcfv_status project_everywhere(const ScalarPlan *plan, Sampling *sampling,
                                      fcfv_error *error) {
    const ScalarInput *input = sampling->input;
    const ScalarData *scalar = &sampling->data->scalar[input->scalar];
    if (is_on_boundary(input->what)) {
        const int *face = list_items(&plan->faces, input->condition);
        for (int k = 0; k < list_length(&plan->faces, input->condition); k++)
            TRY(project_on_face(sampling, scalar, face[k], error));
    } else if (input->what == FCFV_SCALAR_INITIAL || scalar->source) {
        for (int c = 0; c < plan->mesh->cells; c++)
            TRY(project_in_cell(sampling, scalar, c, error));
    }
    return FCFV_OK;
}

fcfv_status project_scalar_input(const ScalarPlan *plan, const ScalarInput *input, double time,
                                 FlowData *data, Range *range, fcfv_error *error) {
    Sampling sampling = {plan->mesh, data, input, time, .range = {INFINITY, -INFINITY}};
    const fcfv_status status = project_everywhere(plan, &sampling, error);
    pool_free(&sampling.projector.pool);
    *range = sampling.range;
    return status;
}
