/* A file that is replaced whole or not at all: written beside its place, then renamed. */
#ifndef BASE_OUTPUT_H
#define BASE_OUTPUT_H

#include <limits.h>
#include <locale.h>
#include <stdio.h>

#include "base/status.h"

/* While it is open, the calling thread is in the C locale. Writes to `file` need no checks of their
 * own: output_close reports any that failed. */
typedef struct {
    FILE *file;
    const char *path;
    char temporary[PATH_MAX];
    locale_t locale;
} Output;

/* `path` must stay valid until the output is closed. */
fcfv_status output_open(Output *output, const char *path, fcfv_error *error);
/* Puts the file in its place if `status`, the writer's own, is FCFV_OK; else removes it and passes
 * that status on. */
fcfv_status output_close(Output *output, fcfv_status status, fcfv_error *error);

#endif
