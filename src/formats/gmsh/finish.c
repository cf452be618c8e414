/* Once a Gmsh file is read: its cells in 2D, its boundaries, zones and pairs, and notes. */
#include <stdlib.h>
#include <string.h>

#include "base/format.h"
#include "formats/gmsh/gmsh.h"

/* A physical group of the boundary's dimension. */
typedef struct {
    int tag, group, entities;
    const Span *name; /* may be NULL */
    bool periodic;
} Physical;

typedef struct {
    int count;
    Physical *item; /* by tag */
} Physicals;

static bool bounds_cells(const Gmsh *gmsh, const Entity *entity) {
    return entity->has_elements && entity->dimension == gmsh->dimension - 1;
}

static const Span *name_of(const Gmsh *gmsh, int dimension, int tag) {
    int name = tag_map_find(&gmsh->names, gmsh_key(dimension, tag));
    if (name < 0)
        name = tag_map_find(&gmsh->names, gmsh_key(ANY_DIMENSION, tag));
    return name < 0 ? NULL : &gmsh->name[name];
}

/* In version 2, a partitioned mesh may have a group "_part{1}_physical{7}_dim{2}" for the share of
 * group 7 in partition 1. With two partitions in its name it is the cut between them. Returns the
 * tag of the user's group, or 0 for none. */
static int original_tag(const Gmsh *gmsh, int dimension, int tag) {
    static const char before[] = "\"_part{", between[] = "}_physical{";
    const Span *name = name_of(gmsh, dimension, tag);
    if (!name || strncmp(name->text, before, strlen(before)) != 0)
        return tag;
    const char *c = name->text + strlen(before);
    c += strspn(c, "0123456789");
    if (strncmp(c, between, strlen(between)) != 0)
        return *c == ',' ? 0 : tag;
    Scanner scanner = gmsh->stream.scanner;
    scanner.at = c + strlen(between);
    int64_t original;
    return scan_integer(&scanner, &original) && llabs(original) <= INT32_MAX ? abs((int)original)
                                                                             : tag;
}

static void restore_groups(const Gmsh *gmsh) {
    for (int e = 0; e < gmsh->entities.count && gmsh->version == 20; e++) {
        Entity *entity = &gmsh->entity[e];
        if (entity->physicals == 1) {
            entity->physical[0] = original_tag(gmsh, entity->dimension, entity->physical[0]);
            entity->physicals = entity->physical[0] != 0;
        }
    }
}

static int compare_tags(const void *a, const void *b) {
    return ((const Physical *)a)->tag - ((const Physical *)b)->tag;
}

static fcfv_status list_physicals(const Gmsh *gmsh, Physicals *list, fcfv_error *error) {
    size_t total = 0, used = 0;
    for (int e = 0; e < gmsh->entities.count; e++)
        total += bounds_cells(gmsh, &gmsh->entity[e]) ? (size_t)gmsh->entity[e].physicals : 0;
    Physical *item = NEW(gmsh->pool, Physical, total);
    TRY(pool_check(gmsh->pool, error));
    for (const Entity *entity = gmsh->entity; used < total; entity++) {
        const uint64_t key = gmsh_key(entity->dimension, entity->model_tag);
        for (int i = 0; bounds_cells(gmsh, entity) && i < entity->physicals; i++)
            item[used++] = (Physical){.tag = entity->physical[i],
                                      .name = name_of(gmsh, entity->dimension, entity->physical[i]),
                                      .periodic = tag_map_find(&gmsh->periodic, key) >= 0};
    }
    qsort(item, total, sizeof *item, compare_tags);
    *list = (Physicals){.item = item};
    for (size_t i = 0; i < total; i++) {
        if (list->count == 0 || item[list->count - 1].tag != item[i].tag)
            item[list->count++] = item[i];
        item[list->count - 1].periodic |= item[i].periodic;
        item[list->count - 1].entities++;
    }
    return FCFV_OK;
}

/* A group with no name goes by its number, unless that is another group's name. */
static fcfv_status add_group(Draft *draft, Physical *physical, fcfv_error *error) {
    const char *patch_type = physical->periodic ? "periodic" : "";
    if (physical->name)
        return add_named_group(draft, *physical->name, patch_type, &physical->group, error);
    const int groups = draft->groups;
    char name[32];
    format_text(name, sizeof name, "%d", physical->tag);
    TRY(draft_add_group(draft, name, patch_type, &physical->group, error));
    if (physical->group == groups)
        return FCFV_OK;
    format_text(name, sizeof name, "physical_%d", physical->tag);
    return draft_add_group(draft, name, patch_type, &physical->group, error);
}

static fcfv_status add_groups(Draft *draft, const Physicals *list, fcfv_error *error) {
    for (int named = 1; named >= 0; named--)
        for (int i = 0; i < list->count; i++)
            if ((list->item[i].name != NULL) == named)
                TRY(add_group(draft, &list->item[i], error));
    return FCFV_OK;
}

static const Physical *find_physical(const Physicals *list, int tag) {
    const Physical key = {.tag = tag};
    return bsearch(&key, list->item, (size_t)list->count, sizeof key, compare_tags);
}

static fcfv_status add_facet(Gmsh *gmsh, const Physicals *list, const Facet *facet,
                             fcfv_error *error) {
    const Entity *entity = &gmsh->entity[facet->entity];
    if (entity->dimension == gmsh->dimension)
        return gmsh_add_cell(gmsh, facet->entity, facet->corners == 3 ? FCFV_TRIANGLE : FCFV_QUAD,
                             facet->corner, facet->corners);
    for (int i = 0; bounds_cells(gmsh, entity) && i < entity->physicals; i++) {
        const Physical *physical = find_physical(list, entity->physical[i]);
        TRY(draft_mark_face(gmsh->draft, physical->group, facet->corner, facet->corners, error));
    }
    return FCFV_OK;
}

/* An entity in several groups is paired under the one with the fewest entities. */
static fcfv_status add_pairs(const Gmsh *gmsh, const Physicals *list, fcfv_error *error) {
    Physical *best = NEW(gmsh->pool, Physical, gmsh->periodic.count);
    TRY(pool_check(gmsh->pool, error));
    for (int e = 0; e < gmsh->entities.count; e++) {
        const Entity *entity = &gmsh->entity[e];
        const int p = tag_map_find(&gmsh->periodic, gmsh_key(entity->dimension, entity->model_tag));
        for (int i = 0; p >= 0 && bounds_cells(gmsh, entity) && i < entity->physicals; i++) {
            const Physical *physical = find_physical(list, entity->physical[i]);
            if (best[p].entities == 0 || physical->entities < best[p].entities)
                best[p] = *physical;
        }
    }
    for (int l = 0; l < gmsh->links; l++) {
        fcfv_periodic_pair pair = gmsh->link[l];
        const Physical *from = &best[pair.boundary[0]], *to = &best[pair.boundary[1]];
        pair.boundary[0] = from->group;
        pair.boundary[1] = to->group;
        if (from->entities > 0 && to->entities > 0)
            TRY(draft_pair_groups(gmsh->draft, pair, error));
    }
    return FCFV_OK;
}

static fcfv_status add_zone(const Gmsh *gmsh, int tag, int *zone, fcfv_error *error) {
    const Span *name = name_of(gmsh, gmsh->dimension, tag);
    if (name)
        return add_named_zone(gmsh->draft, *name, "", zone, error);
    char number[32];
    format_text(number, sizeof number, "%d", tag);
    return draft_add_zone(gmsh->draft, number, "", zone, error);
}

/* The physical groups of the cells' own dimension. */
static fcfv_status add_zones(const Gmsh *gmsh, fcfv_error *error) {
    TagMap tags = {0};
    int *zone = NULL; /* of each tag */
    size_t capacity = 0;
    for (int c = 0; c < gmsh->draft->cells.count; c++) {
        const Entity *entity = &gmsh->entity[gmsh->cell_entity[c]];
        for (int i = 0; i < entity->physicals; i++) {
            const int tag = entity->physical[i];
            int known = tag_map_find(&tags, (uint64_t)tag);
            if (known < 0 || !zone) {
                known = tags.count;
                GROW(gmsh->pool, zone, capacity, known + 1);
                TRY(pool_check(gmsh->pool, error));
                TRY(tag_map_add(&tags, gmsh->pool, (uint64_t)tag, error));
                TRY(add_zone(gmsh, tag, &zone[known], error));
            }
            TRY(draft_mark_cell(gmsh->draft, zone[known], c, error));
        }
    }
    return FCFV_OK;
}

static bool is_one_piece(const Gmsh *gmsh) {
    int partition = 0;
    for (int e = 0; e < gmsh->entities.count; e++) {
        const Entity *entity = &gmsh->entity[e];
        if (entity->dimension != gmsh->dimension || !entity->has_elements || !entity->partition)
            continue;
        if (partition && entity->partition != partition)
            return false;
        partition = entity->partition;
    }
    return gmsh->partitions > 1;
}

static bool has_volumes(const Gmsh *gmsh) {
    for (int e = 0; e < gmsh->entities.count; e++)
        if (gmsh->entity[e].dimension == 3)
            return true;
    return false;
}

static fcfv_status add_notes(const Gmsh *gmsh, fcfv_error *error) {
    Draft *draft = gmsh->draft;
    if (gmsh->higher_order)
        TRY(note_higher_order(draft, error));
    if (gmsh->dimension == 2 && has_volumes(gmsh))
        TRY(draft_note(draft, error,
                       "the geometry has volumes, but the file has only 2D cells; for 3D, add a "
                       "Physical Volume and mesh with -3"));
    if (is_one_piece(gmsh))
        TRY(draft_note(draft, error,
                       "this file holds only part of a partitioned mesh, and the cut "
                       "is a boundary; for the whole, save with Mesh.PartitionSplitMeshFiles = 0"));
    return FCFV_OK;
}

static fcfv_status note_missing_groups(const Gmsh *gmsh, fcfv_error *error) {
    Draft *draft = gmsh->draft;
    Loose loose;
    TRY(gmsh_find_loose(gmsh, &loose, error));
    if (loose.periodic) {
        draft->unnamed_type = "periodic";
        TRY(draft_note(draft, error,
                       "some periodic sides are in no physical group, so they can be "
                       "paired only if they are opposite sides of the bounding box"));
    }
    if (gmsh->version == 20 && gmsh->names.count > 0 && gmsh->facets > 0 && !gmsh->has_physicals)
        return draft_note(draft, error,
                          "the file names physical groups, but no element is in one: "
                          "version 2 loses them when all elements are saved; turn Mesh.SaveAll "
                          "off, or export as version 4.1");
    if (loose.names > 0)
        return draft_note(
            draft, error,
            "%d of the names in $PhysicalNames, such as %s, %s attached to nothing: "
            "no %s with elements has the name's physical tag%s",
            loose.names, span_excerpt(loose.first_name).text, loose.names > 1 ? "are" : "is",
            gmsh->dimension == 2 ? "curve" : "surface",
            gmsh->version > 20 ? " in $Entities; write the tags there, or export as version 2.2"
                               : "");
    if (draft->groups > 0)
        return FCFV_OK;
    return draft_note(draft, error,
                      "no boundary has a name or a number; to set conditions apart, "
                      "put each in a Physical %s",
                      gmsh->dimension == 2 ? "Curve" : "Surface");
}

fcfv_status gmsh_finish(Gmsh *gmsh, fcfv_error *error) {
    if (gmsh->dimension == 1)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the file has lines but no cells. Once there are physical "
                    "groups Gmsh saves nothing else: add a Physical Surface, or in 3D a Physical "
                    "Volume, for the fluid, and mesh with -2 or -3");
    if (gmsh->dimension == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the file has no cells: it is truncated, holds only "
                    "results, or was saved before meshing. Add a Physical Surface, or in 3D a "
                    "Physical Volume, for the fluid, and mesh with -2 or -3");
    restore_groups(gmsh);
    Physicals list;
    TRY(list_physicals(gmsh, &list, error));
    TRY(add_groups(gmsh->draft, &list, error));
    for (int f = 0; f < gmsh->facets; f++)
        TRY(add_facet(gmsh, &list, &gmsh->facet[f], error));
    TRY(add_pairs(gmsh, &list, error));
    TRY(add_zones(gmsh, error));
    TRY(add_notes(gmsh, error));
    return note_missing_groups(gmsh, error);
}
