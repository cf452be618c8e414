/* The first and last stages of a build: the points come in, and those that are used are kept. */
#include <float.h>
#include <string.h>

#include "mesh/build.h"
#include "mesh/middles.h"

/* Keeps the squares of areas far from overflow. */
static const double LARGEST_COORDINATE = 1e50;
/* A 2D mesh may be this thick, as a share of its width: files often hold only six digits. */
static const double FLATNESS = 1e-5;

static fcfv_status scale_points(Draft *draft, double scale, fcfv_error *error) {
    if (!(scale > 0 && isfinite(scale)))
        return FAIL(error, FCFV_BAD_INPUT, "the mesh's scale must be positive, not %g", scale);
    for (int p = 0; p < draft->points; p++) {
        double *x = draft->point[p];
        set_scaled(x, scale, x);
        if (!(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) <= LARGEST_COORDINATE))
            return FAIL(error, FCFV_BAD_INPUT,
                        "point %d, counted from 0, is at (%g, %g, %g); coordinates must be finite "
                        "numbers below %g",
                        p, x[0], x[1], x[2], LARGEST_COORDINATE);
    }
    return FCFV_OK;
}

static fcfv_status check_point(const Draft *draft, int point, const char *element, int number,
                               fcfv_error *error) {
    if (point >= 0 && point < draft->points)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT, "%s %d uses point %d, counted from 0, but there are only %d",
                element, number, point, draft->points);
}

static fcfv_status check_indices(const Draft *draft, bool *used, fcfv_error *error) {
    const DraftLists *cells = &draft->cells, *marks = &draft->marks;
    for (int c = 0; c < cells->count; c++) {
        int next_size = draft->cell_type[c] == FCFV_POLYHEDRON ? cells->start[c] : -1;
        for (int k = cells->start[c]; k < cells->start[c + 1]; k++) {
            if (k == next_size) {
                next_size += cells->index[k] + 1;
                continue;
            }
            TRY(check_point(draft, cells->index[k], "cell", c, error));
            used[cells->index[k]] = true;
        }
    }
    for (int m = 0; m < marks->count; m++)
        for (int k = marks->start[m]; k < marks->start[m + 1]; k++)
            TRY(check_point(draft, marks->index[k], "boundary element", m, error));
    return FCFV_OK;
}

static fcfv_status find_dimension(const Draft *draft, Mesh *mesh, fcfv_error *error) {
    if (draft->cells.count == 0)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the mesh has no cells; in Gmsh, put the fluid in a physical surface (2D) or "
                    "volume (3D)");
    const CellShape *first = cell_shape(draft->cell_type[0]);
    mesh->dimension = first->dimension;
    for (int c = 1; c < draft->cells.count; c++) {
        const CellShape *shape = cell_shape(draft->cell_type[c]);
        if (shape->dimension != mesh->dimension)
            return FAIL(error, FCFV_BAD_INPUT,
                        "cell 0 is a %s and cell %d a %s; cells must be all 2D or all 3D",
                        first->name, c, shape->name);
    }
    return FCFV_OK;
}

static void find_bounds(const Draft *draft, const bool *used, Mesh *mesh) {
    Box box = box_empty();
    for (int p = 0; p < draft->points; p++)
        if (used[p])
            box_enclose(&box, draft->point[p]);
    for (int i = 0; i < 3; i++) {
        mesh->axes[i] = i;
        mesh->lower[i] = box.lower[i];
        mesh->upper[i] = box.upper[i];
    }
}

static void move_to_plane(const Mesh *mesh, double level, Vector x) {
    const Vector user = {x[0], x[1], x[2]};
    mesh_from_user(mesh, user, x);
    x[2] = level;
}

static fcfv_status flatten(Draft *draft, Mesh *mesh, fcfv_error *error) {
    Vector extent;
    subtract(mesh->upper, mesh->lower, extent);
    int normal = 2;
    for (int i = 1; i >= 0; i--)
        if (extent[i] < extent[normal])
            normal = i;
    const double width = MIN(extent[(normal + 1) % 3], extent[(normal + 2) % 3]);
    if (extent[normal] > FLATNESS * width + 8 * DBL_EPSILON * fabs(mesh->lower[normal]))
        return FAIL(error, FCFV_BAD_INPUT,
                    "the cells are 2D but reach from %s to %s, so they are a shell or a tilted "
                    "plane; mesh the solid too (in Gmsh, add a physical volume), or turn a 2D mesh "
                    "parallel to two axes",
                    mesh_place(mesh, mesh->lower).text, mesh_place(mesh, mesh->upper).text);
    const double level = mesh->lower[normal] + extent[normal] / 2;
    for (int i = 0; i < 3; i++)
        mesh->axes[i] = (normal + 1 + i) % 3;
    for (int p = 0; p < draft->points; p++)
        move_to_plane(mesh, level, draft->point[p]);
    move_to_plane(mesh, level, mesh->lower);
    move_to_plane(mesh, level, mesh->upper);
    return FCFV_OK;
}

fcfv_status place_points(Builder *builder, double scale, fcfv_error *error) {
    Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    bool *used = NEW(&draft->pool, bool, draft->points);
    TRY(pool_check(&draft->pool, error));
    TRY(find_dimension(draft, mesh, error));
    TRY(scale_points(draft, scale, error));
    TRY(check_indices(draft, used, error));
    find_bounds(draft, used, mesh);
    return mesh->dimension == 2 ? flatten(draft, mesh, error) : FCFV_OK;
}

fcfv_status keep_points(Builder *builder, fcfv_error *error) {
    Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    int *rank = NEW(&draft->pool, int, draft->points); /* from 1; 0 is unused */
    TRY(pool_check(&draft->pool, error));
    for (int k = 0; k < mesh->face_start[mesh->faces]; k++) {
        const int p = mesh->face_point[k];
        if (!rank[p])
            rank[p] = ++mesh->points;
        mesh->face_point[k] = rank[p] - 1;
    }
    mesh->point = NEW(&mesh->pool, Vector, mesh->points);
    TRY(pool_check(&mesh->pool, error));
    for (int p = 0; p < draft->points; p++)
        if (rank[p])
            memcpy(mesh->point[rank[p] - 1], draft->point[p], sizeof(Vector));
    return keep_middles(draft, rank, mesh, error);
}
