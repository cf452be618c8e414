/* The true surface of each facet. */
#ifndef MESH_WALLS_PATCH_H
#define MESH_WALLS_PATCH_H

#include "mesh/walls_element.h"
#include "mesh/walls_quadric.h"
#include "mesh/walls_shell.h"

typedef enum {
    PATCH_FLAT,     /* the facet itself, and no part of its neighbours' surfaces */
    PATCH_OPEN,     /* the facet itself, for want of a good fit */
    PATCH_FITTED,   /* a quadric near the points around it */
    PATCH_ROUND,    /* a circle, sphere, cylinder or cone through them */
    PATCH_FROM_FILE /* a second-order element */
} PatchKind;

typedef struct Patch {
    PatchKind kind;
    union {
        Quadric quadric;
        Element element;
    };
} Patch;

static inline bool patch_is_curved(const Patch *patch) {
    return patch->kind >= PATCH_FITTED;
}

/* As wall_gap. */
static inline double patch_gap(const Patch *patch, const Vector x, const Vector n, Vector normal) {
    return patch->kind == PATCH_FROM_FILE ? element_gap(&patch->element, x, n, normal)
                                          : quadric_gap(&patch->quadric, x, n, normal);
}

/* `patch` has one for each facet, and starts as zero. */
fcfv_status patches_find(const Shell *shell, Patch *patch, Pool *scratch, fcfv_error *error);

#endif
