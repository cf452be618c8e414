/* The part of a block that a condition or a connection lists: as vertices or elements, one by one
 * or as a range. */
#include "formats/cgns/cgns.h"

static fcfv_status take_face(Cgns *cgns, Patch *patch, const int *corner, int corners) {
    for (int i = 0; patch->role == JOINT && i < corners; i++)
        cgns->joinable[corner[i]] = true;
    if (patch->role != BOUNDARY)
        return FCFV_OK;
    if (patch->group < 0)
        TRY(add_named_group(cgns->draft, patch->name, patch->type, &patch->group, cgns->error));
    return draft_mark_face(cgns->draft, patch->group, corner, corners, cgns->error);
}

/* Some meshers name their volumes by conditions on cells. */
static fcfv_status take_element(Cgns *cgns, const Block *block, Patch *patch, int slot) {
    if (list_length(&block->faces, slot) > 0)
        return take_face(cgns, patch, list_items(&block->faces, slot),
                         list_length(&block->faces, slot));
    if (block->cell[slot] < 0 || patch->role == JOINT)
        return FCFV_OK;
    if (!patch->has_cells)
        TRY(add_named_zone(cgns->draft, patch->family.length > 0 ? patch->family : patch->name, "",
                           &patch->zone, cgns->error));
    patch->has_cells = true;
    return draft_mark_cell(cgns->draft, patch->zone, block->cell[slot], cgns->error);
}

fcfv_status cgns_add_section(Cgns *cgns, const Block *block, const Section *section, Patch *patch) {
    for (int i = 0; i < section->count; i++)
        TRY(take_element(cgns, block, patch, section->slot + i));
    return FCFV_OK;
}

const Node *cgns_find_list(const Node *owner, bool donor) {
    static const char *const names[][2] = {{"PointRange", "PointRangeDonor"},
                                           {"PointList", "PointListDonor"},
                                           {"ElementRange", "ElementRangeDonor"},
                                           {"ElementList", "ElementListDonor"}};
    for (int i = 0; i < COUNT(names); i++)
        if (node_integers(node_named(owner, names[i][donor]), 1))
            return node_named(owner, names[i][donor]);
    return NULL;
}

/* A list; or with no values, a range. */
typedef struct {
    const int *value;
    int first, count;
} Numbers;

static int number_at(const Numbers *numbers, int i) {
    return numbers->value ? numbers->value[i] : numbers->first + i;
}

static fcfv_status refuse_index(const Cgns *cgns, const Node *list, const char *thing, int index) {
    return NODE_FAIL(list, cgns->error, "lists the %s %d, which its zone does not have", thing,
                     index);
}

static fcfv_status take_elements(Cgns *cgns, const Block *block, const Node *list, Numbers numbers,
                                 Patch *patch) {
    for (int i = 0; i < numbers.count; i++) {
        const int element = number_at(&numbers, i);
        Section *section = cgns_find_section(block, element);
        /* Cells that only ParentElements gives have no section. */
        if (!section && patch->role == SUBREGION)
            return FCFV_OK;
        if (!section)
            return refuse_index(cgns, list, "element", element);
        section->named |= patch->role != SUBREGION;
        TRY(take_element(cgns, block, patch, section->slot + (element - section->first)));
    }
    return FCFV_OK;
}

/* The faces of a set of vertices are found once all other faces are taken. */
static fcfv_status take_vertices(Cgns *cgns, const Block *block, const Node *list, Numbers numbers,
                                 Patch *patch) {
    NodeSet set = {patch->name, patch->type, .count = numbers.count / block->indices, .group = -1};
    if (set.count > block->points && !numbers.value)
        return refuse_index(cgns, list, "vertex", number_at(&numbers, numbers.count - 1));
    set.point = NEW(cgns->pool, int, set.count);
    GROW(cgns->pool, cgns->node_set, cgns->set_capacity, cgns->node_sets + 1);
    TRY(pool_check(cgns->pool, cgns->error));
    for (int v = 0; v < set.count; v++) {
        int index[3] = {0};
        for (int i = 0; i < block->indices; i++) {
            const int given = number_at(&numbers, v * block->indices + i);
            if (given < 1 || given > block->size[i])
                return refuse_index(cgns, list, "vertex", given);
            index[i] = given - 1;
        }
        set.point[v] = block_point(block, index);
        cgns->joinable[set.point[v]] |= patch->role == JOINT;
    }
    if (patch->role == BOUNDARY) {
        patch->node_set = cgns->node_sets++;
        cgns->node_set[patch->node_set] = set;
    }
    return FCFV_OK;
}

/* ---- Structured blocks ---- */

/* Vertices from `low` to `high`, counted from 0. */
typedef struct {
    int low[3], high[3];
} Window;

/* The faces across the direction `normal`. A window that is only an edge has none. */
static fcfv_status take_window(Cgns *cgns, const Block *block, const Window *window, int normal,
                               Patch *patch) {
    const bool solid = block->indices == 3;
    const int u = solid ? (normal + 1) % 3 : 1 - normal, v = solid ? (normal + 2) % 3 : 2;
    for (int j = window->low[v]; j < window->high[v] + !solid; j++)
        for (int i = window->low[u]; i < window->high[u]; i++) {
            int corner[4], index[3];
            index[normal] = window->low[normal];
            for (int n = 0; n < (solid ? 4 : 2); n++) {
                index[u] = i + (n + 1) / 2 % 2;
                index[v] = j + n / 2;
                corner[n] = block_point(block, index);
            }
            TRY(take_face(cgns, patch, corner, solid ? 4 : 2));
        }
    return FCFV_OK;
}

/* Of the directions in which a window does not extend, the likeliest to be its normal: one at the
 * last vertex, where no cell starts, or else one at the first of several. */
static int find_normal(const Block *block, const Window *window) {
    int normal = -1;
    for (int i = 0, best = -1; i < block->indices; i++) {
        const int at = window->low[i];
        const int score = at == block->size[i] - 1 ? 3 : at == 0 ? 1 + (block->size[i] > 2) : 0;
        if (at == window->high[i] && score > best) {
            best = score;
            normal = i;
        }
    }
    return normal;
}

static fcfv_status take_range(Cgns *cgns, const Block *block, const Node *list, const int *from,
                              const int *to, Span location, Patch *patch) {
    Window window = {{0}, {0}};
    for (int i = 0; i < block->indices; i++) {
        if (MIN(from[i], to[i]) < 1 || MAX(from[i], to[i]) > block->size[i])
            return refuse_index(cgns, list, "index",
                                MIN(from[i], to[i]) < 1 ? MIN(from[i], to[i])
                                                        : MAX(from[i], to[i]));
        window.low[i] = MIN(from[i], to[i]) - 1;
        window.high[i] = MAX(from[i], to[i]) - 1;
    }
    const bool vertices = location.length == 0 || span_is(location, "Vertex");
    const int normal = span_is(location, "IFaceCenter")   ? 0
                       : span_is(location, "JFaceCenter") ? 1
                       : span_is(location, "KFaceCenter") ? 2
                                                          : find_normal(block, &window);
    if (normal < 0 || normal >= block->indices || span_is(location, "CellCenter"))
        return NODE_FAIL(list, cgns->error,
                         "is no side of its structured zone; give it by vertices or faces");
    for (int i = 0; i < block->indices && !vertices; i++)
        window.high[i] = MIN(window.high[i] + 1, block->size[i] - 1);
    return take_window(cgns, block, &window, normal, patch);
}

static fcfv_status take_structured(Cgns *cgns, const Block *block, const Node *list, bool range,
                                   Span location, Patch *patch) {
    const int *value = list->data, n = block->indices;
    if (range)
        return take_range(cgns, block, list, value, value + n, location, patch);
    if (location.length == 0 || span_is(location, "Vertex"))
        return take_vertices(cgns, block, list, (Numbers){value, .count = list->count}, patch);
    for (int k = 0; k <= list->count - n; k += n)
        TRY(take_range(cgns, block, list, value + k, value + k, location, patch));
    return FCFV_OK;
}

/* ---- Both ---- */

static bool passes_vertices(const Block *block, const Node *list) {
    for (int i = 0; i < list->count; i++)
        if (((const int *)list->data)[i] > block->points)
            return true;
    return false;
}

fcfv_status cgns_add_region(Cgns *cgns, const Block *block, const Node *list, Patch *patch) {
    const bool range = strstr(list->name, "Range");
    const Span location = node_text(node_labelled(list->parent, "GridLocation_t"));
    const int *value = list->data;
    if (range && list->count != 2 * block->indices)
        return NODE_FAIL(list, cgns->error, "should hold %d numbers, but has %d",
                         2 * block->indices, list->count);
    if (block->structured)
        return patch->role == SUBREGION
                   ? FCFV_OK
                   : take_structured(cgns, block, list, range, location, patch);
    Numbers numbers = {value, .count = list->count};
    if (range) {
        const int first = MIN(value[0], value[1]);
        if (first < 1)
            return refuse_index(cgns, list, "index", first);
        numbers = (Numbers){.first = first, .count = MAX(value[0], value[1]) - first + 1};
    }
    /* Vertices are the default, but old writers list elements without saying so. */
    const bool elements =
        *list->name == 'E' ||
        (location.length > 0 ? !span_is(location, "Vertex") : passes_vertices(block, list));
    return elements ? take_elements(cgns, block, list, numbers, patch)
                    : take_vertices(cgns, block, list, numbers, patch);
}
