/* The list in each file of a polyMesh. OpenFOAM writes one as N(a b c), as N{a} if its items are
 * equal, or in binary with raw bytes between the parentheses; a person may leave out N. */
#include <string.h>

#include "base/grow.h"
#include "formats/foam/foam.h"

/* Equal items take no room in the file, so the file's size cannot vouch for their number. In a
 * mesh they are the faces of one cell. */
enum { MAX_UNIFORM_ITEMS = MAX_CELL_FACES, MAX_TYPE_BYTES = 100, MAX_PATCH_GROUPS = 100 };

/* Counts the items up to the closing parenthesis: labels, or things in brackets. */
static int count_items(FoamFile ahead) {
    int words = 0, brackets = 0;
    for (ptrdiff_t depth = 0; depth >= 0 && words < INT32_MAX && brackets < INT32_MAX;) {
        const Span token = foam_token(&ahead);
        if (token.length == 0)
            break;
        const bool opens = *token.text == '(' || *token.text == '{';
        const bool closes = *token.text == ')' || *token.text == '}';
        brackets += depth == 0 && opens;
        words += depth == 0 && !opens && !closes;
        depth += opens - closes;
    }
    return brackets > 0 ? brackets : words;
}

typedef struct {
    int count;
    char closer; /* 0 for an empty binary list, which has no parentheses */
} List;

static List open_list(FoamFile *file, int item_bytes) {
    Stream *stream = &file->stream;
    if (foam_accept(file, '('))
        return (List){count_items(*file), ')'};
    FoamFile ahead = *file;
    uint64_t count;
    if (scan_unsigned(&ahead.stream.scanner, &count) && count <= MAX_UNIFORM_ITEMS &&
        foam_accept(&ahead, '{')) {
        *file = ahead;
        return (List){(int)count, '}'};
    }
    const int items = stream_count(stream, AS_TEXT, item_bytes, "the length of a list");
    if (items == 0)
        return (List){0, foam_accept(file, '(') ? ')' : '\0'};
    foam_expect(file, '(', "the ( that opens a list");
    return (List){stream->status == FCFV_OK ? items : 0, ')'};
}

static fcfv_status close_list(FoamFile *file, List list) {
    if (list.closer && !foam_accept(file, list.closer))
        stream_expected(&file->stream, "the end of a list, by its stated length");
    return file->stream.status;
}

static bool closes_at(const Scanner *scanner, size_t bytes) {
    return bytes < scan_left(scanner) && scanner->at[bytes] == ')' &&
           (is_space(scanner->at[bytes + 1]) || bytes + 1 == scan_left(scanner));
}

/* Older headers do not give the width of binary values; the end of the list shows it. */
static int value_width(const FoamFile *file, List list, int values, int *width) {
    if (!file->binary || list.closer != ')')
        return AS_TEXT;
    if (*width == 0 && list.count > 0)
        *width = closes_at(&file->stream.scanner, (size_t)list.count * (size_t)values * 8) ? 8 : 4;
    return *width;
}

static int read_label(FoamFile *file, int width) {
    if (width == AS_TEXT)
        foam_skip(file);
    return stream_int(&file->stream, width, "a label");
}

/* Adds one list to the end of `labels`. */
static fcfv_status append_labels(FoamFile *file, Labels *labels, size_t *capacity) {
    const List list = open_list(file, 2);
    const int width = value_width(file, list, 1, &file->label_width);
    if (list.count > INT32_MAX - labels->count)
        return STREAM_FAIL(&file->stream, "the faces have more than %d corners in all", INT32_MAX);
    GROW(file->pool, labels->item, *capacity, labels->count + list.count);
    TRY(pool_check(file->pool, file->stream.error));
    int label = 0;
    for (int i = 0; i < list.count && file->stream.status == FCFV_OK; i++) {
        if (i == 0 || list.closer == ')')
            label = read_label(file, width);
        labels->item[labels->count++] = label;
    }
    return close_list(file, list);
}

fcfv_status foam_read_labels(FoamFile *file, Labels *labels) {
    size_t capacity = 0;
    return append_labels(file, labels, &capacity);
}

/* A faceCompactList is the start of each face, then all corners; a faceList is a list of lists. */
fcfv_status foam_read_faces(FoamFile *file, PolyMesh *mesh) {
    if (span_is(file->class_name, "faceCompactList")) {
        TRY(foam_read_labels(file, &mesh->start));
        mesh->faces = MAX(mesh->start.count - 1, 0);
        return foam_read_labels(file, &mesh->corner);
    }
    const List list = open_list(file, 7);
    mesh->faces = list.count;
    mesh->start = (Labels){list.count + 1, NEW(file->pool, int, list.count + 1)};
    TRY(pool_check(file->pool, file->stream.error));
    size_t capacity = 0;
    for (int f = 0; f < mesh->faces; f++) {
        TRY(append_labels(file, &mesh->corner, &capacity));
        mesh->start.item[f + 1] = mesh->corner.count;
    }
    return close_list(file, list);
}

static void read_text_point(FoamFile *file, Vector x) {
    foam_expect(file, '(', "the ( of a point");
    for (int i = 0; i < 3; i++) {
        foam_skip(file);
        x[i] = stream_real(&file->stream, AS_TEXT, "a coordinate");
    }
    foam_expect(file, ')', "the ) of a point");
}

fcfv_status foam_read_points(FoamFile *file, PolyMesh *mesh) {
    const List list = open_list(file, 7);
    const int width = value_width(file, list, 3, &file->scalar_width);
    mesh->points = list.count;
    mesh->point = NEW(file->pool, Vector, list.count);
    TRY(pool_check(file->pool, file->stream.error));
    for (int p = 0; p < mesh->points && file->stream.status == FCFV_OK; p++) {
        if (width == AS_TEXT)
            read_text_point(file, mesh->point[p]);
        for (int i = 0; i < 3 && width != AS_TEXT; i++)
            mesh->point[p][i] = stream_real(&file->stream, width, "a coordinate");
    }
    return close_list(file, list);
}

static int entry_label(FoamFile *file, Span value) {
    foam_refuse_macro(file, value);
    Stream stream = file->stream;
    stream.scanner.at = value.text;
    const int label = stream_int(&stream, AS_TEXT, "a number of faces");
    file->stream.status = stream.status;
    return label;
}

/* Such as "List<word> 2(wall heated)". */
static fcfv_status read_groups(FoamFile file, Span value, Patch *patch) {
    file.stream.scanner.at = value.text + (span_is(value, "List<word>") ? value.length : 0);
    foam_refuse_macro(&file, value);
    const List list = open_list(&file, 1);
    if (list.count > MAX_PATCH_GROUPS)
        return STREAM_FAIL(&file.stream, "a patch is in %d groups, past the limit of %d",
                           list.count, MAX_PATCH_GROUPS);
    patch->memberships = list.closer == '}' ? MIN(list.count, 1) : list.count;
    patch->in_group = NEW(file.pool, Span, patch->memberships);
    TRY(pool_check(file.pool, file.stream.error));
    for (int g = 0; g < patch->memberships; g++) {
        patch->in_group[g] = foam_token(&file);
        foam_refuse_macro(&file, patch->in_group[g]);
    }
    return close_list(&file, list);
}

static fcfv_status read_patch(FoamFile *file, Patch *patch) {
    *patch = (Patch){.name = foam_token(file), .start = -1, .faces = -1, .group = -1};
    foam_refuse_macro(file, patch->name);
    foam_expect(file, '{', "a patch's name and {");
    Span type = {"", 0};
    for (Span key, value; foam_entry(file, &key, &value);) {
        if (span_is(key, "type"))
            type = value;
        else if (span_is(key, "nFaces"))
            patch->faces = entry_label(file, value);
        else if (span_is(key, "startFace"))
            patch->start = entry_label(file, value);
        else if (span_is(key, "inGroups"))
            TRY(read_groups(*file, value, patch));
        else
            foam_read_cyclic_entry(file, key, value, &patch->cyclic);
    }
    foam_refuse_macro(file, type);
    if (patch->start < 0 || patch->faces < 0)
        stream_refuse(&file->stream, "the patch %s needs nFaces and startFace, of 0 or more",
                      span_excerpt(patch->name).text);
    TRY(file->stream.status);
    const size_t quoted = type.length >= 2 && *type.text == '"';
    patch->type = utf8_copy(file->pool, type.text + quoted,
                            MIN(type.length - 2 * quoted, (size_t)MAX_TYPE_BYTES));
    return pool_check(file->pool, file->stream.error);
}

static fcfv_status check_patch(FoamFile *file, const PolyMesh *mesh, const Patch *patch,
                               int *first_free) {
    if (patch->faces == 0)
        return FCFV_OK;
    if (patch->start < *first_free || patch->faces > mesh->faces - patch->start)
        return STREAM_FAIL(&file->stream,
                           "the patch %s has %d faces from %d, but the boundary faces "
                           "left are those from %d to %d; is this file from another mesh?",
                           span_excerpt(patch->name).text, patch->faces, patch->start, *first_free,
                           mesh->faces - 1);
    *first_free = patch->start + patch->faces;
    return FCFV_OK;
}

fcfv_status foam_read_patches(FoamFile *file, PolyMesh *mesh) {
    FoamFile ahead = *file;
    foam_refuse_macro(file, foam_token(&ahead));
    const List list = open_list(file, 20);
    mesh->patch = NEW(file->pool, Patch, list.count);
    TRY(pool_check(file->pool, file->stream.error));
    for (int first_free = mesh->neighbour.count; mesh->patches < list.count; mesh->patches++) {
        TRY(read_patch(file, &mesh->patch[mesh->patches]));
        TRY(check_patch(file, mesh, &mesh->patch[mesh->patches], &first_free));
    }
    return close_list(file, list);
}
