/* Sums the cells' equations into the global ones. The runs of one colour share no face, so threads
 * need no locks, and each sum is taken in the same order whatever their number. */
#include <omp.h>
#include <string.h>

#include "base/clock.h"
#include "system/images.h"
#include "system/meters.h"

enum { CHUNK = 1 << 14 };

typedef struct {
    const Layout *layout;
    const System *system;
    Discretisation on;
    const double *x;
    double *residual; /* or NULL */
} Assembly;

static void scatter_residual(const Assembly *assembly, const int *node, int nodes,
                             const double *from) {
    const Layout *layout = assembly->layout;
    for (int i = 0; i < nodes; i++, from += layout->unknowns.slots) {
        if (node[i] < 0)
            continue;
        const NodeShape *shape = node_shape(layout, node[i]);
        double *to = assembly->residual + layout->matrix.first[node[i]];
        for (int r = 0; r < shape->size; r++)
            to[r] += from[shape->slot[r]];
    }
}

ALWAYS_INLINE void add_block(double *restrict to, const double *from, int slots, int rows,
                             const int *row_slot, int columns, const int *column_slot) {
    for (int c = 0; c < columns; c++)
        for (int r = 0; r < rows; r++)
            to[c * rows + r] += from[column_slot[c] * slots + row_slot[r]];
}

/* The same for a block that fills its slots. */
ALWAYS_INLINE void add_whole_block(double *restrict to, const double *from, int size) {
    for (int k = 0; k < size; k++)
        to[k] += from[k];
}

/* One node's blocks. With `rows` a constant the square ones, which are most, unroll completely. */
ALWAYS_INLINE void scatter_strip(const Layout *layout, int own, int rows, const int *node,
                                 int nodes, const uint16_t *position, const double *from) {
    const int slots = layout->unknowns.slots, *slot = node_shape(layout, own)->slot;
    double *strip = layout->matrix.value + layout->matrix.offset[own];
    for (int j = 0; j < nodes; j++, from += slots * slots) {
        if (position[j] == NO_BLOCK)
            continue;
        const NodeShape *other = node_shape(layout, node[j]);
        double *to = strip + position[j] * rows;
        if (other->size == rows && rows == slots)
            add_whole_block(to, from, rows * rows);
        else if (other->size == rows)
            add_block(to, from, slots, rows, slot, rows, other->slot);
        else
            add_block(to, from, slots, rows, slot, other->size, other->slot);
    }
}

VECTORISED static void scatter_jacobian(const Layout *layout, int cell, const int *node, int nodes,
                                        const double *from) {
    const int block = layout->unknowns.slots * layout->unknowns.slots;
    const uint16_t *position = layout->position + layout->position_start[cell];
    for (int i = 0; i < nodes; i++, position += nodes, from += nodes * block) {
        const int rows = node[i] < 0 ? 0 : node_size(&layout->matrix, node[i]);
        if (rows == 4)
            scatter_strip(layout, node[i], 4, node, nodes, position, from);
        else if (rows == 3)
            scatter_strip(layout, node[i], 3, node, nodes, position, from);
        else if (rows == 2)
            scatter_strip(layout, node[i], 2, node, nodes, position, from);
        else if (rows > 0)
            scatter_strip(layout, node[i], rows, node, nodes, position, from);
    }
}

static void assemble_run(const Assembly *assembly, int run, CellEquations *equations) {
    const Mesh *mesh = assembly->on.mesh;
    const int length = assembly->layout->colouring.run_length;
    for (int c = run * length; c < MIN((run + 1) * length, mesh->cells); c++) {
        CellUnknowns unknowns;
        int node[MAX_CELL_FACES + 1];
        const int nodes = layout_cell_nodes(mesh, assembly->layout, c, node);
        gather_unknowns(assembly->system, assembly->x, c, &unknowns);
        if (assembly->layout->condensed && equations->jacobian)
            equations->recovery = assembly->system->recovery + assembly->system->recovery_start[c];
        else if (assembly->layout->condensed)
            equations->condensed = assembly->residual + first_condensed(assembly->layout, c);
        if (assembly->system->inverse && equations->jacobian)
            equations->inverse = assembly->system->inverse + assembly->system->inverse_start[c];
        assembly->on.scheme->equations(&assembly->on, &unknowns, equations);
        if (assembly->on.data->periods.twin)
            fold_images(assembly->system, assembly->x, c, equations);
        if (assembly->residual)
            scatter_residual(assembly, node, nodes, equations->residual);
        if (equations->jacobian)
            scatter_jacobian(assembly->layout, c, node, nodes, equations->jacobian);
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
static void pin_row(const Layout *layout, int node) {
    const Matrix *matrix = &layout->matrix;
    const int size = node_size(matrix, node);
    const int row = node_shape(layout, node)->start[QUANTITY_PRESSURE];
    double largest = 0;
    for (int64_t k = matrix->offset[node] + row; k < matrix->offset[node + 1]; k += size) {
        largest = fmax(largest, fabs(matrix->value[k]));
        matrix->value[k] = 0;
    }
    matrix_block(matrix, node, node)[row * size + row] = largest > 0 ? -largest : -1;
}

static void pin_pressures(const Assembly *assembly, bool jacobian) {
    const Layout *layout = assembly->layout;
    for (int p = 0; p < assembly->on.mesh->pieces; p++) {
        if (layout->pinned[p] >= 0 && assembly->residual)
            assembly->residual[node_unknown(layout, layout->pinned[p], QUANTITY_PRESSURE)] = 0;
        if (layout->pinned[p] >= 0 && jacobian)
            pin_row(layout, layout->pinned[p]);
    }
}

fcfv_status assemble(System *system, const Model *model, const double *x, double *residual,
                     bool jacobian, fcfv_error *error) {
    const double started = clock_seconds();
    const Layout *layout = &system->layout;
    const Colouring *colouring = &layout->colouring;
    Assembly assembly = {layout, system, system->on, x, residual};
    assembly.on.model = *model;
    const size_t width = (size_t)layout->most_nodes * (size_t)layout->unknowns.slots;
    const size_t blocks = width + (jacobian ? width * width : 0),
                 line = CACHE_LINE / sizeof(double);
    const Scheme *scheme = system->on.scheme;
    const size_t spare =
        scheme->scratch ? scheme->scratch(&system->on, layout->most_nodes - 1, jacobian) : 0;
    const size_t each = blocks + spare + 2 * line;
    Pool pool = {0};
    double *scratch = NEW(&pool, double, each *(size_t)omp_get_max_threads());
    TRY(pool_check(&pool, error));
#pragma omp parallel
    {
        double *own = scratch + each * (size_t)omp_get_thread_num();
        CellEquations equations = {own, jacobian ? own + width : NULL,
                                   .scratch = align_to_line(own + blocks)};
        clear(residual, residual ? matrix_unknowns(&layout->matrix) : 0);
        clear(layout->matrix.value, jacobian ? matrix_entries(&layout->matrix) : 0);
        for (int colour = 0; colour < colouring->colours; colour++) {
#pragma omp for schedule(dynamic)
            for (int k = colouring->start[colour]; k < colouring->start[colour + 1]; k++)
                assemble_run(&assembly, colouring->run[k], &equations);
        }
    }
    pool_free(&pool);
    pin_pressures(&assembly, jacobian);
    if (!jacobian)
        add_meter_equations(system, x, residual);
    system->assemble_seconds += clock_seconds() - started;
    return FCFV_OK;
}
