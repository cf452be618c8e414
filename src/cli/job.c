#include "cli/job.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "case/keys.h"
#include "case/materials.h"
#include "case/mesh_source.h"
#include "case/phrase.h"
#include "case/scalars.h"
#include "case/timing.h"
#include "cli/interrupt.h"
#include "cli/march.h"
#include "cli/results/files.h"
#include "cli/results/remesh.h"

static void pass_on_remarks(Job *job) {
    for (const char *line = job->spec->remarks; *line;) {
        const int length = (int)strcspn(line, "\n");
        progress_say(&job->progress, FCFV_EVENT_WARNING, "%.*s", length, line);
        line += length + 1;
    }
}

static fcfv_status make_mesh(Job *job, fcfv_error *error) {
    const MeshSource *source = &job->spec->mesh;
    job_drop_solver(job);
    fcfv_mesh_free(job->mesh);
    job->mesh = NULL;
    const fcfv_status status = source->file
                                   ? fcfv_mesh_read(source->file, source->scale, &job->mesh, error)
                                   : fcfv_mesh_generate(&source->grid, &job->mesh, error);
    if (status != FCFV_OK)
        error_prefix(error, "%s", source->origin);
    return status;
}

static void announce_mesh(Job *job) {
    const fcfv_mesh_info mesh = fcfv_mesh_describe(job->mesh);
    Phrase size = {.pool = &job->spec->pool};
    for (int i = 0; i < mesh.dimension; i++)
        phrase_add(&size, "%s%g", i ? " x " : "",
                   mesh.upper[mesh.axes[i]] - mesh.lower[mesh.axes[i]]);
    if (job->spec->mesh.axis >= 0)
        phrase_add(&size, ", revolved about %c", 'x' + job->spec->mesh.axis);
    progress_say(&job->progress, FCFV_EVENT_STEP, "Mesh: %dD, %d cells, %d faces; domain size %s",
                 mesh.dimension, mesh.cells, mesh.faces, phrase_text(&size));
    for (int n = 0; n < mesh.notes; n++)
        progress_say(&job->progress, FCFV_EVENT_NOTE, "%s", mesh.note[n]);
}

static void note_default_scheme(Job *job) {
    const Section *model = job->spec->model_section;
    if (!model || !ini_find(model, "scheme"))
        progress_say(&job->progress, FCFV_EVENT_NOTE,
                     "the case names no scheme, so it gets %s, which is of first order; write "
                     "scheme = auto in [model] for accurate results with error bars",
                     fcfv_scheme_names()[job->spec->problem.scheme]);
}

fcfv_status job_load(Job *job, Case *spec, fcfv_error *error) {
    const bool has_mesh = job->mesh && mesh_source_equal(&job->spec->mesh, &spec->mesh);
    job->spec = spec;
    job->started = clock_seconds();
    results_free(&job->results);
    job->has_results = false;
    job->restart = NULL;
    series_free(&job->series);
    progress_start(&job->progress);
    pass_on_remarks(job);
    if (!has_mesh)
        TRY(make_mesh(job, error));
    TRY(case_revolve(spec, &job->mesh, error));
    TRY(case_cut_baffles(spec, &job->mesh, error));
    job->read_seconds = clock_seconds() - job->started;
    announce_mesh(job);
    note_default_scheme(job);
    return case_fit(spec, job->mesh, error);
}

static void announce_problem(Job *job) {
    const fcfv_problem *problem = &job->spec->problem;
    const fcfv_summary summary = fcfv_solver_summary(job->solver);
    const ReferenceScales scales = reference_scales(job->spec, job->mesh, job->solver);
    progress_say(&job->progress, FCFV_EVENT_STEP,
                 "Flow: Reynolds number %.4g, from length %g, velocity %g and kinematic "
                 "viscosity %g%s",
                 scales.reynolds, scales.length, scales.velocity, problem->kinematic_viscosity,
                 job->spec->scope.viscosity_law ? " at the shear rate of those" : "");
    progress_say(&job->progress, FCFV_EVENT_STEP,
                 "Model: %s, %s, L = %g, U = %g; %lld unknowns, %s solver, %d thread%s",
                 EQUATIONS_NAMES[problem->equations], scheme_title(job->solver).text,
                 summary.length, summary.velocity, (long long)summary.unknowns,
                 LINEAR_NAMES[summary.linear], summary.threads, summary.threads == 1 ? "" : "s");
}

fcfv_status job_set_up(Job *job, fcfv_error *error) {
    Case *spec = job->spec;
    spec->problem.progress = progress_report;
    spec->problem.progress_context = &job->progress;
    if (!job->solver)
        TRY(fcfv_solver_create(job->mesh, &job->solver, error));
    TRY(case_configure(spec, job->solver, error));
    TRY(materials_configure(spec, job->mesh, job->solver, error));
    fcfv_status status = spec->time.section ? timing_set_up(spec, job->solver, error)
                                            : fcfv_solver_setup(job->solver, &spec->problem, error);
    if (status == FCFV_OK)
        materials_set_typical(spec, job->solver);
    /* A fault in [exact] should not wait for the end of the solve. */
    fcfv_errors unused;
    if (status == FCFV_OK && spec->has_exact)
        status = case_errors(spec, job->solver, &unused, error);
    for (int s = 0; status == FCFV_OK && s < spec->scalar_count; s++)
        if (spec->scalars[s].exact)
            status = scalar_exact_error(&spec->scalars[s], job->solver, &(double){0}, error);
    TRY(scope_check_values(&spec->scope, error));
    if (status == FCFV_OK)
        announce_problem(job);
    return status;
}

fcfv_status job_restart(Job *job, const char *path, fcfv_error *error) {
    struct stat about;
    if (stat(path, &about) == 0 && S_ISDIR(about.st_mode)) {
        Pool *pool = &job->spec->pool;
        const char *own = phrase_of(pool, "%s/" RESTART_FILE, path);
        const char *previous = phrase_of(pool, "%s/" PREVIOUS_FOLDER "/" RESTART_FILE, path);
        TRY(pool_check(pool, error));
        path = access(own, F_OK) != 0 && access(previous, F_OK) == 0 ? previous : own;
    }
    progress_say(&job->progress, FCFV_EVENT_NOTE, "the first guess is from %s", path);
    job->restart = path;
    return fcfv_read_restart(job->solver, path, error);
}

static fcfv_status write_results(Job *job, fcfv_status outcome, const char *failure, Folder *folder,
                                 fcfv_error *error) {
    results_free(&job->results);
    job->has_results = false;
    job->results = (Results){.spec = job->spec,
                             .mesh = job->mesh,
                             .solver = job->solver,
                             .outcome = outcome,
                             .notes = &job->progress.notes,
                             .warnings = &job->progress.warnings,
                             .started = job->started,
                             .signals = folder->live ? &job->series.signals : NULL,
                             .costs.read = job->read_seconds};
    TRY(results_gather(&job->results, failure, error));
    advise_remeshing(&job->results, folder->path, &job->progress);
    TRY(pool_check(&job->progress.pool, error));
    TRY(results_write(&job->results, folder, error));
    job->has_results = true;
    return FCFV_OK;
}

/* A solve that merely stops short still leaves a summary, so its status is the job's only if that
 * could be written. */
static fcfv_status solve_into(Job *job, Folder *folder, fcfv_error *error) {
    fcfv_error failure;
    TRY(results_check_room(job->spec, job->solver, folder, error));
    fcfv_status outcome = FCFV_OK;
    job->series = (Series){folder, job->spec, job->mesh, .solver = job->solver};
    if (job->spec->time.section)
        TRY(march(&job->series, job->restart, &job->progress, &outcome, &failure, error));
    else
        outcome = fcfv_solve(job->solver, &failure);
    if (outcome == FCFV_NO_MEMORY || outcome == FCFV_BAD_INPUT)
        return FAIL(error, outcome, "%s", failure.message);

    TRY(write_results(job, outcome, failure.message, folder, error));
    if (outcome == FCFV_CANCELLED)
        return FAIL(error, outcome, "interrupted; continue with --restart %s", folder->path);
    if (outcome != FCFV_OK)
        return FAIL(error, outcome, "%s%s", failure.message,
                    folder->has_previous
                        ? phrase_of(&folder->pool, "\nEarlier results are in %s/" PREVIOUS_FOLDER,
                                    folder->path)
                        : "");
    if (job->spec->time.section) {
        progress_say(&job->progress, FCFV_EVENT_STEP,
                     "Reached t = %g in %lld steps and %.3g s; the results are in %s",
                     job->series.signals.end, (long long)job->series.signals.steps,
                     clock_seconds() - job->started, folder->path);
        return FCFV_OK;
    }
    const int steps = fcfv_solver_summary(job->solver).iterations;
    progress_say(&job->progress, FCFV_EVENT_STEP,
                 "Converged in %d Newton step%s and %.3g s; the results are in %s", steps,
                 steps == 1 ? "" : "s", clock_seconds() - job->started, folder->path);
    return FCFV_OK;
}

fcfv_status job_solve(Job *job, const char *folder_path, fcfv_error *error) {
    Folder folder;
    interrupt_defer(true);
    fcfv_status status = folder_open(&folder, folder_path, error);
    if (status == FCFV_OK)
        status = solve_into(job, &folder, error);
    folder_close(&folder);
    return status;
}

void job_drop_solver(Job *job) {
    fcfv_solver_free(job->solver);
    job->solver = NULL;
}

void job_free(Job *job) {
    job_drop_solver(job);
    fcfv_mesh_free(job->mesh);
    progress_free(&job->progress);
    series_free(&job->series);
    results_free(&job->results);
}
