/* The steps of the unknowns that were condensed, from those of the faces. */
#include "system/system.h"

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

VECTORISED static void recover_cell(const System *system, int cell, double *step) {
    const Mesh *mesh = system->on.mesh;
    const Layout *layout = &system->layout;
    double known[MAX_CELL_FACES * MAX_NODE_SIZE];
    int count = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int node = layout->node[ON_FACES][mesh->cell_face[k]];
        for (int r = 0; node >= 0 && r < node_size(&layout->matrix, node); r++)
            known[count++] = step[layout->matrix.first[node] + r];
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
