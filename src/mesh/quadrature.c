#include "mesh/quadrature.h"

#include "mesh/rules/fitted.h"
#include "mesh/rules/split.h"

/* Fitting takes time and a digit or two, so it must leave at most this share of the points. */
static const double WORTH_FITTING = 0.8;

typedef struct {
    int points;
    RulePoint *point; /* NULL if they are only counted */
} Rule;

static void append_piece(const Piece *piece, int degree, void *context) {
    Rule *rule = context;
    rule->points += piece_rule(piece, degree, rule->point ? rule->point + rule->points : NULL);
}

/* The factor r takes one more degree. */
static int drawn_degree(const Mesh *mesh, int degree) {
    return MIN(degree + mesh->revolved, MOST_RULE_DEGREE);
}

static int sweep_rule(const Mesh *mesh, const Vector centre, RulePoint *point, int points) {
    for (int q = 0; mesh->revolved && point && q < points; q++)
        point[q].weight *=
            mesh_sweep(mesh, (Vector){centre[0] + point[q].x[0], centre[1] + point[q].x[1]});
    return points;
}

static int edge_rule(const Mesh *mesh, int face, int degree, RulePoint *point) {
    const int points = gauss_points(degree), *end = mesh_face_corners(mesh, face);
    const GaussPoint *gauss = gauss_legendre(points);
    const double *a = mesh->point[end[0]], *b = mesh->point[end[1]];
    for (int q = 0; point && q < points; q++) {
        point[q] = (RulePoint){.weight = gauss[q].weight * mesh_drawn_area(mesh, face)};
        for (int i = 0; i < 2; i++)
            point[q].x[i] = (a[i] - mesh->face_centre[face][i]) + gauss[q].t * (b[i] - a[i]);
        set_scaled(point[q].n, 1, mesh->face_normal[face]);
    }
    return points;
}

int mesh_face_rule(const Mesh *mesh, int face, int degree, RulePoint *point) {
    if (mesh_on_axis(mesh, face))
        return 0;
    if (mesh->dimension == 2)
        return sweep_rule(mesh, mesh->face_centre[face], point,
                          edge_rule(mesh, face, drawn_degree(mesh, degree), point));
    Rule rule = {.point = point};
    split_face(mesh, face, (PieceVisitor){degree, append_piece, &rule});
    return rule.points;
}

int mesh_cell_rule(const Mesh *mesh, int cell, int degree, RulePoint *point) {
    Rule rule = {.point = point};
    split_cell(mesh, cell, (PieceVisitor){drawn_degree(mesh, degree), append_piece, &rule});
    return sweep_rule(mesh, mesh->cell_centre[cell], point, rule.points);
}

int mesh_compact_rule(const Mesh *mesh, int cell, int degree, RulePoint *point) {
    const int full = mesh_cell_rule(mesh, cell, degree, NULL);
    const int fitted = fitted_points(mesh->dimension, degree);
    if (mesh->revolved || fitted > WORTH_FITTING * full)
        return point ? mesh_cell_rule(mesh, cell, degree, point) : full;
    if (point)
        fit_rule(mesh, cell, degree, point);
    return fitted;
}

bool mesh_face_is_flat(const Mesh *mesh, int face) {
    return is_flat_face(mesh, face);
}
