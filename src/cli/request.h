/* What `run` and `sweep` are asked to do: a case file, and the flags that they share. */
#ifndef CLI_REQUEST_H
#define CLI_REQUEST_H

#include "base/text.h"
#include "cli/arguments.h"

typedef struct {
    Pool pool;
    Words operands, settings;
    Text text;           /* of the case, which is the first operand */
    const char *folder;  /* for the results */
    const char *restart; /* or NULL */
    bool quiet;
} Request;

/* `request` starts as {0}; free its pool whatever the status. `operands` has no flags. */
fcfv_status request_read(int argc, char **argv, Syntax operands, Request *request,
                         fcfv_error *error);

#endif
