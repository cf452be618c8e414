/* The tables of data/reference. */
#include <stdio.h>
#include <stdlib.h>

#include "validate.h"

void must(fcfv_status status, const fcfv_error *error) {
    if (status != FCFV_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(2);
    }
}

Csv read_published(const char *path) {
    static Pool kept;
    Csv table;
    fcfv_error error;
    must(csv_read(&kept, path, &table, &error), &error);
    return table;
}

double number_in(const Csv *table, int row, const char *column) {
    double number;
    fcfv_error error;
    must(csv_get_number(table, row, column, &number, &error), &error);
    return number;
}
