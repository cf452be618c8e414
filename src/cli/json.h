/* Jansson for values that it would refuse. Like its own, these return NULL when memory runs out,
 * which json_pack's "o" passes on. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <jansson.h>
#include <stdio.h>

#include "report/results.h"

/* null, unless the number is finite. */
json_t *json_measure(double number);
json_t *json_measures(const double *numbers, int count);
json_t *json_vector(const double vector[3]);
/* Text that is not UTF-8, as a path may be, is read as Windows-1252. */
json_t *json_text(const char *text);
json_t *json_messages(const Messages *messages);

/* Both take over `value` and return the container; on failure they release it and return NULL. */
json_t *json_with(json_t *object, const char *name, json_t *value);
json_t *json_then(json_t *array, json_t *value);

/* FCFV_NO_MEMORY if `value` is NULL. */
fcfv_status json_check(const json_t *value, fcfv_error *error);
fcfv_status json_print(FILE *file, const json_t *value, fcfv_error *error);

#endif
