#include "scheme/finite_volume/shape.h"

/* Found by trial on coarse meshes. The cell Peclet numbers are those that central convection bears:
 * by the radius on simplices, and by the mean delta on a cell with a centre of symmetry. With less
 * damping Newton stalls, and more costs accuracy. */
static const double TRIANGLE_PECLET = 5, TETRAHEDRON_PECLET = 0.8, SYMMETRIC_PECLET = 16;
static const double DAMPING = 0.2, TETRAHEDRON_DAMPING = 0.08;

static const double TETRAHEDRON_LOPSIDEDNESS = 2.25;

/* The eigenvalues of P = sum weight (x) n are 1 / delta along each axis of a box; tr P^2 / tr P is
 * near the largest, and does not change when a face is split. */
ALWAYS_INLINE double thinness(const Cell *cell) {
    Tensor P = {{0}};
    for (int j = 0; j < cell->faces; j++)
        for (int a = 0; a < 3; a++)
            add_scaled(P[a], cell->face[j].weight[a], cell->face[j].n);
    return (dot(P[0], P[0]) + dot(P[1], P[1]) + dot(P[2], P[2])) / trace(P);
}

/* Central convection makes or destroys energy through the third moment sum weight (x) r (x) r. This
 * is its size, whatever the stretching: 0 with a centre of symmetry, 1 for a triangle or a prism,
 * and 9/4 for a tetrahedron. */
ALWAYS_INLINE double lopsidedness(const Cell *cell, int dimension) {
    if (cell->faces == dimension + 1)
        return dimension == 2 ? 1 : TETRAHEDRON_LOPSIDEDNESS;
    double sum = 0;
    for (int i = 0; i < cell->faces; i++) {
        for (int j = 0; j <= i; j++) {
            const double ij = dot(cell->face[i].weight, cell->face[j].r);
            const double ji = dot(cell->face[j].weight, cell->face[i].r);
            sum += ij * ji * (i == j ? ij : ij + ji);
        }
    }
    return MIN(1.5 * fabs(sum), TETRAHEDRON_LOPSIDEDNESS);
}

VECTORISED CellShape measure_shape(const Cell *cell, int dimension) {
    const double surface = surface_area(cell);
    double radius_squared = 0;
    for (int j = 0; j < cell->faces; j++)
        radius_squared += dot(cell->face[j].r, cell->face[j].r) / cell->faces;
    const double mean_delta = dimension * cell->volume / surface;
    const double kappa = lopsidedness(cell, dimension);
    const double beyond = MAX(kappa - 1, 0) / (TETRAHEDRON_LOPSIDEDNESS - 1); /* the triangle */
    const double lopsided =
        (MIN(kappa, 1) - beyond) / TRIANGLE_PECLET + beyond / TETRAHEDRON_PECLET;
    const double symmetric = mean_delta / SYMMETRIC_PECLET;
    return (CellShape){.surface = surface,
                       .mean_delta = mean_delta,
                       .thickness = 1 / thinness(cell),
                       .reach = sqrt(lopsided * lopsided * radius_squared + symmetric * symmetric),
                       .damping = DAMPING + beyond * (TETRAHEDRON_DAMPING - DAMPING)};
}
