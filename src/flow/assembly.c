/* Sums the cells' equations into the global ones. The runs of one colour share no face, so threads
 * need no locks, and each sum is taken in the same order whatever their number. */
#include <omp.h>
#include <string.h>

#include "base/clock.h"
#include "flow/solver.h"

enum { CHUNK = 1 << 14 };

/* Where a node's unknowns are among a cell system's components. */
typedef struct {
    int size, velocities;
} Shape;

ALWAYS_INLINE int component(Shape shape, int k) {
    return k < shape.velocities ? k : PRESSURE;
}

ALWAYS_INLINE void add_block(double *restrict to, Block from, Shape rows, Shape columns) {
    for (int c = 0; c < columns.size; c++)
        for (int r = 0; r < rows.size; r++)
            to[c * rows.size + r] += from[component(columns, c)][component(rows, r)];
}

/* `usual` is the shape of an interior face, and a constant, so that its blocks unroll. */
ALWAYS_INLINE void scatter_cell(const Solver *solver, int c, const CellSystem *system, Shape usual,
                                double *residual) {
    const Layout *layout = &solver->layout;
    const Shape scalar = {1, 0};
    int node[MAX_CELL_FACES + 1];
    bool is_usual[MAX_CELL_FACES + 1];
    const int nodes = layout_cell_nodes(solver->mesh, layout, c, node);
    for (int i = 0; i < nodes; i++) {
        is_usual[i] = node[i] >= 0 && node_size(&layout->matrix, node[i]) > 1;
        if (node[i] < 0)
            continue;
        double *own = residual + layout->matrix.first[node[i]];
        if (!is_usual[i])
            own[0] += system->residual[i][PRESSURE];
        for (int r = 0; is_usual[i] && r < usual.size; r++)
            own[r] += system->residual[i][component(usual, r)];
    }
    const uint16_t *position = layout->position + layout->position_start[c];
    for (int i = 0; system->jacobian && i < nodes; i++, position += nodes) {
        for (int j = 0; j < nodes; j++) {
            if (position[j] == NO_BLOCK)
                continue;
            double *strip = layout->matrix.value + layout->matrix.offset[node[i]];
            Block *block = cell_block(system, i, j);
            if (is_usual[i] && is_usual[j])
                add_block(strip + position[j] * usual.size, *block, usual, usual);
            else if (is_usual[i])
                add_block(strip + position[j] * usual.size, *block, usual, scalar);
            else if (is_usual[j])
                add_block(strip + position[j], *block, scalar, usual);
            else
                add_block(strip + position[j], *block, scalar, scalar);
        }
    }
}

VECTORISED static void assemble_run(const Solver *solver, int run, const double *x, Block *blocks,
                                    double *residual) {
    const int length = solver->layout.colouring.run_length;
    const bool hybrid = !has_cell_pressure(&solver->model), solid = solver->mesh->dimension == 3;
    Cell cell;
    CellSystem system;
    system.jacobian = blocks;
    for (int c = run * length; c < MIN((run + 1) * length, solver->mesh->cells); c++) {
        gather_cell(solver, x, c, &cell);
        cell_equations(&solver->model, &cell, &system);
        if (hybrid && solid)
            scatter_cell(solver, c, &system, (Shape){4, 3}, residual);
        else if (hybrid)
            scatter_cell(solver, c, &system, (Shape){3, 2}, residual);
        else if (solid)
            scatter_cell(solver, c, &system, (Shape){3, 3}, residual);
        else
            scatter_cell(solver, c, &system, (Shape){2, 2}, residual);
    }
}

/* Shared among the threads of the caller's parallel region. */
static void clear(double *values, int64_t count) {
#pragma omp for schedule(static)
    for (int64_t k = 0; k < count; k += CHUNK)
        memset(values + k, 0, (size_t)MIN(CHUNK, count - k) * sizeof(double));
}

/* In a closed piece one mass equation follows from the rest. It gives way to "this pressure does
 * not change", at about the size that the row had. */
static void pin_pressure(Layout *layout, int node, double *residual, bool jacobian) {
    Matrix *matrix = &layout->matrix;
    residual[pressure_unknown(layout, node)] = 0;
    if (!jacobian)
        return;
    const int size = node_size(matrix, node);
    double largest = 0;
    for (int64_t k = matrix->offset[node] + size - 1; k < matrix->offset[node + 1]; k += size) {
        largest = fmax(largest, fabs(matrix->value[k]));
        matrix->value[k] = 0;
    }
    matrix_block(matrix, node, node)[size * size - 1] = largest > 0 ? -largest : -1;
}

fcfv_status assemble(Solver *solver, const double *x, double *residual, bool jacobian,
                     fcfv_error *error) {
    const double started = clock_seconds();
    Layout *layout = &solver->layout;
    const Colouring *colouring = &layout->colouring;
    const size_t each = (size_t)(layout->most_faces + 1) * (size_t)(layout->most_faces + 1) + 1;
    Pool scratch = {0};
    Block *blocks = jacobian ? NEW(&scratch, Block, each * (size_t)omp_get_max_threads()) : NULL;
    TRY(pool_check(&scratch, error));
#pragma omp parallel
    {
        Block *own = blocks ? blocks + each * (size_t)omp_get_thread_num() : NULL;
        clear(residual, matrix_unknowns(&layout->matrix));
        clear(layout->matrix.value, jacobian ? matrix_entries(&layout->matrix) : 0);
        for (int colour = 0; colour < colouring->colours; colour++) {
#pragma omp for schedule(dynamic)
            for (int k = colouring->start[colour]; k < colouring->start[colour + 1]; k++)
                assemble_run(solver, colouring->run[k], x, own, residual);
        }
    }
    pool_free(&scratch);
    for (int p = 0; p < solver->mesh->pieces; p++)
        if (layout->pinned[p] >= 0)
            pin_pressure(layout, layout->pinned[p], residual, jacobian);
    solver->summary.assemble_seconds += clock_seconds() - started;
    return FCFV_OK;
}
