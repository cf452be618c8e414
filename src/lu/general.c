#include "lu/general.h"

#include <string.h>

#include "base/numeric.h"
#include "base/random.h"

/* The pattern of B + B^T + I, for the matched matrix B. Lists have no repeats and no order. */
typedef struct {
    int size;
    int64_t *start;
    int *neighbour;
    uint64_t *hash; /* of each list */
    int *mark;
} Pattern;

static void drop_repeats(Pattern *pattern) {
    int64_t kept = 0;
    for (int i = 0; i < pattern->size; i++) {
        const int64_t begin = pattern->start[i];
        pattern->start[i] = kept;
        for (int64_t k = begin; k < pattern->start[i + 1]; k++) {
            const int j = pattern->neighbour[k];
            if (pattern->mark[j] == i + 1)
                continue;
            pattern->mark[j] = i + 1;
            pattern->neighbour[kept++] = j;
            pattern->hash[i] += random_bits(&(Random){(uint64_t)j});
        }
    }
    pattern->start[pattern->size] = kept;
}

static fcfv_status symmetrise(Pattern *pattern, const fcfv_csr *csr, const int *column_of,
                              Pool *pool, fcfv_error *error) {
    const int size = csr->size;
    *pattern =
        (Pattern){size, NEW(pool, int64_t, size + 1), NEW(pool, int, 2 * csr->start[size] + size),
                  NEW(pool, uint64_t, size), NEW(pool, int, size)};
    TRY(pool_check(pool, error));
    int64_t *start = pattern->start;
    for (int i = 0; i < size; i++) {
        start[column_of[i]] += 1 + csr->start[i + 1] - csr->start[i];
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++)
            start[csr->column[k]]++;
    }
    for (int i = 0; i < size; i++)
        start[i + 1] += start[i];
    for (int i = 0; i < size; i++) {
        pattern->neighbour[--start[i]] = i;
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++) {
            pattern->neighbour[--start[column_of[i]]] = csr->column[k];
            pattern->neighbour[--start[csr->column[k]]] = column_of[i];
        }
    }
    drop_repeats(pattern);
    return FCFV_OK;
}

/* Whether j has the neighbours of i, which are marked with -1 - i. */
static bool same_neighbours(const Pattern *pattern, int i, int j) {
    const int64_t *start = pattern->start;
    bool same =
        pattern->hash[i] == pattern->hash[j] && start[i + 1] - start[i] == start[j + 1] - start[j];
    for (int64_t k = start[j]; same && k < start[j + 1]; k++)
        same = pattern->mark[pattern->neighbour[k]] == -1 - i;
    return same;
}

/* Unknowns with the same neighbours form a node, which makes the graph to order far smaller.
 * `leader` receives one column of each node. */
static void group_unknowns(General *general, const Pattern *pattern, int *leader) {
    Matrix *matrix = &general->matrix;
    memset(general->unknown, -1, (size_t)pattern->size * sizeof(int));
    for (int i = 0, next = 0; i < pattern->size; i++) {
        if (general->unknown[i] >= 0)
            continue;
        for (int64_t k = pattern->start[i]; k < pattern->start[i + 1]; k++)
            pattern->mark[pattern->neighbour[k]] = -1 - i;
        const int first = general->unknown[i] = next++;
        for (int64_t k = pattern->start[i + 1] - 1; k >= pattern->start[i]; k--) {
            const int j = pattern->neighbour[k];
            if (general->unknown[j] < 0 && next - first < MAX_NODE_SIZE &&
                same_neighbours(pattern, i, j))
                general->unknown[j] = next++;
        }
        for (int u = first; u < next; u++)
            general->node[u] = matrix->nodes;
        leader[matrix->nodes++] = i;
        matrix->first[matrix->nodes] = next;
    }
}

/* Each node, from the last, enters itself in its neighbours' lists, which leaves them ascending.
 * Without `column` it only counts. */
static void join_nodes(General *general, const Pattern *pattern, const int *leader) {
    Matrix *matrix = &general->matrix;
    for (int i = matrix->nodes - 1; i >= 0; i--) {
        for (int64_t k = pattern->start[leader[i]]; k < pattern->start[leader[i] + 1]; k++) {
            const int j = general->node[general->unknown[pattern->neighbour[k]]];
            if (leader[j] != pattern->neighbour[k])
                continue;
            if (matrix->column)
                matrix->column[--matrix->start[j]] = i;
            else
                matrix->start[j]++;
        }
    }
}

static fcfv_status build_pattern(General *general, const fcfv_csr *csr, Pool *scratch,
                                 fcfv_error *error) {
    Pattern pattern;
    Matrix *matrix = &general->matrix;
    int *leader = NEW(scratch, int, csr->size);
    TRY(symmetrise(&pattern, csr, general->matching.column_of, scratch, error));
    group_unknowns(general, &pattern, leader);
    for (int i = 0; i < csr->size; i++)
        general->row[general->unknown[general->matching.column_of[i]]] = i;

    matrix->start = NEW(&general->pool, int64_t, matrix->nodes + 1);
    general->work = NEW(&general->pool, int, matrix->nodes);
    TRY(pool_check(&general->pool, error));
    join_nodes(general, &pattern, leader);
    for (int i = 0; i < matrix->nodes; i++)
        matrix->start[i + 1] += matrix->start[i];
    matrix->column = NEW(&general->pool, int, matrix->start[matrix->nodes]);
    TRY(pool_check(&general->pool, error));
    join_nodes(general, &pattern, leader);
    return matrix_allocate_values(matrix, &general->pool, error);
}

fcfv_status general_build(General *general, const fcfv_csr *csr, bool match, fcfv_error *error) {
    *general = (General){0};
    Pool *pool = &general->pool, scratch = {0};
    general->matching =
        (Matching){NEW(pool, int, csr->size), NEW(pool, int, csr->size), NEW(pool, int, csr->size)};
    general->unknown = NEW(pool, int, csr->size);
    general->row = NEW(pool, int, csr->size);
    general->node = NEW(pool, int, csr->size);
    general->matrix.first = NEW(pool, int, csr->size + 1);
    TRY(pool_check(pool, error));
    for (int i = 0; i < csr->size; i++)
        general->matching.column_of[i] = i;
    if (match)
        TRY(match_rows(csr, general->matching, error));
    const fcfv_status status = build_pattern(general, csr, &scratch, error);
    pool_free(&scratch);
    return status;
}

void general_set_values(General *general, const fcfv_csr *csr) {
    const Matrix *matrix = &general->matrix;
    const Matching *matching = &general->matching;
    int *shift = general->work; /* from a node's unknowns to their columns in the strip */
    memset(matrix->value, 0, (size_t)matrix_entries(matrix) * sizeof(double));
    for (int node = 0; node < matrix->nodes; node++) {
        int width = 0;
        for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
            shift[matrix->column[k]] = width - matrix->first[matrix->column[k]];
            width += node_size(matrix, matrix->column[k]);
        }
        const int64_t rows = node_size(matrix, node);
        for (int r = 0; r < rows; r++) {
            const int i = general->row[matrix->first[node] + r];
            for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++) {
                const int j = csr->column[k], u = general->unknown[j];
                const int power = matching->row_power[i] + matching->column_power[j];
                matrix->value[matrix->offset[node] + (shift[general->node[u]] + u) * rows + r] +=
                    power ? ldexp(csr->value[k], power) : csr->value[k];
            }
        }
    }
}
