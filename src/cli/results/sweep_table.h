/* sweep.csv: a row for each value, and a column for each number in the runs' results. */
#ifndef CLI_RESULTS_SWEEP_TABLE_H
#define CLI_RESULTS_SWEEP_TABLE_H

#include <jansson.h>
#include <stdio.h>

#include "report/results.h"

/* Starts as {key}. */
typedef struct {
    const char *key;
    Pool pool;
    json_t *columns; /* an object, for its keys and their order */
    json_t *rows;    /* objects, from column to value */
    json_t *shown;   /* the rows as the terminal has them */
    json_t *chief;   /* the scalars' columns that it shows, or NULL */
} SweepTable;

/* `results` and `folder` are NULL for a value that wrote nothing; `reason` is for a failure. */
fcfv_status sweep_table_add(SweepTable *table, const char *value, const Results *results,
                            const char *folder, const char *reason, fcfv_error *error);
void sweep_table_write(const SweepTable *table, FILE *file);
/* A few of its columns, aligned, on standard output. */
void sweep_table_show(const SweepTable *table);
void sweep_table_free(SweepTable *table);

/* The columns of the values that have been gathered, as an object; NULL without memory. */
json_t *result_columns(Pool *pool, const Results *results);

/* Refuses if there is a file at `path` that is not such a table. */
fcfv_status sweep_table_check_room(const char *path, fcfv_error *error);

#endif
