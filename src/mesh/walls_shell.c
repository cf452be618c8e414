#include "mesh/walls_shell.h"

/* Radians. A regular polygon that turns by just the feature angle has real edges, whatever the
 * rounding of its corners; and a facet this close to another is the back of the same baffle. */
static const double ANGLE_NOISE = 1e-4;

/* The angle through the fluid, about a slot's edge, from its facet to another. */
static double opening(const Shell *shell, int slot, int other) {
    const int facet = shell->facet_of_slot[slot];
    const double *normal = shell_normal(shell, facet), *turned = shell_normal(shell, other);
    Vector outwards;
    subtract(shell_point(shell, slot), shell_point(shell, shell_next(shell, slot)), outwards);
    if (shell->mesh->dimension == 3) {
        const Vector backwards = {outwards[0], outwards[1], outwards[2]};
        cross(normal, backwards, outwards);
    }
    const double angle = M_PI - atan2(dot(turned, outwards), dot(turned, normal) * norm(outwards));
    return angle < ANGLE_NOISE ? 2 * M_PI : angle;
}

static bool runs_back(const Shell *shell, int slot, int candidate) {
    if (shell->mesh->dimension == 2)
        return slot % 2 != candidate % 2;
    return shell->point_of_slot[shell_next(shell, candidate)] == shell->point_of_slot[slot];
}

/* Where a baffle meets a wall, several facets have the edge: the twin is the first one that the
 * fluid leads to. */
static int find_twin(const Shell *shell, int slot) {
    const int end = shell->mesh->dimension == 2 ? slot : shell_next(shell, slot);
    const int *candidate = list_items(&shell->at_point, shell->point_of_slot[end]);
    int twin = -1;
    for (int i = 0; i < shell_valence(shell, end); i++)
        if (runs_back(shell, slot, candidate[i]) &&
            (twin < 0 || opening(shell, slot, shell->facet_of_slot[candidate[i]]) <
                             opening(shell, slot, shell->facet_of_slot[twin])))
            twin = candidate[i];
    return twin;
}

static void list_facets(const uint8_t *label, Shell *shell) {
    const Mesh *mesh = shell->mesh;
    for (int face = 0, facet = 0, slot = 0; face < mesh->faces; face++) {
        shell->facet_of_face[face] = mesh_on_boundary(mesh, face) ? facet : -1;
        if (!mesh_on_boundary(mesh, face))
            continue;
        for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++, slot++) {
            shell->facet_of_slot[slot] = facet;
            shell->point_of_slot[slot] = mesh->face_point[k];
        }
        shell->face[facet] = face;
        shell->label[facet] = label[face];
        shell->start[++facet] = slot;
    }
}

fcfv_status shell_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Shell *shell, fcfv_error *error) {
    *shell =
        (Shell){.mesh = mesh, .cosine = cos(fmax(feature_angle * M_PI / 180 - ANGLE_NOISE, 0))};
    for (int i = 0; i < mesh->dimension; i++)
        shell->extent = fmax(shell->extent, fmax(mesh->upper[i], -mesh->lower[i]));
    int slots = 0;
    for (int face = 0; face < mesh->faces; face++)
        if (mesh_on_boundary(mesh, face)) {
            shell->facets++;
            slots += mesh_face_size(mesh, face);
        }
    shell->face = NEW(pool, int, shell->facets);
    shell->facet_of_face = NEW(pool, int, mesh->faces);
    shell->label = NEW(pool, uint8_t, shell->facets);
    shell->start = NEW(pool, int, shell->facets + 1);
    shell->facet_of_slot = NEW(pool, int, slots);
    shell->point_of_slot = NEW(pool, int, slots);
    shell->twin = NEW(pool, int, slots);
    TRY(pool_check(pool, error));
    list_facets(label, shell);
    TRY(lists_by_key(shell->point_of_slot, slots, 1, mesh->points, &shell->at_point, pool, error));
    for (int slot = 0; slot < slots; slot++)
        shell->twin[slot] = find_twin(shell, slot);
    return FCFV_OK;
}

double shell_turn_at(const Shell *shell, int slot) {
    const int facet = shell->facet_of_slot[slot];
    double turn = 0;
    for (int i = 0; i < shell_valence(shell, slot); i++) {
        const int other = shell_touching(shell, slot, i);
        if (shell_is_smooth(shell, facet, other))
            turn = fmax(turn, distance(shell_normal(shell, facet), shell_normal(shell, other)));
    }
    return turn;
}
