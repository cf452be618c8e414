/* Sums are of differences from a nearby point, so a mesh far from the origin loses no more digits
 * than its coordinates already have. */
#include "mesh/geometry.h"

void mean_point(Vector *point, const int *corner, int count, Vector mean) {
    const double *first = point[corner[0]];
    Vector sum = {0};
    for (int k = 1; k < count; k++)
        for (int i = 0; i < 3; i++)
            sum[i] += point[corner[k]][i] - first[i];
    for (int i = 0; i < 3; i++)
        mean[i] = first[i] + sum[i] / count;
}

/* Turns the face's normal from an area vector into a unit one. */
static void normalise(FaceGeometry *face) {
    face->area = norm(face->normal);
    for (int i = 0; i < 3 && face->area > 0; i++)
        face->normal[i] /= face->area;
}

/* Triangles weigh as their areas. Where the fan folds, as in a concave face, they weigh as their
 * signed projections, so that what lies outside the face cancels; but not in a face so twisted that
 * this would throw the centroid beyond its corners. */
static void move_to_centroid(Fan fan, FaceGeometry *face) {
    enum { AREA, PROJECTION };
    Vector moment[2] = {{0}};
    double total[2] = {0}, radius = 0;
    while (fan_next(&fan)) {
        Vector normal;
        triangle_normal(fan.a, fan.b, fan.c, normal);
        const double weight[2] = {norm(normal), dot(normal, face->normal)};
        face->folded |= weight[PROJECTION] < 0;
        radius = fmax(radius, distance(fan.a, fan.b));
        for (int w = AREA; w <= PROJECTION; w++) {
            total[w] += weight[w];
            for (int i = 0; i < 3; i++)
                moment[w][i] += weight[w] * ((fan.b[i] - fan.a[i]) + (fan.c[i] - fan.a[i])) / 3;
        }
    }
    const bool concave = face->folded && norm(moment[PROJECTION]) < radius * total[PROJECTION];
    const int w = concave ? PROJECTION : AREA;
    if (total[w] > 0)
        add_scaled(face->centre, 1 / total[w], moment[w]);
}

void measure_face(Space space, const int *corner, int corners, FaceGeometry *face) {
    *face = (FaceGeometry){0};
    mean_point(space.point, corner, corners, face->centre);
    if (space.dimension == 2) {
        const double *a = space.point[corner[0]], *b = space.point[corner[1]];
        face->normal[0] = b[1] - a[1];
        face->normal[1] = a[0] - b[0];
        normalise(face);
        return;
    }
    const Fan fan = fan_begin(space.point, corner, corners);
    for (Fan t = fan; fan_next(&t);) {
        Vector normal;
        triangle_normal(t.a, t.b, t.c, normal);
        add_scaled(face->normal, 0.5, normal);
    }
    normalise(face);
    if (corners > 3)
        move_to_centroid(fan, face);
}

void measure_cell(Space space, const Sides *sides, CellGeometry *cell) {
    const double d = space.dimension;
    int corner[MAX_CELL_CORNERS];
    const int corners = distinct_values(sides->corner, sides->start[sides->count], corner);
    mean_point(space.point, corner, corners, cell->apex);
    Vector moment = {0};
    cell->volume = 0;
    for (int s = 0; s < sides->count; s++) {
        FaceGeometry *face = &cell->face[s];
        measure_face(space, side_corners(sides, s), side_size(sides, s), face);
        Vector r;
        subtract(face->centre, cell->apex, r);
        const double cone = face->area * dot(face->normal, r) / d;
        cell->volume += cone;
        add_scaled(moment, cone * d / (d + 1), r);
    }
    for (int i = 0; i < 3; i++)
        cell->centre[i] = cell->apex[i] + (cell->volume != 0 ? moment[i] / cell->volume : 0);
}

double smallest_cone(Space space, const Sides *sides, const Vector apex) {
    double least = INFINITY;
    for (int s = 0; s < sides->count; s++) {
        const int *corner = side_corners(sides, s);
        Vector normal;
        if (space.dimension == 2) {
            triangle_normal(apex, space.point[corner[0]], space.point[corner[1]], normal);
            least = MIN(least, normal[2] / 2);
            continue;
        }
        for (Fan t = fan_begin(space.point, corner, side_size(sides, s)); fan_next(&t);) {
            triangle_normal(t.a, t.b, t.c, normal);
            const double cone = height_above(t.a, apex, normal) / 6;
            least = MIN(least, cone);
        }
    }
    return least;
}
