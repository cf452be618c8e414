/* Where a point is with respect to one cell or face. */
#include "mesh/geometry.h"
#include "mesh/locate.h"

/* Whether the ray from x along axis u crosses the edge, seen in the plane of axes u and u + 1. The
 * answer is the same from either end of the edge, and no ray slips between two edges. */
ALWAYS_INLINE bool crosses_edge(const Vector x, const Vector a, const Vector b, int u) {
    const int v = u + 1;
    if ((a[v] > x[v]) == (b[v] > x[v]))
        return false;
    if ((a[u] > x[u]) == (b[u] > x[u]))
        return a[u] > x[u];
    const double *low = a[v] < b[v] ? a : b, *high = a[v] < b[v] ? b : a;
    return (high[u] - low[u]) * (x[v] - low[v]) > (x[u] - low[u]) * (high[v] - low[v]);
}

/* The same for a triangle and the ray along the first axis. */
ALWAYS_INLINE bool crosses_triangle(const Vector x, const Fan *t) {
    const int ahead = (t->a[0] > x[0]) + (t->b[0] > x[0]) + (t->c[0] > x[0]);
    if (ahead == 0 || !(crosses_edge(x, t->a, t->b, 1) ^ crosses_edge(x, t->b, t->c, 1) ^
                        crosses_edge(x, t->c, t->a, 1)))
        return false;
    Vector normal;
    triangle_normal(t->a, t->b, t->c, normal);
    return ahead == 3 || (height_above(x, t->a, normal) < 0) == (normal[0] > 0);
}

/* A ray from inside crosses the surface an odd number of times. */
bool cell_holds(const Mesh *mesh, int cell, const Vector x) {
    bool odd = false;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k], *corner = mesh_face_corners(mesh, face);
        if (mesh->dimension == 2)
            odd ^= crosses_edge(x, mesh->point[corner[0]], mesh->point[corner[1]], 0);
        else
            for (Fan t = fan_begin(mesh->point, corner, mesh_face_size(mesh, face)); fan_next(&t);)
                odd ^= crosses_triangle(x, &t);
    }
    return odd;
}

typedef struct {
    const double *x;
    double distance, *point;
} Nearest;

static void consider(Nearest *nearest, const Vector from, double step, const Vector direction) {
    Vector point;
    set_scaled(point, 1, from);
    add_scaled(point, step, direction);
    const double length = distance(point, nearest->x);
    if (length < nearest->distance) {
        nearest->distance = length;
        set_scaled(nearest->point, 1, point);
    }
}

static void consider_edge(Nearest *nearest, const Vector a, const Vector b) {
    Vector edge;
    subtract(b, a, edge);
    const double along = height_above(nearest->x, a, edge), full = dot(edge, edge);
    consider(nearest, a, along <= 0 ? 0 : along >= full ? 1 : along / full, edge);
}

static void consider_triangle(Nearest *nearest, const Fan *t) {
    const double *corner[] = {t->a, t->b, t->c, t->a};
    Vector normal, part;
    triangle_normal(t->a, t->b, t->c, normal);
    bool over = true;
    for (int i = 0; i < 3; i++) {
        triangle_normal(corner[i], corner[i + 1], nearest->x, part);
        if (dot(part, normal) <= 0) {
            over = false;
            consider_edge(nearest, corner[i], corner[i + 1]);
        }
    }
    if (over)
        consider(nearest, nearest->x, height_above(t->a, nearest->x, normal) / dot(normal, normal),
                 normal);
}

double face_distance(const Mesh *mesh, int face, const Vector x, Vector nearest) {
    const int *corner = mesh_face_corners(mesh, face);
    Nearest best = {x, INFINITY, nearest};
    set_scaled(nearest, 1, mesh->face_centre[face]);
    if (mesh->dimension == 2)
        consider_edge(&best, mesh->point[corner[0]], mesh->point[corner[1]]);
    else
        for (Fan t = fan_begin(mesh->point, corner, mesh_face_size(mesh, face)); fan_next(&t);)
            consider_triangle(&best, &t);
    return best.distance;
}

double face_width(const Mesh *mesh, int face) {
    if (mesh->dimension == 2)
        return mesh_drawn_area(mesh, face);
    double radius = 0;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++)
        radius = fmax(radius, distance(mesh->point[mesh->face_point[k]], mesh->face_centre[face]));
    return mesh->face_area[face] / (2 * radius);
}
