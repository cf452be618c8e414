/* What the parts of the Gmsh reader share. The format is chapter 9 of Gmsh's reference manual. */
#ifndef FORMATS_GMSH_H
#define FORMATS_GMSH_H

#include "base/grow.h"
#include "formats/readers.h"
#include "formats/stream.h"
#include "formats/tag_map.h"

enum { GMSH_TYPES = 138, ANY_DIMENSION = -1, MAX_ENTITY_GROUPS = 100 };

typedef struct {
    int dimension, corners, nodes; /* no nodes: a type that we do not know */
    fcfv_cell_type cell;
    int middles;                 /* of second order: its nodes on edges and quadrangles; else 0 */
    const uint8_t (*between)[2]; /* the two corners that each of those lies between */
} ElementType;

/* A point, curve, surface or volume of the geometry. In version 2, where each element has its own
 * physical tag, there is one for each pair of tags. */
typedef struct {
    int dimension;
    int model_tag;            /* its own, or that of the entity of which it is a partition */
    int physicals, *physical; /* the tags of its physical groups */
    int partition;            /* the first that it lies in, or 0 */
    bool has_elements;
} Entity;

/* A line, triangle or quadrangle. It waits for the end of the file, which shows whether it is a
 * cell, a boundary face or neither. */
typedef struct {
    int entity, corners, corner[4];
} Facet;

typedef struct {
    Stream stream;
    Pool *pool;
    Draft *draft;
    int version;                           /* 20, 40 or 41; 0 before $MeshFormat */
    int int_width, size_width, real_width; /* of the file's int, size_t and double */
    int tag_width;                         /* of node and element tags */
    ElementType type[GMSH_TYPES];

    TagMap nodes, entities, names, periodic; /* all but the first by gmsh_key */
    Entity *entity;
    Span *name;
    Facet *facet;
    int *cell_entity;         /* of each cell in the draft */
    fcfv_periodic_pair *link; /* between entities, by their numbers in the map `periodic` */
    int facets, links;
    size_t entity_capacity, name_capacity, facet_capacity, cell_capacity, link_capacity;
    int dimension; /* the highest of any element */
    int partitions;
    bool higher_order, has_physicals;
} Gmsh;

static inline uint64_t gmsh_key(int dimension, int tag) {
    return (uint64_t)(uint32_t)dimension << 32 | (uint32_t)tag;
}

void gmsh_list_types(ElementType type[GMSH_TYPES]);
/* Finds the entity with that key, or adds one that is in no physical group. */
fcfv_status gmsh_entity(Gmsh *gmsh, uint64_t key, int dimension, int tag, int *entity);
fcfv_status gmsh_add_cell(Gmsh *gmsh, int entity, fcfv_cell_type type, const int *corner,
                          int corners);

/* Each reads what lies between the start and the end of its section. */
fcfv_status gmsh_read_names(Gmsh *gmsh);
fcfv_status gmsh_read_entities(Gmsh *gmsh);
fcfv_status gmsh_read_partitions(Gmsh *gmsh);
fcfv_status gmsh_read_nodes(Gmsh *gmsh);
fcfv_status gmsh_read_parametric_nodes(Gmsh *gmsh);
fcfv_status gmsh_read_elements(Gmsh *gmsh);
/* Looks at the section without passing it. */
fcfv_status gmsh_read_periodic(Gmsh *gmsh);

/* A count that is text even in a binary file, where the data start on the next line. */
int gmsh_text_count(Gmsh *gmsh, int item_bytes, const char *what);
/* In version 4, how $Nodes and $Elements start, and how each of their blocks does. */
int gmsh_read_block_count(Gmsh *gmsh, int item_bytes, const char *items);
void gmsh_read_block_entity(Gmsh *gmsh, int *dimension, int *tag);

/* Of the boundary's dimension: names that no element has, and periodic entities in no group. */
typedef struct {
    int names;
    Span first_name;
    bool periodic;
} Loose;

fcfv_status gmsh_find_loose(const Gmsh *gmsh, Loose *loose, fcfv_error *error);

/* Turns the facets into cells and boundaries. Its messages lack the file's name. */
fcfv_status gmsh_finish(Gmsh *gmsh, fcfv_error *error);

#endif
