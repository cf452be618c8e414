/* The syntax that all of OpenFOAM's files share: comments, tokens, dictionaries and the header. */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "base/format.h"
#include "formats/foam/foam.h"

void foam_skip(FoamFile *file) {
    Scanner *scanner = &file->stream.scanner;
    while (scan_more(scanner) && scanner->at[0] == '/') {
        if (scanner->at[1] == '/') {
            scanner->at += strcspn(scanner->at, "\r\n");
        } else if (scanner->at[1] == '*') {
            const char *end = memmem(scanner->at + 2, scan_left(scanner) - 2, "*/", 2);
            scanner->at = end ? end + 2 : scanner->end;
        } else {
            return;
        }
    }
}

bool foam_accept(FoamFile *file, char mark) {
    foam_skip(file);
    const bool found = *file->stream.scanner.at == mark;
    file->stream.scanner.at += found;
    return found;
}

void foam_expect(FoamFile *file, char mark, const char *what) {
    if (!foam_accept(file, mark))
        stream_expected(&file->stream, what);
}

static bool is_mark(char c) {
    return c && strchr("{}();", c);
}

static bool ends_word(const char *c) {
    return is_space(*c) || is_mark(*c) || *c == '"' ||
           (c[0] == '/' && (c[1] == '/' || c[1] == '*'));
}

Span foam_token(FoamFile *file) {
    foam_skip(file);
    Scanner *scanner = &file->stream.scanner;
    const char *first = scanner->at, *c = first;
    if (*c == '"') {
        for (c++; c < scanner->end && *c != '"'; c++)
            c += *c == '\\' && c + 1 < scanner->end;
        c += c < scanner->end;
    } else if (is_mark(*c)) {
        c++;
    } else {
        while (c < scanner->end && !ends_word(c))
            c++;
    }
    scanner->at = c;
    return (Span){first, (size_t)(c - first)};
}

/* A value ends at a semicolon, or with its closing brace if it is a dictionary. */
static void skip_value(FoamFile *file, Span token) {
    const bool dictionary = *token.text == '{';
    for (ptrdiff_t depth = 0; token.length > 0; token = foam_token(file)) {
        depth += (*token.text == '{') - (*token.text == '}');
        if (depth < 0) {
            stream_refuse(&file->stream, "an entry before this } lacks its semicolon");
            return;
        }
        if (depth == 0 && *token.text == (dictionary ? '}' : ';'))
            return;
    }
    stream_expected(&file->stream, "the end of an entry");
}

void foam_refuse_macro(FoamFile *file, Span token) {
    const char first = token.text[*token.text == '"'];
    if (token.length == 0 || (first != '$' && first != '#'))
        return;
    Stream there = file->stream;
    there.scanner.at = token.text;
    stream_refuse(&there, "the %s %s is not supported; write out what it stands for",
                  first == '$' ? "macro" : "directive", span_excerpt(token).text);
    file->stream.status = there.status;
}

bool foam_entry(FoamFile *file, Span *key, Span *value) {
    while (foam_accept(file, ';'))
        continue;
    if (file->stream.status != FCFV_OK || foam_accept(file, '}'))
        return false;
    *key = foam_token(file);
    foam_refuse_macro(file, *key);
    *value = foam_token(file);
    skip_value(file, *value);
    return file->stream.status == FCFV_OK;
}

static bool span_has(Span span, const char *words) {
    return memmem(span.text, span.length, words, strlen(words));
}

/* Such as "LSB;label=32;scalar=64". */
static void read_architecture(FoamFile *file, Span arch) {
    file->stream.swapped = span_has(arch, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "LSB" : "MSB");
    file->label_width = span_has(arch, "label=32") ? 4 : span_has(arch, "label=64") ? 8 : 0;
    file->scalar_width = span_has(arch, "scalar=32") ? 4 : span_has(arch, "scalar=64") ? 8 : 0;
}

/* Some converters write no header. */
static fcfv_status read_header(FoamFile *file) {
    file->stream.scanner = scan_start(&file->text);
    if (!span_is(foam_token(file), "FoamFile")) {
        file->stream.scanner = scan_start(&file->text);
        return FCFV_OK;
    }
    foam_expect(file, '{', "the { of the header");
    for (Span key, value; foam_entry(file, &key, &value);) {
        if (span_is(key, "format"))
            file->binary = span_is(value, "binary");
        else if (span_is(key, "class"))
            file->class_name = value;
        else if (span_is(key, "arch"))
            read_architecture(file, value);
    }
    if (span_is(file->class_name, "decomposedBlockData"))
        stream_refuse(&file->stream, "collated files of a parallel run are not supported; give the "
                                     "whole mesh, which reconstructParMesh makes");
    return file->stream.status;
}

static bool find_file(char path[PATH_MAX], const char *folder, const char *name) {
    for (int packed = 0; packed < 2; packed++) {
        format_text(path, PATH_MAX, "%s/%s%s", folder, name, packed ? ".gz" : "");
        if (access(path, F_OK) == 0)
            return true;
    }
    return false;
}

bool foam_has_file(const char *folder, const char *name) {
    char path[PATH_MAX];
    return find_file(path, folder, name);
}

fcfv_status foam_open(FoamFile *file, Pool *pool, const char *folder, const char *name,
                      fcfv_error *error) {
    char *path = NEW(pool, char, PATH_MAX);
    TRY(pool_check(pool, error));
    if (!find_file(path, folder, name))
        return FAIL(error, FCFV_BAD_INPUT,
                    "%s: has no file \"%s\"; a polyMesh needs points, faces, "
                    "owner, neighbour and boundary",
                    folder, name);
    *file = (FoamFile){.stream.error = error, .pool = pool};
    TRY(text_load(pool, path, MAX_MESH_FILE_BYTES, &file->text, error));
    TRY(text_decode(pool, &file->text, error));
    TRY(read_header(file));
    file->stream.scanner.binary = file->binary && !span_is(file->class_name, "polyBoundaryMesh");
    if (file->stream.scanner.binary)
        return FCFV_OK;
    text_unify_lines(&file->text);
    return read_header(file);
}

void foam_close(FoamFile *file) {
    pool_release(file->pool, file->text.data);
}
