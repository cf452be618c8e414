/* The columns of the prolongation P. On each part, every family has a constant vector, and one of
 * degree 1 also has the linear functions xi_1, .., xi_d, which are orthonormal over the part. A
 * node between two parts takes the mean of both.
 *
 * A part's unknowns are the coefficients of 1 for each family of degree 1, then those of xi_1, and
 * so on; the families of degree 0 come last. */
#ifndef LINEAR_SCHWARZ_COARSE_SPACE_H
#define LINEAR_SCHWARZ_COARSE_SPACE_H

#include "linear/linear.h"
#include "linear/schwarz/parts.h"

enum { MAX_SHAPES = 4 };

_Static_assert(MAX_FAMILIES <= MAX_NODE_SIZE / MAX_SHAPES, "a part is a node of the coarse matrix");

/* A family's unknowns in a part: the coefficient of shape a < shapes is first + a stride. */
typedef struct {
    int first, shapes, stride;
} Columns;

typedef struct {
    const Matrix *matrix;
    const LinearHints *hints;
    Parts parts;
    int part_unknowns;
    Columns columns[MAX_FAMILIES];
    /* [nodes][2]: 1, xi_1, .., xi_d at the node for each of its parts, times that part's share.
     * An xi along which the part has no extent is zero. */
    float (*shape)[2][MAX_SHAPES];
    /* [parts]: the gradient of each xi, if the unknowns are modes. */
    float (*gradient)[MAX_SHAPES][3];
    /* There are d families of degree 1, the vector, and one of degree 0, the scalar; and every node
     * holds the vector, the scalar, or the vector and then the scalar. */
    bool small_blocks;
} CoarseSpace;

/* The matrix, the hints and the arrays of the parts must outlive the space. */
fcfv_status coarse_space_create(CoarseSpace *space, const Matrix *matrix, const LinearHints *hints,
                                const Parts *parts, Pool *pool, fcfv_error *error);

/* An unknown of no family has no shapes. */
static inline Columns columns_of(const CoarseSpace *space, int unknown) {
    const int8_t *family = &space->hints->family_of[unknown];
    return *family == NO_FAMILY ? (Columns){0} : space->columns[*family];
}

static inline int parts_of_node(const CoarseSpace *space, int node) {
    return space->parts.of_node[node][1] < 0 ? 1 : 2;
}

static inline float *shape_in_part(const CoarseSpace *space, int node, int part) {
    return space->shape[node][space->parts.of_node[node][0] != part];
}

/* The block of the coarse matrix for two parts that are joined. */
static inline double *coarse_block(const Matrix *coarse, int row, int column) {
    const Lists pattern = lists_of_pattern(coarse);
    const int n = node_size(coarse, row);
    const int place = find_sorted(list_items(&pattern, row), list_length(&pattern, row), column);
    return coarse->value + coarse->offset[row] + (int64_t)place * n * n;
}

#endif
