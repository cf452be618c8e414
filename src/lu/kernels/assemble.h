/* Starts a panel from the matrix's own entries, scaled. */
#ifndef LU_KERNELS_ASSEMBLE_H
#define LU_KERNELS_ASSEMBLE_H

#include "lu/kernels/lanes.h"

/* Strips are fetched this many nodes early, since the order of elimination jumps about them. */
enum { NODES_AHEAD = 4, FETCHED_VALUES = 128, VALUES_PER_LINE = 8 };

/* Notes the row of each place in the panel, counted from its first pivot. */
VECTORISED static void map_rows(const LuAnalysis *analysis, const Panel *panel, int *row_of) {
    const Front *front = &analysis->front[panel->front];
    int row = 0;
    for (int place = panel->first, end = front[1].first; place < end; place++)
        row_of[place] = row++;
    for (const Run *run = &analysis->run[front->run]; run < &analysis->run[front[1].run]; run++)
        for (int place = run->first, end = place + run->length; place < end; place++)
            row_of[place] = row++;
}

/* A block of the matrix, and the first unknown of its rows and of its columns. */
typedef struct {
    const double *value;
    int row, column;
} MatrixBlock;

ALWAYS_INLINE void place_sized(const LuFactors *factors, MatrixBlock block, Block to,
                               bool transposed, int rows, int columns) {
    double row_scale[MAX_NODE_SIZE];
    for (int r = 0; r < rows; r++)
        row_scale[r] = power_of_two(factors->row_power[block.row + r]);
    for (int c = 0; c < columns; c++) {
        const double column_scale = power_of_two(factors->column_power[block.column + c]);
        for (int r = 0; r < rows; r++)
            *(transposed ? entry(to, c, r) : entry(to, r, c)) =
                (Real)(block.value[c * rows + r] * row_scale[r] * column_scale);
    }
}

/* The usual sizes are unrolled. */
ALWAYS_INLINE void place_block(const LuFactors *factors, MatrixBlock block, Block to,
                               bool transposed, int rows, int columns) {
    if (rows == 4 && columns == 4)
        place_sized(factors, block, to, transposed, 4, 4);
    else if (rows == 3 && columns == 3)
        place_sized(factors, block, to, transposed, 3, 3);
    else
        place_sized(factors, block, to, transposed, rows, columns);
}

ALWAYS_INLINE void fetch_strip(const LuAnalysis *analysis, const Matrix *matrix, int slot) {
    const int node = analysis->order[MIN(slot, analysis->nodes - 1)];
    const int64_t end = MIN(matrix->offset[node + 1], matrix->offset[node] + FETCHED_VALUES);
    __builtin_prefetch(&matrix->column[matrix->start[node]]);
    for (int64_t k = matrix->offset[node]; k < end; k += VALUES_PER_LINE)
        __builtin_prefetch(&matrix->value[k]);
}

VECTORISED static void assemble_panel(const LuFactors *factors, const Matrix *matrix,
                                      const Panel *panel, const int *row_of) {
    const LuAnalysis *analysis = factors->analysis;
    const Block lower = panel_block(factors, panel, LOWER, 0);
    const Block upper = panel_block(factors, panel, UPPER, panel->width);
    const int *mirror = analysis->mirror + panel->mirror, *first = matrix->first;
    memset(lower.value, 0, (size_t)lower.stride * panel->width * sizeof(Real));
    memset(upper.value, 0, (size_t)upper.stride * panel->width * sizeof(Real));
    for (int slot = panel->node, pivot = 0; slot < panel[1].node; slot++) {
        fetch_strip(analysis, matrix, slot + NODES_AHEAD);
        const int node = analysis->order[slot], size = node_size(matrix, node);
        const double *value = matrix->value + matrix->offset[node];
        for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
            const int other = matrix->column[k], other_size = node_size(matrix, other);
            const int place = analysis->place[first[other]];
            const MatrixBlock block = {value, first[node], first[other]};
            value += size * other_size;
            if (place < panel->first)
                continue;
            const int row = row_of[place];
            if (row < panel->width) {
                place_block(factors, block, block_at(lower, pivot, row), false, size, other_size);
                continue;
            }
            place_block(factors, block, block_at(upper, row - panel->width, pivot), true, size,
                        other_size);
            const int64_t opposite = matrix->offset[other] + (int64_t)*mirror++ * other_size;
            place_block(factors, (MatrixBlock){matrix->value + opposite, first[other], first[node]},
                        block_at(lower, row, pivot), false, other_size, size);
        }
        pivot += size;
    }
}

#endif
