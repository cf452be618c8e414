/* Once a Fluent file is read: its cells from its faces, and its zones as boundaries and zones. */
#include <string.h>

#include "base/format.h"
#include "formats/face_cells.h"
#include "formats/fluent/fluent.h"

#define WRITE_AGAIN ": the file is truncated or damaged; write or copy it again"

enum { PARENT_FACES = 31 };
/* The faces of a non-conformal interface have this added to their condition. */
enum { INTERSECTING = 1000 };

/* Fluent's cell c is the draft's number[c], or is left out if that is -1. */
typedef struct {
    int count, *number;
    int *of_face; /* two for each face; -1 is none */
} Cells;

typedef struct {
    char text[64];
} Word;

/* ---- Checks ---- */

static fcfv_status check_totals(const Fluent *fluent, fcfv_error *error) {
    if (fluent->faces_read == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the file has Fluent's syntax but no faces: it is truncated, holds only data "
                    "or settings, or lists cells by their nodes, which Fluent does not");
    if (fluent->nodes_read < fluent->declared_nodes || fluent->faces_read < fluent->declared_faces)
        return FAIL(error, FCFV_BAD_INPUT,
                    "%d nodes and %d faces are declared, but there are %d and %d" WRITE_AGAIN,
                    fluent->declared_nodes, fluent->declared_faces, fluent->nodes_read,
                    fluent->faces_read);
    return FCFV_OK;
}

static fcfv_status check_face(const Fluent *fluent, int f, int cells, fcfv_error *error) {
    const Face *face = &fluent->face[f];
    for (int i = 0; i < face->corners; i++) {
        const int node = fluent->corner[face->start + i];
        if (node < 0 || node >= fluent->draft->points || !fluent->has_node[node])
            return FAIL(error, FCFV_BAD_INPUT,
                        "face 0x%x uses node 0x%x, which no section defines" WRITE_AGAIN, f + 1,
                        node + 1);
    }
    const int cell = MAX(face->cell[0], face->cell[1]);
    if (face->corners > 0 && cell >= cells)
        return FAIL(error, FCFV_BAD_INPUT,
                    "face 0x%x bounds cell 0x%x, but only 0x%x cells are declared" WRITE_AGAIN,
                    f + 1, cell + 1, cells);
    return FCFV_OK;
}

static fcfv_status check_indices(const Fluent *fluent, fcfv_error *error) {
    if (fluent->declared_cells == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the file has faces but no cells: it is a surface mesh; fill it with a volume "
                    "mesh, and write that");
    for (int f = 0; f < fluent->faces; f++)
        TRY(check_face(fluent, f, fluent->declared_cells, error));
    for (int c = 0; c < fluent->children; c++)
        for (int i = 0; i < 2; i++)
            if (fluent->child[c][i] < 0 || fluent->child[c][i] >= fluent->faces)
                return FAIL(error, FCFV_BAD_INPUT,
                            "the face tree names face 0x%x, which no section defines" WRITE_AGAIN,
                            fluent->child[c][i] + 1);
    /* A cell is in one zone, and in the tree once. */
    int64_t listed = 0;
    for (int r = 0; r < fluent->cell_ranges; r++)
        listed += fluent->cell_range[r].cells.end - fluent->cell_range[r].cells.first;
    if (listed > 2LL * fluent->declared_cells)
        return FAIL(error, FCFV_BAD_INPUT, "the zones of cells overlap" WRITE_AGAIN);
    return FCFV_OK;
}

/* ---- Cells ---- */

/* Cells and faces that have been divided give way to their children. */
static fcfv_status choose_cells(const Fluent *fluent, Cells *cells, fcfv_error *error) {
    *cells = (Cells){fluent->declared_cells, NEW(fluent->pool, int, fluent->declared_cells),
                     NEW(fluent->pool, int, 2 * (size_t)fluent->faces)};
    bool *parent = NEW(fluent->pool, bool, fluent->faces);
    TRY(pool_check(fluent->pool, error));
    for (int r = 0; r < fluent->cell_ranges; r++) {
        const CellRange *range = &fluent->cell_range[r];
        for (int c = range->cells.first; range->parent && c < range->cells.end; c++)
            cells->number[c] = -1;
    }
    for (int c = 0; c < fluent->children; c++)
        parent[fluent->child[c][0]] = true;
    for (int f = 0; f < fluent->faces; f++) {
        const Face *face = &fluent->face[f];
        const bool used = face->corners > 0 && !parent[f] &&
                          fluent->thread[face->thread].condition != PARENT_FACES;
        for (int side = 0; side < 2; side++) {
            const int cell = face->cell[side];
            cells->of_face[2 * (size_t)f + side] =
                used && cell >= 0 && cells->number[cell] >= 0 ? cell : -1;
        }
    }
    return FCFV_OK;
}

/* ---- Zones ---- */

/* A zone's own section overrides the number in the header of its faces. */
static Word type_of(const Thread *thread, const char *otherwise) {
    static const char *const conditions[] = {
        [2] = "interior",  [3] = "wall",   [4] = "pressure-inlet",     [5] = "pressure-outlet",
        [7] = "symmetry",  [8] = "shadow", [9] = "pressure-far-field", [10] = "velocity-inlet",
        [12] = "periodic", [14] = "fan",   [20] = "mass-flow-inlet",   [24] = "interface",
        [36] = "outflow",  [37] = "axis"};
    const int condition = thread->condition % INTERSECTING;
    Word type = {{0}};
    for (size_t i = 0; i < MIN(thread->type.length, sizeof type.text - 1); i++) {
        const char c = thread->type.text[i];
        type.text[i] = c >= 'A' && c <= 'Z' ? (char)(c | 0x20) : c > ' ' && c <= '~' ? c : '?';
    }
    if (thread->type.length == 0)
        format_text(type.text, sizeof type.text, "%s",
                    condition < COUNT(conditions) && conditions[condition] ? conditions[condition]
                                                                           : otherwise);
    return type;
}

/* Fluent too calls a zone with no name by its type and number. `made` is room for that. */
static Span name_of(const Thread *thread, const char *type, Word *made) {
    if (thread->name.length > 0)
        return thread->name;
    format_text(made->text, sizeof made->text, "%.40s-%d", *type ? type : "zone", thread->id);
    return (Span){made->text, strlen(made->text)};
}

static fcfv_status add_zones(const Fluent *fluent, const Cells *cells, fcfv_error *error) {
    Draft *draft = fluent->draft;
    for (int r = 0; r < fluent->cell_ranges; r++) {
        const CellRange *range = &fluent->cell_range[r];
        if (range->parent)
            continue;
        Thread thread = fluent->thread[range->thread];
        thread.condition = 0;
        Word type = type_of(&thread, "fluid"), name;
        int zone;
        TRY(add_named_zone(draft, name_of(&thread, type.text, &name), type.text, &zone, error));
        for (int c = range->cells.first; c < range->cells.end; c++)
            if (cells->number[c] >= 0)
                TRY(draft_mark_cell(draft, zone, cells->number[c], error));
        if (zone >= 0 && strcmp(type.text, "solid") == 0)
            TRY(draft_note(
                draft, error,
                "the zone \"%s\" is solid in the file, but its cells are solved as fluid",
                draft->zone[zone].name));
    }
    return FCFV_OK;
}

/* ---- Boundaries ---- */

static bool is_periodic(const char *type) {
    return strcmp(type, "periodic") == 0 || strcmp(type, "shadow") == 0;
}

static fcfv_status add_group(Draft *draft, Thread *thread, const char *type, fcfv_error *error) {
    Word name;
    TRY(add_named_group(draft, name_of(thread, type, &name), type, &thread->group, error));
    if (strcmp(type, "interface") == 0)
        return draft_note(draft, error,
                          "\"%s\" is an interface, but it is not joined to its other side: it is "
                          "an ordinary boundary; mesh the parts so that they share their faces",
                          draft->group[thread->group].name);
    return FCFV_OK;
}

/* A wall with cells on both sides is a baffle, as in Fluent. */
static fcfv_status mark_face(Draft *draft, Thread *thread, const char *type, const int cell[2],
                             const int *corner, int corners, fcfv_error *error) {
    const bool inside = cell[0] >= 0 && cell[1] >= 0;
    if ((inside && strcmp(type, "interior") == 0) || (cell[0] < 0 && cell[1] < 0))
        return FCFV_OK;
    if (thread->group < 0)
        TRY(add_group(draft, thread, type, error));
    if (inside && strcmp(type, "wall") != 0)
        return draft_mark_face(draft, thread->group, corner, corners, error);
    for (int side = 0; side < 2; side++)
        if (cell[side] >= 0)
            TRY(draft_mark_side(draft, thread->group, cell[side], corner, corners, error));
    return FCFV_OK;
}

static fcfv_status add_boundaries(const Fluent *fluent, const Lists *faces, const Cells *cells,
                                  fcfv_error *error) {
    Word type = {{0}};
    for (int f = 0, last = -1; f < faces->count; f++) {
        Thread *thread = &fluent->thread[fluent->face[f].thread];
        if (fluent->face[f].thread != last)
            type = type_of(thread, "");
        last = fluent->face[f].thread;
        const int *given = cells->of_face + 2 * (size_t)f;
        const int cell[2] = {given[0] < 0 ? -1 : cells->number[given[0]],
                             given[1] < 0 ? -1 : cells->number[given[1]]};
        TRY(mark_face(fluent->draft, thread, type.text, cell, list_items(faces, f),
                      list_length(faces, f), error));
    }
    return FCFV_OK;
}

/* The same section pairs a wall with its shadow, which is not periodic. */
static fcfv_status add_pairs(const Fluent *fluent, fcfv_error *error) {
    for (int p = 0; p < fluent->periodics; p++) {
        const Thread *from = &fluent->thread[fluent->periodic[p][0]];
        const Thread *to = &fluent->thread[fluent->periodic[p][1]];
        if (from->group >= 0 && to->group >= 0 && is_periodic(type_of(from, "").text))
            TRY(draft_pair_groups(fluent->draft, pair_of(from->group, to->group), error));
    }
    return FCFV_OK;
}

fcfv_status fluent_finish(Fluent *fluent, fcfv_error *error) {
    TRY(check_totals(fluent, error));
    TRY(check_indices(fluent, error));
    Lists faces;
    Cells cells;
    TRY(fluent_list_faces(fluent, &faces, error));
    TRY(choose_cells(fluent, &cells, error));
    TRY(add_cells_of_faces(fluent->pool, fluent->draft, &faces, cells.of_face, cells.count,
                           cells.number, error));
    TRY(add_boundaries(fluent, &faces, &cells, error));
    TRY(add_pairs(fluent, error));
    TRY(add_zones(fluent, &cells, error));
    if (fluent->children == 0)
        return FCFV_OK;
    return draft_note(fluent->draft, error,
                      "the mesh has hanging nodes; the coarse cells beside them have more faces");
}
