/* The flags and operands of one command. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "base/status.h"

enum { MAX_WORDS = 1000 };

typedef struct {
    int count;
    const char *word[MAX_WORDS];
} Words;

/* Exactly one of the three targets is set. */
typedef struct {
    const char *name, *alias; /* with their dashes; `alias` may be NULL */
    bool *present;            /* a flag without a value */
    const char **value;       /* --name VALUE or --name=VALUE */
    Words *values;            /* the same, any number of times */
} Flag;

typedef struct {
    const Flag *flags;
    int flag_count;
    const char *operands; /* for messages, such as "a case file" */
    int fewest, most;     /* operands */
} Syntax;

/* argv[0] is the command's name. Every command also takes --threads N, which is applied here. */
fcfv_status arguments_parse(int argc, char **argv, const Syntax *syntax, Words *operands,
                            fcfv_error *error);

#endif
