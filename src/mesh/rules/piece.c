/* A polynomial of total degree d in x has degree d in each variable of a multilinear map. The
 * Jacobian adds one or two to that, but only in the variables along which the piece twists. Only
 * an affine map keeps the total degree, which is all that the symmetric rules integrate. */
#include "mesh/rules/piece.h"

#include <stddef.h>

#include "mesh/geometry.h"
#include "mesh/rules/symmetric.h"

/* x(u, v) = origin + u along[0] + v along[1] + u v twist, on the unit square. */
typedef struct {
    Vector origin, along[2], twist;
} Patch;

/* A point of a surface, and the derivatives there. */
typedef struct {
    Vector x, along[2];
} Frame;

static Patch patch_through(const Vector *corner) {
    Patch patch;
    for (int i = 0; i < 3; i++) {
        patch.origin[i] = corner[0][i];
        patch.along[0][i] = corner[1][i] - corner[0][i];
        patch.along[1][i] = corner[3][i] - corner[0][i];
        patch.twist[i] = corner[2][i] - corner[3][i] - patch.along[0][i];
    }
    return patch;
}

ALWAYS_INLINE Frame patch_frame(const Patch *patch, double u, double v) {
    Frame frame;
    for (int i = 0; i < 3; i++) {
        frame.along[0][i] = patch->along[0][i] + v * patch->twist[i];
        frame.along[1][i] = patch->along[1][i] + u * patch->twist[i];
        frame.x[i] = patch->origin[i] + u * patch->along[0][i] + v * frame.along[1][i];
    }
    return frame;
}

ALWAYS_INLINE void mix_corners(const Vector *corner, int corners, const double *share, Vector x) {
    set_scaled(x, share[0], corner[0]);
    for (int k = 1; k < corners; k++)
        add_scaled(x, share[k], corner[k]);
}

static Frame triangle_frame(const Vector *corner, const double *share) {
    Frame frame;
    mix_corners(corner, 3, share, frame.x);
    subtract(corner[1], corner[0], frame.along[0]);
    subtract(corner[2], corner[0], frame.along[1]);
    return frame;
}

/* Whether the corners a, b, c and d are not a parallelogram. */
static bool twists(const Piece *piece, int a, int b, int c, int d) {
    const Vector *x = piece->corner;
    for (int i = 0; i < 3; i++)
        if (fabs((x[b][i] - x[a][i]) - (x[c][i] - x[d][i])) > piece->noise[i])
            return true;
    return false;
}

/* Makes weight n = share area. */
ALWAYS_INLINE void weigh_surface(const Piece *piece, double share, const Vector area,
                                 RulePoint *point) {
    const double projection = dot(area, piece->normal);
    const double size = piece->flat ? 0 : copysign(norm(area), projection);
    if (size == 0) {
        point->weight = share * projection;
        set_scaled(point->n, 1, piece->normal);
    } else {
        point->weight = share * size;
        set_scaled(point->n, 1 / size, area);
    }
}

static int on_triangle(const Piece *piece, int degree, RulePoint *point) {
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int points = symmetric_rule(FCFV_TRIANGLE, degree, point ? reference : NULL);
    Vector area;
    triangle_normal(piece->corner[0], piece->corner[1], piece->corner[2], area);
    for (int q = 0; point && q < points; q++) {
        mix_corners(piece->corner, 3, reference[q].at, point[q].x);
        weigh_surface(piece, reference[q].weight / 2, area, &point[q]);
    }
    return points;
}

/* On the unit square, for the patch through the first four corners. */
static int square_rule(const Piece *piece, int degree, ReferencePoint *point) {
    const bool twisted = twists(piece, 0, 1, 2, 3);
    const int n = gauss_points(degree + twisted);
    if (!twisted && symmetric_rule(FCFV_QUAD, degree, NULL) < n * n)
        return symmetric_rule(FCFV_QUAD, degree, point);
    const GaussPoint *gauss = gauss_legendre(n);
    for (int q = 0; point && q < n * n; q++) {
        const GaussPoint u = gauss[q / n], v = gauss[q % n];
        point[q] = (ReferencePoint){u.weight * v.weight, {u.t, v.t}};
    }
    return n * n;
}

static int on_quadrilateral(const Piece *piece, int degree, RulePoint *point) {
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int points = square_rule(piece, degree, point ? reference : NULL);
    const Patch patch = patch_through(piece->corner);
    for (int q = 0; point && q < points; q++) {
        const Frame frame = patch_frame(&patch, reference[q].at[0], reference[q].at[1]);
        Vector area;
        cross(frame.along[0], frame.along[1], area);
        set_scaled(point[q].x, 1, frame.x);
        weigh_surface(piece, reference[q].weight, area, &point[q]);
    }
    return points;
}

/* Puts n points on the line from a point of the base to the apex, and returns their end. */
static RulePoint *fill_ray(const Frame *base, const Vector apex, double weight, int n,
                           RulePoint *point) {
    const GaussPoint *gauss = gauss_jacobi(n);
    Vector area, rise;
    cross(base->along[0], base->along[1], area);
    subtract(apex, base->x, rise);
    for (int k = 0; k < n; k++) {
        point[k] = (RulePoint){.weight = weight * gauss[k].weight * dot(area, rise)};
        for (int i = 0; i < 3; i++)
            point[k].x[i] = apex[i] - gauss[k].t * rise[i];
    }
    return point + n;
}

/* Puts n points on the line from a point of the base to one of the top, and returns their end. */
static RulePoint *fill_column(const Frame *base, const Frame *top, double weight, int n,
                              RulePoint *point) {
    const GaussPoint *gauss = gauss_legendre(n);
    Vector rise;
    subtract(top->x, base->x, rise);
    for (int k = 0; k < n; k++) {
        const double t = gauss[k].t;
        Vector along[2], area;
        for (int a = 0; a < 2; a++)
            for (int i = 0; i < 3; i++)
                along[a][i] = base->along[a][i] + t * (top->along[a][i] - base->along[a][i]);
        cross(along[0], along[1], area);
        point[k] = (RulePoint){.weight = weight * gauss[k].weight * dot(area, rise)};
        for (int i = 0; i < 3; i++)
            point[k].x[i] = base->x[i] + t * rise[i];
    }
    return point + n;
}

/* Past the symmetric rules, a tetrahedron is a cone over a triangle. */
static int in_triangular_cone(const Piece *piece, int degree, RulePoint *point) {
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int rays = symmetric_rule(FCFV_TRIANGLE, degree, point ? reference : NULL),
              n = gauss_points(degree);
    for (int q = 0; point && q < rays; q++) {
        const Frame base = triangle_frame(piece->corner, reference[q].at);
        point = fill_ray(&base, piece->corner[3], reference[q].weight / 2, n, point);
    }
    return rays * n;
}

static int in_tetrahedron(const Piece *piece, int degree, RulePoint *point) {
    if (degree > MOST_SOLID_DEGREE)
        return in_triangular_cone(piece, degree, point);
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int points = symmetric_rule(FCFV_TETRAHEDRON, degree, point ? reference : NULL);
    Vector area;
    triangle_normal(piece->corner[0], piece->corner[1], piece->corner[2], area);
    const double volume = height_above(piece->corner[3], piece->corner[0], area) / 6;
    for (int q = 0; point && q < points; q++) {
        point[q] = (RulePoint){.weight = reference[q].weight * volume};
        mix_corners(piece->corner, 4, reference[q].at, point[q].x);
    }
    return points;
}

static int in_pyramid(const Piece *piece, int degree, RulePoint *point) {
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int rays = square_rule(piece, degree, point ? reference : NULL), n = gauss_points(degree);
    const Patch patch = patch_through(piece->corner);
    for (int q = 0; point && q < rays; q++) {
        const Frame base = patch_frame(&patch, reference[q].at[0], reference[q].at[1]);
        point = fill_ray(&base, piece->corner[4], reference[q].weight, n, point);
    }
    return rays * n;
}

static int in_prism(const Piece *piece, int degree, RulePoint *point) {
    const int twisted =
        twists(piece, 0, 1, 4, 3) + twists(piece, 1, 2, 5, 4) + twists(piece, 2, 0, 3, 5);
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int columns =
        symmetric_rule(FCFV_TRIANGLE, degree + (twisted > 0), point ? reference : NULL);
    /* One side that is a parallelogram leaves one derivative the same at every height. */
    const int layers = gauss_points(degree + (twisted > 0) + (twisted == 3));
    for (int q = 0; point && q < columns; q++) {
        const Frame base = triangle_frame(piece->corner, reference[q].at);
        const Frame top = triangle_frame(piece->corner + 3, reference[q].at);
        point = fill_column(&base, &top, reference[q].weight / 2, layers, point);
    }
    return columns * layers;
}

static int in_parallelepiped(const Piece *piece, int degree, RulePoint *point) {
    ReferencePoint reference[MOST_REFERENCE_POINTS];
    const int points = symmetric_rule(FCFV_HEXAHEDRON, degree, point ? reference : NULL);
    const Vector *corner = piece->corner;
    Vector edge[3], area;
    subtract(corner[1], corner[0], edge[0]);
    subtract(corner[3], corner[0], edge[1]);
    subtract(corner[4], corner[0], edge[2]);
    cross(edge[0], edge[1], area);
    for (int q = 0; point && q < points; q++) {
        point[q] = (RulePoint){.weight = reference[q].weight * dot(area, edge[2])};
        set_scaled(point[q].x, 1, corner[0]);
        for (int a = 0; a < 3; a++)
            add_scaled(point[q].x, reference[q].at[a], edge[a]);
    }
    return points;
}

static int in_hexahedron(const Piece *piece, int degree, RulePoint *point) {
    const bool uv = twists(piece, 0, 1, 2, 3) || twists(piece, 4, 5, 6, 7);
    const bool uw = twists(piece, 0, 1, 5, 4) || twists(piece, 3, 2, 6, 7);
    const bool vw = twists(piece, 0, 3, 7, 4) || twists(piece, 1, 2, 6, 5);
    const int n[3] = {gauss_points(degree + uv + uw), gauss_points(degree + uv + vw),
                      gauss_points(degree + uw + vw)};
    if (!uv && !uw && !vw && degree <= MOST_SOLID_DEGREE &&
        in_parallelepiped(piece, degree, NULL) < n[0] * n[1] * n[2])
        return in_parallelepiped(piece, degree, point);
    const GaussPoint *u = gauss_legendre(n[0]), *v = gauss_legendre(n[1]);
    const Patch lower = patch_through(piece->corner), upper = patch_through(piece->corner + 4);
    for (int i = 0; point && i < n[0]; i++)
        for (int j = 0; j < n[1]; j++) {
            const Frame base = patch_frame(&lower, u[i].t, v[j].t);
            const Frame top = patch_frame(&upper, u[i].t, v[j].t);
            point = fill_column(&base, &top, u[i].weight * v[j].weight, n[2], point);
        }
    return n[0] * n[1] * n[2];
}

int piece_rule(const Piece *piece, int degree, RulePoint *point) {
    static int (*const rule[])(const Piece *, int,
                               RulePoint *) = {[FCFV_TRIANGLE] = on_triangle,
                                               [FCFV_QUAD] = on_quadrilateral,
                                               [FCFV_TETRAHEDRON] = in_tetrahedron,
                                               [FCFV_HEXAHEDRON] = in_hexahedron,
                                               [FCFV_PRISM] = in_prism,
                                               [FCFV_PYRAMID] = in_pyramid};
    return rule[piece->type](piece, degree, point);
}
