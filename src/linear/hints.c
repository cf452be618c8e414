#include "linear/hints.h"

#include <string.h>

static fcfv_status check_families(const LinearHints *hints, fcfv_error *error) {
    if (hints->dimension != 2 && hints->dimension != 3)
        return FAIL(error, FCFV_BAD_INPUT, "the linear solver needs 2 or 3 dimensions, not %d",
                    hints->dimension);
    if (hints->families < 0 || hints->families > MAX_FAMILIES)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the linear solver takes up to %d families of unknowns, not %d, since a part "
                    "may have at most %d coarse unknowns",
                    MAX_FAMILIES, hints->families, MAX_NODE_SIZE);
    for (int f = 0; f < hints->families; f++)
        if (hints->family[f].degree != 0 && hints->family[f].degree != 1)
            return FAIL(error, FCFV_BAD_INPUT,
                        "family %d asks for coarse vectors of degree %d, but that must be 0 or 1",
                        f, hints->family[f].degree);
    return FCFV_OK;
}

fcfv_status hints_check(const Matrix *matrix, const LinearHints *hints, fcfv_error *error) {
    for (int node = 0; node < matrix->nodes; node++)
        if (node_size(matrix, node) < 1 || node_size(matrix, node) > MAX_NODE_SIZE)
            return FAIL(error, FCFV_BAD_INPUT,
                        "node %d of the matrix has %d unknowns, but a node must have 1 to %d", node,
                        node_size(matrix, node), MAX_NODE_SIZE);
    if (!hints)
        return FCFV_OK;
    TRY(check_families(hints, error));
    for (int u = 0; u < matrix_unknowns(matrix); u++)
        if (hints->family_of[u] < NO_FAMILY || hints->family_of[u] >= hints->families)
            return FAIL(error, FCFV_BAD_INPUT,
                        "unknown %d is in family %d, but there are only %d families", u,
                        hints->family_of[u], hints->families);
    return FCFV_OK;
}

fcfv_status hints_copy(const Matrix *matrix, const LinearHints *hints, LinearHints *copy,
                       Pool *pool, fcfv_error *error) {
    *copy = *hints;
    copy->position = NEW(pool, Vector, matrix->nodes);
    copy->family_of = NEW(pool, int8_t, matrix_unknowns(matrix));
    TRY(pool_check(pool, error));
    memcpy(copy->position, hints->position, (size_t)matrix->nodes * sizeof(Vector));
    memcpy(copy->family_of, hints->family_of, (size_t)matrix_unknowns(matrix));
    return FCFV_OK;
}
