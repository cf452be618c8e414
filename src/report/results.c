#include "report/results.h"

#include <string.h>

#include "base/clock.h"
#include "base/format.h"
#include "base/memory.h"
#include "report/noise.h"
#include "report/scalars.h"
#include "report/zones.h"

/* An outflow whose mean speed is under this share of the flow's velocity is no through flow. */
static const double LEAST_OUTFLOW = 1e-9;

ReferenceScales reference_scales(const Case *spec, const fcfv_mesh *mesh,
                                 const fcfv_solver *solver) {
    const Reference *given = &spec->reference;
    const fcfv_summary model = fcfv_solver_summary(solver);
    ReferenceScales scales = {.length = given->length > 0 ? given->length : model.length,
                              .velocity = given->velocity > 0 ? given->velocity : model.velocity};
    const bool solid = fcfv_mesh_describe(mesh).dimension == 3 || fcfv_mesh_axis(mesh) >= 0;
    scales.area = given->area > 0 ? given->area : pow(scales.length, solid ? 2 : 1);
    scales.reynolds = scales.velocity * scales.length / spec->problem.kinematic_viscosity;
    scales.force = spec->problem.density * scales.velocity * scales.velocity * scales.area / 2;
    return scales;
}

SchemeTitle scheme_title(const fcfv_solver *solver) {
    const char *name = fcfv_scheme_names()[fcfv_solver_scheme(solver)];
    const int degree = fcfv_solver_degree(solver);
    SchemeTitle title;
    if (degree > 0)
        format_text(title.text, sizeof title.text, "%s scheme of degree %d", name, degree);
    else
        format_text(title.text, sizeof title.text, "%s scheme", name);
    return title;
}

const char *extent_remark(const Results *results) {
    if (is_revolved(results))
        return "; all is for the whole revolution";
    return results->mesh_info.dimension == 2 ? "; all is for each unit of depth" : "";
}

/* ---- Boundaries ---- */

static void set_loads(NamedQuantity *load, const Results *results, int boundary) {
    const fcfv_loads loads =
        fcfv_boundary_loads(results->solver, boundary, results->spec->reference.centre.item);
    Vector coefficient;
    set_scaled(coefficient, 1 / results->scales.force, loads.force);
    load[LOAD_AREA] = quantity_scalar("area", "Area", loads.area);
    load[LOAD_FLOW_RATE] = quantity_scalar("flow_rate", "Flow rate", loads.flow_rate);
    load[LOAD_MEAN_PRESSURE] =
        quantity_scalar("mean_pressure", "Mean pressure", loads.mean_pressure);
    load[LOAD_FORCE] = quantity_vector("force", "Force", QUANTITY_VECTOR, loads.force);
    load[LOAD_PRESSURE_FORCE] =
        quantity_vector("pressure_force", "Pressure part", QUANTITY_VECTOR, loads.pressure_force);
    load[LOAD_VISCOUS_FORCE] =
        quantity_vector("viscous_force", "Viscous part", QUANTITY_VECTOR, loads.viscous_force);
    load[LOAD_MOMENTUM_FORCE] =
        quantity_vector("momentum_force", NULL, QUANTITY_VECTOR, loads.momentum_force);
    load[LOAD_COEFFICIENT] =
        quantity_vector("coefficient", "Coefficient", QUANTITY_VECTOR, coefficient);
    load[LOAD_MOMENT] = quantity_vector("moment", "Moment", QUANTITY_MOMENT, loads.moment);
    for (int place = LOAD_FORCE; is_revolved(results) && place <= LOAD_MOMENT; place++)
        load[place].shown = 1U << results->spec->mesh.axis;
}

/* In 2D, lift is a quarter turn from drag: from the first axis of the plane towards the second. */
static void set_drag(NamedQuantity *load, const Results *results) {
    const double *coefficient = load[LOAD_COEFFICIENT].value;
    const double *along = results->spec->reference.direction.item;
    const int a = results->mesh_info.axes[0], b = results->mesh_info.axes[1];
    load[LOAD_DRAG] = quantity_scalar("cd", NULL, dot(coefficient, along));
    if (results->mesh_info.dimension == 2 && !is_revolved(results))
        load[LOAD_LIFT] =
            quantity_scalar("cl", NULL, coefficient[b] * along[a] - coefficient[a] * along[b]);
}

static fcfv_status set_bars(NamedQuantity *load, const Results *results, int boundary,
                            fcfv_error *error) {
    fcfv_load_bars bars;
    TRY(fcfv_boundary_bars(results->solver, boundary, results->spec->reference.centre.item, &bars,
                           error));
    load[LOAD_FLOW_RATE].bar = bars.flow_rate;
    load[LOAD_MEAN_PRESSURE].bar = bars.mean_pressure;
    load[LOAD_FORCE].bar = bars.force;
    load[LOAD_MOMENT].bar = bars.moment;
    load[LOAD_COEFFICIENT].bar = bars.force / results->scales.force;
    load[LOAD_DRAG].bar = load[LOAD_LIFT].bar = load[LOAD_COEFFICIENT].bar;
    return FCFV_OK;
}

static void set_drop(NamedQuantity *load, const Results *results, int boundary) {
    double drop, bar;
    if (!fcfv_periodic_drop(results->solver, boundary, &drop, &bar))
        return;
    load[LOAD_PRESSURE_DROP] = quantity_scalar("pressure_drop", "Pressure drop", drop);
    load[LOAD_PRESSURE_DROP].bar = bar;
}

static fcfv_status gather_boundaries(Results *results, fcfv_error *error) {
    Records *boundaries = &results->boundaries;
    boundaries->record = NEW(&results->pool, Record, results->mesh_info.boundaries);
    results->boundary_numbers = NEW(&results->pool, int, results->mesh_info.boundaries);
    TRY(pool_check(&results->pool, error));
    for (int b = 0; b < results->mesh_info.boundaries; b++) {
        const fcfv_boundary_info info = fcfv_mesh_boundary(results->mesh, b);
        const Boundary *section = case_boundary(results->spec, results->mesh, b);
        /* A patch group repeats its patches, so it is reported only where the case uses it. */
        if ((info.interior && fcfv_mesh_outer_faces(results->mesh, b) == 0) ||
            (gathers_patches(results->mesh, b) && !section))
            continue;
        const Record record = record_create(&results->pool, info.name, LOADS);
        TRY(pool_check(&results->pool, error));
        set_loads(record.quantity, results, b);
        set_drop(record.quantity, results, b);
        if (results->spec->reference.section && section && section->type == TYPE_WALL)
            set_drag(record.quantity, results);
        if (fcfv_has_error_bars(results->solver))
            TRY(set_bars(record.quantity, results, b, error));
        results->boundary_numbers[boundaries->count] = b;
        boundaries->record[boundaries->count++] = record;
    }
    return FCFV_OK;
}

static double outflow(const Record *loads) {
    return record_scalar(loads, LOAD_FLOW_RATE);
}

static const Boundary *periodic_section(const Results *results, const Record *loads) {
    const int boundary = results->boundary_numbers[loads - results->boundaries.record];
    const Boundary *section = case_boundary(results->spec, results->mesh, boundary);
    return section && section->type == TYPE_PERIODIC ? section : NULL;
}

/* NULL unless the section of that very side has a pressure drop or a flow rate. */
static Expression *drive_of(const Results *results, const Record *side) {
    const Boundary *section = periodic_section(results, side);
    const int boundary = results->boundary_numbers[side - results->boundaries.record];
    return fcfv_mesh_find_boundary(results->mesh, section->section->name) == boundary
               ? section->scalar.component[0]
               : NULL;
}

/* The drop that was given, or solved for. The mean pressures of a periodic pair differ by that only
 * to the accuracy of the scheme, which is poor in a stiff plug. */
static void take_periodic_drop(const Results *results, NamedQuantity *drop) {
    const bool backward = !drive_of(results, results->inlet) && drive_of(results, results->outlet);
    const Record *side = backward ? results->outlet : results->inlet;
    if (record_has(side, LOAD_PRESSURE_DROP)) {
        *drop = side->quantity[LOAD_PRESSURE_DROP];
    } else if (drive_of(results, side) || !periodic_section(results, side)->scalar.component[0]) {
        results->spec->scope.time = fcfv_solver_time(results->solver);
        drop->value[0] = expression_at(drive_of(results, side), (Vector){0});
        drop->bar = fcfv_has_error_bars(results->solver) ? 0 : NAN;
    }
    drop->value[0] = backward ? 0 - drop->value[0] : drop->value[0];
}

static fcfv_status gather_overall(Results *results, fcfv_error *error) {
    const Record *in = NULL, *out = NULL;
    for (int b = 0; b < results->boundaries.count; b++) {
        const Record *loads = &results->boundaries.record[b];
        if (!in || outflow(loads) < outflow(in))
            in = loads;
        if (!out || outflow(loads) > outflow(out))
            out = loads;
    }
    const double least = LEAST_OUTFLOW * results->sizes.velocity;
    if (in == out || !(outflow(out) > least * record_scalar(out, LOAD_AREA)))
        return FCFV_OK;
    results->inlet = in;
    results->outlet = out;
    results->overall = record_create(&results->pool, "overall", OVERALLS);
    TRY(pool_check(&results->pool, error));
    const NamedQuantity *high = &in->quantity[LOAD_MEAN_PRESSURE];
    const NamedQuantity *low = &out->quantity[LOAD_MEAN_PRESSURE];
    NamedQuantity *drop = &results->overall.quantity[OVERALL_PRESSURE_DROP];
    *drop = quantity_scalar("pressure_drop", NULL, high->value[0] - low->value[0]);
    drop->bar = high->bar + low->bar;
    if (periodic_section(results, in) && periodic_section(results, out))
        take_periodic_drop(results, drop);
    return FCFV_OK;
}

/* ---- Probes and lines ---- */

static fcfv_status sample_probe(Results *results, const Probe *probe, Record *record,
                                fcfv_error *error) {
    const PointFields *fields = &results->fields;
    *record = record_create(&results->pool, probe->section->name, PROBE_FIELDS + fields->count);
    TRY(pool_check(&results->pool, error));
    record->quantity[PROBE_POSITION] =
        quantity_vector("at", "Position", QUANTITY_POSITION, probe->at.item);
    for (int f = 0; f < fields->count; f++) {
        const PointField *field = &fields->field[f];
        Vector value;
        TRY(fcfv_field_at_points(results->solver, field->name, 1, probe->at.item, value, error));
        NamedQuantity *quantity = &record->quantity[PROBE_FIELDS + f];
        *quantity = field->components == 1
                        ? quantity_scalar(field->name, field->title, value[0])
                        : quantity_vector(field->name, field->title, QUANTITY_VECTOR, value);
        quantity->shown = is_revolved(results) ? ~0U : 0; /* with the swirl */
        if (fcfv_has_error_bars(results->solver))
            TRY(fcfv_field_bars(results->solver, field->name, 1, probe->at.item, &quantity->bar,
                                error));
    }
    return FCFV_OK;
}

static fcfv_status sample_line(Results *results, const Line *line, LineSamples *sampled,
                               fcfv_error *error) {
    const PointFields *fields = &results->fields;
    Pool *pool = &results->pool;
    *sampled = (LineSamples){.line = line,
                             .points = NEW(pool, double, 3 * line->points),
                             .values = NEW(pool, double *, fields->count)};
    TRY(pool_check(pool, error));
    for (int p = 0; p < line->points; p++)
        line_point(line, p, &sampled->points[3 * p]);
    for (int f = 0; f < fields->count; f++) {
        sampled->values[f] = NEW(pool, double, line->points * fields->field[f].components);
        TRY(pool_check(pool, error));
        TRY(fcfv_field_at_points(results->solver, fields->field[f].name, line->points,
                                 sampled->points, sampled->values[f], error));
    }
    for (int p = 0; p < line->points; p++)
        sampled->outside += isnan(sampled->values[0][p * fields->field[0].components]) != 0;
    return FCFV_OK;
}

static fcfv_status gather_samples(Results *results, bool with_lines, fcfv_error *error) {
    const Case *spec = results->spec;
    Pool *pool = &results->pool;
    TRY(point_fields_list(pool, spec, results->solver, results->sizes, &results->fields, error));
    results->probes = (Records){NEW(pool, Record, spec->probe_count), spec->probe_count};
    results->lines = NEW(pool, LineSamples, spec->line_count);
    results->line_count = with_lines ? spec->line_count : 0;
    TRY(pool_check(pool, error));
    for (int p = 0; p < spec->probe_count; p++)
        TRY(sample_probe(results, &spec->probes[p], &results->probes.record[p], error));
    for (int l = 0; l < results->line_count; l++)
        TRY(sample_line(results, &spec->lines[l], &results->lines[l], error));
    return FCFV_OK;
}

/* ---- Errors ---- */

fcfv_status case_errors(Case *spec, const fcfv_solver *solver, fcfv_errors *errors,
                        fcfv_error *error) {
    spec->scope.time = fcfv_solver_time(solver);
    const fcfv_data velocity = field_data(&spec->exact_velocity);
    const fcfv_data pressure = field_data(&spec->exact_pressure);
    return fcfv_measure_errors(solver, &velocity,
                               spec->exact_pressure.component[0] ? &pressure : NULL, errors, error);
}

static fcfv_status gather_flow_errors(Results *results, fcfv_error *error) {
    fcfv_errors errors;
    TRY(case_errors(results->spec, results->solver, &errors, error));
    NamedQuantity *l2 = results->errors.quantity;
    l2[L2_VELOCITY] = quantity_scalar("velocity", NULL, errors.velocity);
    l2[L2_FACE_VELOCITY] = quantity_scalar("face_velocity", NULL, errors.face_velocity);
    if (results->spec->exact_pressure.component[0]) {
        l2[L2_PRESSURE] = quantity_scalar("pressure", NULL, errors.pressure);
        l2[L2_FACE_PRESSURE] = quantity_scalar("face_pressure", NULL, errors.face_pressure);
    }
    l2[L2_STRESS] = quantity_scalar("stress", NULL, errors.stress);
    return FCFV_OK;
}

static fcfv_status gather_errors(Results *results, fcfv_error *error) {
    const Case *spec = results->spec;
    bool any = spec->has_exact;
    for (int s = 0; s < spec->scalar_count; s++)
        any |= spec->scalars[s].exact != NULL;
    if (!any)
        return FCFV_OK;
    results->errors = record_create(&results->pool, "errors", L2_ERRORS + spec->scalar_count);
    TRY(pool_check(&results->pool, error));
    if (spec->has_exact)
        TRY(gather_flow_errors(results, error));
    return gather_scalar_errors(results, error);
}

static fcfv_status gather_estimate(Results *results, fcfv_error *error) {
    static const char *const NAMES[ESTIMATES] = {"roughness", "doubt", "accuracy"};
    double value;
    results->estimate = record_create(&results->pool, "estimate", ESTIMATES);
    TRY(pool_check(&results->pool, error));
    for (int place = 0; place < ESTIMATES; place++) {
        TRY(fcfv_estimate(results->solver, NAMES[place], &value, error));
        if (place != ESTIMATE_ACCURACY || !isnan(value))
            results->estimate.quantity[place] = quantity_scalar(NAMES[place], NULL, value);
    }
    TRY(fcfv_estimate(results->solver, "met", &value, error));
    results->met = value == 1;
    return FCFV_OK;
}

/* ---- The whole ---- */

fcfv_status results_gather(Results *results, const char *failure, fcfv_error *error) {
    const Case *spec = results->spec;
    const fcfv_summary *solve = &results->solve;
    const bool converged = results->outcome == FCFV_OK;
    results->solved_at = clock_seconds();
    results->mesh_info = fcfv_mesh_describe(results->mesh);
    results->solve = fcfv_solver_summary(results->solver);
    results->degree = fcfv_solver_degree(results->solver);
    results->scales = reference_scales(spec, results->mesh, results->solver);
    results->sizes = flow_sizes(&spec->problem, solve);
    /* The solver's own figure is in the model's scales. */
    results->reynolds_reached =
        converged ? NAN : results->scales.reynolds * solve->reynolds_reached / solve->reynolds;
    const char *reason = converged ? solve->reason : failure;
    results->reason = utf8_copy(&results->pool, reason, strlen(reason));
    results->case_path = utf8_copy(&results->pool, spec->ini.path, strlen(spec->ini.path));
    TRY(pool_check(&results->pool, error));
    if (converged) {
        TRY(gather_boundaries(results, error));
        TRY(gather_zones(&results->pool, results->spec, results->solver,
                         fcfv_mesh_axis(results->mesh), &results->zones, error));
        TRY(gather_overall(results, error));
        TRY(gather_samples(results, true, error));
        TRY(gather_estimate(results, error));
        mark_noise(results);
        TRY(gather_scalars(results, true, error));
        TRY(gather_errors(results, error));
    }
    results_update_costs(results);
    return FCFV_OK;
}

fcfv_status results_gather_row(Results *results, fcfv_error *error) {
    results->mesh_info = fcfv_mesh_describe(results->mesh);
    results->solve = fcfv_solver_summary(results->solver);
    results->scales = reference_scales(results->spec, results->mesh, results->solver);
    results->sizes = flow_sizes(&results->spec->problem, &results->solve);
    TRY(gather_boundaries(results, error));
    TRY(gather_zones(&results->pool, results->spec, results->solver, fcfv_mesh_axis(results->mesh),
                     &results->zones, error));
    TRY(gather_samples(results, false, error));
    TRY(gather_scalars(results, false, error));
    return gather_errors(results, error);
}

void results_update_costs(Results *results) {
    const fcfv_summary solve = fcfv_solver_summary(results->solver);
    const double now = clock_seconds();
    results->costs = (RunCosts){.read = results->costs.read,
                                .analyse = solve.analyse_seconds,
                                .assemble = solve.assemble_seconds,
                                .factor = solve.factor_seconds,
                                .solve = solve.solve_seconds,
                                .write = now - results->solved_at,
                                .total = now - results->started,
                                .peak_mb = memory_peak() / 1e6};
}

void results_free(Results *results) {
    pool_free(&results->pool);
    *results = (Results){0};
}
