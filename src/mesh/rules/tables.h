/* Rules on the unit interval, the triangle and the tetrahedron. All have positive weights and
 * interior points. */
#ifndef MESH_RULES_TABLES_H
#define MESH_RULES_TABLES_H

enum {
    MOST_GAUSS_POINTS = 9,
    MOST_TRIANGLE_DEGREE = 15,
    MOST_TETRAHEDRON_DEGREE = 1,
    MOST_SIMPLEX_POINTS = 96
};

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

typedef struct {
    double weight;   /* they sum to 1 */
    double share[4]; /* barycentric coordinates */
} SimplexPoint;

/* Each returns the number of points, and fills `point` unless it is NULL. */
int triangle_rule(int degree, SimplexPoint *point);
int tetrahedron_rule(int degree, SimplexPoint *point);

#endif
