/* The memory that a factorisation or a solve needs beside the factors. */
#include <omp.h>

#include "base/numeric.h"
#include "lu/factors.h"

static int threads_available(const LuAnalysis *analysis) {
    if (analysis->graph.tasks == 0 || omp_get_level() > 0)
        return 1;
    return omp_get_max_threads();
}

int workspace_threads(const LuWorkspace *workspace, const LuAnalysis *analysis) {
    return MIN(threads_available(analysis), (int)workspace->size.threads);
}

static WorkspaceSize size_needed(const LuAnalysis *analysis, LuPrecision precision) {
    const size_t real = real_size(precision), rows = (size_t)analysis->most_rows + PADDING;
    const size_t tile =
        MIN(rows, (size_t)tile_height(analysis) + PADDING) * (analysis->widest_panel + PADDING);
    return (WorkspaceSize){.threads = (size_t)threads_available(analysis),
                           .by_place = ((size_t)analysis->unknowns + PADDING) * real,
                           .block = MAX(tile, rows * PADDING) * real,
                           .segments = rows * sizeof(Segment),
                           .shared = (analysis->unknowns + analysis->spill_size + PADDING) * real,
                           .tasks = (size_t)analysis->graph.tasks};
}

size_t workspace_bytes(const LuAnalysis *analysis, LuPrecision precision) {
    const WorkspaceSize size = size_needed(analysis, precision);
    return sizeof(LuWorkspace) +
           size.threads * (sizeof(Scratch) + size.by_place + size.block + size.segments) +
           size.shared + size.tasks * (TASK_BYTES + sizeof(double));
}

static bool grow(size_t *size, size_t needed) {
    const bool small = *size < needed;
    *size = MAX(*size, needed);
    return small;
}

static void *allocate_aligned(Pool *pool, size_t bytes) {
    char *memory = NEW(pool, char, bytes + CACHE_LINE);
    return memory ? memory + -(uintptr_t)memory % CACHE_LINE : NULL;
}

/* Leaves the workspace as it was if there is no memory. */
static fcfv_status allocate_arrays(LuWorkspace *workspace, WorkspaceSize size, fcfv_error *error) {
    LuWorkspace grown = {.own = workspace->own, .size = size, .monitor = workspace->monitor};
    Pool *pool = &grown.arrays;
    grown.shared = NEW(pool, char, size.shared);
    grown.queue = pool_allocate(pool, size.tasks, TASK_BYTES);
    grown.seconds = NEW(pool, double, size.tasks);
    grown.scratch = NEW(pool, Scratch, size.threads);
    for (size_t t = 0; grown.scratch && t < size.threads; t++)
        grown.scratch[t] =
            (Scratch){NEW(pool, char, size.by_place), allocate_aligned(pool, size.block),
                      pool_allocate(pool, size.segments, 1)};
    const fcfv_status status = pool_check(pool, error);
    pool_free(status == FCFV_OK ? &workspace->arrays : pool);
    if (status == FCFV_OK)
        *workspace = grown;
    return status;
}

fcfv_status lu_workspace_fit(LuWorkspace **workspace, const LuAnalysis *analysis,
                             LuPrecision precision, fcfv_error *error) {
    if (!*workspace) {
        Pool pool = {0};
        LuWorkspace *made = NEW(&pool, LuWorkspace, 1);
        TRY(pool_check(&pool, error));
        made->own = pool;
        *workspace = made;
    }
    const WorkspaceSize needed = size_needed(analysis, precision);
    WorkspaceSize size = (*workspace)->size;
    bool grown = grow(&size.threads, needed.threads);
    grown |= grow(&size.by_place, needed.by_place);
    grown |= grow(&size.block, needed.block);
    grown |= grow(&size.segments, needed.segments);
    grown |= grow(&size.shared, needed.shared);
    grown |= grow(&size.tasks, needed.tasks);
    return grown ? allocate_arrays(*workspace, size, error) : FCFV_OK;
}

void lu_workspace_watch(LuWorkspace *workspace, Monitor *monitor) {
    workspace->monitor = monitor;
}

void lu_workspace_free(LuWorkspace *workspace) {
    if (workspace) {
        pool_free(&workspace->arrays);
        pool_free(&workspace->own);
    }
}
