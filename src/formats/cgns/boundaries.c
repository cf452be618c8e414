/* The names of a CGNS mesh: its conditions and families, and the connections between its blocks,
 * which are joints or periodic pairs. */
#include "base/format.h"
#include "base/random.h"
#include "formats/cgns/cgns.h"

enum { MAX_TYPE_BYTES = 32 };

typedef struct {
    const Node *connection, *periodic;
    int patch[2]; /* its own side and the donor's, or -1 */
} Period;

typedef struct {
    int count;
    Period *item;
    TagMap sides; /* the side of each, by side_key */
    size_t capacity;
} Periods;

static fcfv_status new_patch(Cgns *cgns, Role role, Span name, Span type, Patch **patch) {
    if (cgns->patches == MAX_PATCHES)
        return FAIL(cgns->error, FCFV_BAD_INPUT,
                    "the file has more than %d conditions and connections, which is the limit",
                    MAX_PATCHES);
    const char *copy = utf8_copy(cgns->pool, type.text, MIN(type.length, (size_t)MAX_TYPE_BYTES));
    GROW(cgns->pool, cgns->patch, cgns->patch_capacity, cgns->patches + 1);
    TRY(pool_check(cgns->pool, cgns->error));
    *patch = &cgns->patch[cgns->patches++];
    **patch = (Patch){role, name, {"", 0}, copy, .group = -1, .node_set = -1};
    return FCFV_OK;
}

/* Names need differ only within a block, so among several they are led by the block's. */
static fcfv_status full_name(const Cgns *cgns, const Block *block, const char *own,
                             const char *suffix, Span *name) {
    char text[3 * NAME_BYTES];
    format_text(text, sizeof text, "%s%s%s%s", cgns->blocks > 1 ? block->node->name : "",
                cgns->blocks > 1 ? "/" : "", own, suffix);
    *name = (Span){pool_string(cgns->pool, text, strlen(text)), strlen(text)};
    return pool_check(cgns->pool, cgns->error);
}

/* ---- Conditions ---- */

static bool is_collapsed(Span type) {
    return span_is(type, "BCDegenerateLine") || span_is(type, "BCDegeneratePoint") ||
           span_is(type, "BCSymmetryPolar");
}

/* Among several blocks, only a family gathers the pieces of a boundary. Without one, pieces of the
 * same name and type are taken to belong together. */
static fcfv_status add_condition(Cgns *cgns, const Block *block, const Node *condition) {
    Span family_type, type = node_text(condition);
    const Span family = cgns_family(condition, &family_type);
    if (span_is(type, "FamilySpecified"))
        type = family_type;
    if (span_is(type, "Null") || span_is(type, "UserDefined"))
        type.length = 0;
    const Node *list = cgns_find_list(condition, false);
    if (!list)
        return FCFV_OK;
    Patch *patch;
    TRY(new_patch(cgns, is_collapsed(type) ? JOINT : BOUNDARY, node_name(condition), type, &patch));
    cgns->has_joints |= patch->role == JOINT;
    const int namesake = draft_find_group(cgns->draft, condition->name);
    if (cgns->blocks == 1)
        patch->family = family;
    else if (family.length > 0)
        patch->name = family;
    else if (namesake >= 0 && strcmp(cgns->draft->group[namesake].patch_type, patch->type) != 0)
        TRY(full_name(cgns, block, condition->name, "", &patch->name));
    return cgns_add_region(cgns, block, list, patch);
}

static bool mentions(Span name, Span part) {
    for (size_t at = 0; at + part.length <= name.length; at++)
        if (strncasecmp(name.text + at, part.text, part.length) == 0)
            return true;
    return false;
}

/* A family that only repeats the name of its one condition adds nothing. */
static bool family_tells_more(const Cgns *cgns, const Patch *patch) {
    for (const Patch *other = cgns->patch; other < cgns->patch + cgns->patches; other++)
        if (other->group >= 0 && other->group != patch->group &&
            other->family.length == patch->family.length &&
            memcmp(other->family.text, patch->family.text, patch->family.length) == 0)
            return true;
    return !mentions(patch->name, patch->family);
}

static fcfv_status add_families(const Cgns *cgns) {
    Draft *draft = cgns->draft;
    int *family = NEW(cgns->pool, int, draft->groups); /* of each group, plus one */
    TRY(pool_check(cgns->pool, cgns->error));
    for (const Patch *patch = cgns->patch; patch < cgns->patch + cgns->patches; patch++)
        if (patch->group >= 0 && patch->family.length > 0 && !family[patch->group] &&
            family_tells_more(cgns, patch)) {
            TRY(add_named_group(draft, patch->family, patch->type, &family[patch->group],
                                cgns->error));
            family[patch->group]++;
        }
    for (int m = 0, marks = draft->marks.count; m < marks; m++) {
        const DraftMark mark = draft->mark[m];
        int corner[MAX_FACE_CORNERS];
        const int corners = draft->marks.start[m + 1] - draft->marks.start[m];
        memcpy(corner, draft->marks.index + draft->marks.start[m], (size_t)corners * sizeof(int));
        if (family[mark.group])
            TRY(draft_mark_side(draft, family[mark.group] - 1, mark.cell, corner, corners,
                                cgns->error));
    }
    return FCFV_OK;
}

/* ---- Connections ---- */

/* The same for a side as its own connection lists it and as its donor's does, in any order. */
static uint64_t side_key(const Cgns *cgns, const Block *block, const Node *list) {
    uint64_t key = (uint64_t)(block - cgns->block);
    for (int k = 0; k < list->count; k++) {
        const uint64_t index = (uint32_t)((const int *)list->data)[k];
        key += random_bits(&(Random){3 * index + (uint64_t)(k % block->indices)});
    }
    return key;
}

static fcfv_status add_periodic_side(Cgns *cgns, const Block *block, const Node *list,
                                     const char *suffix, int *number) {
    Span name;
    Patch *patch;
    *number = cgns->patches;
    TRY(full_name(cgns, block, list->parent->name, suffix, &name));
    TRY(new_patch(cgns, BOUNDARY, name, (Span){"periodic", strlen("periodic")}, &patch));
    return cgns_add_region(cgns, block, list, patch);
}

static const Block *find_donor(const Cgns *cgns, const Node *connection) {
    const Span name = node_reference(connection);
    for (int b = 0; b < cgns->blocks; b++)
        if (node_is_named(cgns->block[b].node, name))
            return &cgns->block[b];
    return NULL;
}

static fcfv_status add_joint(Cgns *cgns, const Block *block, const Node *list) {
    Patch *patch;
    cgns->has_joints = true;
    TRY(new_patch(cgns, JOINT, node_name(list->parent), (Span){"", 0}, &patch));
    return cgns_add_region(cgns, block, list, patch);
}

static fcfv_status add_connection(Cgns *cgns, const Block *block, const Node *connection,
                                  Periods *periods) {
    if (span_is(node_text(node_labelled(connection, "GridConnectivityType_t")), "Overset"))
        return NODE_FAIL(connection, cgns->error,
                         "overset zones are not supported; give a mesh whose zones share faces");
    const Node *list = cgns_find_list(connection, false);
    const Node *periodic =
        node_labelled(node_labelled(connection, "GridConnectivityProperty_t"), "Periodic_t");
    if (!list)
        return FCFV_OK;
    if (!periodic && !find_donor(cgns, connection))
        return NODE_FAIL(connection, cgns->error,
                         "joins the zone %s, which the file lacks; export the whole mesh",
                         span_excerpt(node_text(connection)).text);
    if (!periodic)
        return add_joint(cgns, block, list);
    const uint64_t key = side_key(cgns, block, list);
    if (tag_map_find(&periods->sides, key) >= 0)
        return FCFV_OK;
    GROW(cgns->pool, periods->item, periods->capacity, periods->count + 1);
    TRY(tag_map_add(&periods->sides, cgns->pool, key, cgns->error));
    TRY(pool_check(cgns->pool, cgns->error));
    Period *period = &periods->item[periods->count++];
    *period = (Period){connection, periodic, {-1, -1}};
    return add_periodic_side(cgns, block, list, "", &period->patch[0]);
}

/* The donor usually has a connection of its own. If not, its side is named after ours. */
static fcfv_status find_other_sides(Cgns *cgns, const Periods *periods) {
    for (int p = 0; p < periods->count; p++) {
        Period *period = &periods->item[p];
        const Block *donor = find_donor(cgns, period->connection);
        const Node *list = cgns_find_list(period->connection, true);
        if (!donor || !list)
            continue;
        const int other = tag_map_find(&periods->sides, side_key(cgns, donor, list));
        if (other >= 0)
            period->patch[1] = periods->item[other].patch[0];
        else
            TRY(add_periodic_side(cgns, donor, list, "_donor", &period->patch[1]));
    }
    return FCFV_OK;
}

static void read_vector(const Node *periodic, const char *name, Vector vector) {
    const Node *node = node_named(periodic, name);
    const double *value = node_reals(node, 1);
    for (int i = 0; i < 3; i++)
        vector[i] = value && i < node->count ? value[i] : 0;
}

/* Turns about x, y and z, and then a translation. In a plane, any angle is about its normal. */
static void read_transform(const Node *periodic, fcfv_periodic_pair *pair) {
    Vector centre, angle, translation;
    read_vector(periodic, "RotationCenter", centre);
    read_vector(periodic, "RotationAngle", angle);
    read_vector(periodic, "Translation", translation);
    const Node *angles = node_named(periodic, "RotationAngle");
    if (angles && angles->count < 3) {
        angle[2] = angle[0] + angle[1];
        angle[0] = angle[1] = 0;
    }
    const double radians = span_is(cgns_unit(angles, 4), "Degree") ? M_PI / 180 : 1;
    for (int i = 0; i < 3; i++)
        if (angle[i] != 0)
            pair_rotate(pair, (Vector){i == 0, i == 1, i == 2}, radians * angle[i], centre);
    add_scaled(pair->translation, 1, translation);
    pair->has_transform = true;
}

static fcfv_status add_pairs(const Cgns *cgns, const Periods *periods) {
    for (int p = 0; p < periods->count; p++) {
        const int *patch = periods->item[p].patch;
        if (patch[1] < 0 || cgns->patch[patch[0]].group < 0 || cgns->patch[patch[1]].group < 0)
            continue;
        fcfv_periodic_pair pair = pair_of(cgns->patch[patch[0]].group, cgns->patch[patch[1]].group);
        read_transform(periods->item[p].periodic, &pair);
        TRY(draft_pair_groups(cgns->draft, pair, cgns->error));
    }
    return FCFV_OK;
}

/* ---- Whole blocks ---- */

static fcfv_status add_regions(Cgns *cgns, const Block *block, Periods *periods) {
    EACH_NODE (condition, node_labelled(block->node, "ZoneBC_t"), "BC_t")
        TRY(add_condition(cgns, block, condition));
    const Node *connections = node_labelled(block->node, "ZoneGridConnectivity_t");
    EACH_NODE (connection, connections, "GridConnectivity1to1_t")
        TRY(add_connection(cgns, block, connection, periods));
    EACH_NODE (connection, connections, "GridConnectivity_t")
        TRY(add_connection(cgns, block, connection, periods));
    EACH_NODE (subregion, block->node, "ZoneSubRegion_t") {
        Patch patch = {SUBREGION, node_name(subregion), .type = ""};
        const Node *list = cgns_find_list(subregion, false);
        if (list && span_is(node_text(node_labelled(subregion, "GridLocation_t")), "CellCenter"))
            TRY(cgns_add_region(cgns, block, list, &patch));
    }
    return FCFV_OK;
}

/* Sections of cells are zones, if there are several. In a file with no conditions, sections of
 * faces are the boundaries, as SU2 reads them; but those that polyhedra are made of are not. */
static fcfv_status add_sections(Cgns *cgns, const Block *block, bool as_boundaries) {
    int with_cells = 0;
    for (int s = 0; s < block->sections; s++)
        with_cells += block->cell[block->section[s].slot] >= 0;
    for (int s = 0; s < block->sections; s++) {
        const Section *section = &block->section[s];
        const bool cells = block->cell[section->slot] >= 0;
        Patch patch = {cells ? SUBREGION : BOUNDARY, node_name(section->node), .type = "",
                       .group = -1};
        if (cells ? with_cells > 1 : as_boundaries && !section->named && !block->polyhedral)
            TRY(cgns_add_section(cgns, block, section, &patch));
    }
    return FCFV_OK;
}

fcfv_status cgns_add_boundaries(Cgns *cgns) {
    Periods periods = {0};
    bool has_conditions = false;
    cgns->joinable = NEW(cgns->pool, bool, cgns->draft->points);
    TRY(pool_check(cgns->pool, cgns->error));
    for (const Block *block = cgns->block; block < cgns->block + cgns->blocks; block++) {
        TRY(add_regions(cgns, block, &periods));
        has_conditions |= node_labelled(node_labelled(block->node, "ZoneBC_t"), "BC_t") != NULL;
    }
    TRY(find_other_sides(cgns, &periods));
    TRY(mark_node_sets(cgns->pool, cgns->draft, cgns->node_set, cgns->node_sets, cgns->error));
    for (int p = 0; p < cgns->patches; p++)
        if (cgns->patch[p].node_set >= 0)
            cgns->patch[p].group = cgns->node_set[cgns->patch[p].node_set].group;
    if (cgns->patches > 0)
        TRY(add_families(cgns));
    for (int b = 0; b < cgns->blocks; b++)
        TRY(add_sections(cgns, &cgns->block[b], !has_conditions));
    TRY(add_pairs(cgns, &periods));
    if (cgns->blocks > 1 || cgns->block->structured || cgns->has_joints)
        TRY(join_blocks(cgns->pool, cgns->draft, cgns->joinable, cgns->error));
    return FCFV_OK;
}
