/* A linear function is fitted to the nearest points by weighted least squares. */
#include "results/cloud.h"

#include <string.h>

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

int cloud_find(const Cloud *cloud, const Vector x) {
    Neighbours found = {.wanted = 1};
    search_within(cloud, x, cloud->resolution, &found);
    return found.count > 0 ? found.near[0].point : -1;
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

static const double *values_of(const Cloud *cloud, const Neighbours *found, int k) {
    return cloud->value + (size_t)cloud->values * found->near[k].point;
}

/* The plane is measured from the weighted centre of the points, where it has their mean. */
static void fit_plane(const Cloud *cloud, const Vector x, const Neighbours *found, double *value) {
    double weight[COUNT(found->near)], term[4] = {1};
    Vector centre = {0};
    Fit plane;
    weigh(found, weight);
    for (int k = 0; k < found->count; k++)
        add_scaled(centre, weight[k], cloud->position[found->near[k].point]);
    fit_start(&plane, COUNT(term), cloud->values);
    for (int k = 0; k < found->count; k++) {
        subtract(cloud->position[found->near[k].point], centre, term + 1);
        fit_add(&plane, weight[k], term, values_of(cloud, found, k));
    }
    for (int v = 0; v < cloud->values; v++)
        value[v] = fit_coefficient(&plane, 0, v);
    if (!fit_solve_plane(&plane, RIDGE))
        return;
    subtract(x, centre, term + 1);
    for (int v = 0; v < cloud->values; v++)
        for (int a = 1; a < COUNT(term); a++)
            value[v] += fit_coefficient(&plane, a, v) * term[a];
}

bool cloud_sample(const Cloud *cloud, const Vector x, double *reach, double *value) {
    Neighbours found = {0};
    find_neighbours(cloud, x, reach, &found);
    if (found.near[0].square <= cloud->resolution * cloud->resolution) {
        memcpy(value, values_of(cloud, &found, 0), (size_t)cloud->values * sizeof(double));
        return true;
    }
    fit_plane(cloud, x, &found, value);
    for (int v = 0; v < cloud->values; v++) {
        double least = INFINITY, most = -INFINITY;
        for (int k = 0; k < found.count; k++) {
            least = MIN(least, values_of(cloud, &found, k)[v]);
            most = MAX(most, values_of(cloud, &found, k)[v]);
        }
        value[v] = fmin(fmax(value[v], least), most);
    }
    return false;
}
