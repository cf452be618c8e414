#include "base/utf8.h"

enum { PAST_SURROGATES = 0xE000, LAST_CHARACTER = 0x10FFFF };

bool is_unicode_character(uint32_t code) {
    return code <= LAST_CHARACTER && (code < HIGH_SURROGATE || code >= PAST_SURROGATES);
}

static int utf8_length(uint32_t code) {
    return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
}

char *utf8_put(char *out, uint32_t code) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const int length = utf8_length(code);
    for (int i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(lead[length] | code);
    return out + length;
}

/* The length of the UTF-8 character that starts here, or 0 if none does. */
static int character_length(const uint8_t *bytes, size_t size) {
    if (bytes[0] < 0x80)
        return 1;
    const int length = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || (size_t)length > size)
        return 0;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return is_unicode_character(code) && utf8_length(code) == length ? length : 0;
}

size_t utf8_valid_length(const char *bytes, size_t size) {
    size_t valid = 0;
    for (int length = 1; valid < size && length > 0; valid += (size_t)length)
        length = character_length((const uint8_t *)bytes + valid, size - valid);
    return valid;
}
