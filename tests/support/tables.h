/* CSV files. Each of these fails the test where base/csv.h gives an error. */
#ifndef SUPPORT_TABLES_H
#define SUPPORT_TABLES_H

#include "base/csv.h"

/* Valid until the test ends. */
Csv table_in(const char *path);
const char *table_text(const Csv *table, int row, const char *column);
double table_number(const Csv *table, int row, const char *column);

#endif
