/* A 2D face is a straight edge, and a 3D face a fan of triangles about the mean of its corners. A
 * cell is the cones from the mean of its corners to its faces. */
#ifndef MESH_GEOMETRY_H
#define MESH_GEOMETRY_H

#include "mesh/sides.h"

/* What the corners of sides refer to. */
typedef struct {
    int dimension;
    Vector *point;
} Space;

typedef struct {
    double area;
    Vector normal, centre; /* the normal is zero if the area is */
    bool folded;           /* a triangle of the fan faces backwards */
} FaceGeometry;

typedef struct {
    double volume; /* negative if the sides turn inwards */
    Vector apex, centre;
    FaceGeometry face[MAX_CELL_FACES];
} CellGeometry;

/* Walks over a face's triangles: for (Fan t = fan_begin(...); fan_next(&t);) uses t.a, t.b and t.c.
 * A triangle is its own fan. */
typedef struct {
    Vector a;
    const double *b, *c;
    Vector *point;
    const int *corner;
    int corners, next;
} Fan;

void mean_point(Vector *point, const int *corner, int count, Vector mean);

ALWAYS_INLINE Fan fan_begin(Vector *point, const int *corner, int corners) {
    Fan fan = {.point = point, .corner = corner, .corners = corners};
    if (corners == 3)
        set_scaled(fan.a, 1, point[corner[2]]);
    else
        mean_point(point, corner, corners, fan.a);
    return fan;
}

ALWAYS_INLINE bool fan_next(Fan *fan) {
    if (fan->next == (fan->corners == 3 ? 1 : fan->corners))
        return false;
    fan->b = fan->point[fan->corner[fan->next++]];
    fan->c = fan->point[fan->corner[fan->next < fan->corners ? fan->next : 0]];
    return true;
}

/* Twice the area vector. */
ALWAYS_INLINE void triangle_normal(const Vector a, const Vector b, const Vector c, Vector normal) {
    Vector ab, ac;
    subtract(b, a, ab);
    subtract(c, a, ac);
    cross(ab, ac, normal);
}

/* (x - origin) . direction */
ALWAYS_INLINE double height_above(const Vector x, const Vector origin, const Vector direction) {
    Vector offset;
    subtract(x, origin, offset);
    return dot(offset, direction);
}

void measure_face(Space space, const int *corner, int corners, FaceGeometry *face);
/* Needs at least one side. */
void measure_cell(Space space, const Sides *sides, CellGeometry *cell);

/* The least signed volume among the simplices from `apex` to the sides' edges or triangles. If it
 * is positive, the whole surface is in sight of the apex. */
double smallest_cone(Space space, const Sides *sides, const Vector apex);

#endif
