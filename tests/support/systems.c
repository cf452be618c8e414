#include "support/systems.h"

#include <stdlib.h>

#include "support/support.h"

typedef struct {
    int row, column;
} Pair;

typedef struct {
    Pair *pair;
    int count;
} Pairs;

static void join(Pairs *pairs, int a, int b) {
    pairs->pair[pairs->count++] = (Pair){a, b};
    pairs->pair[pairs->count++] = (Pair){b, a};
}

static int compare_pairs(const void *one, const void *other) {
    const Pair *a = one, *b = other;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static Matrix start_matrix(Pool *pool, int nodes, int edges, Pairs *pairs) {
    *pairs = (Pairs){NEW(pool, Pair, 2 * (nodes + edges)), 0};
    for (int i = 0; i < nodes; i++)
        join(pairs, i, i);
    return (Matrix){.nodes = nodes, .first = NEW(pool, int, nodes + 1)};
}

static void set_pattern(Pool *pool, Matrix *matrix, Pairs pairs) {
    fcfv_error error;
    qsort(pairs.pair, (size_t)pairs.count, sizeof(Pair), compare_pairs);
    matrix->start = NEW(pool, int64_t, matrix->nodes + 1);
    matrix->column = NEW(pool, int, pairs.count);
    for (int k = 0, kept = 0; k < pairs.count; k++) {
        if (k > 0 && compare_pairs(&pairs.pair[k], &pairs.pair[k - 1]) == 0)
            continue;
        matrix->column[kept++] = pairs.pair[k].column;
        matrix->start[pairs.pair[k].row + 1] = kept;
    }
    ASSERT_OK(matrix_allocate_values(matrix, pool, &error));
}

static void set_values(Matrix *matrix, Random *random) {
    for (int64_t k = 0; k < matrix_entries(matrix); k++)
        matrix->value[k] = random_between(random, -1, 1);
    for (int i = 0; i < matrix->nodes; i++) {
        const int size = node_size(matrix, i);
        const int64_t width = (matrix->offset[i + 1] - matrix->offset[i]) / size;
        double *block = matrix_block(matrix, i, i);
        for (int r = 0; r < size; r++) {
            block[r * size + r] = 0;
            block[(r + 1) % size * size + r] = 1 + 2 * sqrt((double)width);
        }
    }
}

Matrix system_random(Pool *pool, Random *random, int nodes, int largest, int edges, int pieces) {
    Pairs pairs;
    Matrix matrix = start_matrix(pool, nodes, edges, &pairs);
    for (int i = 0; i < nodes; i++)
        matrix.first[i + 1] = matrix.first[i] + 1 + random_below(random, largest);
    for (int e = 0; e < edges; e++) {
        const int a = random_below(random, nodes), b = random_below(random, nodes);
        if (a % pieces == b % pieces)
            join(&pairs, a, b);
    }
    set_pattern(pool, &matrix, pairs);
    set_values(&matrix, random);
    return matrix;
}

/* The next point along an axis, or -1. */
static int grid_next(int point, int axis, const int count[3]) {
    const int step[3] = {1, count[0], count[0] * count[1]};
    return point / step[axis] % count[axis] + 1 < count[axis] ? point + step[axis] : -1;
}

Matrix system_grid(Pool *pool, Random *random, int nx, int ny, int nz, int size) {
    const int count[3] = {nx, ny, nz}, nodes = nx * ny * nz;
    Pairs pairs;
    Matrix matrix = start_matrix(pool, nodes, 3 * nodes, &pairs);
    for (int i = 0; i < nodes; i++) {
        matrix.first[i + 1] = matrix.first[i] + size;
        for (int axis = 0; axis < 3; axis++)
            if (grid_next(i, axis, count) >= 0)
                join(&pairs, i, grid_next(i, axis, count));
    }
    set_pattern(pool, &matrix, pairs);
    set_values(&matrix, random);
    return matrix;
}

/* As in a flow's matrix, the edges that meet at a point are joined to it and to each other. */
static void join_at_point(Pairs *pairs, int point, const int count[3]) {
    const int points = count[0] * count[1] * count[2], step[3] = {1, count[0], count[0] * count[1]};
    int member[7] = {point}, members = 1;
    for (int axis = 0; axis < 3; axis++) {
        if (grid_next(point, axis, count) >= 0)
            member[members++] = (axis + 1) * points + point;
        if (point >= step[axis] && grid_next(point - step[axis], axis, count) == point)
            member[members++] = (axis + 1) * points + point - step[axis];
    }
    for (int a = 0; a < members; a++)
        for (int b = 0; b < a; b++)
            join(pairs, member[a], member[b]);
}

/* Point 0 is an ordinary unknown, which fixes the level of the others. */
Matrix system_saddle(Pool *pool, Random *random, int nx, int ny, int nz) {
    const int count[3] = {nx, ny, nz}, points = nx * ny * nz, nodes = 4 * points;
    Pairs pairs;
    Matrix matrix = start_matrix(pool, nodes, 21 * points, &pairs);
    matrix.constraint = NEW(pool, bool, nodes);
    for (int i = 0; i < nodes; i++) {
        matrix.first[i + 1] = i + 1;
        matrix.constraint[i] = i > 0 && i < points;
        if (i < points)
            join_at_point(&pairs, i, count);
    }
    set_pattern(pool, &matrix, pairs);
    matrix.value[0] = -1;
    for (int i = points; i < nodes; i++) {
        *matrix_block(&matrix, i, i) = random_between(random, 1, 2);
        for (int k = 0; matrix.column[matrix.start[i] + k] < points; k++) {
            const int point = matrix.column[matrix.start[i] + k];
            *matrix_block(&matrix, i, point) = *matrix_block(&matrix, point, i) = k ? 1 : -1;
        }
    }
    return matrix;
}

double *system_dense(Pool *pool, const Matrix *matrix) {
    const size_t size = (size_t)matrix_unknowns(matrix);
    double *dense = NEW(pool, double, size *size);
    const double *value = matrix->value;
    for (int i = 0; i < matrix->nodes; i++)
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            for (int c = 0; c < node_size(matrix, matrix->column[k]); c++)
                for (int r = matrix->first[i]; r < matrix->first[i + 1]; r++)
                    dense[(matrix->first[matrix->column[k]] + c) * size + r] = *value++;
    return dense;
}

double *system_vector(Pool *pool, Random *random, int size) {
    double *vector = NEW(pool, double, size);
    for (int i = 0; i < size; i++)
        vector[i] = random_between(random, -1, 1);
    return vector;
}

double system_residual(const Matrix *matrix, const double *b, const double *x) {
    Pool pool = {0};
    double *product = NEW(&pool, double, matrix_unknowns(matrix));
    matrix_multiply(matrix, x, product);
    double residual = 0, size = 0;
    for (int i = 0; i < matrix_unknowns(matrix); i++) {
        residual = hypot(residual, b[i] - product[i]);
        size = hypot(size, b[i]);
    }
    pool_free(&pool);
    return residual / size;
}
