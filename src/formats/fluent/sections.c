/* The sections of a Fluent file that describe its mesh. They may come in any order. */
#include <limits.h>
#include <string.h>

#include "formats/fluent/fluent.h"

/* The least that each takes in a file: digits and spaces, and for a cell half of three faces. */
enum { NODE_BYTES = 4, FACE_BYTES = 8, CELL_BYTES = 12 };
enum { MIXED_FACES = 0, POLYGONAL_FACES = 5, INACTIVE_CELLS = 32 };

/* The first and last number in a header. No array is made for more than the file could hold. */
static Range read_range(Fluent *fluent, const int *bounds, size_t item_bytes, const char *items) {
    Stream *stream = &fluent->stream;
    const size_t size = (size_t)(stream->scanner.end - stream->scanner.start);
    if ((size_t)bounds[1] * item_bytes > size)
        stream_refuse(stream,
                      "the %s are numbered up to %d, but the file has only %zu bytes: it is "
                      "truncated or damaged; write or copy it again",
                      items, bounds[1], size);
    if (bounds[1] > 0 && (bounds[0] < 1 || bounds[0] > bounds[1] + 1))
        stream_refuse(stream, "%d to %d is no range of %s, which count from 1", bounds[0],
                      bounds[1], items);
    return stream->status == FCFV_OK && bounds[1] > 0 ? (Range){bounds[0] - 1, bounds[1]}
                                                      : (Range){0};
}

static fcfv_status find_thread(Fluent *fluent, int id, int *thread) {
    *thread = tag_map_find(&fluent->thread_ids, (uint64_t)id);
    if (*thread >= 0)
        return FCFV_OK;
    *thread = fluent->thread_ids.count;
    GROW(fluent->pool, fluent->thread, fluent->thread_capacity, *thread + 1);
    TRY(pool_check(fluent->pool, fluent->stream.error));
    fluent->thread[*thread] = (Thread){.id = id, .group = -1};
    return tag_map_add(&fluent->thread_ids, fluent->pool, (uint64_t)id, fluent->stream.error);
}

/* (10 (zone first last type dimension) (x y z ...)). Zone 0 declares the total. */
fcfv_status fluent_read_nodes(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    const int *header = fluent->section.header, precision = fluent->section.precision;
    fluent_read_header(fluent);
    const Range range = read_range(fluent, header + 1, NODE_BYTES, "nodes");
    const int dimension = header[4] ? header[4] : fluent->dimension;
    fluent->dimension = dimension;
    if (header[0] == 0)
        fluent->declared_nodes = range.end;
    if (header[0] == 0 || !fluent_open_body(fluent))
        return stream->status;
    if (dimension != 2 && dimension != 3)
        return STREAM_FAIL(stream, "the nodes need a dimension of 2 or 3, in their header or in an "
                                   "earlier section such as (2 3)");
    GROW(fluent->pool, fluent->has_node, fluent->node_capacity, range.end);
    TRY(pool_check(fluent->pool, stream->error));
    while (fluent->draft->points < range.end)
        TRY(stream_placed(stream, draft_add_point(fluent->draft, (Vector){0}, stream->error)));
    const int width = precision == 0 ? AS_TEXT : precision == 2 ? 4 : 8;
    for (int n = range.first; n < range.end && stream->status == FCFV_OK; n++) {
        for (int i = 0; i < dimension; i++)
            fluent->draft->point[n][i] = stream_real(stream, width, "a coordinate");
        fluent->nodes_read += !fluent->has_node[n];
        fluent->has_node[n] = true;
    }
    fluent_close_body(fluent);
    return stream->status;
}

static fcfv_status add_cell_range(Fluent *fluent, CellRange range) {
    GROW(fluent->pool, fluent->cell_range, fluent->range_capacity, fluent->cell_ranges + 1);
    TRY(pool_check(fluent->pool, fluent->stream.error));
    fluent->cell_range[fluent->cell_ranges++] = range;
    return fluent->stream.status;
}

/* (12 (zone first last type shape) (shape ...)). The faces show the shapes. */
fcfv_status fluent_read_cells(Fluent *fluent) {
    const int *header = fluent->section.header;
    fluent_read_header(fluent);
    CellRange range = {.cells = read_range(fluent, header + 1, CELL_BYTES, "cells"),
                       .parent = header[3] == INACTIVE_CELLS};
    fluent->declared_cells = MAX(fluent->declared_cells, range.cells.end);
    if (header[0] == 0)
        return fluent->stream.status;
    TRY(find_thread(fluent, header[0], &range.thread));
    return add_cell_range(fluent, range);
}

static fcfv_status read_face(Fluent *fluent, int shape, Face *face) {
    Stream *stream = &fluent->stream;
    const int width = fluent->section.width;
    const int corners = shape == MIXED_FACES || shape == POLYGONAL_FACES
                            ? fluent_integer(stream, width, "the number of a face's nodes")
                            : shape;
    if (corners < 2 || corners > MAX_FACE_CORNERS)
        return STREAM_FAIL(stream, "a face has %d nodes; faces may have 2 to %d", corners,
                           MAX_FACE_CORNERS);
    if (corners > INT_MAX - fluent->corners)
        return STREAM_FAIL(stream, "the faces have more than %d nodes in all", INT_MAX);
    GROW(fluent->pool, fluent->corner, fluent->corner_capacity, fluent->corners + corners);
    TRY(pool_check(fluent->pool, stream->error));
    fluent->faces_read += face->corners == 0;
    face->start = fluent->corners;
    face->corners = corners;
    for (int i = 0; i < corners; i++)
        fluent->corner[fluent->corners++] = fluent_integer(stream, width, "a face's node") - 1;
    for (int side = 0; side < 2; side++)
        face->cell[side] = fluent_integer(stream, width, "a face's cell") - 1;
    return stream->status;
}

/* (13 (zone first last condition shape) (node ... cell cell ...)) */
fcfv_status fluent_read_faces(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    const int *header = fluent->section.header;
    fluent_read_header(fluent);
    const Range range = read_range(fluent, header + 1, FACE_BYTES, "faces");
    if (header[0] == 0)
        fluent->declared_faces = range.end;
    if (header[0] == 0 || !fluent_open_body(fluent))
        return stream->status;
    int thread;
    TRY(find_thread(fluent, header[0], &thread));
    fluent->thread[thread].condition = header[3];
    GROW(fluent->pool, fluent->face, fluent->face_capacity, range.end);
    TRY(pool_check(fluent->pool, stream->error));
    fluent->faces = MAX(fluent->faces, range.end);
    for (int f = range.first; f < range.end; f++) {
        fluent->face[f].thread = thread;
        TRY(read_face(fluent, header[4], &fluent->face[f]));
    }
    fluent_close_body(fluent);
    return stream->status;
}

/* (18 (first last zone shadow) (face face ...)) */
fcfv_status fluent_read_periodic(Fluent *fluent) {
    fluent_read_header(fluent);
    GROW(fluent->pool, fluent->periodic, fluent->periodic_capacity, fluent->periodics + 1);
    TRY(pool_check(fluent->pool, fluent->stream.error));
    int *pair = fluent->periodic[fluent->periodics++];
    for (int side = 0; side < 2; side++)
        TRY(find_thread(fluent, fluent->section.header[2 + side], &pair[side]));
    return fluent->stream.status;
}

/* (58 (first last zone child-zone) (count child ...)) */
fcfv_status fluent_read_cell_tree(Fluent *fluent) {
    fluent_read_header(fluent);
    const Range cells = read_range(fluent, fluent->section.header, CELL_BYTES, "cells");
    fluent->declared_cells = MAX(fluent->declared_cells, cells.end);
    return add_cell_range(fluent, (CellRange){cells, .thread = -1, .parent = true});
}

/* (59 (first last zone child-zone) (count child ...)) */
fcfv_status fluent_read_face_tree(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    fluent_read_header(fluent);
    const Range range = read_range(fluent, fluent->section.header, FACE_BYTES, "faces");
    if (!fluent_open_body(fluent))
        return stream->status;
    const int width = fluent->section.width;
    for (int f = range.first; f < range.end && stream->status == FCFV_OK; f++) {
        const int count = fluent_integer(stream, width, "the number of a face's children");
        if (count > MAX_FACE_CORNERS || count > INT_MAX - fluent->children)
            return STREAM_FAIL(stream, "a face has %d children; the limit is %d", count,
                               MAX_FACE_CORNERS);
        GROW(fluent->pool, fluent->child, fluent->child_capacity, fluent->children + count);
        TRY(pool_check(fluent->pool, stream->error));
        for (int i = 0; i < count; i++) {
            int *entry = fluent->child[fluent->children++];
            entry[0] = f;
            entry[1] = fluent_integer(stream, width, "a face's child") - 1;
        }
    }
    fluent_close_body(fluent);
    return stream->status;
}

/* (39 (zone type name domain) (settings)), and likewise 45. Here the zone is decimal. */
fcfv_status fluent_read_thread(Fluent *fluent) {
    Stream *stream = &fluent->stream;
    if (!fluent_accept(stream, '('))
        stream_expected(stream, "the ( of a zone's header");
    int64_t id;
    if (!scan_integer(&stream->scanner, &id))
        id = fluent_integer(stream, AS_TEXT, "the number of a zone");
    TRY(stream->status);
    int thread;
    TRY(find_thread(fluent, (int)MAX(MIN(id, INT_MAX), 0), &thread));
    fluent->thread[thread].type = fluent_word(stream);
    fluent->thread[thread].name = fluent_word(stream);
    fluent_leave_section(fluent, 1);
    return stream->status;
}
