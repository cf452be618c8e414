/* The words of an expression. muparser accepts some slips with a wrong value, such as "0,001",
 * "x = 1" and "0 < x < 1", and explains others badly, so its input passes through here first. */
#ifndef CASE_TOKENS_H
#define CASE_TOKENS_H

#include "case/expression.h"

typedef struct {
    const Scope *scope;   /* for its tables */
    const char *at, *end; /* what is left of the text */
    char *copy;           /* receives what was read, without spaces, and && and || as & and | */
    bool after_value, after_function;
    int depth;
    struct {
        bool is_call, compared;
    } level[MAX_DEPTH + 1];
    char name[MAX_NAME_BYTES + 1];
} Tokens;

/* Reads on to the next name that is not a built-in function's and leaves it in `name`: "" at the
 * end. */
fcfv_status tokens_next_name(Tokens *tokens, fcfv_error *error);

/* The length of the name at the start of `text`, or 0. */
size_t name_length(const char *text);

#endif
