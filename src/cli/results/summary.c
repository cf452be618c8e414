#include "cli/results/summary.h"

#include "base/clock.h"
#include "base/memory.h"
#include "case/keys.h"
#include "cli/json.h"

static json_t *describe_reference(const Case *spec, const Scales *scales) {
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

static json_t *with_problem(json_t *summary, const Results *results, const Scales *scales) {
    const fcfv_problem *problem = &results->spec->problem;
    const fcfv_mesh_info mesh = fcfv_mesh_describe(results->mesh);
    const fcfv_summary solve = fcfv_solver_summary(results->solver);
    summary = json_with(summary, "version", json_string(fcfv_version()));
    summary = json_with(summary, "case", json_text(results->spec->ini.path));
    summary = json_with(summary, "scheme", json_string(SCHEME_NAMES[problem->scheme]));
    summary = json_with(summary, "equations", json_string(EQUATIONS_NAMES[problem->equations]));
    summary = json_with(summary, "dimension", json_integer(mesh.dimension));
    summary =
        json_with(summary, "axes", json_pack("[iii]", mesh.axes[0], mesh.axes[1], mesh.axes[2]));
    summary = json_with(summary, "kinematic_viscosity", json_measure(problem->kinematic_viscosity));
    summary = json_with(summary, "reynolds", json_measure(scales->reynolds));
    /* The solver's own figure is in the model's scales. */
    if (results->outcome != FCFV_OK)
        summary =
            json_with(summary, "reynolds_reached",
                      json_measure(scales->reynolds * solve.reynolds_reached / solve.reynolds));
    summary = json_with(summary, "model",
                        json_pack("{so so}", "length", json_measure(solve.length), "velocity",
                                  json_measure(solve.velocity)));
    summary = json_with(summary, "reference", describe_reference(results->spec, scales));
    summary = json_with(summary, "cells", json_integer(mesh.cells));
    return json_with(summary, "faces", json_integer(mesh.faces));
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

static json_t *describe_probes(const Results *results) {
    json_t *probes = json_object();
    for (int p = 0; p < results->spec->probe_count; p++) {
        const Probe *probe = &results->spec->probes[p];
        fcfv_sample sample;
        fcfv_sample_points(results->solver, 1, probe->at.item, &sample);
        probes = json_with(probes, probe->section->name,
                           json_pack("{so so so}", "at", json_vector(probe->at.item), "velocity",
                                     json_vector(sample.velocity), "pressure",
                                     json_measure(sample.pressure)));
    }
    return probes;
}

static json_t *describe_lines(const Results *results) {
    json_t *lines = json_object();
    for (int l = 0; l < results->spec->line_count; l++) {
        const Line *line = &results->spec->lines[l];
        int outside = 0;
        for (int p = 0; p < line->points; p++)
            outside += !results->lines[l].samples[p].inside;
        lines = json_with(lines, line->section->name,
                          json_pack("{so si si}", "file", json_text(line->file), "points",
                                    line->points, "outside", outside));
    }
    return lines;
}

static json_t *describe_errors(const fcfv_errors *measured, bool has_pressure) {
    json_t *errors = json_object();
    errors = json_with(errors, "velocity", json_measure(measured->velocity));
    errors = json_with(errors, "face_velocity", json_measure(measured->face_velocity));
    if (has_pressure) {
        errors = json_with(errors, "pressure", json_measure(measured->pressure));
        errors = json_with(errors, "face_pressure", json_measure(measured->face_pressure));
    }
    return json_with(errors, "stress", json_measure(measured->stress));
}

fcfv_status summary_build(Results *results, fcfv_error *error) {
    Case *spec = results->spec;
    const bool converged = results->outcome == FCFV_OK;
    const fcfv_summary solve = fcfv_solver_summary(results->solver);
    const Scales scales = scales_of(spec, results->mesh, results->solver);
    fcfv_errors errors = {0};
    if (converged && spec->has_exact)
        TRY(measure_errors(spec, results->solver, &errors, error));

    json_t *summary = json_pack("{sb so}", "converged", converged, "reason",
                                json_text(converged ? solve.reason : results->failure));
    summary = with_solve(with_problem(summary, results, &scales), &solve);
    if (converged) {
        summary = json_with(summary, "boundaries", summary_boundaries(results, &scales));
        summary = json_with(summary, "probes", describe_probes(results));
        summary = json_with(summary, "lines", describe_lines(results));
    }
    if (converged && spec->has_exact)
        summary = json_with(summary, "errors",
                            describe_errors(&errors, spec->exact_pressure.component[0] != NULL));
    summary = json_with(summary, "notes", json_incref(results->progress->notes));
    results->summary = json_with(summary, "warnings", json_incref(results->progress->warnings));
    return summary_update_costs(results, error);
}

fcfv_status summary_update_costs(Results *results, fcfv_error *error) {
    const fcfv_summary solve = fcfv_solver_summary(results->solver);
    const double now = clock_seconds();
    json_t *seconds = json_pack("{sf sf sf sf sf sf sf}", "read", results->read_seconds, "analyse",
                                solve.analyse_seconds, "assemble", solve.assemble_seconds, "factor",
                                solve.factor_seconds, "solve", solve.solve_seconds, "write",
                                now - results->solved_at, "total", now - results->started);
    results->summary = json_with(results->summary, "seconds", seconds);
    results->summary = json_with(results->summary, "peak_mb", json_measure(memory_peak() / 1e6));
    return json_check(results->summary, error);
}
