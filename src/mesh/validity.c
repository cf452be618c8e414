/* Decides whether one cell is a solid: closed, of some volume, and not passing through itself. It
 * need not be convex. Every tolerance is relative to the cell. */
#include <float.h>

#include "mesh/build.h"

/* Lengths below this share of a cell's size count as zero. */
static const double THINNEST = 1e-12;
/* Contact that is closer than this, as a share of an edge or triangle, may be rounding. */
static const double GRAZING = 1e-9;

static bool is_flat(const Sides *sides, const CellGeometry *cell) {
    double doubt = 0;
    for (int s = 0; s < sides->count; s++) {
        const FaceGeometry *face = &cell->face[s];
        double thickness = THINNEST * distance(face->centre, cell->apex);
        for (int i = 0; i < 3; i++)
            thickness += 2 * DBL_EPSILON * fabs(face->normal[i] * face->centre[i]);
        doubt += face->area * thickness;
    }
    return !(cell->volume > doubt);
}

static const char *fault_of_faces(const Sides *sides, const CellGeometry *cell) {
    Vector sum = {0};
    double total = 0, least = INFINITY;
    for (int s = 0; s < sides->count; s++) {
        add_scaled(sum, cell->face[s].area, cell->face[s].normal);
        total += cell->face[s].area;
        least = MIN(least, cell->face[s].area);
    }
    if (least <= DBL_EPSILON * total)
        return "has a face of zero area";
    return norm(sum) > GRAZING * total ? "is not closed by its faces" : NULL;
}

static bool straddles(const Vector a, const Vector b, const Vector p, const Vector q) {
    Vector to_p, to_q;
    triangle_normal(a, b, p, to_p);
    triangle_normal(a, b, q, to_q);
    const double margin = GRAZING * distance(a, b) * distance(p, q);
    return MIN(to_p[2], to_q[2]) < -margin && MAX(to_p[2], to_q[2]) > margin;
}

static bool edges_cross(Space space, const Sides *sides) {
    for (int s = 0; s < sides->count; s++)
        for (int t = 0; t < s; t++) {
            const int *u = side_corners(sides, s), *v = side_corners(sides, t);
            Vector *x = space.point;
            if (straddles(x[u[0]], x[u[1]], x[v[0]], x[v[1]]) &&
                straddles(x[v[0]], x[v[1]], x[u[0]], x[u[1]]))
                return true;
        }
    return false;
}

static bool pierces_triangle(const Fan *t, const Vector p, const Vector q) {
    Vector normal, edge, hit, part;
    triangle_normal(t->a, t->b, t->c, normal);
    subtract(q, p, edge);
    const double from = height_above(p, t->a, normal), to = height_above(q, t->a, normal);
    const double margin = GRAZING * norm(normal) * norm(edge);
    if (MIN(from, to) >= -margin || MAX(from, to) <= margin)
        return false;
    set_scaled(hit, 1, p);
    add_scaled(hit, from / (from - to), edge);
    const double *corner[] = {t->a, t->b, t->c, t->a};
    for (int i = 0; i < 3; i++) {
        triangle_normal(hit, corner[i], corner[i + 1], part);
        if (dot(part, normal) < -GRAZING * dot(normal, normal))
            return false;
    }
    return true;
}

static bool side_is_pierced(Space space, const Sides *sides, int side) {
    const int *ring = side_corners(sides, side), size = side_size(sides, side);
    const Fan fan = fan_begin(space.point, ring, size);
    for (int s = 0; s < sides->count; s++)
        for (int i = 0, n = side_size(sides, s); i < n; i++) {
            const int p = side_corners(sides, s)[i], q = side_corners(sides, s)[(i + 1) % n];
            /* Each edge comes twice, once each way. */
            if (p > q || position_of(ring, size, p) >= 0 || position_of(ring, size, q) >= 0)
                continue;
            for (Fan t = fan; fan_next(&t);)
                if (pierces_triangle(&t, space.point[p], space.point[q]))
                    return true;
        }
    return false;
}

static bool crosses_itself(Space space, const Sides *sides, const CellGeometry *cell) {
    if (space.dimension == 2)
        return edges_cross(space, sides);
    if (sides->start[sides->count] == 12 || smallest_cone(space, sides, cell->centre) > 0)
        return false;
    /* A folded fan covers more than its face, so an edge may rightly pass through it. */
    for (int s = 0; s < sides->count; s++)
        if (!cell->face[s].folded && side_is_pierced(space, sides, s))
            return true;
    return false;
}

static bool repeats_a_corner(Space space, const Sides *sides) {
    int distinct[MAX_CELL_CORNERS];
    if (space.dimension == 2)
        return distinct_values(sides->corner, 2 * sides->count, distinct) != sides->count;
    for (int s = 0; s < sides->count; s++)
        if (distinct_values(side_corners(sides, s), side_size(sides, s), distinct) !=
            side_size(sides, s))
            return true;
    return false;
}

static const char *find_fault(Space space, Sides *sides, CellGeometry *cell, bool *mirrored) {
    if (sides->count == 0)
        return "has zero volume";
    measure_cell(space, sides, cell);
    *mirrored = cell->volume < 0;
    if (*mirrored) {
        sides_reverse(sides);
        cell->volume = -cell->volume;
        for (int s = 0; s < sides->count; s++)
            set_scaled(cell->face[s].normal, -1, cell->face[s].normal);
    }
    if (repeats_a_corner(space, sides) || crosses_itself(space, sides, cell))
        return "is tangled: it passes through itself";
    return is_flat(sides, cell) ? "has zero volume" : fault_of_faces(sides, cell);
}

fcfv_status orient_cell(const Builder *builder, int cell, Sides *sides, CellGeometry *geometry,
                        bool *mirrored, fcfv_error *error) {
    const Draft *draft = builder->draft;
    sides_of_draft(draft, cell, sides);
    const Space space = {builder->mesh->dimension, draft->point};
    const char *fault = find_fault(space, sides, geometry, mirrored);
    if (!fault)
        return FCFV_OK;
    const int last_corner = draft->cells.index[draft->cells.start[cell + 1] - 1];
    const double *x = sides->count ? geometry->apex : draft->point[last_corner];
    return FAIL(error, FCFV_BAD_INPUT,
                "the %s at %s %s; check its nodes, or mesh that region again",
                cell_shape(draft->cell_type[cell])->name, mesh_place(builder->mesh, x).text, fault);
}
