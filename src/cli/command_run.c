#include "cli/commands.h"
#include "cli/console.h"
#include "cli/job.h"
#include "cli/request.h"
#include "cli/results/summary.h"

static fcfv_status run(const Request *request, Case *spec, Job *job, fcfv_error *error) {
    TRY(case_parse(&request->text, request->settings.word, request->settings.count, spec, error));
    job->progress.quiet = request->quiet;
    TRY(job_load(job, spec, error));
    TRY(job_set_up(job, error));
    if (request->restart)
        TRY(job_restart(job, request->restart, error));
    TRY(job_solve(job, request->folder, error));
    summary_print(&job->results);
    return FCFV_OK;
}

int command_run(int argc, char **argv) {
    const Syntax operands = {.operands = "one case file", .fewest = 1, .most = 1};
    Request request = {0};
    Case spec = {0};
    Job job = {0};
    fcfv_error error;
    fcfv_status status = request_read(argc, argv, operands, &request, &error);
    if (status == FCFV_OK)
        status = run(&request, &spec, &job, &error);
    job_free(&job);
    case_free(&spec);
    pool_free(&request.pool);
    return console_finish(status, &error);
}
