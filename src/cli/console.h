/* What the program prints. Results go to standard output, everything else to standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <jansson.h>
#include <stdio.h>

#include "base/status.h"

enum { EXIT_NOT_CONVERGED = 1, EXIT_BAD_INPUT = 2, EXIT_NO_RESOURCES = 3, EXIT_INTERRUPTED = 130 };

/* The bytes of the UTF-8 control character that `text` starts with, or 0. */
int control_length(const char *text);
/* fprintf that shows control characters as '?', so that no name can steer a terminal. */
void console_print(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);
/* Prints `value` on standard output and releases it. NULL means that memory ran out. */
fcfv_status console_json(json_t *value, fcfv_error *error);
/* Ends a command: prints the message of a failure, and returns the exit status. */
int console_finish(fcfv_status status, const fcfv_error *error);

#endif
