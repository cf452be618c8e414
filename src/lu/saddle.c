/* Saddle-point matrices [A B; C 0]. A matching serves them badly: the rows of C that it picks
 * cancel each other, which gives zero pivots. Instead each unknown of the zero block waits for all
 * of its neighbours, so that a leading block holds whole rows of C, and those are independent.
 *
 * A long column is not waited for, since all the rows of C that meet it would follow it, and fill.
 * Each such column can cost one pivot, which is then perturbed; refinement makes up for that. */
#include "base/numeric.h"
#include "lu/general.h"
#include "order/order.h"

static bool is_zero_on_diagonal(const fcfv_csr *csr, int i) {
    double diagonal = 0;
    for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++)
        diagonal += csr->column[k] == i ? csr->value[k] : 0;
    return diagonal == 0;
}

bool find_zero_block(const fcfv_csr *csr, bool *zero) {
    for (int i = 0; i < csr->size; i++)
        zero[i] = is_zero_on_diagonal(csr, i);
    for (int i = 0; i < csr->size; i++)
        for (int64_t k = csr->start[i]; zero[i] && k < csr->start[i + 1]; k++)
            if (zero[csr->column[k]] && csr->column[k] != i && csr->value[k] != 0)
                return false;
    return true;
}

/* Its neighbours, joined in pairs, would be more than the whole matrix. */
static bool is_long(const Matrix *matrix, int node) {
    const int64_t blocks = matrix->start[node + 1] - matrix->start[node];
    return blocks * blocks > matrix->start[matrix->nodes];
}

/* The key of the last neighbour that node i must follow, or -1. */
static int last_awaited(const Matrix *matrix, const bool *waits, const int *key, int i) {
    int last_short = -1, last = -1;
    for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++) {
        const int j = matrix->column[k];
        if (waits[j])
            continue;
        last = MAX(last, key[j]);
        if (!is_long(matrix, j))
            last_short = MAX(last_short, key[j]);
    }
    return last_short >= 0 ? last_short : last;
}

/* A counting sort, by twice the rank that each node must follow, plus one if it waits. */
static void delay(const Matrix *matrix, const bool *waits, int *order, int *key, int *start) {
    for (int k = 0; k < matrix->nodes; k++)
        key[order[k]] = 2 * k;
    for (int i = 0; i < matrix->nodes; i++) {
        const int earliest = waits[i] ? last_awaited(matrix, waits, key, i) + 1 : 0;
        key[i] = MAX(key[i], earliest);
        start[key[i] + 1]++;
    }
    for (int k = 0; k < 2 * matrix->nodes; k++)
        start[k + 1] += start[k];
    for (int i = 0; i < matrix->nodes; i++)
        order[start[key[i]]++] = i;
}

fcfv_status general_order(General *general, const bool *zero, int *order, Pool *scratch,
                          fcfv_error *error) {
    Matrix *matrix = &general->matrix;
    TRY(order_matrix(matrix, order, error));
    if (!zero)
        return FCFV_OK;
    bool *waits = NEW(&general->pool, bool, matrix->nodes);
    int *key = NEW(scratch, int, matrix->nodes), *start = NEW(scratch, int, 2 * matrix->nodes + 1);
    TRY(pool_check(&general->pool, error));
    TRY(pool_check(scratch, error));
    for (int j = 0; j < matrix_unknowns(matrix); j++)
        waits[general->node[general->unknown[j]]] |= zero[j];
    delay(matrix, waits, order, key, start);
    /* Once the order is made, this mark only keeps a node last in its front. */
    matrix->constraint = waits;
    return FCFV_OK;
}
