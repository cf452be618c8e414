#include "base/output.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/format.h"

static fcfv_status cannot_write(const char *path, int cause, fcfv_error *error) {
    return FAIL(error, FCFV_WRITE_FAILED, "%s: cannot write: %s", path, strerror(cause));
}

/* The name is short, so that it fits wherever the final name does. */
static FILE *create_temporary(Output *output) {
    const char *slash = strrchr(output->path, '/');
    const int folder = slash ? (int)(slash - output->path) + 1 : 0;
    for (int attempt = 0; attempt < 1000; attempt++) {
        if (snprintf(output->temporary, sizeof output->temporary, "%.*s.fcfv-%ld-%d.part", folder,
                     output->path, (long)getpid(), attempt) >= (int)sizeof output->temporary) {
            errno = ENAMETOOLONG;
            return NULL;
        }
        FILE *file = fopen(output->temporary, "wbx");
        if (file || errno != EEXIST)
            return file;
    }
    return NULL;
}

fcfv_status output_open(Output *output, const char *path, fcfv_error *error) {
    output->path = path;
    output->file = create_temporary(output);
    if (!output->file)
        return cannot_write(path, errno, error);
    output->locale = locale_use_c();
    return FCFV_OK;
}

fcfv_status output_close(Output *output, fcfv_status status, fcfv_error *error) {
    FILE *file = output->file;
    if (status == FCFV_OK && (fflush(file) != 0 || ferror(file) || fsync(fileno(file)) != 0))
        status = cannot_write(output->path, errno ? errno : EIO, error);
    if (fclose(file) != 0 && status == FCFV_OK)
        status = cannot_write(output->path, errno, error);
    if (status == FCFV_OK && rename(output->temporary, output->path) != 0)
        status = cannot_write(output->path, errno, error);
    if (status != FCFV_OK)
        unlink(output->temporary);
    locale_restore(output->locale);
    return status;
}
