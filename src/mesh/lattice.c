/* Every type of cell is a part of the lattice (i, j, k) in a cube of side n:
 *
 *     triangle and prism  i >= j      tetrahedron  i >= j >= k      pyramid  i >= k and j >= k
 *
 * Those planes cut no simplex of Kuhn's triangulation, which has one for each order in which a path
 * across a small cube can take the axes. */
#include "mesh/lattice.h"

#include "mesh/geometry.h"

enum { SIDE = MOST_DIVISIONS + 1 };

/* Corners of a small cube, with a bit for each axis. Odd paths have two corners exchanged. */
static const uint8_t BOX[][8] = {{0, 1, 3, 2, 4, 5, 7, 6}};
static const uint8_t TRIANGLES[][8] = {{0, 1, 3}, {0, 3, 2}};
static const uint8_t TETRAHEDRA[][8] = {{0, 1, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7},
                                        {0, 5, 1, 7}, {0, 3, 2, 7}, {0, 6, 4, 7}};

static bool is_inside(fcfv_cell_type type, int i, int j, int k) {
    if (type == FCFV_TRIANGLE || type == FCFV_PRISM)
        return i >= j;
    if (type == FCFV_TETRAHEDRON)
        return i >= j && j >= k;
    return type != FCFV_PYRAMID || (i >= k && j >= k);
}

static void weigh_square(double x, double y, double scale, double *weight) {
    weight[0] = scale * (1 - x) * (1 - y);
    weight[1] = scale * x * (1 - y);
    weight[2] = scale * x * y;
    weight[3] = scale * (1 - x) * y;
}

static void weigh_corners(fcfv_cell_type type, double x, double y, double z, double *weight) {
    const double simplex[] = {1 - x, x - y, y - z, z}, triangle[] = {1 - x, x - y, y};
    if (type == FCFV_TETRAHEDRON) {
        memcpy(weight, simplex, sizeof simplex);
    } else if (type == FCFV_TRIANGLE || type == FCFV_PRISM) {
        for (int c = 0; c < 6; c++)
            weight[c] = triangle[c % 3] * (c < 3 ? 1 - z : z);
    } else if (type == FCFV_PYRAMID) {
        if (z < 1)
            weigh_square((x - z) / (1 - z), (y - z) / (1 - z), 1 - z, weight);
        weight[4] = z;
    } else {
        weigh_square(x, y, 1 - z, weight);
        weigh_square(x, y, z, weight + 4);
    }
}

/* `number` is that of the point at the small cube's first corner, or -1 outside the cell. */
static void add_parts(Pattern *pattern, const int *number) {
    const bool flat = pattern->part == FCFV_TRIANGLE, solid = pattern->part == FCFV_TETRAHEDRON;
    const uint8_t(*path)[8] = flat ? TRIANGLES : solid ? TETRAHEDRA : BOX;
    const int paths = flat ? COUNT(TRIANGLES) : solid ? COUNT(TETRAHEDRA) : 1;
    for (int p = 0; p < paths; p++) {
        int *corner = pattern->corner + pattern->parts * pattern->part_corners;
        bool inside = true;
        for (int c = 0; c < pattern->part_corners; c++) {
            const int bits = path[p][c];
            corner[c] = number[(bits & 1) + SIDE * ((bits >> 1 & 1) + SIDE * (bits >> 2))];
            inside &= corner[c] >= 0;
        }
        pattern->parts += inside;
    }
}

static fcfv_status pattern_create(fcfv_cell_type type, int n, Pool *pool, Pattern *pattern,
                                  fcfv_error *error) {
    const bool solid = cell_shape(type)->dimension == 3;
    const int layers = solid ? n : 1, top = solid ? n : 0;
    pattern->part = solid && type != FCFV_HEXAHEDRON ? FCFV_TETRAHEDRON : type;
    pattern->part_corners = cell_shape(pattern->part)->corners;
    pattern->weight =
        pool_allocate(pool, (size_t)(n + 1) * (n + 1) * (top + 1), sizeof *pattern->weight);
    pattern->corner = NEW(pool, int, n *n *layers *COUNT(TETRAHEDRA) * 4);
    TRY(pool_check(pool, error));
    int number[SIDE * SIDE * SIDE] = {0};
    for (int k = 0; k <= top; k++) {
        for (int place = 0; place < (n + 1) * (n + 1); place++) {
            const int i = place % (n + 1), j = place / (n + 1);
            const int point = is_inside(type, i, j, k) ? pattern->points++ : -1;
            number[i + SIDE * (j + SIDE * k)] = point;
            if (point >= 0)
                weigh_corners(type, (double)i / n, (double)j / n, (double)k / n,
                              pattern->weight[point]);
        }
    }
    for (int k = 0; k < layers; k++)
        for (int place = 0; place < n * n; place++)
            add_parts(pattern, &number[place % n + SIDE * (place / n + SIDE * k)]);
    return FCFV_OK;
}

fcfv_status patterns_create(int dimension, int divisions, Pool *pool, Patterns *patterns,
                            fcfv_error *error) {
    *patterns = (Patterns){0};
    for (int type = 0; type < FCFV_POLYGON; type++) {
        if (cell_shape(type)->dimension != dimension)
            continue;
        TRY(pattern_create(type, divisions, pool, &patterns->whole[type], error));
        TRY(pattern_create(type, (divisions + 1) / 2, pool, &patterns->cone[type], error));
    }
    return FCFV_OK;
}

/* A side turns outwards, and the base of a right-handed cone inwards. */
static void visit_cones(const Mesh *mesh, const Vector apex, const int *side, int size,
                        const Patterns *patterns, PieceTaker take, void *context) {
    Vector corner[5];
    if (size == 2 || size == 4) {
        for (int k = 0; k < size; k++)
            set_scaled(corner[k], 1, mesh->point[side[size == 2 ? k : size - 1 - k]]);
        set_scaled(corner[size], 1, apex);
        take(context, &patterns->cone[size == 2 ? FCFV_TRIANGLE : FCFV_PYRAMID], corner, size + 1);
        return;
    }
    for (Fan t = fan_begin(mesh->point, side, size); fan_next(&t);) {
        const double *x[] = {t.a, t.c, t.b, apex};
        for (int k = 0; k < COUNT(x); k++)
            set_scaled(corner[k], 1, x[k]);
        take(context, &patterns->cone[FCFV_TETRAHEDRON], corner, COUNT(x));
    }
}

void visit_pieces(const Mesh *mesh, int cell, const Patterns *patterns, PieceTaker take,
                  void *context) {
    Sides sides;
    int point[MAX_CELL_CORNERS], corners;
    sides_of_mesh(mesh, cell, &sides);
    const fcfv_cell_type type = sides_recognise(&sides, mesh->dimension, point, &corners);
    if (type < FCFV_POLYGON) {
        Vector corner[8];
        for (int k = 0; k < corners; k++)
            set_scaled(corner[k], 1, mesh->point[point[k]]);
        take(context, &patterns->whole[type], corner, corners);
        return;
    }
    for (int s = 0; s < sides.count; s++)
        visit_cones(mesh, mesh->cell_centre[cell], side_corners(&sides, s), side_size(&sides, s),
                    patterns, take, context);
}
