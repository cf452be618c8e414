/* Reads what a run left behind. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "paper.h"

Pool pool;
fcfv_error fault;
const char *folder;

void stop(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("paper: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAULT);
}

void must(fcfv_status status) {
    if (status != FCFV_OK || pool_check(&pool, &fault) != FCFV_OK)
        stop("%s", fault.message);
}

void *allocate(size_t count, size_t size) {
    void *array = pool_allocate(&pool, count, size);
    if (!array)
        stop("out of memory");
    return array;
}

const char *run_path(const char *run, const char *file) {
    return TEXT("%s/runs/%s/%s", folder, run, file);
}

Csv read_csv(const char *path) {
    Csv csv;
    must(csv_read(&pool, path, &csv, &fault));
    return csv;
}

const char *text_in(const Csv *csv, int row, const char *column) {
    const char *text;
    must(csv_get_text(csv, row, column, &text, &fault));
    return text;
}

double number_in(const Csv *csv, int row, const char *column) {
    double number;
    must(csv_get_number(csv, row, column, &number, &fault));
    return number;
}

json_t *read_json(const char *path) {
    static json_t *kept;
    json_error_t error;
    json_t *value = json_load_file(path, 0, &error);
    if (!value)
        stop("%s: %s", path, error.text);
    kept = kept ? kept : json_array();
    if (json_array_append_new(kept, value) != 0)
        stop("out of memory");
    return value;
}

json_t *json_at(json_t *value, const char *path) {
    for (const char *key = path; value && *key; key += *key == '.') {
        const size_t length = strcspn(key, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(key, NULL, 10))
                                     : json_object_getn(value, key, length);
        key += length;
    }
    if (!value)
        stop("a run has no %s: delete %s/runs, and make it again", path, folder);
    return value;
}

double number_at(json_t *value, const char *path) {
    const json_t *number = json_at(value, path);
    return json_is_number(number) ? json_number_value(number) : NAN;
}

json_t *run_summary(const char *run) {
    json_t *summary = read_json(run_path(run, "summary.json"));
    if (!json_is_true(json_at(summary, "converged")))
        stop("%s did not converge: see %s", run, run_path(run, "log"));
    return summary;
}

/* The path of the run's case, and then its overrides. */
static char **read_settings(const char *run, int *count) {
    Text text;
    must(text_read(&pool, run_path(run, "settings"), MAX_CASE_BYTES, &text, &fault));
    char **lines = ALLOCATE(char *, text.size / 2 + 1);
    *count = 0;
    for (char *line = strtok(text.data, "\n"); line; line = strtok(NULL, "\n"))
        lines[(*count)++] = line;
    if (*count == 0)
        stop("%s names no case", text.path);
    return lines;
}

Job *run_load(const char *run) {
    int count;
    char **settings = read_settings(run, &count);
    Text text;
    Case *spec = ALLOCATE(Case, 1);
    Job *job = ALLOCATE(Job, 1);
    job->progress.quiet = true;
    must(text_read(&pool, settings[0], MAX_CASE_BYTES, &text, &fault));
    must(case_parse(&text, (const char *const *)settings + 1, count - 1, spec, &fault));
    must(job_load(job, spec, &fault));
    must(job_set_up(job, &fault));
    must(job_restart(job, run_path(run, ""), &fault));
    return job;
}
