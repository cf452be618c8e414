/* What the results say about their own worth. */
#ifndef CLI_RESULTS_ADVICE_H
#define CLI_RESULTS_ADVICE_H

#include "cli/progress.h"

/* Adds a note if the forces on a wall show that the mesh is too coarse. */
void advise_on_mesh(const Results *results, Progress *progress);

#endif
