#include "cli/request.h"

#include <string.h>

#include "base/numeric.h"
#include "case/case.h"
#include "case/phrase.h"

/* Beside the case file: its name with .out for its extension. */
static const char *default_folder(Pool *pool, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const bool has_extension = dot && dot > name && strcmp(dot, ".out") != 0;
    return has_extension ? phrase_of(pool, "%.*s.out", (int)(dot - path), path)
                         : phrase_of(pool, "%s.out", path);
}

fcfv_status request_read(int argc, char **argv, Syntax operands, Request *request,
                         fcfv_error *error) {
    const Flag flags[] = {{"--output", "-o", .value = &request->folder},
                          {"--set", .values = &request->settings},
                          {"--restart", .value = &request->restart},
                          {"--quiet", "-q", .present = &request->quiet}};
    operands.flags = flags;
    operands.flag_count = COUNT(flags);
    TRY(arguments_parse(argc, argv, &operands, &request->operands, error));
    const char *path = request->operands.word[0];
    if (!request->folder)
        request->folder = default_folder(&request->pool, path);
    TRY(pool_check(&request->pool, error));
    return text_read(&request->pool, path, MAX_CASE_BYTES, &request->text, error);
}
