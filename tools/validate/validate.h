/* Runs the cases of data/validation, and sets their results beside published values. */
#ifndef VALIDATE_H
#define VALIDATE_H

#include "cli/job.h"

typedef struct {
    const char *name; /* of the case file, without .ini */
    /* Reports one or more results of the solved job. */
    void (*compare)(const Job *job, const char *key, double tolerance);
    const char *key; /* picks the published values */
    double tolerance;
} Benchmark;

extern const Benchmark BENCHMARKS[];
extern const int BENCHMARK_COUNT;

/* Each prints a row of the table, and counts a miss. */
void report_relative(const char *quantity, double ours, double published, double percent);
void report_absolute(const char *quantity, double ours, double published, double tolerance);

#endif
