/* The sparse LU alone: -u'' = 1 with u = 0 at both ends, by differences, whose peak is 1/8.
 *
 *     cc lu.c $(pkg-config --cflags --libs fcfv) -o lu
 */
#include <fcfv.h>
#include <stdio.h>

enum { SIZE = 999 };

int main(void) {
    static int64_t start[SIZE + 1];
    static int column[3 * SIZE];
    static double value[3 * SIZE], b[SIZE], u[SIZE];
    const double h = 1.0 / (SIZE + 1);
    for (int i = 0, k = 0; i < SIZE; i++) {
        for (int j = i > 0 ? i - 1 : 0; j <= i + 1 && j < SIZE; j++, k++) {
            column[k] = j;
            value[k] = j == i ? 2 : -1;
        }
        start[i + 1] = k;
        b[i] = h * h;
    }
    const fcfv_csr matrix = {.size = SIZE, .start = start, .column = column, .value = value};

    /* One analysis serves any number of factorisations, and each of those any number of solves. */
    fcfv_error error;
    fcfv_lu *lu = NULL;
    const bool failed = fcfv_lu_analyse(&matrix, FCFV_MIXED, &lu, &error) ||
                        fcfv_lu_factor(lu, value, &error) || fcfv_lu_solve(lu, b, u, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("peak %.10f, from %lld factor entries\n", u[SIZE / 2],
               (long long)fcfv_lu_describe(lu).factor_entries);
    fcfv_lu_free(lu);
    return failed;
}
