/* With z along the face's normal, and in units of the distance to its farthest corner, z is fitted
 * to all other monomials of degree 2 or less, so as to minimise
 *
 *     sum (w misfit)^2  +  sum (ridge coefficient)^2,        w = 1 / (1 + |x|^2)^2.
 *
 * But for the ridges, that is exact for spheres, cylinders and cones. */
#include "mesh/walls_quadric.h"

/* Mixed terms carry a factor of sqrt 2, so that the ridges do not depend on how x and y are turned
 * about z. A 2D fit has the first five. */
enum { ONE, X, XX, XZ, ZZ, Y, XY, YY, YZ, TERMS, PLANE_TERMS = Y };
static const double ROOT_2 = 1.4142135623730951;

/* The surface must pass through the face's own corners. */
static const double OWN_WEIGHT = 1000;
/* Where the points leave a choice, the ridges take the flattest surface, and a graph over the face
 * before one that turns back. */
static const double RIDGE = 1e-6, RIDGE_WITH_Z = 1e-4;

typedef double Column[MOST_SAMPLES + TERMS];

/* Least squares by Householder reflections; column `terms` holds the values. The weights and ridges
 * span nine digits, which the normal equations would square. */
static void solve_least_squares(Column *column, int rows, int terms, double *coefficient) {
    double diagonal[TERMS];
    for (int k = 0; k < terms; k++) {
        double *v = column[k], square = 0;
        for (int r = k; r < rows; r++)
            square += v[r] * v[r];
        diagonal[k] = -copysign(sqrt(square), v[k]);
        v[k] -= diagonal[k];
        for (int c = k + 1; c <= terms; c++) {
            double along = 0;
            for (int r = k; r < rows; r++)
                along += v[r] * column[c][r];
            along /= diagonal[k] * v[k];
            for (int r = k; r < rows; r++)
                column[c][r] += along * v[r];
        }
    }
    for (int k = terms - 1; k >= 0; k--) {
        double rest = column[terms][k];
        for (int c = k + 1; c < terms; c++)
            rest -= column[c][k] * coefficient[c];
        coefficient[k] = rest / diagonal[k];
    }
}

static void make_axes(int dimension, const Vector normal, Vector axis[3]) {
    Vector across = {0};
    across[dimension == 2 || fabs(normal[2]) < fabs(normal[0]) ? 2 : 0] = 1;
    cross(across, normal, axis[0]);
    set_scaled(axis[0], 1 / norm(axis[0]), axis[0]);
    cross(normal, axis[0], axis[1]);
    set_scaled(axis[2], 1, normal);
}

static void leave_axes(const double *c, Vector axis[3], double unit, Quadric *quadric) {
    const double form[3][3] = {{c[XX], c[XY] / ROOT_2, c[XZ] / 2},
                               {c[XY] / ROOT_2, c[YY], c[YZ] / 2},
                               {c[XZ] / 2, c[YZ] / 2, c[ZZ]}};
    const Vector slope = {-c[X], -c[Y], 1};
    *quadric = (Quadric){.c = -c[ONE] * unit};
    for (int i = 0; i < 3; i++) {
        add_scaled(quadric->b, slope[i], axis[i]);
        for (int j = 0; j < 3; j++)
            for (int r = 0; r < 3; r++)
                add_scaled(quadric->a[r], -form[i][j] * axis[i][r] / unit, axis[j]);
    }
}

void quadric_fit(int dimension, const Vector normal, const Samples *samples, Quadric *quadric) {
    const int terms = dimension == 2 ? PLANE_TERMS : TERMS, count = samples->count;
    Vector axis[3];
    make_axes(dimension, normal, axis);
    double unit = 0, coefficient[TERMS] = {0};
    for (int s = 0; s < samples->own; s++)
        unit = fmax(unit, norm(samples->x[s]));
    Column column[TERMS + 1];
    for (int s = 0; s < count; s++) {
        const double x = dot(samples->x[s], axis[0]) / unit, y = dot(samples->x[s], axis[1]) / unit,
                     z = dot(samples->x[s], axis[2]) / unit, far = 1 + x * x + y * y + z * z;
        const double weight = (s < samples->own ? OWN_WEIGHT : 1) / (far * far);
        const double term[TERMS] = {1, x, x * x, x * z, z * z, y, ROOT_2 * x * y, y * y, y * z};
        for (int t = 0; t < terms; t++)
            column[t][s] = weight * term[t];
        column[terms][s] = weight * z;
    }
    for (int t = 0; t <= terms; t++)
        for (int r = 0; r < terms; r++)
            column[t][count + r] = r != t                          ? 0
                                   : t == XZ || t == YZ || t == ZZ ? RIDGE_WITH_Z
                                                                   : RIDGE;
    solve_least_squares(column, count + terms, terms, coefficient);
    leave_axes(coefficient, axis, unit, quadric);
}

double quadric_gap(const Quadric *quadric, const Vector x, const Vector n, Vector normal) {
    Vector ax, an;
    for (int i = 0; i < 3; i++) {
        ax[i] = dot(quadric->a[i], x);
        an[i] = dot(quadric->a[i], n);
    }
    const double a = dot(an, n), b = 2 * dot(ax, n) + dot(quadric->b, n);
    const double c = dot(ax, x) + dot(quadric->b, x) + quadric->c;
    const double gap = -2 * c / (b + copysign(sqrt(fmax(b * b - 4 * a * c, 0)), b));
    for (int i = 0; i < 3; i++)
        normal[i] = 2 * (ax[i] + gap * an[i]) + quadric->b[i];
    set_scaled(normal, 1 / norm(normal), normal);
    return gap;
}
