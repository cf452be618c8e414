/* What a run that misses its accuracy leaves: a size field, and how to remesh with it. */
#ifndef CLI_RESULTS_REMESH_H
#define CLI_RESULTS_REMESH_H

#include "cli/progress.h"

#define SIZES_FILE "sizes.pos"

bool misses_accuracy(const Results *results);
fcfv_status write_sizes(Results *results, const char *path, fcfv_error *error);
/* Adds the notes, if the run whose results go in that folder misses its accuracy. */
void advise_remeshing(const Results *results, const char *folder, Progress *progress);

#endif
