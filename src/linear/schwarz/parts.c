#include "linear/schwarz/parts.h"

#include <limits.h>

#include "order/order.h"

/* The edge weight of the partitioner is capped, since the centres of two elements may coincide. A
 * node this dear is already cut only as a last resort. */
enum { HIGHEST_PRICE = 1000 };
/* Well-shaped elements have an aspect, as measured below, of up to about this, and cost 1 to part.
 */
static const double ISOTROPIC_ASPECT = 2;

/* A ball around the nodes of an element. */
typedef struct {
    Vector centre;
    double radius;
    int nodes;
} Ball;

static void enclose_elements(const Matrix *matrix, const LinearHints *hints, Ball *balls) {
    for (int i = 0; i < matrix->nodes; i++) {
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Ball *ball = &balls[matrix->element[i][side]];
            Vector offset;
            position_from(hints, i, side, offset);
            subtract(offset, ball->centre, offset);
            add_scaled(ball->centre, 1.0 / ++ball->nodes, offset);
        }
    }
    for (int i = 0; i < matrix->nodes; i++) {
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Ball *ball = &balls[matrix->element[i][side]];
            Vector x;
            position_from(hints, i, side, x);
            ball->radius = MAX(ball->radius, distance(x, ball->centre));
        }
    }
}

/* The distance between the centres of a node's elements. Those of flat simplices are far apart
 * along the layer, so the directions in which the node extends, if its modes tell them, do not
 * count. */
static double gap_across(const Matrix *matrix, const LinearHints *hints, int node, const Ball *a,
                         const Ball *b) {
    Vector gap;
    subtract(a->centre, b->centre, gap);
    Vector along[2] = {{0}};
    for (int u = matrix->first[node], found = 0;
         hints->slope && u < matrix->first[node + 1] && found < hints->dimension - 1; u++)
        if (hints->degree_of[u] == 1) {
            for (int axis = 0; axis < 3; axis++)
                along[found][axis] = hints->slope[u][axis];
            found++;
        }
    if (hints->dimension == 2)
        along[1][2] = 1;
    Vector normal;
    cross(along[0], along[1], normal);
    return norm(normal) > 0 ? fabs(dot(gap, normal)) / norm(normal) : norm(gap);
}

/* Diffusion couples flat elements through their wide side as the square of their aspect ratio. An
 * error that is smooth that way and rough along the layer escapes both levels of Schwarz, unless
 * the parts are columns through the layer. So such nodes are dear to cut. */
static int price_of_cut(const Ball *a, const Ball *b, double gap, int highest) {
    const double aspect = (a->radius + b->radius) / gap;
    return (int)fmin(fmax(aspect * aspect / (ISOTROPIC_ASPECT * ISOTROPIC_ASPECT), 1), highest);
}

/* No part reaches across a periodic side, where the linear coarse vectors would jump. */
static fcfv_status open_periodic_sides(const LinearHints *hints, Matrix *matrix, Pool *pool,
                                       fcfv_error *error) {
    int(*element)[2] = pool_allocate(pool, (size_t)matrix->nodes, sizeof *element);
    TRY(pool_check(pool, error));
    for (int i = 0; i < matrix->nodes; i++) {
        element[i][0] = matrix->element[i][0];
        element[i][1] = norm(hints->leap[i]) > 0 ? -1 : matrix->element[i][1];
    }
    matrix->element = element;
    return FCFV_OK;
}

static fcfv_status partition(const Matrix *matrix, const LinearHints *hints, int target, int *part,
                             int *count, Pool *pool, fcfv_error *error) {
    Ball *ball = NEW(pool, Ball, matrix->elements);
    int *price = NEW(pool, int, matrix->nodes);
    TRY(pool_check(pool, error));
    enclose_elements(matrix, hints, ball);
    const int highest = MIN(HIGHEST_PRICE, INT_MAX / matrix->nodes); /* so that no sum overflows */
#pragma omp parallel for schedule(static)
    for (int i = 0; i < matrix->nodes; i++) {
        const int *element = matrix->element[i];
        const Ball *a = &ball[element[0]], *b = element[1] < 0 ? NULL : &ball[element[1]];
        price[i] = b ? price_of_cut(a, b, gap_across(matrix, hints, i, a, b), highest) : 1;
    }
    pool_release(pool, ball);
    Matrix opened = *matrix;
    if (hints->leap)
        TRY(open_periodic_sides(hints, &opened, pool, error));
    TRY(partition_elements(&opened, price, target, part, count, error));
    if (hints->leap)
        pool_release(pool, opened.element);
    pool_release(pool, price);
    return FCFV_OK;
}

fcfv_status parts_create(const Matrix *matrix, const LinearHints *hints, int target, Parts *parts,
                         Pool *pool, fcfv_error *error) {
    int *part = NEW(pool, int, matrix->elements), count = 0;
    parts->of_node = pool_allocate(pool, (size_t)matrix->nodes, sizeof *parts->of_node);
    TRY(pool_check(pool, error));
    TRY(partition(matrix, hints, target, part, &count, pool, error));
    for (int i = 0; i < matrix->nodes; i++) {
        const int *element = matrix->element[i], first = part[element[0]];
        parts->of_node[i][0] = first;
        parts->of_node[i][1] = element[1] < 0 || part[element[1]] == first ? -1 : part[element[1]];
    }
    pool_release(pool, part);
    return lists_by_key(*parts->of_node, matrix->nodes, 2, count, &parts->nodes, pool, error);
}
