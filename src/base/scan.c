#include "base/scan.h"

#include <stdio.h>
#include <string.h>

#include "base/numeric.h"

enum { EXCERPT_BYTES = 40 };

Span scan_word(Scanner *scanner) {
    scan_more(scanner);
    const char *word = scanner->at;
    while (scanner->at < scanner->end && !is_space(*scanner->at))
        scanner->at++;
    return (Span){word, (size_t)(scanner->at - word)};
}

Span scan_line(Scanner *scanner) {
    scan_more_on_line(scanner);
    const char *line = scanner->at, *end = memchr(line, '\n', scan_left(scanner));
    scanner->at = end ? end + 1 : scanner->end;
    size_t length = (size_t)(scanner->at - line);
    while (length > 0 && is_space(line[length - 1]))
        length--;
    return (Span){line, length};
}

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool span_is(Span span, const char *word) {
    if (span.length != strlen(word))
        return false;
    for (size_t i = 0; i < span.length; i++)
        if (lower_case(span.text[i]) != lower_case(word[i]))
            return false;
    return true;
}

Excerpt span_excerpt(Span span) {
    Excerpt excerpt = {"\""};
    char *out = excerpt.text + 1;
    const size_t shown = MIN(span.length, (size_t)EXCERPT_BYTES);
    const size_t valid = utf8_valid_length(span.text, shown);
    for (size_t i = 0; i < shown; i++) {
        const uint8_t byte = (uint8_t)span.text[i];
        if (byte < ' ' || byte == 0x7F || (byte > 0x7F && i >= valid))
            out += snprintf(out, 5, "\\x%02X", byte);
        else
            *out++ = (char)byte;
    }
    snprintf(out, 5, "%s\"", shown < span.length ? "..." : "");
    return excerpt;
}

void scan_prefix(const Scanner *scanner, fcfv_error *error) {
    if (!error)
        return;
    if (scanner->binary) {
        error_prefix(error, "%s: byte %td", scanner->path, scanner->at - scanner->start);
        return;
    }
    size_t line = 1;
    for (const char *c = scanner->start; c < scanner->at && c + 1 < scanner->end; c++)
        line += *c == '\n';
    error_prefix(error, "%s:%zu", scanner->path, line);
}

static const char *likely_cause(Span word) {
    static const struct {
        const char *bytes, *cause;
    } signs[] = {
        {"\xC2\xA0", "; it holds a no-break space: use plain spaces"},
        {"\xE2\x88\x92", "; it holds a typographic minus sign: use -"},
        {"\xEF\xBB\xBF", "; it holds a byte-order mark, as when files are joined: remove that"},
        {",", "; it holds a comma: numbers need a decimal point, and spaces between them"}};
    for (int i = 0; i < COUNT(signs); i++)
        if (memmem(word.text, word.length, signs[i].bytes, strlen(signs[i].bytes)))
            return signs[i].cause;
    const size_t sign = *word.text == '-' || *word.text == '+';
    const Span stem = {word.text + sign, MIN(word.length - sign, 3)};
    if (span_is(stem, "nan") || span_is(stem, "inf"))
        return "; numbers must be finite, so check the program that wrote the file";
    return "";
}

void scan_explain(const Scanner *scanner, const char *what, fcfv_error *error) {
    Scanner ahead = *scanner;
    const Span word = scan_word(&ahead);
    if (word.length == 0)
        error_set(error,
                  "the file ends where %s should be: it is truncated; write or copy it again",
                  what);
    else
        error_set(error, "expected %s, but found %s%s", what, span_excerpt(word).text,
                  likely_cause(word));
    scan_prefix(&ahead, error);
}
