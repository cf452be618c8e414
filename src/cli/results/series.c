#include "cli/results/series.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/format.h"
#include "base/grow.h"
#include "base/output.h"
#include "cli/json.h"
#include "cli/results/csv.h"
#include "cli/results/statistics.h"
#include "cli/results/sweep_table.h"

#define SERIES_FILE "solution.pvd"
#define FRAME_FILE "solution_%05zu.vtu"
#define FRAME_OPENING "<DataSet timestep=\""

/* Times are written with 15 digits. */
static const double ROUNDING = 1e-14;
/* Plots leave out this share of the run, which holds the pressure of an impulsive start. */
static const double UNPLOTTED = 0.01;

static fcfv_status gather_row(const Series *series, json_t **row, fcfv_error *error) {
    Results results = {.spec = series->spec, .mesh = series->mesh, .solver = series->solver};
    fcfv_status status = results_gather_row(&results, error);
    *row = status == FCFV_OK ? result_columns(&results.pool, &results) : NULL;
    if (status == FCFV_OK)
        status = json_check(results.pool.refused ? NULL : *row, error);
    results_free(&results);
    return status;
}

static fcfv_status name_columns(Series *series, fcfv_error *error) {
    Signals *signals = &series->signals;
    json_t *row;
    const json_t *unused;
    const char *name;
    const fcfv_status status = gather_row(series, &row, error);
    signals->signal = NEW(&series->pool, Signal, json_object_size(row));
    json_object_foreach(row, name, unused) {
        if (signals->signal)
            signals->signal[signals->count++].name = pool_string(&series->pool, name, strlen(name));
    }
    json_decref(row);
    return status == FCFV_OK ? pool_check(&series->pool, error) : status;
}

static void write_header(const Signals *signals, FILE *file) {
    fputs("time", file);
    for (int c = 0; c < signals->count; c++) {
        fputc(',', file);
        csv_text(file, signals->signal[c].name);
    }
    fputc('\n', file);
}

static bool is_past(const Series *series, double time) {
    return time <= fcfv_solver_time(series->solver) + ROUNDING * fabs(time);
}

static void count_row(Series *series, double time) {
    if (series->rows++ == 0)
        series->first_time = time;
}

/* Rows are kept only under the same header. */
static void copy_rows(Series *series, FILE *from, FILE *to) {
    char *header = NULL, *line = NULL;
    size_t size = 0, capacity = 0;
    FILE *memory = open_memstream(&header, &size);
    if (memory)
        write_header(&series->signals, memory);
    const bool same = memory && fclose(memory) == 0 && getline(&line, &capacity, from) > 0 &&
                      strcmp(line, header) == 0;
    while (same && getline(&line, &capacity, from) > 0 && strchr(line, '\n') &&
           is_past(series, strtod(line, NULL))) {
        fputs(line, to);
        count_row(series, strtod(line, NULL));
    }
    free(header);
    free(line);
}

static FILE *open_earlier(const char *earlier, const char *name) {
    char path[PATH_MAX];
    format_text(path, sizeof path, "%s/%s", earlier ? earlier : "", name);
    return earlier ? fopen(path, "rb") : NULL;
}

static fcfv_status start_history(Series *series, const char *earlier, fcfv_error *error) {
    const char *path;
    Output output;
    TRY(folder_stage(series->folder, HISTORY_FILE, &path, error));
    TRY(output_open(&output, path, error));
    write_header(&series->signals, output.file);
    FILE *from = open_earlier(earlier, HISTORY_FILE);
    if (from) {
        copy_rows(series, from, output.file);
        fclose(from);
    }
    return output_close(&output, FCFV_OK, error);
}

static fcfv_status stage_frame(Series *series, double time, const char **path, fcfv_error *error) {
    char name[32];
    format_text(name, sizeof name, FRAME_FILE, series->frames);
    GROW(&series->pool, series->frame_time, series->capacity, series->frames + 1);
    TRY(pool_check(&series->pool, error));
    series->frame_time[series->frames++] = time;
    return folder_stage(series->folder, name, path, error);
}

static fcfv_status copy_file(FILE *from, const char *path, fcfv_error *error) {
    Output output;
    char block[BUFSIZ];
    TRY(output_open(&output, path, error));
    while (!feof(from) && !ferror(from))
        fwrite(block, 1, fread(block, 1, sizeof block, from), output.file);
    return output_close(&output, FCFV_OK, error);
}

/* A frame that is no longer there is left out. */
static fcfv_status keep_frame(Series *series, const char *earlier, size_t number, double time,
                              fcfv_error *error) {
    char old[PATH_MAX];
    const char *path;
    format_text(old, sizeof old, "%s/" FRAME_FILE, earlier, number);
    FILE *from = fopen(old, "rb");
    if (!from)
        return FCFV_OK;
    fcfv_status status = stage_frame(series, time, &path, error);
    if (status == FCFV_OK && link(old, path) != 0)
        status = copy_file(from, path, error);
    fclose(from);
    return status;
}

static fcfv_status keep_frames(Series *series, const char *earlier, fcfv_error *error) {
    FILE *from = open_earlier(earlier, SERIES_FILE);
    fcfv_status status = FCFV_OK;
    char line[256];
    for (size_t number = 0; from && status == FCFV_OK && fgets(line, sizeof line, from);) {
        if (strncmp(line, FRAME_OPENING, strlen(FRAME_OPENING)) != 0)
            continue;
        const double time = strtod(line + strlen(FRAME_OPENING), NULL);
        if (is_past(series, time))
            status = keep_frame(series, earlier, number, time, error);
        number++;
    }
    if (from)
        fclose(from);
    return status;
}

static fcfv_status list_frames(Series *series, fcfv_error *error) {
    const char *path;
    Output output;
    TRY(folder_stage(series->folder, SERIES_FILE, &path, error));
    TRY(output_open(&output, path, error));
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          output.file);
    for (size_t f = 0; f < series->frames; f++)
        fprintf(output.file, FRAME_OPENING "%.15g\" part=\"0\" file=\"" FRAME_FILE "\"/>\n",
                series->frame_time[f], f);
    fputs("</Collection>\n</VTKFile>\n", output.file);
    return output_close(&output, FCFV_OK, error);
}

static fcfv_status write_restart(Series *series, fcfv_error *error) {
    const char *path;
    TRY(folder_stage(series->folder, RESTART_FILE, &path, error));
    return fcfv_write_restart(series->solver, path, error);
}

static fcfv_status cannot_write(const Series *series, fcfv_error *error) {
    return FAIL(error, FCFV_WRITE_FAILED, "%s: cannot write: %s", series->history_path,
                strerror(errno));
}

fcfv_status series_open(Series *series, const char *earlier, Progress *progress,
                        fcfv_error *error) {
    TRY(name_columns(series, error));
    TRY(start_history(series, earlier, error));
    TRY(keep_frames(series, earlier, error));
    TRY(list_frames(series, error));
    if (earlier)
        TRY(write_restart(series, error));
    if (earlier && series->rows == 0)
        progress_say(progress, FCFV_EVENT_WARNING,
                     "%s has no " HISTORY_FILE " with this case's columns, so the rows and their "
                     "statistics begin at t = %.9g",
                     earlier, fcfv_solver_time(series->solver));
    TRY(folder_go_live(series->folder, error));
    TRY(folder_stage(series->folder, HISTORY_FILE, &series->history_path, error));
    series->history = fopen(series->history_path, "a");
    return series->history ? FCFV_OK : cannot_write(series, error);
}

fcfv_status series_add_row(Series *series, fcfv_error *error) {
    const double time = fcfv_solver_time(series->solver);
    json_t *row;
    const fcfv_status status = gather_row(series, &row, error);
    if (status == FCFV_OK) {
        csv_number(series->history, time);
        for (int c = 0; c < series->signals.count; c++) {
            const json_t *value = json_object_get(row, series->signals.signal[c].name);
            fputc(',', series->history);
            csv_number(series->history, json_is_number(value) ? json_number_value(value) : NAN);
        }
        fputc('\n', series->history);
        count_row(series, time);
    }
    json_decref(row);
    TRY(status);
    return fflush(series->history) == 0 && !ferror(series->history) ? FCFV_OK
                                                                    : cannot_write(series, error);
}

fcfv_status series_add_frame(Series *series, fcfv_error *error) {
    const char *path;
    TRY(stage_frame(series, fcfv_solver_time(series->solver), &path, error));
    TRY(fcfv_write_solution(series->solver, path, error));
    TRY(list_frames(series, error));
    return write_restart(series, error);
}

fcfv_status series_measure(Series *series, fcfv_error *error) {
    Signals *signals = &series->signals;
    signals->end = fcfv_solver_time(series->solver);
    signals->steps = fcfv_solver_steps(series->solver);
    signals->averaged_from = fmax(series->spec->time.average_from, series->first_time);
    signals->plotted_from = series->first_time + UNPLOTTED * (signals->end - series->first_time);
    if (series->rows > 0)
        return measure_history(series->history_path, series->rows, &series->pool, signals, error);
    signals->count = 0;
    return FCFV_OK;
}

void series_free(Series *series) {
    if (series->history)
        fclose(series->history);
    pool_free(&series->pool);
    *series = (Series){0};
}
