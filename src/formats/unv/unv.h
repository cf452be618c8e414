/* What the parts of the reader of I-deas universal files share. A file is a run of datasets, each
 * between two lines that hold -1, and led by its number. The Structural Dynamics Research Lab of
 * the University of Cincinnati publishes their layouts. */
#ifndef FORMATS_UNV_H
#define FORMATS_UNV_H

#include "base/grow.h"
#include "formats/readers.h"
#include "formats/stream.h"
#include "formats/tag_map.h"

enum { MAX_ELEMENT_NODES = 32, NODE_ENTITY = 7, ELEMENT_ENTITY = 8 };

typedef struct {
    int dimension; /* 0 for a spring, a mass or the like, which has no nodes here */
    int corners, nodes;
    int step;   /* from one corner to the next, round the base: the order */
    int risers; /* the nodes between the base and the top */
    fcfv_cell_type cell;
} Shape;

typedef struct {
    const Shape *shape;
    size_t start;    /* in Unv.node */
    int label, cell; /* in the file, and in the draft */
} Element;

/* Its members are labels, since groups may come before what they hold. */
typedef struct {
    Span name;
    int number;
    size_t first, end; /* in Unv.member */
} UnvGroup;

typedef struct {
    int type, label;
} Member;

typedef struct {
    Stream stream;
    Pool *pool;
    Draft *draft;
    int dataset;
    TagMap node_labels, element_labels;
    Element *element;
    int *node; /* the labels of each element's nodes; at the end, their numbers */
    UnvGroup *group;
    Member *member;
    int groups, dimension;
    size_t nodes, members, element_capacity, node_capacity, group_capacity, member_capacity;
} Unv;

/* NULL if it is no element that we know. */
const Shape *unv_find_shape(int descriptor, int nodes);
/* In Gmsh's order. */
void unv_corners(const Shape *shape, const int *node, int corner[8]);
fcfv_status unv_curve_edges(Draft *draft, const Shape *shape, const int *node, fcfv_error *error);

/* Turns elements and groups into cells, boundaries and zones. */
fcfv_status unv_finish(Unv *unv, fcfv_error *error);

#endif
