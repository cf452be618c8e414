#include "formats/stream.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/format.h"

void stream_refuse(Stream *stream, const char *format, ...) {
    if (stream->status != FCFV_OK)
        return;
    fcfv_error cause;
    va_list arguments;
    va_start(arguments, format);
    format_text_list(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    stream->status = SCAN_FAIL(&stream->scanner, stream->error, "%s", cause.message);
}

void stream_expected(Stream *stream, const char *what) {
    if (stream->status == FCFV_OK)
        stream->status = scan_expected(&stream->scanner, what, stream->error);
}

static uint64_t read_bits(Stream *stream, int width, const char *what) {
    const char *bytes = stream->scanner.at;
    if (scan_left(&stream->scanner) < (size_t)width) {
        stream->scanner.at = stream->scanner.end;
        stream_expected(stream, what);
        return 0;
    }
    stream->scanner.at += width;
    if (width == 4) {
        uint32_t bits;
        memcpy(&bits, bytes, sizeof bits);
        return stream->swapped ? __builtin_bswap32(bits) : bits;
    }
    uint64_t bits;
    memcpy(&bits, bytes, sizeof bits);
    return stream->swapped ? __builtin_bswap64(bits) : bits;
}

uint64_t stream_unsigned(Stream *stream, int width, const char *what) {
    uint64_t value = 0;
    if (width != AS_TEXT)
        value = read_bits(stream, width, what);
    else if (!scan_unsigned(&stream->scanner, &value))
        stream_expected(stream, what);
    return stream->status == FCFV_OK ? value : 0;
}

int stream_int(Stream *stream, int width, const char *what) {
    int64_t value = 0;
    if (width != AS_TEXT) {
        const uint64_t bits = read_bits(stream, width, what);
        value = width == 4 ? (int32_t)bits : (int64_t)bits;
    } else if (!scan_integer(&stream->scanner, &value)) {
        stream_expected(stream, what);
    }
    if (value < -INT_MAX || value > INT_MAX)
        stream_refuse(stream, "%s is %lld, past the limit of %d", what, (long long)value, INT_MAX);
    return stream->status == FCFV_OK ? (int)value : 0;
}

double stream_real(Stream *stream, int width, const char *what) {
    double value = 0;
    if (width == 8) {
        const uint64_t bits = read_bits(stream, width, what);
        memcpy(&value, &bits, sizeof value);
    } else if (width == 4) {
        const uint32_t bits = (uint32_t)read_bits(stream, width, what);
        float single;
        memcpy(&single, &bits, sizeof single);
        value = single;
    } else if (!scan_double(&stream->scanner, &value)) {
        stream_expected(stream, what);
    }
    if (!isfinite(value))
        stream_refuse(stream,
                      "%s is %g; numbers must be finite, so check the program that wrote "
                      "the file",
                      what, value);
    return stream->status == FCFV_OK ? value : 0;
}

int stream_count(Stream *stream, int width, int item_bytes, const char *what) {
    const uint64_t count = stream_unsigned(stream, width, what);
    const size_t left = scan_left(&stream->scanner);
    if (count >= INT_MAX || count * (uint64_t)item_bytes > left)
        stream_refuse(stream,
                      "%s is %llu, but only %zu bytes follow: the file is truncated or "
                      "damaged; write or copy it again",
                      what, (unsigned long long)count, left);
    return stream->status == FCFV_OK ? (int)count : 0;
}

void stream_skip(Stream *stream, int width, int count, const char *what) {
    for (int i = 0; i < count && stream->status == FCFV_OK; i++) {
        if (width != AS_TEXT)
            read_bits(stream, width, what);
        else if (scan_word(&stream->scanner).length == 0)
            stream_expected(stream, what);
    }
}
