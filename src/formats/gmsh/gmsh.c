/* Gmsh's MSH format, versions 2.0 to 4.1: its header, and the walk over its sections. */
#include "formats/gmsh/gmsh.h"

#include <string.h>

static const char export_advice[] = "open it in Gmsh and export it as version 4.1 or 2.2";

/* A binary file has the integer 1 on the line after its version. */
static fcfv_status read_byte_order(Stream *stream) {
    scan_line(&stream->scanner);
    stream->scanner.binary = true;
    stream->swapped = false;
    const uint64_t one = stream_unsigned(stream, 4, "the mark of the byte order");
    stream->swapped = one != 1;
    if (one != 1 && one != 1 << 24)
        stream_refuse(stream, "the header says binary, but the mark of the byte order is missing; "
                              "export the file again, and do not save it from a text editor");
    return stream->status;
}

static fcfv_status read_format(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    const double version = stream_real(stream, AS_TEXT, "the version of the format");
    const bool binary = stream_int(stream, AS_TEXT, "0 for text or 1 for binary");
    const int size = stream_int(stream, AS_TEXT, "the size of a number");
    TRY(stream->status);
    gmsh->version = version >= 2 && version < 3 ? 20 : version == 4 ? 40 : version == 4.1 ? 41 : 0;
    if (!gmsh->version)
        return STREAM_FAIL(stream, "version %g of Gmsh's format is not supported; %s", version,
                           export_advice);
    if (binary && size != 8 && (size != 4 || gmsh->version != 41))
        return STREAM_FAIL(stream, "binary numbers of %d bytes are not supported; %s", size,
                           export_advice);
    gmsh->int_width = binary ? 4 : AS_TEXT;
    gmsh->real_width = binary ? 8 : AS_TEXT;
    gmsh->size_width = binary ? size : AS_TEXT;
    gmsh->tag_width = gmsh->version == 41 ? gmsh->size_width : gmsh->int_width;
    stream->scanner.binary = false;
    return binary ? read_byte_order(stream) : FCFV_OK;
}

/* Passes "$End" and the name, if they stand here. */
static bool pass_end(Scanner *scanner, const char *name) {
    const size_t length = strlen(name);
    if (scan_left(scanner) < 4 + length || !span_is((Span){scanner->at, 4}, "$End") ||
        !span_is((Span){scanner->at + 4, length}, name))
        return false;
    scanner->at += 4 + length;
    return true;
}

static fcfv_status skip_section(Stream *stream, Span header) {
    char name[64] = {0};
    memcpy(name, header.text + 1, MIN(header.length, sizeof name) - 1);
    Scanner ahead = stream->scanner;
    for (; (ahead.at = memchr(ahead.at, '$', scan_left(&ahead))); ahead.at++) {
        if (pass_end(&ahead, name)) {
            stream->scanner = ahead;
            return FCFV_OK;
        }
    }
    return STREAM_FAIL(stream,
                       "the section %s never ends: the file is truncated; write or copy it "
                       "again",
                       span_excerpt(header).text);
}

static fcfv_status close_section(Stream *stream, const char *name) {
    TRY(stream->status);
    Scanner *scanner = &stream->scanner;
    if (!scan_more(scanner))
        stream_expected(stream, "the end of a section");
    else if (!pass_end(scanner, name))
        stream_refuse(stream,
                      "expected $End%s, but found %s: the section holds more than its count "
                      "says",
                      name, span_excerpt(scan_word(scanner)).text);
    return stream->status;
}

static fcfv_status read_section(Gmsh *gmsh, Span header) {
    static const struct {
        const char *name;
        fcfv_status (*read)(Gmsh *gmsh);
    } sections[] = {
        {"MeshFormat", read_format},      {"PhysicalNames", gmsh_read_names},
        {"Entities", gmsh_read_entities}, {"PartitionedEntities", gmsh_read_partitions},
        {"Nodes", gmsh_read_nodes},       {"ParametricNodes", gmsh_read_parametric_nodes},
        {"Elements", gmsh_read_elements}};
    Stream *stream = &gmsh->stream;
    if (span_is(header, "$NOD"))
        return STREAM_FAIL(stream, "version 1 of Gmsh's format is not supported; %s",
                           export_advice);
    if (stream->scanner.binary)
        scan_line(&stream->scanner);
    for (int i = 0; i < COUNT(sections); i++) {
        if (!span_is((Span){header.text + 1, header.length - 1}, sections[i].name))
            continue;
        if (!gmsh->version && sections[i].read != read_format)
            return STREAM_FAIL(stream,
                               "$%s comes before $MeshFormat, which gives the version; "
                               "export the mesh again",
                               sections[i].name);
        TRY(sections[i].read(gmsh));
        return close_section(stream, sections[i].name);
    }
    if (span_is(header, "$Periodic") && gmsh->periodic.count == 0)
        TRY(gmsh_read_periodic(gmsh));
    return skip_section(stream, header);
}

/* Like Gmsh, we ignore what stands between sections. */
static fcfv_status read_sections(Gmsh *gmsh) {
    while (scan_more(&gmsh->stream.scanner)) {
        const Span word = scan_word(&gmsh->stream.scanner);
        if (*word.text == '$')
            TRY(read_section(gmsh, word));
    }
    return FCFV_OK;
}

static bool first_line_ends_in_crlf(const Text *text) {
    return strncmp(text->data + strcspn(text->data, "\r\n"), "\r\n", 2) == 0;
}

fcfv_status gmsh_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error) {
    if (strlen(text->data) == text->size) /* a binary file has zeros */
        text_unify_lines(text);
    Gmsh gmsh = {.stream = {scan_start(text), .error = error}, .pool = pool, .draft = draft};
    gmsh_list_types(gmsh.type);
    fcfv_status status = read_sections(&gmsh);
    if (status == FCFV_BAD_INPUT && gmsh.stream.scanner.binary && first_line_ends_in_crlf(text))
        return SCAN_FAIL(&gmsh.stream.scanner, error,
                         "the line ends of this binary file were converted, which damaged it; copy "
                         "it again as binary, or export it as text");
    TRY(status);
    status = gmsh_finish(&gmsh, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", text->path);
    return status;
}
