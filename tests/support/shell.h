#ifndef SUPPORT_SHELL_H
#define SUPPORT_SHELL_H

/* What a shell command prints. It must succeed. $T is the test's own folder, where the file
 * `stderr` gets the command's messages. */
const char *output_of(const char *command);

#endif
