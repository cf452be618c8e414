/* Saddle-point matrices [A B; C 0]. A matching serves them badly: the rows of C that it picks
 * cancel each other, which gives zero pivots. Instead each unknown of the zero block waits for all
 * of its neighbours, so that a leading block holds whole rows of C, and those are independent. */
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

/* A counting sort, by twice the rank that each node must follow, plus one if it waits. */
static void delay(const Matrix *matrix, const bool *waits, int *order, int *key, int *start) {
    for (int k = 0; k < matrix->nodes; k++)
        key[order[k]] = 2 * k;
    for (int i = 0; i < matrix->nodes; i++) {
        for (int64_t k = matrix->start[i]; waits[i] && k < matrix->start[i + 1]; k++)
            if (!waits[matrix->column[k]])
                key[i] = MAX(key[i], key[matrix->column[k]] + 1);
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
