/* The elements of a universal file. Nodes go round the base, corners and others as they come; then
 * up the rising edges; then round the top, or to the apex. */
#include "formats/unv/unv.h"

/* clang-format off */
static const Shape shapes[] = {
    {1, 2,  2, 1, 0, FCFV_POLYGON},     {1, 2,  3, 2, 0, FCFV_POLYGON},
    {1, 2,  4, 3, 0, FCFV_POLYGON},
    {2, 3,  3, 1, 0, FCFV_TRIANGLE},    {2, 3,  6, 2, 0, FCFV_TRIANGLE},
    {2, 3,  7, 2, 0, FCFV_TRIANGLE},    {2, 3,  9, 3, 0, FCFV_TRIANGLE},
    {2, 4,  4, 1, 0, FCFV_QUAD},        {2, 4,  8, 2, 0, FCFV_QUAD},
    {2, 4,  9, 2, 0, FCFV_QUAD},        {2, 4, 12, 3, 0, FCFV_QUAD},
    {3, 4,  4, 1, 0, FCFV_TETRAHEDRON}, {3, 4, 10, 2, 3, FCFV_TETRAHEDRON},
    {3, 5,  5, 1, 0, FCFV_PYRAMID},     {3, 5, 13, 2, 4, FCFV_PYRAMID},
    {3, 6,  6, 1, 0, FCFV_PRISM},       {3, 6, 12, 2, 0, FCFV_PRISM},
    {3, 6, 15, 2, 3, FCFV_PRISM},       {3, 6, 18, 3, 0, FCFV_PRISM},
    {3, 6, 24, 3, 6, FCFV_PRISM},
    {3, 8,  8, 1, 0, FCFV_HEXAHEDRON},  {3, 8, 16, 2, 0, FCFV_HEXAHEDRON},
    {3, 8, 20, 2, 4, FCFV_HEXAHEDRON},  {3, 8, 24, 3, 0, FCFV_HEXAHEDRON},
    {3, 8, 32, 3, 8, FCFV_HEXAHEDRON}};
/* clang-format on */

/* Descriptors come in families: beams, plane elements and shells, solids, and connectors. */
static int dimension_of(int descriptor) {
    if ((descriptor >= 11 && descriptor <= 32) || descriptor == 171 || descriptor == 172)
        return 1;
    if (descriptor >= 41 && descriptor <= 96)
        return 2;
    if ((descriptor >= 101 && descriptor <= 119) || descriptor == 312)
        return 3;
    return descriptor >= 121 && descriptor <= 232 ? 0 : -1;
}

/* The number of nodes tells a family's shapes apart, but for two pairs. */
const Shape *unv_find_shape(int descriptor, int nodes) {
    static const Shape connector = {0};
    enum { CUBIC_THICK_BRICK = 106 };
    const int dimension = dimension_of(descriptor);
    const bool cubic_triangle = descriptor % 10 == 3;
    for (const Shape *shape = shapes; shape < shapes + COUNT(shapes); shape++)
        if (shape->dimension == dimension && shape->nodes == nodes &&
            (nodes != 9 || (shape->cell == FCFV_TRIANGLE) == cubic_triangle) &&
            (nodes != 24 || (shape->cell == FCFV_HEXAHEDRON) == (descriptor == CUBIC_THICK_BRICK)))
            return shape;
    return dimension == 0 ? &connector : NULL;
}

static int base_corners(const Shape *shape) {
    if (shape->dimension < 3)
        return shape->corners;
    return shape->cell == FCFV_TETRAHEDRON || shape->cell == FCFV_PRISM ? 3 : 4;
}

void unv_corners(const Shape *shape, const int *node, int corner[8]) {
    const int base = base_corners(shape);
    for (int i = 0; i < shape->corners; i++)
        corner[i] = node[i * shape->step + (i < base ? 0 : shape->risers)];
}

fcfv_status unv_curve_edges(Draft *draft, const Shape *shape, const int *node, fcfv_error *error) {
    if (shape->step != 2)
        return FCFV_OK;
    const int base = base_corners(shape), ring = 2 * base;
    const int *top = node + ring + shape->risers;
    const bool apex = shape->corners == base + 1;
    for (int i = 0; i < (shape->dimension == 1 ? 1 : ring); i += 2) {
        const int next = (i + 2) % ring;
        TRY(draft_curve_edge(draft, node[i], node[next], node[i + 1], error));
        if (shape->risers > 0)
            TRY(draft_curve_edge(draft, node[i], top[apex ? 0 : i], node[ring + i / 2], error));
        if (shape->corners == 2 * base)
            TRY(draft_curve_edge(draft, top[i], top[next], top[i + 1], error));
    }
    return shape->nodes == 9 ? draft_curve_edge(draft, node[0], node[4], node[8], error) : FCFV_OK;
}
