/* From the text of one entry to its place in a structure. */
#ifndef CASE_VALUES_H
#define CASE_VALUES_H

#include "case/keys.h"

fcfv_status value_read(Scope *scope, const Key *key, const Entry *entry, void *structure,
                       fcfv_error *error);

/* Allows for the round-off of an expression. */
bool is_whole(double number, int least, int most);

/* Puts "a.ini:12: key = value" before the message. */
void value_blame(const Entry *entry, fcfv_error *error);
#define REFUSE(entry, error, ...)                                                                  \
    (error_set(error, __VA_ARGS__), value_blame(entry, error), FCFV_BAD_INPUT)

#endif
