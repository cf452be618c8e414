#include "support/patterns.h"

#include "support/support.h"

/* Keeps the last row ascending, with no repeats. */
static void add_column(Matrix *matrix, int row, int column) {
    int *begin = matrix->column + matrix->start[row];
    int *end = matrix->column + matrix->start[row + 1], *at = end;
    while (at > begin && at[-1] > column)
        at--;
    if (at > begin && at[-1] == column)
        return;
    memmove(at + 1, at, (size_t)(end - at) * sizeof(int));
    *at = column;
    matrix->start[row + 1]++;
}

static Matrix empty_pattern(Pool *pool, int nodes, int64_t blocks) {
    return (Matrix){.nodes = nodes,
                    .first = NEW(pool, int, nodes + 1),
                    .start = NEW(pool, int64_t, nodes + 1),
                    .column = NEW(pool, int, blocks)};
}

static bool is_crossed(const Mesh *mesh, int face, Pressures pressures) {
    return !mesh_on_boundary(mesh, face) || (pressures == OPEN_DOMAIN && face % 3 == 0);
}

Matrix pattern_of_mesh(Pool *pool, const Mesh *mesh, int size, Pressures pressures) {
    const int *cell_start = mesh->cell_start;
    int64_t blocks = 0;
    for (int c = 0; c < mesh->cells; c++)
        blocks += (cell_start[c + 1] - cell_start[c] + 1) * (cell_start[c + 1] - cell_start[c] + 1);
    Matrix matrix = empty_pattern(pool, mesh->faces + (pressures ? mesh->cells : 0), blocks);
    matrix.elements = mesh->cells;
    matrix.element = pool_allocate(pool, (size_t)matrix.nodes, sizeof *matrix.element);
    matrix.constraint = pressures ? NEW(pool, bool, matrix.nodes) : NULL;
    for (int i = 0; i < matrix.nodes; i++) {
        const bool is_face = i < mesh->faces;
        matrix.first[i + 1] = matrix.first[i] + (is_face ? size : 1);
        matrix.start[i + 1] = matrix.start[i];
        matrix.element[i][0] = is_face ? mesh->face_cell[i][0] : i - mesh->faces;
        matrix.element[i][1] = is_face ? mesh->face_cell[i][1] : -1;
        if (pressures)
            matrix.constraint[i] = !is_face;
        for (int k = 0; k < 2 && matrix.element[i][k] >= 0; k++) {
            const int cell = matrix.element[i][k];
            for (int j = cell_start[cell]; j < cell_start[cell + 1]; j++)
                if (is_face || is_crossed(mesh, mesh->cell_face[j], pressures))
                    add_column(&matrix, i, mesh->cell_face[j]);
            if (pressures && (!is_face || is_crossed(mesh, i, pressures)))
                add_column(&matrix, i, mesh->faces + cell);
        }
    }
    fcfv_error error;
    ASSERT_OK(matrix_allocate_values(&matrix, pool, &error));
    return matrix;
}

Matrix pattern_by_rule(Pool *pool, int nodes, bool (*joined)(int i, int j)) {
    Matrix matrix = empty_pattern(pool, nodes, (int64_t)nodes * nodes);
    for (int i = 0; i < nodes; i++) {
        matrix.first[i + 1] = i + 1;
        matrix.start[i + 1] = matrix.start[i];
        for (int j = 0; j < nodes; j++)
            if (i == j || (i < j ? joined(i, j) : joined(j, i)))
                add_column(&matrix, i, j);
    }
    fcfv_error error;
    ASSERT_OK(matrix_allocate_values(&matrix, pool, &error));
    return matrix;
}
