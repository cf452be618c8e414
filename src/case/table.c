#include "case/table.h"

#include <string.h>

#include "base/csv.h"
#include "base/format.h"
#include "base/numeric.h"
#include "base/scan.h"

/* A third is read to see that it is empty. */
enum { COLUMNS = 3, NUMBER_BYTES = 64 };
/* Rows may span a period and this share more, for the rounding of their times. */
static const double PERIOD_SLACK = 1e-6;

typedef struct {
    Csv csv;
    char mark; /* the decimal mark that has been met, or 0 */
} Sheet;

/* Whether it is meant as a number, and not as a heading. U+2212 is the typeset minus. */
static bool looks_numeric(const char *field) {
    field += strncmp(field, "\u2212", 3) == 0 ? 3 : 0;
    return is_digit(field[strspn(field, "+-.,'( ")]);
}

static fcfv_status read_number(Sheet *sheet, int row, int column, double *number,
                               fcfv_error *error) {
    const Csv *csv = &sheet->csv;
    const char *field = csv_field(csv, row, column);
    const bool typeset = strncmp(field, "\u2212", 3) == 0;
    char text[NUMBER_BYTES];
    format_text(text, sizeof text, "%s%s", typeset ? "-" : "", field + (typeset ? 3 : 0));
    char *mark = strpbrk(text, ".,");
    const bool mixed = mark && sheet->mark && *mark != sheet->mark;
    if (mark) {
        sheet->mark = *mark;
        *mark = '.';
    }
    Scanner scanner = {.start = text, .at = text, .end = text + strlen(text)};
    if (strlen(field) < sizeof text && !mixed && scan_double(&scanner, number) &&
        !scan_more(&scanner))
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "%s:%d: expected a number in column %d, but found %s; write plain numbers with one "
                "kind of decimal mark, and no units or separators of thousands",
                csv->path, csv->line[row + 1], column + 1,
                span_excerpt((Span){field, strlen(field)}).text);
}

static fcfv_status read_row(Sheet *sheet, int row, Table *table, fcfv_error *error) {
    const Csv *csv = &sheet->csv;
    const char *first = csv_field(csv, row, 0), *second = csv_field(csv, row, 1);
    const bool is_heading = !looks_numeric(second) && !(looks_numeric(first) && *second);
    if ((!*first && !*second) || (table->rows == 0 && is_heading && !looks_numeric(first)))
        return FCFV_OK;
    if (*csv_field(csv, row, 2))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s:%d: a table has two columns, but this row has more; decimal commas need "
                    "semicolons or tabs between the columns",
                    csv->path, csv->line[row + 1]);
    const int r = table->rows++;
    TRY(read_number(sheet, row, 0, &table->at[r], error));
    TRY(read_number(sheet, row, 1, &table->value[r], error));
    if (r > 0 && table->at[r] <= table->at[r - 1])
        return FAIL(error, FCFV_BAD_INPUT, "%s:%d: the first column must rise, but %g follows %g",
                    csv->path, csv->line[row + 1], table->at[r], table->at[r - 1]);
    return FCFV_OK;
}

fcfv_status table_read(Pool *pool, const char *path, Table *table, fcfv_error *error) {
    Sheet sheet = {0};
    TRY(csv_read_sheet(pool, path, COLUMNS, &sheet.csv, error));
    table->at = NEW(pool, double, sheet.csv.rows + 1);
    table->value = NEW(pool, double, sheet.csv.rows + 1);
    TRY(pool_check(pool, error));
    for (int row = CSV_HEADER; row < sheet.csv.rows; row++)
        TRY(read_row(&sheet, row, table, error));
    if (table->rows < 2)
        return FAIL(error, FCFV_BAD_INPUT, "%s: a table needs two or more rows of two numbers",
                    path);
    const double span = table->at[table->rows - 1] - table->at[0];
    if (table->period > 0 && span > table->period * (1 + PERIOD_SLACK))
        return FAIL(error, FCFV_BAD_INPUT, "%s: its rows span %g, which is more than the period %g",
                    path, span, table->period);
    return FCFV_OK;
}

double table_value(const Table *table, double at) {
    const double *x = table->at, *y = table->value;
    int low = 0, high = table->rows - 1;
    if (table->period > 0)
        at -= table->period * floor((at - x[0]) / table->period);
    if (at > x[high] && x[0] + table->period > x[high])
        return y[high] + (y[0] - y[high]) * (at - x[high]) / (x[0] + table->period - x[high]);
    if (at <= x[0] || at >= x[high])
        return at <= x[0] ? y[0] : y[high];
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(at < x[middle] ? &high : &low) = middle;
    }
    return y[low] + (y[high] - y[low]) * (at - x[low]) / (x[high] - x[low]);
}
