#include "krylov/parts.h"

#include "order/order.h"

typedef struct {
    Vector centre;
    double radius;
    int nodes;
} Extent;

static void measure_elements(const Matrix *matrix, Vector *position, Extent *extent) {
    for (int i = 0; i < matrix->nodes; i++)
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Extent *e = &extent[matrix->element[i][side]];
            Vector offset;
            subtract(position[i], e->centre, offset);
            add_scaled(e->centre, 1.0 / ++e->nodes, offset);
        }
    for (int i = 0; i < matrix->nodes; i++)
        for (int side = 0; side < 2 && matrix->element[i][side] >= 0; side++) {
            Extent *e = &extent[matrix->element[i][side]];
            e->radius = MAX(e->radius, distance(position[i], e->centre));
        }
}

/* Diffusion couples two flat elements across their wide side as the square of their aspect ratio.
 * Errors that vary slowly that way and quickly along the layer escape both levels of Schwarz,
 * unless the parts are columns through the layer. So such nodes are made dear to cut. */
static int cut_price(const Extent *a, const Extent *b) {
    const double aspect = (a->radius + b->radius) / distance(a->centre, b->centre);
    return (int)fmin(fmax(aspect * aspect / 4, 1), 100);
}

fcfv_status parts_create(const Matrix *matrix, const LinearGeometry *geometry, int target,
                         Parts *parts, Pool *pool, fcfv_error *error) {
    Extent *extent = NEW(pool, Extent, matrix->elements);
    int *price = NEW(pool, int, matrix->nodes);
    TRY(pool_check(pool, error));
    measure_elements(matrix, geometry->position, extent);
    for (int i = 0; i < matrix->nodes; i++) {
        const int *e = matrix->element[i];
        price[i] = e[1] < 0 ? 1 : cut_price(extent + e[0], extent + e[1]);
    }
    pool_release(pool, extent);
    int *part = NEW(pool, int, matrix->elements), count = 0;
    parts->of_node = pool_allocate(pool, (size_t)matrix->nodes, sizeof *parts->of_node);
    TRY(pool_check(pool, error));
    TRY(partition_elements(matrix, price, target, part, &count, error));
    for (int i = 0; i < matrix->nodes; i++) {
        const int *element = matrix->element[i], first = part[element[0]];
        parts->of_node[i][0] = first;
        parts->of_node[i][1] = element[1] < 0 || part[element[1]] == first ? -1 : part[element[1]];
    }
    pool_release(pool, part);
    pool_release(pool, price);
    return lists_by_key(*parts->of_node, matrix->nodes, 2, count, &parts->nodes, pool, error);
}
