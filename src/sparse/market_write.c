#include "sparse/market_write.h"

#include <inttypes.h>

#include "base/output.h"

int64_t market_entries(const Matrix *matrix, bool diagonal_blocks) {
    int64_t count = matrix_entries(matrix);
    for (int i = 0; diagonal_blocks && i < matrix->nodes; i++) {
        const int size = node_size(matrix, i);
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            if (node_size(matrix, matrix->column[k]) == size)
                count -= size * (size - 1);
    }
    return count;
}

static void write_strip(FILE *file, const Matrix *matrix, const MarketView *view, int node) {
    const double *value = matrix->value + matrix->offset[node];
    const int rows = node_size(matrix, node);
    for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
        const int columns = node_size(matrix, matrix->column[k]);
        for (int c = 0; c < columns; c++) {
            for (int r = 0; r < rows; r++, value++) {
                const int i = matrix->first[node] + r, j = matrix->first[matrix->column[k]] + c;
                if (!view->diagonal_blocks || rows != columns || r == c)
                    fprintf(file, "%d %d %.17g\n", view->position[i] + 1, view->position[j] + 1,
                            view->row_scale[i] * *value * view->column_scale[j]);
            }
        }
    }
}

fcfv_status market_write(const char *path, const Matrix *matrix, const MarketView *view,
                         fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    fprintf(output.file, "%%%%MatrixMarket matrix coordinate real general\n%d %d %" PRId64 "\n",
            matrix_unknowns(matrix), matrix_unknowns(matrix),
            market_entries(matrix, view->diagonal_blocks));
    for (int i = 0; i < matrix->nodes && !ferror(output.file); i++)
        write_strip(output.file, matrix, view, i);
    return output_close(&output, FCFV_OK, error);
}
