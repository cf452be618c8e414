#include "cli/results/summary.h"

#include "case/keys.h"
#include "cli/json.h"

static json_t *describe_reference(const Case *spec, const ReferenceScales *scales) {
    const Reference *given = &spec->reference;
    json_t *defaults = json_array();
    if (given->length == 0)
        defaults = json_then(defaults, json_string("length"));
    if (given->velocity == 0)
        defaults = json_then(defaults, json_string("velocity"));
    if (given->area == 0)
        defaults = json_then(defaults, json_string("area"));
    return json_pack("{so so so so so so so}", "length", json_measure(scales->length), "velocity",
                     json_measure(scales->velocity), "area", json_measure(scales->area), "density",
                     json_measure(spec->problem.density), "centre", json_vector(given->centre.item),
                     "direction", json_vector(given->direction.item), "defaults", defaults);
}

static json_t *describe_linear(const fcfv_summary *solve) {
    json_t *linear = json_object();
    linear = json_with(linear, "solver", json_string(LINEAR_NAMES[solve->linear]));
    linear = json_with(linear, "factorizations", json_integer(solve->factorizations));
    linear = json_with(linear, "iterations", json_integer(solve->linear_iterations));
    linear = json_with(linear, "factor_entries", json_integer(solve->factor_entries));
    return json_with(linear, "factor_flops", json_measure(solve->factor_flops));
}

static json_t *with_problem(json_t *summary, const Results *results) {
    const fcfv_problem *problem = &results->spec->problem;
    const fcfv_mesh_info *mesh = &results->mesh_info;
    const fcfv_summary *solve = &results->solve;
    const ReferenceScales *scales = &results->scales;
    summary = json_with(summary, "version", json_string(fcfv_version()));
    summary = json_with(summary, "case", json_string(results->case_path));
    summary = json_with(summary, "scheme",
                        json_string(fcfv_scheme_names()[fcfv_solver_scheme(results->solver)]));
    summary = json_with(summary, "degree", json_integer(results->degree));
    summary = json_with(summary, "equations", json_string(EQUATIONS_NAMES[problem->equations]));
    summary = json_with(summary, "dimension", json_integer(mesh->dimension));
    summary =
        json_with(summary, "axes", json_pack("[iii]", mesh->axes[0], mesh->axes[1], mesh->axes[2]));
    if (is_revolved(results))
        summary = json_with(summary, "axis", json_integer(results->spec->mesh.axis));
    summary = json_with(summary, "kinematic_viscosity", json_measure(problem->kinematic_viscosity));
    summary = json_with(summary, "reynolds", json_measure(scales->reynolds));
    if (results->outcome != FCFV_OK)
        summary = json_with(summary, "reynolds_reached", json_measure(results->reynolds_reached));
    summary = json_with(summary, "model",
                        json_pack("{so so}", "length", json_measure(solve->length), "velocity",
                                  json_measure(solve->velocity)));
    summary = json_with(summary, "reference", describe_reference(results->spec, scales));
    summary = json_with(summary, "cells", json_integer(mesh->cells));
    return json_with(summary, "faces", json_integer(mesh->faces));
}

static json_t *with_solve(json_t *summary, const fcfv_summary *solve) {
    const int residuals = solve->residuals ? solve->iterations + 1 : 0;
    summary = json_with(summary, "unknowns", json_integer(solve->unknowns));
    summary = json_with(summary, "nonzeros", json_integer(solve->nonzeros));
    summary = json_with(summary, "threads", json_integer(solve->threads));
    summary = json_with(summary, "newton",
                        json_pack("{si so}", "iterations", solve->iterations, "residuals",
                                  json_measures(solve->residuals, residuals)));
    summary = json_with(summary, "linear", describe_linear(solve));
    return json_with(summary, "mass",
                     json_pack("{so so}", "max_cell_flux", json_measure(solve->max_cell_flux),
                               "net_flux", json_measure(solve->net_flux)));
}

/* Adds nothing where there are no bars. */
static json_t *with_bars(json_t *object, const Record *record) {
    json_t *bars = json_object();
    for (int place = 0; place < record->count; place++)
        if (record_has_bar(record, place))
            bars = json_with(bars, record->quantity[place].name,
                             json_measure(record->quantity[place].bar));
    if (!bars || json_object_size(bars) > 0)
        return json_with(object, "error", bars);
    json_decref(bars);
    return object;
}

static json_t *describe_record(const Record *record) {
    json_t *object = json_object();
    for (int place = 0; place < record->count; place++)
        if (record_has(record, place)) {
            const NamedQuantity *quantity = &record->quantity[place];
            object = json_with(object, quantity->name,
                               quantity->kind == QUANTITY_NUMBER ? json_measure(quantity->value[0])
                                                                 : json_vector(quantity->value));
        }
    return with_bars(object, record);
}

static json_t *describe_records(const Records *records) {
    json_t *object = json_object();
    for (int r = 0; r < records->count; r++)
        object = json_with(object, records->record[r].name, describe_record(&records->record[r]));
    return object;
}

static json_t *describe_boundary(const Results *results, int b) {
    json_t *boundary = describe_record(&results->boundaries.record[b]);
    if (results->scalar_count == 0)
        return boundary;
    json_t *scalars = json_object();
    for (const ScalarResults *own = results->scalars;
         own < results->scalars + results->scalar_count; own++)
        scalars = json_with(scalars, own->name, describe_record(&own->boundaries.record[b]));
    return json_with(boundary, "scalars", scalars);
}

static json_t *describe_boundaries(const Results *results) {
    json_t *object = json_object();
    for (int b = 0; b < results->boundaries.count; b++)
        object =
            json_with(object, results->boundaries.record[b].name, describe_boundary(results, b));
    return object;
}

static json_t *describe_scalars(const Results *results) {
    json_t *object = json_object();
    for (int s = 0; s < results->scalar_count; s++)
        object = json_with(object, results->scalars[s].name,
                           describe_record(&results->scalars[s].whole));
    return object;
}

static json_t *describe_overall(const Results *results) {
    json_t *overall = describe_record(&results->overall);
    overall = json_with(overall, "from", json_string(results->inlet->name));
    return json_with(overall, "to", json_string(results->outlet->name));
}

static json_t *describe_estimate(const Results *results) {
    json_t *estimate = describe_record(&results->estimate), *runs = json_array();
    if (record_has(&results->estimate, ESTIMATE_ACCURACY))
        estimate = json_with(estimate, "met", json_boolean(results->met));
    const fcfv_run *run;
    const int count = fcfv_solver_runs(results->solver, &run);
    for (int r = 0; r < count; r++)
        runs = json_then(runs, json_pack("{ss si sf}", "scheme", fcfv_scheme_names()[run[r].scheme],
                                         "degree", run[r].degree, "seconds", run[r].seconds));
    return json_with(estimate, "runs", runs);
}

static json_t *describe_lines(const Results *results) {
    json_t *lines = json_object();
    for (int l = 0; l < results->line_count; l++) {
        const Line *line = results->lines[l].line;
        lines = json_with(lines, line->section->name,
                          json_pack("{so si si}", "file", json_text(line->file), "points",
                                    line->points, "outside", results->lines[l].outside));
    }
    return lines;
}

static json_t *with_costs(json_t *summary, const RunCosts *costs) {
    json_t *seconds =
        json_pack("{sf sf sf sf sf sf sf}", "read", costs->read, "analyse", costs->analyse,
                  "assemble", costs->assemble, "factor", costs->factor, "solve", costs->solve,
                  "write", costs->write, "total", costs->total);
    summary = json_with(summary, "seconds", seconds);
    return json_with(summary, "peak_mb", json_measure(costs->peak_mb));
}

static json_t *describe_time(const Signals *signals) {
    json_t *statistics = json_object();
    for (int c = 0; signals->has_statistics && c < signals->count; c++) {
        const Signal *own = &signals->signal[c];
        statistics =
            json_with(statistics, own->name,
                      json_pack("{so so so so so}", "mean", json_measure(own->mean), "min",
                                json_measure(own->min), "max", json_measure(own->max), "rms",
                                json_measure(own->rms), "frequency", json_measure(own->frequency)));
    }
    return json_pack("{so sI so}", "end", json_measure(signals->end), "steps",
                     (json_int_t)signals->steps, "statistics", statistics);
}

json_t *summary_json(const Results *results) {
    const bool converged = results->outcome == FCFV_OK;
    json_t *summary = json_pack("{sb ss}", "converged", converged, "reason", results->reason);
    summary = with_solve(with_problem(summary, results), &results->solve);
    if (converged) {
        summary = json_with(summary, "boundaries", describe_boundaries(results));
        summary = json_with(summary, "probes", describe_records(&results->probes));
        summary = json_with(summary, "lines", describe_lines(results));
    }
    if (results->zones.count > 0)
        summary = json_with(summary, "zones", describe_records(&results->zones));
    if (results->scalar_count > 0)
        summary = json_with(summary, "scalars", describe_scalars(results));
    if (results->outlet)
        summary = json_with(summary, "overall", describe_overall(results));
    if (results->errors.count > 0)
        summary = json_with(summary, "errors", describe_record(&results->errors));
    if (results->estimate.count > 0)
        summary = json_with(summary, "estimate", describe_estimate(results));
    if (results->signals)
        summary = json_with(summary, "time", describe_time(results->signals));
    summary = json_with(summary, "notes", json_messages(results->notes));
    summary = json_with(summary, "warnings", json_messages(results->warnings));
    return with_costs(summary, &results->costs);
}
