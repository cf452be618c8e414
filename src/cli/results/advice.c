#include "cli/results/advice.h"

/* The share by which the two measures of a wall's force may differ without a note. */
static const double RESOLVED = 0.1;
/* Forces under this share of the flow's stress times their area have cancelled, and say nothing. */
static const double CANCELLED = 1e-6;

/* The wall whose two measures of force are furthest apart, of those where that matters. */
typedef struct {
    const char *name;
    double gap, force, momentum_force;
} Coarsest;

static void compare_forces(const Results *results, const Record *loads, Coarsest *coarsest) {
    const double *force = record_vector(loads, LOAD_FORCE);
    const double *momentum_force = record_vector(loads, LOAD_MOMENTUM_FORCE);
    const double noise = CANCELLED * results->sizes.stress * record_scalar(loads, LOAD_AREA);
    const Coarsest wall = {loads->name, distance(force, momentum_force), norm(force),
                           norm(momentum_force)};
    if (wall.gap > RESOLVED * MAX(wall.force, wall.momentum_force) &&
        wall.gap > MAX(coarsest->gap, noise))
        *coarsest = wall;
}

static Coarsest find_coarsest(const Results *results) {
    Coarsest coarsest = {0};
    for (int b = 0; b < results->boundaries.count; b++) {
        const Record *loads = &results->boundaries.record[b];
        const Boundary *section = case_boundary(
            results->spec, results->mesh, fcfv_mesh_find_boundary(results->mesh, loads->name));
        if (section && section->type == TYPE_WALL)
            compare_forces(results, loads, &coarsest);
    }
    return coarsest;
}

/* Where a scheme is stabilised by beta, its force leaves that term out, and the term vanishes only
 * as the mesh is refined. */
void advise_on_mesh(const Results *results, Progress *progress) {
    const fcfv_scheme scheme = results->spec->problem.scheme;
    if (!fcfv_scheme_uses(scheme, "beta"))
        return;
    const Coarsest wall = find_coarsest(results);
    if (wall.name)
        progress_say(progress, FCFV_EVENT_NOTE,
                     "on '%.200s', force (%.4g) and momentum_force (%.4g) differ by %.0f %%, so "
                     "the mesh is coarse for the %s scheme: refine it, "
                     "or use scheme = second-order",
                     wall.name, wall.force, wall.momentum_force,
                     100 * wall.gap / MAX(wall.force, wall.momentum_force),
                     fcfv_scheme_names()[scheme]);
}
