#include "report/noise.h"

#include <string.h>

/* What Newton's default tolerance leaves, as a share of a size that the flow does have. */
static const double UNSOLVED = 1e-10;
/* What sums in double precision leave. It serves for sizes that may dwarf real results: a level of
 * pressure, or a speed that was guessed before the solve. */
static const double ROUNDED = 1e-13;

typedef struct {
    double stress, flow_rate;
    double arm; /* from the centre of moments to the farthest corner of the domain */
} Levels;

static Levels find_levels(const Results *results) {
    const fcfv_problem *problem = &results->spec->problem;
    const fcfv_mesh_info *mesh = &results->mesh_info;
    const double *centre = results->spec->reference.centre.item;
    Levels levels = {.stress = UNSOLVED * problem->density * problem->kinematic_viscosity *
                               results->solve.velocity / results->solve.length};
    for (int b = 0; b < results->boundaries.count; b++) {
        const Record *loads = &results->boundaries.record[b];
        levels.stress =
            fmax(levels.stress, ROUNDED * fabs(record_scalar(loads, LOAD_MEAN_PRESSURE)));
        levels.flow_rate =
            fmax(levels.flow_rate, UNSOLVED * fabs(record_scalar(loads, LOAD_FLOW_RATE)));
    }
    for (int i = 0; i < 3; i++)
        levels.arm = hypot(
            levels.arm, fmax(fabs(mesh->lower[i] - centre[i]), fabs(mesh->upper[i] - centre[i])));
    return levels;
}

static void mark_loads(const Results *results, const Levels *levels, NamedQuantity *load) {
    const double area = load[LOAD_AREA].value[0], force = levels->stress * area;
    const double share = load[LOAD_FLOW_RATE].value[0] == 0 ? UNSOLVED : ROUNDED; /* as on a wall */
    load[LOAD_FLOW_RATE].noise = fmax(levels->flow_rate, share * results->sizes.velocity * area);
    load[LOAD_MEAN_PRESSURE].noise = load[LOAD_PRESSURE_DROP].noise = levels->stress;
    load[LOAD_FORCE].noise = load[LOAD_PRESSURE_FORCE].noise = force;
    load[LOAD_VISCOUS_FORCE].noise = load[LOAD_MOMENTUM_FORCE].noise = force;
    load[LOAD_COEFFICIENT].noise = force / results->scales.force;
    load[LOAD_DRAG].noise = load[LOAD_LIFT].noise = load[LOAD_COEFFICIENT].noise;
    load[LOAD_MOMENT].noise = force * levels->arm;
}

static void mark_probe(const PointFields *fields, const Levels *levels, NamedQuantity *value) {
    for (int f = 0; f < fields->count; f++) {
        const PointField *field = &fields->field[f];
        value[f].noise = strcmp(field->name, "pressure") == 0
                             ? levels->stress
                             : fmax(UNSOLVED * norm(value[f].value), ROUNDED * field->size);
    }
}

void mark_noise(Results *results) {
    const Levels levels = find_levels(results);
    for (int b = 0; b < results->boundaries.count; b++)
        mark_loads(results, &levels, results->boundaries.record[b].quantity);
    for (int p = 0; p < results->probes.count; p++)
        mark_probe(&results->fields, &levels, &results->probes.record[p].quantity[PROBE_FIELDS]);
    if (results->overall.count > 0)
        results->overall.quantity[OVERALL_PRESSURE_DROP].noise = levels.stress;
}
