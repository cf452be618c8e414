#include "mesh/walls.h"

#include "base/grow.h"
#include "mesh/geometry.h"
#include "mesh/walls_rim.h"

/* Gauss's rule on (0, 1). */
enum { GAUSS_POINTS = 4 };
static const double GAUSS_PLACE[] = {0.0694318442029737, 0.3300094782075719, 0.6699905217924281,
                                     0.9305681557970263};
static const double GAUSS_WEIGHT[] = {0.1739274225687269, 0.3260725774312731, 0.3260725774312731,
                                      0.1739274225687269};

static const Patch *patch_of(const Walls *walls, int face) {
    const int facet = walls->shell->facet_of_face[face];
    return facet < 0 ? NULL : &walls->patch[facet];
}

bool wall_is_curved(const Walls *walls, int face) {
    return patch_of(walls, face) && patch_is_curved(patch_of(walls, face));
}

bool wall_is_from_file(const Walls *walls, int face) {
    return patch_of(walls, face) && patch_of(walls, face)->kind == PATCH_FROM_FILE;
}

double wall_gap(const Walls *walls, int face, const Vector x, const Vector n, Vector true_normal) {
    return patch_gap(patch_of(walls, face), x, n, true_normal);
}

/* ---- Slivers ---- */

static Sliver make_sliver(const Rim *rim, int slot) {
    const Shell *shell = rim->shell;
    const bool flat_other = rim->curved == 1 && rim->facet[1] >= 0;
    Sliver sliver = {.wall = shell->face[rim->facet[0]],
                     .other = flat_other ? shell->face[rim->facet[1]] : -1,
                     .edge = slot - shell->start[rim->facet[0]]};
    Vector moment = {0};
    double total = 0;
    for (int g = 0; g < GAUSS_POINTS; g++) {
        Vector offset, area;
        rim_offset(rim, GAUSS_PLACE[g], offset);
        cross(rim->chord, offset, area);
        add_scaled(sliver.area, GAUSS_WEIGHT[g], area);
        const double weight = GAUSS_WEIGHT[g] * norm(area);
        add_scaled(moment, weight * (GAUSS_PLACE[g] - 0.5), rim->chord);
        add_scaled(moment, weight / 2, offset);
        total += weight;
    }
    set_scaled(sliver.centre, 1, rim->start);
    add_scaled(sliver.centre, 0.5, rim->chord);
    if (total > 0)
        add_scaled(sliver.centre, 1 / total, moment);
    return sliver;
}

/* Marks the slots on both sides of each edge where a group ends. `last` is one more than the last
 * group that each facet was seen in. */
static void mark_group_borders(const Shell *shell, int *last, bool *border) {
    for (int g = 0; g < shell->mesh->groups; g++) {
        const Group *group = &shell->mesh->group[g];
        for (int i = 0; i < group->faces; i++)
            if (shell->facet_of_face[group->face[i]] >= 0)
                last[shell->facet_of_face[group->face[i]]] = g + 1;
        for (int i = 0; i < group->faces; i++) {
            const int facet = shell->facet_of_face[group->face[i]];
            if (facet < 0)
                continue;
            for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++)
                if (shell->twin[slot] >= 0 && last[shell_across(shell, slot)] != g + 1)
                    border[slot] = border[shell->twin[slot]] = true;
        }
    }
}

static fcfv_status list_slivers(Walls *walls, Pool *pool, Pool *scratch, fcfv_error *error) {
    const Shell *shell = walls->shell;
    int *last = NEW(scratch, int, shell->facets);
    bool *border = NEW(scratch, bool, shell->start[shell->facets]);
    TRY(pool_check(scratch, error));
    mark_group_borders(shell, last, border);
    size_t capacity = 0;
    for (int slot = 0; slot < shell->start[shell->facets]; slot++) {
        if (!patch_is_curved(&walls->patch[shell->facet_of_slot[slot]]))
            continue;
        const Rim rim = rim_of_slot(shell, walls->patch, slot);
        if (rim.curved == 2 && !rim.crease && !border[slot] &&
            shell->label[rim.facet[0]] == shell->label[rim.facet[1]])
            continue;
        GROW(pool, walls->sliver, capacity, walls->slivers + 1);
        TRY(pool_check(pool, error));
        walls->sliver[walls->slivers++] = make_sliver(&rim, slot);
    }
    return FCFV_OK;
}

/* Gauss and Newton's method along the rim, whose tangent comes from a central difference. */
void wall_rim_point(const Walls *walls, const Sliver *sliver, const Vector x, Vector rim) {
    enum { STEPS = 6 }; /* each multiplies the error by the gap over the radius */
    static const double NUDGE = 1e-4;
    const Shell *shell = walls->shell;
    const int slot = shell->start[shell->facet_of_face[sliver->wall]] + sliver->edge;
    const Rim edge = rim_of_slot(shell, walls->patch, slot);
    double s = height_above(x, edge.start, edge.chord) / dot(edge.chord, edge.chord);
    for (int step = 0; step < STEPS; step++) {
        Vector before, after, tangent;
        rim_offset(&edge, s, rim);
        add_scaled(rim, s, edge.chord);
        add_scaled(rim, 1, edge.start);
        rim_offset(&edge, s - NUDGE, before);
        rim_offset(&edge, s + NUDGE, after);
        subtract(after, before, tangent);
        set_scaled(tangent, 0.5 / NUDGE, tangent);
        add_scaled(tangent, 1, edge.chord);
        s += height_above(x, rim, tangent) / dot(tangent, tangent);
    }
}

/* ---- Areas ---- */

/* The least cosine of a surface's lean. Beside a very coarse facet, a normal may miss it
 * altogether. */
static const double STEEPEST = 0.25;

/* The true surface's area over that of its shadow on the facet's plane, above the point x. */
static double stretch_at(const Walls *walls, int facet, const Vector x) {
    if (!patch_is_curved(&walls->patch[facet]))
        return 1;
    Vector normal;
    patch_gap(&walls->patch[facet], x, shell_normal(walls->shell, facet), normal);
    return 1 / fmax(dot(normal, shell_normal(walls->shell, facet)), STEEPEST);
}

/* What the true surface has beyond the facet at x, for each unit of the facet as it is drawn. */
static double excess_at(const Walls *walls, int facet, const Vector x) {
    const Shell *shell = walls->shell;
    if (!shell->mesh->revolved)
        return stretch_at(walls, facet, x) - 1;
    const double *n = shell_normal(shell, facet);
    Vector place, normal;
    set_scaled(place, 1, shell_centre(shell, facet));
    add_scaled(place, 1, x);
    const double on_facet = mesh_sweep(shell->mesh, place);
    add_scaled(place, patch_gap(&walls->patch[facet], x, n, normal), n);
    return mesh_sweep(shell->mesh, place) / dot(normal, n) - on_facet;
}

/* What curvature adds to the triangle from the centroid to an edge, or in 2D to half the facet. */
static double excess_of_sector(const Walls *walls, int facet, const Vector corner,
                               const Vector chord) {
    const bool solid = walls->shell->mesh->dimension == 3;
    Vector twice;
    cross(corner, chord, twice);
    double excess = 0;
    for (int g = 0; g < (solid ? GAUSS_POINTS : 1); g++)
        for (int r = 0; r < GAUSS_POINTS; r++) {
            Vector x;
            set_scaled(x, GAUSS_PLACE[r], corner);
            add_scaled(x, solid ? GAUSS_PLACE[r] * GAUSS_PLACE[g] : 0, chord);
            excess += GAUSS_WEIGHT[r] * (solid ? GAUSS_PLACE[r] * GAUSS_WEIGHT[g] : 1) *
                      excess_at(walls, facet, x);
        }
    return excess * (solid ? dot(twice, shell_normal(walls->shell, facet)) : norm(corner));
}

/* The true surface above the strip between an edge and the shadow of its rim. */
static double area_of_margin(const Walls *walls, int slot, const Vector corner) {
    const int facet = walls->shell->facet_of_slot[slot];
    const Rim rim = rim_of_slot(walls->shell, walls->patch, slot);
    double area = 0;
    for (int g = 0; g < GAUSS_POINTS && rim.curved > 0; g++) {
        Vector offset, strip, x;
        rim_offset(&rim, GAUSS_PLACE[g], offset);
        cross(offset, rim.chord, strip);
        set_scaled(x, 0.5, offset);
        add_scaled(x, 1, corner);
        add_scaled(x, GAUSS_PLACE[g], rim.chord);
        area += GAUSS_WEIGHT[g] * dot(strip, shell_normal(walls->shell, facet)) *
                stretch_at(walls, facet, x);
    }
    return area;
}

static double measure_area(const Walls *walls, int face) {
    const Shell *shell = walls->shell;
    const int facet = shell->facet_of_face[face];
    double area = shell->mesh->face_area[face];
    for (int slot = shell->start[facet]; slot < shell->start[facet + 1]; slot++) {
        Vector corner, chord;
        subtract(shell_point(shell, slot), shell_centre(shell, facet), corner);
        subtract(shell_point(shell, shell_next(shell, slot)), shell_point(shell, slot), chord);
        if (patch_is_curved(&walls->patch[facet]))
            area += excess_of_sector(walls, facet, corner, chord);
        if (shell->mesh->dimension == 3)
            area += area_of_margin(walls, slot, corner);
    }
    return area;
}

double wall_true_area(const Walls *walls, int face) {
    const int facet = walls->shell->facet_of_face[face];
    return facet < 0 ? walls->shell->mesh->face_area[face] : walls->area[facet];
}

fcfv_status walls_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Walls *walls, fcfv_error *error) {
    *walls = (Walls){.shell = NEW(pool, Shell, 1)};
    TRY(pool_check(pool, error));
    TRY(shell_create(mesh, label, feature_angle, pool, walls->shell, error));
    walls->patch = NEW(pool, Patch, walls->shell->facets);
    walls->area = NEW(pool, double, walls->shell->facets);
    TRY(pool_check(pool, error));
    Pool scratch = {0};
    fcfv_status status = patches_find(walls->shell, walls->patch, &scratch, error);
    if (status == FCFV_OK && mesh->dimension == 3)
        status = list_slivers(walls, pool, &scratch, error);
    for (int f = 0; status == FCFV_OK && f < mesh->faces; f++)
        if (walls->shell->facet_of_face[f] >= 0)
            walls->area[walls->shell->facet_of_face[f]] = measure_area(walls, f);
    pool_free(&scratch);
    return status;
}
