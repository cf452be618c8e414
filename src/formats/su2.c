/* SU2's native text format: lines of "KEYWORD= value", some followed by that many records. */
#include <string.h>

#include "formats/readers.h"
#include "formats/stream.h"
#include "formats/su2_types.h"

typedef struct {
    Stream stream;
    Draft *draft;
    int dimension;
    int markers, markers_read; /* as NMARK says, or -1 before it; and as found */
    int group;                 /* of the marker that still lacks its faces, or -1 */
    bool has_cells, has_points, higher_order;
    int highest_point; /* points may follow the elements, so the range is checked at the end */
    Scanner highest_place;
} Su2;

/* Passes blank lines and comments; false at the end of the file. */
static bool next_record(Scanner *scanner) {
    while (scan_more(scanner) && *scanner->at == '%')
        scan_line(scanner);
    return scanner->at < scanner->end;
}

/* If this line has a keyword, returns it and moves to its value; else returns nothing. */
static Span read_keyword(Scanner *scanner) {
    const Span keyword = {scanner->at, strcspn(scanner->at, "=% \t\n")};
    Scanner ahead = *scanner;
    ahead.at += keyword.length;
    if (!scan_more_on_line(&ahead) || *ahead.at != '=')
        return (Span){0};
    scanner->at = ahead.at + 1;
    return keyword;
}

/* Without this a short line would take numbers from the next. */
static void need_more_on_line(Stream *stream, const char *what) {
    if (!scan_more_on_line(&stream->scanner) && scan_left(&stream->scanner) > 0)
        stream_refuse(stream, "the line ends where %s should be", what);
}

static bool read_type(Su2 *su2, int dimension, Su2Type *type) {
    const int number = stream_int(&su2->stream, AS_TEXT, "an element type");
    if (su2_find_type(number, type) && type->dimension == dimension) {
        su2->higher_order |= type->order > 1;
        return true;
    }
    static const char *const known[] = {
        "3 (line)", "5 (triangle) and 9 (quadrilateral)",
        "10 (tetrahedron), 12 (hexahedron), 13 (prism) and 14 (pyramid)"};
    stream_refuse(&su2->stream, "element type %d is not supported for a %s with NDIME= %d, only %s",
                  number, dimension == su2->dimension ? "cell" : "marker", su2->dimension,
                  known[dimension - 1]);
    return false;
}

static int read_corner(Su2 *su2) {
    Stream *stream = &su2->stream;
    need_more_on_line(stream, "a point's index");
    const int point = stream_int(stream, AS_TEXT, "a point's index");
    if (point < 0)
        stream_refuse(stream, "an element uses point %d, but points count from 0", point);
    if (point > su2->highest_point) {
        su2->highest_point = point;
        su2->highest_place = stream->scanner;
    }
    return point;
}

/* Markers cover the whole boundary, so a cell needs only its corners. */
static fcfv_status read_element(Su2 *su2, const Su2Type *type, int group) {
    Stream *stream = &su2->stream;
    const int kept = group < 0 ? type->corners : type->kept;
    int node[COUNT(type->place)] = {0};
    for (int found = 0, place = 0; found < kept && stream->status == FCFV_OK; place++) {
        const int point = read_corner(su2);
        for (int n = 0; n < kept; n++)
            if (type->place[n] == place) {
                node[n] = point;
                found++;
            }
    }
    TRY(stream->status);
    if (group < 0)
        return stream_placed(stream,
                             draft_add_cell(su2->draft, type->cell, node, kept, stream->error));
    TRY(draft_curve_face(su2->draft, node, type->corners, kept, stream->error));
    return stream_placed(stream,
                         draft_mark_face(su2->draft, group, node, type->corners, stream->error));
}

/* Cells, or the faces of `group`. An index may end each line. */
static fcfv_status read_elements(Su2 *su2, int group) {
    Stream *stream = &su2->stream;
    const int elements = stream_count(stream, AS_TEXT, 5, "the number of elements");
    for (int e = 0; e < elements; e++) {
        scan_line(&stream->scanner);
        next_record(&stream->scanner);
        Su2Type type;
        if (!read_type(su2, su2->dimension - (group >= 0), &type))
            return FCFV_BAD_INPUT;
        TRY(read_element(su2, &type, group));
    }
    return stream->status;
}

static fcfv_status refuse_halo(Stream *stream) {
    return STREAM_FAIL(stream, "halo cells, of a partitioned or an old periodic SU2 mesh, are not "
                               "supported; use the mesh from before SU2_PRT or SU2_MSH changed it");
}

static fcfv_status refuse_zones(Stream *stream) {
    return STREAM_FAIL(stream, "SU2 meshes of several zones are not supported; save the fluid's "
                               "zone, from its NDIME to its last marker, as a file of its own");
}

static fcfv_status read_cells(Su2 *su2) {
    if (su2->has_cells)
        return refuse_zones(&su2->stream);
    su2->has_cells = true;
    return read_elements(su2, -1);
}

/* A second count is that of the points that are not halo. */
static fcfv_status read_points(Su2 *su2) {
    Stream *stream = &su2->stream;
    if (su2->has_points)
        return refuse_zones(stream);
    su2->has_points = true;
    const int points = stream_count(stream, AS_TEXT, 2 * su2->dimension, "the number of points");
    int64_t owned;
    if (scan_more_on_line(&stream->scanner) && scan_integer(&stream->scanner, &owned) &&
        owned < points)
        return refuse_halo(stream);
    for (int p = 0; p < points; p++) {
        scan_line(&stream->scanner);
        next_record(&stream->scanner);
        Vector x = {0};
        for (int i = 0; i < su2->dimension; i++) {
            need_more_on_line(stream, "a coordinate");
            x[i] = stream_real(stream, AS_TEXT, "a coordinate");
        }
        TRY(stream->status);
        TRY(stream_placed(stream, draft_add_point(su2->draft, x, stream->error)));
    }
    return stream->status;
}

static fcfv_status read_marker_name(Su2 *su2) {
    Stream *stream = &su2->stream;
    Scanner ahead = stream->scanner;
    Span name = scan_line(&ahead);
    for (size_t i = 1; i < name.length; i++)
        if (name.text[i] == '%' && is_space(name.text[i - 1]))
            name.length = i;
    while (name.length > 0 && is_space(name.text[name.length - 1]))
        name.length--;
    if (span_is(name, "SEND_RECEIVE"))
        return refuse_halo(stream);
    return stream_placed(stream, add_named_group(su2->draft, name, "", &su2->group, stream->error));
}

static fcfv_status read_marker_faces(Su2 *su2) {
    const int group = su2->group;
    if (group < 0)
        return STREAM_FAIL(&su2->stream, "MARKER_ELEMS needs a MARKER_TAG before it");
    su2->group = -1;
    su2->markers_read++;
    return read_elements(su2, group);
}

static fcfv_status read_marker_count(Su2 *su2) {
    su2->markers = stream_count(&su2->stream, AS_TEXT, 0, "the number of markers");
    return su2->stream.status;
}

static fcfv_status read_zone_count(Su2 *su2) {
    const int zones = stream_int(&su2->stream, AS_TEXT, "the number of zones");
    return zones > 1 ? refuse_zones(&su2->stream) : su2->stream.status;
}

/* Records under a keyword that is not ours, such as those of an FFD box, are passed over. */
static fcfv_status read_sections(Su2 *su2) {
    static const struct {
        const char *keyword;
        fcfv_status (*read)(Su2 *su2);
    } sections[] = {{"NELEM", read_cells},
                    {"NPOIN", read_points},
                    {"NMARK", read_marker_count},
                    {"MARKER_TAG", read_marker_name},
                    {"MARKER_ELEMS", read_marker_faces},
                    {"NZONE", read_zone_count}};
    Scanner *scanner = &su2->stream.scanner;
    for (const char *ours = NULL; next_record(scanner); scan_line(scanner)) {
        const Span keyword = read_keyword(scanner);
        if (!keyword.text && ours && (is_digit(*scanner->at) || strchr("+-.", *scanner->at)))
            return STREAM_FAIL(&su2->stream, "more lines follow %s than its count says", ours);
        ours = keyword.text ? NULL : ours;
        for (int i = 0; i < COUNT(sections); i++) {
            if (span_is(keyword, sections[i].keyword)) {
                ours = sections[i].keyword;
                TRY(sections[i].read(su2));
            }
        }
    }
    return FCFV_OK;
}

/* Every list needs the dimension, wherever it stands. */
static fcfv_status find_dimension(Stream stream, int *dimension) {
    while (next_record(&stream.scanner) && !span_is(read_keyword(&stream.scanner), "NDIME"))
        scan_line(&stream.scanner);
    *dimension = stream_int(&stream, AS_TEXT, "NDIME= 2 or 3");
    if (*dimension != 2 && *dimension != 3)
        return STREAM_FAIL(&stream, "NDIME is %d, but must be 2 or 3", *dimension);
    return FCFV_OK;
}

static fcfv_status check_complete(Su2 *su2) {
    Stream *stream = &su2->stream;
    if (!su2->has_cells || !su2->has_points || su2->markers < 0)
        stream_expected(stream, !su2->has_cells ? "NELEM" : !su2->has_points ? "NPOIN" : "NMARK");
    else if (su2->markers_read < su2->markers || su2->group >= 0)
        stream_refuse(stream,
                      "NMARK is %d, but the file ends after %d: it is truncated, or the "
                      "count is wrong",
                      su2->markers, su2->markers_read);
    TRY(stream->status);
    if (su2->highest_point >= su2->draft->points)
        return SCAN_FAIL(&su2->highest_place, stream->error,
                         "an element uses point %d, but NPOIN is %d and points count from 0",
                         su2->highest_point, su2->draft->points);
    return FCFV_OK;
}

fcfv_status su2_read(Text *text, Draft *draft, fcfv_error *error) {
    text_unify_lines(text);
    Su2 su2 = {.stream = {scan_start(text), .error = error},
               .draft = draft,
               .markers = -1,
               .group = -1,
               .highest_point = -1};
    TRY(find_dimension(su2.stream, &su2.dimension));
    TRY(read_sections(&su2));
    TRY(check_complete(&su2));
    return su2.higher_order ? note_higher_order(draft, error) : FCFV_OK;
}
