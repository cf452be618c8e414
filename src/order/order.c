/* Sets aside the nodes whose place is plain, and has the rest dissected. */
#include "order/order.h"

#include "base/numeric.h"
#include "order/steps.h"

/* Up to here, the greedy order alone is nearly as good as dissection, and far quicker. */
enum { SMALL_MATRIX = 600 };

typedef enum { FIRST, MIDDLE, LAST, CONSTRAINT } Stage;

/* A node inside one element causes no fill. A nearly full row would be in every separator. */
static Stage stage_of(const Matrix *matrix, int node) {
    if (matrix->constraint && matrix->constraint[node])
        return CONSTRAINT;
    if (matrix->element) {
        const int *element = matrix->element[node];
        return element[1] < 0 || element[1] == element[0] ? FIRST : MIDDLE;
    }
    const int64_t blocks = matrix->start[node + 1] - matrix->start[node];
    return blocks * blocks > 100 * (int64_t)matrix->nodes ? LAST : MIDDLE;
}

static int list_stage(const Matrix *matrix, Stage stage, int *nodes) {
    int count = 0;
    for (int node = 0; node < matrix->nodes; node++)
        if (stage_of(matrix, node) == stage)
            nodes[count++] = node;
    return count;
}

static fcfv_status order_in_pool(const Matrix *matrix, int *order, Pool *pool, fcfv_error *error) {
    bool *left_out = NEW(pool, bool, matrix->nodes);
    int *others = matrix->constraint ? NEW(pool, int, matrix->nodes) : order;
    TRY(pool_check(pool, error));
    for (int node = 0; node < matrix->nodes; node++)
        left_out[node] = stage_of(matrix, node) != MIDDLE;

    const int first = list_stage(matrix, FIRST, others);
    const int middle = list_stage(matrix, MIDDLE, others + first);
    const int last = list_stage(matrix, LAST, others + first + middle);
    if (middle <= SMALL_MATRIX)
        TRY(order_greedily(matrix, left_out, others + first, middle, error));
    else
        TRY(dissect(matrix, left_out, others + first, error));
    if (!matrix->constraint)
        return FCFV_OK;
    return insert_constraints(matrix, others, first + middle + last, order, error);
}

fcfv_status order_matrix(const Matrix *matrix, int *order, fcfv_error *error) {
    Pool pool = {0};
    const fcfv_status status = order_in_pool(matrix, order, &pool, error);
    pool_free(&pool);
    return status;
}
