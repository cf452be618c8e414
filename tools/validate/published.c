#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "validate.h"

static void read_numbers(char *fields, double *number) {
    for (int i = 0; i < MOST_COLUMNS; i++) {
        char *field = strsep(&fields, ","), *end = field;
        const double value = field ? strtod(field, &end) : 0;
        number[i] = end == field ? (double)NAN : value;
    }
}

bool next_row(Published *published) {
    char line[512];
    snprintf(line, sizeof line, "data/reference/%s", published->file);
    FILE *file = fopen(line, "r");
    const size_t length = strlen(published->key);
    bool found = false;
    for (int number = 1; file && !found && fgets(line, sizeof line, file); number++) {
        found = number > published->lines && strncmp(line, published->key, length) == 0 &&
                line[length] == ',';
        if (found) {
            published->lines = number;
            published->rows++;
            read_numbers(line + length + 1, published->number);
        }
    }
    if (file)
        fclose(file);
    if (published->rows == 0) {
        fprintf(stderr, "data/reference/%s has no row '%s'\n", published->file, published->key);
        exit(2);
    }
    return found;
}

double published_value(const char *file, const char *key) {
    Published published = {.file = file, .key = key};
    next_row(&published);
    return published.number[0];
}
