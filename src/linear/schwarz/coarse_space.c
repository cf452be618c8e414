#include "linear/schwarz/coarse_space.h"

/* A direction in which a part is this much thinner than along its own axis counts as flat. */
static const double FLAT = 1e-6;

static bool has_slopes(const CoarseSpace *space, int node) {
    for (int u = space->matrix->first[node]; u < space->matrix->first[node + 1]; u++)
        if (columns_of(space, u).shapes > 1)
            return true;
    return false;
}

static void position_in_part(const CoarseSpace *space, int node, int part, Vector x) {
    position_from(space->hints, node, space->parts.of_node[node][0] != part, x);
}

/* The means of the products of 1, x, y and z over a part, measured from `origin`. Only nodes
 * that have a family of degree 1 add to them. */
static void find_moments(const CoarseSpace *space, int part, const Vector origin,
                         double moment[MAX_SHAPES][MAX_SHAPES]) {
    const int *node = list_items(&space->parts.nodes, part);
    const int count = list_length(&space->parts.nodes, part);
    for (int i = 0; i < count; i++) {
        if (!has_slopes(space, node[i]))
            continue;
        double monomial[MAX_SHAPES] = {1};
        position_in_part(space, node[i], part, monomial + 1);
        subtract(monomial + 1, origin, monomial + 1);
        for (int a = 0; a < MAX_SHAPES; a++)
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

static void find_shapes(const CoarseSpace *space, int part) {
    const int *node = list_items(&space->parts.nodes, part);
    const int count = list_length(&space->parts.nodes, part);
    double moment[MAX_SHAPES][MAX_SHAPES] = {0}, frame[MAX_SHAPES][MAX_SHAPES] = {0};
    Vector origin;
    position_in_part(space, node[0], part, origin);
    find_moments(space, part, origin, moment);
    orthonormalise(moment, frame);
    for (int a = 1; space->gradient && a <= space->hints->dimension; a++)
        for (int axis = 0; axis < 3; axis++)
            space->gradient[part][a][axis] = (float)frame[a][axis + 1];
    for (int i = 0; i < count; i++) {
        float *shape = shape_in_part(space, node[i], part);
        const double share = 1.0 / parts_of_node(space, node[i]);
        Vector offset;
        position_in_part(space, node[i], part, offset);
        subtract(offset, origin, offset);
        shape[0] = (float)share;
        for (int a = 1; a <= space->hints->dimension; a++)
            shape[a] = (float)(share * (frame[a][0] + dot(frame[a] + 1, offset)));
    }
}

/* Returns the number of families of degree 1. */
static int number_columns(CoarseSpace *space) {
    const LinearHints *hints = space->hints;
    const int shapes = hints->dimension + 1;
    int linear = 0;
    for (int f = 0; f < hints->families; f++)
        linear += hints->family[f].degree == 1;
    int next_linear = 0, next_constant = linear * shapes;
    for (int f = 0; f < hints->families; f++)
        space->columns[f] = hints->family[f].degree == 1 ? (Columns){next_linear++, shapes, linear}
                                                         : (Columns){next_constant++, 1, 0};
    /* A node cannot be empty, so with no families P has one column of zeros. */
    space->part_unknowns = MAX(next_constant, 1);
    return linear;
}

/* Given d families of degree 1 and one of degree 0. */
static bool is_small_block(const CoarseSpace *space, int node) {
    const int d = space->hints->dimension, size = node_size(space->matrix, node);
    const int first = space->matrix->first[node], vector = size >= d ? d : 0;
    for (int k = 0; k < vector; k++) {
        const Columns columns = columns_of(space, first + k);
        if (columns.shapes == 0 || columns.first != k)
            return false;
    }
    return size == vector || (size == vector + 1 && columns_of(space, first + vector).shapes == 1);
}

fcfv_status coarse_space_create(CoarseSpace *space, const Matrix *matrix, const LinearHints *hints,
                                const Parts *parts, Pool *pool, fcfv_error *error) {
    *space = (CoarseSpace){.matrix = matrix, .hints = hints, .parts = *parts};
    const int linear = number_columns(space);
    space->small_blocks =
        linear == hints->dimension && hints->families == linear + 1 && !hints->degree_of;
    for (int node = 0; space->small_blocks && node < matrix->nodes; node++)
        space->small_blocks = is_small_block(space, node);
    space->shape = pool_allocate(pool, (size_t)matrix->nodes, sizeof *space->shape);
    if (hints->degree_of)
        space->gradient = pool_allocate(pool, (size_t)parts->nodes.count, sizeof *space->gradient);
    TRY(pool_check(pool, error));
#pragma omp parallel for schedule(static)
    for (int part = 0; part < parts->nodes.count; part++)
        find_shapes(space, part);
    return FCFV_OK;
}
