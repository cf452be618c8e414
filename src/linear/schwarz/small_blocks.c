#include "linear/schwarz/small_blocks.h"

#include <string.h>

/* The unknowns of a node and of a part, in 3D. */
enum { WIDEST = 4, MAX_PART_UNKNOWNS = 3 * MAX_SHAPES + 1 };

ALWAYS_INLINE int part_unknowns(int d) {
    return d * (d + 1) + 1;
}

/* The space has checked every node's families, so here its size tells which of the three it is. */
ALWAYS_INLINE bool has_vector(const CoarseSpace *space, int d, int node) {
    return node_size(space->matrix, node) >= d;
}

ALWAYS_INLINE bool has_scalar(const CoarseSpace *space, int d, int node) {
    return node_size(space->matrix, node) != d;
}

/* sum += (the node's rows of P in one part)^T v, where each entry of v and sum has `width` values.
 */
ALWAYS_INLINE void restrict_node(const CoarseSpace *space, int d, int node, const float *shape,
                                 int width, const double *restrict v, double *restrict sum) {
    if (has_vector(space, d, node)) {
        for (int a = 0; a <= d; a++)
            for (int k = 0; k < d * width; k++)
                sum[a * d * width + k] += shape[a] * v[k];
        v += d * width;
    }
    if (has_scalar(space, d, node))
        for (int k = 0; k < width; k++)
            sum[(part_unknowns(d) - 1) * width + k] += shape[0] * v[k];
}

ALWAYS_INLINE void restrict_part(const CoarseSpace *space, int d, int part, const double *fine,
                                 double *coarse) {
    const int *node = list_items(&space->parts.nodes, part);
    double sum[MAX_PART_UNKNOWNS] = {0};
    for (int i = 0; i < list_length(&space->parts.nodes, part); i++)
        restrict_node(space, d, node[i], shape_in_part(space, node[i], part), 1,
                      fine + space->matrix->first[node[i]], sum);
    memcpy(coarse + part * part_unknowns(d), sum, (size_t)part_unknowns(d) * sizeof(double));
}

void small_blocks_restrict(const CoarseSpace *space, int part, const double *fine, double *coarse) {
    if (space->hints->dimension == 3)
        restrict_part(space, 3, part, fine, coarse);
    else
        restrict_part(space, 2, part, fine, coarse);
}

ALWAYS_INLINE void prolong_node(const CoarseSpace *space, int d, int node, const double *coarse,
                                double *fine) {
    double vector[3] = {0}, scalar = 0;
    for (int side = 0; side < parts_of_node(space, node); side++) {
        const double *value = coarse + space->parts.of_node[node][side] * part_unknowns(d);
        const float *shape = space->shape[node][side];
        for (int a = 0; a <= d; a++)
            for (int k = 0; k < d; k++)
                vector[k] += shape[a] * value[a * d + k];
        scalar += shape[0] * value[part_unknowns(d) - 1];
    }
    if (has_vector(space, d, node))
        memcpy(fine + space->matrix->first[node], vector, (size_t)d * sizeof(double));
    if (has_scalar(space, d, node))
        fine[space->matrix->first[node + 1] - 1] = scalar;
}

void small_blocks_prolong(const CoarseSpace *space, int begin, int end, const double *coarse,
                          double *fine) {
    if (space->hints->dimension == 3)
        for (int node = begin; node < end; node++)
            prolong_node(space, 3, node, coarse, fine);
    else
        for (int node = begin; node < end; node++)
            prolong_node(space, 2, node, coarse, fine);
}

/* One node's rows of A P, in the columns of one part: column-major, padded to the widest node. */
typedef struct {
    int part;
    double value[MAX_PART_UNKNOWNS][WIDEST];
} Product;

/* Adds P^T times the product to the strip of the coarse matrix's node `part`, and empties it. */
ALWAYS_INLINE void flush_product(const CoarseSpace *space, int d, int part, int node,
                                 Product *product, Matrix *coarse) {
    const int n = part_unknowns(d);
    double *block = coarse_block(coarse, part, product->part);
    for (int c = 0; c < n; c++)
        restrict_node(space, d, node, shape_in_part(space, node, part), 1, product->value[c],
                      block + c * n);
    memset(product->value, 0, sizeof product->value);
}

/* Most columns lie in the node's own part, so one product is kept for it and one for the rest. */
ALWAYS_INLINE void project_node(const CoarseSpace *space, int d, int part, int node,
                                Matrix *coarse) {
    const Matrix *matrix = space->matrix;
    const int rows = node_size(matrix, node);
    const double *value = matrix->value + matrix->offset[node];
    Product own = {.part = part}, other = {.part = -1};
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        const int j = matrix->column[k];
        double block[WIDEST][WIDEST] = {0};
        for (int c = 0; c < node_size(matrix, j); c++, value += rows)
            for (int r = 0; r < WIDEST; r++)
                block[c][r] = r < rows ? value[r] : 0;
        for (int side = 0; side < parts_of_node(space, j); side++) {
            const int holder = space->parts.of_node[j][side];
            Product *product = holder == part ? &own : &other;
            if (product->part != holder && product->part >= 0)
                flush_product(space, d, part, node, product, coarse);
            product->part = holder;
            restrict_node(space, d, j, space->shape[j][side], WIDEST, (const double *)block,
                          (double *)product->value);
        }
    }
    flush_product(space, d, part, node, &own, coarse);
    if (other.part >= 0)
        flush_product(space, d, part, node, &other, coarse);
}

VECTORISED void small_blocks_project(const CoarseSpace *space, int part, Matrix *coarse) {
    const int *node = list_items(&space->parts.nodes, part);
    for (int i = 0; i < list_length(&space->parts.nodes, part); i++) {
        if (space->hints->dimension == 3)
            project_node(space, 3, part, node[i], coarse);
        else
            project_node(space, 2, part, node[i], coarse);
    }
}
