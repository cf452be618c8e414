/* summary.json, from which the closing table and sweep.csv are made too. */
#ifndef CLI_RESULTS_SUMMARY_H
#define CLI_RESULTS_SUMMARY_H

#include "cli/results/results.h"

fcfv_status summary_build(Results *results, fcfv_error *error);
/* Brings the times and the peak memory up to now. */
fcfv_status summary_update_costs(Results *results, fcfv_error *error);

/* The "boundaries" of a converged run, or NULL without memory. */
json_t *summary_boundaries(Results *results, const Scales *scales);
/* The closing table of a converged run, on standard output. */
void summary_print(const json_t *summary);

#endif
