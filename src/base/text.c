#include "base/text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/numeric.h"

enum { BUFFER_BYTES = 1 << 16, LARGEST_READ = 1 << 30, CONTROL_Z = 0x1A };

static fcfv_status cannot_read(const char *path, fcfv_error *error) {
    const int cause = errno;
    if (cause == ENOENT)
        return FAIL(error, FCFV_BAD_INPUT, "%s: no such file; check the path", path);
    return FAIL(error, cause == ENOMEM ? FCFV_NO_MEMORY : FCFV_BAD_INPUT, "%s: cannot be read: %s",
                path, strerror(cause));
}

static fcfv_status too_large(const char *path, size_t limit, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT, "%s: holds more than the limit of %.0f MiB for such a file",
                path, (double)limit / (1 << 20));
}

static fcfv_status check_stream(gzFile file, const char *path, fcfv_error *error) {
    int code;
    gzerror(file, &code);
    if (code == Z_OK)
        return FCFV_OK;
    if (code == Z_ERRNO)
        return cannot_read(path, error);
    if (code == Z_MEM_ERROR)
        return FAIL(error, FCFV_NO_MEMORY, "out of memory while reading %s", path);
    return FAIL(error, FCFV_BAD_INPUT, "%s: the gzip data is %s; copy or compress the file again",
                path, code == Z_BUF_ERROR ? "truncated" : "damaged");
}

/* zlib passes on what is not gzip unchanged. A plain file fits the first array exactly. */
static fcfv_status read_stream(Pool *pool, gzFile file, size_t stored, size_t limit, Text *text,
                               fcfv_error *error) {
    gzbuffer(file, BUFFER_BYTES);
    const bool plain = gzdirect(file);
    if (plain && stored > limit)
        return too_large(text->path, limit, error);
    for (size_t room = MIN(plain ? stored : 4 * stored, limit) + 1; text->size <= limit;
         room = MIN(2 * room, limit + 1)) {
        text->data = pool_resize(pool, text->data, room + 1, 1);
        TRY(pool_check(pool, error));
        while (text->size < room) {
            const size_t wanted = MIN(room - text->size, (size_t)LARGEST_READ);
            const int got = gzread(file, text->data + text->size, (unsigned)wanted);
            if (got <= 0)
                return check_stream(file, text->path, error);
            text->size += (size_t)got;
        }
    }
    return too_large(text->path, limit, error);
}

fcfv_status text_load(Pool *pool, const char *path, size_t limit, Text *text, fcfv_error *error) {
    *text = (Text){.path = path};
    struct stat about;
    if (stat(path, &about) != 0)
        return cannot_read(path, error);
    if (!S_ISREG(about.st_mode) && !S_ISFIFO(about.st_mode))
        return FAIL(error, FCFV_BAD_INPUT, "%s: is a %s, where a file is needed", path,
                    S_ISDIR(about.st_mode) ? "folder" : "device");
    gzFile file = gzopen(path, "rbe");
    if (!file)
        return cannot_read(path, error);
    const fcfv_status status = read_stream(pool, file, (size_t)about.st_size, limit, text, error);
    gzclose(file);
    if (status == FCFV_OK && text->size == 0)
        return FAIL(error, FCFV_BAD_INPUT, "%s: the file is empty", path);
    return status;
}

void text_unify_lines(Text *text) {
    if (text->size > 0 && text->data[text->size - 1] == CONTROL_Z)
        text->data[--text->size] = '\0';
    char *out = memchr(text->data, '\r', text->size);
    if (!out)
        return;
    for (const char *in = out, *end = text->data + text->size; in < end; in++) {
        /* A CRLF that was converted twice is CR CR LF. */
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n' && (in[1] != '\r' || in[2] != '\n'))
            *out++ = '\n';
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
}

fcfv_status text_read(Pool *pool, const char *path, size_t limit, Text *text, fcfv_error *error) {
    TRY(text_load(pool, path, limit, text, error));
    TRY(text_decode(pool, text, error));
    text_unify_lines(text);
    if (strlen(text->data) < text->size)
        return FAIL(
            error, FCFV_BAD_INPUT,
            "%s: is not a text file: it has a zero at byte %zu; save it as plain UTF-8 text", path,
            strlen(text->data));
    return FCFV_OK;
}
