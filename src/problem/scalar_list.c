#include "problem/scalar_list.h"

#include <string.h>

#include "base/grow.h"
#include "base/utf8.h"

static bool is_printable(const char *name) {
    for (const char *c = name; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            return false;
    return utf8_valid_length(name, strlen(name)) == strlen(name);
}

static fcfv_status check_name(const ScalarList *list, const char *name, fcfv_error *error) {
    if (!*name || strlen(name) > FCFV_MOST_SCALAR_NAME || !is_printable(name))
        return FAIL(error, FCFV_BAD_INPUT,
                    "the name of a scalar is 1 to %d bytes of UTF-8, with no control character",
                    FCFV_MOST_SCALAR_NAME);
    for (size_t s = 0; s < list->scalars; s++)
        if (strcasecmp(list->scalar[s].name, name) == 0)
            return FAIL(error, FCFV_BAD_INPUT, "there is already a scalar '%s'",
                        list->scalar[s].name);
    return FCFV_OK;
}

fcfv_status scalar_list_add(ScalarList *list, const char *name, double diffusivity,
                            fcfv_error *error) {
    TRY(check_name(list, name, error));
    if (list->scalars == FCFV_MOST_SCALARS)
        return FAIL(error, FCFV_BAD_INPUT, "there may be at most %d scalars", FCFV_MOST_SCALARS);
    if (!isnormal(diffusivity) || diffusivity < 0)
        return FAIL(error, FCFV_BAD_INPUT, "the diffusivity of '%s' is %g, but must be positive",
                    name, diffusivity);
    list->pool.refused = 0;
    GROW(&list->pool, list->scalar, list->scalar_capacity, list->scalars + 1);
    const char *copy = pool_string(&list->pool, name, strlen(name));
    TRY(pool_check(&list->pool, error));
    list->scalar[list->scalars++] = (ScalarData){copy, .diffusivity = diffusivity};
    return FCFV_OK;
}

fcfv_status scalar_list_give(ScalarList *list, ScalarInput input, fcfv_error *error) {
    if ((unsigned)input.what > FCFV_SCALAR_INITIAL)
        return FAIL(error, FCFV_BAD_INPUT, "%d is no input of a scalar", (int)input.what);
    if (input.boundary && !is_on_boundary(input.what))
        return FAIL(error, FCFV_BAD_INPUT,
                    "a source or an initial value belongs to no boundary, so that must be NULL");
    list->pool.refused = 0;
    GROW(&list->pool, list->input, list->input_capacity, list->inputs + 1);
    if (input.boundary)
        input.boundary = pool_string(&list->pool, input.boundary, strlen(input.boundary));
    TRY(pool_check(&list->pool, error));
    list->input[list->inputs++] = input;
    return FCFV_OK;
}

fcfv_status find_scalar(const ScalarData *scalar, int scalars, const char *name, int *index,
                        fcfv_error *error) {
    for (*index = 0; *index < scalars; ++*index)
        if (strcmp(scalar[*index].name, name) == 0)
            return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT, "there is no scalar '%.100s'", name);
}
