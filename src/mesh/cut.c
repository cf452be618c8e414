/* Cuts a mesh open along groups of interior faces, which makes them baffles.
 *
 * The mesh is turned back into a draft in which those faces are marked on both sides. A point of a
 * baffle gets one copy for each fan of cells around it, so that values at points may jump across
 * the baffle; along a free edge there is only one fan. */
#include "base/grow.h"
#include "mesh/middles.h"
#include "mesh/redraft.h"
#include "mesh/sides.h"

/* One cell's use of a copy instead of a point. */
typedef struct {
    int cell, point, copy;
    int earlier; /* the cell's move before this one, counted from 1; or 0 */
} Move;

typedef struct {
    Pool pool;
    const Mesh *mesh;
    Draft *draft;
    bool *chosen;   /* for each group */
    bool *is_cut;   /* for each face */
    int *last_move; /* for each cell, counted from 1; or 0 */
    Move *move;
    int moves;
    size_t capacity;
} Cutter;

static fcfv_status choose_faces(Cutter *cutter, const char *name, fcfv_error *error) {
    const int g = fcfv_mesh_find_boundary(cutter->mesh, name);
    if (g < 0)
        return FAIL(error, FCFV_BAD_INPUT, "the mesh has no boundary '%.200s' to cut along",
                    name ? name : "");
    cutter->chosen[g] = true;
    const Group *group = &cutter->mesh->group[g];
    for (int i = group->outer_faces; i < group->faces; i++)
        cutter->is_cut[group->face[i]] = true;
    return FCFV_OK;
}

/* ---- Points ---- */

static int point_in_cell(const Cutter *cutter, int cell, int point) {
    for (int m = cutter->last_move[cell]; m; m = cutter->move[m - 1].earlier)
        if (cutter->move[m - 1].point == point)
            return cutter->move[m - 1].copy;
    return point;
}

static fcfv_status add_point(Cutter *cutter, const Vector stored, fcfv_error *error) {
    Vector x;
    mesh_to_user(cutter->mesh, stored, x);
    return draft_add_point(cutter->draft, x, error);
}

static fcfv_status add_move(Cutter *cutter, int cell, int point, int copy, fcfv_error *error) {
    GROW(&cutter->pool, cutter->move, cutter->capacity, cutter->moves + 1);
    TRY(pool_check(&cutter->pool, error));
    cutter->move[cutter->moves++] = (Move){cell, point, copy, cutter->last_move[cell]};
    cutter->last_move[cell] = cutter->moves;
    return FCFV_OK;
}

/* Gives a copy of the point to each cell that can be reached around it without crossing a cut. */
static fcfv_status move_fan(Cutter *cutter, int seed, int point, fcfv_error *error) {
    const Mesh *mesh = cutter->mesh;
    const int copy = cutter->draft->points, first = cutter->moves;
    TRY(add_point(cutter, mesh->point[point], error));
    TRY(add_move(cutter, seed, point, copy, error));
    for (int m = first; m < cutter->moves; m++) {
        const int cell = cutter->move[m].cell;
        for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
            const int face = mesh->cell_face[k], next = mesh_neighbour(mesh, face, cell);
            if (next >= 0 && !cutter->is_cut[face] && point_in_cell(cutter, next, point) == point &&
                position_of(mesh_face_corners(mesh, face), mesh_face_size(mesh, face), point) >= 0)
                TRY(add_move(cutter, next, point, copy, error));
        }
    }
    return FCFV_OK;
}

static fcfv_status add_points(Cutter *cutter, fcfv_error *error) {
    const Mesh *mesh = cutter->mesh;
    for (int p = 0; p < mesh->points; p++)
        TRY(add_point(cutter, mesh->point[p], error));
    for (int f = 0; f < mesh->faces; f++)
        for (int side = 0; side < 2 && cutter->is_cut[f]; side++)
            for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++) {
                const int cell = mesh->face_cell[f][side], point = mesh->face_point[k];
                if (point_in_cell(cutter, cell, point) == point)
                    TRY(move_fan(cutter, cell, point, error));
            }
    return FCFV_OK;
}

/* ---- Cells and groups ---- */

static fcfv_status add_cell(Cutter *cutter, int cell, fcfv_error *error) {
    Sides sides;
    int list[MAX_CELL_CORNERS + MAX_CELL_FACES], count;
    sides_of_mesh(cutter->mesh, cell, &sides);
    for (int k = 0; k < sides.start[sides.count]; k++)
        sides.corner[k] = point_in_cell(cutter, cell, sides.corner[k]);
    const fcfv_cell_type type = sides_recognise(&sides, cutter->mesh->dimension, list, &count);
    if (type == FCFV_POLYHEDRON) {
        count = 0;
        for (int s = 0; s < sides.count; s++) {
            list[count++] = side_size(&sides, s);
            for (int k = sides.start[s]; k < sides.start[s + 1]; k++)
                list[count++] = sides.corner[k];
        }
    }
    return draft_add_cell(cutter->draft, type, list, count, error);
}

/* `corner` has the face's points as the draft numbers them. */
static fcfv_status add_middles(Cutter *cutter, int face, const int *corner, int size,
                               fcfv_error *error) {
    const Mesh *mesh = cutter->mesh;
    const int *old = mesh_face_corners(mesh, face);
    for (int i = 0; i < size && mesh->middles > 0; i++)
        for (int j = 0; j < i; j++) {
            const double *middle = mesh_middle(mesh, old[i], old[j]);
            if (!middle)
                continue;
            TRY(draft_curve_edge(cutter->draft, corner[i], corner[j], cutter->draft->points,
                                 error));
            TRY(add_point(cutter, middle, error));
        }
    return FCFV_OK;
}

/* The unnamed group is given as -1: the builder makes it again from the faces without a mark. */
static fcfv_status add_side(Cutter *cutter, int group, int face, int side, fcfv_error *error) {
    const Mesh *mesh = cutter->mesh;
    const int cell = mesh->face_cell[face][side], size = mesh_face_size(mesh, face);
    const bool closed = cutter->is_cut[face] || mesh_on_boundary(mesh, face);
    int corner[MAX_FACE_CORNERS];
    for (int i = 0; i < size; i++)
        corner[i] = point_in_cell(cutter, cell, mesh_face_corners(mesh, face)[i]);
    if (group >= 0)
        TRY(draft_mark_side(cutter->draft, group, closed ? mesh->file_of_cell[cell] : -1, corner,
                            size, error));
    return add_middles(cutter, face, corner, size, error);
}

/* A group with faces on the boundary stands for those alone, so it gains no other's baffle. */
static fcfv_status add_group(Cutter *cutter, int g, fcfv_error *error) {
    const Group *group = &cutter->mesh->group[g];
    const int sides_of_cut = cutter->chosen[g] || group->outer_faces == 0 ? 2 : 0;
    int added = -1;
    if (group->unnamed)
        cutter->draft->unnamed_type = group->patch_type;
    else
        TRY(draft_add_group(cutter->draft, group->name, group->patch_type, &added, error));
    for (int i = 0; i < group->faces; i++)
        for (int side = 0; side < (cutter->is_cut[group->face[i]] ? sides_of_cut : 1); side++)
            TRY(add_side(cutter, added, group->face[i], side, error));
    return FCFV_OK;
}

fcfv_status redraft_zones(const Mesh *mesh, Draft *draft, fcfv_error *error) {
    for (int z = 0, added; z < mesh->zones; z++) {
        const Zone *zone = &mesh->zone[z];
        TRY(draft_add_zone(draft, zone->name, zone->type, &added, error));
        for (int i = 0; i < zone->cells; i++)
            TRY(draft_mark_cell(draft, added, mesh->file_of_cell[zone->cell[i]], error));
    }
    return FCFV_OK;
}

/* What a cut leaves as it is. */
static fcfv_status add_the_rest(const Mesh *mesh, Draft *draft, fcfv_error *error) {
    TRY(redraft_zones(mesh, draft, error));
    for (int p = 0; p < mesh->pairs; p++)
        TRY(draft_pair_groups(draft, mesh->pair[p], error));
    for (int n = 0; n < mesh->notes; n++)
        TRY(draft_note(draft, error, "%s", mesh->note[n]));
    draft->doubt = mesh->doubt;
    return FCFV_OK;
}

static fcfv_status fill_draft(Cutter *cutter, const char *const *names, int count,
                              fcfv_error *error) {
    const Mesh *mesh = cutter->mesh;
    cutter->chosen = NEW(&cutter->pool, bool, mesh->groups);
    cutter->is_cut = NEW(&cutter->pool, bool, mesh->faces);
    cutter->last_move = NEW(&cutter->pool, int, mesh->cells);
    TRY(pool_check(&cutter->pool, error));
    for (int i = 0; i < count; i++)
        TRY(choose_faces(cutter, names[i], error));
    TRY(add_points(cutter, error));
    for (int c = 0; c < mesh->cells; c++)
        TRY(add_cell(cutter, mesh->cell_of_file[c], error));
    for (int g = 0; g < mesh->groups; g++)
        TRY(add_group(cutter, g, error));
    return add_the_rest(mesh, cutter->draft, error);
}

fcfv_status redraft(const Mesh *mesh, const char *const *names, int count, Draft *draft,
                    fcfv_error *error) {
    Cutter cutter = {.mesh = mesh, .draft = draft};
    const fcfv_status status = fill_draft(&cutter, names, count, error);
    pool_free(&cutter.pool);
    return status;
}

fcfv_status fcfv_mesh_cut(const fcfv_mesh *mesh, const char *const *names, int count,
                          fcfv_mesh **cut, fcfv_error *error) {
    *cut = NULL;
    Draft draft = {.revolved = mesh->revolved, .axis = mesh_axis(mesh)};
    fcfv_status status = redraft(mesh, names, count, &draft, error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, cut, error);
    draft_free(&draft);
    return status;
}
