/* How large the round-off of each result may be, so that people are shown a 0 in its place. */
#ifndef REPORT_NOISE_H
#define REPORT_NOISE_H

#include "report/results.h"

/* Sets `noise` in the boundaries, the probes and the overall record. */
void mark_noise(Results *results);

#endif
