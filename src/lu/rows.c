/* The rows of each front: those of its children and the neighbours of its nodes, as far as they lie
 * beyond its pivots. They are found and kept as runs of consecutive places. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "lu/analysis.h"

enum { SHORT_LIST = 48 };

typedef struct {
    Pool *pool;
    Run *run;
    int count, capacity;
} RunList;

/* Adds the part of a run from `floor` on. A failure is remembered by the pool. */
static void append(RunList *list, Run run, int floor) {
    const int first = MAX(run.first, floor), end = run.first + run.length;
    if (first >= end || list->pool->refused)
        return;
    if (list->count == list->capacity) {
        const size_t wanted = 2 * (size_t)list->capacity;
        Run *grown =
            pool_resize(list->pool, list->run, wanted > INT_MAX ? SIZE_MAX : wanted, sizeof(Run));
        if (!grown)
            return;
        list->run = grown;
        list->capacity = (int)wanted;
    }
    list->run[list->count++] = (Run){first, end - first};
}

static int compare_runs(const void *a, const void *b) {
    return ((const Run *)a)->first - ((const Run *)b)->first;
}

static void sort_runs(Run *run, int count) {
    if (count > SHORT_LIST) {
        qsort(run, (size_t)count, sizeof *run, compare_runs);
        return;
    }
    for (int i = 1; i < count; i++) {
        const Run moving = run[i];
        int j = i;
        for (; j > 0 && run[j - 1].first > moving.first; j--)
            run[j] = run[j - 1];
        run[j] = moving;
    }
}

/* Joins runs that overlap or touch, and returns how many remain. */
static int unite_runs(Run *run, int count) {
    sort_runs(run, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (kept > 0 && run[i].first <= run[kept - 1].first + run[kept - 1].length) {
            Run *last = &run[kept - 1];
            last->length = MAX(last->length, run[i].first + run[i].length - last->first);
        } else {
            run[kept++] = run[i];
        }
    }
    return kept;
}

static void append_neighbours(RunList *list, const LuAnalysis *analysis, const Matrix *matrix,
                              int node, int floor) {
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        const int other = matrix->column[k];
        append(list, (Run){analysis->place[matrix->first[other]], node_size(matrix, other)}, floor);
    }
}

fcfv_status fronts_find_rows(LuAnalysis *analysis, const Matrix *matrix, const int *parent,
                             Pool *scratch, fcfv_error *error) {
    RunList list = {.pool = scratch, .capacity = matrix->nodes + 1};
    list.run = NEW(scratch, Run, list.capacity);
    int *first_child = NEW(scratch, int, analysis->fronts);
    int *sibling = NEW(scratch, int, analysis->fronts);
    TRY(pool_check(scratch, error));
    link_children(analysis->fronts, parent, first_child, sibling);

    Front *front = analysis->front;
    for (int f = 0, slot = 0; f < analysis->fronts; f++) {
        const int end = front[f + 1].first;
        for (int c = first_child[f]; c >= 0; c = sibling[c])
            for (int r = front[c].run; r < front[c + 1].run; r++)
                append(&list, list.run[r], end);
        for (int place = front[f].first; place < end; slot++) {
            append_neighbours(&list, analysis, matrix, analysis->order[slot], end);
            place += node_size(matrix, analysis->order[slot]);
        }
        TRY(pool_check(scratch, error));
        list.count = front[f].run + unite_runs(list.run + front[f].run, list.count - front[f].run);
        front[f + 1].run = list.count;
    }
    analysis->run = NEW(&analysis->pool, Run, list.count);
    TRY(pool_check(&analysis->pool, error));
    memcpy(analysis->run, list.run, (size_t)list.count * sizeof(Run));
    return FCFV_OK;
}
