/* The loads on each boundary, as the summary gives them. */
#include "base/numeric.h"
#include "case/keys.h"
#include "cli/json.h"
#include "cli/results/summary.h"

/* The share by which the two measures of a wall's force may differ without a note. */
static const double RESOLVED = 0.1;

const Boundary *results_section(const Results *results, int boundary) {
    const Boundary *fallback = NULL;
    for (int b = 0; b < results->spec->boundary_count; b++) {
        const Boundary *candidate = &results->spec->boundaries[b];
        if (candidate->section->is_default)
            fallback = candidate;
        else if (fcfv_mesh_find_boundary(results->mesh, candidate->section->name) == boundary)
            return candidate;
    }
    return fallback;
}

/* The wall whose two measures of force are furthest apart, of those where that matters. */
typedef struct {
    const char *name;
    double gap, force, momentum_force;
} Coarsest;

/* A first-order scheme's force leaves out its stabilisation, which vanishes only as the mesh is
 * refined. Forces that cancel to round-off say nothing of that. */
static void compare_forces(const Results *results, const char *name, const fcfv_loads *loads,
                           Coarsest *coarsest) {
    const fcfv_problem *problem = &results->spec->problem;
    const fcfv_summary model = fcfv_solver_summary(results->solver);
    const double stress = problem->density * model.velocity *
                          (model.velocity + problem->kinematic_viscosity / model.length);
    const Coarsest wall = {name, distance(loads->force, loads->momentum_force), norm(loads->force),
                           norm(loads->momentum_force)};
    if (wall.gap > RESOLVED * MAX(wall.force, wall.momentum_force) &&
        wall.gap > MAX(coarsest->gap, 1e-6 * stress * loads->area))
        *coarsest = wall;
}

static void note_coarse_mesh(const Results *results, const Coarsest *wall) {
    const fcfv_scheme scheme = results->spec->problem.scheme;
    if (wall->name && scheme != FCFV_SECOND_ORDER)
        progress_say(results->progress, FCFV_EVENT_NOTE,
                     "on '%.200s', force (%.4g) and momentum_force (%.4g) differ by %.0f %%, so "
                     "the mesh is coarse for the %s scheme: refine it, or use scheme = "
                     "second-order",
                     wall->name, wall->force, wall->momentum_force,
                     100 * wall->gap / MAX(wall->force, wall->momentum_force),
                     SCHEME_NAMES[scheme]);
}

static json_t *with_loads(json_t *entry, const fcfv_loads *loads, const Vector coefficient) {
    entry = json_with(entry, "area", json_measure(loads->area));
    entry = json_with(entry, "flow_rate", json_measure(loads->flow_rate));
    entry = json_with(entry, "mean_pressure", json_measure(loads->mean_pressure));
    entry = json_with(entry, "force", json_vector(loads->force));
    entry = json_with(entry, "pressure_force", json_vector(loads->pressure_force));
    entry = json_with(entry, "viscous_force", json_vector(loads->viscous_force));
    entry = json_with(entry, "momentum_force", json_vector(loads->momentum_force));
    entry = json_with(entry, "coefficient", json_vector(coefficient));
    return json_with(entry, "moment", json_vector(loads->moment));
}

/* In 2D, lift is a quarter turn from drag: from the first axis of the plane towards the second. */
static json_t *with_drag(json_t *entry, const Results *results, const Vector coefficient) {
    const fcfv_mesh_info mesh = fcfv_mesh_describe(results->mesh);
    const double *along = results->spec->reference.direction.item;
    const int a = mesh.axes[0], b = mesh.axes[1];
    entry = json_with(entry, "cd", json_measure(dot(coefficient, along)));
    if (mesh.dimension == 3)
        return entry;
    return json_with(entry, "cl",
                     json_measure(coefficient[b] * along[a] - coefficient[a] * along[b]));
}

static json_t *describe_boundary(Results *results, int boundary, const char *name,
                                 const Scales *scales, Coarsest *coarsest) {
    const Reference *reference = &results->spec->reference;
    const fcfv_loads loads = fcfv_boundary_loads(results->solver, boundary, reference->centre.item);
    const Boundary *section = results_section(results, boundary);
    Vector coefficient;
    set_scaled(coefficient, 1 / scales->force, loads.force);
    json_t *entry = with_loads(json_object(), &loads, coefficient);
    if (!section || section->type != TYPE_WALL)
        return entry;
    compare_forces(results, name, &loads, coarsest);
    return reference->section ? with_drag(entry, results, coefficient) : entry;
}

json_t *summary_boundaries(Results *results, const Scales *scales) {
    json_t *boundaries = json_object();
    Coarsest coarsest = {0};
    for (int b = 0; b < fcfv_mesh_describe(results->mesh).boundaries; b++) {
        const fcfv_boundary_info info = fcfv_mesh_boundary(results->mesh, b);
        if (!info.interior)
            boundaries = json_with(boundaries, info.name,
                                   describe_boundary(results, b, info.name, scales, &coarsest));
    }
    note_coarse_mesh(results, &coarsest);
    return boundaries;
}
