/* What a Gmsh file says of its geometry: names, entities, their partitions, and periodic pairs. */
#include <stdlib.h>

#include "formats/gmsh/gmsh.h"

fcfv_status gmsh_read_names(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    const int names = stream_count(stream, AS_TEXT, 4, "the number of physical names");
    for (int i = 0; i < names; i++) {
        int dimension = ANY_DIMENSION, tag = stream_int(stream, AS_TEXT, "a physical group");
        /* Version 2.0 gives no dimension. */
        if (scan_more(&stream->scanner) && *stream->scanner.at != '"') {
            dimension = tag;
            tag = stream_int(stream, AS_TEXT, "a physical tag");
        }
        TRY(stream->status);
        const Span name = scan_line(&stream->scanner);
        const uint64_t key = gmsh_key(dimension, abs(tag));
        if (name.length == 0 || span_is(name, "\"\"") || tag_map_find(&gmsh->names, key) >= 0)
            continue;
        GROW(gmsh->pool, gmsh->name, gmsh->name_capacity, gmsh->names.count + 1);
        TRY(pool_check(gmsh->pool, stream->error));
        gmsh->name[gmsh->names.count] = name;
        TRY(tag_map_add(&gmsh->names, gmsh->pool, key, stream->error));
    }
    return stream->status;
}

fcfv_status gmsh_entity(Gmsh *gmsh, uint64_t key, int dimension, int tag, int *entity) {
    *entity = tag_map_find(&gmsh->entities, key);
    if (*entity >= 0)
        return FCFV_OK;
    *entity = gmsh->entities.count;
    GROW(gmsh->pool, gmsh->entity, gmsh->entity_capacity, *entity + 1);
    TRY(pool_check(gmsh->pool, gmsh->stream.error));
    gmsh->entity[*entity] = (Entity){.dimension = dimension, .model_tag = tag};
    return tag_map_add(&gmsh->entities, gmsh->pool, key, gmsh->stream.error);
}

/* A negative tag puts the entity in the group the other way round. */
static fcfv_status read_physical_tags(Gmsh *gmsh, Entity *entity) {
    Stream *stream = &gmsh->stream;
    const int count = stream_count(stream, gmsh->size_width, 2, "the number of physical tags");
    if (count > MAX_ENTITY_GROUPS)
        return STREAM_FAIL(stream, "an entity is in %d physical groups, past the limit of %d",
                           count, MAX_ENTITY_GROUPS);
    entity->physical = count > 0 ? NEW(gmsh->pool, int, count) : NULL;
    TRY(pool_check(gmsh->pool, stream->error));
    for (entity->physicals = 0; entity->physicals < count; entity->physicals++)
        entity->physical[entity->physicals] =
            abs(stream_int(stream, gmsh->int_width, "a physical tag"));
    return stream->status;
}

/* Version 4.0 counts partitions with an int. */
static int partition_width(const Gmsh *gmsh) {
    return gmsh->tag_width;
}

/* A partition is in its parent's groups. A cut between partitions has a parent of a higher
 * dimension, and lists that parent's groups, which are no boundaries. */
static void inherit_groups(const Gmsh *gmsh, Entity *entity, int parent_dimension) {
    const int parent = tag_map_find(&gmsh->entities, gmsh_key(parent_dimension, entity->model_tag));
    if (parent_dimension != entity->dimension) {
        entity->physicals = 0;
    } else if (parent >= 0) {
        entity->physicals = gmsh->entity[parent].physicals;
        entity->physical = gmsh->entity[parent].physical;
    }
}

static fcfv_status read_entity(Gmsh *gmsh, int dimension, bool partition) {
    Stream *stream = &gmsh->stream;
    const int width = gmsh->int_width, tag = stream_int(stream, width, "an entity tag");
    Entity entity = {.dimension = dimension, .model_tag = tag};
    const int parent_dimension = partition ? stream_int(stream, width, "a dimension") : 0;
    if (partition) {
        entity.model_tag = stream_int(stream, width, "a parent's tag");
        const int count = stream_count(stream, partition_width(gmsh), 2, "a number of partitions");
        entity.partition = count > 0 ? stream_int(stream, width, "a partition tag") : 0;
        stream_skip(stream, width, count - 1, "a partition tag");
    }
    const int box = dimension == 0 && gmsh->version == 41 ? 3 : 6;
    stream_skip(stream, gmsh->real_width, box, "an entity's bounding box");
    TRY(read_physical_tags(gmsh, &entity));
    if (dimension > 0) {
        const int count =
            stream_count(stream, gmsh->size_width, 2, "a number of bounding entities");
        stream_skip(stream, width, count, "a bounding entity");
    }
    TRY(stream->status);
    if (partition)
        inherit_groups(gmsh, &entity, parent_dimension);
    int e;
    TRY(gmsh_entity(gmsh, gmsh_key(dimension, tag), dimension, tag, &e));
    entity.has_elements = gmsh->entity[e].has_elements;
    gmsh->entity[e] = entity;
    return FCFV_OK;
}

static fcfv_status read_entity_lists(Gmsh *gmsh, bool partition) {
    int count[4];
    for (int dimension = 0; dimension < 4; dimension++)
        count[dimension] =
            stream_count(&gmsh->stream, gmsh->size_width, 10, "a number of entities");
    for (int dimension = 0; dimension < 4; dimension++)
        for (int i = 0; i < count[dimension]; i++)
            TRY(read_entity(gmsh, dimension, partition));
    return gmsh->stream.status;
}

fcfv_status gmsh_read_entities(Gmsh *gmsh) {
    return read_entity_lists(gmsh, false);
}

/* Ghost entities need no record. Their cells are copies of other partitions' cells: the rim of a
 * single piece, and in a whole mesh repeats, which count once. */
fcfv_status gmsh_read_partitions(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    gmsh->partitions = stream_int(stream, partition_width(gmsh), "the number of partitions");
    const int ghosts = stream_count(stream, partition_width(gmsh), 4, "the number of ghosts");
    for (int i = 0; i < ghosts; i++)
        stream_skip(stream, gmsh->int_width, 2, "a ghost entity");
    return read_entity_lists(gmsh, true);
}

/* The affine map and the pairs of nodes. Before version 4.1 the map is optional, and announced by
 * a word in text and by a negative count in binary. */
static void read_transform(const Gmsh *gmsh, Stream *stream, bool binary,
                           fcfv_periodic_pair *pair) {
    const int size_width = binary ? gmsh->size_width : AS_TEXT;
    Stream ahead = *stream;
    int values = 0;
    if (gmsh->version == 41) {
        values = stream_count(stream, size_width, 2, "");
    } else if (binary ? stream_int(&ahead, size_width, "") < 0
                      : span_is(scan_word(&ahead.scanner), "Affine")) {
        values = 16;
        *stream = ahead;
    }
    const int real_width = binary ? gmsh->real_width : AS_TEXT;
    pair->has_transform = values == 16;
    for (int row = 0; row < 3 && pair->has_transform; row++, values -= 4) {
        for (int column = 0; column < 3; column++)
            pair->rotation[row][column] = stream_real(stream, real_width, "");
        pair->translation[row] = stream_real(stream, real_width, "");
    }
    stream_skip(stream, real_width, values, "");
    const int pairs = stream_count(stream, size_width, 4, "");
    for (int side = 0; side < 2; side++)
        stream_skip(stream, binary ? gmsh->tag_width : AS_TEXT, pairs, "");
}

/* A case may need no pair, so a section that we cannot follow is no reason to refuse. Each link
 * names an entity and then its master, from which the transform starts. */
fcfv_status gmsh_read_periodic(Gmsh *gmsh) {
    Stream stream = gmsh->stream;
    stream.error = NULL;
    const bool binary = stream.scanner.binary && gmsh->version > 20;
    const int width = binary ? gmsh->int_width : AS_TEXT;
    const int links = stream_count(&stream, binary ? gmsh->tag_width : AS_TEXT, 8, "");
    for (int link = 0; link < links && stream.status == FCFV_OK; link++) {
        const int dimension = stream_int(&stream, width, "");
        fcfv_periodic_pair pair = {0};
        for (int side = 1; side >= 0; side--) {
            const uint64_t key = gmsh_key(dimension, abs(stream_int(&stream, width, "")));
            if (tag_map_find(&gmsh->periodic, key) < 0)
                TRY(tag_map_add(&gmsh->periodic, gmsh->pool, key, gmsh->stream.error));
            pair.boundary[side] = tag_map_find(&gmsh->periodic, key);
        }
        read_transform(gmsh, &stream, binary, &pair);
        GROW(gmsh->pool, gmsh->link, gmsh->link_capacity, gmsh->links + 1);
        TRY(pool_check(gmsh->pool, gmsh->stream.error));
        if (stream.status == FCFV_OK)
            gmsh->link[gmsh->links++] = pair;
    }
    return FCFV_OK;
}
