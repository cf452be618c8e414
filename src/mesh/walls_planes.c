/* Finds the flat walls. Their facets are coplanar only as far as the file has digits, and a finely
 * meshed curve bends as little as that at each edge. So facets are joined into regions across ever
 * larger bends, and a region is a flat wall if its bends do not add up, and if it ends in bends
 * that are clearly larger. */
#include "base/sets.h"
#include "mesh/geometry.h"
#include "mesh/walls_shell.h"

/* The bends that are joined, as shares of the facets' size, are 10^-9, 10^-8, ... 10^-2. */
enum { LEVELS = 8 };
static const double FIRST_LEVEL = 1e-9;
static const double ROUND_OFF = 1e-13; /* of the extent */
/* Noise leaves points no more than a few of its largest bends from the plane, and an arc of n
 * facets n^2 / 12 of it. */
static const double MOST_DRIFT = 4;
static const double CLEARLY_LARGER = 5;

typedef struct {
    double area, inner_bend, border_bend, drift;
    Vector centre, normal;
    bool wide;
} Region;

typedef struct {
    const Shell *shell;
    double *bend;   /* of each slot; infinite at a real edge */
    uint8_t *level; /* at which it is joined */
    int *parent;
    Region *region; /* at each root */
} Planes;

/* A bend is how far the narrower facet leaves the other's plane. Unlike the angle between them, it
 * is no larger than the noise in the points, however thin a facet is. */
static void measure_bend(const Planes *planes, int slot) {
    const Shell *shell = planes->shell;
    const int a = shell->facet_of_slot[slot], b = shell_across(shell, slot);
    planes->bend[slot] = INFINITY;
    planes->level[slot] = LEVELS;
    if (!shell_is_smooth(shell, a, b))
        return;
    const bool solid = shell->mesh->dimension == 3;
    const double edge =
        solid ? distance(shell_point(shell, slot), shell_point(shell, shell_next(shell, slot))) : 1;
    const double narrow = fmin(shell_area(shell, a), shell_area(shell, b)) / edge,
                 broad = fmax(shell_area(shell, a), shell_area(shell, b)) / edge;
    const double bend = narrow * distance(shell_normal(shell, a), shell_normal(shell, b));
    double limit = FIRST_LEVEL * (solid ? fmax(broad, edge) : broad);
    uint8_t level = bend > SIX_DIGIT_BEND * shell->extent ? LEVELS : 0;
    for (; level < LEVELS && bend > limit; level++)
        limit *= 10;
    planes->bend[slot] = bend;
    planes->level[slot] = level;
}

static bool join_level(const Planes *planes, int level) {
    const Shell *shell = planes->shell;
    bool joined = false;
    for (int slot = 0; slot < shell->start[shell->facets]; slot++)
        if (planes->level[slot] == level) {
            join_sets(planes->parent, shell->facet_of_slot[slot], shell_across(shell, slot));
            joined = true;
        }
    for (int f = 0; f < shell->facets && joined; f++)
        planes->parent[f] = find_root(planes->parent, f);
    return joined;
}

/* Whether the region holds all the facets at a corner; or, with `or_edge`, all that are not beyond
 * a real edge. */
static bool holds_corner(const Planes *planes, int slot, bool or_edge) {
    const Shell *shell = planes->shell;
    const int facet = shell->facet_of_slot[slot];
    for (int i = 0; i < shell_valence(shell, slot); i++) {
        const int other = shell_touching(shell, slot, i);
        if (planes->parent[other] != planes->parent[facet] &&
            (!or_edge || shell_is_smooth(shell, facet, other)))
            return false;
    }
    return true;
}

/* A row of facets along a cylinder is coplanar too. A flat wall has a point inside it, or an edge
 * that crosses it from one real edge to another. */
static bool shows_width(const Planes *planes, int slot) {
    return holds_corner(planes, slot, false) ||
           (holds_corner(planes, slot, true) &&
            holds_corner(planes, shell_next(planes->shell, slot), true));
}

static void add_facet(const Planes *planes, int facet) {
    const Shell *shell = planes->shell;
    Region *region = &planes->region[planes->parent[facet]];
    const double area = shell_area(shell, facet);
    Vector offset;
    subtract(shell_centre(shell, facet), region->centre, offset);
    region->area += area;
    add_scaled(region->centre, area / region->area, offset);
    add_scaled(region->normal, area, shell_normal(shell, facet));
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        const double bend = planes->bend[slot];
        const double warp = fabs(height_above(shell_point(shell, slot), shell_centre(shell, facet),
                                              shell_normal(shell, facet)));
        region->inner_bend = MAX(region->inner_bend, 2 * warp); /* the bend along a diagonal */
        if (isinf(bend))
            continue;
        if (planes->parent[shell_across(shell, slot)] != planes->parent[facet]) {
            region->border_bend = MIN(region->border_bend, bend);
            continue;
        }
        region->inner_bend = MAX(region->inner_bend, bend);
        region->wide = region->wide || shows_width(planes, slot);
    }
}

static void mark_planes(const Planes *planes, bool *plane) {
    const Shell *shell = planes->shell;
    for (int f = 0; f < shell->facets; f++)
        if (planes->parent[f] == f)
            planes->region[f] = (Region){.border_bend = INFINITY};
    for (int f = 0; f < shell->facets; f++)
        add_facet(planes, f);
    for (int slot = 0; slot < shell->start[shell->facets]; slot++) {
        Region *region = &planes->region[planes->parent[shell->facet_of_slot[slot]]];
        if (region->wide) {
            const double height =
                fabs(height_above(shell_point(shell, slot), region->centre, region->normal));
            region->drift = MAX(region->drift, height / region->area);
        }
    }
    for (int f = 0; f < shell->facets; f++) {
        const Region *region = &planes->region[planes->parent[f]];
        plane[f] |= region->wide && region->border_bend > CLEARLY_LARGER * region->inner_bend &&
                    region->drift <= MOST_DRIFT * region->inner_bend + ROUND_OFF * shell->extent;
    }
}

fcfv_status shell_find_planes(const Shell *shell, bool *plane, Pool *scratch, fcfv_error *error) {
    const int slots = shell->start[shell->facets];
    Planes planes = {.shell = shell,
                     .bend = NEW(scratch, double, slots),
                     .level = NEW(scratch, uint8_t, slots),
                     .parent = NEW(scratch, int, shell->facets),
                     .region = NEW(scratch, Region, shell->facets)};
    TRY(pool_check(scratch, error));
    for (int f = 0; f < shell->facets; f++)
        planes.parent[f] = f;
    for (int slot = 0; slot < slots; slot++)
        measure_bend(&planes, slot);
    for (int level = 0; level < LEVELS; level++)
        if (join_level(&planes, level))
            mark_planes(&planes, plane);
    return FCFV_OK;
}
