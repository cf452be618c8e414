/* The unknowns that are condensed: their part in a new residual, and their steps from those of the
 * faces. */
#include <string.h>

#include "base/product.h"
#include "system/images.h"

fcfv_status place_recovery(System *system, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Layout *layout = &system->layout;
    if (layout->condensed == 0)
        return FCFV_OK;
    int64_t *start = system->recovery_start = NEW(&layout->pool, int64_t, mesh->cells + 1);
    TRY(pool_check(&layout->pool, error));
    for (int c = 0; c < mesh->cells; c++) {
        int64_t columns = 1;
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            const int node = layout->node[ON_FACES][mesh->cell_face[k]];
            columns += node < 0 ? 0 : node_size(&layout->matrix, node);
        }
        start[c + 1] = start[c] + columns * layout->condensed;
    }
    system->recovery = NEW(&layout->pool, double, start[mesh->cells]);
    system->reduced = NEW(&layout->pool, double, matrix_unknowns(&layout->matrix));
    return pool_check(&layout->pool, error);
}

static int recovery_columns(const System *system, int cell) {
    return (int)(system->recovery_start[cell + 1] - system->recovery_start[cell]) /
           system->layout.condensed;
}

fcfv_status place_inverses(System *system, fcfv_error *error) {
    const int cells = system->on.mesh->cells, inner = system->layout.condensed;
    Pool *pool = &system->layout.pool;
    if (inner == 0 || system->inverse)
        return FCFV_OK;
    int64_t *start = system->inverse_start = NEW(pool, int64_t, cells + 1);
    TRY(pool_check(pool, error));
    for (int c = 0; c < cells; c++)
        start[c + 1] = start[c] + (int64_t)inner * (inner + recovery_columns(system, c) - 1);
    system->inverse = NEW(pool, float, start[cells]);
    return pool_check(pool, error);
}

VECTORISED static void condense_cell(System *system, int cell, double *residual) {
    const Mesh *mesh = system->on.mesh;
    const Layout *layout = &system->layout;
    const int inner = layout->condensed, columns = recovery_columns(system, cell);
    const int length = inner + columns - 1;
    const float *column = system->inverse + system->inverse_start[cell];
    const double *own = residual + first_condensed(layout, cell);
    double sum[MOST_ELIMINATED + MAX_CELL_FACES * MAX_NODE_SIZE];
    memset(sum, 0, (size_t)length * sizeof(double));
    for (int c = 0; c < inner; c++, column += length)
        for (int r = 0; r < length; r++)
            sum[r] += own[c] * (double)column[r];
    double *next = sum;
    for (int r = 1; r <= inner; r++)
        system->recovery[system->recovery_start[cell] + (int64_t)r * columns - 1] = *next++;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int node = layout->node[ON_FACES][mesh->cell_face[k]];
        if (is_image(system->on.data, mesh->cell_face[k]))
            carry_from_image(system, mesh->cell_face[k], next);
        for (int r = 0; node >= 0 && r < node_size(&layout->matrix, node); r++)
            residual[layout->matrix.first[node] + r] += *next++;
    }
}

void condense_residual(System *system, double *residual) {
    const Colouring *colouring = &system->layout.colouring;
    const int length = colouring->run_length, cells = system->on.mesh->cells;
#pragma omp parallel
    for (int colour = 0; colour < colouring->colours; colour++) {
#pragma omp for schedule(static)
        for (int k = colouring->start[colour]; k < colouring->start[colour + 1]; k++) {
            const int first = colouring->run[k] * length;
            for (int c = first; c < MIN(first + length, cells); c++)
                condense_cell(system, c, residual);
        }
    }
}

VECTORISED static void recover_cell(const System *system, int cell, double *step) {
    const Mesh *mesh = system->on.mesh;
    const Layout *layout = &system->layout;
    double known[MAX_CELL_FACES * MAX_NODE_SIZE];
    int count = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int node = layout->node[ON_FACES][mesh->cell_face[k]];
        for (int r = 0; node >= 0 && r < node_size(&layout->matrix, node); r++)
            known[count++] = step[layout->matrix.first[node] + r];
        if (is_image(system->on.data, mesh->cell_face[k]))
            carry_to_image(system, mesh->cell_face[k],
                           known + count - node_size(&layout->matrix, node));
    }
    const double *row = system->recovery + system->recovery_start[cell];
    for (int r = 0; r < layout->condensed; r++, row += count + 1) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int c = 0; c < count; c++)
            sum += row[c] * known[c];
        step[first_condensed(layout, cell) + r] = row[count] - sum;
    }
}

void recover_step(const System *system, double *step) {
#pragma omp parallel for schedule(static)
    for (int c = 0; c < system->on.mesh->cells; c++)
        recover_cell(system, c, step);
}
