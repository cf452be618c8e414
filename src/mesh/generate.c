/* Boxes and annuli: a structured grid of blocks, each cut into cells of one type. */
#include "mesh/generate.h"

#include "mesh/geometry.h"

static const double MOST_DISTORTION = 0.5;

typedef struct {
    const fcfv_grid *grid;
    Draft *draft;
    int blocks[3], nodes[3]; /* along each direction; a ring has as many nodes as blocks */
    double *position[3];     /* the third is NULL in 2D */
    int wall[3]; /* the group at the lower end of each direction, with the upper next; or -1 */
} Lattice;

static bool is_ring(const fcfv_grid *grid, int direction) {
    return grid->shape == FCFV_ANNULUS && direction == 1;
}

static const char *direction_name(const fcfv_grid *grid, int direction) {
    static const char *const names[2][3] = {{"x", "y", "z"}, {"radial", "tangential", "z"}};
    return names[grid->shape == FCFV_ANNULUS][direction];
}

static int cells_in_block(fcfv_cell_type type) {
    if (type == FCFV_QUAD || type == FCFV_HEXAHEDRON)
        return 1;
    return type == FCFV_TRIANGLE || type == FCFV_PRISM ? 2 : 6;
}

static fcfv_status check_grid(const fcfv_grid *grid, fcfv_error *error) {
    if ((unsigned)grid->shape > FCFV_ANNULUS)
        return FAIL(error, FCFV_BAD_INPUT, "a generated mesh is a box or an annulus");
    if ((unsigned)grid->cells > FCFV_PYRAMID)
        return FAIL(error, FCFV_BAD_INPUT,
                    "generated cells are triangles, quadrilaterals, tetrahedra, hexahedra, prisms "
                    "or pyramids");
    if (!(grid->distort >= 0 && grid->distort <= MOST_DISTORTION))
        return FAIL(error, FCFV_BAD_INPUT, "distort must be from 0 to %g, not %g", MOST_DISTORTION,
                    grid->distort);
    if (grid->shape == FCFV_ANNULUS && !(grid->radii[0] > 0))
        return FAIL(error, FCFV_BAD_INPUT, "the inner of the radii must be positive, not %g",
                    grid->radii[0]);
    double cells = cells_in_block(grid->cells);
    for (int i = 0; i < cell_shape(grid->cells)->dimension; i++) {
        const int least = is_ring(grid, i) ? 3 : 1;
        if (grid->size[i] < least)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the size in the %s direction must be at least %d, not %d",
                        direction_name(grid, i), least, grid->size[i]);
        cells *= grid->size[i];
    }
    if (cells > MAX_CELLS)
        return FAIL(error, FCFV_BAD_INPUT, "that size makes %.3g cells, and the limit is %d", cells,
                    MAX_CELLS);
    return FCFV_OK;
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

/* 1 + q + ... + q^(count - 1), where q = exp(rate) */
static double geometric_sum(double rate, int count) {
    return rate > 0 ? expm1(rate * count) / expm1(rate) : count;
}

/* The length of n layers that grow from 1 at both ends. */
static double graded_length(double rate, int n) {
    return geometric_sum(rate, n / 2) + geometric_sum(rate, (n + 1) / 2);
}

static double growth_rate(int n, double length_in_layers) {
    double low = 0, high = log(length_in_layers);
    for (int step = 0; step < 100; step++) {
        const double middle = (low + high) / 2;
        *(graded_length(middle, n) < length_in_layers ? &low : &high) = middle;
    }
    return low;
}

static fcfv_status check_layer(double first, double length, int n, const char *name,
                               fcfv_error *error) {
    const double uniform = length / n;
    if (!(first >= 1e-12 * length && first <= uniform * (1 + 1e-9)))
        return FAIL(error, FCFV_BAD_INPUT,
                    "first_layer is %g in the %s direction, but for %d layers to grow across %g it "
                    "must be from %g to %g; 0 makes them uniform",
                    first, name, n, length, 1e-12 * length, uniform);
    if (n <= 2 && first < uniform * (1 - 1e-9))
        return FAIL(error, FCFV_BAD_INPUT,
                    "first_layer needs at least 3 layers in the %s direction, which has %d", name,
                    n);
    return FCFV_OK;
}

static fcfv_status space_nodes(const fcfv_grid *grid, int direction, double *position,
                               fcfv_error *error) {
    const int n = grid->size[direction];
    const char *name = direction_name(grid, direction);
    const bool ring = is_ring(grid, direction);
    const bool radial = grid->shape == FCFV_ANNULUS && direction == 0;
    const double from = ring ? 0 : radial ? grid->radii[0] : grid->lower[direction];
    const double to = ring ? 2 * M_PI : radial ? grid->radii[1] : grid->upper[direction];
    const double length = to - from, first = ring ? 0 : grid->first_layer[direction];
    if (!(length > 0 && isfinite(length)))
        return FAIL(error, FCFV_BAD_INPUT,
                    "the %s direction runs from %g to %g; %s must be finite and rise", name, from,
                    to, radial ? "the radii" : "lower and upper");
    if (first != 0)
        TRY(check_layer(first, length, n, name, error));
    const double rate = first != 0 && n > 2 ? growth_rate(n, length / first) : 0;
    for (int i = 0; i <= n / 2; i++) {
        const double offset = length * geometric_sum(rate, i) / graded_length(rate, n);
        position[n - i] = to - offset;
        position[i] = from + offset;
    }
    return FCFV_OK;
}

static void split_index(const int count[3], int index, int at[3]) {
    at[0] = index % count[0];
    at[1] = index / count[0] % count[1];
    at[2] = index / count[0] / count[1];
}

static fcfv_status add_node(const Lattice *lattice, int node, fcfv_error *error) {
    int at[3];
    split_index(lattice->nodes, node, at);
    Vector x = {0, 0, lattice->grid->lower[2]};
    for (int i = 0; i < 3 && lattice->position[i]; i++)
        x[i] = lattice->position[i][at[i]];
    if (lattice->grid->shape == FCFV_ANNULUS) {
        const double radius = x[0], angle = x[1];
        x[0] = radius * cos(angle);
        x[1] = radius * sin(angle);
    }
    return draft_add_point(lattice->draft, x, error);
}

/* ---- Cells ---------------------------------------------------------------------------------- */

/* Corners 0 to 7 of a block are a hexahedron's, and 8 is its centre. Blocks of even i + j take the
 * first two rows of `halves`, and the others the last two, so that diagonals alternate. */
static const int *cell_pattern(fcfv_cell_type type, int cell, bool odd) {
    static const int whole[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    static const int halves[4][6] = {
        {0, 1, 3, 4, 5, 7}, {1, 2, 3, 5, 6, 7}, {0, 1, 2, 4, 5, 6}, {0, 2, 3, 4, 6, 7}};
    static const int tetrahedra[6][4] = {{0, 1, 2, 6}, {0, 2, 3, 6}, {0, 3, 7, 6},
                                         {0, 7, 4, 6}, {0, 4, 5, 6}, {0, 5, 1, 6}};
    static const int pyramids[6][5] = {{0, 1, 2, 3, 8}, {0, 4, 5, 1, 8}, {1, 5, 6, 2, 8},
                                       {2, 6, 7, 3, 8}, {3, 7, 4, 0, 8}, {4, 7, 6, 5, 8}};
    if (type == FCFV_TETRAHEDRON)
        return tetrahedra[cell];
    if (type == FCFV_PYRAMID)
        return pyramids[cell];
    return cells_in_block(type) == 2 ? halves[2 * odd + cell] : whole;
}

/* The group of the wall that all these points are on, or -1. */
static int wall_of(const Lattice *lattice, const int *point, int count) {
    const int *nodes = lattice->nodes;
    unsigned ends = ~0U;
    for (int k = 0; k < count; k++) {
        if (point[k] >= nodes[0] * nodes[1] * nodes[2])
            return -1;
        int at[3];
        split_index(nodes, point[k], at);
        unsigned own = 0;
        for (int i = 0; i < 3; i++)
            if (lattice->wall[i] >= 0 && (at[i] == 0 || at[i] == nodes[i] - 1))
                own |= 1U << (lattice->wall[i] + (at[i] > 0));
        ends &= own;
    }
    return ends ? __builtin_ctz(ends) : -1;
}

static fcfv_status mark_last_cell(const Lattice *lattice, fcfv_error *error) {
    Sides sides;
    sides_of_draft(lattice->draft, lattice->draft->cells.count - 1, &sides);
    for (int s = 0; s < sides.count; s++) {
        const int *corner = side_corners(&sides, s), size = side_size(&sides, s);
        const int wall = wall_of(lattice, corner, size);
        if (wall >= 0)
            TRY(draft_mark_face(lattice->draft, wall, corner, size, error));
    }
    return FCFV_OK;
}

static fcfv_status add_block(const Lattice *lattice, int block, fcfv_error *error) {
    Draft *draft = lattice->draft;
    const fcfv_cell_type type = lattice->grid->cells;
    const int *nodes = lattice->nodes, corners = cell_shape(type)->corners;
    int at[3], point[9] = {[8] = draft->points};
    split_index(lattice->blocks, block, at);
    for (int k = 0; k < 8; k++) {
        const int i = at[0] + ((k + 1) / 2 & 1), j = (at[1] + (k / 2 & 1)) % nodes[1];
        point[k] = i + nodes[0] * (j + nodes[1] * (at[2] + k / 4));
    }
    if (type == FCFV_PYRAMID) {
        Vector centre;
        mean_point(draft->point, point, 8, centre);
        TRY(draft_add_point(draft, centre, error));
    }
    bool outermost = false;
    for (int i = 0; i < 3; i++)
        outermost |= lattice->wall[i] >= 0 && (at[i] == 0 || at[i] == lattice->blocks[i] - 1);
    for (int c = 0; c < cells_in_block(type); c++) {
        const int *pattern = cell_pattern(type, c, (at[0] + at[1]) % 2);
        int corner[8];
        for (int k = 0; k < corners; k++)
            corner[k] = point[pattern[k]];
        TRY(draft_add_cell(draft, type, corner, corners, error));
        if (outermost)
            TRY(mark_last_cell(lattice, error));
    }
    return FCFV_OK;
}

static fcfv_status add_direction(Lattice *lattice, int direction, fcfv_error *error) {
    static const char *const names[2][3][2] = {
        {{"xmin", "xmax"}, {"ymin", "ymax"}, {"zmin", "zmax"}},
        {{"inner", "outer"}, {"", ""}, {"zmin", "zmax"}}};
    const fcfv_grid *grid = lattice->grid;
    Draft *draft = lattice->draft;
    const bool ring = is_ring(grid, direction);
    lattice->blocks[direction] = grid->size[direction];
    lattice->nodes[direction] = grid->size[direction] + !ring;
    if (!ring)
        lattice->wall[direction] = draft->groups;
    for (int end = 0, group; end < 2 && !ring; end++)
        TRY(draft_add_group(draft, names[grid->shape][direction][end], "", &group, error));
    lattice->position[direction] = NEW(&draft->pool, double, grid->size[direction] + 1);
    TRY(pool_check(&draft->pool, error));
    return space_nodes(grid, direction, lattice->position[direction], error);
}

fcfv_status draft_grid(const fcfv_grid *grid, Draft *draft, fcfv_error *error) {
    TRY(check_grid(grid, error));
    Lattice lattice = {.grid = grid,
                       .draft = draft,

                       .blocks = {1, 1, 1},
                       .nodes = {1, 1, 1},
                       .wall = {-1, -1, -1}};
    for (int i = 0; i < cell_shape(grid->cells)->dimension; i++)
        TRY(add_direction(&lattice, i, error));
    const int nodes = lattice.nodes[0] * lattice.nodes[1] * lattice.nodes[2];
    if (nodes > MAX_POINTS)
        return FAIL(error, FCFV_BAD_INPUT, "that size makes %d points, and the limit is %d", nodes,
                    MAX_POINTS);
    for (int node = 0; node < nodes; node++)
        TRY(add_node(&lattice, node, error));
    for (int block = 0; block < lattice.blocks[0] * lattice.blocks[1] * lattice.blocks[2]; block++)
        TRY(add_block(&lattice, block, error));
    return FCFV_OK;
}

fcfv_status fcfv_mesh_generate(const fcfv_grid *grid, fcfv_mesh **mesh, fcfv_error *error) {
    *mesh = NULL;
    Draft draft = {0};
    fcfv_status status = draft_grid(grid, &draft, error);
    if (status == FCFV_OK)
        status = draft_distort(&draft, grid->distort, grid->seed, error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, mesh, error);
    draft_free(&draft);
    return status;
}
