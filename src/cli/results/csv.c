#include "cli/results/csv.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "cli/console.h"

void csv_number(FILE *file, double number) {
    if (isfinite(number))
        fprintf(file, "%.15g", number + 0.0); /* -0 + 0 is 0 */
}

void csv_text(FILE *file, const char *text) {
    const char *start = text;
    while (*start == ' ' || control_length(start))
        start += *start == ' ' ? 1 : control_length(start);
    const bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    if (quoted)
        fputc('"', file);
    if (*start && strchr("=+-@", *start))
        fputc('\'', file);
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            fputc('"', file);
        const int control = control_length(c);
        fputc(control ? ' ' : *c, file);
        c += control == 2;
    }
    if (quoted)
        fputc('"', file);
}
