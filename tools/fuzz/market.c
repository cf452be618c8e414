/* A Matrix Market file. A small matrix is also factored and solved. */
#include "base/status.h"
#include "fuzz.h"

enum { LARGEST_SOLVED = 64 };

static fcfv_status solve(const fcfv_csr *arrays, fcfv_lu **lu, fcfv_error *error) {
    double x[LARGEST_SOLVED] = {1};
    TRY(fcfv_lu_analyse(arrays, FCFV_MIXED, lu, error));
    TRY(fcfv_lu_factor(*lu, arrays->value, error));
    return fcfv_lu_solve(*lu, x, x, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fcfv_matrix *matrix;
    fcfv_error error = {{0}};
    fcfv_status status = fcfv_matrix_read(fuzz_file("a.mtx", data, size), &matrix, &error);
    fcfv_lu *lu = NULL;
    if (status == FCFV_OK) {
        const fcfv_csr arrays = fcfv_matrix_arrays(matrix);
        if (arrays.size <= LARGEST_SOLVED)
            status = solve(&arrays, &lu, &error);
    }
    fuzz_check(status == FCFV_SINGULAR ? FCFV_BAD_INPUT : status, &error);
    fcfv_lu_free(lu);
    fcfv_matrix_free(matrix);
    return 0;
}
