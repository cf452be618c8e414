#include "problem/scalar_plan.h"

#include <string.h>

#include "mesh/basis.h"

static const ScalarKind KIND_OF[] = {[FCFV_SCALAR_VALUE] = SCALAR_VALUE,
                                     [FCFV_SCALAR_FLUX] = SCALAR_FLUX,
                                     [FCFV_SCALAR_TRANSFER] = SCALAR_TRANSFER,
                                     [FCFV_SCALAR_AMBIENT] = SCALAR_TRANSFER};

static void blame_input(const ScalarPlan *plan, const FlowData *data, const ScalarInput *input,
                        fcfv_error *error) {
    static const char *const WORDS[] = {"value",         "flux",   "transfer coefficient",
                                        "ambient value", "source", "initial value"};
    error_prefix(error, "the %s of '%s'", WORDS[input->what], data->scalar[input->scalar].name);
    if (input->condition >= 0)
        blame_condition(&plan->problem->conditions[input->condition], error);
}

/* ---- What goes where ---- */

static bool is_same_boundary(const Mesh *mesh, const char *a, const char *b) {
    return a && b ? fcfv_mesh_find_boundary(mesh, a) == fcfv_mesh_find_boundary(mesh, b) : a == b;
}

static fcfv_status find_condition(const ScalarPlan *plan, ScalarInput *input, fcfv_error *error) {
    for (int i = 0; i < plan->problem->condition_count; i++) {
        if (is_same_boundary(plan->mesh, plan->problem->conditions[i].boundary, input->boundary)) {
            input->condition = i;
            return FCFV_OK;
        }
    }
    if (!input->boundary)
        return FAIL(error, FCFV_BAD_INPUT, "the problem has no default boundary to give it to");
    return FAIL(error, FCFV_BAD_INPUT, "the problem has no condition for a boundary '%.200s'",
                input->boundary);
}

static bool replaces(const ScalarInput *later, const ScalarInput *earlier) {
    return later->scalar == earlier->scalar && later->condition == earlier->condition &&
           (later->what == earlier->what ||
            (later->condition >= 0 && KIND_OF[later->what] != KIND_OF[earlier->what]));
}

static void put_in_force(ScalarPlan *plan, ScalarInput input) {
    int kept = 0;
    for (int i = 0; i < plan->inputs; i++)
        if (!replaces(&input, &plan->input[i]))
            plan->input[kept++] = plan->input[i];
    input.boundary = NULL;
    plan->input[kept] = input;
    plan->inputs = kept + 1;
}

/* What is left out comes first, to be replaced. A buoyant scalar starts where it has no force. */
static fcfv_status choose_inputs(ScalarPlan *plan, const FlowData *data, fcfv_error *error) {
    for (int s = 0; s < data->scalars && plan->unsteady; s++) {
        const ScalarData *scalar = &data->scalar[s];
        if (is_buoyant(scalar))
            put_in_force(plan, (ScalarInput){s, FCFV_SCALAR_INITIAL, .constant = scalar->reference,
                                             .condition = -1});
    }
    for (size_t i = 0; i < plan->list->inputs; i++) {
        ScalarInput input = plan->list->input[i];
        input.condition = -1;
        if (is_on_boundary(input.what) && find_condition(plan, &input, error) != FCFV_OK) {
            blame_input(plan, data, &input, error);
            return FCFV_BAD_INPUT;
        }
        if (plan->unsteady || input.what != FCFV_SCALAR_INITIAL)
            put_in_force(plan, input);
    }
    return FCFV_OK;
}

static fcfv_status list_faces(ScalarPlan *plan, const FlowData *data, Pool *pool,
                              fcfv_error *error) {
    const Mesh *mesh = plan->mesh;
    int *condition = NEW(pool, int, mesh->faces);
    TRY(pool_check(pool, error));
    TRY(assign_conditions(mesh, plan->problem, condition, error));
    for (int f = 0; f < mesh->faces; f++)
        if (!bounds_fluid(mesh, data, f))
            condition[f] = -1;
    TRY(lists_by_key(condition, mesh->faces, 1, plan->problem->condition_count, &plan->faces, pool,
                     error));
    pool_release(pool, condition);
    return FCFV_OK;
}

static fcfv_status place_on_boundary(const ScalarPlan *plan, const ScalarInput *input,
                                     FlowData *data, fcfv_error *error) {
    const Mesh *mesh = plan->mesh;
    const int faces = list_length(&plan->faces, input->condition);
    for (int k = 0; k < faces; k++)
        data->scalar[input->scalar]
            .kind[data->slot[list_items(&plan->faces, input->condition)[k]]] =
            (uint8_t)KIND_OF[input->what];
    const char *name = plan->problem->conditions[input->condition].boundary;
    const Group *group = name ? &mesh->group[fcfv_mesh_find_boundary(mesh, name)] : NULL;
    if (faces == 0 && group && !bounds_fluid(mesh, data, group->face[0]))
        return FAIL(error, FCFV_BAD_INPUT, "%s, so it takes no condition for a scalar",
                    mesh_on_axis(mesh, group->face[0])
                        ? "an axis lies inside the fluid"
                        : "the fluid goes on across a periodic side");
    return FCFV_OK;
}

static fcfv_status make_room(const ScalarPlan *plan, const ScalarInput *input, FlowData *data,
                             fcfv_error *error) {
    ScalarData *scalar = &data->scalar[input->scalar];
    if (is_on_boundary(input->what))
        return place_on_boundary(plan, input, data, error);
    if (input->what == FCFV_SCALAR_INITIAL || input->function || input->constant != 0)
        *(input->what == FCFV_SCALAR_SOURCE ? &scalar->source : &scalar->initial) =
            NEW(&data->pool, double, (size_t)plan->mesh->cells * scalar->cell_modes);
    return pool_check(&data->pool, error);
}

static fcfv_status start_scalar(const Mesh *mesh, const ScalarData *asked, FlowData *data,
                                ScalarData *scalar, fcfv_error *error) {
    const int degree = scalar_degree(data->degree), faces = mesh_boundary_faces(mesh);
    *scalar = *asked;
    scalar->name = pool_string(&data->pool, asked->name, strlen(asked->name));
    mesh_from_user(mesh, asked->buoyancy, scalar->buoyancy);
    scalar->face_modes = count_modes(mesh->dimension - 1, degree);
    scalar->cell_modes = count_modes(mesh->dimension, degree + 1);
    scalar->kind = NEW(&data->pool, uint8_t, faces);
    scalar->given = NEW(&data->pool, double, (size_t)faces * scalar->face_modes);
    scalar->transfer = NEW(&data->pool, double, faces);
    scalar->lowest = scalar->floor = INFINITY;
    scalar->highest = scalar->ceiling = -INFINITY;
    if (mesh->dimension == 2 && scalar->buoyancy[2] != 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the buoyancy of '%s' has a component along %c, but the mesh is 2D and normal "
                    "to that",
                    asked->name, "xyz"[mesh->axes[2]]);
    if (mesh->revolved && scalar->buoyancy[mesh->radial] != 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the buoyancy of '%s' must be along the axis of revolution, which is %c",
                    asked->name, "xyz"[mesh_axis(mesh)]);
    return pool_check(&data->pool, error);
}

/* ---- Sampling ---- */

static void take_range(ScalarData *scalar, fcfv_scalar_input what, Range range, bool survey) {
    if (what == FCFV_SCALAR_TRANSFER || range.least > range.most)
        return;
    if (what == FCFV_SCALAR_FLUX || what == FCFV_SCALAR_SOURCE) {
        double *largest =
            what == FCFV_SCALAR_FLUX ? &scalar->largest_flux : &scalar->largest_source;
        *largest = survey ? fmax(*largest, fmax(-range.least, range.most)) : *largest;
        scalar->floor = range.least < 0 ? -INFINITY : scalar->floor;
        scalar->ceiling = range.most > 0 ? INFINITY : scalar->ceiling;
        return;
    }
    scalar->floor = fmin(scalar->floor, range.least);
    scalar->ceiling = fmax(scalar->ceiling, range.most);
    if (survey) {
        scalar->lowest = fmin(scalar->lowest, range.least);
        scalar->highest = fmax(scalar->highest, range.most);
    }
}

static fcfv_status sample_input(const ScalarPlan *plan, const ScalarInput *input, double time,
                                bool survey, FlowData *data, fcfv_error *error) {
    Range range;
    TRY(project_scalar_input(plan, input, time, data, &range, error));
    if (input->what == FCFV_SCALAR_TRANSFER && range.least < 0)
        return FAIL(error, FCFV_BAD_INPUT, "it is as low as %g, but must not be negative",
                    range.least);
    take_range(&data->scalar[input->scalar], input->what, range, survey);
    return FCFV_OK;
}

static bool lacks_ambient(const ScalarPlan *plan, const ScalarInput *transfer) {
    for (const ScalarInput *input = plan->input; input < plan->input + plan->inputs; input++)
        if (input->scalar == transfer->scalar && input->condition == transfer->condition &&
            input->what == FCFV_SCALAR_AMBIENT)
            return false;
    return true;
}

/* An ambient or an initial value that is left out is zero. */
static void take_implied_zeros(const ScalarPlan *plan, FlowData *data) {
    for (const ScalarInput *input = plan->input; input < plan->input + plan->inputs; input++)
        if (input->what == FCFV_SCALAR_TRANSFER && lacks_ambient(plan, input))
            take_range(&data->scalar[input->scalar], FCFV_SCALAR_AMBIENT, (Range){0, 0}, true);
    for (ScalarData *scalar = data->scalar; scalar < data->scalar + data->scalars; scalar++)
        if ((plan->unsteady && !scalar->initial) || scalar->lowest > scalar->highest)
            take_range(scalar, FCFV_SCALAR_INITIAL, (Range){0, 0}, true);
}

fcfv_status scalars_sample(ScalarPlan *plan, double time, Pool *pool, FlowData *data,
                           fcfv_error *error) {
    const ScalarList *list = plan->list;
    if (list->scalars == 0)
        return FCFV_OK;
    data->scalar = NEW(&data->pool, ScalarData, list->scalars);
    plan->input = NEW(pool, ScalarInput, list->scalars + list->inputs);
    TRY(pool_check(&data->pool, error));
    TRY(pool_check(pool, error));
    data->scalars = (int)list->scalars;
    for (int s = 0; s < data->scalars; s++)
        TRY(start_scalar(plan->mesh, &list->scalar[s], data, &data->scalar[s], error));
    TRY(choose_inputs(plan, data, error));
    TRY(list_faces(plan, data, pool, error));
    for (const ScalarInput *input = plan->input; input < plan->input + plan->inputs; input++) {
        fcfv_status status = make_room(plan, input, data, error);
        if (status == FCFV_OK)
            status = sample_input(plan, input, time, true, data, error);
        if (status == FCFV_BAD_INPUT)
            blame_input(plan, data, input, error);
        TRY(status);
    }
    take_implied_zeros(plan, data);
    return FCFV_OK;
}

static bool changes(const ScalarInput *input) {
    return input->in_time && input->what != FCFV_SCALAR_INITIAL;
}

fcfv_status scalars_move_to(const ScalarPlan *plan, double time, bool survey, FlowData *data,
                            fcfv_error *error) {
    for (int i = 0; i < plan->inputs; i++) {
        const ScalarInput *input = &plan->input[i];
        const fcfv_status status =
            changes(input) ? sample_input(plan, input, time, survey, data, error) : FCFV_OK;
        if (status == FCFV_BAD_INPUT)
            blame_input(plan, data, input, error);
        TRY(status);
    }
    return FCFV_OK;
}

bool scalars_change(const ScalarPlan *plan) {
    for (int i = 0; i < plan->inputs; i++)
        if (changes(&plan->input[i]))
            return true;
    return false;
}
