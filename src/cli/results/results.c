#include "cli/results/results.h"

#include "base/clock.h"
#include "base/numeric.h"
#include "base/output.h"
#include "cli/json.h"
#include "cli/results/csv.h"
#include "cli/results/summary.h"
#include "report/report.h"

typedef enum { IF_CONVERGED, IF_RESTARTABLE, IF_MATRIX_WANTED, ALWAYS } Occasion;

typedef struct {
    const char *name;
    Occasion occasion;
    fcfv_status (*write)(Results *results, const char *path, fcfv_error *error);
} ResultFile;

static fcfv_status write_solution(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_solution(results->solver, path, error);
}

static fcfv_status write_boundary(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_boundary(results->solver, path, error);
}

static fcfv_status write_restart(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_restart(results->solver, path, error);
}

static fcfv_status write_matrix(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_matrix(results->solver, path, error);
}

static fcfv_status write_summary(Results *results, const char *path, fcfv_error *error) {
    Output output;
    TRY(summary_update_costs(results, error));
    TRY(output_open(&output, path, error));
    return output_close(&output, json_print(output.file, results->summary, error), error);
}

/* In the order of writing, after the lines. The summary stays last. */
static const ResultFile FILES[] = {
    {SOLUTION_FILE, IF_CONVERGED, write_solution}, {"boundary.vtu", IF_CONVERGED, write_boundary},
    {RESTART_FILE, IF_RESTARTABLE, write_restart}, {"matrix.mtx", IF_MATRIX_WANTED, write_matrix},
    {"report.html", ALWAYS, report_write},         {SUMMARY_FILE, ALWAYS, write_summary}};

static bool is_due(Occasion occasion, const Case *spec, fcfv_status outcome) {
    switch (occasion) {
    case IF_CONVERGED:
        return outcome == FCFV_OK;
    case IF_RESTARTABLE:
        return outcome == FCFV_OK || outcome == FCFV_CANCELLED;
    case IF_MATRIX_WANTED:
        return spec->write_matrix && outcome != FCFV_CANCELLED;
    default:
        return true;
    }
}

fcfv_status results_check_room(const Case *spec, Folder *folder, fcfv_error *error) {
    for (int l = 0; l < spec->line_count; l++)
        TRY(folder_check_room(folder, spec->lines[l].file, error));
    for (int f = 0; f < COUNT(FILES); f++)
        if (is_due(FILES[f].occasion, spec, FCFV_OK))
            TRY(folder_check_room(folder, FILES[f].name, error));
    return FCFV_OK;
}

static fcfv_status sample_line(Results *results, const Line *line, LineSamples *sampled,
                               fcfv_error *error) {
    *sampled = (LineSamples){line, NEW(&results->pool, double, 3 * line->points),
                             NEW(&results->pool, fcfv_sample, line->points)};
    TRY(pool_check(&results->pool, error));
    for (int p = 0; p < line->points; p++)
        line_point(line, p, &sampled->points[3 * p]);
    fcfv_sample_points(results->solver, line->points, sampled->points, sampled->samples);
    return FCFV_OK;
}

fcfv_status results_gather(Results *results, fcfv_error *error) {
    const Case *spec = results->spec;
    results->solved_at = clock_seconds();
    results->lines = NEW(&results->pool, LineSamples, spec->line_count);
    TRY(pool_check(&results->pool, error));
    for (int l = 0; l < spec->line_count && results->outcome == FCFV_OK; l++)
        TRY(sample_line(results, &spec->lines[l], &results->lines[l], error));
    return summary_build(results, error);
}

/* Outside the fluid a point keeps its row, without values. */
static fcfv_status write_line(const LineSamples *sampled, const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    fputs("x,y,z,u,v,w,p,distance\n", output.file);
    for (int p = 0; p < sampled->line->points; p++) {
        const double *x = &sampled->points[3 * p];
        const fcfv_sample *sample = &sampled->samples[p];
        const double *u = sample->velocity, blank = sample->inside ? 0 : NAN;
        const double row[] = {x[0],
                              x[1],
                              x[2],
                              u[0] + blank,
                              u[1] + blank,
                              u[2] + blank,
                              sample->pressure + blank,
                              distance(x, sampled->points)};
        for (int c = 0; c < COUNT(row); c++) {
            csv_number(output.file, row[c]);
            fputc(c + 1 < COUNT(row) ? ',' : '\n', output.file);
        }
    }
    return output_close(&output, FCFV_OK, error);
}

fcfv_status results_write(Results *results, Folder *folder, fcfv_error *error) {
    const char *path;
    for (int l = 0; l < results->spec->line_count && results->outcome == FCFV_OK; l++) {
        TRY(folder_stage(folder, results->spec->lines[l].file, &path, error));
        TRY(write_line(&results->lines[l], path, error));
    }
    for (int f = 0; f < COUNT(FILES); f++)
        if (is_due(FILES[f].occasion, results->spec, results->outcome)) {
            TRY(folder_stage(folder, FILES[f].name, &path, error));
            TRY(FILES[f].write(results, path, error));
        }
    return folder_commit(folder, error);
}

void results_free(Results *results) {
    json_decref(results->summary);
    pool_free(&results->pool);
}

Scales scales_of(const Case *spec, const fcfv_mesh *mesh, const fcfv_solver *solver) {
    const Reference *given = &spec->reference;
    const fcfv_summary model = fcfv_solver_summary(solver);
    Scales scales = {.length = given->length > 0 ? given->length : model.length,
                     .velocity = given->velocity > 0 ? given->velocity : model.velocity};
    scales.area =
        given->area > 0 ? given->area : pow(scales.length, fcfv_mesh_describe(mesh).dimension - 1);
    scales.reynolds = scales.velocity * scales.length / spec->problem.kinematic_viscosity;
    scales.force = spec->problem.density * scales.velocity * scales.velocity * scales.area / 2;
    return scales;
}

fcfv_status measure_errors(Case *spec, const fcfv_solver *solver, fcfv_errors *errors,
                           fcfv_error *error) {
    const fcfv_data velocity = field_data(&spec->exact_velocity);
    const fcfv_data pressure = field_data(&spec->exact_pressure);
    return fcfv_measure_errors(solver, &velocity,
                               spec->exact_pressure.component[0] ? &pressure : NULL, errors, error);
}
