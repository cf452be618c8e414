/* Everything that is known at the end of a run, and the files that are written from it. */
#ifndef CLI_RESULTS_RESULTS_H
#define CLI_RESULTS_RESULTS_H

#include "case/case.h"
#include "cli/progress.h"
#include "cli/results/folder.h"

typedef struct {
    const Line *line;
    double *points; /* x, y, z of each */
    fcfv_sample *samples;
} LineSamples;

typedef struct {
    /* Given by the caller. */
    Case *spec; /* its `text` is the case as it was run */
    const fcfv_mesh *mesh;
    fcfv_solver *solver;
    fcfv_status outcome; /* of the solve; only FCFV_OK has fields, loads and samples */
    const char *failure; /* its message otherwise */
    Progress *progress;
    double started, read_seconds;

    /* Filled by results_gather. */
    Pool pool;
    double solved_at;
    json_t *summary;    /* summary.json, which includes "notes" and "warnings" */
    LineSamples *lines; /* one for each line of the case */
} Results;

/* Refuses, before the solve, if a user's file has the name of a result. */
fcfv_status results_check_room(const Case *spec, Folder *folder, fcfv_error *error);
fcfv_status results_gather(Results *results, fcfv_error *error);
fcfv_status results_write(Results *results, Folder *folder, fcfv_error *error);
void results_free(Results *results);
/* The section that sets a boundary, or NULL if it is set through others that overlap it. */
const Boundary *results_section(const Results *results, int boundary);

/* [reference] with its defaults filled in. */
typedef struct {
    double length, velocity, area, reynolds;
    double force; /* whose coefficient is 1 */
} Scales;

Scales scales_of(const Case *spec, const fcfv_mesh *mesh, const fcfv_solver *solver);
/* Against [exact]. */
fcfv_status measure_errors(Case *spec, const fcfv_solver *solver, fcfv_errors *errors,
                           fcfv_error *error);

#endif
