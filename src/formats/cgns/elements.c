/* The Elements_t of an unstructured block: fixed types, MIXED, and polyhedra as NGON and NFACE. */
#include <limits.h>
#include <stdlib.h>

#include "formats/cgns/cgns.h"
#include "formats/face_cells.h"
#include "mesh/sides.h"

enum { MIXED = 20, NGON = 22, NFACE = 23 };

/* Corners come first, in Gmsh's order. */
typedef struct {
    int dimension, corners;
    fcfv_cell_type cell;
    uint8_t type[9], nodes[9]; /* of order 1; then of order 2, twice; then higher */
    uint8_t between[18][2];    /* the corners that each further node of order 2 lies between */
} Family;

/* clang-format off */
static const Family families[] = {
    {0, 1, FCFV_POLYGON, {2}, {1}, {{0}}},
    {1, 2, FCFV_POLYGON, {3, 4, 4, 24, 40}, {2, 3, 3, 4, 5}, {{0, 1}}},
    {2, 3, FCFV_TRIANGLE, {5, 6, 6, 25, 26, 41, 42}, {3, 6, 6, 9, 10, 12, 15},
     {{0, 1}, {1, 2}, {2, 0}}},
    {2, 4, FCFV_QUAD, {7, 8, 9, 27, 28, 43, 44}, {4, 8, 9, 12, 16, 16, 25},
     {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}}},
    {3, 4, FCFV_TETRAHEDRON, {10, 11, 11, 29, 30, 45, 46, 47}, {4, 10, 10, 16, 20, 22, 34, 35},
     {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}},
    {3, 5, FCFV_PYRAMID, {12, 21, 13, 31, 32, 33, 48, 49, 50}, {5, 13, 14, 21, 29, 30, 29, 50, 55},
     {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}, {0, 2}}},
    {3, 6, FCFV_PRISM, {14, 15, 16, 34, 35, 36, 51, 52, 53}, {6, 15, 18, 24, 38, 40, 33, 66, 75},
     {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 4}, {2, 5}, {3, 4}, {4, 5}, {5, 3}, {0, 4}, {1, 5},
      {2, 3}}},
    {3, 8, FCFV_HEXAHEDRON, {17, 18, 19, 37, 38, 39, 54, 55, 56},
     {8, 20, 27, 32, 56, 64, 44, 98, 125},
     {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 5}, {2, 6}, {3, 7}, {4, 5}, {5, 6}, {6, 7},
      {7, 4}, {0, 2}, {0, 5}, {1, 6}, {2, 7}, {3, 4}, {4, 6}}}};
/* clang-format on */

typedef struct {
    const Family *family; /* NULL for NGON and NFACE */
    int type, nodes, middles;
    const int *node;
} Element;

/* A walk through a section. */
typedef struct {
    const Section *section;
    const int *value, *offset; /* there are offsets from version 3.4 on */
    int values, at, done;
    Element element;
} Walk;

static bool set_type(Element *element, int type) {
    if (element->family && element->type == type)
        return true;
    for (const Family *family = families; family < families + COUNT(families); family++)
        for (int i = 0; i < COUNT(family->type); i++)
            if (type != 0 && family->type[i] == type) {
                const int further = MIN(family->nodes[i] - family->corners, COUNT(family->between));
                *element =
                    (Element){family, type, family->nodes[i], .middles = i < 3 ? further : 0};
                return true;
            }
    return false;
}

static Walk start_walk(const Section *section) {
    const Node *values = node_named(section->node, "ElementConnectivity");
    return (Walk){
        section, node_integers(values, 0),
        node_integers(node_named(section->node, "ElementStartOffset"), section->count + 1),
        .values = values ? values->count : 0};
}

static fcfv_status next_element(Walk *walk, fcfv_error *error) {
    const Section *section = walk->section;
    Element *element = &walk->element;
    const bool polygonal = section->type == NGON || section->type == NFACE;
    const bool led = section->type == MIXED || (polygonal && !walk->offset);
    const bool ended = walk->at >= walk->values;
    const int lead = led && !ended ? walk->value[walk->at++] : section->type;
    if (polygonal && walk->offset) {
        const int64_t nodes = (int64_t)walk->offset[walk->done + 1] - walk->offset[walk->done];
        element->nodes = (int)MAX(MIN(nodes, INT_MAX), 0);
    } else if (polygonal) {
        element->nodes = lead;
    } else if (!ended && !set_type(element, lead)) {
        return NODE_FAIL(section->node, error, "element %d is of type %d, which is not supported",
                         section->first + walk->done, lead);
    }
    if (ended || element->nodes < 1 || element->nodes > walk->values - walk->at)
        return NODE_FAIL(section->node, error,
                         "ElementConnectivity has no room for element %d; the file is damaged",
                         section->first + walk->done);
    element->node = walk->value + walk->at;
    walk->at += element->nodes;
    walk->done++;
    return FCFV_OK;
}

/* ---- Sections ---- */

static int compare_sections(const void *a, const void *b) {
    const Section *first = a, *second = b;
    return (first->first > second->first) - (first->first < second->first);
}

static fcfv_status read_section(const Node *node, Section *section, fcfv_error *error) {
    const int *type = node_integers(node, 1);
    const int *range = node_integers(node_named(node, "ElementRange"), 2);
    const Node *values = node_named(node, "ElementConnectivity");
    if (!type || !range)
        return NODE_FAIL(node, error, "lacks its type or its ElementRange");
    const int64_t count = MAX((int64_t)range[1] - range[0] + 1, 0);
    if (count > 0 && (range[0] < 1 || range[1] == INT_MAX || !node_integers(values, (int)count)))
        return NODE_FAIL(node, error,
                         "claims the elements from %d to %d, but its ElementConnectivity has %d "
                         "values; the file is damaged",
                         range[0], range[1], values ? values->count : 0);
    *section = (Section){node, *type, range[0], .count = (int)count};
    return FCFV_OK;
}

static fcfv_status list_sections(const Cgns *cgns, Block *block) {
    size_t capacity = 0;
    EACH_NODE (node, block->node, "Elements_t") {
        GROW(cgns->pool, block->section, capacity, block->sections + 1);
        TRY(pool_check(cgns->pool, cgns->error));
        TRY(read_section(node, &block->section[block->sections], cgns->error));
        block->sections += block->section[block->sections].count > 0;
    }
    if (block->sections == 0)
        return NODE_FAIL(block->node, cgns->error, "has no elements");
    qsort(block->section, (size_t)block->sections, sizeof *block->section, compare_sections);
    int slots = 0;
    for (Section *section = block->section; section < block->section + block->sections; section++) {
        if (section > block->section && section->first - section[-1].first < section[-1].count)
            return NODE_FAIL(section->node, cgns->error,
                             "its ElementRange overlaps that of \"%s\"; each element of a zone "
                             "needs a number of its own",
                             section[-1].node->name);
        section->slot = slots;
        slots += section->count;
    }
    block->faces = (Lists){slots, NEW(cgns->pool, int64_t, slots + 1), NULL};
    block->cell = NEW(cgns->pool, int, slots);
    return pool_check(cgns->pool, cgns->error);
}

Section *cgns_find_section(const Block *block, int element) {
    int low = 0;
    for (int span = block->sections; span > 1; span -= span / 2)
        low += block->section[low + span / 2].first <= element ? span / 2 : 0;
    Section *section = &block->section[low];
    return element >= section->first && element - section->first < section->count ? section : NULL;
}

/* ---- Elements of nodes ---- */

static fcfv_status find_points(const Block *block, const Element *element, int count, int *point,
                               fcfv_error *error) {
    if (count > MAX_FACE_CORNERS)
        return FAIL(error, FCFV_BAD_INPUT, "has %d corners; the limit is %d", count,
                    MAX_FACE_CORNERS);
    for (int n = 0; n < count; n++) {
        if (element->node[n] < 1 || element->node[n] > block->points)
            return FAIL(error, FCFV_BAD_INPUT, "uses vertex %d, but the zone has 1 to %d",
                        element->node[n], block->points);
        point[n] = block->first_point + element->node[n] - 1;
    }
    return FCFV_OK;
}

/* In 2D an NGON is a cell, or an edge if it has two nodes. */
static fcfv_status add_element(Cgns *cgns, Block *block, const Element *element, int slot,
                               size_t *capacity) {
    const Family *family = element->family;
    const int corners = family ? family->corners : element->nodes;
    const int dimension = family ? family->dimension : MIN(corners - 1, 2);
    int point[MAX_FACE_CORNERS] = {0};
    if (dimension > cgns->dimension)
        return FAIL(cgns->error, FCFV_BAD_INPUT, "is a solid, but its base says that cells are 2D");
    TRY(find_points(block, element, corners + element->middles, point, cgns->error));
    if (dimension == cgns->dimension - 1) {
        GROW(cgns->pool, block->faces.item, *capacity, block->faces.start[slot] + corners);
        TRY(pool_check(cgns->pool, cgns->error));
        for (int n = 0; n < corners; n++)
            block->faces.item[block->faces.start[slot + 1]++] = point[n];
    }
    if (dimension != cgns->dimension)
        return FCFV_OK;
    cgns->higher_order |= element->nodes > corners;
    for (int m = 0; family && m < element->middles; m++)
        TRY(draft_curve_edge(cgns->draft, point[family->between[m][0]],
                             point[family->between[m][1]], point[corners + m], cgns->error));
    block->cell[slot] = cgns->draft->cells.count;
    return draft_add_cell(cgns->draft, family ? family->cell : polygon_type(corners), point,
                          corners, cgns->error);
}

static fcfv_status placed(const Walk *walk, fcfv_status status, fcfv_error *error) {
    if (status == FCFV_BAD_INPUT) {
        error_prefix(error, "element %d", walk->section->first + walk->done - 1);
        node_prefix(walk->section->node, error);
    }
    return status;
}

static fcfv_status add_section(Cgns *cgns, Block *block, const Section *section, size_t *capacity) {
    Walk walk = start_walk(section);
    for (int slot = section->slot; slot < section->slot + section->count; slot++) {
        block->cell[slot] = -1;
        block->faces.start[slot + 1] = block->faces.start[slot];
        if (section->type == NFACE)
            continue;
        TRY(next_element(&walk, cgns->error));
        TRY(placed(&walk, add_element(cgns, block, &walk.element, slot, capacity), cgns->error));
    }
    return FCFV_OK;
}

/* ---- Elements of faces ---- */

/* The number of a face that turns inwards is negative. */
static fcfv_status add_polyhedron(const Cgns *cgns, const Block *block, const Element *element) {
    int side[MAX_CELL_FACES];
    for (int s = 0; s < MIN(element->nodes, MAX_CELL_FACES); s++) {
        const int face = abs(MAX(element->node[s], -INT_MAX));
        const Section *section = cgns_find_section(block, face);
        const int slot = section ? section->slot + (face - section->first) : -1;
        if (slot < 0 || list_length(&block->faces, slot) == 0)
            return FAIL(cgns->error, FCFV_BAD_INPUT, "has the element %d, which is no face", face);
        side[s] = element->node[s] > 0 ? slot : ~slot;
    }
    return add_cell_of_sides(cgns->draft, &block->faces, side, element->nodes, cgns->error);
}

static fcfv_status add_polyhedra(const Cgns *cgns, const Block *block, const Section *section) {
    for (Walk walk = start_walk(section); walk.done < section->count;) {
        block->cell[section->slot + walk.done] = cgns->draft->cells.count;
        TRY(next_element(&walk, cgns->error));
        TRY(placed(&walk, add_polyhedron(cgns, block, &walk.element), cgns->error));
    }
    return FCFV_OK;
}

/* With no cells listed, each face has the cells on its two sides: first all left, then all right.
 * Writers count those from 1, or from after the faces. */
static fcfv_status add_cells_of_parents(const Cgns *cgns, const Block *block) {
    int *face_cell = NEW(cgns->pool, int, 2 * (size_t)block->faces.count);
    TRY(pool_check(cgns->pool, cgns->error));
    int lowest = INT_MAX, highest = 0;
    for (const Section *s = block->section; s < block->section + block->sections; s++) {
        const Node *node = node_named(s->node, "ParentElements");
        node = node ? node : node_named(s->node, "ParentData");
        const int *parent = node && node->count / 2 >= s->count ? node_integers(node, 0) : NULL;
        for (int k = 0; parent && k < 2 * s->count; k++) {
            if (parent[k] <= 0)
                continue;
            face_cell[2 * (size_t)(s->slot + k % s->count) + k / s->count] = parent[k];
            lowest = MIN(lowest, parent[k]);
            highest = MAX(highest, parent[k]);
        }
    }
    if (highest == 0 || highest - lowest >= block->faces.count)
        return NODE_FAIL(block->node, cgns->error,
                         "has no %dD cells, and no ParentElements that give them: it may be only a "
                         "surface; export the volume mesh",
                         cgns->dimension);
    for (size_t k = 0; k < 2 * (size_t)block->faces.count; k++)
        face_cell[k] = face_cell[k] > 0 ? face_cell[k] - lowest : -1;
    int *number = NEW(cgns->pool, int, highest - lowest + 1);
    TRY(pool_check(cgns->pool, cgns->error));
    const fcfv_status status = add_cells_of_faces(cgns->pool, cgns->draft, &block->faces, face_cell,
                                                  highest - lowest + 1, number, cgns->error);
    if (status == FCFV_BAD_INPUT)
        node_prefix(block->node, cgns->error);
    return status;
}

fcfv_status cgns_add_elements(Cgns *cgns, Block *block) {
    TRY(list_sections(cgns, block));
    size_t capacity = 0;
    for (int s = 0; s < block->sections; s++)
        TRY(add_section(cgns, block, &block->section[s], &capacity));
    /* Polygons may be listed both by their nodes and by their edges. */
    const bool done = cgns->dimension == 2 && cgns->draft->cells.count > block->first_cell;
    const int of_nodes = cgns->draft->cells.count;
    for (int s = 0; s < block->sections && !done; s++)
        if (block->section[s].type == NFACE)
            TRY(add_polyhedra(cgns, block, &block->section[s]));
    block->polyhedral = cgns->draft->cells.count > of_nodes || of_nodes == block->first_cell;
    return cgns->draft->cells.count > block->first_cell ? FCFV_OK
                                                        : add_cells_of_parents(cgns, block);
}
