#include <string.h>
#include <sys/stat.h>

#include "base/numeric.h"
#include "case/keys.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/job.h"
#include "cli/json.h"
#include "cli/mesh_facts.h"

typedef struct {
    Pool pool;
    Words settings;
    bool json;
    Case spec;
    Job job; /* has a solver only for a case */
} Check;

static bool starts_with_section(const char *text) {
    for (;; text += strcspn(text, "\n")) {
        text += strspn(text, " \t\n");
        if (*text != '#' && *text != ';')
            return *text == '[';
    }
}

/* Only a plain file can be looked into and then read again. */
static bool is_case(const char *path) {
    const char *dot = strrchr(path, '.');
    if (dot && strcasecmp(dot, ".ini") == 0)
        return true;
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size > MAX_CASE_BYTES)
        return false;
    Pool pool = {0};
    Text text;
    const bool found = text_read(&pool, path, MAX_CASE_BYTES, &text, NULL) == FCFV_OK &&
                       starts_with_section(text.data);
    pool_free(&pool);
    return found;
}

static fcfv_status load(Check *check, const char *path, fcfv_error *error) {
    if (check->settings.count == 0 && !is_case(path))
        return fcfv_mesh_read(path, 1, &check->job.mesh, error);
    Text text;
    TRY(text_read(&check->pool, path, MAX_CASE_BYTES, &text, error));
    TRY(case_parse(&text, check->settings.word, check->settings.count, &check->spec, error));
    check->job.progress.quiet = true;
    TRY(job_load(&check->job, &check->spec, error));
    return job_set_up(&check->job, error);
}

static json_t *with_case(json_t *all, const Job *job) {
    const fcfv_summary solve = fcfv_solver_summary(job->solver);
    const ReferenceScales scales = reference_scales(job->spec, job->mesh, job->solver);
    all = json_with(all, "scheme", json_string(fcfv_scheme_names()[job->spec->problem.scheme]));
    all = json_with(all, "degree", json_integer(fcfv_solver_degree(job->solver)));
    all = json_with(all, "reynolds", json_measure(scales.reynolds));
    all = json_with(all, "unknowns", json_integer(solve.unknowns));
    all = json_with(all, "nonzeros", json_integer(solve.nonzeros));
    all = json_with(all, "linear", json_string(LINEAR_NAMES[solve.linear]));
    all = json_with(all, "memory_mb", json_measure(solve.memory_needed / 1e6));
    all = json_with(all, "notes", json_messages(&job->progress.notes));
    return json_with(all, "warnings", json_messages(&job->progress.warnings));
}

/* The job's first notes are the mesh's, which have been printed. */
static void print_case(const Job *job, int mesh_notes) {
    const fcfv_summary solve = fcfv_solver_summary(job->solver);
    const ReferenceScales scales = reference_scales(job->spec, job->mesh, job->solver);
    printf("Case\n  %-19s %s\n", "scheme", fcfv_scheme_names()[job->spec->problem.scheme]);
    if (fcfv_solver_degree(job->solver) > 0)
        printf("  %-19s %d\n", "degree", fcfv_solver_degree(job->solver));
    printf("  %-19s %.4g, from length %g and velocity %g\n", "Reynolds number", scales.reynolds,
           scales.length, scales.velocity);
    printf("  %-19s %lld, with %lld matrix entries\n", "unknowns", (long long)solve.unknowns,
           (long long)solve.nonzeros);
    printf("  %-19s about %.0f MB, with the %s solver\n", "memory needed",
           ceil(solve.memory_needed / 1e6), LINEAR_NAMES[solve.linear]);
    for (size_t n = (size_t)mesh_notes; n < job->progress.notes.count; n++)
        console_print(stdout, "  %-19s %s\n", "note", job->progress.notes.text[n]);
    printf("The case is ready to run.\n");
}

/* 0 where the case keeps the facets. */
static double feature_angle_of(const Job *job) {
    if (job->solver && job->spec->curved == 0)
        return 0;
    return job->solver && job->spec->feature_angle > 0 ? job->spec->feature_angle
                                                       : FCFV_FEATURE_ANGLE;
}

static fcfv_status check_and_print(int argc, char **argv, Check *check, fcfv_error *error) {
    const Flag flags[] = {{"--json", .present = &check->json},
                          {"--set", .values = &check->settings}};
    const Syntax syntax = {flags, COUNT(flags), "one mesh or case file", 1, 1};
    const Job *job = &check->job;
    Words operands;
    MeshFacts facts;
    TRY(arguments_parse(argc, argv, &syntax, &operands, error));
    TRY(load(check, operands.word[0], error));
    TRY(pool_check(&job->progress.pool, error));
    TRY(mesh_facts_gather(&check->pool, job->mesh, feature_angle_of(job), &facts, error));
    if (check->json) {
        json_t *all = mesh_facts_json(&facts);
        return console_json(job->solver ? with_case(all, job) : all, error);
    }
    mesh_facts_print(&facts);
    if (job->solver)
        print_case(job, facts.info.notes);
    return FCFV_OK;
}

int command_check(int argc, char **argv) {
    Check check = {0};
    fcfv_error error;
    const fcfv_status status = check_and_print(argc, argv, &check, &error);
    job_free(&check.job);
    case_free(&check.spec);
    pool_free(&check.pool);
    return console_finish(status, &error);
}
