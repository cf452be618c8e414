/* The kernels here take nodes of any size and arrangement. small_blocks.c has faster twins. */
#include "linear/schwarz/transfer.h"

#include <string.h>

#include "linear/schwarz/small_blocks.h"

/* Fewer parts are not worth waking the threads for. */
enum { THREADED_PARTS = 16 };
enum { NODES_PER_TASK = 1024 };

/* One unknown's row of P, within the columns of one part. */
typedef struct {
    Columns columns;
    float shape[MAX_SHAPES];
} Row;

ALWAYS_INLINE Row row_of(const CoarseSpace *space, int node, int unknown, int part) {
    Row row = {.columns = columns_of(space, unknown)};
    const float *shape = shape_in_part(space, node, part);
    if (!space->gradient || space->hints->degree_of[unknown] == 0) {
        memcpy(row.shape, shape, sizeof row.shape);
        return row;
    }
    const float *slope = space->hints->slope[unknown], share = shape[0];
    for (int a = 1; a < MAX_SHAPES; a++) {
        const float *gradient = space->gradient[part][a];
        row.shape[a] =
            share * (gradient[0] * slope[0] + gradient[1] * slope[1] + gradient[2] * slope[2]);
    }
    return row;
}

static void restrict_part(const CoarseSpace *space, int part, const double *fine, double *coarse) {
    const int *first = space->matrix->first, *node = list_items(&space->parts.nodes, part);
    double *sum = coarse + part * space->part_unknowns;
    memset(sum, 0, (size_t)space->part_unknowns * sizeof(double));
    for (int i = 0; i < list_length(&space->parts.nodes, part); i++) {
        for (int u = first[node[i]]; u < first[node[i] + 1]; u++) {
            const Row row = row_of(space, node[i], u, part);
            for (int a = 0; a < row.columns.shapes; a++)
                sum[row.columns.first + a * row.columns.stride] += row.shape[a] * fine[u];
        }
    }
}

void transfer_restrict(const CoarseSpace *space, const double *fine, double *coarse) {
#pragma omp parallel for schedule(static) if (space->parts.nodes.count > THREADED_PARTS)
    for (int part = 0; part < space->parts.nodes.count; part++)
        (space->small_blocks ? small_blocks_restrict : restrict_part)(space, part, fine, coarse);
}

static double prolonged(const CoarseSpace *space, int node, int unknown, const double *coarse) {
    double sum = 0;
    for (int side = 0; side < parts_of_node(space, node); side++) {
        const int part = space->parts.of_node[node][side];
        const double *value = coarse + part * space->part_unknowns;
        const Row row = row_of(space, node, unknown, part);
        for (int a = 0; a < row.columns.shapes; a++)
            sum += row.shape[a] * value[row.columns.first + a * row.columns.stride];
    }
    return sum;
}

static void prolong_nodes(const CoarseSpace *space, int begin, int end, const double *coarse,
                          double *fine) {
    for (int node = begin; node < end; node++)
        for (int u = space->matrix->first[node]; u < space->matrix->first[node + 1]; u++)
            fine[u] = prolonged(space, node, u, coarse);
}

void transfer_prolong(const CoarseSpace *space, const double *coarse, double *fine) {
    const int nodes = space->matrix->nodes;
#pragma omp parallel for schedule(static) if (space->parts.nodes.count > THREADED_PARTS)
    for (int begin = 0; begin < nodes; begin += NODES_PER_TASK) {
        const int end = MIN(begin + NODES_PER_TASK, nodes);
        (space->small_blocks ? small_blocks_prolong : prolong_nodes)(space, begin, end, coarse,
                                                                     fine);
    }
}

/* Two parts are joined if a node of one is joined to a node of the other. */
static fcfv_status find_neighbours(const CoarseSpace *space, Lists *neighbours, Pool *scratch,
                                   Pool *pool, fcfv_error *error) {
    const Matrix *matrix = space->matrix;
    const Lists pattern = lists_of_pattern(matrix);
    Lists reached, holders = {matrix->nodes, NEW(scratch, int64_t, matrix->nodes + 1),
                              NEW(scratch, int, 2 * (size_t)matrix->nodes)};
    TRY(pool_check(scratch, error));
    for (int i = 0; i < matrix->nodes; i++) {
        memcpy(holders.item + holders.start[i], space->parts.of_node[i], 2 * sizeof(int));
        holders.start[i + 1] = holders.start[i] + parts_of_node(space, i);
    }
    TRY(lists_compose(&space->parts.nodes, &pattern, matrix->nodes, &reached, scratch, error));
    return lists_compose(&reached, &holders, reached.count, neighbours, pool, error);
}

fcfv_status transfer_pattern(const CoarseSpace *space, Matrix *coarse, Pool *pool,
                             fcfv_error *error) {
    Pool scratch = {0};
    Lists neighbours;
    const fcfv_status status = find_neighbours(space, &neighbours, &scratch, pool, error);
    pool_free(&scratch);
    TRY(status);
    *coarse = (Matrix){.nodes = neighbours.count,
                       .first = NEW(pool, int, neighbours.count + 1),
                       .start = neighbours.start,
                       .column = neighbours.item};
    TRY(pool_check(pool, error));
    for (int part = 0; part <= coarse->nodes; part++)
        coarse->first[part] = part * space->part_unknowns;
    return matrix_allocate_values(coarse, pool, error);
}

/* strip += P_i^T A_ij P_j, for the columns of P that belong to one part of node j. */
ALWAYS_INLINE void project_block(const CoarseSpace *space, const Row *left, int rows, int j,
                                 int part, const double *block, double *sum) {
    const int n = space->part_unknowns, first = space->matrix->first[j];
    for (int c = 0; c < node_size(space->matrix, j); c++, block += rows) {
        const Row right = row_of(space, j, first + c, part);
        if (right.columns.shapes == 0)
            continue;
        double column[MAX_NODE_SIZE];
        memset(column, 0, (size_t)n * sizeof(double));
        for (int r = 0; r < rows; r++)
            for (int a = 0; a < left[r].columns.shapes; a++)
                column[left[r].columns.first + a * left[r].columns.stride] +=
                    left[r].shape[a] * block[r];
        for (int b = 0; b < right.columns.shapes; b++) {
            double *to = sum + (right.columns.first + b * right.columns.stride) * n;
            for (int k = 0; k < n; k++)
                to[k] += right.shape[b] * column[k];
        }
    }
}

/* Adds to the strip of the coarse matrix's node `part`. */
VECTORISED static void project_part(const CoarseSpace *space, int part, Matrix *coarse) {
    const Matrix *matrix = space->matrix;
    for (int n = 0; n < list_length(&space->parts.nodes, part); n++) {
        const int i = list_items(&space->parts.nodes, part)[n], rows = node_size(matrix, i);
        const double *block = matrix->value + matrix->offset[i];
        Row left[MAX_NODE_SIZE];
        for (int r = 0; r < rows; r++)
            left[r] = row_of(space, i, matrix->first[i] + r, part);
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
            const int j = matrix->column[k], *other = space->parts.of_node[j];
            for (int side = 0; side < parts_of_node(space, j); side++)
                project_block(space, left, rows, j, other[side], block,
                              coarse_block(coarse, part, other[side]));
            block += rows * node_size(matrix, j);
        }
    }
}

/* A column of P that is zero leaves an empty row, which gets a unit diagonal. */
static void fill_empty_rows(Matrix *coarse, int part) {
    const int n = node_size(coarse, part);
    for (int r = 0; r < n; r++) {
        bool empty = true;
        for (int64_t k = coarse->offset[part] + r; empty && k < coarse->offset[part + 1]; k += n)
            empty = coarse->value[k] == 0;
        if (empty)
            matrix_block(coarse, part, part)[r * n + r] = 1;
    }
}

void transfer_matrix(const CoarseSpace *space, Matrix *coarse) {
#pragma omp parallel for schedule(dynamic, 4)
    for (int part = 0; part < coarse->nodes; part++) {
        memset(coarse->value + coarse->offset[part], 0,
               (size_t)(coarse->offset[part + 1] - coarse->offset[part]) * sizeof(double));
        (space->small_blocks ? small_blocks_project : project_part)(space, part, coarse);
        fill_empty_rows(coarse, part);
    }
}
