/* A circle with nine sides or fewer turns by the usual feature angle or more, and so is taken as a
 * polygon. In 2D it shows as blunt corners among others that turn the same way, one face apart. In
 * 3D it shows as blunt edges that a wider feature angle merges into a sphere, cylinder or cone. */
#include "mesh/walls_polygon.h"

#include "mesh/geometry.h"
#include "mesh/walls_patch.h"

/* The turns at both ends of a face of a curve differ by less than this factor. Where an arc leaves
 * a straight wall, they differ by two. */
static const double ALIKE = 3;
/* An edge has vanished if less than this share of its turn is left. */
static const double VANISHED = 0.1;
/* A chamfer has two edges, and a cylinder may happen to pass through both. */
enum { FEWEST_EDGES = 3 };

/* In degrees, and positive around a body. */
static double turn_across(const Shell *shell, int slot) {
    const int a = shell->facet_of_slot[slot], b = shell_across(shell, slot);
    const double *n = shell_normal(shell, a);
    return copysign(asin(fmin(distance(n, shell_normal(shell, b)) / 2, 1)) * 360 / M_PI,
                    height_above(shell_centre(shell, b), shell_centre(shell, a), n));
}

/* Whether the slot's edge is real, leaves a facet flat, and would be smooth at the wider angle. */
static bool is_blunt(const Walls *walls, int slot) {
    const Shell *shell = walls->shell;
    const int a = shell->facet_of_slot[slot], b = shell_across(shell, slot);
    return b > a && shell->label[a] && shell->label[a] == shell->label[b] &&
           !shell_is_smooth(shell, a, b) && fabs(turn_across(shell, slot)) < POLYGON_ANGLE &&
           !(patch_is_curved(&walls->patch[a]) && patch_is_curved(&walls->patch[b]));
}

/* Where the wall ends, as on an axis or a plane of symmetry, its mirror image continues it. */
static double turn_at_far_end(const Shell *shell, int slot) {
    const int far = shell_next(shell, slot);
    const int a = shell->facet_of_slot[far], b = shell_across(shell, far);
    if (b < 0)
        return 0;
    if (shell->label[a] == shell->label[b])
        return turn_across(shell, far);
    return asin(dot(shell_normal(shell, a), shell_normal(shell, b))) * 360 / M_PI;
}

static bool is_on_curve(const Shell *shell, int slot) {
    for (int side = 0; side < 2; side++) {
        const double next = turn_at_far_end(shell, side ? shell->twin[slot] : slot);
        if (!(next / turn_across(shell, slot) > 1 / ALIKE && fabs(next) < POLYGON_ANGLE))
            return false;
    }
    return true;
}

static bool vanishes(const Shell *shell, const Patch *patch, int slot) {
    const int facet[2] = {shell->facet_of_slot[slot], shell_across(shell, slot)};
    Vector normal[2];
    for (int side = 0; side < 2; side++) {
        if (patch[facet[side]].kind != PATCH_ROUND)
            return false;
        Vector x;
        subtract(shell_point(shell, slot), shell_centre(shell, facet[side]), x);
        patch_gap(&patch[facet[side]], x, shell_normal(shell, facet[side]), normal[side]);
    }
    return distance(normal[0], normal[1]) <
           VANISHED * distance(shell_normal(shell, facet[0]), shell_normal(shell, facet[1]));
}

/* `wide` has the patches at the wider angle, or is NULL in 2D. */
static Polygon find_sharpest(const Walls *walls, const Patch *wide) {
    const Shell *shell = walls->shell;
    Polygon sharpest = {.face = -1};
    int edges = 0;
    for (int slot = 0; slot < shell->start[shell->facets]; slot++) {
        if (!is_blunt(walls, slot) ||
            !(wide ? vanishes(shell, wide, slot) : is_on_curve(shell, slot)))
            continue;
        const double turn = fabs(turn_across(shell, slot));
        edges++;
        if (turn > sharpest.turn)
            sharpest = (Polygon){shell->face[shell->facet_of_slot[slot]], turn};
    }
    return wide && edges < FEWEST_EDGES ? (Polygon){.face = -1} : sharpest;
}

static fcfv_status fit_widely(const Walls *walls, Pool *scratch, Polygon *polygon,
                              fcfv_error *error) {
    Shell shell = *walls->shell;
    shell.cosine = cos(POLYGON_ANGLE * M_PI / 180);
    Patch *wide = NEW(scratch, Patch, shell.facets);
    TRY(pool_check(scratch, error));
    TRY(patches_find(&shell, wide, scratch, error));
    *polygon = find_sharpest(walls, wide);
    return FCFV_OK;
}

fcfv_status walls_find_polygon(const Walls *walls, Polygon *polygon, fcfv_error *error) {
    const bool solid = walls->shell->mesh->dimension == 3;
    *polygon = solid ? (Polygon){.face = -1} : find_sharpest(walls, NULL);
    int edges = 0;
    for (int slot = 0; solid && slot < walls->shell->start[walls->shell->facets]; slot++)
        edges += is_blunt(walls, slot);
    if (edges < FEWEST_EDGES)
        return FCFV_OK;
    Pool scratch = {0};
    const fcfv_status status = fit_widely(walls, &scratch, polygon, error);
    pool_free(&scratch);
    return status;
}
