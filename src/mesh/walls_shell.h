/* The boundary of a mesh as a surface: its faces, called facets here and numbered from zero, and
 * how they meet. Each corner of each facet has a slot, which also stands for the edge that starts
 * there. In 2D, the edge is the corner itself. */
#ifndef MESH_WALLS_SHELL_H
#define MESH_WALLS_SHELL_H

#include "mesh/mesh.h"
#include "sparse/lists.h"

typedef struct Shell {
    const Mesh *mesh;
    double cosine; /* of the feature angle */
    double extent; /* the largest coordinate */
    int facets;
    int *face, *facet_of_face; /* the second is -1 for a face with two cells */
    uint8_t *label;
    int *start; /* of each facet's slots */
    int *facet_of_slot, *point_of_slot;
    int *twin;      /* the slot of the same edge in the facet across it, or -1 */
    Lists at_point; /* slots */
} Shell;

/* More facets than this at one point are not looked at, which bounds the work. */
enum { MOST_AT_POINT = 256 };

/* The most that rounding to six digits can add to a sum of four points, as a share of the extent.
 */
static const double SIX_DIGIT_BEND = 4e-5;

fcfv_status shell_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Shell *shell, fcfv_error *error);

static inline int shell_corners(const Shell *shell, int facet) {
    return shell->start[facet + 1] - shell->start[facet];
}

static inline const double *shell_normal(const Shell *shell, int facet) {
    return shell->mesh->face_normal[shell->face[facet]];
}

static inline const double *shell_centre(const Shell *shell, int facet) {
    return shell->mesh->face_centre[shell->face[facet]];
}

static inline double shell_area(const Shell *shell, int facet) {
    return mesh_drawn_area(shell->mesh, shell->face[facet]);
}

static inline const double *shell_point(const Shell *shell, int slot) {
    return shell->mesh->point[shell->point_of_slot[slot]];
}

/* The slot at the other end of the edge, or in 2D of the facet. */
static inline int shell_next(const Shell *shell, int slot) {
    const int facet = shell->facet_of_slot[slot];
    return slot + 1 < shell->start[facet + 1] ? slot + 1 : shell->start[facet];
}

/* The facet across the edge, or -1. */
static inline int shell_across(const Shell *shell, int slot) {
    return shell->twin[slot] < 0 ? -1 : shell->facet_of_slot[shell->twin[slot]];
}

/* How many facets have the slot's corner, and each of them. */
static inline int shell_valence(const Shell *shell, int slot) {
    return MIN(list_length(&shell->at_point, shell->point_of_slot[slot]), MOST_AT_POINT);
}

static inline int shell_touching(const Shell *shell, int slot, int i) {
    return shell->facet_of_slot[list_items(&shell->at_point, shell->point_of_slot[slot])[i]];
}

/* Whether two facets that touch may be parts of one smooth surface. */
static inline bool shell_is_smooth(const Shell *shell, int a, int b) {
    return b >= 0 && shell->label[a] && shell->label[a] == shell->label[b] &&
           dot(shell_normal(shell, a), shell_normal(shell, b)) > shell->cosine;
}

/* Whether just three facets of one smooth surface have the slot's corner. */
static inline bool shell_is_inner_triple(const Shell *shell, int slot) {
    bool inner = shell_valence(shell, slot) == 3;
    for (int i = 0; i < 3 && inner; i++)
        inner = shell_is_smooth(shell, shell->facet_of_slot[slot], shell_touching(shell, slot, i));
    return inner;
}

/* The largest smooth turn to a facet at this corner, as the distance between unit normals. */
double shell_turn_at(const Shell *shell, int slot);

/* Sets `plane` for each facet that is part of a flat wall. */
fcfv_status shell_find_planes(const Shell *shell, bool *plane, Pool *scratch, fcfv_error *error);

#endif
