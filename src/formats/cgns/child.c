/* Starts the child process that reads a CGNS file, and gathers what it sends. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/format.h"
#include "base/grow.h"
#include "formats/cgns/tree.h"

enum { READ_BYTES = 1 << 16 };

static void end_child(void) {
    _exit(EXIT_SUCCESS);
}

/* Nothing of the host program may run in the child: no handler, and no flush of its buffers. */
static void run_child(const char *path, size_t size, int output) {
    sigset_t none;
    sigemptyset(&none);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    signal(SIGINT, SIG_IGN); /* Ctrl-C is the parent's to answer */
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    atexit(end_child);
    output = fcntl(output, F_DUPFD, STDERR_FILENO + 1);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    /* HDF5's locks fail on some network file systems, and while a viewer has the file open. */
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
    cgns_send_records(path, size, output);
    end_child();
}

static fcfv_status receive(Pool *pool, int input, Text *records, fcfv_error *error) {
    for (size_t capacity = 0;;) {
        GROW(pool, records->data, capacity, records->size + READ_BYTES);
        TRY(pool_check(pool, error));
        const ssize_t got = read(input, records->data + records->size, READ_BYTES);
        if (got == 0 || (got < 0 && errno != EINTR))
            return FCFV_OK;
        records->size += (size_t)MAX(got, 0);
        if (records->size > MAX_MESH_FILE_BYTES)
            return FAIL(error, FCFV_BAD_INPUT, "its mesh takes more than the limit of %zu GiB",
                        MAX_MESH_FILE_BYTES >> 30);
    }
}

static fcfv_status cannot_start(fcfv_error *error) {
    return FAIL(error, FCFV_NO_MEMORY,
                "out of memory or processes: cannot start the reader of CGNS files: %s",
                strerror(errno));
}

static fcfv_status read_in_child(Pool *pool, const char *path, size_t size, Text *records,
                                 fcfv_error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return cannot_start(error);
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        run_child(path, size, ends[1]);
    }
    fcfv_status status = child < 0 ? cannot_start(error) : FCFV_OK;
    close(ends[1]);
    if (status == FCFV_OK)
        status = receive(pool, ends[0], records, error);
    close(ends[0]);
    if (child > 0 && status != FCFV_OK)
        kill(child, SIGKILL);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* The library reads only files, so what came gzipped or through a pipe is written out first. */
static fcfv_status read_copy(Pool *pool, const Text *content, Text *records, fcfv_error *error) {
    const char *folder = secure_getenv("TMPDIR");
    char path[PATH_MAX];
    format_text(path, sizeof path, "%s/fcfv-XXXXXX", folder && *folder ? folder : "/tmp");
    const int copy = mkostemp(path, O_CLOEXEC);
    size_t done = 0;
    for (ssize_t written = copy < 0 ? 0 : 1; done < content->size && written > 0;) {
        written = write(copy, content->data + done, content->size - done);
        done += (size_t)MAX(written, 0);
    }
    const fcfv_status status =
        done == content->size
            ? read_in_child(pool, path, content->size, records, error)
            : FAIL(error, FCFV_BAD_INPUT, "cannot be unpacked to %s: %s; unpack it yourself", path,
                   strerror(errno));
    if (copy >= 0) {
        close(copy);
        unlink(path);
    }
    return status;
}

fcfv_status cgns_load_records(Pool *pool, const Text *content, Text *records, fcfv_error *error) {
    *records = (Text){.path = content->path};
    return content->data ? read_copy(pool, content, records, error)
                         : read_in_child(pool, content->path, content->size, records, error);
}
