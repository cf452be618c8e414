#include "flow/layout.h"

#include <limits.h>

enum { MOST_NEIGHBOURS = 2 * (MAX_CELL_FACES + 1) };

typedef struct {
    const Mesh *mesh;
    const FlowData *data;
    Layout *layout;
    int *node_face; /* -1 for a cell's node */
} Builder;

static int add_node(Builder *builder, int size, int face, int cell, int other_cell) {
    Matrix *matrix = &builder->layout->matrix;
    const int node = matrix->nodes++;
    matrix->first[node + 1] = matrix->first[node] + size;
    matrix->element[node][0] = cell;
    matrix->element[node][1] = other_cell;
    builder->node_face[node] = face;
    return node;
}

/* Cell by cell, so that the unknowns lie in memory as the cells do. */
static void number_nodes(Builder *builder) {
    const Mesh *mesh = builder->mesh;
    Layout *layout = builder->layout;
    for (int c = 0; c < mesh->cells; c++) {
        layout->most_faces = MAX(layout->most_faces, mesh->cell_start[c + 1] - mesh->cell_start[c]);
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k], other = mesh_neighbour(mesh, f, c);
            if (other >= 0 && other < c)
                continue;
            const int size = (builder->data->kind[f] == FACE_VELOCITY ? 0 : mesh->dimension) +
                             !layout->cell_node;
            layout->face_node[f] = size ? add_node(builder, size, f, c, other) : -1;
        }
        if (layout->cell_node) {
            layout->cell_node[c] = add_node(builder, 1, -1, c, -1);
            layout->matrix.constraint[layout->cell_node[c]] = true;
        }
    }
}

/* The largest cell is where a held pressure disturbs the conditioning least. */
static void pin_closed_pieces(const Mesh *mesh, const FlowData *data, Layout *layout) {
    int *chosen = layout->pinned;
    for (int p = 0; p < mesh->pieces; p++)
        chosen[p] = -1;
    for (int c = 0; c < mesh->cells; c++) {
        const int p = mesh->cell_piece[c];
        /* The margin keeps round-off from choosing among equal cells. */
        if (data->piece[p].closed &&
            (chosen[p] < 0 || mesh->cell_volume[c] > 1.001 * mesh->cell_volume[chosen[p]]))
            chosen[p] = c;
    }
    for (int p = 0; p < mesh->pieces; p++) {
        const int c = chosen[p];
        if (c < 0)
            continue;
        layout->pinned[p] = layout->cell_node
                                ? layout->cell_node[c]
                                : layout->face_node[mesh->cell_face[mesh->cell_start[c]]];
        if (layout->cell_node)
            layout->matrix.constraint[layout->pinned[p]] = false;
    }
}

/* Two nodes of one cell are joined, but for a symmetry face and the cell's pressure. */
static bool joined(const Builder *builder, int a, int b) {
    if (a < 0 || b < 0)
        return false;
    const int low = MIN(builder->node_face[a], builder->node_face[b]);
    const int high = MAX(builder->node_face[a], builder->node_face[b]);
    return low >= 0 || high < 0 || builder->data->kind[high] != FACE_SYMMETRY;
}

static int insert_sorted(int *list, int count, int value) {
    int place = count;
    while (place > 0 && list[place - 1] > value)
        place--;
    if (place > 0 && list[place - 1] == value)
        return count;
    for (int k = count; k > place; k--)
        list[k] = list[k - 1];
    list[place] = value;
    return count + 1;
}

static int list_neighbours(const Builder *builder, int node, int *neighbours) {
    const int *cells = builder->layout->matrix.element[node];
    int count = 0, other[MAX_CELL_FACES + 1];
    for (int side = 0; side < 2 && cells[side] >= 0; side++) {
        const int others = layout_cell_nodes(builder->mesh, builder->layout, cells[side], other);
        for (int k = 0; k < others; k++)
            if (joined(builder, node, other[k]))
                count = insert_sorted(neighbours, count, other[k]);
    }
    return count;
}

static fcfv_status build_pattern(const Builder *builder, fcfv_error *error) {
    Pool *pool = &builder->layout->pool;
    Matrix *matrix = &builder->layout->matrix;
    matrix->start = NEW(pool, int64_t, matrix->nodes + 1);
    TRY(pool_check(pool, error));
#pragma omp parallel for schedule(static)
    for (int i = 0; i < matrix->nodes; i++) {
        int neighbours[MOST_NEIGHBOURS];
        matrix->start[i + 1] = list_neighbours(builder, i, neighbours);
    }
    for (int i = 0; i < matrix->nodes; i++)
        matrix->start[i + 1] += matrix->start[i];
    matrix->column = NEW(pool, int, matrix->start[matrix->nodes]);
    TRY(pool_check(pool, error));
#pragma omp parallel for schedule(static)
    for (int i = 0; i < matrix->nodes; i++)
        list_neighbours(builder, i, matrix->column + matrix->start[i]);
    return matrix_allocate_values(matrix, pool, error);
}

static uint16_t block_position(const Matrix *matrix, int row, int column) {
    int position = 0;
    for (int64_t k = matrix->start[row]; matrix->column[k] != column; k++)
        position += node_size(matrix, matrix->column[k]);
    return (uint16_t)position;
}

static fcfv_status find_positions(const Builder *builder, fcfv_error *error) {
    const Mesh *mesh = builder->mesh;
    Layout *layout = builder->layout;
    layout->position_start = NEW(&layout->pool, int64_t, mesh->cells + 1);
    TRY(pool_check(&layout->pool, error));
    for (int c = 0; c < mesh->cells; c++) {
        const int nodes =
            mesh->cell_start[c + 1] - mesh->cell_start[c] + (layout->cell_node != NULL);
        layout->position_start[c + 1] = layout->position_start[c] + nodes * nodes;
    }
    layout->position = NEW(&layout->pool, uint16_t, layout->position_start[mesh->cells]);
    TRY(pool_check(&layout->pool, error));
#pragma omp parallel for schedule(static)
    for (int c = 0; c < mesh->cells; c++) {
        int node[MAX_CELL_FACES + 1];
        const int nodes = layout_cell_nodes(mesh, layout, c, node);
        uint16_t *position = layout->position + layout->position_start[c];
        for (int i = 0; i < nodes; i++)
            for (int j = 0; j < nodes; j++)
                *position++ = joined(builder, node[i], node[j])
                                  ? block_position(&layout->matrix, node[i], node[j])
                                  : NO_BLOCK;
    }
    return FCFV_OK;
}

fcfv_status layout_build(const Mesh *mesh, const FlowData *data, bool cell_pressure, Layout *layout,
                         fcfv_error *error) {
    if (mesh->faces > INT_MAX / COMPONENTS)
        return FAIL(error, FCFV_BAD_INPUT, "the mesh has %d faces; the solver's limit is %d",
                    mesh->faces, INT_MAX / COMPONENTS);
    Pool *pool = &layout->pool;
    const int most_nodes = mesh->faces + (cell_pressure ? mesh->cells : 0);
    Builder builder = {mesh, data, layout, NEW(pool, int, most_nodes)};
    layout->face_node = NEW(pool, int, mesh->faces);
    layout->pinned = NEW(pool, int, mesh->pieces);
    layout->matrix.elements = mesh->cells;
    layout->matrix.first = NEW(pool, int, most_nodes + 1);
    layout->matrix.element = pool_allocate(pool, (size_t)most_nodes, sizeof(int[2]));
    if (cell_pressure) {
        layout->cell_node = NEW(pool, int, mesh->cells);
        layout->matrix.constraint = NEW(pool, bool, most_nodes);
    }
    TRY(pool_check(pool, error));

    number_nodes(&builder);
    pin_closed_pieces(mesh, data, layout);
    TRY(build_pattern(&builder, error));
    TRY(find_positions(&builder, error));
    pool_release(pool, builder.node_face);
    return colour_cells(mesh, pool, &layout->colouring, error);
}
