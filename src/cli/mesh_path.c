#include "cli/mesh_path.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "case/phrase.h"

/* A link to a file keeps its own name, which is the one that the user knows. NULL on failure. */
static const char *absolute_path(Pool *pool, const char *path) {
    char real[PATH_MAX];
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return realpath(path, real) ? phrase_of(pool, "%s", real) : NULL;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (!realpath(phrase_of(pool, "%.*s.", (int)(name - path), path), real))
        return NULL;
    return phrase_of(pool, "%s/%s", strcmp(real, "/") == 0 ? "" : real, name);
}

/* Both are absolute, with no dots and no links among their folders. */
static const char *relative_path(Pool *pool, const char *from_file, const char *to) {
    size_t shared = 0, i = 0;
    for (; from_file[i] && from_file[i] == to[i]; i++)
        if (to[i] == '/')
            shared = i;
    if (!to[i] && from_file[i] == '/') /* the mesh is a folder that holds the file */
        shared = i;
    if (shared == 0)
        return to;
    Phrase path = {.pool = pool};
    for (const char *c = from_file + shared + 1; *c; c++)
        if (*c == '/')
            phrase_add(&path, "../");
    phrase_add(&path, "%s", to[shared] ? to + shared + 1 : ".");
    return phrase_text(&path);
}

const char *mesh_path_for_output(Pool *pool, const char *path) {
    const char *mesh = absolute_path(pool, path);
    if (!mesh)
        return path;
    char output[PATH_MAX];
    struct stat about;
    const bool to_file = fstat(STDOUT_FILENO, &about) == 0 && S_ISREG(about.st_mode) &&
                         realpath("/proc/self/fd/1", output);
    return to_file ? relative_path(pool, output, mesh) : mesh;
}
