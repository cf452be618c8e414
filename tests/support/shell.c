#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>

#include "support/support.h"

const char *output_of(const char *command) {
    char line[2048];
    setenv("T", scratch_path(""), 1);
    snprintf(line, sizeof line, "(set -e; %s) >$T/stdout 2>$T/stderr", command);
    const int status = system(line); /* NOLINT(cert-env33-c): the commands are ours */
    ck_assert_msg(status == 0, "%s: %.1000s", command, file_contents(scratch_path("stderr"), NULL));
    return file_contents(scratch_path("stdout"), NULL);
}
