/* Takes an unsteady case from its solver's time to its end. */
#ifndef CLI_MARCH_H
#define CLI_MARCH_H

#include "cli/results/series.h"

/* `restart` is the file that the solver has read, or NULL. How the stepping ended is a result, in
 * `outcome` and `failure`; the status is that of the files. */
fcfv_status march(Series *series, const char *restart, Progress *progress, fcfv_status *outcome,
                  fcfv_error *failure, fcfv_error *error);

#endif
