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

static fcfv_status check_modes(const Matrix *matrix, const LinearHints *hints, fcfv_error *error) {
    if (!hints->degree_of != !hints->slope)
        return FAIL(error, FCFV_BAD_INPUT, "modes need both their degrees and their slopes");
    for (int node = 0; hints->degree_of && node < matrix->nodes; node++) {
        bool has_mean = false;
        for (int u = matrix->first[node]; u < matrix->first[node + 1]; u++) {
            has_mean |= hints->degree_of[u] == 0;
            if (hints->degree_of[u] > 1 && hints->family_of[u] != NO_FAMILY)
                return FAIL(error, FCFV_BAD_INPUT,
                            "unknown %d is a mode of degree %d, so it cannot be in a family", u,
                            hints->degree_of[u]);
        }
        if (!has_mean)
            return FAIL(error, FCFV_BAD_INPUT, "node %d has no mode of degree 0", node);
    }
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
    return check_modes(matrix, hints, error);
}

fcfv_status hints_copy(const Matrix *matrix, const LinearHints *hints, LinearHints *copy,
                       Pool *pool, fcfv_error *error) {
    const size_t unknowns = (size_t)matrix_unknowns(matrix);
    *copy = *hints;
    copy->position = NEW(pool, Vector, matrix->nodes);
    copy->family_of = NEW(pool, int8_t, unknowns);
    TRY(pool_check(pool, error));
    memcpy(copy->position, hints->position, (size_t)matrix->nodes * sizeof(Vector));
    memcpy(copy->family_of, hints->family_of, unknowns);
    if (hints->leap) {
        copy->leap = NEW(pool, Vector, matrix->nodes);
        TRY(pool_check(pool, error));
        memcpy(copy->leap, hints->leap, (size_t)matrix->nodes * sizeof(Vector));
    }
    if (!hints->degree_of)
        return FCFV_OK;
    copy->degree_of = NEW(pool, uint8_t, unknowns);
    copy->slope = pool_allocate(pool, unknowns, sizeof *copy->slope);
    TRY(pool_check(pool, error));
    memcpy(copy->degree_of, hints->degree_of, unknowns);
    memcpy(copy->slope, hints->slope, unknowns * sizeof *copy->slope);
    return FCFV_OK;
}
