/* The model by which methods are compared and factors are kept. It counts and never times, so every
 * run makes the same choices. Its unit of work is one byte streamed from memory. */
#ifndef LINEAR_COST_H
#define LINEAR_COST_H

#include "lu/lu.h"

typedef struct {
    double factor, apply; /* work */
    double bytes;         /* held */
    double entries, flops;
} Cost;

/* A factorisation does its arithmetic at the speed of the BLAS, and also moves each entry about. */
static inline Cost cost_of_lu(const LuAnalysis *analysis, LuPrecision precision) {
    const double flops_per_byte = precision == LU_SINGLE ? 6 : 3, moves_per_entry = 12;
    const LuCounts counts = lu_counts(analysis);
    const double factor_bytes = (double)counts.factor_bytes[precision];
    return (Cost){.factor = counts.flops / flops_per_byte + moves_per_entry * factor_bytes,
                  .apply = factor_bytes,
                  .bytes = factor_bytes + (double)counts.analysis_bytes,
                  .entries = (double)counts.entries,
                  .flops = counts.flops};
}

static inline void cost_add(Cost *sum, Cost term) {
    sum->factor += term.factor;
    sum->apply += term.apply;
    sum->bytes += term.bytes;
    sum->entries += term.entries;
    sum->flops += term.flops;
}

/* The bytes of the values, and so the work of a product. */
static inline double matrix_bytes(const Matrix *matrix) {
    return (double)matrix_entries(matrix) * sizeof(double);
}

#endif
