/* ANSYS Fluent's mesh and case files, as text or binary: the walk over their sections. */
#include "formats/fluent/fluent.h"

#include <string.h>

enum { LITTLE_ENDIAN_MACHINE = 60, LAST_INDEX = 4999 };

static fcfv_status read_dimension(Fluent *fluent) {
    fluent->dimension = stream_int(&fluent->stream, AS_TEXT, "the dimension");
    return fluent->stream.status;
}

static fcfv_status read_machine(Fluent *fluent) {
    Stream ahead = fluent->stream;
    int64_t machine;
    if (fluent_accept(&ahead, '(') && scan_integer(&ahead.scanner, &machine))
        fluent->stream.swapped =
            (machine == LITTLE_ENDIAN_MACHINE) != (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    return FCFV_OK;
}

static fcfv_status refuse_interface(Fluent *fluent) {
    return STREAM_FAIL(&fluent->stream,
                       "the mesh has a non-conformal interface, which is not supported; mesh the "
                       "parts so that they share their faces");
}

static fcfv_status read_section(Fluent *fluent) {
    static const struct {
        int index;
        fcfv_status (*read)(Fluent *fluent);
    } sections[] = {
        {2, read_dimension},         {4, read_machine},        {10, fluent_read_nodes},
        {12, fluent_read_cells},     {13, fluent_read_faces},  {18, fluent_read_periodic},
        {39, fluent_read_thread},    {45, fluent_read_thread}, {58, fluent_read_cell_tree},
        {59, fluent_read_face_tree}, {61, refuse_interface},   {62, refuse_interface}};
    Stream *stream = &fluent->stream;
    Section *section = &fluent->section;
    *section = (Section){.start = stream->scanner};
    if (!fluent_accept(stream, '(') || !scan_more(&stream->scanner) ||
        !is_digit(*stream->scanner.at))
        return scan_expected(&stream->scanner, "a section, such as (10 ...)", stream->error);
    int index = 0;
    for (; is_digit(*stream->scanner.at); stream->scanner.at++)
        index = MIN(10 * index + (*stream->scanner.at - '0'), LAST_INDEX + 1);
    section->precision = index >= 2000 && index <= LAST_INDEX ? index / 1000 : 0;
    section->index = index - 1000 * section->precision;
    for (int i = 0; i < COUNT(sections); i++)
        if (sections[i].index == section->index)
            TRY(sections[i].read(fluent));
    fluent_leave_section(fluent, 1);
    return stream->status;
}

fcfv_status fluent_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error) {
    const bool binary = strlen(text->data) < text->size;
    if (!binary)
        text_unify_lines(text);
    Fluent fluent = {.stream = {scan_start(text), .error = error}, .pool = pool, .draft = draft};
    fluent.stream.scanner.binary = binary;
    fluent.stream.swapped = __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__;
    while (scan_more(&fluent.stream.scanner))
        TRY(read_section(&fluent));
    const fcfv_status status = fluent_finish(&fluent, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", text->path);
    return status;
}
