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

/* A factorisation does its arithmetic at the speed of the BLAS. This is the machine balance: the
 * flops done in the time that one byte is streamed. Vectors hold twice as many singles. */
static const double FLOPS_PER_BYTE[] = {[LU_SINGLE] = 6, [LU_DOUBLE] = 3};
/* It also moves each entry about, to assemble, gather and scatter: as if streamed so many times. */
static const double MOVES_PER_ENTRY = 12;
/* The share of the price of new factors that one system may spend on iterating with lagged ones.
 * It is under 1 because later systems ask for more digits, and gain from new factors too. */
static const double LAG_SHARE = 0.5;

static inline Cost cost_of_lu(const LuAnalysis *analysis, LuPrecision precision) {
    const LuCounts counts = lu_counts(analysis);
    const double factor_bytes = (double)counts.factor_bytes[precision];
    return (Cost){.factor =
                      counts.flops / FLOPS_PER_BYTE[precision] + MOVES_PER_ENTRY * factor_bytes,
                  .apply = factor_bytes,
                  .bytes = factor_bytes + (double)counts.analysis_bytes,
                  .entries = (double)counts.entries,
                  .flops = counts.flops};
}

/* The iterations that lagged factors may add to one system. */
static inline double cost_lag_allowance(Cost cost) {
    return LAG_SHARE * cost.factor / cost.apply;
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
