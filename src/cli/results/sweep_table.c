#include "cli/results/sweep_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "case/phrase.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/results/csv.h"

/* What follows the swept key in every header. */
#define SIGNATURE ",converged,reynolds,iterations,"

enum { SHOWN = 7 }; /* columns on the terminal */

/* A vector becomes three columns. */
static json_t *with_record(json_t *row, Pool *pool, const Record *record) {
    for (int place = 0; place < record->count; place++) {
        const NamedQuantity *quantity = &record->quantity[place];
        if (!record_has(record, place) || quantity->kind == QUANTITY_POSITION)
            continue;
        const char *column = phrase_of(pool, "%s.%s", record->name, quantity->name);
        if (quantity->kind == QUANTITY_SCALAR)
            row = json_with(row, column, json_measure(quantity->value[0]));
        else
            for (int axis = 0; axis < 3; axis++)
                row = json_with(row, phrase_of(pool, "%s_%c", column, 'x' + axis),
                                json_measure(quantity->value[axis]));
    }
    return row;
}

static json_t *with_results(json_t *row, Pool *pool, const Results *results) {
    for (int b = 0; b < results->boundaries.count; b++)
        row = with_record(row, pool, &results->boundaries.record[b]);
    for (int p = 0; p < results->probes.count; p++)
        row = with_record(row, pool, &results->probes.record[p]);
    row = with_record(row, pool, &results->errors);
    if (results->degree > 0)
        row = json_with(row, "degree", json_integer(results->degree));
    return with_record(row, pool, &results->estimate);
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
    if (results)
        row = with_results(row, &table->pool, results);
    const fcfv_status named = pool_check(&table->pool, error);
    pool_free(&table->pool);

    if (!table->columns) {
        table->columns = json_object();
        table->rows = json_array();
    }
    const bool merged = json_object_update_missing(table->columns, row) == 0;
    table->rows = json_then(table->rows, row);
    TRY(named);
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

/* The swept key and what follows it, then the numbers that a case most likely exists for. */
static int choose_columns(const SweepTable *table, const char *chosen[SHOWN]) {
    static const char *const endings[] = {".cd",       ".cl",         "errors.velocity",
                                          ".pressure", ".velocity_x", ".force_x"};
    int count = 0;
    for (const char *const *lead = (const char *[]){table->key, "converged", "reynolds", NULL};
         *lead; lead++)
        chosen[count++] = *lead;
    for (int e = 0; e < COUNT(endings); e++) {
        const char *column;
        const json_t *unused;
        json_object_foreach(table->columns, column, unused) {
            if (count < SHOWN && ends_with(column, endings[e]))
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
    else
        console_print(stdout, "%*s", width, json_is_string(value) ? json_string_value(value) : "-");
}

void sweep_table_show(const SweepTable *table) {
    const char *chosen[SHOWN];
    int width[SHOWN];
    const int count = choose_columns(table, chosen);
    for (int c = 0; c < count; c++) {
        width[c] = 2 + MAX(12, (int)strlen(chosen[c]));
        console_print(stdout, "%*s", width[c], chosen[c]);
    }
    for (size_t r = 0; r < json_array_size(table->rows); r++) {
        printf("\n");
        for (int c = 0; c < count; c++)
            show_field(width[c], json_object_get(json_array_get(table->rows, r), chosen[c]));
    }
    printf("\n");
}

void sweep_table_free(SweepTable *table) {
    json_decref(table->columns);
    json_decref(table->rows);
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
