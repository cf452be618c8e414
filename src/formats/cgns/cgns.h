/* What the parts of the CGNS reader share. The format is that of the CGNS Standard Interface Data
 * Structures (SIDS). Its Zone_t is called a block here, since a zone is a group of cells. */
#ifndef FORMATS_CGNS_H
#define FORMATS_CGNS_H

#include "base/grow.h"
#include "formats/cgns/tree.h"
#include "formats/open_sides.h"
#include "formats/tag_map.h"
#include "sparse/lists.h"

enum { MAX_BLOCKS = 10000, MAX_PATCHES = 100000 };

/* An Elements_t. The elements of a block have consecutive slots, whatever their numbers. */
typedef struct {
    const Node *node;
    int type, first, count, slot;
    bool named; /* a condition or a connection has some of its elements */
} Section;

typedef struct {
    const Node *node;
    bool structured, polyhedral;         /* the latter if its cells are given by their faces */
    int indices;                         /* that a vertex has: 1 if the block is unstructured */
    int size[3];                         /* vertices along each; 1 past the last */
    int points, first_point, first_cell; /* the last two in the draft */
    int sections;
    Section *section; /* by their first elements */
    Lists faces;      /* for each slot, the draft's corners if it is a face */
    int *cell;        /* for each slot, the draft's cell or -1 */
} Block;

/* What a condition, a connection or a subregion makes of the part of a block that it lists. */
typedef enum { BOUNDARY, JOINT, SUBREGION } Role;

typedef struct {
    Role role;
    Span name, family; /* the family, if it is to be a second name */
    const char *type;
    int group, node_set; /* -1 until it has a face, or a vertex */
    bool has_cells;
    int zone;
} Patch;

typedef struct {
    Pool *pool;
    Draft *draft;
    fcfv_error *error;
    int dimension, blocks, patches, node_sets;
    Block *block;
    Patch *patch;
    NodeSet *node_set;
    bool *joinable; /* for each point */
    bool has_joints, higher_order;
    size_t patch_capacity, set_capacity;
} Cgns;

/* Adds a block's points and cells, and the zones that they form. */
fcfv_status cgns_add_block(Cgns *cgns, Block *block);
fcfv_status cgns_add_elements(Cgns *cgns, Block *block);
/* The section that holds the element of that number, or NULL. */
Section *cgns_find_section(const Block *block, int element);

static inline int block_point(const Block *block, const int index[3]) {
    return block->first_point + index[0] + block->size[0] * (index[1] + block->size[1] * index[2]);
}

/* The child of a condition or a connection that lists its own side, or the donor's; or NULL. */
const Node *cgns_find_list(const Node *owner, bool donor);
/* Gives the patch what the list holds. */
fcfv_status cgns_add_region(Cgns *cgns, const Block *block, const Node *list, Patch *patch);
/* The same for the faces of a whole section. */
fcfv_status cgns_add_section(Cgns *cgns, const Block *block, const Section *section, Patch *patch);

/* Adds the boundaries and periodic pairs of all blocks, and joins the blocks. */
fcfv_status cgns_add_boundaries(Cgns *cgns);

/* The name of a node's family, or nothing; and the type of condition that the family gives. */
Span cgns_family(const Node *node, Span *type);
/* The DimensionalUnits_t in force at a node: 0 is that of mass, 1 of length, and 4 of angles. */
Span cgns_unit(const Node *node, int quantity);

/* All that follows cgns_load_records. Its messages lack the file's name. */
fcfv_status cgns_read_records(Pool *pool, Text *records, Draft *draft, fcfv_error *error);

#endif
