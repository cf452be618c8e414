/* How failures travel: a status up the stack, and one message for the user. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

#include "fcfv.h"

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const fcfv_status tried = (call);                                                          \
        if (tried != FCFV_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

/* Sets the message and gives the status: return FAIL(error, FCFV_BAD_INPUT, "...", ...).
 * A macro, so that the compiler and the analyser see which status comes back. */
#define FAIL(error, status, ...) (error_set(error, __VA_ARGS__), (status))

/* Both accept a NULL error. Numbers are written with a decimal point in any locale. */
void error_set(fcfv_error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* Puts the place, then ": ", before a message that is already set. */
void error_prefix(fcfv_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
