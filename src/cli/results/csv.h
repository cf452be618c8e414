/* Single fields of a CSV file. */
#ifndef CLI_RESULTS_CSV_H
#define CLI_RESULTS_CSV_H

#include <stdio.h>

/* Empty unless the number is finite. */
void csv_number(FILE *file, double number);
/* Quoted where RFC 4180 asks for it. Text that a spreadsheet would run as a formula gets an
 * apostrophe in front. */
void csv_text(FILE *file, const char *text);

#endif
