#include "mesh/walls_stencil.h"

#include "mesh/sides.h"

/* A second ring is added below the first number of points, and later ones below the second. A conic
 * has 5 coefficients, and a quadric 9. */
static const int ENOUGH_POINTS[2][2] = {{6, 6}, {14, 12}};
enum { MOST_RINGS = 5 };
/* Normals differ if by more than this share of the largest turn in the stencil. */
static const double DISTINCT = 0.02;

static void add_facet(const Shell *shell, int facet, Stencil *stencil) {
    Samples *samples = &stencil->samples;
    stencil->facet[stencil->facets++] = facet;
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        const int point = shell->point_of_slot[slot];
        if (samples->count == MOST_SAMPLES ||
            position_of(stencil->point, samples->count, point) >= 0 ||
            (stencil->kind == STENCIL_DUAL && !shell_is_inner_triple(shell, slot)))
            continue;
        stencil->point[samples->count] = point;
        subtract(shell_point(shell, slot), shell_centre(shell, stencil->facet[0]),
                 samples->x[samples->count++]);
    }
}

static void add_touching(const Shell *shell, int from, Admit admit, const void *context,
                         Stencil *stencil) {
    for (int slot = shell->start[from]; slot < shell->start[from + 1]; slot++)
        for (int i = 0; i < shell_valence(shell, slot) && stencil->facets < MOST_IN_STENCIL; i++) {
            const int other = shell_touching(shell, slot, i);
            if (position_of(stencil->facet, stencil->facets, other) < 0 &&
                shell_is_smooth(shell, from, other) && admit(context, stencil->facet[0], other))
                add_facet(shell, other, stencil);
        }
}

/* A single row of a flat wall is not known to be flat, and rounding makes its normals differ. That
 * shows when they differ far less than those of the walls beside it. */
static double noise_of_normals(const Shell *shell, int facet) {
    double turn = 0, shortest = INFINITY;
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        turn = fmax(turn, shell_turn_at(shell, slot));
        shortest = fmin(shortest, distance(shell_point(shell, slot),
                                           shell_point(shell, shell_next(shell, slot))));
    }
    return fmin(DISTINCT * turn, SIX_DIGIT_BEND * shell->extent / shortest);
}

static int count_directions(const Shell *shell, const Stencil *stencil) {
    const double *direction[DIRECTIONS_OF_CONIC] = {stencil->samples.normal};
    double largest = 0;
    for (int f = 1; f < stencil->facets; f++)
        largest = fmax(largest, distance(direction[0], shell_normal(shell, stencil->facet[f])));
    const double same = fmax(DISTINCT * largest, noise_of_normals(shell, stencil->facet[0]));
    int count = 1;
    for (int f = 1; f < stencil->facets && count < DIRECTIONS_OF_CONIC; f++) {
        const double *normal = shell_normal(shell, stencil->facet[f]);
        int d = 0;
        while (d < count && distance(direction[d], normal) > same)
            d++;
        if (d == count)
            direction[count++] = normal;
    }
    return count;
}

/* By Euler's formula, a stencil with this many points has none inside it. */
static bool is_one_row(const Shell *shell, const Stencil *stencil) {
    int points = 2;
    for (int f = 0; f < stencil->facets; f++)
        points += shell_corners(shell, stencil->facet[f]) - 2;
    return stencil->samples.count >= points;
}

/* A single row of facets is taken to be straight across, which is the way in which its normals
 * differ least. */
static void find_ruling(const Shell *shell, Stencil *stencil) {
    Samples *samples = &stencil->samples;
    Vector u, v, mean = {0};
    cross(samples->normal, samples->x[0], u);
    set_scaled(u, 1 / norm(u), u);
    cross(samples->normal, u, v);
    for (int f = 0; f < stencil->facets; f++)
        add_scaled(mean, 1.0 / stencil->facets, shell_normal(shell, stencil->facet[f]));
    double difference = 0, product = 0;
    for (int f = 0; f < stencil->facets; f++) {
        Vector turn;
        subtract(shell_normal(shell, stencil->facet[f]), mean, turn);
        difference += dot(turn, u) * dot(turn, u) - dot(turn, v) * dot(turn, v);
        product += 2 * dot(turn, u) * dot(turn, v);
    }
    const double angle = atan2(product, difference) / 2;
    set_scaled(samples->ruling, -sin(angle), u);
    add_scaled(samples->ruling, cos(angle), v);
}

void stencil_gather(const Shell *shell, int facet, StencilKind kind, Admit admit,
                    const void *context, Stencil *stencil) {
    Samples *samples = &stencil->samples;
    samples->dimension = shell->mesh->dimension;
    samples->count = stencil->facets = 0;
    set_scaled(samples->normal, 1, shell_normal(shell, facet));
    set_scaled(samples->ruling, 0, samples->normal);
    stencil->kind = kind;
    add_facet(shell, facet, stencil);
    samples->own = samples->count;
    for (int ring = 0, done = 0; ring < (kind == STENCIL_NARROW ? 1 : MOST_RINGS); ring++) {
        for (const int end = stencil->facets; done < end; done++)
            add_touching(shell, stencil->facet[done], admit, context, stencil);
        stencil->directions = count_directions(shell, stencil);
        if (samples->count >= ENOUGH_POINTS[samples->dimension - 2][ring > 0] &&
            stencil->directions == DIRECTIONS_OF_CONIC)
            break;
    }
    if (samples->dimension == 3 && kind != STENCIL_DUAL && is_one_row(shell, stencil))
        find_ruling(shell, stencil);
}
