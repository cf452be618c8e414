/* Inlets for a scheme that has a degree. The mesh's faces must carry the flow of the true opening,
 * with the slivers between its faces and a curved wall. That extra flow is spread over the whole
 * opening, since a face at the rim may be far thinner than its sliver.
 *
 * A sliver beside a slip wall is different: the scheme lets it carry its own flow. */
#include "base/sets.h"
#include "problem/inlet.h"
#include "problem/law_profile.h"
#include "problem/sampling.h"

/* A connected part of one condition's faces. */
typedef struct {
    bool walled;   /* if not, its flow is uniform */
    Vector normal; /* its integral */
    double wanted; /* the area of an inlet; for a constant velocity, the flow out */
    double flow;   /* out through its faces, before they are scaled */
} Opening;

typedef struct {
    const fcfv_problem *problem;
    const int *condition;
    FlowData *data;
    Pool pool;
    const Shell *shell;
    Shell bare;       /* the shell, where there are no walls to lend theirs */
    int *root;        /* [facets]: where its opening is, or -1 */
    Opening *opening; /* [facets] */
    double *area;     /* [conditions] */
} Inflow;

static const fcfv_condition *condition_of(const Inflow *inflow, int facet) {
    return &inflow->problem->conditions[inflow->condition[inflow->shell->face[facet]]];
}

static double flow_out(const Inflow *inflow, int facet) {
    return given_flow(inflow->shell->mesh, inflow->data, inflow->shell->face[facet]);
}

/* Whether its flow is ours to set. A function is taken as it is. */
static bool is_scaled(const fcfv_condition *own) {
    return !own->data.function && (is_inlet(own) || own->kind == FCFV_VELOCITY);
}

/* A constant velocity may enter by some faces and leave by others. */
static bool are_joined(const Inflow *inflow, int a, int b) {
    if (condition_of(inflow, a) != condition_of(inflow, b))
        return false;
    return is_inlet(condition_of(inflow, a)) || flow_out(inflow, a) * flow_out(inflow, b) > 0;
}

static void find_openings(Inflow *inflow) {
    const Shell *shell = inflow->shell;
    for (int f = 0; f < shell->facets; f++)
        inflow->root[f] =
            is_scaled(condition_of(inflow, f)) && !mesh_on_axis(shell->mesh, shell->face[f]) ? f
                                                                                             : -1;
    for (int slot = 0; slot < shell->start[shell->facets]; slot++) {
        const int own = shell->facet_of_slot[slot], other = shell_across(shell, slot);
        if (inflow->root[own] >= 0 && other >= 0 && inflow->root[other] >= 0 &&
            are_joined(inflow, own, other))
            join_sets(inflow->root, own, other);
    }
    for (int f = 0; f < shell->facets; f++)
        if (inflow->root[f] >= 0)
            inflow->root[f] = find_root(inflow->root, f);
}

/* What a facet adds to `wanted`. A moving wall takes its share of a constant velocity along. */
static double wanted_of(const Inflow *inflow, int facet) {
    const FlowData *data = inflow->data;
    const int face = inflow->shell->face[facet];
    if (is_inlet(condition_of(inflow, facet)))
        return true_area(inflow->shell->mesh, data, face);
    double wanted = flow_out(inflow, facet);
    for (int k = 0; data->walls && k < list_length(&data->slivers, face); k++) {
        const Sliver *sliver = &data->walls->sliver[list_items(&data->slivers, face)[k]];
        if (sliver->other == face && data->kind[sliver->wall] == FACE_VELOCITY)
            wanted += dot(sliver->area, face_datum(data, face)->value) -
                      dot(sliver->area, face_datum(data, sliver->wall)->value);
    }
    return wanted;
}

static void survey_openings(Inflow *inflow) {
    const Shell *shell = inflow->shell;
    for (int f = 0; f < shell->facets; f++) {
        if (inflow->root[f] < 0)
            continue;
        Opening *opening = &inflow->opening[inflow->root[f]];
        const double wanted = wanted_of(inflow, f);
        opening->wanted += wanted;
        inflow->area[inflow->condition[shell->face[f]]] += wanted;
        add_scaled(opening->normal, shell_area(shell, f), shell_normal(shell, f));
        for (int slot = shell->start[f]; slot < shell->start[f + 1]; slot++) {
            const int other = shell_across(shell, slot);
            opening->walled |= other >= 0 && inflow->root[other] != inflow->root[f] &&
                               inflow->data->kind[shell->face[other]] != FACE_SYMMETRY &&
                               inflow->data->kind[shell->face[other]] != FACE_INTERIOR &&
                               inflow->data->kind[shell->face[other]] != FACE_AXIS;
        }
    }
}

static fcfv_status check_openings(const Inflow *inflow, fcfv_error *error) {
    const Shell *shell = inflow->shell;
    for (int i = 0; i < inflow->problem->condition_count; i++) {
        const fcfv_condition *own = &inflow->problem->conditions[i];
        if (needs_shaping(own) && check_area(inflow->area[i], error) != FCFV_OK) {
            blame_condition(own, error);
            return FCFV_BAD_INPUT;
        }
    }
    for (int f = 0; f < shell->facets; f++)
        if (inflow->root[f] >= 0 && condition_of(inflow, f)->developed &&
            check_turn(shell->mesh, shell->face[f], inflow->opening[inflow->root[f]].normal,
                       error) != FCFV_OK) {
            blame_condition(condition_of(inflow, f), error);
            return FCFV_BAD_INPUT;
        }
    return FCFV_OK;
}

/* The mean speed of a facet's inlet, over time too. */
static double typical_speed(const Inflow *inflow, int facet) {
    const int index = inflow->condition[inflow->shell->face[facet]];
    const fcfv_condition *own = condition_of(inflow, facet);
    const double *amplitude = inflow->data->materials.amplitude;
    return own->data.constant[0] * (amplitude ? amplitude[index] : 1) /
           (own->kind == FCFV_INLET_FLOW_RATE ? inflow->area[index] : 1);
}

/* Gives each face of an inlet its profile, to no particular scale. */
static fcfv_status project_profiles(Inflow *inflow, fcfv_error *error) {
    const Shell *shell = inflow->shell;
    int *section = NEW(&inflow->pool, int, shell->facets);
    Profile *profile = NEW(&inflow->pool, Profile, shell->facets);
    TRY(pool_check(&inflow->pool, error));
    for (int f = 0; f < shell->facets; f++) {
        const int root = inflow->root[f];
        section[f] = root >= 0 && condition_of(inflow, f)->developed && inflow->opening[root].walled
                         ? root
                         : -1;
        profile[f][0] = 1;
    }
    TRY(find_profiles(shell, inflow->data, section, profile, error));
    for (int f = 0; f < shell->facets; f++)
        if (section[f] == f)
            TRY(fit_profile_to_law(shell, inflow->data, section, f, typical_speed(inflow, f),
                                   profile, error));
    for (int f = 0; f < shell->facets; f++)
        if (inflow->root[f] >= 0 && is_inlet(condition_of(inflow, f)))
            TRY(project_speed(shell->mesh, shell->face[f], profile[f], inflow->data, error));
    return FCFV_OK;
}

static void scale_face(Inflow *inflow, int facet) {
    const int face = inflow->shell->face[facet];
    const fcfv_condition *own = condition_of(inflow, facet);
    const Opening *opening = &inflow->opening[inflow->root[facet]];
    Datum *datum = face_datum(inflow->data, face);
    if (opening->flow == 0)
        return;
    double scale = opening->wanted / opening->flow;
    if (!is_inlet(own)) {
        const double *n = shell_normal(inflow->shell, facet);
        add_scaled(datum->value, (scale - 1) * dot(datum->value, n), n);
        return;
    }
    scale *= -own->data.constant[0];
    if (own->kind == FCFV_INLET_FLOW_RATE)
        scale /= inflow->area[inflow->condition[face]];
    set_scaled(datum->value, scale, datum->value);
    set_scaled(datum->transposed, scale, datum->transposed);
    Vector *mode = face_variation(inflow->data, face);
    for (int i = 0; i < inflow->data->face_modes; i++)
        set_scaled(mode[i], scale, mode[i]);
}

static fcfv_status shape(const Mesh *mesh, Inflow *inflow, fcfv_error *error) {
    const Walls *walls = inflow->data->walls;
    if (!walls)
        TRY(shell_create(mesh, inflow->data->kind, 0, &inflow->pool, &inflow->bare, error));
    const Shell *shell = inflow->shell = walls ? walls->shell : &inflow->bare;
    inflow->root = NEW(&inflow->pool, int, shell->facets);
    inflow->opening = NEW(&inflow->pool, Opening, shell->facets);
    inflow->area = NEW(&inflow->pool, double, inflow->problem->condition_count);
    TRY(pool_check(&inflow->pool, error));
    find_openings(inflow);
    survey_openings(inflow);
    TRY(check_openings(inflow, error));
    TRY(project_profiles(inflow, error));
    for (int f = 0; f < shell->facets; f++)
        if (inflow->root[f] >= 0)
            inflow->opening[inflow->root[f]].flow += flow_out(inflow, f);
    for (int f = 0; f < shell->facets; f++)
        if (inflow->root[f] >= 0)
            scale_face(inflow, f);
    return FCFV_OK;
}

fcfv_status project_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                           FlowData *data, fcfv_error *error) {
    Inflow inflow = {problem, condition, data, .shell = NULL};
    const fcfv_status status = shape(mesh, &inflow, error);
    pool_free(&inflow.pool);
    return status;
}
