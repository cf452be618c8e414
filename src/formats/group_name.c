#include "formats/readers.h"

Span without_quotes(Span name) {
    if (name.length >= 2 && name.text[0] == '"' && name.text[name.length - 1] == '"')
        return (Span){name.text + 1, name.length - 2};
    return name;
}

static fcfv_status check_name(Span name, fcfv_error *error) {
    if (name.length == 0)
        return FAIL(error, FCFV_BAD_INPUT, "a boundary has an empty name; give it one");
    if (name.length > MAX_NAME_BYTES)
        return FAIL(error, FCFV_BAD_INPUT, "the name %s is longer than the limit of %d bytes",
                    span_excerpt(name).text, MAX_NAME_BYTES);
    for (size_t i = 0; i < name.length; i++)
        if ((uint8_t)name.text[i] < ' ' && name.text[i] != '\t')
            return FAIL(error, FCFV_BAD_INPUT, "the name %s holds a control character; rename it",
                        span_excerpt(name).text);
    return FCFV_OK;
}

static fcfv_status decode_name(Draft *draft, Span name, char **utf8, fcfv_error *error) {
    *utf8 = utf8_copy(&draft->pool, name.text, name.length);
    TRY(pool_check(&draft->pool, error));
    if (utf8_valid_length(name.text, name.length) == name.length)
        return FCFV_OK;
    return draft_note(draft, error,
                      "the name \"%s\" is not UTF-8 in the file, and was read as Windows-1252; if "
                      "it looks wrong, save the file as UTF-8",
                      *utf8);
}

fcfv_status add_named_group(Draft *draft, Span name, const char *patch_type, int *group,
                            fcfv_error *error) {
    name = without_quotes(name);
    TRY(check_name(name, error));
    char *utf8;
    TRY(decode_name(draft, name, &utf8, error));
    const fcfv_status status = draft_add_group(draft, utf8, patch_type, group, error);
    pool_release(&draft->pool, utf8);
    return status;
}

fcfv_status add_named_zone(Draft *draft, Span name, const char *type, int *zone,
                           fcfv_error *error) {
    *zone = -1;
    name = without_quotes(name);
    if (check_name(name, NULL) != FCFV_OK)
        return draft_note(draft, error,
                          "the group of cells %s is left out: a name needs 1 to %d bytes, and no "
                          "control character",
                          span_excerpt(name).text, MAX_NAME_BYTES);
    char *utf8;
    TRY(decode_name(draft, name, &utf8, error));
    const fcfv_status status = draft_add_zone(draft, utf8, type, zone, error);
    pool_release(&draft->pool, utf8);
    return status;
}
