#include "mesh/draft.h"

#include <limits.h>
#include <string.h>

#include "base/format.h"
#include "base/grow.h"
#include "mesh/sides.h"

enum { MAX_NOTES = 100, NOTE_LENGTH = 512 };

static fcfv_status too_many(const char *things, int limit, fcfv_error *error) {
    return FAIL(error, FCFV_BAD_INPUT, "the mesh has more than %d %s, which is the limit", limit,
                things);
}

static fcfv_status append(Pool *pool, DraftLists *lists, const int *items, int count,
                          fcfv_error *error) {
    const int used = lists->count ? lists->start[lists->count] : 0;
    if (count > INT_MAX - used)
        return too_many("corners of elements", INT_MAX, error);
    GROW(pool, lists->start, lists->start_capacity, lists->count + 2);
    GROW(pool, lists->index, lists->index_capacity, used + count);
    TRY(pool_check(pool, error));
    memcpy(lists->index + used, items, (size_t)count * sizeof *items);
    lists->start[++lists->count] = used + count;
    return FCFV_OK;
}

fcfv_status draft_add_point(Draft *draft, const Vector x, fcfv_error *error) {
    if (draft->points == MAX_POINTS)
        return too_many("points", MAX_POINTS, error);
    GROW(&draft->pool, draft->point, draft->point_capacity, draft->points + 1);
    TRY(pool_check(&draft->pool, error));
    memcpy(draft->point[draft->points++], x, sizeof(Vector));
    return FCFV_OK;
}

static fcfv_status check_polyhedron(const int *list, int count, fcfv_error *error) {
    int faces = 0;
    for (int i = 0; i < count; i += list[i] + 1, faces++)
        if (list[i] < 3 || list[i] > MAX_FACE_CORNERS || list[i] >= count - i)
            return FAIL(error, FCFV_BAD_INPUT,
                        "a polyhedron has a face of %d corners; faces need 3 to %d, all listed",
                        list[i], MAX_FACE_CORNERS);
    if (faces < 2 || faces > MAX_CELL_FACES)
        return FAIL(error, FCFV_BAD_INPUT, "a polyhedron has %d faces; cells may have 2 to %d",
                    faces, MAX_CELL_FACES);
    if (count - faces > MAX_CELL_CORNERS)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the faces of a polyhedron have %d corners in all; the limit is %d",
                    count - faces, MAX_CELL_CORNERS);
    return FCFV_OK;
}

static fcfv_status check_corners(fcfv_cell_type type, const int *corners, int count,
                                 fcfv_error *error) {
    if ((unsigned)type > FCFV_POLYHEDRON)
        return FAIL(error, FCFV_BAD_INPUT, "%d is not a type of cell", (int)type);
    if (type == FCFV_POLYHEDRON)
        return check_polyhedron(corners, count, error);
    if (type == FCFV_POLYGON && (count < 3 || count > MAX_CELL_FACES))
        return FAIL(error, FCFV_BAD_INPUT, "a polygon has %d corners; cells may have 3 to %d faces",
                    count, MAX_CELL_FACES);
    const CellShape *shape = cell_shape(type);
    if (type != FCFV_POLYGON && count != shape->corners)
        return FAIL(error, FCFV_BAD_INPUT, "a %s needs %d corners, not %d", shape->name,
                    shape->corners, count);
    return FCFV_OK;
}

fcfv_status draft_add_cell(Draft *draft, fcfv_cell_type type, const int *corners, int count,
                           fcfv_error *error) {
    TRY(check_corners(type, corners, count, error));
    if (draft->cells.count == MAX_CELLS)
        return too_many("cells", MAX_CELLS, error);
    GROW(&draft->pool, draft->cell_type, draft->type_capacity, draft->cells.count + 1);
    TRY(append(&draft->pool, &draft->cells, corners, count, error));
    draft->cell_type[draft->cells.count - 1] = (uint8_t)type;
    return FCFV_OK;
}

int draft_find_group(const Draft *draft, const char *name) {
    for (int g = 0; g < draft->groups; g++)
        if (strcmp(draft->group[g].name, name) == 0)
            return g;
    return -1;
}

fcfv_status draft_add_group(Draft *draft, const char *name, const char *patch_type, int *group,
                            fcfv_error *error) {
    *group = draft_find_group(draft, name);
    if (*group >= 0)
        return FCFV_OK;
    if (draft->groups == MAX_GROUPS)
        return too_many("boundaries", MAX_GROUPS, error);
    Pool *pool = &draft->pool;
    const char *type = patch_type ? patch_type : "";
    const DraftGroup added = {pool_string(pool, name, strlen(name)),
                              pool_string(pool, type, strlen(type))};
    GROW(pool, draft->group, draft->group_capacity, draft->groups + 1);
    TRY(pool_check(pool, error));
    *group = draft->groups++;
    draft->group[*group] = added;
    return FCFV_OK;
}

fcfv_status draft_mark_face(Draft *draft, int group, const int *corners, int count,
                            fcfv_error *error) {
    return draft_mark_side(draft, group, -1, corners, count, error);
}

fcfv_status draft_mark_side(Draft *draft, int group, int cell, const int *corners, int count,
                            fcfv_error *error) {
    if (group < 0 || group >= draft->groups)
        return FAIL(error, FCFV_BAD_INPUT, "a face belongs to boundary %d, but there are %d", group,
                    draft->groups);
    if (count < 2 || count > MAX_FACE_CORNERS)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a face of boundary \"%s\" has %d corners; faces may have 2 to %d",
                    draft->group[group].name, count, MAX_FACE_CORNERS);
    GROW(&draft->pool, draft->mark, draft->mark_capacity, draft->marks.count + 1);
    TRY(append(&draft->pool, &draft->marks, corners, count, error));
    draft->mark[draft->marks.count - 1] = (DraftMark){group, cell};
    return FCFV_OK;
}

fcfv_status draft_curve_edge(Draft *draft, int a, int b, int node, fcfv_error *error) {
    if (draft->middles == INT_MAX)
        return too_many("mid-edge nodes of elements", INT_MAX, error);
    GROW(&draft->pool, draft->middle, draft->middle_capacity, draft->middles + 1);
    TRY(pool_check(&draft->pool, error));
    draft->middle[draft->middles++] = (DraftMiddle){{a, b, node}};
    return FCFV_OK;
}

fcfv_status draft_curve_face(Draft *draft, const int *node, int corners, int nodes,
                             fcfv_error *error) {
    const int edges = corners == 2 ? 1 : corners;
    for (int e = 0; e < edges && nodes >= corners + edges; e++)
        TRY(draft_curve_edge(draft, node[e], node[(e + 1) % corners], node[corners + e], error));
    return corners == 4 && nodes == 9 ? draft_curve_edge(draft, node[0], node[2], node[8], error)
                                      : FCFV_OK;
}

fcfv_status draft_note(Draft *draft, fcfv_error *error, const char *format, ...) {
    char text[NOTE_LENGTH] = "further notes are left out";
    if (draft->notes < MAX_NOTES) {
        va_list arguments;
        va_start(arguments, format);
        format_message_list(text, sizeof text, format, arguments);
        va_end(arguments);
    }
    for (int i = 0; i < draft->notes; i++)
        if (strcmp(draft->note[i], text) == 0)
            return FCFV_OK;
    const char *copy = pool_string(&draft->pool, text, strlen(text));
    GROW(&draft->pool, draft->note, draft->note_capacity, draft->notes + 1);
    TRY(pool_check(&draft->pool, error));
    draft->note[draft->notes++] = copy;
    return FCFV_OK;
}

fcfv_status draft_doubt(Draft *draft, fcfv_error *error, const char *format, ...) {
    char text[NOTE_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    format_message_list(text, sizeof text, format, arguments);
    va_end(arguments);
    draft->doubt = pool_string(&draft->pool, text, strlen(text));
    TRY(pool_check(&draft->pool, error));
    return draft_note(draft, error, "%s", text);
}

void draft_free(Draft *draft) {
    pool_free(&draft->pool);
    *draft = (Draft){0};
}
