/* The rule integrates the polynomial that interpolates at the points (z_i, z_j, z_k) of a box
 * around the cell, with i + j + k <= degree. On such a corner of a grid, Newton's form holds as it
 * does on a line:
 *
 *     f = sum of f[z_0 .. z_i; z_0 .. z_j; z_0 .. z_k] N_i(r) N_j(s) N_k(t),
 *     N_i(r) = (r - z_0) ... (r - z_(i-1)).
 *
 * So the weights are the cell's moments of N_i N_j N_k, put through the transpose of the divided
 * differences along each axis in turn. No system is solved. */
#include "mesh/rules/fitted.h"

#include "mesh/rules/split.h"

/* Rows are padded to whole vectors of this many doubles. */
enum { LANES = 4, MOST_NODES = (MOST_RULE_DEGREE + LANES) / LANES * LANES };

typedef struct {
    bool solid;
    double volume;
    Vector axis[3]; /* half of each edge of the box; axis[a][i] is 0 for i < a */
    double node[MOST_NODES];
    double value[MOST_NODES][MOST_NODES][MOST_NODES]; /* [k][j][i]: moments, and then weights */
} Grid;

ALWAYS_INLINE int axes_of(const Grid *grid) {
    return grid->solid ? 3 : 2;
}

/* Chebyshev's points in Leja's order, each as far as it can be from those before it. The weight
 * (1 - z^2)^2 puts the outer ones last, so that the box's corners, which are far outside the cell,
 * get no points. */
static void choose_nodes(int count, double *node) {
    double merit[MOST_NODES];
    for (int i = 0; i < count; i++) {
        node[i] = sin(M_PI * (2 * i + 1 - count) / (2 * count));
        merit[i] = pow(1 - node[i] * node[i], 2);
    }
    for (int i = 0; i < count; i++) {
        int best = i;
        for (int j = i + 1; j < count; j++)
            best = merit[j] > merit[best] ? j : best;
        const double chosen = node[best];
        node[best] = node[i];
        merit[best] = merit[i];
        node[i] = chosen;
        for (int j = i + 1; j < count; j++)
            merit[j] *= fabs(node[j] - chosen);
    }
}

/* Keeps the Cholesky factor of the second moments in `axis`. Givens rotations do so without
 * squaring the cell's aspect ratio. */
static void add_to_axes(const Piece *piece, int degree, void *context) {
    Grid *grid = context;
    RulePoint point[MOST_PIECE_POINTS];
    const int points = piece_rule(piece, degree, point);
    for (int q = 0; q < points; q++) {
        Vector row;
        set_scaled(row, sqrt(fabs(point[q].weight)), point[q].x);
        grid->volume += fabs(point[q].weight);
        for (int a = 0; a < axes_of(grid); a++) {
            double *axis = grid->axis[a];
            const double length = sqrt(axis[a] * axis[a] + row[a] * row[a]);
            if (length == 0)
                continue;
            const double cosine = axis[a] / length, sine = row[a] / length;
            for (int i = a; i < 3; i++) {
                const double turned = cosine * axis[i] + sine * row[i];
                row[i] = cosine * row[i] - sine * axis[i];
                axis[i] = turned;
            }
        }
    }
}

/* In the box's coordinates the cell is round, however it is stretched and turned. A ball's radius
 * is sqrt(dimension + 2) standard deviations, and a cell with corners reaches a little farther. */
static void choose_box(const Mesh *mesh, int cell, Grid *grid) {
    split_cell(mesh, cell, (PieceVisitor){2, add_to_axes, grid});
    for (int a = 0; a < axes_of(grid); a++)
        set_scaled(grid->axis[a], sqrt((axes_of(grid) + 3) / grid->volume), grid->axis[a]);
}

/* The highest k. */
ALWAYS_INLINE int last_layer(const Grid *grid, int degree) {
    return grid->solid ? degree : 0;
}

/* N_i of each of the point's coordinates in the box. */
ALWAYS_INLINE void newton_basis(const Grid *grid, int degree, const Vector x,
                                double basis[3][MOST_NODES]) {
    Vector rest = {x[0], x[1], x[2]};
    for (int a = 0; a < axes_of(grid); a++) {
        const double r = rest[a] / grid->axis[a][a];
        add_scaled(rest, -r, grid->axis[a]);
        for (int i = 0; i < degree; i++)
            basis[a][i + 1] = basis[a][i] * (r - grid->node[i]);
    }
}

VECTORISED static void add_moments(const Piece *piece, int degree, void *context) {
    Grid *grid = context;
    RulePoint point[MOST_PIECE_POINTS];
    const int points = piece_rule(piece, degree, point);
    double basis[3][MOST_NODES] = {{1}, {1}, {1}};
    for (int q = 0; q < points; q++) {
        newton_basis(grid, degree, point[q].x, basis);
        for (int k = 0; k <= last_layer(grid, degree); k++)
            for (int j = 0; j + k <= degree; j++) {
                const double factor = point[q].weight * basis[2][k] * basis[1][j];
                double *row = grid->value[k][j];
                for (int i = 0; i + j + k <= degree; i += LANES)
#pragma omp simd
                    for (int lane = i; lane < i + LANES; lane++)
                        row[lane] += factor * basis[0][lane];
            }
    }
}

/* The steps that make divided differences of values 0 to `last`, transposed and in reverse. */
static void spread_line(const double *node, int last, double *value, int stride) {
    for (int order = last; order > 0; order--)
        for (int i = order; i <= last; i++) {
            value[i * stride] /= node[i] - node[i - order];
            value[(i - 1) * stride] -= value[i * stride];
        }
}

static void moments_to_weights(Grid *grid, int degree) {
    static const int stride[3] = {1, MOST_NODES, MOST_NODES * MOST_NODES};
    for (int a = 0; a < axes_of(grid); a++) {
        const int across[2] = {stride[a == 0 ? 1 : 0], stride[a == 2 ? 1 : 2]};
        for (int k = 0; k <= last_layer(grid, degree); k++)
            for (int j = 0; j + k <= degree; j++)
                spread_line(grid->node, degree - j - k,
                            (double *)grid->value + j * across[0] + k * across[1], stride[a]);
    }
}

int fitted_points(int dimension, int degree) {
    const int plane = (degree + 1) * (degree + 2) / 2;
    return dimension == 2 ? plane : plane * (degree + 3) / 3;
}

void fit_rule(const Mesh *mesh, int cell, int degree, RulePoint *point) {
    Grid grid = {.solid = mesh->dimension == 3};
    choose_nodes(degree + 1, grid.node);
    choose_box(mesh, cell, &grid);
    split_cell(mesh, cell, (PieceVisitor){degree, add_moments, &grid});
    moments_to_weights(&grid, degree);
    for (int k = 0; k <= last_layer(&grid, degree); k++)
        for (int j = 0; j + k <= degree; j++)
            for (int i = 0; i + j + k <= degree; i++, point++) {
                *point = (RulePoint){.weight = grid.value[k][j][i]};
                add_scaled(point->x, grid.node[i], grid.axis[0]);
                add_scaled(point->x, grid.node[j], grid.axis[1]);
                add_scaled(point->x, grid.node[k], grid.axis[2]);
            }
}
