/* Whether a scalar is conserved, whether it stays within its data, and whether those fix it. */
#include "results/scalars.h"

/* An overshoot is worth a warning from this share of the scalar's range on. */
static const double NOTABLE_OVERSHOOT = 0.01;
/* A range under this share of the size that was expected is round-off. */
static const double NO_RANGE = 1e-6;
/* An inflow is worth one if its mean speed over the whole boundary is this share of U. */
static const double NOTABLE_INFLOW = 1e-3;
/* Where nothing flows, fluxes are set against this share of what diffusion would carry. */
static const double NO_FLUX = 1e-4;

typedef struct {
    double outflow, source, growth, sizes;
} Budget;

static Budget cell_budget(const System *system, int scalar, int cell) {
    const Mesh *mesh = system->on.mesh;
    const ScalarGain gain = system_scalar_gain(system, scalar, cell);
    Budget budget = {0, gain.source, gain.growth, fabs(gain.source) + fabs(gain.growth)};
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        if (!mesh_on_boundary(mesh, mesh->cell_face[k]))
            continue;
        const double flux = system_scalar_load(system, scalar, mesh->cell_face[k], 0).flux;
        budget.outflow += flux;
        budget.sizes += fabs(flux);
    }
    return budget;
}

static fcfv_status sum_budgets(const System *system, int scalar, Budget *all, fcfv_error *error) {
    const int cells = system->on.mesh->cells;
    Pool scratch = {0};
    Budget *budget = NEW(&scratch, Budget, cells);
    TRY(pool_check(&scratch, error));
#pragma omp parallel for schedule(dynamic, 256)
    for (int c = 0; c < cells; c++)
        budget[c] = cell_budget(system, scalar, c);
    *all = (Budget){0};
    for (int c = 0; c < cells; c++) {
        all->outflow += budget[c].outflow;
        all->source += budget[c].source;
        all->growth += budget[c].growth;
        all->sizes += budget[c].sizes;
    }
    pool_free(&scratch);
    return FCFV_OK;
}

static double overshoot_of(const ScalarData *data, const Extremes *extremes) {
    return fmax(fmax(data->floor - extremes->min, extremes->max - data->ceiling), 0);
}

fcfv_status summarise_scalar(const System *system, int scalar, fcfv_scalar_summary *summary,
                             fcfv_error *error) {
    const Discretisation *on = &system->on;
    const ScalarData *data = &on->data->scalar[scalar];
    Budget all;
    TRY(sum_budgets(system, scalar, &all, error));
    const Extremes extremes = scalar_extremes(system, scalar);
    const double least = NO_FLUX * data->diffusivity * scalar_size(system, scalar) *
                         pow(on->scales.length, mesh_components(on->mesh) - 2);
    *summary = (fcfv_scalar_summary){.outflow = all.outflow,
                                     .source = all.source,
                                     .growth = all.growth,
                                     .imbalance = fabs(all.outflow + all.growth - all.source) /
                                                  fmax(all.sizes, least),
                                     .min = extremes.min,
                                     .max = extremes.max,
                                     .overshoot = overshoot_of(data, &extremes)};
    return FCFV_OK;
}

static Extremes extreme_means(const System *system, int scalar) {
    Extremes extremes = {.min = INFINITY, .max = -INFINITY};
    for (int c = 0; c < system->on.mesh->cells; c++) {
        const double mean = system_scalar_mean(system, scalar, c);
        extremes.min = MIN(extremes.min, mean);
        extremes.max = MAX(extremes.max, mean);
    }
    return extremes;
}

void admit_present_values(const System *system, bool means_alone, ScalarData *scalar) {
    for (int s = 0; s < system->on.data->scalars; s++) {
        const Extremes extremes =
            means_alone ? extreme_means(system, s) : scalar_extremes(system, s);
        scalar[s].floor = fmin(scalar[s].floor, extremes.min);
        scalar[s].ceiling = fmax(scalar[s].ceiling, extremes.max);
    }
}

static void warn_of_overshoot(const System *system, int scalar, Monitor *monitor) {
    const ScalarData *data = &system->on.data->scalar[scalar];
    if (isinf(data->floor) && isinf(data->ceiling))
        return;
    const Extremes extremes = scalar_extremes(system, scalar);
    const double range = (isinf(data->ceiling) ? extremes.max : data->ceiling) -
                         (isinf(data->floor) ? extremes.min : data->floor);
    const double overshoot = overshoot_of(data, &extremes);
    if (!(range > NO_RANGE * scalar_size(system, scalar) && overshoot > NOTABLE_OVERSHOOT * range))
        return;
    const bool above = extremes.max - data->ceiling > data->floor - extremes.min;
    monitor_say(monitor, FCFV_EVENT_WARNING,
                "the scalar '%s' overshoots its data by %.3g, which is %.3g %% of its range: it is "
                "%.6g at %s, but cannot be %s %.6g. The mesh does not resolve a front or a jump in "
                "the data there; refine it, or smooth the data",
                data->name, overshoot, 100 * overshoot / range, above ? extremes.max : extremes.min,
                mesh_place(system->on.mesh, above ? extremes.max_at : extremes.min_at).text,
                above ? "above" : "below", above ? data->ceiling : data->floor);
}

void warn_of_overshoots(const System *system, Monitor *monitor) {
    for (int s = 0; s < system->on.data->scalars; s++)
        warn_of_overshoot(system, s, monitor);
}

/* What enters through those faces of a group that are open, or that are not, and have no value. */
static bool enters_blindly(const System *system, int scalar, const Group *group, bool open) {
    const Mesh *mesh = system->on.mesh;
    const FlowData *data = system->on.data;
    double inflow = 0, area = 0;
    for (int k = 0; k < group->outer_faces; k++) {
        const int f = group->face[k];
        area += mesh->face_area[f];
        if (data->scalar[scalar].kind[data->slot[f]] != SCALAR_FLUX ||
            !(open ? is_open(data->kind[f]) : data->kind[f] == FACE_VELOCITY))
            continue;
        Vector u;
        system_face_velocity(system, f, u);
        inflow += mesh->face_area[f] * fmax(-dot(u, mesh->face_normal[f]), 0);
    }
    return inflow > NOTABLE_INFLOW * system->on.scales.velocity * area;
}

static void warn_of_inflow(const System *system, bool open, Monitor *monitor) {
    const Mesh *mesh = system->on.mesh;
    for (int s = 0; s < system->on.data->scalars; s++)
        for (const Group *group = mesh->group; group < mesh->group + mesh->groups; group++)
            if (!is_patch_group(group) && enters_blindly(system, s, group, open))
                monitor_say(monitor, FCFV_EVENT_WARNING,
                            "fluid enters through '%.200s', where the scalar '%s' has no value, so "
                            "it brings whatever value is just inside; give it one there",
                            group->name, system->on.data->scalar[s].name);
}

void warn_of_blind_inlets(const System *system, Monitor *monitor) {
    warn_of_inflow(system, false, monitor);
}

void warn_of_blind_openings(const System *system, Monitor *monitor) {
    warn_of_inflow(system, true, monitor);
}
