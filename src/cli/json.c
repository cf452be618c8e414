#include "cli/json.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

json_t *json_measure(double number) {
    return isfinite(number) ? json_real(number + 0.0) : json_null(); /* -0 + 0 is 0 */
}

json_t *json_measures(const double *numbers, int count) {
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        array = json_then(array, json_measure(numbers[i]));
    return array;
}

json_t *json_vector(const double vector[3]) {
    return json_measures(vector, 3);
}

json_t *json_text(const char *text) {
    Pool pool = {0};
    json_t *string = json_string(utf8_copy(&pool, text, strlen(text)));
    pool_free(&pool);
    return string;
}

json_t *json_messages(const Messages *messages) {
    json_t *array = json_array();
    for (size_t m = 0; m < messages->count; m++)
        array = json_then(array, json_string(messages->text[m]));
    return array;
}

json_t *json_with(json_t *object, const char *name, json_t *value) {
    json_t *key = json_text(name);
    const bool failed = json_object_set_new(object, json_string_value(key), value) != 0;
    json_decref(key);
    if (failed)
        json_decref(object);
    return failed ? NULL : object;
}

json_t *json_then(json_t *array, json_t *value) {
    if (json_array_append_new(array, value) == 0)
        return array;
    json_decref(array);
    return NULL;
}

fcfv_status json_check(const json_t *value, fcfv_error *error) {
    return value ? FCFV_OK : FAIL(error, FCFV_NO_MEMORY, "out of memory while building JSON");
}

fcfv_status json_print(FILE *file, const json_t *value, fcfv_error *error) {
    TRY(json_check(value, error));
    /* A failed write is left for whoever closes the file; any other failure is of memory. */
    if (json_dumpf(value, file, JSON_INDENT(2)) != 0 && !ferror(file))
        return json_check(NULL, error);
    fputc('\n', file);
    return FCFV_OK;
}
