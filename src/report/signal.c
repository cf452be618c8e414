/* The highest peak of the spectrum under Hann's window, refined by fitting a sine and a constant in
 * least squares with that window, which is exact for a sine however few cycles it makes. */
#include "report/signal.h"

#include <complex.h>

#include "base/dense.h"
#include "base/numeric.h"

/* Each keeps two thirds of a range that starts at two cycles, and ends below 1e-6. */
enum { REFINEMENTS = 36 };
static const double FEWEST_CYCLES = 0.5, ONE_CYCLE = 0.9;

static double window(int i, int count) {
    return 1 - cos(2 * M_PI * i / (count - 1));
}

static void transform(const double *sample, int count, int stride, double complex *spectrum) {
    if (count == 1) {
        *spectrum = *sample;
        return;
    }
    const int half = count / 2;
    transform(sample, half, 2 * stride, spectrum);
    transform(sample + stride, half, 2 * stride, spectrum + half);
    for (int k = 0; k < half; k++) {
        const double complex odd = cexp(-M_PI * I * k / half) * spectrum[half + k];
        spectrum[half + k] = spectrum[k] - odd;
        spectrum[k] += odd;
    }
}

/* The weighted sum of squares that the fit explains. */
static double explained(const double *weight, const double *weighted, int count, double cycles) {
    const double complex turn = cexp(2 * M_PI * I * cycles / (count - 1));
    double complex phase = 1;
    double rows[3][4] = {{0}};
    for (int i = 0; i < count; i++, phase *= turn) {
        const Vector shape = {1, creal(phase), cimag(phase)};
        for (int r = 0; r < 3; r++) {
            add_scaled(rows[r], weight[i] * shape[r], shape);
            rows[r][3] += shape[r] * weighted[i];
        }
    }
    const Vector right = {rows[0][3], rows[1][3], rows[2][3]};
    return dense_solve(3, 4, (double *)rows)
               ? dot(right, (Vector){rows[0][3], rows[1][3], rows[2][3]})
               : 0;
}

fcfv_status dominant_cycles(const double *sample, int count, double *cycles, fcfv_error *error) {
    Pool pool = {0};
    double *weight = NEW(&pool, double, 2 * count), mean = 0;
    double complex *spectrum = NEW(&pool, double complex, count);
    const fcfv_status status = pool_check(&pool, error);
    if (status != FCFV_OK) {
        pool_free(&pool);
        return status;
    }
    double *weighted = weight + count;
    for (int i = 0; i < count; i++) {
        weight[i] = window(i, count);
        mean += weight[i] * sample[i] / (count - 1);
    }
    for (int i = 0; i < count; i++)
        weighted[i] = weight[i] * (sample[i] - mean);
    transform(weighted, count, 1, spectrum);
    int peak = 1;
    for (int k = 2; k < count / 2; k++)
        peak = cabs(spectrum[k]) > cabs(spectrum[peak]) ? k : peak;
    double low = fmax(peak - 1, FEWEST_CYCLES), high = peak + 1;
    for (int k = 0; k < REFINEMENTS; k++) {
        const double a = (2 * low + high) / 3, b = (low + 2 * high) / 3;
        if (explained(weight, weighted, count, a) > explained(weight, weighted, count, b))
            high = b;
        else
            low = a;
    }
    *cycles = low >= ONE_CYCLE ? (low + high) / 2 : 0;
    pool_free(&pool);
    return FCFV_OK;
}
