/* One Zone_t: its size, its coordinates, and the cells of a structured one. */
#include "formats/cgns/cgns.h"

/* The node holds the numbers of vertices, of cells and of boundary vertices, for each index. */
static fcfv_status read_size(const Cgns *cgns, Block *block) {
    const Node *node = block->node;
    block->structured = !span_is(node_text(node_labelled(node, "ZoneType_t")), "Unstructured");
    block->indices = block->structured ? cgns->dimension : 1;
    const int *size = node_integers(node, 3 * block->indices);
    if (!size)
        return NODE_FAIL(node, cgns->error, "lacks the %d numbers that give its size",
                         3 * block->indices);
    double points = 1;
    for (int i = 0; i < 3; i++) {
        block->size[i] = i < block->indices ? size[i] : 1;
        points *= i < block->indices && size[i] < 2 ? 0 : block->size[i];
    }
    if (points == 0)
        return NODE_FAIL(node, cgns->error, "has too few vertices to hold a cell");
    if (points > MAX_POINTS || (!block->structured && size[1] > MAX_CELLS))
        return NODE_FAIL(node, cgns->error,
                         "is past the limit of %d vertices and %d cells, or is damaged", MAX_POINTS,
                         MAX_CELLS);
    block->points = (int)points;
    return FCFV_OK;
}

/* Rind planes, which are ghost vertices, may stand before and after the block's own. */
typedef struct {
    int64_t first, stride[3], count;
} Layout;

static Layout layout_of(const Block *block, const Node *grid) {
    const int *rind = node_integers(node_labelled(grid, "Rind_t"), 2 * block->indices);
    Layout layout = {.count = 1};
    for (int i = 0; i < block->indices && layout.count <= INT32_MAX; i++) {
        const int64_t before = rind ? MAX(MIN(rind[2 * i], MAX_POINTS), 0) : 0;
        const int64_t after = rind ? MAX(MIN(rind[2 * i + 1], MAX_POINTS), 0) : 0;
        layout.stride[i] = layout.count;
        layout.first += before * layout.count;
        layout.count *= before + block->size[i] + after;
    }
    return layout;
}

static fcfv_status add_points(const Cgns *cgns, const Block *block) {
    static const char *const names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const Node *grid = node_named(block->node, "GridCoordinates");
    grid = grid ? grid : node_labelled(block->node, "GridCoordinates_t");
    const Layout layout = layout_of(block, grid);
    const double *coordinate[3];
    int found = 0;
    for (int i = 0; i < 3; i++) {
        const Node *array = node_named(grid, names[i]);
        coordinate[i] = node_reals(array, 1);
        if (array && (!coordinate[i] || array->count != layout.count))
            return NODE_FAIL(array, cgns->error, "should hold %lld real numbers, but has %d values",
                             (long long)layout.count, array->count);
        found += array != NULL;
    }
    if (found < cgns->dimension)
        return NODE_FAIL(block->node, cgns->error,
                         "lacks CoordinateX, Y or Z. Only Cartesian coordinates are read; if they "
                         "are a link to another file, put that where the link expects it");
    for (int p = 0; p < block->points; p++) {
        const int row = p / block->size[0];
        const int64_t at = layout.first + p % block->size[0] +
                           row % block->size[1] * layout.stride[1] +
                           row / block->size[1] * layout.stride[2];
        Vector x;
        for (int i = 0; i < 3; i++)
            x[i] = coordinate[i] ? coordinate[i][at] : 0;
        if (!(fabs(x[0]) + fabs(x[1]) + fabs(x[2]) < INFINITY))
            return NODE_FAIL(grid, cgns->error,
                             "vertex %d is not finite; check the program that wrote the file",
                             p + 1);
        TRY(draft_add_point(cgns->draft, x, cgns->error));
    }
    return FCFV_OK;
}

static fcfv_status add_structured_cells(const Cgns *cgns, const Block *block) {
    const bool solid = cgns->dimension == 3;
    for (int k = 0; k < block->size[2] - solid; k++)
        for (int j = 0; j < block->size[1] - 1; j++)
            for (int i = 0; i < block->size[0] - 1; i++) {
                int corner[8];
                for (int n = 0; n < (solid ? 8 : 4); n++)
                    corner[n] =
                        block_point(block, (int[]){i + (n + 1) / 2 % 2, j + n / 2 % 2, k + n / 4});
                TRY(draft_add_cell(cgns->draft, solid ? FCFV_HEXAHEDRON : FCFV_QUAD, corner,
                                   solid ? 8 : 4, cgns->error));
            }
    return FCFV_OK;
}

static fcfv_status add_zone(const Cgns *cgns, const Block *block, Span name) {
    int zone;
    TRY(add_named_zone(cgns->draft, name, "", &zone, cgns->error));
    for (int c = block->first_cell; c < cgns->draft->cells.count; c++)
        TRY(draft_mark_cell(cgns->draft, zone, c, cgns->error));
    return FCFV_OK;
}

fcfv_status cgns_add_block(Cgns *cgns, Block *block) {
    block->first_point = cgns->draft->points;
    block->first_cell = cgns->draft->cells.count;
    TRY(read_size(cgns, block));
    TRY(add_points(cgns, block));
    TRY(block->structured ? add_structured_cells(cgns, block) : cgns_add_elements(cgns, block));
    Span type;
    const Span family = cgns_family(block->node, &type);
    return add_zone(cgns, block, family.length > 0 ? family : node_name(block->node));
}
