/* Reads words and numbers from a text, the same in every locale:
 *
 *     if (!scan_integer(&scanner, &rows))
 *         return scan_expected(&scanner, "the number of rows", error);
 */
#ifndef BASE_SCAN_H
#define BASE_SCAN_H

#include "base/text.h"

/* Plain data: copy it to look ahead. Lines are counted only when a message needs one. */
typedef struct {
    const char *path, *start, *at, *end;
    bool binary; /* messages give the byte instead of the line */
} Scanner;

/* A piece of the text, not terminated. */
typedef struct {
    const char *text;
    size_t length;
} Span;

static inline Scanner scan_start(const Text *text) {
    return (Scanner){text->path, text->data, text->data, text->data + text->size, false};
}

static inline size_t scan_left(const Scanner *scanner) {
    return (size_t)(scanner->end - scanner->at);
}

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Skips spaces and line ends; false if nothing follows them. */
static inline bool scan_more(Scanner *scanner) {
    while (is_space(*scanner->at))
        scanner->at++;
    return scanner->at < scanner->end;
}

/* Skips spaces; false if nothing follows them on this line. */
static inline bool scan_more_on_line(Scanner *scanner) {
    while (is_space(*scanner->at) && *scanner->at != '\n')
        scanner->at++;
    return scanner->at < scanner->end && *scanner->at != '\n';
}

/* These skip spaces and line ends first. A number must end at a space or one of ( ) { } ; % # /.
 * If there is none, they return false and stop before the word, ready for scan_expected. */
bool scan_integer(Scanner *scanner, int64_t *value);
bool scan_unsigned(Scanner *scanner, uint64_t *value);
/* Finite and correctly rounded. Fortran's 1.5D3 is accepted. */
bool scan_double(Scanner *scanner, double *value);

/* The next run of characters that are not spaces; empty at the end of the text. */
Span scan_word(Scanner *scanner);
/* The rest of this line without the spaces around it; moves to the start of the next. */
Span scan_line(Scanner *scanner);
/* Ignores the case of ASCII letters. */
bool span_is(Span span, const char *word);

typedef struct {
    char text[200];
} Excerpt;

/* The start of a span in quotes, safe to print whatever its bytes: span_excerpt(word).text. */
Excerpt span_excerpt(Span span);

/* Sets the message "path:line: ..." and gives FCFV_BAD_INPUT. */
#define SCAN_FAIL(scanner, error, ...)                                                             \
    (error_set(error, __VA_ARGS__), scan_prefix(scanner, error), FCFV_BAD_INPUT)
void scan_prefix(const Scanner *scanner, fcfv_error *error);

/* Says what stands where `what` should, and the likely cause, such as a decimal comma. */
void scan_explain(const Scanner *scanner, const char *what, fcfv_error *error);
static inline fcfv_status scan_expected(const Scanner *scanner, const char *what,
                                        fcfv_error *error) {
    scan_explain(scanner, what, error);
    return FCFV_BAD_INPUT;
}

#endif
