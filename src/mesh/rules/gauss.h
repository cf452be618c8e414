/* Gauss's rules on the unit interval. */
#ifndef MESH_RULES_GAUSS_H
#define MESH_RULES_GAUSS_H

enum { MOST_GAUSS_POINTS = 9 };

typedef struct {
    double t, weight;
} GaussPoint;

/* The number of Gauss points that integrate this degree. */
static inline int gauss_points(int degree) {
    return degree / 2 + 1;
}

/* For the integral of f(t) from 0 to 1. */
const GaussPoint *gauss_legendre(int points);
/* For the integral of t^2 f(t) from 0 to 1, as along the rays of a cone. */
const GaussPoint *gauss_jacobi(int points);

#endif
