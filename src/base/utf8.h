/* UTF-8 itself. It needs no memory and cannot fail, so messages may rest on it. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The codes that UTF-16 uses in pairs start here. They are no characters. */
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00 };

bool is_unicode_character(uint32_t code);
/* Writes one to four bytes, and returns the place after them. */
char *utf8_put(char *out, uint32_t code);
/* The length of the longest start of the bytes that is valid UTF-8: `size` if all are. */
size_t utf8_valid_length(const char *bytes, size_t size);

#endif
