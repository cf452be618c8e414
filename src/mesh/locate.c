#include "mesh/locate.h"

#include <float.h>

/* A point this share of a face's width outside it is on it: files and users round. */
static const double ON_FACE = 1e-4;

static const double *cell_centre(const void *context, int cell) {
    const Mesh *mesh = context;
    return mesh->cell_centre[cell];
}

/* Any one face may be left out, since its corners are on the others. */
static void enclose_cell(const void *context, int cell, Box *box) {
    const Mesh *mesh = context;
    for (int k = mesh->cell_start[cell] + 1; k < mesh->cell_start[cell + 1]; k++)
        mesh_enclose_face(mesh, mesh->cell_face[k], box);
}

static const double *boundary_centre(const void *context, int item) {
    const Mesh *mesh = context;
    return mesh->face_centre[mesh->locator->face[item]];
}

static void enclose_boundary(const void *context, int item, Box *box) {
    const Mesh *mesh = context;
    const int face = mesh->locator->face[item];
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        const Box near = box_around(mesh->point[mesh->face_point[k]], mesh->locator->reach[item]);
        box_enclose(box, near.lower);
        box_enclose(box, near.upper);
    }
}

fcfv_status locator_build(Mesh *mesh, fcfv_error *error) {
    Pool *pool = &mesh->pool;
    const int count = mesh_boundary_faces(mesh);
    Locator *locator = mesh->locator = NEW(pool, Locator, 1);
    int *face = NEW(pool, int, count);
    double *reach = NEW(pool, double, count), *bulge = NEW(pool, double, count);
    TRY(pool_check(pool, error));
    *locator = (Locator){.face = face, .reach = reach, .bulge = bulge};
    for (int f = 0, b = 0; f < mesh->faces; f++)
        if (mesh_on_boundary(mesh, f))
            face[b++] = f;
    TRY(estimate_bulges(mesh, face, count, bulge, error));
    for (int b = 0; b < count; b++)
        reach[b] = bulge[b] + ON_FACE * face_width(mesh, face[b]) +
                   4 * DBL_EPSILON * norm(mesh->face_centre[face[b]]);
    Box bounds = box_around(mesh->lower, 0);
    box_enclose(&bounds, mesh->upper);
    const TreeItems cells = {mesh->cells, bounds, cell_centre, enclose_cell, mesh};
    const TreeItems faces = {count, bounds, boundary_centre, enclose_boundary, mesh};
    TRY(tree_grow(&cells, pool, &locator->cells, error));
    return tree_grow(&faces, pool, &locator->boundary, error);
}

/* The cell of the nearest boundary face that reaches the point, or -1. */
static int locate_by_boundary(const Mesh *mesh, const Vector x) {
    const Locator *locator = mesh->locator;
    TreeSearch search = {.tree = &locator->boundary, .box = box_around(x, 0)};
    double least = INFINITY;
    int cell = -1;
    for (int b; (b = tree_next(&search)) >= 0;) {
        Vector nearest;
        const double gap = face_distance(mesh, locator->face[b], x, nearest);
        if (gap <= locator->reach[b] && gap < least) {
            least = gap;
            cell = mesh->face_cell[locator->face[b]][0];
        }
    }
    return cell;
}

int mesh_locate(const Mesh *mesh, const Vector x) {
    const Vector point = {x[0], x[1], mesh->dimension == 2 ? mesh->lower[2] : x[2]};
    TreeSearch search = {.tree = &mesh->locator->cells, .box = box_around(point, 0)};
    for (int cell; (cell = tree_next(&search)) >= 0;)
        if (cell_holds(mesh, cell, point))
            return cell;
    return locate_by_boundary(mesh, point);
}

int fcfv_mesh_locate(const fcfv_mesh *mesh, const double x[3]) {
    Vector stored;
    mesh_from_user(mesh, x, stored);
    const int cell = mesh_locate(mesh, stored);
    return cell < 0 ? -1 : mesh->file_of_cell[cell];
}
