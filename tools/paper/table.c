/* One table as CSV, as aligned text and as HTML, and the tolerances that its rows must meet. All
 * its text is this program's own, and needs no quoting. */
#include <stdlib.h>
#include <string.h>

#include "paper.h"

static const char MISSED[] = "MISSED";
static int missed;

PaperTable table_start(const char *name, const char *title, const char *header) {
    PaperTable table = {name, title, {.pool = &pool}};
    TABLE_ROW(&table, "%s", header);
    return table;
}

static const char *saved_path(const PaperTable *table) {
    return TEXT("%s/%s.csv", folder, table->name);
}

void table_save(const PaperTable *table) {
    Output output;
    must(output_open(&output, saved_path(table), &fault));
    fputs(phrase_text(&table->lines), output.file);
    must(output_close(&output, FCFV_OK, &fault));
}

static void print_aligned(const char *title, const Csv *csv) {
    int *width = ALLOCATE(int, csv->columns);
    for (int row = CSV_HEADER; row < csv->rows; row++)
        for (int i = 0; i < csv->columns; i++)
            width[i] = MAX(width[i], (int)strlen(csv_field(csv, row, i)));
    printf("\n%s\n", title);
    for (int row = CSV_HEADER; row < csv->rows; row++) {
        for (int i = 0; i < csv->columns; i++)
            printf("  %*s", width[i], csv_field(csv, row, i));
        putchar('\n');
    }
    fflush(stdout);
}

static void write_html(const char *title, const Csv *csv, FILE *file) {
    fprintf(file, "<h3>%s</h3>\n<table>\n", title);
    for (int row = CSV_HEADER; row < csv->rows; row++) {
        const char *tag = row == CSV_HEADER ? "th" : "td";
        fputs("<tr>", file);
        for (int i = 0; i < csv->columns; i++) {
            const char *field = csv_field(csv, row, i);
            fprintf(file, "<%s%s>%s</%s>", tag, strstr(field, MISSED) ? " class=\"missed\"" : "",
                    field, tag);
        }
        fputs("</tr>\n", file);
    }
    fputs("</table>\n", file);
}

void table_show(const PaperTable *table) {
    table_save(table);
    const Csv csv = read_csv(saved_path(table));
    print_aligned(table->title, &csv);
    Output output;
    must(output_open(&output, TEXT("%s/%s.part", folder, table->name), &fault));
    write_html(table->title, &csv, output.file);
    must(output_close(&output, FCFV_OK, &fault));
}

const char *verdict(const char *tolerance, bool met) {
    missed += !met;
    return TEXT("%s,%s", tolerance, met ? "met" : MISSED);
}

/* The unit of "0.16e-3" is 1e-5. */
const char *within_last_digit(double ours, const char *published) {
    const char *point = strchr(published, '.'), *exponent = strchr(published, 'e');
    const double decimals = point ? (double)strspn(point + 1, "0123456789") : 0;
    const double unit = pow(10, (exponent ? strtod(exponent + 1, NULL) : 0) - decimals);
    return verdict("last digit", fabs(ours - strtod(published, NULL)) <= unit);
}

const char *within_percent(double ours, double published, double percent) {
    return verdict(TEXT("%g %%", percent), fabs(ours / published - 1) <= percent / 100);
}

const char *within_factor(double ours, double published, double factor) {
    return verdict(TEXT("factor of %g", factor), fabs(log(ours / published)) <= log(factor));
}

int misses(void) {
    return missed;
}
