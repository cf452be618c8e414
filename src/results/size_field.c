/* A given number of cells has the least error when each has the same, t. So a part whose error e
 * goes as h^rate wants the size h (t / e)^(1 / rate). The field is the largest that meets every
 * such demand and grows no faster than GRADING:
 *
 *     size(x) = least over the demands of (wanted size + GRADING x distance),
 *
 * and bisection finds the t at which it gives the number of cells that is asked for. */
#include "results/sizes.h"

/* Neighbours differ in size by about this share at most. */
static const double GRADING = 0.4;
/* Logarithms of t at which every demand is at one of its limits. */
static const double LOWEST = -100, HIGHEST = 20;

enum { HALVINGS = 14, MOST_SAMPLES = 4096 };

static double gap_between(const Box *a, const Box *b) {
    Vector gap;
    for (int i = 0; i < 3; i++)
        gap[i] = MAX(MAX(a->lower[i] - b->upper[i], b->lower[i] - a->upper[i]), 0);
    return norm(gap);
}

/* By branch and bound. */
typedef struct {
    const SizeField *field;
    Box box;
    double size;
    int demand;
} Search;

static double bound_of(const Search *search, int node) {
    const SizeField *field = search->field;
    return field->least[node] + GRADING * gap_between(&search->box, &field->tree.box[node]);
}

static void descend(Search *search, int node) {
    const SizeField *field = search->field;
    const int *item;
    const int items = tree_leaf(&field->tree, node, &item);
    for (int k = 0; k < items; k++) {
        const double size =
            field->wanted[item[k]] +
            GRADING * gap_between(&search->box, &field->demands.demand[item[k]].box);
        search->demand = size < search->size ? item[k] : search->demand;
        search->size = MIN(search->size, size);
    }
    if (items >= 0)
        return;
    const double bound[] = {bound_of(search, 2 * node), bound_of(search, 2 * node + 1)};
    for (int k = 0, child = bound[1] < bound[0]; k < 2; k++, child = !child)
        if (bound[child] < search->size)
            descend(search, 2 * node + child);
}

double size_at(const SizeField *field, const Vector x) {
    Search search = {field, box_around(x, 0), INFINITY, 0};
    descend(&search, 1);
    return search.size;
}

double find_finest(const SizeField *field, const Box *box, Vector x) {
    Search search = {field, *box, INFINITY, 0};
    descend(&search, 1);
    nearest_in_box(box, field->demands.demand[search.demand].centre, x);
    return search.size;
}

static void aim_at(SizeField *field, double log_target) {
    for (int i = 0; i < field->demands.count; i++) {
        const Demand *demand = &field->demands.demand[i];
        const double ratio = exp((log_target - demand->log_error) / demand->rate);
        field->wanted[i] = demand->size * fmax(fmin(ratio, demand->coarsest), demand->finest);
    }
    for (int node = (2 << field->tree.depth) - 1; node >= 1; node--) {
        const int *item;
        const int items = tree_leaf(&field->tree, node, &item);
        double least =
            items < 0 ? MIN(field->least[2 * node], field->least[2 * node + 1]) : INFINITY;
        for (int k = 0; k < items; k++)
            least = MIN(least, field->wanted[item[k]]);
        field->least[node] = least;
    }
}

/* From cells that are evenly spaced in the mesh's order. */
static double predict_growth(const SizeField *field) {
    const Mesh *mesh = field->mesh;
    const int samples = MIN(mesh->cells, MOST_SAMPLES);
    double sum = 0;
    for (int k = 0; k < samples; k++) {
        const int c = (int)((int64_t)k * mesh->cells / samples);
        sum += pow(field->demands.demand[c].size / size_at(field, mesh->cell_centre[c]),
                   mesh->dimension);
    }
    return sum / samples;
}

static const double *centre_of(const void *context, int item) {
    return ((const Demand *)context)[item].centre;
}

static void enclose(const void *context, int item, Box *box) {
    const Box *own = &((const Demand *)context)[item].box;
    box_enclose(box, own->lower);
    box_enclose(box, own->upper);
}

fcfv_status size_field_create(const Mesh *mesh, Demands demands, double growth, Pool *pool,
                              SizeField *field, fcfv_error *error) {
    TreeItems items = {demands.count, box_around(mesh->lower, 0), centre_of, enclose,
                       demands.demand};
    box_enclose(&items.bounds, mesh->upper);
    *field = (SizeField){.mesh = mesh, .demands = demands};
    TRY(tree_grow(&items, pool, &field->tree, error));
    field->wanted = NEW(pool, double, demands.count);
    field->least = NEW(pool, double, 2 << field->tree.depth);
    TRY(pool_check(pool, error));
    double low = LOWEST, high = HIGHEST;
    for (int step = 0; step < HALVINGS; step++) {
        const double middle = (low + high) / 2;
        aim_at(field, middle);
        *(predict_growth(field) > growth ? &low : &high) = middle;
    }
    aim_at(field, high);
    return FCFV_OK;
}
