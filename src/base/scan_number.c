/* The part of base/scan.h that reads numbers. strtod is exact but slow, so it gets only those of
 * over 19 digits or with a large exponent; for the rest, 128-bit integers give the same bits. */
#include <stdlib.h>
#include <string.h>

#include "base/format.h"
#include "base/numeric.h"
#include "base/scan.h"

/* 10^19 and 5^27 are the largest powers that fit in 64 bits. */
enum { EXACT_DIGITS = 19, EXACT_EXPONENT = 27, LONGEST_NUMBER = 1000, HUGE_EXPONENT = 100000 };

__extension__ typedef unsigned __int128 Wide;

static bool ends_number(const Scanner *scanner, const char *c) {
    return is_space(*c) || c == scanner->end || (*c && strchr("(){};%#/", *c));
}

/* Returns the end of the digits, or NULL if there are none or too many. */
static const char *read_natural(const Scanner *scanner, const char *c, uint64_t *value) {
    const char *first = c;
    uint64_t sum = 0;
    for (; is_digit(*c); c++)
        if (__builtin_mul_overflow(sum, 10, &sum) || __builtin_add_overflow(sum, *c - '0', &sum))
            return NULL;
    *value = sum;
    return c > first && ends_number(scanner, c) ? c : NULL;
}

bool scan_unsigned(Scanner *scanner, uint64_t *value) {
    scan_more(scanner);
    const char *end = read_natural(scanner, scanner->at + (*scanner->at == '+'), value);
    if (end)
        scanner->at = end;
    return end;
}

bool scan_integer(Scanner *scanner, int64_t *value) {
    scan_more(scanner);
    const bool negative = *scanner->at == '-';
    uint64_t size;
    const char *end = read_natural(scanner, scanner->at + (negative || *scanner->at == '+'), &size);
    if (!end || size > INT64_MAX)
        return false;
    *value = negative ? -(int64_t)size : (int64_t)size;
    scanner->at = end;
    return true;
}

/* digits x 10^exponent; `digits` has wrapped around if there are more than EXACT_DIGITS. */
typedef struct {
    uint64_t digits;
    ptrdiff_t significant, exponent;
} Decimal;

static const char *read_digits(const char *c, Decimal *decimal) {
    while (decimal->significant == 0 && *c == '0')
        c++;
    const char *first = c;
    uint64_t digits = decimal->digits;
    for (; is_digit(*c); c++)
        digits = 10 * digits + (uint64_t)(*c - '0');
    decimal->digits = digits;
    decimal->significant += c - first;
    return c;
}

/* Returns the end of the number, or NULL. */
static const char *read_decimal(const char *c, Decimal *decimal) {
    if (!is_digit(c[*c == '.']))
        return NULL;
    c = read_digits(c, decimal);
    if (*c == '.') {
        const char *fraction = c + 1;
        c = read_digits(fraction, decimal);
        decimal->exponent = fraction - c;
    }
    if (*c != 'e' && *c != 'E' && *c != 'd' && *c != 'D')
        return c;
    const bool negative = *++c == '-';
    c += negative || *c == '+';
    if (!is_digit(*c))
        return NULL;
    int exponent = 0;
    for (; is_digit(*c); c++)
        exponent = MIN(10 * exponent + (*c - '0'), HUGE_EXPONENT);
    decimal->exponent += negative ? -exponent : exponent;
    return c;
}

static uint64_t power_of_five(int exponent) {
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
    return low[exponent % 8] * high[exponent / 8];
}

/* 10^e = 5^e 2^e. The only rounding is the conversion of an integer: either the exact product, or
 * a quotient of 63 bits or more whose last bit records that there was a remainder. */
static double round_decimal(uint64_t digits, int exponent) {
    if (digits == 0)
        return 0;
    const uint64_t five = power_of_five(abs(exponent));
    if (exponent >= 0)
        return ldexp((double)((Wide)digits * five), exponent);
    const int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(five);
    const Wide dividend = (Wide)digits << shift;
    const uint64_t quotient = (uint64_t)(dividend / five);
    return ldexp((double)(quotient | ((Wide)quotient * five != dividend)), exponent - shift);
}

static double convert_slowly(const char *text, size_t length) {
    char copy[LONGEST_NUMBER + 1];
    for (size_t i = 0; i < length; i++)
        copy[i] = text[i] == 'd' || text[i] == 'D' ? 'e' : text[i];
    copy[length] = '\0';
    const locale_t previous = locale_use_c();
    const double value = strtod(copy, NULL);
    locale_restore(previous);
    return value;
}

bool scan_double(Scanner *scanner, double *value) {
    scan_more(scanner);
    const bool negative = *scanner->at == '-';
    const char *first = scanner->at + (negative || *scanner->at == '+');
    Decimal decimal = {0};
    const char *end = read_decimal(first, &decimal);
    if (!end || !ends_number(scanner, end) || end - first > LONGEST_NUMBER)
        return false;
    const bool exact = decimal.significant <= EXACT_DIGITS && decimal.exponent >= -EXACT_EXPONENT &&
                       decimal.exponent <= EXACT_EXPONENT;
    const double size = exact ? round_decimal(decimal.digits, (int)decimal.exponent)
                              : convert_slowly(first, (size_t)(end - first));
    if (!isfinite(size))
        return false;
    *value = negative ? -size : size;
    scanner->at = end;
    return true;
}
