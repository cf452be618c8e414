#include "mesh/walls_rim.h"

#include "mesh/middles.h"

/* Sines of the least angle at which two surfaces are taken to cross: 1 degree if both are exact,
 * and else 15, which is more than the normals of two fits to one surface differ by. */
static const double EXACT_CREASE = 0.0175, FITTED_CREASE = 0.26;
/* An arc of 120 degrees stands this share of its chord above it. Farther than that, and than a few
 * gaps, the surfaces have met somewhere else. */
static const double HIGHEST_ARC = 0.29, FEW_GAPS = 3;
enum { NEWTON_STEPS = 4 };

/* The gap of one side along n, at an offset from the point s of the edge. A flat side is the plane
 * through the edge. */
static double gap_of_side(const Rim *rim, int side, double s, const Vector offset, const Vector n,
                          Vector normal) {
    const int facet = rim->facet[side];
    if (side >= rim->curved) {
        set_scaled(normal, 1, shell_normal(rim->shell, facet));
        return -dot(offset, normal) / dot(n, normal);
    }
    Vector x;
    subtract(rim->start, shell_centre(rim->shell, facet), x);
    add_scaled(x, s, rim->chord);
    add_scaled(x, 1, offset);
    return patch_gap(&rim->patch[facet], x, n, normal);
}

/* Along the mean normal of the curved sides, by their mean gap. */
static void rise(const Rim *rim, double s, Vector offset) {
    Vector n = {0}, normal;
    for (int side = 0; side < rim->curved; side++)
        add_scaled(n, 1, shell_normal(rim->shell, rim->facet[side]));
    add_scaled(n, -dot(n, rim->chord) / dot(rim->chord, rim->chord), rim->chord);
    if (norm(n) < FITTED_CREASE) /* the free edge of a baffle */
        set_scaled(n, 1, shell_normal(rim->shell, rim->facet[0]));
    set_scaled(n, 1 / norm(n), n);
    double gap = 0;
    for (int side = 0; side < rim->curved; side++)
        gap += gap_of_side(rim, side, s, (Vector){0}, n, normal) / rim->curved;
    set_scaled(offset, gap, n);
}

/* Newton's method for the point on both surfaces, in the plane across the edge. Returns the sine of
 * the angle between the surfaces. */
static double intersect(const Rim *rim, double s, Vector offset) {
    double volume = 0;
    set_scaled(offset, 0, rim->chord);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        Vector normal[2], along[2];
        double height[2];
        for (int side = 0; side < 2; side++) {
            const double *n = shell_normal(rim->shell, rim->facet[side]);
            height[side] = gap_of_side(rim, side, s, offset, n, normal[side]);
            height[side] *= dot(n, normal[side]);
            cross(normal[side], rim->chord, along[side]);
        }
        volume = dot(normal[0], along[1]);
        if (fabs(volume) < EXACT_CREASE * norm(rim->chord))
            break;
        add_scaled(offset, height[0] / volume, along[1]);
        add_scaled(offset, -height[1] / volume, along[0]);
    }
    return fabs(volume) / norm(rim->chord);
}

static bool is_crease(const Rim *rim) {
    if (rim->facet[1] < 0)
        return false;
    bool exact = true;
    for (int side = 0; side < rim->curved; side++)
        exact &= rim->patch[rim->facet[side]].kind == PATCH_ROUND;
    Vector crossing, risen;
    if (!(intersect(rim, 0.5, crossing) >= (exact ? EXACT_CREASE : FITTED_CREASE)))
        return false;
    rise(rim, 0.5, risen);
    return norm(crossing) < HIGHEST_ARC * norm(rim->chord) + FEW_GAPS * norm(risen);
}

Rim rim_of_slot(const Shell *shell, const Patch *patch, int slot) {
    const int own = shell->facet_of_slot[slot], other = shell_across(shell, slot);
    const int end = shell_next(shell, slot);
    const bool first = patch_is_curved(&patch[own]);
    Rim rim = {.shell = shell,
               .patch = patch,
               .facet = {first ? own : other, first ? other : own},
               .curved = first + (other >= 0 && patch_is_curved(&patch[other])),
               .start = shell_point(shell, slot)};
    subtract(shell_point(shell, end), rim.start, rim.chord);
    if (rim.curved > 0) {
        rim.middle =
            mesh_middle(shell->mesh, shell->point_of_slot[slot], shell->point_of_slot[end]);
        rim.crease = is_crease(&rim);
    }
    return rim;
}

void rim_offset(const Rim *rim, double s, Vector offset) {
    if (rim->middle) {
        subtract(rim->middle, rim->start, offset);
        add_scaled(offset, -0.5, rim->chord);
        set_scaled(offset, 4 * s * (1 - s), offset);
    } else if (rim->crease) {
        intersect(rim, s, offset);
    } else if (rim->curved > 0) {
        rise(rim, s, offset);
    } else {
        set_scaled(offset, 0, rim->chord);
    }
}
