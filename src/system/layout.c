#include "system/layout.h"

#include <limits.h>

enum { MOST_NEIGHBOURS = 2 * (MAX_CELL_FACES + 1) };

typedef struct {
    const Mesh *mesh;
    const FlowData *data;
    Layout *layout;
    int *node_face; /* -1 for a cell's node */
} Builder;

static NodeShape find_shape(const Unknowns *unknowns, Site site, FaceKind kind) {
    NodeShape shape = {0};
    for (int q = 0; q < QUANTITIES; q++) {
        const Unknown *field = &unknowns->field[q];
        const bool present = field->components > 0 && field->site == site && !is_given(q, kind);
        shape.start[q] = present ? shape.size : -1;
        for (int k = 0; present && k < unknown_size(field); k++)
            shape.slot[shape.size++] = field->slot + k;
    }
    return shape;
}

static int add_node(Builder *builder, NodeKind kind, int face, int cell, int other_cell) {
    Layout *layout = builder->layout;
    Matrix *matrix = &layout->matrix;
    if (layout->shape[kind].size == 0 || (face >= 0 && builder->data->kind[face] == FACE_AXIS))
        return -1;
    const int node = matrix->nodes++;
    matrix->first[node + 1] = matrix->first[node] + layout->shape[kind].size;
    matrix->element[node][0] = cell;
    matrix->element[node][1] = other_cell;
    layout->node_kind[node] = (uint8_t)kind;
    builder->node_face[node] = face;
    return node;
}

/* Cell by cell, so that the unknowns lie in memory as the cells do. A cell's own equation, of mass,
 * does not hold its own unknown: it is a constraint. */
static void number_nodes(Builder *builder) {
    const Mesh *mesh = builder->mesh;
    Layout *layout = builder->layout;
    for (int c = 0; c < mesh->cells; c++) {
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k], twin = face_twin(builder->data, f);
            const int other = twin < 0 ? mesh_neighbour(mesh, f, c) : mesh->face_cell[twin][0];
            const bool given = !has_free_velocity(builder->data->kind[f]);
            if (other >= 0 && (other < c || (other == c && twin < f)))
                continue;
            layout->node[ON_FACES][f] = add_node(builder, given ? FACE_WITH_VELOCITY : FREE_FACE, f,
                                                 c, other == c ? -1 : other);
            if (twin >= 0)
                layout->node[ON_FACES][twin] = layout->node[ON_FACES][f];
        }
        if (layout->node[ON_CELLS]) {
            layout->node[ON_CELLS][c] = add_node(builder, CELL_NODE, -1, c, -1);
            layout->matrix.constraint[layout->node[ON_CELLS][c]] = true;
        }
    }
}

/* The largest cell is where a held pressure disturbs the conditioning least. */
static void pin_closed_pieces(const Mesh *mesh, const FlowData *data, Layout *layout) {
    int *chosen = layout->pinned;
    for (int p = 0; p < mesh->pieces; p++)
        chosen[p] = -1;
    if (layout->unknowns.field[QUANTITY_PRESSURE].components == 0)
        return;
    for (int c = 0; c < mesh->cells; c++) {
        const int p = chief_piece(data, mesh->cell_piece[c]);
        /* The margin keeps round-off from choosing among equal cells. */
        if (data->piece[p].closed &&
            (chosen[p] < 0 || mesh->cell_volume[c] > 1.001 * mesh->cell_volume[chosen[p]]))
            chosen[p] = c;
    }
    for (int p = 0; p < mesh->pieces; p++) {
        const int c = chosen[p];
        if (c < 0)
            continue;
        const Site site = layout->unknowns.field[QUANTITY_PRESSURE].site;
        layout->pinned[p] =
            layout->node[site][site == ON_CELLS ? c : mesh->cell_face[mesh->cell_start[c]]];
        if (layout->matrix.constraint)
            layout->matrix.constraint[layout->pinned[p]] = false;
    }
}

/* Nothing crosses a symmetry face, and what leaves through a face whose twin is in the same cell
 * comes straight back. A face whose velocity is given may still have scalars. */
static bool changes_mass(const Builder *builder, int face) {
    const int twin = face_twin(builder->data, face);
    if (twin >= 0)
        return builder->mesh->face_cell[twin][0] != builder->mesh->face_cell[face][0];
    const FaceKind kind = builder->data->kind[face];
    return kind != FACE_SYMMETRY && has_free_velocity(kind);
}

/* Two nodes of one cell are joined, but for the cell's pressure and a face that changes no mass. */
static bool joined(const Builder *builder, int a, int b) {
    if (a < 0 || b < 0)
        return false;
    const int low = MIN(builder->node_face[a], builder->node_face[b]);
    const int high = MAX(builder->node_face[a], builder->node_face[b]);
    return low >= 0 || high < 0 || changes_mass(builder, high);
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
            mesh->cell_start[c + 1] - mesh->cell_start[c] + (layout->node[ON_CELLS] != NULL);
        layout->most_nodes = MAX(layout->most_nodes, nodes);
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

static fcfv_status check_size(const Mesh *mesh, const Layout *layout, fcfv_error *error) {
    /* There are more faces than cells. */
    const int each =
        layout->shape[FREE_FACE].size + layout->shape[CELL_NODE].size + layout->condensed;
    if (mesh->faces > INT_MAX / each)
        return FAIL(error, FCFV_BAD_INPUT, "the mesh has %d faces; this scheme's limit is %d",
                    mesh->faces, INT_MAX / each);
    return FCFV_OK;
}

fcfv_status layout_build(const Mesh *mesh, const FlowData *data, const Unknowns *unknowns,
                         Layout *layout, fcfv_error *error) {
    layout->unknowns = *unknowns;
    layout->shape[FREE_FACE] = find_shape(unknowns, ON_FACES, FACE_INTERIOR);
    layout->shape[FACE_WITH_VELOCITY] = find_shape(unknowns, ON_FACES, FACE_VELOCITY);
    layout->shape[CELL_NODE] = find_shape(unknowns, ON_CELLS, FACE_INTERIOR);
    for (int q = 0; q < QUANTITIES; q++)
        layout->condensed += unknowns->field[q].components * unknowns->field[q].condensed;
    if (unknowns->field[QUANTITY_PRESSURE].components > 0)
        layout->meters = data->periods.meters;
    TRY(check_size(mesh, layout, error));

    Pool *pool = &layout->pool;
    const bool on_cells = layout->shape[CELL_NODE].size > 0;
    const int most_nodes = mesh->faces + (on_cells ? mesh->cells : 0);
    Builder builder = {mesh, data, layout, NEW(pool, int, most_nodes)};
    layout->node[ON_FACES] = NEW(pool, int, mesh->faces);
    layout->node_kind = NEW(pool, uint8_t, most_nodes);
    layout->pinned = NEW(pool, int, mesh->pieces);
    layout->matrix.elements = mesh->cells;
    layout->matrix.first = NEW(pool, int, most_nodes + 1);
    layout->matrix.element = pool_allocate(pool, (size_t)most_nodes, sizeof(int[2]));
    if (on_cells) {
        layout->node[ON_CELLS] = NEW(pool, int, mesh->cells);
        layout->matrix.constraint = NEW(pool, bool, most_nodes);
    }
    TRY(pool_check(pool, error));

    number_nodes(&builder);
    pin_closed_pieces(mesh, data, layout);
    TRY(build_pattern(&builder, error));
    TRY(find_positions(&builder, error));
    pool_release(pool, builder.node_face);
    return colour_cells(mesh, data->periods.twin, pool, &layout->colouring, error);
}
