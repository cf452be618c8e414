/* Reads tables of comma-separated values. The first row names the columns, and every other has as
 * many fields. Empty lines, and those that start with #, are skipped. Spaces around a field are
 * dropped. A field in double quotes may hold commas and doubled quotes, but no line end. */
#ifndef BASE_CSV_H
#define BASE_CSV_H

#include "base/text.h"

enum { MAX_CSV_BYTES = 100000000 };

typedef struct {
    const char *path; /* for messages; not copied */
    int rows, columns;
    const char **fields; /* row by row, from the header on */
    int *line;           /* of each row in the file, likewise */
} Csv;

/* The table lives in the pool, and does not need the text afterwards. */
fcfv_status csv_parse(Pool *pool, const Text *text, Csv *csv, fcfv_error *error);
fcfv_status csv_read(Pool *pool, const char *path, Csv *csv, fcfv_error *error);
/* A sheet as a spreadsheet saves it, with semicolons, tabs or commas between its fields, whichever
 * its last row has first in that order. Every row is cut or padded to that many fields, and the
 * first need not be a header. A row that starts with an error such as #DIV/0! is no comment. */
fcfv_status csv_read_sheet(Pool *pool, const char *path, int columns, Csv *csv, fcfv_error *error);

/* Rows count from zero, after the header. */
enum { CSV_HEADER = -1 };
static inline const char *csv_field(const Csv *csv, int row, int column) {
    return csv->fields[(size_t)(row + 1) * csv->columns + column];
}

/* The first row whose leading fields, joined by commas, are `key`; or -1. */
int csv_find(const Csv *csv, const char *key);

/* The field in the first column of that name. Both refuse a row or a column that is not there. */
fcfv_status csv_get_text(const Csv *csv, int row, const char *column, const char **text,
                         fcfv_error *error);
/* It must be a finite number. */
fcfv_status csv_get_number(const Csv *csv, int row, const char *column, double *number,
                           fcfv_error *error);

#endif
