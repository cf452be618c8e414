/* A quadric surface fitted to the points around one face. */
#ifndef MESH_WALLS_QUADRIC_H
#define MESH_WALLS_QUADRIC_H

#include <stdbool.h>

#include "base/numeric.h"

enum { MOST_SAMPLES = 320 };

/* The surface x . A x + b . x + c = 0, with x measured from the face's centroid. The left side is
 * about the distance outside the surface. */
typedef struct Quadric {
    Vector a[3], b;
    double c;
} Quadric;

/* Points measured from the face's centroid. The first `own` are the face's corners. */
typedef struct {
    int count, own;
    Vector x[MOST_SAMPLES];
} Samples;

void quadric_fit(int dimension, const Vector normal, const Samples *samples, Quadric *quadric);

/* The distance from x along the unit vector n to the nearest point of the surface, and the unit
 * normal there. */
double quadric_gap(const Quadric *quadric, const Vector x, const Vector n, Vector normal);

#endif
