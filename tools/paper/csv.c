#include <stdlib.h>
#include <string.h>

#include "paper.h"

Csv csv_read(const char *path) {
    int count;
    char **lines = read_lines(path, &count);
    return (Csv){path, count - 1, lines[0], lines + 1};
}

int csv_find(const Csv *csv, const char *key) {
    const size_t length = strlen(key);
    for (int row = 0; row < csv->rows; row++)
        if (strncmp(csv->row[row], key, length) == 0 && csv->row[row][length] == ',')
            return row;
    return -1;
}

const char *csv_field(const char *line, int index) {
    for (; index > 0; index--) {
        line += strcspn(line, ",\n");
        if (*line++ != ',')
            return NULL;
    }
    return TEXT("%.*s", (int)strcspn(line, ",\n"), line);
}

const char *csv_text(const Csv *csv, int row, const char *column) {
    if (row < 0 || row >= csv->rows)
        stop("%s lacks a row", csv->path);
    const char *name;
    for (int i = 0; (name = csv_field(csv->header, i)); i++) {
        const char *text = strcmp(name, column) == 0 ? csv_field(csv->row[row], i) : NULL;
        if (text)
            return text;
    }
    stop("%s has no %s in row %d", csv->path, column, row + 1);
}

double csv_number(const Csv *csv, int row, const char *column) {
    const char *text = csv_text(csv, row, column);
    char *end;
    const double number = strtod(text, &end);
    if (end == text || *end)
        stop("%s: %s in row %d is '%s', not a number", csv->path, column, row + 1, text);
    return number;
}
