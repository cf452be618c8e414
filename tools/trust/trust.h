/* Sets the error bars and warnings of finished runs beside their true errors. */
#ifndef TRUST_H
#define TRUST_H

#include <stdbool.h>

#include "base/csv.h"

enum { MAX_QUANTITIES = 8 };

typedef struct {
    const char *name;
    double value, reference; /* of a vector, its length */
    double error, uncertainty;
    double scale;       /* of relative errors */
    double bar;         /* NaN where there is none */
    bool force_or_drop; /* of the kind that a bar must always cover, if the answer is exact */
} Quantity;

typedef struct {
    const char *name, *scheme;
    int degree, cells;
    bool smooth, exact;
    bool converged, warned;
    double roughness, doubt; /* NaN where there is none */
    int count;
    Quantity quantities[MAX_QUANTITIES]; /* the main one first */
} Run;

typedef struct {
    Csv cases, answers;
} Lists;

/* Reads the summary in a folder named CASE.SCHEME. The run's text lives in the pool. */
fcfv_status run_read(Pool *pool, const Lists *lists, const char *folder, Run *run,
                     fcfv_error *error);

/* Each prints its criteria and the runs that break them, and returns how many are missed. */
int judge_bars(const Run *runs, int count);
int judge_guard(const Run *runs, int count, const char *scheme);

#endif
