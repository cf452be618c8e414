#include "base/dense.h"

#include "base/numeric.h"

static void swap_rows(double *a, double *b, int width) {
    for (int c = 0; c < width; c++) {
        const double kept = a[c];
        a[c] = b[c];
        b[c] = kept;
    }
}

/* Gauss-Jordan elimination. */
VECTORISED bool dense_solve(int n, int width, double *rows) {
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int r = k + 1; r < n; r++)
            if (fabs(rows[r * width + k]) > fabs(rows[best * width + k]))
                best = r;
        double *pivot = rows + k * width;
        swap_rows(pivot, rows + best * width, width);
        if (pivot[k] == 0)
            return false;
        const double inverse = 1 / pivot[k];
        for (int c = k; c < width; c++)
            pivot[c] *= inverse;
        for (int r = 0; r < n; r++) {
            double *row = rows + r * width;
            const double factor = r == k ? 0 : row[k];
            for (int c = k; c < width; c++)
                row[c] -= factor * pivot[c];
        }
    }
    return true;
}
