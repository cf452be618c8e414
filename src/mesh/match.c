/* Finds equal sets of corners: cells that repeat, the two sides of a face, and the marks on it.
 *
 * Each set goes into the bucket of its lowest point, under a 64-bit hash that ignores order, and
 * each bucket is sorted. make_faces later compares matched sides corner by corner. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "mesh/build.h"

enum { SHORT_BUCKET = 96, MARK = INT_MAX };

typedef struct {
    uint64_t hash;
    int cell, item; /* a side of a cell, or MARK and a mark */
} Entry;

/* Filled in two passes: the first, with no entries yet, counts. Afterwards bucket p is
 * entry[start[p] .. start[p + 1]). */
typedef struct {
    Builder *builder;
    int *start;
    Entry *entry;
} Buckets;

static uint64_t scramble(uint64_t value) {
    return random_bits(&(Random){value});
}

static uint64_t hash_corners(const int *corner, int count, int *lowest) {
    uint64_t hash = 0;
    for (int i = 0; i < count; i++) {
        hash += scramble((uint64_t)corner[i]);
        *lowest = MIN(*lowest, corner[i]);
    }
    return hash;
}

static void put(Buckets *buckets, int point, Entry entry) {
    if (buckets->entry)
        buckets->entry[buckets->start[point + 1]++] = entry;
    else
        buckets->start[point + 2]++;
}

static bool precedes(const Entry *a, const Entry *b) {
    if (a->hash != b->hash)
        return a->hash < b->hash;
    return a->cell != b->cell ? a->cell < b->cell : a->item < b->item;
}

static int compare_entries(const void *a, const void *b) {
    return precedes(b, a) - precedes(a, b);
}

static fcfv_status sort_bucket(const void *context, int point, fcfv_error *error) {
    (void)error;
    const Buckets *buckets = context;
    Entry *entry = buckets->entry + buckets->start[point];
    const int count = buckets->start[point + 1] - buckets->start[point];
    if (count > SHORT_BUCKET) {
        qsort(entry, (size_t)count, sizeof *entry, compare_entries);
        return FCFV_OK;
    }
    for (int i = 1; i < count; i++) {
        const Entry moved = entry[i];
        int j = i;
        for (; j > 0 && precedes(&moved, &entry[j - 1]); j--)
            entry[j] = entry[j - 1];
        entry[j] = moved;
    }
    return FCFV_OK;
}

static fcfv_status fill_buckets(Buckets *buckets, void (*put_all)(Buckets *), fcfv_error *error) {
    Draft *draft = buckets->builder->draft;
    buckets->start = NEW(&draft->pool, int, draft->points + 2);
    TRY(pool_check(&draft->pool, error));
    put_all(buckets);
    for (int p = 0; p < draft->points; p++)
        buckets->start[p + 2] += buckets->start[p + 1];
    buckets->entry = NEW(&draft->pool, Entry, buckets->start[draft->points + 1]);
    TRY(pool_check(&draft->pool, error));
    put_all(buckets);
    return for_each_item(draft->points, sort_bucket, buckets, error);
}

static void release_buckets(Buckets *buckets) {
    pool_release(&buckets->builder->draft->pool, buckets->entry);
    pool_release(&buckets->builder->draft->pool, buckets->start);
}

/* ---- Cells ---------------------------------------------------------------------------------- */

static void put_cells(Buckets *buckets) {
    const Draft *draft = buckets->builder->draft;
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        uint64_t hash = 0;
        int lowest = draft->points - 1;
        for (int s = 0; s < sides.count; s++)
            hash += scramble(hash_corners(side_corners(&sides, s), side_size(&sides, s), &lowest));
        put(buckets, lowest, (Entry){hash, c, 0});
    }
}

/* Drops the cells whose entry in `number` is ~c, since they repeat the earlier cell c, and sets the
 * new number of every cell. */
static void remove_cells(Draft *draft, int *number) {
    DraftLists *cells = &draft->cells;
    int kept = 0;
    for (int c = 0, from = 0; c < cells->count; c++) {
        const int length = cells->start[c + 1] - from;
        if (number[c] >= 0) {
            memmove(cells->index + cells->start[kept], cells->index + from,
                    (size_t)length * sizeof(int));
            cells->start[kept + 1] = cells->start[kept] + length;
            draft->cell_type[kept] = draft->cell_type[c];
            number[c] = kept++;
        } else {
            number[c] = number[~number[c]];
        }
        from += length;
    }
    for (int m = 0; m < draft->marks.count; m++) {
        int *cell = &draft->mark[m].cell;
        *cell = *cell >= 0 && *cell < cells->count ? number[*cell] : -1;
    }
    for (int z = 0; z < draft->zones; z++)
        for (size_t i = 0; i < draft->zone[z].cells; i++)
            draft->zone[z].cell[i] = number[draft->zone[z].cell[i]];
    cells->count = kept;
}

fcfv_status drop_repeated_cells(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    Buckets buckets = {.builder = builder};
    int *number = NEW(&draft->pool, int, draft->cells.count);
    TRY(fill_buckets(&buckets, put_cells, error));
    int repeats = 0;
    for (int k = 1; k < draft->cells.count; k++)
        if (buckets.entry[k].hash == buckets.entry[k - 1].hash) {
            number[buckets.entry[k].cell] = ~buckets.entry[k - 1].cell;
            repeats++;
        }
    release_buckets(&buckets);
    if (repeats == 0)
        return FCFV_OK;
    remove_cells(draft, number);
    return draft_note(draft, error, "cells that repeat earlier ones are left out: %d", repeats);
}

/* ---- Sides and marks ------------------------------------------------------------------------ */

static fcfv_status count_sides(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    builder->side_start = NEW(&draft->pool, int, draft->cells.count + 1);
    TRY(pool_check(&draft->pool, error));
    int64_t corners = draft->marks.count;
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        corners += sides.start[sides.count];
        if (corners > INT_MAX)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the faces of all cells have more than %d corners, which is the limit",
                        INT_MAX);
        builder->side_start[c + 1] = builder->side_start[c] + sides.count;
    }
    return FCFV_OK;
}

static void put_face(Buckets *buckets, const int *corner, int count, int cell, int item) {
    int lowest = INT_MAX;
    const uint64_t hash = hash_corners(corner, count, &lowest);
    put(buckets, lowest, (Entry){hash, cell, item});
}

static void put_sides_and_marks(Buckets *buckets) {
    const Builder *builder = buckets->builder;
    const Draft *draft = builder->draft;
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        for (int s = 0; s < sides.count; s++)
            put_face(buckets, side_corners(&sides, s), side_size(&sides, s), c, s);
    }
    const DraftLists *marks = &draft->marks;
    for (int m = 0; m < marks->count; m++) {
        int corner[MAX_FACE_CORNERS];
        const int listed = marks->start[m + 1] - marks->start[m];
        const int count = distinct_values(marks->index + marks->start[m], listed, corner);
        builder->mark_side[m].cell = -1;
        if (count == listed || count >= builder->mesh->dimension)
            put_face(buckets, corner, count, MARK, m);
    }
}

static Place place_of_side(const Builder *builder, const Entry *entry) {
    Sides sides;
    sides_of_draft(builder->draft, entry->cell, &sides);
    const int s = entry->item;
    return place_of_corners(builder, side_corners(&sides, s), side_size(&sides, s));
}

static fcfv_status refuse_mark(const Builder *builder, int mark, fcfv_error *error) {
    const Draft *draft = builder->draft;
    const int *start = draft->marks.start + mark;
    return FAIL(error, FCFV_BAD_INPUT,
                "the element of boundary \"%.200s\" at %s is not a face of any cell; remove it, or "
                "add the cells that it belongs to",
                draft->group[draft->mark[mark].group].name,
                place_of_corners(builder, draft->marks.index + start[0], start[1] - start[0]).text);
}

/* The entries of one face: its sides, and then its marks. */
static fcfv_status join(const Builder *builder, const Entry *entry, int count, fcfv_error *error) {
    int sides = 0;
    while (sides < count && entry[sides].cell != MARK)
        sides++;
    if (sides == 0)
        return refuse_mark(builder, entry->item, error);
    if (sides > 2)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the face at %s belongs to %d cells, but a face can join only two; remove the "
                    "cells that overlap there",
                    place_of_side(builder, entry).text, sides);
    if (sides == 2 && entry[0].cell == entry[1].cell)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a cell has the face at %s twice, so it has collapsed; mesh that region again",
                    place_of_side(builder, entry).text);
    bool joined = sides == 2;
    for (int i = sides; i < count; i++) {
        const int cell = builder->draft->mark[entry[i].item].cell;
        const Entry *side = cell == entry[sides - 1].cell ? &entry[sides - 1] : entry;
        builder->mark_side[entry[i].item] = (CellSide){side->cell, side->item};
        joined &= cell < 0;
    }
    for (int i = 0; i < sides; i++) {
        const int side = builder->side_start[entry[i].cell] + entry[i].item;
        builder->across[side] = joined ? entry[1 - i].cell : -1;
        builder->twin[side] = joined ? (uint8_t)entry[1 - i].item : 0;
    }
    return FCFV_OK;
}

static fcfv_status join_bucket(const void *context, int point, fcfv_error *error) {
    const Buckets *buckets = context;
    const int end = buckets->start[point + 1];
    for (int first = buckets->start[point], last = first; first < end; first = last) {
        while (last < end && buckets->entry[last].hash == buckets->entry[first].hash)
            last++;
        TRY(join(buckets->builder, buckets->entry + first, last - first, error));
    }
    return FCFV_OK;
}

fcfv_status match_sides(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    TRY(count_sides(builder, error));
    builder->across = NEW(&draft->pool, int, builder->side_start[draft->cells.count]);
    builder->twin = NEW(&draft->pool, uint8_t, builder->side_start[draft->cells.count]);
    builder->mark_side = NEW(&draft->pool, CellSide, draft->marks.count);
    Buckets buckets = {.builder = builder};
    TRY(fill_buckets(&buckets, put_sides_and_marks, error));
    TRY(for_each_item(draft->points, join_bucket, &buckets, error));
    release_buckets(&buckets);
    return FCFV_OK;
}
