#include "case/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/format.h"
#include "case/phrase.h"
#include "case/spelling.h"

void value_blame(const Entry *entry, fcfv_error *error) {
    char key[100], value[160];
    format_text(key, sizeof key, "%s", entry->key);
    format_text(value, sizeof value, "%s", entry->value);
    error_prefix(error, "%s: %s = %s%s", entry->origin, key, value,
                 strlen(value) < strlen(entry->value) ? "..." : "");
}

static fcfv_status read_number(Scope *scope, const Key *key, const char *text, double *number,
                               fcfv_error *error) {
    TRY(expression_number(scope, text, strlen(text), number, error));
    if (key->kind == VALUE_POSITIVE && *number <= 0)
        return FAIL(error, FCFV_BAD_INPUT, "it must be positive, not %g", *number);
    if (key->kind == VALUE_NOT_NEGATIVE && *number < 0)
        return FAIL(error, FCFV_BAD_INPUT, "it must be zero or positive, not %g", *number);
    return FCFV_OK;
}

static fcfv_status read_viscosity(Scope *scope, const Entry *entry, double *number,
                                  fcfv_error *error) {
    Expression *own;
    scope->in_viscosity = true;
    const fcfv_status status = expression_compile(scope, entry, &own, error);
    scope->in_viscosity = false;
    TRY(status);
    if (own->in_space || own->in_time)
        return FAIL(error, FCFV_BAD_INPUT,
                    "it may depend on shear_rate, but it cannot depend on %s",
                    own->in_space ? "x, y or z" : "t");
    *number = own->parser ? 1 : own->value;
    return *number > 0 ? FCFV_OK
                       : FAIL(error, FCFV_BAD_INPUT, "it must be positive, not %g", *number);
}

static fcfv_status read_share(Scope *scope, const char *text, double *share, fcfv_error *error) {
    const size_t length = strlen(text);
    const bool percent = length > 1 && text[length - 1] == '%';
    TRY(expression_number(scope, text, length - percent, share, error));
    *share /= percent ? 100 : 1;
    if (!(*share > 0 && *share < 1))
        return FAIL(error, FCFV_BAD_INPUT,
                    "it must be above 0 and below 1; write one per cent as 0.01 or 1%%");
    return FCFV_OK;
}

static fcfv_status read_whole(Scope *scope, const Key *key, const char *text, int *whole,
                              fcfv_error *error) {
    double number;
    TRY(read_number(scope, key, text, &number, error));
    if (!is_whole(number, key->least, key->most))
        return FAIL(error, FCFV_BAD_INPUT, "it must be a whole number from %d to %d", key->least,
                    key->most);
    *whole = (int)round(number);
    return FCFV_OK;
}

bool is_whole(double number, int least, int most) {
    return fabs(number - round(number)) < 1e-9 && round(number) >= least && round(number) <= most;
}

static bool is_separator(const char *c) {
    return isspace((unsigned char)c[*c == ',']);
}

static size_t item_length(const char *text) {
    size_t length = 0;
    for (int depth = 0; text[length] && (depth > 0 || !is_separator(text + length)); length++)
        depth += (text[length] == '(') - (text[length] == ')');
    return length;
}

static fcfv_status read_list(Scope *scope, const Key *key, const Entry *entry, List *list,
                             fcfv_error *error) {
    *list = (List){.entry = entry};
    for (const char *c = entry->value; *c;) {
        if (is_separator(c)) {
            c++;
            continue;
        }
        const size_t length = item_length(c);
        double number;
        if (strchr("+-*/^", c[length - 1]) || strchr("*/^", *c))
            return FAIL(error, FCFV_BAD_INPUT,
                        "spaces separate the items of a list: put an item that has spaces in "
                        "parentheses");
        TRY(expression_number(scope, c, length, &number, error));
        if (list->count < 3)
            list->item[list->count] = number;
        list->count++;
        c += length;
    }
    if (list->count >= key->least && list->count <= key->most)
        return FCFV_OK;
    if (key->least == key->most)
        return FAIL(error, FCFV_BAD_INPUT, "it needs %d numbers, not %d", key->most, list->count);
    return FAIL(error, FCFV_BAD_INPUT, "it needs %d to %d numbers, not %d", key->least, key->most,
                list->count);
}

static fcfv_status read_word(Pool *pool, const char *const *words, const char *text, int *index,
                             fcfv_error *error) {
    for (*index = 0; words[*index]; ++*index)
        if (strcasecmp(words[*index], text) == 0)
            return FCFV_OK;
    Nearest nearest = {.typed = text};
    Phrase all = {.pool = pool};
    for (int w = 0; words[w]; w++) {
        nearest_offer(&nearest, words[w]);
        phrase_add(&all, "%s%s", w == 0 ? "" : words[w + 1] ? ", " : " or ", words[w]);
    }
    return FAIL(error, FCFV_BAD_INPUT, "it must be %s%s", phrase_text(&all),
                nearest_hint(&nearest));
}

static fcfv_status read_switch(const char *text, int *on, fcfv_error *error) {
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t w = 0; w < sizeof words / sizeof *words; w++)
        if (strcasecmp(words[w], text) == 0) {
            *on = w % 2 == 1;
            return FCFV_OK;
        }
    return FAIL(error, FCFV_BAD_INPUT, "it must be yes or no");
}

static fcfv_status read_value(Scope *scope, const Key *key, const Entry *entry, void *target,
                              fcfv_error *error) {
    switch (key->kind) {
    case VALUE_VISCOSITY:
        return read_viscosity(scope, entry, target, error);
    case VALUE_SHARE:
        return read_share(scope, entry->value, target, error);
    case VALUE_WHOLE:
        return read_whole(scope, key, entry->value, target, error);
    case VALUE_LIST:
        return read_list(scope, key, entry, target, error);
    case VALUE_WORD:
        return read_word(scope->pool, key_words(key), entry->value, target, error);
    case VALUE_SWITCH:
        return read_switch(entry->value, target, error);
    case VALUE_EXPRESSION:
        return expression_compile(scope, entry, target, error);
    case VALUE_DEFERRED:
        return FCFV_OK;
    case VALUE_TEXT:
        *(const Entry **)target = entry;
        return FCFV_OK;
    default:
        return read_number(scope, key, entry->value, target, error);
    }
}

fcfv_status value_read(Scope *scope, const Key *key, const Entry *entry, void *structure,
                       fcfv_error *error) {
    const fcfv_status status =
        read_value(scope, key, entry, (char *)structure + key->offset, error);
    if (status != FCFV_OK)
        value_blame(entry, error);
    return status;
}
