#include "support/tables.h"

#include "support/support.h"

Csv table_in(const char *path) {
    static Pool kept;
    fcfv_error error;
    Csv table;
    ASSERT_OK(csv_read(&kept, path, &table, &error));
    return table;
}

const char *table_text(const Csv *table, int row, const char *column) {
    fcfv_error error;
    const char *text = NULL;
    ASSERT_OK(csv_get_text(table, row, column, &text, &error));
    return text;
}

double table_number(const Csv *table, int row, const char *column) {
    fcfv_error error;
    double number = NAN;
    ASSERT_OK(csv_get_number(table, row, column, &number, &error));
    return number;
}
