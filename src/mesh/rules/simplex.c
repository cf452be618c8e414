/* Gauss points on a collapsed square, and the centroid of a tetrahedron. */
#include "mesh/rules/tables.h"

int triangle_rule(int degree, SimplexPoint *point) {
    const int m = gauss_points(degree + 1), n = gauss_points(degree);
    const GaussPoint *u = gauss_legendre(m), *v = gauss_legendre(n);
    for (int i = 0; point && i < m; i++)
        for (int j = 0; j < n; j++)
            *point++ = (SimplexPoint){2 * u[i].t * u[i].weight * v[j].weight,
                                      {1 - u[i].t, u[i].t * v[j].t, u[i].t * (1 - v[j].t)}};
    return m * n;
}

int tetrahedron_rule(int degree, SimplexPoint *point) {
    (void)degree;
    if (point)
        *point = (SimplexPoint){1, {0.25, 0.25, 0.25, 0.25}};
    return 1;
}
