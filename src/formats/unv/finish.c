/* Once a universal file is read: its cells, and its groups as boundaries and zones. */
#include <string.h>

#include "base/format.h"
#include "formats/open_sides.h"
#include "formats/unv/unv.h"

#define WHOLE_MESH ", which the file does not define; export the whole mesh again"

static fcfv_status add_element(Unv *unv, Element *element, fcfv_error *error) {
    const Shape *shape = element->shape;
    int *node = unv->node + element->start, corner[8];
    for (int n = 0; n < shape->nodes; n++) {
        const int label = node[n];
        node[n] = tag_map_find(&unv->node_labels, (uint64_t)label);
        if (node[n] < 0)
            return FAIL(error, FCFV_BAD_INPUT, "element %d uses node %d" WHOLE_MESH, element->label,
                        label);
    }
    if (shape->dimension < unv->dimension)
        return FCFV_OK;
    element->cell = unv->draft->cells.count;
    unv_corners(shape, node, corner);
    TRY(unv_curve_edges(unv->draft, shape, node, error));
    return draft_add_cell(unv->draft, shape->cell, corner, shape->corners, error);
}

static fcfv_status add_elements(Unv *unv, fcfv_error *error) {
    if (unv->dimension < 2)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the file has no cells: it is truncated, holds only results, or was exported "
                    "before the surfaces or volumes were meshed");
    int connectors = 0, order = 1;
    for (int e = 0; e < unv->element_labels.count; e++) {
        TRY(add_element(unv, &unv->element[e], error));
        connectors += unv->element[e].shape->dimension == 0;
        order = MAX(order, unv->element[e].shape->step);
    }
    if (connectors > 0)
        TRY(draft_note(unv->draft, error, "springs, masses and other connectors are left out: %d",
                       connectors));
    return order > 1 ? note_higher_order(unv->draft, error) : FCFV_OK;
}

/* A group with no name goes by its number. */
static fcfv_status name_group(Unv *unv, UnvGroup *group, fcfv_error *error) {
    if (group->name.length > 0)
        return FCFV_OK;
    char number[16];
    format_text(number, sizeof number, "%d", group->number);
    group->name = (Span){pool_string(unv->pool, number, strlen(number)), strlen(number)};
    return pool_check(unv->pool, error);
}

/* Cells make a zone, and their faces a boundary; a group may hold both. Lower elements do not
 * count. Sets `taken` if it has any of the two. */
static fcfv_status add_element_group(Unv *unv, const UnvGroup *group, bool *taken,
                                     fcfv_error *error) {
    Draft *draft = unv->draft;
    int boundary = -1, zone = -1;
    bool has_cells = false;
    for (size_t m = group->first; m < group->end; m++) {
        if (unv->member[m].type != ELEMENT_ENTITY)
            continue;
        const int e = tag_map_find(&unv->element_labels, (uint64_t)unv->member[m].label);
        if (e < 0)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the group %s holds element %d" WHOLE_MESH
                        ", in another format if it has pyramids, which Gmsh leaves out of UNV",
                        span_excerpt(group->name).text, unv->member[m].label);
        const Element *element = &unv->element[e];
        if (element->shape->dimension == unv->dimension) {
            if (!has_cells)
                TRY(add_named_zone(draft, group->name, "", &zone, error));
            has_cells = true;
            TRY(draft_mark_cell(draft, zone, element->cell, error));
        } else if (element->shape->dimension == unv->dimension - 1) {
            int corner[8];
            unv_corners(element->shape, unv->node + element->start, corner);
            if (boundary < 0)
                TRY(add_named_group(draft, group->name, "", &boundary, error));
            TRY(draft_mark_face(draft, boundary, corner, element->shape->corners, error));
        }
    }
    *taken = has_cells || boundary >= 0;
    return FCFV_OK;
}

static fcfv_status list_nodes(Unv *unv, const UnvGroup *group, NodeSet *set, fcfv_error *error) {
    *set = (NodeSet){group->name, "", .point = NEW(unv->pool, int, group->end - group->first)};
    TRY(pool_check(unv->pool, error));
    for (size_t m = group->first; m < group->end; m++) {
        if (unv->member[m].type != NODE_ENTITY)
            continue;
        const int point = tag_map_find(&unv->node_labels, (uint64_t)unv->member[m].label);
        if (point < 0)
            return FAIL(error, FCFV_BAD_INPUT, "the group %s holds node %d" WHOLE_MESH,
                        span_excerpt(group->name).text, unv->member[m].label);
        set->point[set->count++] = point;
    }
    return FCFV_OK;
}

/* Salome and Gmsh can write a group's nodes as a second group of the same name. */
static bool has_namesake(const Unv *unv, const bool *taken, Span name) {
    for (int g = 0; g < unv->groups; g++)
        if (taken[g] && unv->group[g].name.length == name.length &&
            memcmp(unv->group[g].name.text, name.text, name.length) == 0)
            return true;
    return false;
}

static fcfv_status add_node_groups(Unv *unv, const bool *taken, fcfv_error *error) {
    NodeSet *set = NEW(unv->pool, NodeSet, unv->groups);
    TRY(pool_check(unv->pool, error));
    int sets = 0;
    for (int g = 0; g < unv->groups; g++)
        if (!taken[g] && !has_namesake(unv, taken, unv->group[g].name))
            TRY(list_nodes(unv, &unv->group[g], &set[sets++], error));
    TRY(mark_node_sets(unv->pool, unv->draft, set, sets, error));
    for (int s = 0; s < sets; s++)
        if (set[s].group < 0 && set[s].count > 0)
            TRY(draft_note(unv->draft, error,
                           "the group of nodes %s is left out: it holds no boundary face that is "
                           "not in another group",
                           span_excerpt(set[s].name).text));
    return FCFV_OK;
}

static fcfv_status fill_draft(Unv *unv, fcfv_error *error) {
    TRY(add_elements(unv, error));
    bool *taken = NEW(unv->pool, bool, unv->groups);
    TRY(pool_check(unv->pool, error));
    for (int g = 0; g < unv->groups; g++) {
        TRY(name_group(unv, &unv->group[g], error));
        TRY(add_element_group(unv, &unv->group[g], &taken[g], error));
    }
    TRY(add_node_groups(unv, taken, error));
    if (unv->draft->groups > 0)
        return FCFV_OK;
    return draft_note(unv->draft, error,
                      "no boundary has a name; to set conditions apart, put the %s of each in a "
                      "group of the mesh",
                      unv->dimension == 2 ? "edges" : "faces");
}

fcfv_status unv_finish(Unv *unv, fcfv_error *error) {
    const fcfv_status status = fill_draft(unv, error);
    if (status == FCFV_BAD_INPUT)
        error_prefix(error, "%s", unv->stream.scanner.path);
    return status;
}
