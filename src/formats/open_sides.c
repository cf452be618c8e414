#include "formats/open_sides.h"

#include <string.h>

#include "base/grow.h"
#include "base/random.h"
#include "base/sets.h"
#include "formats/tag_map.h"
#include "mesh/sides.h"
#include "mesh/tree.h"
#include "sparse/lists.h"

/* Points coincide within this share of their shortest edges: the gap that counts as a seam. */
static const double COINCIDENT = 1e-3;
static const double ROUNDING = 1e-13; /* of a coordinate that has been computed */
/* A pole of a structured block gathers many points. Each needs to meet only one of the others, so
 * the search may stop, and time stays linear. */
enum { SEARCH_STEPS = 1000 };

typedef struct {
    int cell, side;
    bool open;
} Side;

typedef struct {
    TagMap hashes; /* of the corners, in any order */
    Side *side;
    size_t capacity;
    int open; /* once it is complete, the open sides come first */
} SideTable;

/* A side that comes twice is not open. */
static fcfv_status enter(Pool *pool, SideTable *table, const int *corner, int count, Side side,
                         fcfv_error *error) {
    int distinct[MAX_FACE_CORNERS];
    uint64_t hash = 0;
    for (int i = distinct_values(corner, count, distinct) - 1; i >= 0; i--)
        hash += random_bits(&(Random){(uint64_t)distinct[i]});
    const int known = tag_map_find(&table->hashes, hash);
    if (known >= 0 && table->side) {
        table->side[known].open = false;
        return FCFV_OK;
    }
    GROW(pool, table->side, table->capacity, table->hashes.count + 1);
    TRY(pool_check(pool, error));
    table->side[table->hashes.count] = side;
    return tag_map_add(&table->hashes, pool, hash, error);
}

/* Takes only the sides whose corners are all `wanted`, unless that is NULL. */
static fcfv_status find_open_sides(Pool *pool, const Draft *draft, const bool *wanted,
                                   SideTable *table, fcfv_error *error) {
    *table = (SideTable){0};
    const DraftLists *marks = &draft->marks;
    for (int m = 0; m < marks->count; m++)
        TRY(enter(pool, table, marks->index + marks->start[m],
                  marks->start[m + 1] - marks->start[m], (Side){0}, error));
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        for (int s = 0; s < sides.count; s++) {
            bool all = true;
            for (int k = sides.start[s]; wanted && k < sides.start[s + 1]; k++)
                all &= wanted[sides.corner[k]];
            if (all)
                TRY(enter(pool, table, side_corners(&sides, s), side_size(&sides, s),
                          (Side){c, s, true}, error));
        }
    }
    for (int i = 0; table->side && i < table->hashes.count; i++)
        if (table->side[i].open)
            table->side[table->open++] = table->side[i];
    pool_release(pool, table->hashes.slot);
    return FCFV_OK;
}

/* ---- Sets of nodes ---- */

/* For each point, the sets that hold it, ascending. */
static fcfv_status list_sets(Pool *pool, int points, const NodeSet *set, int sets, Lists *lists,
                             fcfv_error *error) {
    *lists = (Lists){.count = points, .start = NEW(pool, int64_t, points + 1)};
    TRY(pool_check(pool, error));
    for (int s = 0; s < sets; s++)
        for (int i = 0; i < set[s].count; i++)
            lists->start[set[s].point[i]]++;
    for (int p = 0; p < points; p++)
        lists->start[p + 1] += lists->start[p];
    lists->item = NEW(pool, int, lists->start[points]);
    TRY(pool_check(pool, error));
    for (int s = sets - 1; s >= 0; s--)
        for (int i = 0; i < set[s].count; i++)
            lists->item[--lists->start[set[s].point[i]]] = s;
    return FCFV_OK;
}

static NodeSet *smallest_set(NodeSet *set, const Lists *of_point, const int *corner, int count) {
    NodeSet *best = NULL;
    for (int k = 0; k < list_length(of_point, corner[0]); k++) {
        const int s = list_items(of_point, corner[0])[k];
        bool holds = !best || set[s].count < best->count;
        for (int i = 1; holds && i < count; i++)
            holds = find_sorted(list_items(of_point, corner[i]), list_length(of_point, corner[i]),
                                s) >= 0;
        best = holds ? &set[s] : best;
    }
    return best;
}

fcfv_status mark_node_sets(Pool *pool, Draft *draft, NodeSet *set, int sets, fcfv_error *error) {
    if (sets == 0)
        return FCFV_OK;
    Lists of_point;
    bool *in_a_set = NEW(pool, bool, draft->points);
    TRY(list_sets(pool, draft->points, set, sets, &of_point, error));
    for (int p = 0; p < draft->points; p++)
        in_a_set[p] = list_length(&of_point, p) > 0;
    for (int s = 0; s < sets; s++)
        set[s].group = -1;
    SideTable table;
    TRY(find_open_sides(pool, draft, in_a_set, &table, error));
    for (int i = 0; i < table.open; i++) {
        const Side at = table.side[i];
        Sides sides;
        sides_of_draft(draft, at.cell, &sides);
        const int *corner = side_corners(&sides, at.side), corners = side_size(&sides, at.side);
        NodeSet *best = smallest_set(set, &of_point, corner, corners);
        if (best && best->group < 0)
            TRY(add_named_group(draft, best->name, best->type, &best->group, error));
        if (best)
            TRY(draft_mark_side(draft, best->group, at.cell, corner, corners, error));
    }
    return FCFV_OK;
}

/* ---- Blocks ---- */

typedef struct {
    const Draft *draft;
    int count, *point; /* those that may be joined */
    double *reach;     /* of every point of the draft */
} Candidates;

static void shorten_reach(double *reach, double length) {
    if (*reach == 0 || COINCIDENT * length < *reach)
        *reach = COINCIDENT * length;
}

/* An edge that has collapsed, as at a pole, has a length of rounding alone, and is passed over. */
static void measure_reach(const Draft *draft, const bool *joinable, double *reach) {
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        double rounding = 0;
        for (int k = 0; k < sides.start[sides.count]; k++)
            rounding = MAX(rounding, ROUNDING * norm(draft->point[sides.corner[k]]));
        for (int s = 0; s < sides.count; s++) {
            const int *ring = side_corners(&sides, s), size = side_size(&sides, s);
            for (int i = 0, j = size - 1; i < size; j = i++) {
                const double length =
                    joinable[ring[i]] ? distance(draft->point[ring[i]], draft->point[ring[j]]) : 0;
                if (length > rounding)
                    shorten_reach(&reach[ring[i]], length);
            }
        }
    }
}

static const double *candidate_place(const void *context, int item) {
    const Candidates *candidates = context;
    return candidates->draft->point[candidates->point[item]];
}

static void enclose_candidate(const void *context, int item, Box *box) {
    box_enclose(box, candidate_place(context, item));
}

static fcfv_status merge_candidates(Pool *pool, const Candidates *candidates, int *parent,
                                    fcfv_error *error) {
    TreeItems items = {candidates->count, box_empty(), candidate_place, enclose_candidate,
                       candidates};
    for (int i = 0; i < candidates->count; i++)
        enclose_candidate(candidates, i, &items.bounds);
    Tree tree;
    TRY(tree_grow(&items, pool, &tree, error));
    for (int i = 0; i < candidates->count; i++) {
        const int p = candidates->point[i];
        const double *x = candidate_place(candidates, i), *reach = candidates->reach;
        TreeSearch search = {.tree = &tree, .box = box_around(x, reach[p])};
        for (int j; search.steps < SEARCH_STEPS && (j = tree_next(&search)) >= 0;) {
            const int q = candidates->point[j];
            if (distance(x, candidate_place(candidates, j)) <= MIN(reach[p], reach[q]))
                join_sets(parent, p, q);
        }
    }
    return FCFV_OK;
}

static void renumber_points(Draft *draft, int *parent) {
    DraftLists *cells = &draft->cells, *marks = &draft->marks;
    for (int c = 0; c < cells->count; c++) {
        int next_size = draft->cell_type[c] == FCFV_POLYHEDRON ? cells->start[c] : -1;
        for (int k = cells->start[c]; k < cells->start[c + 1]; k++)
            if (k == next_size)
                next_size += cells->index[k] + 1;
            else
                cells->index[k] = find_root(parent, cells->index[k]);
    }
    for (int k = 0; marks->count > 0 && k < marks->start[marks->count]; k++)
        marks->index[k] = find_root(parent, marks->index[k]);
    for (int m = 0; m < draft->middles; m++)
        for (int i = 0; i < 3; i++)
            draft->middle[m].point[i] = find_root(parent, draft->middle[m].point[i]);
}

fcfv_status join_blocks(Pool *pool, Draft *draft, bool *joinable, fcfv_error *error) {
    SideTable table;
    TRY(find_open_sides(pool, draft, NULL, &table, error));
    for (int i = 0; i < table.open; i++) {
        const Side at = table.side[i];
        Sides sides;
        sides_of_draft(draft, at.cell, &sides);
        for (int k = sides.start[at.side]; k < sides.start[at.side + 1]; k++)
            joinable[sides.corner[k]] = true;
    }
    pool_release(pool, table.side);
    Candidates candidates = {draft, .point = NEW(pool, int, draft->points),
                             .reach = NEW(pool, double, draft->points)};
    int *parent = NEW(pool, int, draft->points);
    TRY(pool_check(pool, error));
    for (int p = 0; p < draft->points; p++) {
        parent[p] = p;
        if (joinable[p])
            candidates.point[candidates.count++] = p;
    }
    if (candidates.count == 0)
        return FCFV_OK;
    measure_reach(draft, joinable, candidates.reach);
    TRY(merge_candidates(pool, &candidates, parent, error));
    renumber_points(draft, parent);
    return FCFV_OK;
}
