/* SU2 uses VTK's numbers, whose elements list their corners first. For its finite elements it adds
 * 100 (order - 1), and may add a multiple of 10000 for the order of the solution. Their nodes are a
 * lattice, listed along the first edge, then row by row, then layer by layer. */
#include "formats/su2_types.h"

#include <string.h>

#include "base/numeric.h"

typedef struct {
    int number, dimension, corners;
    fcfv_cell_type cell;
    int quadratic[2]; /* VTK's second-order forms: without nodes inside faces, and with them */
} Shape;

/* VTK's corners are in Gmsh's order, but for a mirrored prism. */
static const Shape shapes[] = {
    {3, 1, 2, FCFV_POLYGON, {21, 21}},     {5, 2, 3, FCFV_TRIANGLE, {22, 34}},
    {9, 2, 4, FCFV_QUAD, {23, 28}},        {10, 3, 4, FCFV_TETRAHEDRON, {24, 24}},
    {12, 3, 8, FCFV_HEXAHEDRON, {25, 29}}, {13, 3, 6, FCFV_PRISM, {26, 32}},
    {14, 3, 5, FCFV_PYRAMID, {27, 27}}};

static void place_in_lattice(Su2Type *type) {
    const int p = type->order, n = p + 1, triangle = n * (n + 1) / 2, square = n * n;
    const int place[][9] = {
        [FCFV_POLYGON] = {0, p, 1},
        [FCFV_TRIANGLE] = {0, p, triangle - 1, 1, 4, 3},
        [FCFV_QUAD] = {0, p, square - 1, p * n, 1, 5, 7, 3, 4},
        [FCFV_TETRAHEDRON] = {0, p, triangle - 1, triangle * (n + 2) / 3 - 1},
        [FCFV_PYRAMID] = {0, p, square - 1, p * n, triangle * (2 * n + 1) / 3 - 1},
        [FCFV_PRISM] = {0, p, triangle - 1, p * triangle, p * triangle + p, n * triangle - 1},
        [FCFV_HEXAHEDRON] = {0, p, square - 1, p * n, p * square, p * square + p, n * square - 1,
                             p * square + p * n}};
    memcpy(type->place, place[type->cell], sizeof type->place);
}

bool su2_find_type(int number, Su2Type *type) {
    const int base = number % 100, order = number % 10000 / 100 + 1;
    for (const Shape *shape = shapes; shape < shapes + COUNT(shapes); shape++) {
        const bool quadratic = number == shape->quadratic[0] || number == shape->quadratic[1];
        if (base != shape->number && !quadratic)
            continue;
        *type = (Su2Type){.dimension = shape->dimension,
                          .corners = shape->corners,
                          .order = quadratic ? 2 : order,
                          .cell = shape->cell,
                          .kept = shape->corners,
                          .place = {0, 1, 2, 3, 4, 5, 6, 7, 8}};
        if (order > 1)
            place_in_lattice(type);
        if (type->order == 2 && type->dimension < 3) {
            const bool centre = shape->cell == FCFV_QUAD && number != shape->quadratic[0];
            type->kept = type->dimension == 1 ? 3 : 2 * shape->corners + centre;
        }
        return true;
    }
    return false;
}
