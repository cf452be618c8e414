/* Random moves of inner nodes, for studies of how mesh quality affects a scheme. */
#include <string.h>

#include "base/random.h"
#include "mesh/generate.h"
#include "mesh/geometry.h"

/* A cell keeps at least this share of its smallest cone. */
static const double LEAST_CONE = 0.1;
/* After this many halvings no move is left. */
enum { MOST_ROUNDS = 60 };

static void find_shortest_edges(const Draft *draft, double *shortest) {
    for (int p = 0; p < draft->points; p++)
        shortest[p] = INFINITY;
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        for (int s = 0; s < sides.count; s++) {
            const int *corner = side_corners(&sides, s), size = side_size(&sides, s);
            for (int i = 0, j = size - 1; i < size; j = i++) {
                const double length = distance(draft->point[corner[i]], draft->point[corner[j]]);
                shortest[corner[i]] = MIN(shortest[corner[i]], length);
            }
        }
    }
}

/* Uniform in the unit disc or ball. */
static void random_move(Random *random, int dimension, Vector move) {
    do {
        for (int i = 0; i < 3; i++)
            move[i] = i < dimension ? random_between(random, -1, 1) : 0;
    } while (dot(move, move) > 1);
}

static double cone_from_mean(Space space, const Sides *sides) {
    Vector mean;
    mean_point(space.point, sides->corner, sides->start[sides->count], mean);
    return smallest_cone(space, sides, mean);
}

/* Halves the moves of the corners of each cell that has shrunk too far; false if none has. */
static bool ease(const Draft *draft, Space before, Space after) {
    bool eased = false;
    for (int c = 0; c < draft->cells.count; c++) {
        Sides sides;
        sides_of_draft(draft, c, &sides);
        if (cone_from_mean(after, &sides) >= LEAST_CONE * cone_from_mean(before, &sides))
            continue;
        eased = true;
        const int corners = distinct_values(sides.corner, sides.start[sides.count], sides.corner);
        for (int k = 0; k < corners; k++)
            for (int i = 0, p = sides.corner[k]; i < 3; i++)
                after.point[p][i] = (after.point[p][i] + before.point[p][i]) / 2;
    }
    return eased;
}

fcfv_status draft_distort(Draft *draft, double share, uint64_t seed, fcfv_error *error) {
    if (share == 0)
        return FCFV_OK;
    const int dimension = cell_shape(draft->cell_type[0])->dimension;
    double *shortest = NEW(&draft->pool, double, draft->points);
    Vector *before = NEW(&draft->pool, Vector, draft->points);
    TRY(pool_check(&draft->pool, error));
    memcpy(before, draft->point, (size_t)draft->points * sizeof *before);
    find_shortest_edges(draft, shortest);
    for (int k = 0; k < draft->marks.start[draft->marks.count]; k++)
        shortest[draft->marks.index[k]] = 0;
    Random random = {seed};
    for (int p = 0; p < draft->points; p++) {
        Vector move;
        random_move(&random, dimension, move);
        if (isfinite(shortest[p]))
            add_scaled(draft->point[p], share * shortest[p], move);
    }
    for (int round = 0; round < MOST_ROUNDS; round++)
        if (!ease(draft, (Space){dimension, before}, (Space){dimension, draft->point}))
            break;
    pool_release(&draft->pool, shortest);
    pool_release(&draft->pool, before);
    return FCFV_OK;
}
