/* Statistics of history.csv, which is read a row at a time, so that they take bounded memory. */
#ifndef CLI_RESULTS_STATISTICS_H
#define CLI_RESULTS_STATISTICS_H

#include "report/signal.h"

/* `signals` comes with its times, its count and its names. The file has that many rows. */
fcfv_status measure_history(const char *path, int64_t rows, Pool *pool, Signals *signals,
                            fcfv_error *error);

#endif
