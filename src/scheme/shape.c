#include "scheme/shape.h"

#include "scheme/parts.h"

/* The cell Peclet numbers that central convection bears: on a triangle, by its radius, and on a
 * cell with a centre of symmetry, by its mean delta. */
static const double LOPSIDED_PECLET = 5, SYMMETRIC_PECLET = 16;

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
        return dimension == 2 ? 1 : 2.25;
    double sum = 0;
    for (int i = 0; i < cell->faces; i++) {
        for (int j = 0; j <= i; j++) {
            const double ij = dot(cell->face[i].weight, cell->face[j].r);
            const double ji = dot(cell->face[j].weight, cell->face[i].r);
            sum += ij * ji * (i == j ? ij : ij + ji);
        }
    }
    return MIN(1.5 * fabs(sum), 2.25);
}

VECTORISED CellShape measure_shape(const Cell *cell, int dimension) {
    double surface = 0, radius_squared = 0;
    for (int j = 0; j < cell->faces; j++) {
        surface += cell->face[j].area;
        radius_squared += dot(cell->face[j].r, cell->face[j].r) / cell->faces;
    }
    const double mean_delta = dimension * cell->volume / surface;
    const double lopsided = lopsidedness(cell, dimension) / LOPSIDED_PECLET;
    const double symmetric = mean_delta / SYMMETRIC_PECLET;
    return (CellShape){surface, mean_delta, thinness(cell),
                       sqrt(lopsided * lopsided * radius_squared + symmetric * symmetric)};
}
