/* The files that a run writes. */
#ifndef CLI_RESULTS_FILES_H
#define CLI_RESULTS_FILES_H

#include "cli/results/folder.h"
#include "report/results.h"

/* Refuses, before the solve, if a user's file has the name of a result. */
fcfv_status results_check_room(const Case *spec, const fcfv_solver *solver, Folder *folder,
                               fcfv_error *error);
fcfv_status results_write(Results *results, Folder *folder, fcfv_error *error);

#endif
