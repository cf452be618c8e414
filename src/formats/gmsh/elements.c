/* Gmsh's $Elements. Solids become cells at once; lines and surfaces wait as facets. */
#include <stdlib.h>
#include <string.h>

#include "formats/gmsh/gmsh.h"

/* A tag and a node, of one digit and a space each. */
enum { ELEMENT_BYTES = 4 };

static fcfv_status read_type(Gmsh *gmsh, const ElementType **type) {
    Stream *stream = &gmsh->stream;
    const int number = stream_int(stream, gmsh->int_width, "an element type");
    TRY(stream->status);
    if (number < 0 || number >= GMSH_TYPES || gmsh->type[number].nodes == 0)
        return STREAM_FAIL(stream,
                           "elements of Gmsh's type %d are not supported; use triangles, "
                           "quadrangles, tetrahedra, hexahedra, prisms or pyramids",
                           number);
    *type = &gmsh->type[number];
    return FCFV_OK;
}

static fcfv_status keep_facet(Gmsh *gmsh, int entity, const int *corner, int corners) {
    GROW(gmsh->pool, gmsh->facet, gmsh->facet_capacity, gmsh->facets + 1);
    TRY(pool_check(gmsh->pool, gmsh->stream.error));
    Facet *facet = &gmsh->facet[gmsh->facets++];
    *facet = (Facet){.entity = entity, .corners = corners};
    memcpy(facet->corner, corner, (size_t)corners * sizeof *corner);
    return FCFV_OK;
}

fcfv_status gmsh_add_cell(Gmsh *gmsh, int entity, fcfv_cell_type type, const int *corner,
                          int corners) {
    const int cell = gmsh->draft->cells.count;
    GROW(gmsh->pool, gmsh->cell_entity, gmsh->cell_capacity, cell + 1);
    TRY(pool_check(gmsh->pool, gmsh->stream.error));
    gmsh->cell_entity[cell] = entity;
    return draft_add_cell(gmsh->draft, type, corner, corners, gmsh->stream.error);
}

static fcfv_status read_element_nodes(Gmsh *gmsh, const ElementType *type, int entity) {
    Stream *stream = &gmsh->stream;
    const bool wanted = type->dimension > 0;
    int corner[27]; /* and after them, the nodes of second order */
    for (int n = 0; n < type->nodes; n++) {
        const uint64_t tag = stream_unsigned(stream, gmsh->tag_width, "a node tag");
        if (wanted && n < type->corners + type->middles &&
            (corner[n] = tag_map_find(&gmsh->nodes, tag)) < 0)
            return STREAM_FAIL(stream,
                               "an element uses node %llu, which no $Nodes section before it "
                               "defines; export the whole mesh again",
                               (unsigned long long)tag);
    }
    if (stream->status != FCFV_OK || !wanted)
        return stream->status;
    gmsh->entity[entity].has_elements = true;
    gmsh->dimension = MAX(gmsh->dimension, type->dimension);
    gmsh->higher_order |= type->nodes > type->corners;
    for (int m = 0; m < type->middles; m++)
        TRY(draft_curve_edge(gmsh->draft, corner[type->between[m][0]], corner[type->between[m][1]],
                             corner[type->corners + m], stream->error));
    if (type->dimension < 3)
        return keep_facet(gmsh, entity, corner, type->corners);
    return stream_placed(stream, gmsh_add_cell(gmsh, entity, type->cell, corner, type->corners));
}

static void skip_element_tag(Gmsh *gmsh) {
    stream_unsigned(&gmsh->stream, gmsh->tag_width, "an element tag");
}

/* ---- Version 2 ---- */

/* The first two tags are the physical group, or 0, and the entity; partitions may follow. */
static fcfv_status read_tagged_element(Gmsh *gmsh, const ElementType *type, int tags) {
    Stream *stream = &gmsh->stream;
    const int physical = tags > 0 ? abs(stream_int(stream, gmsh->int_width, "a physical tag")) : 0;
    const int model = tags > 1 ? stream_int(stream, gmsh->int_width, "an entity tag") : 0;
    stream_skip(stream, gmsh->int_width, tags - 2, "a partition tag");
    TRY(stream->status);
    const uint64_t key =
        (uint64_t)type->dimension << 62 | (uint64_t)physical << 31 | (uint64_t)abs(model);
    int e;
    TRY(gmsh_entity(gmsh, key, type->dimension, model, &e));
    Entity *entity = &gmsh->entity[e];
    if (physical && !entity->physicals) {
        entity->physical = NEW(gmsh->pool, int, 1);
        TRY(pool_check(gmsh->pool, stream->error));
        entity->physical[entity->physicals++] = physical;
        gmsh->has_physicals = true;
    }
    return read_element_nodes(gmsh, type, e);
}

/* Text gives the type of each element; binary gives it once for a run. */
static fcfv_status read_element_list(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    const int width = gmsh->int_width;
    for (int left = gmsh_text_count(gmsh, ELEMENT_BYTES, "the number of elements"); left > 0;) {
        if (width == AS_TEXT)
            skip_element_tag(gmsh);
        const ElementType *type;
        TRY(read_type(gmsh, &type));
        const int run =
            width == AS_TEXT ? 1 : stream_count(stream, width, ELEMENT_BYTES, "a run of elements");
        const int tags = stream_count(stream, width, 2, "the number of an element's tags");
        for (int i = 0; i < run; i++, left--) {
            if (width != AS_TEXT)
                skip_element_tag(gmsh);
            TRY(read_tagged_element(gmsh, type, tags));
        }
    }
    return stream->status;
}

/* ---- Version 4 ---- */

static fcfv_status read_element_block(Gmsh *gmsh) {
    Stream *stream = &gmsh->stream;
    int dimension, tag, entity;
    gmsh_read_block_entity(gmsh, &dimension, &tag);
    const ElementType *type;
    TRY(read_type(gmsh, &type));
    const int elements =
        stream_count(stream, gmsh->size_width, 2 + 2 * type->nodes, "the number of elements");
    /* Converters get a block's dimension wrong more often than its type. */
    TRY(gmsh_entity(gmsh, gmsh_key(type->dimension, tag), type->dimension, tag, &entity));
    for (int i = 0; i < elements; i++) {
        skip_element_tag(gmsh);
        TRY(read_element_nodes(gmsh, type, entity));
    }
    return stream->status;
}

fcfv_status gmsh_read_elements(Gmsh *gmsh) {
    if (gmsh->version == 20)
        return read_element_list(gmsh);
    const int blocks = gmsh_read_block_count(gmsh, ELEMENT_BYTES, "the number of elements");
    for (int b = 0; b < blocks; b++)
        TRY(read_element_block(gmsh));
    return gmsh->stream.status;
}
