#include "problem/schedule.h"

#include <string.h>

#include "base/grow.h"
#include "mesh/basis.h"
#include "problem/sampling.h"
#include "problem/scales.h"

/* The data are looked at this many times for their scale. Steps of the golden ratio spread the
 * times evenly, and fall in with no period. */
enum { SURVEYED_TIMES = 32 };
static const double GOLDEN = 0.6180339887498949;

static Variation *find_variation(const Schedule *schedule, int which) {
    for (size_t v = 0; v < schedule->variations; v++)
        if (schedule->variation[v].which == which)
            return &schedule->variation[v];
    return NULL;
}

fcfv_status schedule_add(Schedule *schedule, const Variation *variation, fcfv_error *error) {
    Variation *place = find_variation(schedule, variation->which);
    if (!place) {
        GROW(&schedule->pool, schedule->variation, schedule->capacity, schedule->variations + 1);
        TRY(pool_check(&schedule->pool, error));
        place = &schedule->variation[schedule->variations++];
    }
    *place = *variation;
    return FCFV_OK;
}

bool schedule_changes_flow(const Schedule *schedule) {
    return schedule->variations > (find_variation(schedule, FCFV_INITIAL_VELOCITY) != NULL);
}

void schedule_free(Schedule *schedule) {
    for (size_t v = 0; v < schedule->variations; v++)
        pool_free(&schedule->variation[v].pool);
    pool_free(&schedule->pool);
    *schedule = (Schedule){0};
}

/* The function of an fcfv_data. It gives zero while it records. */
static void replay(void *context, const double x[3], double value[3]) {
    Variation *variation = context;
    if (variation->recorded) {
        memcpy(value, variation->value[variation->next++], sizeof(Vector));
        return;
    }
    GROW(&variation->pool, variation->point, variation->capacity, variation->points + 1);
    if (!variation->pool.refused)
        memcpy(variation->point[variation->points++], x, sizeof(Vector));
}

static fcfv_data replayed(Variation *variation) {
    return (fcfv_data){.function = replay, .context = variation};
}

static fcfv_status sample_variation(Schedule *schedule, Variation *variation, fcfv_error *error) {
    const fcfv_data own = replayed(variation);
    FlowData *plain = &schedule->plain;
    if (variation->which >= 0)
        return resample_condition(schedule->mesh, &schedule->problem, schedule->condition,
                                  variation->which, plain, error);
    if (variation->which == FCFV_BODY_FORCE)
        return sample_force(schedule->mesh, &own, plain, error);
    const fcfv_status status = project_field(schedule->mesh, &own, plain->degree,
                                             schedule->initial[0], schedule->initial[1], error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "the initial velocity");
    return status;
}

static fcfv_status follow(Schedule *schedule, Variation *variation, double time,
                          fcfv_error *error) {
    if (!variation->recorded) {
        variation->points = 0;
        TRY(sample_variation(schedule, variation, error));
        variation->value = NEW(&variation->pool, Vector, variation->points);
        TRY(pool_check(&variation->pool, error));
        variation->recorded = true;
    }
    memset(variation->value, 0, variation->points * sizeof(Vector));
    for (size_t first = 0; first < variation->points; first += FCFV_MOST_POINTS)
        variation->function(variation->context, time,
                            (int)MIN(variation->points - first, FCFV_MOST_POINTS),
                            variation->point[first], variation->value[first]);
    variation->next = 0;
    return sample_variation(schedule, variation, error);
}

static void scale_vectors(Vector *vector, size_t count, double factor) {
    for (size_t k = 0; k < count; k++)
        set_scaled(vector[k], factor, vector[k]);
}

static size_t force_count(const Schedule *schedule) {
    return schedule->data->force ? (size_t)schedule->mesh->cells * schedule->data->force_modes : 0;
}

static fcfv_status modulate(Schedule *schedule, const Variation *variation, double time,
                            fcfv_error *error) {
    FlowData *data = schedule->data;
    const double factor = variation->amplitude(variation->context, time);
    if (!isfinite(factor)) {
        error_set(error, "the value is not a finite number");
        if (variation->which >= 0)
            blame_condition(&schedule->problem.conditions[variation->which], error);
        else
            error_prefix(error, "the body force");
        return FCFV_BAD_INPUT;
    }
    if (variation->which == FCFV_BODY_FORCE) {
        scale_vectors(&data->uniform_force, 1, factor);
        scale_vectors(data->force, force_count(schedule), factor);
        return FCFV_OK;
    }
    for (int f = 0; f < schedule->mesh->faces; f++) {
        if (schedule->condition[f] != variation->which)
            continue;
        Datum *datum = face_datum(data, f);
        datum->pressure *= factor;
        scale_vectors(&datum->value, 1, factor);
        scale_vectors(&datum->transposed, 1, factor);
        if (data->variation)
            scale_vectors(face_variation(data, f), (size_t)data->face_modes, factor);
    }
    return FCFV_OK;
}

static void copy_values(const Schedule *schedule, const FlowData *from, FlowData *to) {
    const size_t faces = (size_t)mesh_boundary_faces(schedule->mesh);
    memcpy(to->datum, from->datum, faces * sizeof(Datum));
    memcpy(to->uniform_force, from->uniform_force, sizeof(Vector));
    if (from->variation)
        memcpy(to->variation, from->variation, faces * from->face_modes * sizeof(Vector));
    if (from->force && to->force && from->force != to->force)
        memcpy(to->force, from->force, force_count(schedule) * sizeof(Vector));
}

static fcfv_status sample_at_time(Schedule *schedule, double time, Monitor *monitor,
                                  fcfv_error *error) {
    Variation *const end = schedule->variation + schedule->variations;
    fcfv_status status = FCFV_OK;
    for (Variation *v = schedule->variation; v < end && status == FCFV_OK; v++)
        if (v->function && v->which != FCFV_INITIAL_VELOCITY)
            status = follow(schedule, v, time, error);
    copy_values(schedule, &schedule->plain, schedule->data);
    for (Variation *v = schedule->variation; v < end && status == FCFV_OK; v++)
        if (v->amplitude)
            status = modulate(schedule, v, time, error);
    if (status == FCFV_OK)
        status =
            scalars_move_to(&schedule->scalars, time, schedule->surveying, schedule->data, error);
    if (status == FCFV_OK)
        status = balance_pieces(schedule->mesh, schedule->data, monitor, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "at t = %.9g", time);
    return status;
}

fcfv_status schedule_move_to(Schedule *schedule, double time, fcfv_error *error) {
    TRY(sample_at_time(schedule, time, NULL, error));
    take_out_hydrostatic(schedule->mesh, schedule->data);
    return FCFV_OK;
}

static const char *copy_text(Pool *pool, const char *text) {
    return text ? pool_string(pool, text, strlen(text)) : NULL;
}

static fcfv_status copy_problem(Schedule *schedule, const fcfv_problem *problem,
                                fcfv_error *error) {
    fcfv_condition *own = NEW(&schedule->pool, fcfv_condition, problem->condition_count);
    TRY(pool_check(&schedule->pool, error));
    schedule->problem = *problem;
    schedule->problem.conditions = own;
    for (int i = 0; i < problem->condition_count; i++) {
        own[i] = problem->conditions[i];
        own[i].boundary = copy_text(&schedule->pool, own[i].boundary);
        own[i].origin = copy_text(&schedule->pool, own[i].origin);
    }
    TRY(pool_check(&schedule->pool, error));
    for (Variation *v = schedule->variation; v < schedule->variation + schedule->variations; v++) {
        if (v->which >= problem->condition_count)
            return FAIL(error, FCFV_BAD_INPUT,
                        "condition %d is to change in time, but the problem has only %d", v->which,
                        problem->condition_count);
        if (v->function && v->which >= 0)
            own[v->which].data = replayed(v);
        else if (v->function && v->which == FCFV_BODY_FORCE)
            schedule->problem.body_force = replayed(v);
    }
    return check_problem(&schedule->problem, error);
}

/* `plain` shares all with the data but the values that change. */
static fcfv_status keep_plain_data(Schedule *schedule, fcfv_error *error) {
    const Mesh *mesh = schedule->mesh;
    const FlowData *data = schedule->data;
    FlowData *plain = &schedule->plain;
    Pool *pool = &schedule->pool;
    const size_t faces = (size_t)mesh_boundary_faces(mesh);
    *plain = *data;
    plain->pool = (Pool){0};
    plain->datum = NEW(pool, Datum, faces);
    if (data->variation)
        plain->variation = NEW(pool, Vector, faces * data->face_modes);
    if (data->force && (data->degree == 0 || find_variation(schedule, FCFV_BODY_FORCE)))
        plain->force = NEW(pool, Vector, force_count(schedule));
    schedule->condition = NEW(pool, int, mesh->faces);
    TRY(pool_check(pool, error));
    copy_values(schedule, data, plain);
    return assign_conditions(mesh, &schedule->problem, schedule->condition, error);
}

/* Gives its largest speed. */
static fcfv_status sample_initial(Schedule *schedule, double *speed, fcfv_error *error) {
    const Mesh *mesh = schedule->mesh;
    const int degree = schedule->data->degree;
    const size_t modes = degree > 0 ? (size_t)count_modes(mesh->dimension, degree + 1) : 1;
    schedule->initial[0] = NEW(&schedule->pool, Vector,
                               (size_t)mesh->faces * count_modes(mesh->dimension - 1, degree));
    schedule->initial[1] = NEW(&schedule->pool, Vector, mesh->cells * modes);
    TRY(pool_check(&schedule->pool, error));
    Variation *initial = find_variation(schedule, FCFV_INITIAL_VELOCITY);
    if (initial) {
        TRY(follow(schedule, initial, schedule->start, error));
        pool_free(&initial->pool);
    }
    *speed = 0;
    for (int c = 0; c < mesh->cells; c++)
        *speed = fmax(*speed, norm(schedule->initial[1][c * modes]));
    schedule->starts_moving = *speed > 0;
    return FCFV_OK;
}

/* A developed inlet keeps one shape, which for a law of viscosity depends on its speed. */
static fcfv_status survey_amplitudes(const Schedule *schedule, FlowData *data, fcfv_error *error) {
    if (!data->materials.function)
        return FCFV_OK;
    double *mean = NEW(&data->pool, double, schedule->problem.condition_count);
    TRY(pool_check(&data->pool, error));
    for (int i = 0; i < schedule->problem.condition_count; i++) {
        const Variation *own = find_variation(schedule, i);
        for (int k = 0; k < SURVEYED_TIMES; k++) {
            const double time =
                schedule->start + fmod(k * GOLDEN, 1) * (schedule->end - schedule->start);
            mean[i] += (own && own->amplitude ? fabs(own->amplitude(own->context, time)) : 1) /
                       SURVEYED_TIMES;
        }
    }
    data->materials.amplitude = mean;
    return FCFV_OK;
}

fcfv_status schedule_sample(Schedule *schedule, const Mesh *mesh, const fcfv_problem *problem,
                            const Resolution *resolution, Monitor *monitor, FlowData *data,
                            Scales *scales, fcfv_error *error) {
    schedule->mesh = mesh;
    schedule->data = data;
    data->unsteady = true;
    TRY(copy_problem(schedule, problem, error));
    TRY(survey_amplitudes(schedule, data, error));
    TRY(data_gather(mesh, &schedule->problem, resolution, monitor, data, error));
    schedule->scalars =
        (ScalarPlan){mesh, &schedule->problem, schedule->scalars.list, .unsteady = true};
    TRY(scalars_sample(&schedule->scalars, schedule->start, &schedule->pool, data, error));
    TRY(keep_plain_data(schedule, error));
    double speed, length;
    TRY(sample_initial(schedule, &speed, error));
    TRY(natural_length(mesh, data, &length, error));
    const bool changes = schedule_changes_flow(schedule) || scalars_change(&schedule->scalars);
    schedule->surveying = true;
    for (int k = 0; changes && k < SURVEYED_TIMES; k++) {
        const double share = k == 1 ? 1 : fmod(k * GOLDEN, 1);
        TRY(sample_at_time(schedule, schedule->start + share * (schedule->end - schedule->start),
                           NULL, error));
        speed = fmax(speed, speed_of_data(mesh, problem, data, length));
    }
    schedule->surveying = false;
    TRY(sample_at_time(schedule, schedule->start, monitor, error));
    TRY(find_scales_for(mesh, problem, data, speed, scales, error));
    take_out_hydrostatic(mesh, data);
    return FCFV_OK;
}
