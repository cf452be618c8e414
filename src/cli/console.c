#include "cli/console.h"

#include <errno.h>
#include <string.h>

#include "base/format.h"
#include "cli/json.h"

enum { LONGEST_PRINT = 16384 };

int control_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] < 0xA0) /* U+0080 to U+009F */
        return 2;
    return (*c > 0 && *c < ' ') || *c == 0x7F;
}

void console_print(FILE *stream, const char *format, ...) {
    char text[LONGEST_PRINT];
    va_list arguments;
    va_start(arguments, format);
    format_text_list(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *c = text; *c; c++)
        if (*c != '\n' && *c != '\t')
            memset(c, '?', (size_t)control_length(c));
    fputs(text, stream);
}

fcfv_status console_json(json_t *value, fcfv_error *error) {
    const fcfv_status status = json_print(stdout, value, error);
    json_decref(value);
    return status;
}

static int exit_status(fcfv_status status) {
    switch (status) {
    case FCFV_OK:
        return 0;
    case FCFV_NOT_CONVERGED:
    case FCFV_SINGULAR:
        return EXIT_NOT_CONVERGED;
    case FCFV_BAD_INPUT:
        return EXIT_BAD_INPUT;
    case FCFV_CANCELLED:
        return EXIT_INTERRUPTED;
    default:
        return EXIT_NO_RESOURCES;
    }
}

int console_finish(fcfv_status status, const fcfv_error *error) {
    /* A reader that has seen enough, such as `head`, is no failure. */
    const bool lost = (fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE;
    if (lost)
        console_print(stderr, "fcfv: cannot write to standard output: %s\n", strerror(errno));
    if (status != FCFV_OK)
        console_print(stderr, "fcfv: %s\n", error->message);
    return lost && status == FCFV_OK ? EXIT_NO_RESOURCES : exit_status(status);
}
