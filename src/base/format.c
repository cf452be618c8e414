#include "base/format.h"

#include <stdio.h>
#include <string.h>

#include "base/utf8.h"

locale_t locale_use_c(void) {
    const locale_t c = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return c ? uselocale(c) : (locale_t)0;
}

void locale_restore(locale_t previous) {
    if (previous)
        freelocale(uselocale(previous));
}

/* Drops the last character of a text that was cut, unless it is plain ASCII. */
static void drop_partial_character(char *text, size_t length) {
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80)
        length--;
    if (length > 0 && (unsigned char)text[length - 1] >= 0xC0)
        text[length - 1] = '\0';
}

void format_text_list(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t previous = locale_use_c();
    const int length = vsnprintf(text, size, format, arguments);
    locale_restore(previous);
    if (size > 0 && length >= 0 && (size_t)length >= size)
        drop_partial_character(text, size - 1);
}

void format_text(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_text_list(text, size, format, arguments);
    va_end(arguments);
}

void format_message_list(char *text, size_t size, const char *format, va_list arguments) {
    format_text_list(text, size, format, arguments);
    const size_t length = strlen(text);
    for (size_t at = 0; (at += utf8_valid_length(text + at, length - at)) < length;)
        text[at] = '?';
}
