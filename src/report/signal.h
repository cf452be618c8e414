/* The numbers of an unsteady run over time. */
#ifndef REPORT_SIGNAL_H
#define REPORT_SIGNAL_H

#include "base/pool.h"

enum { PLOTTED_SAMPLES = 4096 };

/* One column of the history. */
typedef struct {
    const char *name;
    double mean, min, max;
    double rms;       /* about the mean */
    double frequency; /* 0 if it does not oscillate */
    double *plotted;  /* [PLOTTED_SAMPLES], at equal steps */
} Signal;

typedef struct {
    double end;
    int64_t steps;
    double averaged_from, plotted_from;
    int count;
    bool has_statistics;
    Signal *signal;
} Signals;

/* Of the strongest oscillation in samples at equal steps, in cycles from the first to the last; or
 * 0 if that makes less than one. The count is a power of two. */
fcfv_status dominant_cycles(const double *sample, int count, double *cycles, fcfv_error *error);

#endif
