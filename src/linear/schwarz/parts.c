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

static void enclose_elements(const Matrix *matrix, Vector *position, Ball *balls) {
    for (int i = 0; i < matrix->nodes; i++) {
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Ball *ball = &balls[matrix->element[i][side]];
            Vector offset;
            subtract(position[i], ball->centre, offset);
            add_scaled(ball->centre, 1.0 / ++ball->nodes, offset);
        }
    }
    for (int i = 0; i < matrix->nodes; i++) {
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Ball *ball = &balls[matrix->element[i][side]];
            ball->radius = MAX(ball->radius, distance(position[i], ball->centre));
        }
    }
}

/* Diffusion couples flat elements through their wide side as the square of their aspect ratio. An
 * error that is smooth that way and rough along the layer escapes both levels of Schwarz, unless
 * the parts are columns through the layer. So such nodes are dear to cut. */
static int price_of_cut(const Ball *a, const Ball *b, int highest) {
    const double aspect = (a->radius + b->radius) / distance(a->centre, b->centre);
    return (int)fmin(fmax(aspect * aspect / (ISOTROPIC_ASPECT * ISOTROPIC_ASPECT), 1), highest);
}

static fcfv_status partition(const Matrix *matrix, Vector *position, int target, int *part,
                             int *count, Pool *pool, fcfv_error *error) {
    Ball *ball = NEW(pool, Ball, matrix->elements);
    int *price = NEW(pool, int, matrix->nodes);
    TRY(pool_check(pool, error));
    enclose_elements(matrix, position, ball);
    const int highest = MIN(HIGHEST_PRICE, INT_MAX / matrix->nodes); /* so that no sum overflows */
#pragma omp parallel for schedule(static)
    for (int i = 0; i < matrix->nodes; i++) {
        const int *element = matrix->element[i];
        price[i] = element[1] < 0 ? 1 : price_of_cut(&ball[element[0]], &ball[element[1]], highest);
    }
    pool_release(pool, ball);
    TRY(partition_elements(matrix, price, target, part, count, error));
    pool_release(pool, price);
    return FCFV_OK;
}

fcfv_status parts_create(const Matrix *matrix, Vector *position, int target, Parts *parts,
                         Pool *pool, fcfv_error *error) {
    int *part = NEW(pool, int, matrix->elements), count = 0;
    parts->of_node = pool_allocate(pool, (size_t)matrix->nodes, sizeof *parts->of_node);
    TRY(pool_check(pool, error));
    TRY(partition(matrix, position, target, part, &count, pool, error));
    for (int i = 0; i < matrix->nodes; i++) {
        const int *element = matrix->element[i], first = part[element[0]];
        parts->of_node[i][0] = first;
        parts->of_node[i][1] = element[1] < 0 || part[element[1]] == first ? -1 : part[element[1]];
    }
    pool_release(pool, part);
    return lists_by_key(*parts->of_node, matrix->nodes, 2, count, &parts->nodes, pool, error);
}
