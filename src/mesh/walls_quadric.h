/* A quadric surface fitted to the points around one face. */
#ifndef MESH_WALLS_QUADRIC_H
#define MESH_WALLS_QUADRIC_H

#include <stdbool.h>

#include "base/numeric.h"

enum { MOST_SAMPLES = 320 };

/* The surface x . A x + b . x + c = 0, with x measured from the face's centroid. The left side
 * grows outwards. */
typedef struct {
    Vector a[3], b;
    double c;
} Quadric;

/* Points measured from the face's centroid. The first `own` are the face's corners. */
typedef struct {
    int dimension, count, own;
    Vector normal;
    Vector ruling; /* zero, or a direction in which the points cannot show a curvature */
    Vector x[MOST_SAMPLES];
} Samples;

/* All are lengths. */
typedef struct {
    double worst;  /* the largest distance of a point from the surface */
    double noise;  /* the weighted root mean square of those distances */
    double height; /* the same of the distances from the face's plane */
    double sag;    /* about the largest gap that the curvature gives the face */
} Misfit;

/* `noise` is 0 for points that are exactly on a quadric, or else that of a first fit. */
Misfit quadric_fit(const Samples *samples, double noise, Quadric *quadric);

/* Whether it is a circle, or a sphere, round cylinder or round cone. */
bool quadric_is_round(const Quadric *quadric, int dimension);

/* How far a nearby point is outside the surface. */
double quadric_distance(const Quadric *quadric, const Vector x);

/* The distance from x along the unit vector n to the nearest point of the surface, and the unit
 * normal there. If the line misses, these are of its closest approach. */
double quadric_gap(const Quadric *quadric, const Vector x, const Vector n, Vector normal);

/* The same surface, with x measured from `origin`. */
Quadric quadric_moved(const Quadric *quadric, const Vector origin);

/* The sum of several surfaces lies at their mean. */
void quadric_add(Quadric *sum, const Quadric *quadric);

#endif
