#include <string.h>

#include "base/output.h"
#include "case/file_name.h"
#include "case/mesh_source.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/interrupt.h"
#include "cli/job.h"
#include "cli/request.h"
#include "cli/results/folder.h"
#include "cli/results/sweep_table.h"

typedef struct {
    Request request;
    const char *key, *const *values;
    int count;
    Case *cases;
    const char **folders; /* the name of each value's own, inside the sweep's */

    Job job;
    Folder folder;          /* held for its lock */
    const char *table_path; /* NULL until the folder is opened */
    SweepTable table;
    const char *last_solved; /* the folder of the last solution on the present mesh, or NULL */
    int failures;
    fcfv_status first_failure;
} Sweep;

/* "key=value", with the value's place in the sweep if an earlier one has that name. */
static const char *name_folder(Sweep *sweep, int index) {
    Pool *pool = &sweep->request.pool;
    const char *dot = strrchr(sweep->key, '.');
    const FileName name =
        file_name_from(phrase_of(pool, "%s=%s", dot ? dot + 1 : "", sweep->values[index]));
    for (int earlier = 0; earlier < index; earlier++)
        if (strcasecmp(sweep->folders[earlier], name.text) == 0)
            return phrase_of(pool, "%s~%d", name.text, index + 1);
    return phrase_of(pool, "%s", name.text);
}

/* Every value is read before any is solved, so that a slip in the last costs no time. */
static fcfv_status read_cases(Sweep *sweep, fcfv_error *error) {
    Request *request = &sweep->request;
    const int given = request->settings.count, count = request->operands.count - 2;
    sweep->key = sweep->table.key = request->operands.word[1];
    sweep->values = &request->operands.word[2];
    sweep->cases = NEW(&request->pool, Case, count);
    sweep->folders = NEW(&request->pool, const char *, count);
    const char **settings = NEW(&request->pool, const char *, given + 1);
    TRY(pool_check(&request->pool, error));
    memcpy(settings, request->settings.word, (size_t)given * sizeof *settings);
    sweep->count = count;
    for (int v = 0; v < count; v++) {
        settings[given] = phrase_of(&request->pool, "%s=%s", sweep->key, sweep->values[v]);
        sweep->folders[v] = name_folder(sweep, v);
        TRY(pool_check(&request->pool, error));
        TRY(case_parse(&request->text, settings, given + 1, &sweep->cases[v], error));
    }
    return FCFV_OK;
}

/* A solver that has been used has the last solution already; a new one on the same mesh, after a
 * failure, reads it back. Unsteady runs all start as the case says. */
static fcfv_status prepare(Sweep *sweep, int index, fcfv_error *error) {
    Job *job = &sweep->job;
    if (index > 0 && !mesh_source_equal(&sweep->cases[index - 1].mesh, &sweep->cases[index].mesh))
        sweep->last_solved = NULL;
    TRY(job_load(job, &sweep->cases[index], error));
    const bool unsteady = sweep->cases[index].time.section != NULL;
    const bool fresh = !job->solver || unsteady;
    TRY(job_set_up(job, error));
    const char *restart =
        sweep->last_solved && !unsteady ? sweep->last_solved : sweep->request.restart;
    return fresh && restart ? job_restart(job, restart, error) : FCFV_OK;
}

/* Waits for the first value that is no bad input, as that must leave the folder untouched. */
static fcfv_status open_folder(Sweep *sweep, fcfv_error *error) {
    if (sweep->table_path)
        return FCFV_OK;
    sweep->table_path = phrase_of(&sweep->request.pool, "%s/sweep.csv", sweep->request.folder);
    TRY(folder_open(&sweep->folder, sweep->request.folder, error));
    TRY(pool_check(&sweep->request.pool, error));
    return sweep_table_check_room(sweep->table_path, error);
}

/* The table is written again after each value, so that a sweep that is cut short keeps its rows. */
static fcfv_status record(Sweep *sweep, int index, const char *failure, fcfv_error *error) {
    const Results *results = sweep->job.has_results ? &sweep->job.results : NULL;
    TRY(sweep_table_add(&sweep->table, sweep->values[index], results,
                        results ? sweep->folders[index] : NULL, failure, error));
    if (!sweep->table_path)
        return FCFV_OK;
    Output output;
    TRY(output_open(&output, sweep->table_path, error));
    sweep_table_write(&sweep->table, output.file);
    return output_close(&output, FCFV_OK, error);
}

/* Fails only if the whole sweep must stop. */
static fcfv_status run_value(Sweep *sweep, int index, fcfv_error *error) {
    fcfv_error failure;
    const char *folder =
        phrase_of(&sweep->request.pool, "%s/%s", sweep->request.folder, sweep->folders[index]);
    progress_say(&sweep->job.progress, FCFV_EVENT_STEP, "%s%s = %s (%d of %d)", index ? "\n" : "",
                 sweep->key, sweep->values[index], index + 1, sweep->count);
    fcfv_status status = prepare(sweep, index, &failure);
    if (status == FCFV_OK) {
        TRY(pool_check(&sweep->request.pool, error));
        TRY(open_folder(sweep, error));
        status = job_solve(&sweep->job, folder, &failure);
    }
    TRY(record(sweep, index, status == FCFV_OK ? NULL : failure.message, error));
    if (status == FCFV_CANCELLED || status == FCFV_WRITE_FAILED)
        return FAIL(error, status, "%s", failure.message);
    if (status == FCFV_OK) {
        sweep->last_solved = folder;
        return FCFV_OK;
    }
    console_print(stderr, "fcfv: %s = %s: %s\n", sweep->key, sweep->values[index], failure.message);
    if (sweep->failures++ == 0)
        sweep->first_failure = status;
    job_drop_solver(&sweep->job);
    return FCFV_OK;
}

static fcfv_status run_all(Sweep *sweep, fcfv_error *error) {
    TRY(read_cases(sweep, error));
    sweep->job.progress.quiet = sweep->request.quiet;
    for (int v = 0; v < sweep->count; v++) {
        if (interrupt_requested())
            return FAIL(error, FCFV_CANCELLED, "interrupted after %d of %d values", v,
                        sweep->count);
        TRY(run_value(sweep, v, error));
    }
    if (sweep->table_path) {
        sweep_table_show(&sweep->table);
        progress_say(&sweep->job.progress, FCFV_EVENT_STEP, "The full table is in %s",
                     sweep->table_path);
    }
    if (sweep->failures > 0)
        return FAIL(error, sweep->first_failure, "%d of %d values failed", sweep->failures,
                    sweep->count);
    return FCFV_OK;
}

int command_sweep(int argc, char **argv) {
    const Syntax operands = {
        .operands = "a case file, a SECTION.KEY and its values", .fewest = 3, .most = MAX_WORDS};
    Sweep sweep = {0};
    fcfv_error error;
    fcfv_status status = request_read(argc, argv, operands, &sweep.request, &error);
    if (status == FCFV_OK)
        status = run_all(&sweep, &error);
    if (sweep.table_path)
        folder_close(&sweep.folder);
    sweep_table_free(&sweep.table);
    job_free(&sweep.job);
    for (int v = 0; v < sweep.count; v++)
        case_free(&sweep.cases[v]);
    pool_free(&sweep.request.pool);
    return console_finish(status, &error);
}
