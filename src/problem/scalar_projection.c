/* One input of a scalar, projected on the polynomials of its faces or of the cells. Data such as
 * y > 0.5 jump inside some of those, where a Gauss rule would misplace the jump by a tenth of their
 * size. There, what the polynomial misses is integrated again with many scattered points. */
#include <string.h>

#include "base/grow.h"
#include "problem/projector.h"
#include "problem/scalar_plan.h"

/* A rule has no point at a corner, where data are often at their extreme and may be singular. So
 * they are also looked at this share of the way from the corners to the centroid. */
static const double INSET = 1e-4;
/* Data may jump where their polynomial misses them by this share of their whole range. */
static const double ROUGH = 0.05;

typedef struct {
    const Mesh *mesh;
    const FlowData *data;
    const ScalarInput *input;
    double time;
    Projector projector;
    Range range;

    int face, cell; /* that is being projected on; the other is -1 */
    const double *centre;
    double *value; /* at the projector's points */
    size_t capacity;
} Sampling;

static fcfv_status evaluate_batch(Sampling *sampling, const RulePoint *point, int count,
                                  double *value, fcfv_error *error) {
    const ScalarInput *input = sampling->input;
    const bool curved = sampling->face >= 0 && is_curved(sampling->data, sampling->face);
    const bool is_rate = input->what == FCFV_SCALAR_FLUX || input->what == FCFV_SCALAR_SOURCE;
    Vector x[BASIS_POINTS], at[BASIS_POINTS] = {{0}};
    for (int q = 0; q < count; q++) {
        const RulePoint own =
            curved ? point_on_wall(sampling->data, sampling->face, &point[q]) : point[q];
        set_scaled(x[q], 1, sampling->centre);
        add_scaled(x[q], 1, own.x);
        mesh_to_user(sampling->mesh, x[q], at[q]);
    }
    input->function(input->context, sampling->time, count, (double *)at, value);
    for (int q = 0; q < count; q++) {
        if (!isfinite(value[q]))
            return FAIL(error, FCFV_BAD_INPUT, "it is not a finite number at %s",
                        mesh_place(sampling->mesh, x[q]).text);
        if (point[q].weight == 0 && is_rate) /* one that is singular would spoil the units */
            continue;
        sampling->range.least = MIN(sampling->range.least, value[q]);
        sampling->range.most = MAX(sampling->range.most, value[q]);
    }
    return FCFV_OK;
}

static fcfv_status evaluate(Sampling *sampling, fcfv_error *error) {
    Projector *projector = &sampling->projector;
    GROW(&projector->pool, sampling->value, sampling->capacity, projector->points);
    TRY(pool_check(&projector->pool, error));
    for (int first = 0; first < projector->points; first += BASIS_POINTS)
        TRY(evaluate_batch(sampling, projector->point + first,
                           MIN(BASIS_POINTS, projector->points - first), sampling->value + first,
                           error));
    return FCFV_OK;
}

/* Adds the projection of what the modes miss of the values, and returns the most that they did. */
static double add_what_is_missed(const Sampling *sampling, double mode[MOST_MODES]) {
    const Projector *projector = &sampling->projector;
    const int modes = projector->basis.modes;
    const double size = total_weight(projector);
    double added[MOST_MODES] = {0}, table[BASIS_POINTS * MOST_MODES], most = 0;
    for (int q = 0; q < projector->points; q++) {
        if (q % BASIS_POINTS == 0)
            basis_evaluate(&projector->basis, projector->point + q,
                           MIN(BASIS_POINTS, projector->points - q), (Vector){0}, table);
        const double *phi = table + q % BASIS_POINTS * padded(modes);
        double missed = sampling->value[q];
        for (int i = 0; i < modes; i++)
            missed -= mode[i] * phi[i];
        for (int i = 0; i < modes; i++)
            added[i] += projector->point[q].weight / size * missed * phi[i];
        most = MAX(most, fabs(missed));
    }
    for (int i = 0; i < modes; i++)
        mode[i] += added[i];
    return most;
}

/* They have no weight. */
static fcfv_status add_corners(Sampling *sampling, int face, fcfv_error *error) {
    const Mesh *mesh = sampling->mesh;
    Projector *projector = &sampling->projector;
    GROW(&projector->pool, projector->point, projector->capacity,
         projector->points + mesh_face_size(mesh, face));
    TRY(pool_check(&projector->pool, error));
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        RulePoint *point = &projector->point[projector->points++];
        *point = (RulePoint){0};
        subtract(mesh->point[mesh->face_point[k]], sampling->centre, point->x);
        set_scaled(point->x, 1 - INSET, point->x);
        set_scaled(point->n, 1, mesh->face_normal[face]);
    }
    return FCFV_OK;
}

static fcfv_status take_item(Sampling *sampling, fcfv_error *error) {
    const Mesh *mesh = sampling->mesh;
    const int degree = scalar_degree(sampling->data->degree), cell = sampling->cell;
    if (cell < 0) {
        TRY(take_face(mesh, sampling->face, degree, &sampling->projector, error));
        return add_corners(sampling, sampling->face, error);
    }
    TRY(take_cell(mesh, cell, degree, &sampling->projector, error));
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        TRY(add_corners(sampling, mesh->cell_face[k], error));
    return FCFV_OK;
}

static fcfv_status project(Sampling *sampling, bool rough, double mode[MOST_MODES], double *missed,
                           fcfv_error *error) {
    TRY(take_item(sampling, error));
    TRY(evaluate(sampling, error));
    add_what_is_missed(sampling, mode);
    if (rough) {
        TRY(scatter_points(sampling->mesh, sampling->face, sampling->cell, &sampling->projector,
                           error));
        TRY(evaluate(sampling, error));
    }
    *missed = add_what_is_missed(sampling, mode);
    return FCFV_OK;
}

/* `item` is a face or a cell, as the input has it. A transfer coefficient keeps its mean alone. */
static fcfv_status project_on(Sampling *sampling, int item, bool rough, double *missed,
                              fcfv_error *error) {
    const ScalarInput *input = sampling->input;
    const ScalarData *scalar = &sampling->data->scalar[input->scalar];
    const bool on_face = is_on_boundary(input->what);
    double mode[MOST_MODES] = {input->constant};
    sampling->face = on_face ? item : -1;
    sampling->cell = on_face ? -1 : item;
    sampling->centre = (on_face ? sampling->mesh->face_centre : sampling->mesh->cell_centre)[item];
    if (input->function)
        TRY(project(sampling, rough, mode, missed, error));
    else
        sampling->range = (Range){input->constant, input->constant};

    const size_t place = (size_t)(on_face ? sampling->data->slot[item] : item);
    const size_t modes = (size_t)(on_face ? scalar->face_modes : scalar->cell_modes);
    double *all = on_face                              ? scalar->given
                  : input->what == FCFV_SCALAR_INITIAL ? scalar->initial
                                                       : scalar->source;
    if (input->what == FCFV_SCALAR_TRANSFER)
        scalar->transfer[place] = fmax(mode[0], 0);
    else if (all)
        memcpy(all + place * modes, mode, modes * sizeof *mode);
    return FCFV_OK;
}

static fcfv_status project_everywhere(const ScalarPlan *plan, Sampling *sampling,
                                      fcfv_error *error) {
    const int condition = sampling->input->condition;
    const int *face = condition >= 0 ? list_items(&plan->faces, condition) : NULL;
    const int count = condition >= 0 ? list_length(&plan->faces, condition) : plan->mesh->cells;
    double *missed = NEW(&sampling->projector.pool, double, count);
    TRY(pool_check(&sampling->projector.pool, error));
    for (int k = 0; k < count; k++)
        TRY(project_on(sampling, face ? face[k] : k, false, &missed[k], error));
    const double range = sampling->range.most - sampling->range.least;
    for (int k = 0; k < count && range > 0; k++)
        if (missed[k] > ROUGH * range)
            TRY(project_on(sampling, face ? face[k] : k, true, &missed[k], error));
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
