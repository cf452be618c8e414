/* What a run that misses its accuracy leaves: a size field, and how to remesh with it. */
#ifndef CLI_RESULTS_REMESH_H
#define CLI_RESULTS_REMESH_H

#include "cli/progress.h"

#define SIZES_FILE "sizes.pos"

/* Its bars miss the accuracy. A run without the memory for bars needs a coarser mesh instead. */
bool wants_finer_mesh(const Results *results);
fcfv_status write_sizes(Results *results, const char *path, fcfv_error *error);
/* Adds the notes, if the run whose results go in that folder misses its accuracy. */
void advise_remeshing(const Results *results, const char *folder, Progress *progress);

#endif
