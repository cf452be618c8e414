/* A linear function is fitted to the nearest points by weighted least squares. */
#include "flow/cloud.h"

#include <string.h>

#include "base/dense.h"

enum { NEIGHBOURS_PER_AXIS = 4 };

/* Holds the slope at zero along a direction in which the neighbours do not spread. */
static const double RIDGE = 1e-4;

/* Nearest first; equally near ones by their number. */
typedef struct {
    int count, wanted;
    struct Neighbour {
        double square; /* of the distance */
        int point;
    } near[3 * NEIGHBOURS_PER_AXIS + 1];
} Neighbours;

static const double *point_position(const void *context, int point) {
    const Cloud *cloud = context;
    return cloud->position[point];
}

static void enclose_point(const void *context, int point, Box *box) {
    box_enclose(box, point_position(context, point));
}

fcfv_status cloud_index(Cloud *cloud, Pool *pool, fcfv_error *error) {
    const TreeItems items = {cloud->count, cloud->bounds, point_position, enclose_point, cloud};
    return tree_grow(&items, pool, &cloud->tree, error);
}

static void offer(Neighbours *found, struct Neighbour next) {
    int k = found->count;
    for (; k > 0; k--) {
        const struct Neighbour other = found->near[k - 1];
        if (other.square < next.square || (other.square == next.square && other.point < next.point))
            break;
        found->near[k] = other;
    }
    found->near[k] = next;
    found->count = MIN(found->count + 1, found->wanted);
}

/* The search narrows as soon as it has enough points, but stays wide of any rounding. */
static void search_within(const Cloud *cloud, const Vector x, double reach, Neighbours *found) {
    TreeSearch search = {.tree = &cloud->tree, .box = box_around(x, reach + cloud->resolution)};
    double limit = reach * reach;
    found->count = 0;
    for (int point; (point = tree_next(&search)) >= 0;) {
        Vector offset;
        subtract(cloud->position[point], x, offset);
        if (dot(offset, offset) > limit)
            continue;
        offer(found, (struct Neighbour){dot(offset, offset), point});
        if (found->count == found->wanted) {
            limit = found->near[found->count - 1].square;
            search.box = box_around(x, sqrt(limit) + cloud->resolution);
        }
    }
}

static void find_neighbours(const Cloud *cloud, const Vector x, double *reach, Neighbours *found) {
    found->wanted = MIN(NEIGHBOURS_PER_AXIS * cloud->dimension, cloud->count);
    *reach = MAX(*reach, cloud->resolution);
    for (search_within(cloud, x, *reach, found); found->count < found->wanted;) {
        *reach *= 2;
        search_within(cloud, x, *reach, found);
    }
    *reach = 1.3 * sqrt(found->near[found->count - 1].square);
}

/* Weights fall with the distance beyond that of the nearest point. In a boundary layer the
 * neighbours form one distant column, and this still picks those at the right height. */
static void weigh(const Neighbours *found, double *weight) {
    const double first = found->near[0].square, last = found->near[found->count - 1].square;
    const double core = fmin(first, 0.1 * (last - first) + 1e-12 * first);
    double sum = 0;
    for (int k = 0; k < found->count; k++) {
        const double share = core / (found->near[k].square - first + core);
        sum += weight[k] = share * share;
    }
    for (int k = 0; k < found->count; k++)
        weight[k] /= sum;
}

/* Turns the weights of a mean into those of the linear fit's value at x. */
static void add_slope(const Cloud *cloud, const Vector x, const Neighbours *found, double *weight) {
    Vector offset[COUNT(found->near)], centre = {0};
    for (int k = 0; k < found->count; k++) {
        subtract(cloud->position[found->near[k].point], x, offset[k]);
        add_scaled(centre, weight[k], offset[k]);
    }
    double rows[3][4] = {{0}}; /* the covariance of the positions, and x less their centre */
    for (int k = 0; k < found->count; k++) {
        add_scaled(offset[k], -1, centre);
        for (int a = 0; a < 3; a++)
            add_scaled(rows[a], weight[k] * offset[k][a], offset[k]);
    }
    const double ridge = RIDGE * (rows[0][0] + rows[1][1] + rows[2][2]);
    for (int a = 0; a < 3; a++) {
        rows[a][a] += ridge;
        rows[a][3] = -centre[a];
    }
    if (!dense_solve(3, 4, (double *)rows))
        return;
    const Vector direction = {rows[0][3], rows[1][3], rows[2][3]};
    for (int k = 0; k < found->count; k++)
        weight[k] *= 1 + dot(offset[k], direction);
}

bool cloud_sample(const Cloud *cloud, const Vector x, double *reach, double *value) {
    const size_t values = (size_t)cloud->values;
    Neighbours found = {0};
    find_neighbours(cloud, x, reach, &found);
    if (found.near[0].square <= cloud->resolution * cloud->resolution) {
        memcpy(value, cloud->value + values * found.near[0].point, values * sizeof(double));
        return true;
    }
    double weight[COUNT(found.near)] = {0};
    weigh(&found, weight);
    add_slope(cloud, x, &found, weight);
    for (size_t v = 0; v < values; v++) {
        double sum = 0, least = INFINITY, most = -INFINITY;
        for (int k = 0; k < found.count; k++) {
            const double own = cloud->value[values * found.near[k].point + v];
            sum += weight[k] * own;
            least = MIN(least, own);
            most = MAX(most, own);
        }
        value[v] = fmin(fmax(sum, least), most);
    }
    return false;
}
