/* A case on its way to its results. One job may take several cases in turn, and then keeps the
 * mesh, the analysis and the last solution for as long as they apply. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "case/case.h"
#include "cli/results/series.h"

/* Starts as {0}, or with progress.quiet. */
typedef struct {
    Case *spec; /* must outlive the job */
    fcfv_mesh *mesh;
    fcfv_solver *solver;
    Progress progress;
    double started, read_seconds;
    const char *restart; /* the file that this case's solver has read, or NULL */
    Series series;       /* of an unsteady case */
    Results results;     /* what job_solve wrote */
    bool has_results;    /* false if it wrote nothing */
} Job;

/* Makes `spec` the job's case, with its mesh. */
fcfv_status job_load(Job *job, Case *spec, fcfv_error *error);
/* Sets the solver up. What it lets through is no longer bad input. */
fcfv_status job_set_up(Job *job, fcfv_error *error);
/* Takes the first guess from a restart file, or from the one in a folder of results. */
fcfv_status job_restart(Job *job, const char *path, fcfv_error *error);
/* Solves, and puts the results in `folder`. */
fcfv_status job_solve(Job *job, const char *folder, fcfv_error *error);
/* Forgets the last solution. */
void job_drop_solver(Job *job);
void job_free(Job *job);

#endif
