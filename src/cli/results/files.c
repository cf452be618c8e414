#include "cli/results/files.h"

#include "base/output.h"
#include "cli/json.h"
#include "cli/results/csv.h"
#include "cli/results/remesh.h"
#include "cli/results/summary.h"
#include "report/report.h"

typedef enum {
    IF_CONVERGED,
    IF_DETAILED,
    IF_RESTARTABLE,
    IF_MATRIX_WANTED,
    IF_INACCURATE,
    ALWAYS
} Occasion;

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

static fcfv_status write_detail(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_detail(results->solver, path, error);
}

static fcfv_status write_restart(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_restart(results->solver, path, error);
}

static fcfv_status write_matrix(Results *results, const char *path, fcfv_error *error) {
    return fcfv_write_matrix(results->solver, path, error);
}

static fcfv_status write_report(Results *results, const char *path, fcfv_error *error) {
    return report_write(results, path, error);
}

static fcfv_status write_summary(Results *results, const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    results_update_costs(results);
    json_t *summary = summary_json(results);
    const fcfv_status status = json_print(output.file, summary, error);
    json_decref(summary);
    return output_close(&output, status, error);
}

/* In the order of writing, after the lines. The summary stays last. */
static const ResultFile FILES[] = {
    {SOLUTION_FILE, IF_CONVERGED, write_solution},  {"boundary.vtu", IF_CONVERGED, write_boundary},
    {"detail.vtu", IF_DETAILED, write_detail},      {RESTART_FILE, IF_RESTARTABLE, write_restart},
    {"matrix.mtx", IF_MATRIX_WANTED, write_matrix}, {SIZES_FILE, IF_INACCURATE, write_sizes},
    {"report.html", ALWAYS, write_report},          {SUMMARY_FILE, ALWAYS, write_summary}};

static bool is_due(Occasion occasion, const Case *spec, const fcfv_solver *solver,
                   fcfv_status outcome) {
    switch (occasion) {
    case IF_CONVERGED:
        return outcome == FCFV_OK;
    case IF_DETAILED:
        return outcome == FCFV_OK && fcfv_solver_degree(solver) > 0;
    case IF_RESTARTABLE:
        return outcome == FCFV_OK || outcome == FCFV_CANCELLED;
    case IF_MATRIX_WANTED:
        return spec->write_matrix && outcome != FCFV_CANCELLED;
    case IF_INACCURATE: /* as far as is known before the solve */
        return fcfv_scheme_uses(spec->problem.scheme, "accuracy");
    default:
        return true;
    }
}

fcfv_status results_check_room(const Case *spec, const fcfv_solver *solver, Folder *folder,
                               fcfv_error *error) {
    for (int l = 0; l < spec->line_count; l++)
        TRY(folder_check_room(folder, spec->lines[l].file, error));
    for (int f = 0; f < COUNT(FILES); f++)
        if (is_due(FILES[f].occasion, spec, solver, FCFV_OK))
            TRY(folder_check_room(folder, FILES[f].name, error));
    return FCFV_OK;
}

static void write_line_header(FILE *file, const PointFields *fields) {
    fputs("x,y,z,", file);
    for (const PointField *field = fields->field; field < fields->field + fields->count; field++)
        for (int c = 0; c < field->components; c++) {
            csv_text(file, field->columns[c]);
            fputc(',', file);
        }
    fputs("distance\n", file);
}

static void write_numbers(FILE *file, const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        csv_number(file, numbers[i]);
        fputc(',', file);
    }
}

/* Outside the fluid a point keeps its row, without values. */
static fcfv_status write_line(const LineSamples *sampled, const PointFields *fields,
                              const char *path, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    write_line_header(output.file, fields);
    for (int p = 0; p < sampled->line->points; p++) {
        const double *x = &sampled->points[3 * p];
        write_numbers(output.file, x, 3);
        for (int f = 0; f < fields->count; f++) {
            const int components = fields->field[f].components;
            write_numbers(output.file, &sampled->values[f][components * p], components);
        }
        csv_number(output.file, distance(x, sampled->points));
        fputc('\n', output.file);
    }
    return output_close(&output, FCFV_OK, error);
}

fcfv_status results_write(Results *results, Folder *folder, fcfv_error *error) {
    const char *path;
    for (int l = 0; l < results->line_count; l++) {
        TRY(folder_stage(folder, results->lines[l].line->file, &path, error));
        TRY(write_line(&results->lines[l], &results->fields, path, error));
    }
    for (int f = 0; f < COUNT(FILES); f++)
        if (is_due(FILES[f].occasion, results->spec, results->solver, results->outcome) &&
            (FILES[f].occasion != IF_INACCURATE || wants_finer_mesh(results))) {
            TRY(folder_stage(folder, FILES[f].name, &path, error));
            TRY(FILES[f].write(results, path, error));
        }
    return folder_commit(folder, error);
}
