/* Numbers from a mesh file, as text or binary. The first failure is kept and later reads give
 * zero, so a record needs one check, before it is used:
 *
 *     const int type = stream_int(stream, width, "an element type");
 *     const int count = stream_count(stream, width, 4, "the number of elements");
 *     TRY(stream->status);
 *
 * A width is the size of a binary value, 4 or 8 bytes, or AS_TEXT. */
#ifndef FORMATS_STREAM_H
#define FORMATS_STREAM_H

#include "base/scan.h"

enum { AS_TEXT = 0 };

typedef struct {
    Scanner scanner;
    bool swapped; /* binary values have the other byte order */
    fcfv_status status;
    fcfv_error *error;
} Stream;

uint64_t stream_unsigned(Stream *stream, int width, const char *what);
int stream_int(Stream *stream, int width, const char *what);
double stream_real(Stream *stream, int width, const char *what);
/* A number of items of at least `item_bytes` each, which the rest of the file must have room for.
 */
int stream_count(Stream *stream, int width, int item_bytes, const char *what);
/* Passes over values whose size does not matter, or which need not be finite. */
void stream_skip(Stream *stream, int width, int count, const char *what);

/* Each sets the status and a message with the place, unless the stream has failed already. */
void stream_refuse(Stream *stream, const char *format, ...) PRINTF_LIKE(2, 3);
void stream_expected(Stream *stream, const char *what);
#define STREAM_FAIL(stream, ...) (stream_refuse(stream, __VA_ARGS__), FCFV_BAD_INPUT)

/* Passes on the status of a call that knows nothing of the file, adding the place to its message.
 */
static inline fcfv_status stream_placed(const Stream *stream, fcfv_status status) {
    if (status == FCFV_BAD_INPUT)
        scan_prefix(&stream->scanner, stream->error);
    return status;
}

#endif
