/* The datasets of a universal file that describe its mesh. They may come in any order. */
#include "formats/unv/unv.h"

#include <string.h>

enum { HEADER_FIELDS = 10, BEAM_FIELDS = 3, LAST_BEAM = 32 };
/* The -1 that bounds a dataset ends in column 6; one in a record, in column 10 or later. */
enum { FIELD_COLUMNS = 10 };

/* Passes the line if it is one that starts or ends a dataset. */
static bool pass_delimiter(Scanner *scanner) {
    Scanner ahead = *scanner;
    if (!scan_more(&ahead) || ahead.at[0] != '-' || !span_is(scan_line(&ahead), "-1"))
        return false;
    *scanner = ahead;
    return true;
}

/* Whether the dataset has another record; if not, its end is passed. */
static bool more_records(Stream *stream) {
    if (stream->status != FCFV_OK || pass_delimiter(&stream->scanner))
        return false;
    if (!scan_more(&stream->scanner))
        stream_expected(stream, "the -1 that ends a dataset");
    return stream->status == FCFV_OK;
}

static fcfv_status skip_dataset(Unv *unv) {
    Scanner *scanner = &unv->stream.scanner;
    while (scan_left(scanner) > 0) {
        const char *start = scanner->at;
        const Span line = scan_line(scanner);
        if (span_is(line, "-1") && line.text + line.length - start < FIELD_COLUMNS)
            return FCFV_OK;
    }
    return scan_expected(scanner, "the -1 that ends a dataset", unv->stream.error);
}

/* Reads a line of at least `fewest` integers, and returns how many it has. */
static int read_fields(Stream *stream, int field[HEADER_FIELDS], int fewest, const char *what) {
    int count = 0;
    memset(field, 0, HEADER_FIELDS * sizeof *field);
    do
        field[count++] = stream_int(stream, AS_TEXT, what);
    while (stream->status == FCFV_OK && count < HEADER_FIELDS &&
           scan_more_on_line(&stream->scanner));
    if (count < fewest)
        stream_refuse(stream, "this line should be %s, of %d numbers, but has %d", what, fewest,
                      count);
    scan_line(&stream->scanner);
    return count;
}

/* A code and its description; then how many of the file's units of length make a metre. */
static fcfv_status read_units(Unv *unv) {
    Stream *stream = &unv->stream;
    if (!more_records(stream))
        return stream->status;
    Span name = scan_line(&stream->scanner);
    while (name.length > 0 && (is_digit(*name.text) || is_space(*name.text)))
        name = (Span){name.text + 1, name.length - 1};
    while (name.length > 0 &&
           (is_digit(name.text[name.length - 1]) || is_space(name.text[name.length - 1])))
        name.length--;
    const double per_metre = stream_real(stream, AS_TEXT, "the unit of length");
    TRY(stream->status);
    scan_line(&stream->scanner);
    if (per_metre > 0)
        TRY(note_units(unv->draft, name, 1 / per_metre,
                       per_metre == 1 ? ", but Salome writes these units for every model" : "",
                       stream->error));
    return skip_dataset(unv);
}

/* A label, two coordinate systems and a colour; then the coordinates, always in the part's system.
 */
static fcfv_status read_nodes(Unv *unv) {
    Stream *stream = &unv->stream;
    while (more_records(stream)) {
        const int label = stream_int(stream, AS_TEXT, "a node's label");
        for (int i = 0; i < 3; i++)
            stream_int(stream, AS_TEXT, "a node's coordinate system or colour");
        Vector x;
        for (int i = 0; i < 3; i++) {
            if (i > 0 && !scan_more_on_line(&stream->scanner) && scan_left(&stream->scanner) > 0)
                stream_refuse(stream, "the line ends where a coordinate should be");
            x[i] = stream_real(stream, AS_TEXT, "a coordinate");
        }
        if (tag_map_find(&unv->node_labels, (uint64_t)label) >= 0)
            stream_refuse(stream, "node %d is defined twice; export one mesh at a time", label);
        TRY(stream->status);
        TRY(stream_placed(stream, draft_add_point(unv->draft, x, stream->error)));
        TRY(tag_map_add(&unv->node_labels, unv->pool, (uint64_t)label, stream->error));
    }
    return stream->status;
}

/* A beam has a record for its cross-section, which dataset 71 and some writers leave out. */
static void skip_beam_record(Unv *unv, int nodes) {
    Stream ahead = unv->stream;
    int field[HEADER_FIELDS];
    ahead.error = NULL;
    if (unv->dataset != 71 && (read_fields(&ahead, field, 1, "") != nodes || nodes == BEAM_FIELDS))
        unv->stream.scanner = ahead.scanner;
}

static fcfv_status read_element(Unv *unv) {
    Stream *stream = &unv->stream;
    const int fields = unv->dataset == 780 ? 8 : unv->dataset == 71 ? 7 : 6;
    int field[HEADER_FIELDS];
    const Scanner place = stream->scanner;
    read_fields(stream, field, fields, "an element's header");
    TRY(stream->status);
    const int label = field[0], descriptor = field[unv->dataset == 71 ? 2 : 1];
    const int nodes = field[fields - 1];
    const Shape *shape = unv_find_shape(descriptor, nodes);
    if (!shape || nodes < 0)
        return SCAN_FAIL(&place, stream->error,
                         "elements of type %d with %d nodes are not supported; use triangles, "
                         "quadrilaterals, tetrahedra, bricks, wedges or pyramids",
                         descriptor, nodes);
    if (tag_map_find(&unv->element_labels, (uint64_t)label) >= 0)
        return SCAN_FAIL(&place, stream->error,
                         "element %d is defined twice; export one mesh at a time", label);
    if (descriptor <= LAST_BEAM)
        skip_beam_record(unv, nodes);
    const int e = unv->element_labels.count;
    GROW(unv->pool, unv->element, unv->element_capacity, e + 1);
    GROW(unv->pool, unv->node, unv->node_capacity, unv->nodes + MAX_ELEMENT_NODES);
    TRY(pool_check(unv->pool, stream->error));
    unv->element[e] = (Element){shape, unv->nodes, .label = label};
    for (int n = 0; n < shape->nodes; n++)
        unv->node[unv->nodes++] = stream_int(stream, AS_TEXT, "a node's label");
    stream_skip(stream, AS_TEXT, nodes - shape->nodes, "a node's label");
    if (scan_more_on_line(&stream->scanner))
        stream_refuse(stream, "element %d has more or fewer nodes than the %d of its header", label,
                      nodes);
    unv->dimension = MAX(unv->dimension, shape->dimension);
    TRY(stream->status);
    return tag_map_add(&unv->element_labels, unv->pool, (uint64_t)label, stream->error);
}

static fcfv_status read_elements(Unv *unv) {
    while (more_records(&unv->stream))
        TRY(read_element(unv));
    return unv->stream.status;
}

/* Reads the name, which has a line to itself. Blank lines before it are none, unless a record of
 * several numbers follows: then the name was blank. */
static fcfv_status start_group(Unv *unv, int number) {
    if (unv->groups == MAX_GROUPS + MAX_ZONES)
        return STREAM_FAIL(&unv->stream, "the file has more than %d groups, which is the limit",
                           unv->groups);
    GROW(unv->pool, unv->group, unv->group_capacity, unv->groups + 1);
    TRY(pool_check(unv->pool, unv->stream.error));
    UnvGroup *group = &unv->group[unv->groups++];
    *group = (UnvGroup){.number = number, .first = unv->members, .end = unv->members};
    group->name = scan_line(&unv->stream.scanner);
    Stream ahead = unv->stream;
    ahead.error = NULL;
    int field[HEADER_FIELDS];
    if (group->name.length == 0 && !pass_delimiter(&ahead.scanner)) {
        read_fields(&ahead, field, 2, "");
        if (ahead.status != FCFV_OK && scan_more(&unv->stream.scanner))
            group->name = scan_line(&unv->stream.scanner);
    }
    return unv->stream.status;
}

static fcfv_status add_member(Unv *unv, int type, int label) {
    GROW(unv->pool, unv->member, unv->member_capacity, unv->members + 1);
    TRY(pool_check(unv->pool, unv->stream.error));
    unv->member[unv->members++] = (Member){type, label};
    unv->group[unv->groups - 1].end = unv->members;
    return unv->stream.status;
}

/* A header that ends with the number of members, a name, and each member's type and label. From
 * dataset 2435 on, two more numbers follow those. */
static fcfv_status read_groups(Unv *unv) {
    Stream *stream = &unv->stream;
    while (more_records(stream)) {
        int field[HEADER_FIELDS];
        const int fields = read_fields(stream, field, 6, "a group's header");
        TRY(stream->status);
        TRY(start_group(unv, field[0]));
        for (int i = 0; i < field[fields - 1]; i++) {
            const int type = stream_int(stream, AS_TEXT, "the type of a group's member");
            const int label = stream_int(stream, AS_TEXT, "the label of a group's member");
            stream_skip(stream, AS_TEXT, unv->dataset >= 2435 ? 2 : 0, "a group's member");
            TRY(add_member(unv, type, label));
        }
    }
    return stream->status;
}

/* Femap ends a name with the set's number: "inlet (    1)". */
static Span without_number(Span name) {
    size_t length = name.length;
    if (length == 0 || name.text[--length] != ')')
        return name;
    while (length > 0 && (is_digit(name.text[length - 1]) || is_space(name.text[length - 1])))
        length--;
    if (length == 0 || name.text[--length] != '(')
        return name;
    while (length > 0 && is_space(name.text[length - 1]))
        length--;
    return (Span){name.text, length};
}

/* A set of degrees of freedom: its number, its name, and a line for each node. */
static fcfv_status read_freedoms(Unv *unv) {
    Stream *stream = &unv->stream;
    int field[HEADER_FIELDS];
    if (!more_records(stream))
        return stream->status;
    read_fields(stream, field, 1, "the number of a set");
    TRY(start_group(unv, field[0]));
    unv->group[unv->groups - 1].name = without_number(unv->group[unv->groups - 1].name);
    while (more_records(stream)) {
        TRY(add_member(unv, NODE_ENTITY, stream_int(stream, AS_TEXT, "a node's label")));
        scan_line(&stream->scanner);
    }
    return stream->status;
}

static fcfv_status read_dataset(Unv *unv) {
    static const struct {
        int number;
        fcfv_status (*read)(Unv *unv);
    } datasets[] = {{156, read_units},    {164, read_units},     {15, read_nodes},
                    {781, read_nodes},    {2411, read_nodes},    {71, read_elements},
                    {780, read_elements}, {2412, read_elements}, {752, read_groups},
                    {2417, read_groups},  {2429, read_groups},   {2430, read_groups},
                    {2432, read_groups},  {2435, read_groups},   {2452, read_groups},
                    {2467, read_groups},  {2477, read_groups},   {757, read_freedoms}};
    Scanner *scanner = &unv->stream.scanner;
    if (!pass_delimiter(scanner))
        return scan_expected(scanner, "the -1 that starts a dataset", unv->stream.error);
    if (!scan_more(scanner) || !is_digit(*scanner->at))
        return scan_expected(scanner, "the number of a dataset", unv->stream.error);
    int64_t number = 0; /* and so it stays for binary results, such as 58b */
    scan_integer(scanner, &number);
    scan_line(scanner);
    for (int i = 0; i < COUNT(datasets); i++)
        if (datasets[i].number == number) {
            unv->dataset = datasets[i].number;
            return datasets[i].read(unv);
        }
    return skip_dataset(unv);
}

fcfv_status unv_read(Pool *pool, Text *text, Draft *draft, fcfv_error *error) {
    text_unify_lines(text);
    Unv unv = {.stream = {scan_start(text), .error = error}, .pool = pool, .draft = draft};
    while (scan_more(&unv.stream.scanner))
        TRY(read_dataset(&unv));
    return unv_finish(&unv, error);
}
