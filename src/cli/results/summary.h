/* The results of a run, for programs and for the terminal. */
#ifndef CLI_RESULTS_SUMMARY_H
#define CLI_RESULTS_SUMMARY_H

#include <jansson.h>

#include "report/results.h"

/* What summary.json holds, or NULL without memory. */
json_t *summary_json(const Results *results);
/* The chief results and the table of a converged run, on standard output. */
void summary_print(const Results *results);

#endif
