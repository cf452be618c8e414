/* The numerical side of the LU, which the files of this folder share. */
#ifndef LU_FACTORS_H
#define LU_FACTORS_H

#include <stdatomic.h>

#include "lu/analysis.h"

/* P R A C = L U in the order of the places, with R and C diagonal and P inside the panels. The
 * diagonal of U is stored inverted. One block of memory holds this and all its arrays. */
struct LuFactors {
    Pool pool; /* empty if the memory is the caller's */
    const LuAnalysis *analysis;
    LuPrecision precision;
    atomic_int perturbed;
    atomic_bool overflowed;
    int16_t *row_power, *column_power; /* [unknowns]: R and C, as powers of two */
    uint16_t *swap; /* [places]: the row of its panel that each pivot's row was exchanged with */
    void *value;
};

/* A stretch of consecutive rows of a source that lands on consecutive rows of a panel. */
typedef Run Segment;

/* What one thread needs. */
typedef struct {
    void *by_place;   /* factoring: the row of each place in a front; solving: a vector */
    void *block;      /* a tile or a column of values */
    Segment *segment; /* room for one a row */
} Scratch;

typedef struct {
    size_t threads, by_place, block, segments; /* the scratch: bytes, but for the threads */
    size_t shared, tasks;
} WorkspaceSize;

struct LuWorkspace {
    Pool own, arrays;
    WorkspaceSize size;
    Scratch *scratch; /* for each thread */
    void *shared;     /* factoring: the scales of the columns; solving: x, then the spills */
    void *queue;
    double *seconds; /* of each task in the last factorisation */
    Monitor *monitor;
};

/* The code that is compiled once for each precision. */
typedef struct {
    void (*step)(LuFactors *factors, const Matrix *matrix, const Step *step,
                 const Scratch *scratch);
    void (*solve)(const LuFactors *factors, const double *b, double *x,
                  const LuWorkspace *workspace, int threads);
} Kernels;

extern const Kernels single_kernels, double_kernels;

static inline size_t real_size(LuPrecision precision) {
    return precision == LU_SINGLE ? sizeof(float) : sizeof(double);
}

/* 2^power, for a power from -1022 to 1023. */
static inline double power_of_two(int power) {
    const union {
        uint64_t bits;
        double value;
    } number = {(uint64_t)(power + 1023) << 52};
    return number.value;
}

/* floor(log2 |value|); -1023 for zero and subnormal numbers, 1024 for those that are not finite. */
static inline int exponent_of(double value) {
    const union {
        double value;
        uint64_t bits;
    } number = {value};
    return (int)((number.bits >> 52) & 2047) - 1023;
}

size_t factors_bytes(const LuAnalysis *analysis, LuPrecision precision);
size_t workspace_bytes(const LuAnalysis *analysis, LuPrecision precision);
/* How many threads may work on this analysis now, with this workspace. */
int workspace_threads(const LuWorkspace *workspace, const LuAnalysis *analysis);

/* Chooses R and C. `largest` is scratch, one for each unknown. */
fcfv_status choose_scales(LuFactors *factors, const Matrix *matrix, atomic_int *largest,
                          int threads, fcfv_error *error);

#endif
