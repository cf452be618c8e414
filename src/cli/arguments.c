#include "cli/arguments.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "case/spelling.h"

enum { MAX_THREADS = 1024 };

/* A negative number is an operand. */
static bool is_flag(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool is_named(const char *word, const char *name) {
    const size_t length = strcspn(word, "=");
    return name && strlen(name) == length && strncmp(word, name, length) == 0;
}

static fcfv_status add_word(Words *words, const char *word, fcfv_error *error) {
    if (words->count == MAX_WORDS)
        return FAIL(error, FCFV_BAD_INPUT, "more than %d values", MAX_WORDS);
    words->word[words->count++] = word;
    return FCFV_OK;
}

static fcfv_status find_flag(const Syntax *syntax, const char *word, const Flag **flag,
                             fcfv_error *error) {
    Nearest nearest = {.typed = word};
    nearest_offer(&nearest, "--threads");
    for (int f = 0; f < syntax->flag_count; f++) {
        *flag = &syntax->flags[f];
        if (is_named(word, (*flag)->name) || is_named(word, (*flag)->alias))
            return FCFV_OK;
        nearest_offer(&nearest, (*flag)->name);
    }
    return FAIL(error, FCFV_BAD_INPUT, "unknown option '%.100s'%s", word, nearest_hint(&nearest));
}

/* Takes the flag at argv[*at], and moves on to its value if that is the next word. */
static fcfv_status take_flag(const Flag *flag, int argc, char **argv, int *at, fcfv_error *error) {
    const char *equals = strchr(argv[*at], '=');
    if (flag->present) {
        *flag->present = true;
        return equals ? FAIL(error, FCFV_BAD_INPUT, "%s takes no value", flag->name) : FCFV_OK;
    }
    const char *value = "";
    if (equals)
        value = equals + 1;
    else if (*at + 1 < argc && !is_flag(argv[*at + 1]))
        value = argv[++*at];
    if (!*value)
        return FAIL(error, FCFV_BAD_INPUT, "%s needs a value", flag->name);
    if (flag->values)
        return add_word(flag->values, value, error);
    *flag->value = value;
    return FCFV_OK;
}

static fcfv_status set_threads(const char *text, fcfv_error *error) {
    char *end;
    const long threads = strtol(text, &end, 10);
    if (*end || threads < 1 || threads > MAX_THREADS)
        return FAIL(error, FCFV_BAD_INPUT,
                    "--threads needs a whole number from 1 to %d, not '%.100s'", MAX_THREADS, text);
    fcfv_set_threads((int)threads);
    return FCFV_OK;
}

static fcfv_status parse(int argc, char **argv, const Syntax *syntax, Words *operands,
                         fcfv_error *error) {
    const char *threads = NULL;
    const Flag threads_flag = {"--threads", .value = &threads};
    bool flags_ended = false;
    for (int at = 1; at < argc; at++) {
        if (flags_ended || !is_flag(argv[at])) {
            TRY(add_word(operands, argv[at], error));
        } else if (strcmp(argv[at], "--") == 0) {
            flags_ended = true;
        } else {
            const Flag *flag = &threads_flag;
            if (!is_named(argv[at], flag->name))
                TRY(find_flag(syntax, argv[at], &flag, error));
            TRY(take_flag(flag, argc, argv, &at, error));
        }
    }
    if (operands->count < syntax->fewest)
        return FAIL(error, FCFV_BAD_INPUT, "%s needs %s", argv[0], syntax->operands);
    if (operands->count > syntax->most)
        return FAIL(error, FCFV_BAD_INPUT, "%s takes %s, so '%.100s' is one word too many", argv[0],
                    syntax->operands, operands->word[syntax->most]);
    return threads ? set_threads(threads, error) : FCFV_OK;
}

fcfv_status arguments_parse(int argc, char **argv, const Syntax *syntax, Words *operands,
                            fcfv_error *error) {
    fcfv_error cause;
    operands->count = 0;
    if (parse(argc, argv, syntax, operands, &cause) == FCFV_OK)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT, "%s (see 'fcfv %s --help')", cause.message, argv[0]);
}
