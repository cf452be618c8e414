/* The syntax that all of Fluent's sections share. */
#include <limits.h>
#include <string.h>

#include "formats/fluent/fluent.h"

static const char end_of_binary[] = "End of Binary Section";
enum { MARKER_GAP = 4 }; /* a parenthesis and a line end may stand between a body and that */

bool fluent_accept(Stream *stream, char mark) {
    const bool found = scan_more(&stream->scanner) && *stream->scanner.at == mark;
    stream->scanner.at += found;
    return found;
}

static int hexadecimal_digit(char c) {
    const int letter = (c | 0x20) - 'a';
    return is_digit(c) ? c - '0' : letter >= 0 && letter < 6 ? 10 + letter : -1;
}

static uint64_t read_hexadecimal(Stream *stream, const char *what) {
    Scanner *scanner = &stream->scanner;
    scan_more(scanner);
    const char *c = scanner->at;
    uint64_t value = 0;
    for (int digit; (digit = hexadecimal_digit(*c)) >= 0 && value >> 60 == 0; c++)
        value = 16 * value + (uint64_t)digit;
    if (c > scanner->at && (is_space(*c) || *c == ')' || *c == '(' || c == scanner->end))
        scanner->at = c;
    else
        stream_expected(stream, what);
    return value;
}

int fluent_integer(Stream *stream, int width, const char *what) {
    const uint64_t value =
        width == AS_TEXT ? read_hexadecimal(stream, what) : stream_unsigned(stream, width, what);
    if (value >= INT_MAX)
        stream_refuse(stream, "%s is %llu, past the limit of %d", what, (unsigned long long)value,
                      INT_MAX - 1);
    return stream->status == FCFV_OK ? (int)value : 0;
}

/* Comments are written without escapes, and may end with a Windows folder. */
static const char *end_of_string(const char *c, const char *end, bool comment) {
    for (c++; c < end && *c != '"'; c++)
        c += *c == '\\' && c + 1 < end && !(comment && c[1] == '"' && c[2] == ')');
    return c + (c < end);
}

Span fluent_word(Stream *stream) {
    Scanner *scanner = &stream->scanner;
    scan_more(scanner);
    const char *first = scanner->at;
    if (*first == '"')
        scanner->at = end_of_string(first, scanner->end, false);
    else
        scanner->at += strcspn(first, "() \t\n\v\f\r");
    return (Span){first, (size_t)(scanner->at - first)};
}

void fluent_read_header(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    if (!fluent_accept(stream, '('))
        stream_expected(stream, "the ( of a section's header");
    for (int i = 0; stream->status == FCFV_OK && !fluent_accept(stream, ')'); i++)
        fluent->section.header[MIN(i, HEADER_NUMBERS - 1)] =
            fluent_integer(stream, AS_TEXT, "a hexadecimal number of a section's header");
}

static void refuse_endless(Fluent *fluent) {
    fluent->stream.scanner.at = fluent->section.start.at;
    stream_refuse(&fluent->stream,
                  "section %d never ends: the file is truncated; write or copy it again",
                  1000 * fluent->section.precision + fluent->section.index);
}

static bool find_marker(Fluent *fluent) {
    const Scanner *scanner = &fluent->stream.scanner;
    if (!fluent->section.marker)
        fluent->section.marker =
            memmem(scanner->at, scan_left(scanner), end_of_binary, strlen(end_of_binary));
    if (!fluent->section.marker)
        refuse_endless(fluent);
    return fluent->section.marker;
}

/* The first two integers of a body are never zero, so a zero half shows one of 64 bits. */
static int integer_width(const Scanner *scanner) {
    uint32_t half[2] = {1, 1};
    if (scan_left(scanner) >= sizeof half)
        memcpy(half, scanner->at, sizeof half);
    return half[0] && half[1] ? 4 : 8;
}

bool fluent_open_body(Fluent *fluent) {
    if (fluent->stream.status != FCFV_OK || !fluent_accept(&fluent->stream, '('))
        return false;
    if (fluent->section.precision == 0)
        return true;
    fluent->section.width = integer_width(&fluent->stream.scanner);
    return find_marker(fluent);
}

void fluent_close_body(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    const char *marker = fluent->section.marker;
    if (!marker && !fluent_accept(stream, ')'))
        stream_expected(stream, "the ) that ends a list, by the range in its header");
    if (marker && (stream->scanner.at > marker || marker - stream->scanner.at > MARKER_GAP))
        stream_refuse(stream, "a binary section does not end where its header says: the file is "
                              "damaged; copy it again as binary, or write it as text");
}

static void leave_binary_section(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    if ((!fluent->section.marker && fluent_accept(stream, ')')) || !find_marker(fluent))
        return;
    stream->scanner.at = fluent->section.marker + strcspn(fluent->section.marker, ")\n");
    if (!fluent_accept(stream, ')'))
        refuse_endless(fluent);
    while (fluent_accept(stream, ')')) /* some writers close the body here too */
        continue;
}

/* The settings in a case file are Scheme, with strings and characters such as #\(. */
void fluent_leave_section(Fluent *fluent, int depth) {
    if (fluent->section.precision > 0) {
        leave_binary_section(fluent);
        return;
    }
    const char *c = fluent->stream.scanner.at, *end = fluent->stream.scanner.end;
    ptrdiff_t open = depth;
    while (c < end && open > 0) {
        if (*c == '"' && (fluent->section.index > 1 || !is_digit(c[-1]))) { /* not inches */
            c = end_of_string(c, end, fluent->section.index <= 1);
        } else if (*c == '#' && c[1] == '\\' && c + 2 < end) {
            c += 3;
        } else {
            open += (*c == '(') - (*c == ')');
            c++;
        }
    }
    fluent->stream.scanner.at = c;
    if (open > 0)
        refuse_endless(fluent);
}
