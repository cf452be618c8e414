#include "cli/results/sweep_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "case/phrase.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/results/csv.h"
#include "report/figure.h"
#include "report/scalars.h"

/* What follows the swept key in every header. */
#define SIGNATURE ",converged,reynolds,iterations,"

enum { SHOWN = 7 }; /* columns on the terminal */

/* What is made of a scalar, or of one component of a vector. */
typedef json_t *Cell(const NamedQuantity *scalar);

static json_t *as_number(const NamedQuantity *scalar) {
    return json_measure(scalar->value[0]);
}

static json_t *as_figure(const NamedQuantity *scalar) {
    return json_string(figure_of(scalar, NULL, FIGURE_DIGITS).text);
}

/* A vector becomes three columns. */
static json_t *with_record(json_t *row, Pool *pool, const Record *record, Cell *cell) {
    for (int place = 0; place < record->count; place++) {
        const NamedQuantity *quantity = &record->quantity[place];
        if (!record_has(record, place) || quantity->kind == QUANTITY_POSITION)
            continue;
        const char *column = phrase_of(pool, "%s.%s", record->name, quantity->name);
        if (quantity->kind == QUANTITY_NUMBER)
            row = json_with(row, column, cell(quantity));
        else
            for (int axis = 0; axis < 3; axis++) {
                const NamedQuantity component = component_of(quantity, axis);
                row =
                    json_with(row, phrase_of(pool, "%s_%c", column, 'x' + axis), cell(&component));
            }
    }
    return row;
}

/* A zone may have the name of a boundary. */
static Record zone_record(Pool *pool, const Results *results, int zone) {
    Record record = results->zones.record[zone];
    record.name = phrase_of(pool, "zone.%s", record.name);
    return record;
}

/* A scalar's record on a boundary, named as its columns are. */
static Record scalar_record(Pool *pool, const ScalarResults *scalar, int boundary) {
    Record record = scalar->boundaries.record[boundary];
    record.name = phrase_of(pool, SCALAR_COLUMN, record.name, scalar->name);
    return record;
}

static json_t *with_scalar(json_t *row, Pool *pool, const ScalarResults *scalar, Cell *cell) {
    for (int b = 0; b < scalar->boundaries.count; b++) {
        const Record record = scalar_record(pool, scalar, b);
        row = with_record(row, pool, &record, cell);
    }
    Record whole = scalar->whole;
    whole.name = phrase_of(pool, "scalars.%s", scalar->name);
    return with_record(row, pool, &whole, cell);
}

static json_t *with_records(json_t *row, Pool *pool, const Results *results, Cell *cell) {
    for (int b = 0; b < results->boundaries.count; b++)
        row = with_record(row, pool, &results->boundaries.record[b], cell);
    for (int p = 0; p < results->probes.count; p++)
        row = with_record(row, pool, &results->probes.record[p], cell);
    for (int z = 0; z < results->zones.count; z++) {
        const Record zone = zone_record(pool, results, z);
        row = with_record(row, pool, &zone, cell);
    }
    row = with_record(row, pool, &results->errors, cell);
    row = with_record(row, pool, &results->overall, cell);
    for (int s = 0; s < results->scalar_count; s++)
        row = with_scalar(row, pool, &results->scalars[s], cell);
    return row;
}

json_t *result_columns(Pool *pool, const Results *results) {
    return with_records(json_object(), pool, results, as_number);
}

static json_t *with_bars(json_t *row, Pool *pool, const Record *records, int count) {
    for (const Record *record = records; record < records + count; record++)
        for (int place = 0; place < record->count; place++)
            if (record_has_bar(record, place)) {
                const NamedQuantity *quantity = &record->quantity[place];
                row = json_with(row, phrase_of(pool, "%s.error.%s", record->name, quantity->name),
                                json_measure(quantity->bar));
            }
    return row;
}

/* Scripts may count columns, so those about the error come after all the values. */
static json_t *with_results(json_t *row, Pool *pool, const Results *results) {
    if (results->outcome != FCFV_OK)
        return row;
    row = with_records(row, pool, results, as_number);
    row = json_with(row, "scheme",
                    json_string(fcfv_scheme_names()[fcfv_solver_scheme(results->solver)]));
    row = json_with(row, "degree", json_integer(results->degree));
    row = with_record(row, pool, &results->estimate, as_number);
    if (record_has(&results->estimate, ESTIMATE_ACCURACY))
        row = json_with(row, "estimate.met", json_boolean(results->met));
    row = with_bars(row, pool, results->boundaries.record, results->boundaries.count);
    row = with_bars(row, pool, results->probes.record, results->probes.count);
    for (int z = 0; z < results->zones.count; z++) {
        const Record zone = zone_record(pool, results, z);
        row = with_bars(row, pool, &zone, 1);
    }
    row = with_bars(row, pool, &results->overall, 1);
    for (int s = 0; s < results->scalar_count; s++)
        for (int b = 0; b < results->boundaries.count; b++) {
            const Record record = scalar_record(pool, &results->scalars[s], b);
            row = with_bars(row, pool, &record, 1);
        }
    return row;
}

static json_t *list_chief_scalars(Pool *pool, const Results *results) {
    json_t *columns = json_array();
    for (const ScalarResults *own = results->scalars;
         own < results->scalars + results->scalar_count; own++) {
        ChiefScalar chief[MOST_CHIEF_SCALARS];
        for (int c = 0, count = chief_scalars(results, own, chief); c < count; c++)
            columns = json_then(
                columns, json_string(phrase_of(pool, SCALAR_COLUMN ".%s", chief[c].boundary->name,
                                               own->name, chief[c].quantity->name)));
    }
    return columns;
}

/* A plain number stays one, even if it is negative. */
static json_t *swept_value(const char *text) {
    char *end;
    const double number = strtod(text, &end);
    return *end || text[strspn(text, "0123456789+-.eE")] ? json_text(text) : json_measure(number);
}

fcfv_status sweep_table_add(SweepTable *table, const char *value, const Results *results,
                            const char *folder, const char *reason, fcfv_error *error) {
    json_t *row = json_with(json_object(), table->key, swept_value(value));
    row = json_with(row, "converged", json_boolean(!reason));
    row = json_with(row, "reynolds", json_measure(results ? results->scales.reynolds : NAN));
    row = json_with(row, "iterations",
                    json_measure(results ? (double)results->solve.iterations : NAN));
    row = json_with(row, "cells", json_measure(results ? (double)results->mesh_info.cells : NAN));
    row = json_with(row, "seconds", json_measure(results ? results->costs.total : NAN));
    row = json_with(row, "folder", json_text(folder ? folder : ""));
    row = json_with(row, "failure", json_text(reason ? reason : ""));
    json_t *shown = json_copy(row);
    if (results) {
        row = with_results(row, &table->pool, results);
        shown = with_records(shown, &table->pool, results, as_figure);
    }
    if (results && results->scalar_count > 0 && !table->chief)
        table->chief = list_chief_scalars(&table->pool, results);
    const fcfv_status named = pool_check(&table->pool, error);
    pool_free(&table->pool);

    if (!table->columns) {
        table->columns = json_object();
        table->rows = json_array();
        table->shown = json_array();
    }
    const bool merged = json_object_update_missing(table->columns, row) == 0;
    table->rows = json_then(table->rows, row);
    table->shown = json_then(table->shown, shown);
    TRY(named);
    TRY(json_check(table->shown, error));
    return json_check(merged ? table->rows : NULL, error);
}

static void print_field(FILE *file, const json_t *value) {
    if (json_is_number(value))
        csv_number(file, json_number_value(value));
    else if (json_is_string(value))
        csv_text(file, json_string_value(value));
    else if (json_is_boolean(value))
        fputs(json_is_true(value) ? "true" : "false", file);
}

/* The header, if `row` is NULL. */
static void print_row(const SweepTable *table, const json_t *row, FILE *file) {
    const char *column, *separator = "";
    const json_t *unused;
    json_object_foreach(table->columns, column, unused) {
        fputs(separator, file);
        if (row)
            print_field(file, json_object_get(row, column));
        else
            csv_text(file, column);
        separator = ",";
    }
    fputc('\n', file);
}

void sweep_table_write(const SweepTable *table, FILE *file) {
    print_row(table, NULL, file);
    for (size_t r = 0; r < json_array_size(table->rows); r++)
        print_row(table, json_array_get(table->rows, r), file);
}

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

/* Bars have no columns of their own there. */
static bool can_show(const SweepTable *table, const char *column) {
    for (size_t r = 0; r < json_array_size(table->shown); r++)
        if (json_object_get(json_array_get(table->shown, r), column))
            return true;
    return false;
}

/* The swept key and what follows it, then the numbers that a case most likely exists for. */
static int choose_columns(const SweepTable *table, const char *chosen[SHOWN]) {
    static const char *const endings[] = {
        ".cd",       ".cl",         "errors.velocity", "overall.pressure_drop",
        ".pressure", ".velocity_x", ".force_x"};
    int count = 0;
    for (const char *const *lead = (const char *[]){table->key, "converged", "reynolds", NULL};
         *lead; lead++)
        chosen[count++] = *lead;
    for (size_t c = 0; c < json_array_size(table->chief) && count < SHOWN; c++)
        chosen[count++] = json_string_value(json_array_get(table->chief, c));
    for (int e = 0; e < COUNT(endings); e++) {
        const char *column;
        const json_t *unused;
        json_object_foreach(table->columns, column, unused) {
            if (count < SHOWN && ends_with(column, endings[e]) && can_show(table, column))
                chosen[count++] = column;
        }
    }
    return count;
}

static void show_field(int width, const json_t *value) {
    if (json_is_number(value))
        printf("%*.6g", width, json_number_value(value));
    else if (json_is_boolean(value))
        printf("%*s", width, json_is_true(value) ? "yes" : "no");
    else {
        const char *text = json_is_string(value) ? json_string_value(value) : "-";
        console_print(stdout, "%*s", width + (strstr(text, "±") != NULL), text); /* of two bytes */
    }
}

static int column_width(const SweepTable *table, const char *column) {
    size_t widest = MAX(12, strlen(column));
    for (size_t r = 0; r < json_array_size(table->shown); r++)
        widest = MAX(widest,
                     json_string_length(json_object_get(json_array_get(table->shown, r), column)));
    return 2 + (int)widest;
}

void sweep_table_show(const SweepTable *table) {
    const char *chosen[SHOWN];
    int width[SHOWN];
    const int count = choose_columns(table, chosen);
    for (int c = 0; c < count; c++) {
        width[c] = column_width(table, chosen[c]);
        console_print(stdout, "%*s", width[c], chosen[c]);
    }
    for (size_t r = 0; r < json_array_size(table->rows); r++) {
        printf("\n");
        for (int c = 0; c < count; c++)
            show_field(width[c], json_object_get(json_array_get(table->shown, r), chosen[c]));
    }
    printf("\n");
}

void sweep_table_free(SweepTable *table) {
    json_decref(table->columns);
    json_decref(table->rows);
    json_decref(table->shown);
    json_decref(table->chief);
}

fcfv_status sweep_table_check_room(const char *path, fcfv_error *error) {
    char header[4096] = "";
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT)
        return FCFV_OK;
    const bool ours = file && fgets(header, sizeof header, file) && strstr(header, SIGNATURE);
    if (file)
        fclose(file);
    if (ours)
        return FCFV_OK;
    return FAIL(
        error, FCFV_WRITE_FAILED,
        "%s is in the way, and no sweep wrote it; move it, or choose another folder with -o", path);
}
