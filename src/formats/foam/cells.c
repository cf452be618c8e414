/* From the faces of a polyMesh to cells: polyhedra, or polygons if the mesh is one cell thick. */
#include <string.h>

#include "base/box.h"
#include "base/grow.h"
#include "formats/foam/foam.h"

/* How far an `empty` face may be from its plane, as a share of the mesh's thickness. Text files
 * often hold only six digits. */
static const double plane_tolerance = 1e-3;

/* The space between the two planes of `empty` faces. */
typedef struct {
    int axis;
    double middle;
    int *front; /* each cell's face in the lower plane; NULL if the mesh is 3D */
} Slab;

static bool is_empty(const Patch *patch) {
    return span_is((Span){patch->type, strlen(patch->type)}, "empty");
}

/* ---- One cell thick ---- */

static Box box_of_faces(const PolyMesh *mesh, int first, int faces) {
    Box box = box_empty();
    for (int k = mesh->start.item[first]; k < mesh->start.item[first + faces]; k++)
        box_enclose(&box, mesh->point[mesh->corner.item[k]]);
    return box;
}

/* 1 if the face lies in the lower plane, 2 in the upper, else 0. */
static int plane_of(const PolyMesh *mesh, int face, int axis, double lower, double upper) {
    const Box box = box_of_faces(mesh, face, 1);
    const double tolerance = plane_tolerance * (upper - lower);
    return box.upper[axis] < lower + tolerance ? 1 : box.lower[axis] > upper - tolerance ? 2 : 0;
}

/* Whether the `empty` faces are, for each cell, one in each plane across the axis. */
static bool spans_slab(const PolyMesh *mesh, Slab *slab, uint8_t *planes) {
    const Box all = box_of_faces(mesh, 0, mesh->faces);
    slab->middle = all.lower[slab->axis] / 2 + all.upper[slab->axis] / 2;
    memset(planes, 0, (size_t)mesh->cells);
    for (const Patch *patch = mesh->patch; patch < mesh->patch + mesh->patches; patch++) {
        for (int i = 0; is_empty(patch) && i < patch->faces; i++) {
            const int face = patch->start + i, cell = mesh->owner.item[face];
            const int plane =
                plane_of(mesh, face, slab->axis, all.lower[slab->axis], all.upper[slab->axis]);
            if (!plane || planes[cell] & plane)
                return false;
            planes[cell] |= (uint8_t)plane;
            if (plane == 1)
                slab->front[cell] = face;
        }
    }
    return true;
}

static fcfv_status find_slab(Pool *pool, const PolyMesh *mesh, Draft *draft, Slab *slab,
                             fcfv_error *error) {
    int empty_faces = 0;
    for (int p = 0; p < mesh->patches; p++)
        empty_faces += is_empty(&mesh->patch[p]) ? mesh->patch[p].faces : 0;
    if (empty_faces == 0)
        return FCFV_OK;
    slab->front = NEW(pool, int, mesh->cells);
    uint8_t *planes = NEW(pool, uint8_t, mesh->cells);
    TRY(pool_check(pool, error));
    for (slab->axis = 2; slab->axis >= 0 && empty_faces == 2LL * mesh->cells; slab->axis--)
        if (spans_slab(mesh, slab, planes))
            return draft_note(draft, error,
                              "the mesh is one cell thick between empty patches, so "
                              "it is solved in 2D, with forces for each unit of depth in %c",
                              "xyz"[slab->axis]);
    slab->front = NULL;
    return draft_note(draft, error,
                      "the empty patches are not the two sides of a mesh that is one "
                      "cell thick along x, y or z, so it stays 3D and they need a condition, such "
                      "as symmetry");
}

static fcfv_status add_polygons(const PolyMesh *mesh, const Slab *slab, Draft *draft,
                                fcfv_error *error) {
    for (int c = 0; c < mesh->cells; c++) {
        const int *corner, corners = foam_corners(mesh, slab->front[c], &corner);
        const fcfv_cell_type type = corners == 3   ? FCFV_TRIANGLE
                                    : corners == 4 ? FCFV_QUAD
                                                   : FCFV_POLYGON;
        TRY(draft_add_cell(draft, type, corner, corners, error));
    }
    return FCFV_OK;
}

/* A face across the slab becomes its edge in the lower plane. */
static fcfv_status mark_edge(const PolyMesh *mesh, const Slab *slab, int face, int group,
                             Draft *draft, fcfv_error *error) {
    const int *corner, corners = foam_corners(mesh, face, &corner);
    for (int i = 0; i < corners; i++) {
        const int edge[2] = {corner[i], corner[(i + 1) % corners]};
        if (mesh->point[edge[0]][slab->axis] < slab->middle &&
            mesh->point[edge[1]][slab->axis] < slab->middle)
            TRY(draft_mark_side(draft, group, mesh->owner.item[face], edge, 2, error));
    }
    return FCFV_OK;
}

/* ---- Polyhedra ---- */

/* Cell c has the sides side[start[c] .. start[c + 1]): f for a face that it owns, else ~f. */
static void list_sides(const PolyMesh *mesh, size_t *start, int *side) {
    for (int f = 0; f < mesh->faces; f++) {
        start[mesh->owner.item[f] + 2]++;
        if (f < mesh->neighbour.count)
            start[mesh->neighbour.item[f] + 2]++;
    }
    for (int c = 0; c < mesh->cells; c++)
        start[c + 2] += start[c + 1];
    for (int f = 0; f < mesh->faces; f++) {
        side[start[mesh->owner.item[f] + 1]++] = f;
        if (f < mesh->neighbour.count)
            side[start[mesh->neighbour.item[f] + 1]++] = ~f;
    }
}

static fcfv_status add_polyhedra(Pool *pool, const PolyMesh *mesh, Draft *draft,
                                 fcfv_error *error) {
    size_t *start = NEW(pool, size_t, mesh->cells + 2), capacity = 0;
    int *side = NEW(pool, int, (size_t)mesh->faces + (size_t)mesh->neighbour.count), *list = NULL;
    TRY(pool_check(pool, error));
    list_sides(mesh, start, side);
    for (int c = 0; c < mesh->cells; c++) {
        if (start[c + 1] - start[c] < 4)
            return FAIL(error, FCFV_BAD_INPUT,
                        "cell %d has only %zu faces in owner and neighbour; "
                        "run checkMesh",
                        c, start[c + 1] - start[c]);
        size_t length = 0;
        for (size_t s = start[c]; s < start[c + 1]; s++) {
            const int *corner, corners = foam_corners(mesh, MAX(side[s], ~side[s]), &corner);
            GROW(pool, list, capacity, length + (size_t)corners + 1);
            TRY(pool_check(pool, error));
            list[length++] = corners;
            for (int i = 0; i < corners; i++)
                list[length++] = corner[side[s] >= 0 ? i : corners - 1 - i];
        }
        TRY(draft_add_cell(draft, FCFV_POLYHEDRON, list, (int)MIN(length, INT32_MAX), error));
    }
    return FCFV_OK;
}

/* ---- Both ---- */

static fcfv_status note_pairing(Draft *draft, int group, const char *type, fcfv_error *error) {
    static const char *const paired[] = {"cyclicA", "cyclicGgi", "processor", "ggi",
                                         "nonConformal"};
    if (strcmp(type, "wedge") == 0)
        return draft_note(draft, error, WEDGE_NOTE);
    for (int i = 0; i < COUNT(paired); i++)
        if (span_is((Span){type, strnlen(type, strlen(paired[i]))}, paired[i]))
            return draft_note(
                draft, error,
                "\"%s\" is a %s patch, but it is not interpolated to its other side: "
                "it is an ordinary boundary, which can be periodic if their faces match",
                draft->group[group].name, type);
    return FCFV_OK;
}

static fcfv_status mark_patch(const PolyMesh *mesh, const Slab *slab, const Patch *patch, int group,
                              Draft *draft, fcfv_error *error) {
    for (int f = patch->start; f < patch->start + patch->faces; f++) {
        const int *corner, corners = foam_corners(mesh, f, &corner);
        TRY(slab->front
                ? mark_edge(mesh, slab, f, group, draft, error)
                : draft_mark_side(draft, group, mesh->owner.item[f], corner, corners, error));
    }
    return FCFV_OK;
}

static fcfv_status add_patch(const PolyMesh *mesh, const Slab *slab, Patch *patch, Draft *draft,
                             fcfv_error *error) {
    if (is_empty(patch) && (slab->front || patch->faces == 0))
        return FCFV_OK;
    if (patch->faces == 0)
        return draft_note(draft, error, "the patch %s has no faces, and is left out",
                          span_excerpt(patch->name).text);
    int group;
    TRY(add_named_group(draft, patch->name, patch->type, &group, error));
    patch->group = group;
    TRY(mark_patch(mesh, slab, patch, group, draft, error));
    return note_pairing(draft, group, patch->type, error);
}

static bool names_a_patch(const Draft *draft, int patches, Span name) {
    for (int g = 0; g < patches; g++)
        if (span_is(without_quotes(name), draft->group[g].name))
            return true;
    return false;
}

/* They follow the patches. As in OpenFOAM, a patch hides a group of its name. */
static fcfv_status add_patch_groups(const PolyMesh *mesh, const Slab *slab, Draft *draft,
                                    fcfv_error *error) {
    const int patches = draft->groups;
    for (const Patch *patch = mesh->patch; patch < mesh->patch + mesh->patches; patch++) {
        if (patch->faces == 0 || (slab->front && is_empty(patch)))
            continue;
        for (int g = 0, group; g < patch->memberships; g++) {
            if (names_a_patch(draft, patches, patch->in_group[g]))
                continue;
            TRY(add_named_group(draft, patch->in_group[g], FCFV_PATCH_GROUP, &group, error));
            TRY(mark_patch(mesh, slab, patch, group, draft, error));
        }
    }
    return FCFV_OK;
}

fcfv_status foam_fill_draft(Pool *pool, const PolyMesh *mesh, Draft *draft, fcfv_error *error) {
    Slab slab = {0};
    TRY(find_slab(pool, mesh, draft, &slab, error));
    for (int p = 0; p < mesh->points; p++) {
        Vector x = {mesh->point[p][0], mesh->point[p][1], mesh->point[p][2]};
        if (slab.front)
            x[slab.axis] = slab.middle;
        TRY(draft_add_point(draft, x, error));
    }
    TRY(slab.front ? add_polygons(mesh, &slab, draft, error)
                   : add_polyhedra(pool, mesh, draft, error));
    for (int p = 0; p < mesh->patches; p++)
        TRY(add_patch(mesh, &slab, &mesh->patch[p], draft, error));
    return add_patch_groups(mesh, &slab, draft, error);
}
