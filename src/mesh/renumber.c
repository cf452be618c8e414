/* Orders the cells so that neighbours lie near each other in memory.
 *
 * Each connected piece is cut into compact clusters, grown breadth first from the edge of those
 * before, and each cluster again into smaller ones. Only the connections count, so stretching and
 * grading make no difference. */
#include "mesh/build.h"

/* About what the second-level and first-level caches hold. */
enum { LARGE_CLUSTER = 8192, SMALL_CLUSTER = 128 };

typedef enum { FREE, WAITING, TAKEN } State;

typedef struct {
    const int *start, *across;
    uint8_t *state;
    int *waiting, waiters; /* free cells beside finished clusters: the seeds */
    int *order, placed;
} Growth;

static void grow_cluster(Growth *growth, int seed, int size) {
    const int first = growth->placed;
    growth->order[growth->placed++] = seed;
    growth->state[seed] = TAKEN;
    for (int i = first; i < growth->placed; i++) {
        const int cell = growth->order[i];
        for (int s = growth->start[cell]; s < growth->start[cell + 1]; s++) {
            const int next = growth->across[s];
            if (next < 0 || growth->state[next] == TAKEN)
                continue;
            if (growth->placed - first < size) {
                growth->order[growth->placed++] = next;
                growth->state[next] = TAKEN;
            } else if (growth->state[next] == FREE) {
                growth->waiting[growth->waiters++] = next;
                growth->state[next] = WAITING;
            }
        }
    }
}

/* Places every free cell that can be reached from the seed. */
static void grow_region(Growth *growth, int seed, int size) {
    growth->waiting[0] = seed;
    growth->waiters = 1;
    for (int i = 0; i < growth->waiters; i++)
        if (growth->state[growth->waiting[i]] != TAKEN)
            grow_cluster(growth, growth->waiting[i], size);
}

static void refine(Growth *growth, const int *cell, int count) {
    for (int i = 0; i < count; i++)
        growth->state[cell[i]] = FREE;
    for (int i = 0; i < count; i++)
        if (growth->state[cell[i]] == FREE)
            grow_region(growth, cell[i], SMALL_CLUSTER);
}

fcfv_status order_cells(Builder *builder, fcfv_error *error) {
    Mesh *mesh = builder->mesh;
    Pool *scratch = &builder->draft->pool;
    const int cells = mesh->cells = builder->draft->cells.count;
    mesh->cell_of_file = NEW(&mesh->pool, int, cells);
    mesh->file_of_cell = NEW(&mesh->pool, int, cells);
    mesh->cell_piece = NEW(&mesh->pool, int, cells);
    Growth growth = {.start = builder->side_start, .across = builder->across};
    growth.state = NEW(scratch, uint8_t, cells);
    growth.waiting = NEW(scratch, int, cells);
    TRY(pool_check(&mesh->pool, error));
    TRY(pool_check(scratch, error));

    int *coarse = growth.order = mesh->cell_of_file; /* borrowed until the end */
    for (int c = 0; c < cells; c++) {
        if (growth.state[c] != FREE)
            continue;
        const int first = growth.placed;
        grow_region(&growth, c, LARGE_CLUSTER);
        for (int i = first; i < growth.placed; i++)
            mesh->cell_piece[i] = mesh->pieces;
        mesh->pieces++;
    }
    growth.order = mesh->file_of_cell;
    growth.placed = 0;
    for (int first = 0; first < cells; first += LARGE_CLUSTER)
        refine(&growth, coarse + first, MIN(LARGE_CLUSTER, cells - first));
    for (int c = 0; c < cells; c++)
        mesh->cell_of_file[mesh->file_of_cell[c]] = c;
    return FCFV_OK;
}

/* Fills `start` for lists that are put in the mesh's order. */
static void move_starts(const Mesh *mesh, const int *old_start, int *start) {
    for (int c = 0; c < mesh->cells; c++) {
        const int *old = old_start + mesh->file_of_cell[c];
        start[c + 1] = start[c] + old[1] - old[0];
    }
}

static fcfv_status move_corners(Draft *draft, const Mesh *mesh, fcfv_error *error) {
    const DraftLists old = draft->cells;
    int *start = NEW(&draft->pool, int, old.count + 1);
    int *index = NEW(&draft->pool, int, old.start[old.count]);
    uint8_t *type = NEW(&draft->pool, uint8_t, old.count);
    TRY(pool_check(&draft->pool, error));
    move_starts(mesh, old.start, start);
#pragma omp parallel for if (mesh->cells > THREADED_ITEMS)
    for (int c = 0; c < mesh->cells; c++) {
        const int source = mesh->file_of_cell[c];
        type[c] = draft->cell_type[source];
        for (int k = 0; k < start[c + 1] - start[c]; k++)
            index[start[c] + k] = old.index[old.start[source] + k];
    }
    pool_release(&draft->pool, old.start);
    pool_release(&draft->pool, old.index);
    draft->cells = (DraftLists){.count = old.count, .start = start, .index = index};
    draft->cell_type = type;
    return FCFV_OK;
}

fcfv_status move_cells(Builder *builder, fcfv_error *error) {
    const Builder old = *builder;
    const Mesh *mesh = old.mesh;
    Pool *scratch = &old.draft->pool;
    TRY(move_corners(old.draft, mesh, error));
    int *start = builder->side_start = NEW(scratch, int, mesh->cells + 1);
    builder->across = NEW(scratch, int, old.side_start[mesh->cells]);
    builder->twin = NEW(scratch, uint8_t, old.side_start[mesh->cells]);
    TRY(pool_check(scratch, error));
    move_starts(mesh, old.side_start, start);
#pragma omp parallel for if (mesh->cells > THREADED_ITEMS)
    for (int c = 0; c < mesh->cells; c++)
        for (int s = start[c], from = old.side_start[mesh->file_of_cell[c]]; s < start[c + 1];
             s++, from++) {
            builder->across[s] = old.across[from] < 0 ? -1 : mesh->cell_of_file[old.across[from]];
            builder->twin[s] = old.twin[from];
        }
    for (int m = 0; m < old.draft->marks.count; m++)
        if (old.mark_side[m].cell >= 0)
            old.mark_side[m].cell = mesh->cell_of_file[old.mark_side[m].cell];
    pool_release(scratch, old.side_start);
    pool_release(scratch, old.across);
    pool_release(scratch, old.twin);
    return FCFV_OK;
}
