/* Small arithmetic that every folder needs. */
#ifndef BASE_NUMERIC_H
#define BASE_NUMERIC_H

#include <math.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Compiles a hot function for AVX2 as well, and lets the loader pick, so that one binary runs at
 * speed on new processors and at all on old ones. What it calls should be ALWAYS_INLINE. */
#if !defined(__x86_64__) || !defined(__GLIBC__)
#define VECTORISED
#elif defined(__clang__) && defined(__SANITIZE_ADDRESS__)
#define VECTORISED /* it instruments the dispatcher, which runs before the sanitiser is ready */
#elif !defined(__clang__) && __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#elif __has_attribute(target_clones) /* these cannot ask for fused multiply-add as well */
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#pragma message("this compiler cannot add the AVX2 code; use a newer one, or -march=native")
#define VECTORISED
#endif
#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef double Vector[3];

ALWAYS_INLINE double dot(const Vector a, const Vector b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

ALWAYS_INLINE double norm(const Vector a) {
    return sqrt(dot(a, a));
}

ALWAYS_INLINE void cross(const Vector a, const Vector b, Vector product) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

ALWAYS_INLINE void subtract(const Vector a, const Vector b, Vector difference) {
    for (int i = 0; i < 3; i++)
        difference[i] = a[i] - b[i];
}

/* y = factor x */
ALWAYS_INLINE void set_scaled(Vector y, double factor, const Vector x) {
    for (int i = 0; i < 3; i++)
        y[i] = factor * x[i];
}

/* y += factor x */
ALWAYS_INLINE void add_scaled(Vector y, double factor, const Vector x) {
    for (int i = 0; i < 3; i++)
        y[i] += factor * x[i];
}

ALWAYS_INLINE double distance(const Vector a, const Vector b) {
    Vector difference;
    subtract(a, b, difference);
    return norm(difference);
}

#endif
