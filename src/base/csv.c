#include "base/csv.h"

#include <string.h>

#include "base/grow.h"
#include "base/scan.h"

typedef struct {
    Pool *pool;
    Scanner scanner;
    char *store; /* where the next field goes: each takes no more room than in the text */
    size_t fields, field_capacity, line_capacity;
    char separator;
    int width; /* that rows are given, or 0 if they must be as the header */
} Reader;

static bool at_field_end(const Reader *reader) {
    const Scanner *scanner = &reader->scanner;
    return scanner->at == scanner->end || *scanner->at == reader->separator || *scanner->at == '\n';
}

static void skip_spaces(Reader *reader) {
    while (!at_field_end(reader) && is_space(*reader->scanner.at))
        reader->scanner.at++;
}

static void copy_plain(Reader *reader) {
    const char *field = reader->store;
    while (!at_field_end(reader))
        *reader->store++ = *reader->scanner.at++;
    while (reader->store > field && is_space(reader->store[-1]))
        reader->store--;
}

static fcfv_status copy_quoted(Reader *reader, fcfv_error *error) {
    Scanner *scanner = &reader->scanner;
    for (scanner->at++; scanner->at[0] != '"' || scanner->at[1] == '"'; scanner->at++) {
        if (scanner->at == scanner->end || *scanner->at == '\n')
            return SCAN_FAIL(scanner, error, "a field's quotes are not closed on its line");
        scanner->at += *scanner->at == '"';
        *reader->store++ = *scanner->at;
    }
    scanner->at++;
    skip_spaces(reader);
    if (!at_field_end(reader))
        return SCAN_FAIL(scanner, error,
                         "a field goes on after its closing quote: double a quote inside it");
    return FCFV_OK;
}

static fcfv_status read_field(Reader *reader, Csv *csv, fcfv_error *error) {
    GROW(reader->pool, csv->fields, reader->field_capacity, reader->fields + 1);
    TRY(pool_check(reader->pool, error));
    csv->fields[reader->fields++] = reader->store;
    skip_spaces(reader);
    if (*reader->scanner.at == '"')
        TRY(copy_quoted(reader, error));
    else
        copy_plain(reader);
    *reader->store++ = '\0';
    return FCFV_OK;
}

/* Stops at the end of the line. */
static fcfv_status read_row(Reader *reader, int line, Csv *csv, fcfv_error *error) {
    const size_t first = reader->fields;
    TRY(read_field(reader, csv, error));
    while (*reader->scanner.at == reader->separator) {
        reader->scanner.at++;
        TRY(read_field(reader, csv, error));
    }
    if (reader->width > 0) {
        GROW(reader->pool, csv->fields, reader->field_capacity, first + reader->width);
        TRY(pool_check(reader->pool, error));
        while (reader->fields < first + reader->width)
            csv->fields[reader->fields++] = "";
        reader->fields = first + reader->width;
    }
    const int count = (int)(reader->fields - first);
    if (csv->rows == CSV_HEADER)
        csv->columns = count;
    if (count != csv->columns)
        return SCAN_FAIL(&reader->scanner, error, "the header has %d fields, but this row has %d",
                         csv->columns, count);
    GROW(reader->pool, csv->line, reader->line_capacity, csv->rows + 2);
    TRY(pool_check(reader->pool, error));
    csv->line[++csv->rows] = line;
    return FCFV_OK;
}

/* A spreadsheet's errors, such as #DIV/0! and #N/A, start as comments do. Their rows must not be
 * passed over. */
static bool at_comment(const Reader *reader) {
    const char *at = reader->scanner.at;
    if (*at != '#' || reader->width == 0)
        return *at == '#';
    const char *end = at + 1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const bool is_error = end > at + 1 && (*end == '!' || *end == '?');
    return !is_error && strncmp(at, "#N/A", 4) != 0;
}

static fcfv_status parse(Pool *pool, const Text *text, char separator, int width, Csv *csv,
                         fcfv_error *error) {
    *csv = (Csv){.path = text->path, .rows = CSV_HEADER};
    Reader reader = {.pool = pool,
                     .scanner = scan_start(text),
                     .store = NEW(pool, char, text->size + 1),
                     .separator = separator,
                     .width = width};
    TRY(pool_check(pool, error));
    for (int line = 1; scan_left(&reader.scanner) > 0; line++) {
        if (scan_more_on_line(&reader.scanner) && !at_comment(&reader))
            TRY(read_row(&reader, line, csv, error));
        scan_line(&reader.scanner);
    }
    if (csv->rows == CSV_HEADER)
        return FAIL(error, FCFV_BAD_INPUT, "%s: no row names the columns", text->path);
    return FCFV_OK;
}

fcfv_status csv_parse(Pool *pool, const Text *text, Csv *csv, fcfv_error *error) {
    return parse(pool, text, ',', 0, csv, error);
}

static char find_separator(const Text *text) {
    Span last = {text->data, 0};
    for (Scanner scanner = scan_start(text); scan_left(&scanner) > 0;) {
        const Span line = scan_line(&scanner);
        last = line.length > 0 && *line.text != '#' ? line : last;
    }
    for (const char *separator = ";\t"; *separator; separator++)
        if (memchr(last.text, *separator, last.length))
            return *separator;
    return ',';
}

fcfv_status csv_read_sheet(Pool *pool, const char *path, int columns, Csv *csv, fcfv_error *error) {
    Text text;
    TRY(text_read(pool, path, MAX_CSV_BYTES, &text, error));
    const fcfv_status status = parse(pool, &text, find_separator(&text), columns, csv, error);
    pool_release(pool, text.data);
    return status;
}

fcfv_status csv_read(Pool *pool, const char *path, Csv *csv, fcfv_error *error) {
    Text text;
    TRY(text_read(pool, path, MAX_CSV_BYTES, &text, error));
    const fcfv_status status = csv_parse(pool, &text, csv, error);
    pool_release(pool, text.data);
    return status;
}

static bool row_starts_with(const Csv *csv, int row, const char *key) {
    for (int column = 0; column < csv->columns; column++) {
        const char *field = csv_field(csv, row, column);
        const size_t length = strcspn(key, ",");
        if (strlen(field) != length || strncmp(field, key, length) != 0)
            return false;
        if (key[length] == '\0')
            return true;
        key += length + 1;
    }
    return false;
}

int csv_find(const Csv *csv, const char *key) {
    for (int row = 0; row < csv->rows; row++)
        if (row_starts_with(csv, row, key))
            return row;
    return -1;
}

fcfv_status csv_get_text(const Csv *csv, int row, const char *column, const char **text,
                         fcfv_error *error) {
    if (row < 0 || row >= csv->rows)
        return FAIL(error, FCFV_BAD_INPUT, "%s: a row whose %s is needed is missing", csv->path,
                    column);
    for (int i = 0; i < csv->columns; i++) {
        if (strcmp(csv_field(csv, CSV_HEADER, i), column) == 0) {
            *text = csv_field(csv, row, i);
            return FCFV_OK;
        }
    }
    return FAIL(error, FCFV_BAD_INPUT, "%s:%d: no column is named %s", csv->path, csv->line[0],
                column);
}

fcfv_status csv_get_number(const Csv *csv, int row, const char *column, double *number,
                           fcfv_error *error) {
    const char *text;
    TRY(csv_get_text(csv, row, column, &text, error));
    const Span field = {text, strlen(text)};
    Scanner scanner = {.start = text, .at = text, .end = text + field.length};
    if (!scan_double(&scanner, number) || scan_more(&scanner))
        return FAIL(error, FCFV_BAD_INPUT, "%s:%d: expected a number for %s, but found %s",
                    csv->path, csv->line[row + 1], column, span_excerpt(field).text);
    return FCFV_OK;
}
