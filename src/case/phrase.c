#include "case/phrase.h"

#include <stdarg.h>
#include <stdio.h>

PRINTF_LIKE(2, 0) static void add_list(Phrase *phrase, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    const int added = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (added < 0)
        return;
    const size_t size = phrase->length + (size_t)added + 1;
    if (size > phrase->capacity) {
        char *grown = pool_resize(phrase->pool, phrase->text, size + phrase->length, 1);
        if (!grown)
            return;
        phrase->text = grown;
        phrase->capacity = size + phrase->length;
    }
    vsnprintf(phrase->text + phrase->length, (size_t)added + 1, format, arguments);
    phrase->length += (size_t)added;
}

void phrase_add(Phrase *phrase, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_list(phrase, format, arguments);
    va_end(arguments);
}

const char *phrase_text(const Phrase *phrase) {
    return phrase->text ? phrase->text : "";
}

const char *phrase_of(Pool *pool, const char *format, ...) {
    Phrase phrase = {.pool = pool};
    va_list arguments;
    va_start(arguments, format);
    add_list(&phrase, format, arguments);
    va_end(arguments);
    return phrase_text(&phrase);
}
