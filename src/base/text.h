/* Input files, held whole in memory, and the encodings in which editors save them. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/pool.h"
#include "base/utf8.h"

typedef struct {
    const char *path; /* for messages; not copied */
    char *data;       /* an array of a pool, with a zero after its last byte */
    size_t size;
} Text;

/* The bytes of a file or pipe, unpacked if they are gzip. Refuses a folder, an empty file, and one
 * that holds more than `limit` bytes. */
fcfv_status text_load(Pool *pool, const char *path, size_t limit, Text *text, fcfv_error *error);
/* Turns UTF-16 and UTF-32, with or without a byte-order mark, into UTF-8, and drops the mark.
 * Other bytes stay as they are, so binary data after a text header is safe. */
fcfv_status text_decode(Pool *pool, Text *text, fcfv_error *error);
/* Turns CRLF and lone CR into LF, and drops the Ctrl-Z with which DOS tools end a file. */
void text_unify_lines(Text *text);
/* All three, for a format that is never binary. Refuses a file with a zero byte. */
fcfv_status text_read(Pool *pool, const char *path, size_t limit, Text *text, fcfv_error *error);

/* A terminated UTF-8 copy, or NULL without memory. Bytes that are not UTF-8 are read as
 * Windows-1252, which includes Latin-1. That is a guess, so tell the user when it was needed. */
char *utf8_copy(Pool *pool, const char *bytes, size_t size);

#endif
