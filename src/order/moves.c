/* A pass moves vertices from one side only, best gain first and the latest among equals, and then
 * goes back to the cheapest cut that it met. In this way it peels whole layers off a flat cut,
 * where each single move gains nothing. Gains only rise during such a pass, so a vertex is simply
 * queued again, and its older entries are skipped. */
#include "order/moves.h"

#include <limits.h>
#include <string.h>

enum { MAX_PASSES = 12 };

fcfv_status mover_create(Mover *mover, const Graph *graph, const Balance *balance, Pool *pool) {
    const int vertices = graph->vertices;
    *mover = (Mover){.balance = balance,
                     .degree = NEW(pool, int, vertices),
                     .across = NEW(pool, int, vertices),
                     .moved = NEW(pool, int, vertices),
                     .entry = NEW(pool, QueueEntry, 1 + vertices + graph->start[vertices] / 2)};
    return pool_check(pool, NULL);
}

void mover_start(Mover *mover, const Graph *graph, Side *side) {
    int64_t all_degrees = 0, all_across = 0;
    int second_weight = 0;
    for (int v = 0; v < graph->vertices; v++) {
        int degree = 0, across = 0;
        for (int e = graph->start[v]; e < graph->start[v + 1]; e++) {
            degree += graph->edge[e].weight;
            across += graph->edge[e].weight * (side[graph->edge[e].to] ^ side[v]);
        }
        all_degrees += mover->degree[v] = degree;
        all_across += mover->across[v] = across;
        second_weight += side[v] * graph->weight[v];
    }
    mover->graph = graph;
    mover->cut =
        (Cut){side, {graph->total_weight - second_weight, second_weight}, (int)(all_across / 2)};
    mover->shift = 0;
    while (all_degrees >> mover->shift > (int64_t)graph->vertices * (BUCKETS / 2))
        mover->shift++;
}

/* By how much the cut shrinks if v changes sides. */
static inline int gain(const Mover *mover, int v) {
    return mover->across[v] - (mover->degree[v] - mover->across[v]);
}

static void clear_queue(Mover *mover) {
    memset(mover->top, 0, sizeof mover->top);
    mover->entries = mover->highest = 0;
}

static inline void push(Mover *mover, int v) {
    const int scaled = BUCKETS / 2 + (gain(mover, v) >> mover->shift);
    const int bucket = MIN(MAX(scaled, 0), BUCKETS - 1);
    mover->entry[++mover->entries] = (QueueEntry){v, mover->top[bucket]};
    mover->top[bucket] = mover->entries;
    mover->highest = MAX(mover->highest, bucket);
}

/* The best vertex that is still on side `from`, or -1. */
static inline int pop(Mover *mover, int from) {
    for (; mover->highest >= 0; mover->highest--)
        for (int *top = &mover->top[mover->highest]; *top;) {
            const QueueEntry entry = mover->entry[*top];
            *top = entry.below;
            if (mover->cut.side[entry.vertex] == from)
                return entry.vertex;
        }
    return -1;
}

ALWAYS_INLINE void move(Mover *mover, int v, bool queue_neighbours) {
    const Graph *graph = mover->graph;
    Cut *cut = &mover->cut;
    const int from = cut->side[v], last = graph->start[v + 1];
    cut->side[v] ^= 1;
    cut->size -= gain(mover, v);
    cut->weight[from] -= graph->weight[v];
    cut->weight[1 - from] += graph->weight[v];
    mover->across[v] = mover->degree[v] - mover->across[v];
    for (int e = graph->start[v]; e < last; e++) {
        const Edge edge = graph->edge[e];
        const bool left_behind = cut->side[edge.to] == from;
        mover->across[edge.to] += left_behind ? edge.weight : -edge.weight;
        if (queue_neighbours && left_behind)
            push(mover, edge.to);
    }
}

/* Gives up after `patience` moves in vain. Returns whether the cut improved. */
static bool move_queued(Mover *mover, int from, int patience) {
    double best_cost = cut_cost(&mover->cut, mover->balance);
    int moves = 0, best_moves = 0;
    while (moves - best_moves < patience) {
        const int v = pop(mover, from);
        if (v < 0)
            break;
        move(mover, v, true);
        mover->moved[moves++] = v;
        const double cost = cut_cost(&mover->cut, mover->balance);
        if (cost < best_cost) {
            best_cost = cost;
            best_moves = moves;
        }
    }
    while (moves > best_moves)
        move(mover, mover->moved[--moves], false);
    return best_moves > 0;
}

void mover_grow(Mover *mover, int seed) {
    clear_queue(mover);
    push(mover, seed);
    move_queued(mover, 0, MAX(4, mover->graph->vertices / 4));
}

static bool pass(Mover *mover, int from) {
    clear_queue(mover);
    int boundary = 0;
    for (int v = 0; v < mover->graph->vertices; v++)
        if (mover->across[v] > 0 && mover->cut.side[v] == from) {
            push(mover, v);
            boundary++;
        }
    return move_queued(mover, from, 10 + boundary);
}

void mover_refine(Mover *mover) {
    const int heavier = mover->cut.weight[1] > mover->cut.weight[0];
    for (int k = 0; k < MAX_PASSES; k++)
        if (!pass(mover, (heavier + k) % 2) && k > 0)
            break;
}
