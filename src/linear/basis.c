#include "linear/basis.h"

#include "base/numeric.h"

static int chunk_count(const Basis *basis) {
    return (basis->length - 1) / CHUNK + 1;
}

static int chunk_length(const Basis *basis, int chunk) {
    return MIN(CHUNK, basis->length - chunk * CHUNK);
}

static float *chunk_of_vector(const Basis *basis, int chunk, int j) {
    return basis->vector + (size_t)j * basis->length + chunk * CHUNK;
}

static double *chunk_sums(const Basis *basis, int chunk) {
    return basis->partial + (size_t)chunk * 2 * basis->capacity;
}

static void add_chunk_sums(const Basis *basis, int count, double *total) {
    for (int j = 0; j < count; j++)
        total[j] = 0;
    for (int chunk = 0; chunk < chunk_count(basis); chunk++)
        for (int j = 0; j < count; j++)
            total[j] += chunk_sums(basis, chunk)[j];
}

static double norm_from_chunks(const Basis *basis) {
    double square;
    add_chunk_sums(basis, 1, &square);
    return sqrt(square);
}

fcfv_status basis_create(Basis *basis, int length, int capacity, Pool *pool, fcfv_error *error) {
    *basis = (Basis){.length = length, .capacity = capacity};
    basis->vector = NEW(pool, float, (size_t)capacity *length);
    basis->overlap = NEW(pool, double, capacity *capacity);
    basis->partial = NEW(pool, double, (size_t)chunk_count(basis) * 2 * capacity);
    return pool_check(pool, error);
}

ALWAYS_INLINE double sum_of_squares(int n, const double *w) {
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (int i = 0; i < n; i++)
        sum += w[i] * w[i];
    return sum;
}

VECTORISED static void store_chunk(int n, double factor, const double *weight, double *restrict w,
                                   float *restrict v) {
    for (int i = 0; i < n; i++) {
        v[i] = (float)(factor * w[i]);
        w[i] = v[i] / weight[i];
    }
}

void basis_append(Basis *basis, double *w, double norm, const double *weight) {
#pragma omp parallel for schedule(static) if (WORTH_THREADS(basis->length))
    for (int c = 0; c < chunk_count(basis); c++)
        store_chunk(chunk_length(basis, c), 1 / norm, weight + c * CHUNK, w + c * CHUNK,
                    chunk_of_vector(basis, c, basis->count));
    basis->count++;
}

/* The products of every vector with W w and with the newest vector, in turn. */
VECTORISED static void project_chunk(const Basis *basis, int chunk, const double *weight,
                                     double *restrict w) {
    const int n = chunk_length(basis, chunk);
    double newest[CHUNK];
    for (int i = 0; i < n; i++) {
        w[i] *= weight[i];
        newest[i] = chunk_of_vector(basis, chunk, basis->count - 1)[i];
    }
    for (int j = 0; j < basis->count; j++) {
        const float *v = chunk_of_vector(basis, chunk, j);
        double with_w = 0, with_newest = 0;
#pragma omp simd reduction(+ : with_w, with_newest) simdlen(8)
        for (int i = 0; i < n; i++) {
            with_w += v[i] * w[i];
            with_newest += v[i] * newest[i];
        }
        chunk_sums(basis, chunk)[2 * j] = with_w;
        chunk_sums(basis, chunk)[2 * j + 1] = with_newest;
    }
}

/* w -= V h, and returns the square of its norm. */
VECTORISED static double subtract_chunk(const Basis *basis, int chunk, int count, const double *h,
                                        double *restrict w) {
    const int n = chunk_length(basis, chunk);
    for (int j = 0; j < count; j++) {
        const float *v = chunk_of_vector(basis, chunk, j);
        for (int i = 0; i < n; i++)
            w[i] -= h[j] * v[i];
    }
    return sum_of_squares(n, w);
}

/* Modified Gram-Schmidt is h = (I + L)^-1 V^T w, with L the strict lower triangle of V^T V. In that
 * form it reads the basis twice in all, as the classical method does. */
double basis_orthogonalise(Basis *basis, double *w, const double *weight, double *h) {
#pragma omp parallel for schedule(static) if (WORTH_THREADS(basis->length))
    for (int c = 0; c < chunk_count(basis); c++)
        project_chunk(basis, c, weight + c * CHUNK, w + c * CHUNK);
    double product[2 * MAX_BASIS] = {0};
    add_chunk_sums(basis, 2 * basis->count, product);
    for (int i = 0; i < basis->count; i++) {
        basis->overlap[(basis->count - 1) * basis->capacity + i] = product[2 * i + 1];
        h[i] = product[2 * i];
        for (int j = 0; j < i; j++)
            h[i] -= basis->overlap[i * basis->capacity + j] * h[j];
    }
#pragma omp parallel for schedule(static) if (WORTH_THREADS(basis->length))
    for (int c = 0; c < chunk_count(basis); c++)
        *chunk_sums(basis, c) = subtract_chunk(basis, c, basis->count, h, w + c * CHUNK);
    return norm_from_chunks(basis);
}

void basis_combine(const Basis *basis, int count, const double *y, const double *weight,
                   double *w) {
#pragma omp parallel for schedule(static) if (WORTH_THREADS(basis->length))
    for (int c = 0; c < chunk_count(basis); c++) {
        const int begin = c * CHUNK, end = begin + chunk_length(basis, c);
        for (int i = begin; i < end; i++)
            w[i] = 0;
        subtract_chunk(basis, c, count, y, w + begin);
        for (int i = begin; i < end; i++)
            w[i] /= -weight[i];
    }
}

double basis_residual(Basis *basis, const double *b, const double *weight, double *w) {
#pragma omp parallel for schedule(static) if (WORTH_THREADS(basis->length))
    for (int c = 0; c < chunk_count(basis); c++) {
        const int begin = c * CHUNK, n = chunk_length(basis, c);
        for (int i = begin; i < begin + n; i++)
            w[i] = weight[i] * (b[i] - w[i]);
        *chunk_sums(basis, c) = sum_of_squares(n, w + begin);
    }
    return norm_from_chunks(basis);
}
