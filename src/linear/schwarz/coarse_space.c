#include "linear/schwarz/coarse_space.h"

#include <string.h>

/* A direction in which a part is this much thinner than along its own axis counts as flat. */
static const double FLAT = 1e-6;

/* Fewer parts are not worth waking the threads for. */
enum { THREADED_PARTS = 16 };

static bool has_vector(const CoarseSpace *space, int node) {
    return node_size(space->matrix, node) >= space->dimension;
}

static bool has_scalar(const CoarseSpace *space, int node) {
    return node_size(space->matrix, node) != space->dimension;
}

static int parts_of_node(const CoarseSpace *space, int node) {
    return space->parts.of_node[node][1] < 0 ? 1 : 2;
}

static float *shape_in_part(const CoarseSpace *space, int node, int part) {
    return space->shape[node][space->parts.of_node[node][0] != part];
}

/* The means of the products of 1, x, y and z over a part's vectors, measured from `origin`. */
static void find_moments(const CoarseSpace *space, Vector *position, int part, const Vector origin,
                         double moment[MAX_SHAPES][MAX_SHAPES]) {
    const int *node = list_items(&space->parts.nodes, part);
    const int count = list_length(&space->parts.nodes, part);
    for (int i = 0; i < count; i++) {
        double monomial[MAX_SHAPES] = {1};
        subtract(position[node[i]], origin, monomial + 1);
        for (int a = 0; a < MAX_SHAPES && has_vector(space, node[i]); a++)
            for (int b = 0; b < MAX_SHAPES; b++)
                moment[a][b] += monomial[a] * monomial[b] / count;
    }
}

static double inner_product(double moment[MAX_SHAPES][MAX_SHAPES], const double *f,
                            const double *g) {
    double sum = 0;
    for (int a = 0; a < MAX_SHAPES; a++)
        for (int b = 0; b < MAX_SHAPES; b++)
            sum += f[a] * moment[a][b] * g[b];
    return sum;
}

/* Gram-Schmidt on the monomials: row a of `frame` gets the coefficients of xi_a. */
static void orthonormalise(double moment[MAX_SHAPES][MAX_SHAPES],
                           double frame[MAX_SHAPES][MAX_SHAPES]) {
    for (int a = 0; a < MAX_SHAPES; a++) {
        frame[a][a] = 1;
        for (int earlier = 0; earlier < a; earlier++) {
            const double component = inner_product(moment, frame[a], frame[earlier]);
            for (int b = 0; b < a; b++)
                frame[a][b] -= component * frame[earlier][b];
        }
        const double square = inner_product(moment, frame[a], frame[a]);
        const double scale = square > FLAT * FLAT * moment[a][a] ? 1 / sqrt(square) : 0;
        for (int b = 0; b <= a; b++)
            frame[a][b] *= scale;
    }
}

static void find_shapes(const CoarseSpace *space, Vector *position, int part) {
    const int *node = list_items(&space->parts.nodes, part);
    const int count = list_length(&space->parts.nodes, part);
    double moment[MAX_SHAPES][MAX_SHAPES] = {0}, frame[MAX_SHAPES][MAX_SHAPES] = {0};
    find_moments(space, position, part, position[node[0]], moment);
    orthonormalise(moment, frame);
    for (int i = 0; i < count; i++) {
        float *shape = shape_in_part(space, node[i], part);
        const double share = 1.0 / parts_of_node(space, node[i]);
        Vector offset;
        subtract(position[node[i]], position[node[0]], offset);
        shape[0] = (float)share;
        for (int a = 1; a <= space->dimension; a++)
            shape[a] = (float)(share * (frame[a][0] + dot(frame[a] + 1, offset)));
    }
}

fcfv_status coarse_space_create(CoarseSpace *space, const Matrix *matrix,
                                const LinearGeometry *geometry, const Parts *parts, Pool *pool,
                                fcfv_error *error) {
    *space = (CoarseSpace){.matrix = matrix, .dimension = geometry->dimension, .parts = *parts};
    space->shape = pool_allocate(pool, (size_t)matrix->nodes, sizeof *space->shape);
    TRY(pool_check(pool, error));
#pragma omp parallel for schedule(static)
    for (int part = 0; part < parts->nodes.count; part++)
        find_shapes(space, geometry->position, part);
    return FCFV_OK;
}

/* sum += (the node's rows of P in one part)^T v, where each entry of v and sum has `width` values.
 */
ALWAYS_INLINE void restrict_node(const CoarseSpace *space, int d, int node, const float *shape,
                                 int width, const double *restrict v, double *restrict sum) {
    if (has_vector(space, node)) {
        for (int a = 0; a <= d; a++)
            for (int k = 0; k < d * width; k++)
                sum[a * d * width + k] += shape[a] * v[k];
        v += d * width;
    }
    if (has_scalar(space, node))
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

void coarse_space_restrict(const CoarseSpace *space, const double *fine, double *coarse) {
#pragma omp parallel for schedule(static) if (space->parts.nodes.count > THREADED_PARTS)
    for (int part = 0; part < space->parts.nodes.count; part++) {
        if (space->dimension == 3)
            restrict_part(space, 3, part, fine, coarse);
        else
            restrict_part(space, 2, part, fine, coarse);
    }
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
    if (has_vector(space, node))
        memcpy(fine + space->matrix->first[node], vector, (size_t)d * sizeof(double));
    if (has_scalar(space, node))
        fine[space->matrix->first[node + 1] - 1] = scalar;
}

void coarse_space_prolong(const CoarseSpace *space, const double *coarse, double *fine) {
#pragma omp parallel for schedule(static) if (space->parts.nodes.count > THREADED_PARTS)
    for (int node = 0; node < space->matrix->nodes; node++) {
        if (space->dimension == 3)
            prolong_node(space, 3, node, coarse, fine);
        else
            prolong_node(space, 2, node, coarse, fine);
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

fcfv_status coarse_space_pattern(const CoarseSpace *space, Matrix *coarse, Pool *pool,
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
        coarse->first[part] = part * part_unknowns(space->dimension);
    return matrix_allocate_values(coarse, pool, error);
}

/* One node's rows of A P, in the columns of one part: column-major, padded to four rows. */
typedef struct {
    int part;
    double value[MAX_PART_UNKNOWNS][4];
} Product;

/* Adds P^T times the product to the strip of the coarse matrix's node `part`, and empties it. */
ALWAYS_INLINE void flush_product(const CoarseSpace *space, int d, int part, int node,
                                 Product *product, Matrix *coarse) {
    const int n = part_unknowns(d);
    const Lists pattern = lists_of_pattern(coarse);
    const int place =
        find_sorted(list_items(&pattern, part), list_length(&pattern, part), product->part);
    double *block = coarse->value + coarse->offset[part] + place * n * n;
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
        double block[4][4] = {0};
        for (int c = 0; c < node_size(matrix, j); c++, value += rows)
            for (int r = 0; r < 4; r++)
                block[c][r] = r < rows ? value[r] : 0;
        for (int side = 0; side < parts_of_node(space, j); side++) {
            const int holder = space->parts.of_node[j][side];
            Product *product = holder == part ? &own : &other;
            if (product->part != holder && product->part >= 0)
                flush_product(space, d, part, node, product, coarse);
            product->part = holder;
            restrict_node(space, d, j, space->shape[j][side], 4, (const double *)block,
                          (double *)product->value);
        }
    }
    flush_product(space, d, part, node, &own, coarse);
    if (other.part >= 0)
        flush_product(space, d, part, node, &other, coarse);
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

VECTORISED static void project_part(const CoarseSpace *space, int part, Matrix *coarse) {
    const int *node = list_items(&space->parts.nodes, part);
    memset(coarse->value + coarse->offset[part], 0,
           (size_t)(coarse->offset[part + 1] - coarse->offset[part]) * sizeof(double));
    for (int i = 0; i < list_length(&space->parts.nodes, part); i++) {
        if (space->dimension == 3)
            project_node(space, 3, part, node[i], coarse);
        else
            project_node(space, 2, part, node[i], coarse);
    }
    fill_empty_rows(coarse, part);
}

void coarse_space_project(const CoarseSpace *space, Matrix *coarse) {
#pragma omp parallel for schedule(dynamic, 4)
    for (int part = 0; part < coarse->nodes; part++)
        project_part(space, part, coarse);
}
