/* A matching of rows to columns with the least sum of -log |a_ij|, by shortest augmenting paths
 * (Duff and Koster, 2001). Its dual variables u and v, with cost - u_i - v_j >= 0 and equality on
 * the matching, scale the matched entries to 1 and all others to at most 1. */
#include "base/numeric.h"
#include "lu/general.h"
#include "lu/heap.h"

/* A diagonal entry counts as 2 to this power times its size: each row that moves spoils the
 * symmetry of the pattern, and so adds fill. */
static const double DIAGONAL_FAVOUR = 3;

typedef struct {
    const fcfv_csr *csr;
    double *cost; /* of each entry; infinite for a zero */
    double *u, *v;
    int *column_of, *row_of; /* -1 while unmatched */

    /* The search from one row, by column. */
    double *distance;
    int *came_from;
    bool *settled;
    int *seen, seen_count;
    KeyHeap nearest;
    int end; /* the nearest unmatched column so far, or -1 */
} Matcher;

/* `distance` serves to sum repeated entries. */
static void find_costs(Matcher *m) {
    const fcfv_csr *csr = m->csr;
    for (int i = 0; i < csr->size; i++) {
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++)
            m->distance[csr->column[k]] += csr->value[k];
        m->u[i] = INFINITY;
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++) {
            const int j = csr->column[k];
            m->cost[k] = -log2(fabs(m->distance[j])) - (i == j ? DIAGONAL_FAVOUR : 0);
            m->cost[k] = isfinite(m->cost[k]) ? m->cost[k] : INFINITY;
            m->u[i] = MIN(m->u[i], m->cost[k]);
            m->distance[j] = 0;
        }
        m->u[i] = isfinite(m->u[i]) ? m->u[i] : 0;
        m->column_of[i] = m->row_of[i] = -1;
    }
    for (int j = 0; j < csr->size; j++)
        m->distance[j] = INFINITY;
}

static void match_cheapest(Matcher *m) {
    const fcfv_csr *csr = m->csr;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < csr->size; i++) {
            for (int64_t k = csr->start[i]; k < csr->start[i + 1] && m->column_of[i] < 0; k++) {
                const int j = csr->column[k];
                if (m->cost[k] == m->u[i] && m->row_of[j] < 0 && (pass > 0 || i == j))
                    m->column_of[i] = j, m->row_of[j] = i;
            }
        }
    }
}

static double shortest_path(const Matcher *m) {
    return m->end >= 0 ? m->distance[m->end] : INFINITY;
}

static void reach_from(Matcher *m, int i, double so_far) {
    for (int64_t k = m->csr->start[i]; k < m->csr->start[i + 1]; k++) {
        const int j = m->csr->column[k];
        const double distance = so_far + MAX(m->cost[k] - m->u[i] - m->v[j], 0);
        if (m->settled[j] || distance >= m->distance[j] || distance >= shortest_path(m))
            continue;
        if (m->distance[j] == INFINITY)
            m->seen[m->seen_count++] = j;
        m->distance[j] = distance;
        m->came_from[j] = i;
        if (m->row_of[j] < 0)
            m->end = j;
        else
            key_heap_push(&m->nearest, -distance, j);
    }
}

/* Dijkstra's method. False if no path leads from the row to an unmatched column. */
static bool search(Matcher *m, int row) {
    m->end = -1, m->seen_count = 0, m->nearest.count = 0;
    reach_from(m, row, 0);
    while (m->nearest.count > 0 && -m->nearest.slot->key < shortest_path(m)) {
        const int j = key_heap_pop(&m->nearest).item;
        if (!m->settled[j]) {
            m->settled[j] = true;
            reach_from(m, m->row_of[j], m->distance[j]);
        }
    }
    return m->end >= 0;
}

static void augment(Matcher *m, int row) {
    const double length = shortest_path(m);
    m->u[row] += length;
    for (int s = 0; s < m->seen_count; s++) {
        const int j = m->seen[s];
        if (m->settled[j]) {
            m->u[m->row_of[j]] += length - m->distance[j];
            m->v[j] -= length - m->distance[j];
        }
        m->settled[j] = false;
        m->distance[j] = INFINITY;
    }
    for (int j = m->end; j >= 0;) {
        const int i = m->came_from[j], freed = m->column_of[i];
        m->column_of[i] = j, m->row_of[j] = i;
        j = freed;
    }
}

static int nearest_power(double power) {
    return (int)lround(fmax(-1e8, fmin(power, 1e8)));
}

static fcfv_status match(const fcfv_csr *csr, Matching matching, Pool *pool, fcfv_error *error) {
    const int size = csr->size;
    Matcher m = {.csr = csr,
                 .cost = NEW(pool, double, csr->start[size]),
                 .u = NEW(pool, double, size),
                 .v = NEW(pool, double, size),
                 .column_of = matching.column_of,
                 .row_of = NEW(pool, int, size),
                 .distance = NEW(pool, double, size),
                 .came_from = NEW(pool, int, size),
                 .settled = NEW(pool, bool, size),
                 .seen = NEW(pool, int, size),
                 .nearest.slot = NEW(pool, Keyed, csr->start[size])};
    TRY(pool_check(pool, error));
    find_costs(&m);
    match_cheapest(&m);
    for (int i = 0; i < size; i++) {
        if (m.column_of[i] >= 0)
            continue;
        if (search(&m, i))
            augment(&m, i);
        else if (m.seen_count == 0)
            return FAIL(error, FCFV_SINGULAR, "the matrix is singular: row %d is zero", i + 1);
        else
            return FAIL(error, FCFV_SINGULAR,
                        "the matrix is singular: %d rows, among them row %d, have all their "
                        "nonzero entries in %d of the columns",
                        m.seen_count + 1, i + 1, m.seen_count);
    }
    for (int i = 0; i < size; i++) {
        matching.row_power[i] = nearest_power(m.u[i]);
        matching.column_power[i] = nearest_power(m.v[i]);
    }
    return FCFV_OK;
}

fcfv_status match_rows(const fcfv_csr *csr, Matching matching, fcfv_error *error) {
    Pool pool = {0};
    const fcfv_status status = match(csr, matching, &pool, error);
    pool_free(&pool);
    return status;
}
