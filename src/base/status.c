#include "base/status.h"

#include "base/format.h"

void error_set(fcfv_error *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    format_message_list(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_prefix(fcfv_error *error, const char *format, ...) {
    if (!error)
        return;
    fcfv_error place;
    const fcfv_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    format_text_list(place.message, sizeof place.message, format, arguments);
    va_end(arguments);
    error_set(error, "%s: %s", place.message, cause.message);
}
