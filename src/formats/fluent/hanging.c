/* Hanging nodes. Where a face has been divided, its children bound the coarse cell too, so that is
 * a polyhedron. Its other faces are given the nodes on their edges, or it would not be closed. */
#include <string.h>

#include "formats/fluent/fluent.h"
#include "mesh/sides.h"

typedef struct {
    TagMap edges;
    int *node; /* on each of them */
    size_t capacity;
} Splits;

static uint64_t edge_key(int a, int b) {
    return (uint64_t)MIN(a, b) << 32 | (uint32_t)MAX(a, b);
}

/* Lists the nodes beside `node` in the children, of which there are two for each that has it. */
static int list_neighbours(const Fluent *fluent, Range children, int node, int *neighbour) {
    int count = 0;
    for (int c = children.first; c < children.end; c++) {
        const Face *child = &fluent->face[fluent->child[c][1]];
        const int *ring = fluent->corner + child->start, size = child->corners;
        const int i = position_of(ring, size, node);
        if (i >= 0 && count < 2 * MAX_FACE_CORNERS) {
            neighbour[count++] = ring[(i + 1) % size];
            neighbour[count++] = ring[(i + size - 1) % size];
        }
    }
    return count;
}

/* The node that the children join to both ends of the edge from a to b, or -1. */
static int find_split(const Fluent *fluent, const Face *parent, Range children, int a, int b) {
    int of_a[2 * MAX_FACE_CORNERS], of_b[2 * MAX_FACE_CORNERS];
    const int a_count = list_neighbours(fluent, children, a, of_a);
    const int b_count = list_neighbours(fluent, children, b, of_b);
    if (position_of(of_a, a_count, b) >= 0)
        return -1;
    for (int i = 0; i < a_count; i++)
        if (position_of(of_b, b_count, of_a[i]) >= 0 &&
            position_of(fluent->corner + parent->start, parent->corners, of_a[i]) < 0)
            return of_a[i];
    return -1;
}

static fcfv_status split_edges(const Fluent *fluent, Range children, Splits *splits,
                               fcfv_error *error) {
    const Face *parent = &fluent->face[fluent->child[children.first][0]];
    const int *ring = fluent->corner + parent->start;
    for (int i = 0; parent->corners > 2 && i < parent->corners; i++) {
        const int a = ring[i], b = ring[(i + 1) % parent->corners];
        const int node = find_split(fluent, parent, children, a, b);
        if (node < 0 || tag_map_find(&splits->edges, edge_key(a, b)) >= 0)
            continue;
        GROW(fluent->pool, splits->node, splits->capacity, splits->edges.count + 1);
        TRY(pool_check(fluent->pool, error));
        splits->node[splits->edges.count] = node;
        TRY(tag_map_add(&splits->edges, fluent->pool, edge_key(a, b), error));
    }
    return FCFV_OK;
}

/* Each half of an edge may have been split again. Returns the new size, which stops one past the
 * limit. */
static int insert_nodes(const Splits *splits, int *ring, int size) {
    for (int i = 0; splits->node && i < size && size <= MAX_FACE_CORNERS;) {
        const int split = tag_map_find(&splits->edges, edge_key(ring[i], ring[(i + 1) % size]));
        if (split < 0) {
            i++;
            continue;
        }
        memmove(ring + i + 2, ring + i + 1, (size_t)(size++ - i - 1) * sizeof *ring);
        ring[i + 1] = splits->node[split];
    }
    return size;
}

fcfv_status fluent_list_faces(const Fluent *fluent, Lists *faces, fcfv_error *error) {
    Splits splits = {0};
    for (Range run = {0}; run.first < fluent->children; run.first = run.end) {
        while (run.end < fluent->children && run.end - run.first < MAX_FACE_CORNERS &&
               fluent->child[run.end][0] == fluent->child[run.first][0])
            run.end++;
        TRY(split_edges(fluent, run, &splits, error));
    }
    size_t capacity = (size_t)fluent->corners + MAX_FACE_CORNERS + 1;
    *faces = (Lists){fluent->faces, NEW(fluent->pool, int64_t, fluent->faces + 1),
                     NEW(fluent->pool, int, capacity)};
    for (int f = 0; f < fluent->faces; f++) {
        TRY(pool_check(fluent->pool, error));
        const Face *face = &fluent->face[f];
        int *ring = faces->item + faces->start[f];
        memcpy(ring, fluent->corner + face->start, (size_t)face->corners * sizeof *ring);
        faces->start[f + 1] = faces->start[f] + insert_nodes(&splits, ring, face->corners);
        GROW(fluent->pool, faces->item, capacity, faces->start[f + 1] + MAX_FACE_CORNERS + 1);
    }
    return pool_check(fluent->pool, error);
}
