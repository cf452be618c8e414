/* The files that an unsteady run writes as it goes: history.csv, the frames with solution.pvd, and
 * the restart file. Each is whole at every moment, but for the last row of the history. */
#ifndef CLI_RESULTS_SERIES_H
#define CLI_RESULTS_SERIES_H

#include <stdio.h>

#include "cli/progress.h"
#include "cli/results/folder.h"

/* Starts with its first four members, and the rest zero. */
typedef struct {
    Folder *folder;
    Case *spec;
    const fcfv_mesh *mesh;
    fcfv_solver *solver;

    Pool pool;
    Signals signals;
    const char *history_path;
    FILE *history;
    int64_t rows;
    double first_time; /* of the rows */
    double *frame_time;
    size_t frames, capacity;
} Series;

/* Moves the folder's results to `previous`, and starts the files. Unless `earlier` is NULL, they
 * start with the rows and frames of that folder, up to the solver's time. */
fcfv_status series_open(Series *series, const char *earlier, Progress *progress, fcfv_error *error);
fcfv_status series_add_row(Series *series, fcfv_error *error);
fcfv_status series_add_frame(Series *series, fcfv_error *error);
/* Fills in the signals. */
fcfv_status series_measure(Series *series, fcfv_error *error);
void series_free(Series *series);

#endif
