/* A function that is given by two columns of a spreadsheet, and is linear between its rows. */
#ifndef CASE_TABLE_H
#define CASE_TABLE_H

#include "case/ini.h"

typedef struct {
    const Section *section;
    const Entry *file;
    double period; /* 0 if it keeps its first and last values beyond its rows */
    int rows;
    double *at, *value;
} Table;

fcfv_status table_read(Pool *pool, const char *path, Table *table, fcfv_error *error);
double table_value(const Table *table, double at);

#endif
