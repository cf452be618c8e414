/* The part of base/text.h that knows character encodings. */
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"

enum { BYTE_ORDER_MARK = 0xFEFF };

typedef struct {
    size_t width; /* bytes in a code unit */
    bool big_endian;
} Encoding;

/* Windows-1252 differs from Latin-1 from 0x80 to 0x9F alone, where it leaves five bytes unused. */
static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t code[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? code[byte - 0x80] : byte;
}

char *utf8_copy(Pool *pool, const char *bytes, size_t size) {
    if (utf8_valid_length(bytes, size) == size)
        return pool_string(pool, bytes, size);
    char *copy = NEW(pool, char, 3 * size + 1), *out = copy;
    for (size_t i = 0; copy && i < size; i++)
        out = utf8_put(out, from_windows_1252((uint8_t)bytes[i]));
    return copy;
}

static uint32_t unit_at(const Text *text, size_t offset, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 |
               (uint8_t)text->data[offset + (encoding.big_endian ? i : encoding.width - 1 - i)];
    return unit;
}

/* Without a mark the first character decides: in every format that we read it is ASCII. */
static Encoding detect_encoding(const Text *text) {
    static const Encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        const uint32_t first = text->size >= wide[i].width ? unit_at(text, 0, wide[i]) : 0;
        if (first == BYTE_ORDER_MARK || (first >= '\t' && first <= '~'))
            return wide[i];
    }
    return (Encoding){.width = 1};
}

/* Converts as far as the text is valid, and returns how many bytes that was. */
static size_t convert(const Text *text, Encoding encoding, Text *utf8) {
    char *out = utf8->data;
    size_t at = 0;
    while (at + encoding.width <= text->size) {
        uint32_t code = unit_at(text, at, encoding);
        size_t next = at + encoding.width;
        if (encoding.width == 2 && (code & ~0x3FFU) == HIGH_SURROGATE && next + 2 <= text->size) {
            const uint32_t low = unit_at(text, next, encoding);
            if ((low & ~0x3FFU) == LOW_SURROGATE)
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
            next += 2;
        }
        if (!is_unicode_character(code))
            break;
        out = utf8_put(out, code);
        at = next;
    }
    utf8->size = (size_t)(out - utf8->data);
    return at;
}

fcfv_status text_decode(Pool *pool, Text *text, fcfv_error *error) {
    const Encoding encoding = detect_encoding(text);
    if (encoding.width > 1) {
        Text utf8 = {.path = text->path, .data = NEW(pool, char, text->size / 2 * 3 + 1)};
        TRY(pool_check(pool, error));
        const size_t valid = convert(text, encoding, &utf8);
        if (valid < text->size)
            return FAIL(error, FCFV_BAD_INPUT,
                        "%s: starts as UTF-%zu, but is %s at byte %zu; save it as UTF-8 text",
                        text->path, 8 * encoding.width,
                        valid + encoding.width > text->size ? "truncated" : "something else",
                        valid);
        pool_release(pool, text->data);
        *text = utf8;
    }
    size_t marks = 0; /* a tool that does not know of the mark keeps it, and may add another */
    while (strncmp(text->data + marks, "\xEF\xBB\xBF", 3) == 0)
        marks += 3;
    if (marks > 0) {
        text->size -= marks;
        memmove(text->data, text->data + marks, text->size + 1);
    }
    return FCFV_OK;
}
