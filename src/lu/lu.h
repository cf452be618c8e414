/* Supernodal sparse LU. A pattern is analysed once; its values are then factored, and solved with,
 * any number of times without allocating. Results do not depend on the number of threads.
 *
 * Called from inside a parallel region, everything runs on the calling thread, so that many small
 * matrices can be factored side by side, each thread with one workspace for all of them. */
#ifndef LU_LU_H
#define LU_LU_H

#include "sparse/matrix.h"

typedef struct LuAnalysis LuAnalysis;
typedef struct LuFactors LuFactors;
typedef struct LuWorkspace LuWorkspace;

typedef enum { LU_SINGLE, LU_DOUBLE } LuPrecision;

typedef struct {
    int64_t entries,
        stored_entries; /* of L + U, without and with the zeros of relaxed supernodes */
    double flops;       /* without relaxed supernodes */
    size_t analysis_bytes;
    size_t factor_bytes[2], workspace_bytes[2]; /* by LuPrecision */
    double order_seconds;
} LuCounts;

/* Reads the pattern alone. `order` is as from order_matrix, which is called if it is NULL. */
fcfv_status lu_analyse(const Matrix *matrix, const int *order, LuAnalysis **analysis,
                       fcfv_error *error);
LuCounts lu_counts(const LuAnalysis *analysis);
void lu_analysis_free(LuAnalysis *analysis);

/* Makes a workspace if *workspace is NULL, and grows it until it serves this analysis too. */
fcfv_status lu_workspace_fit(LuWorkspace **workspace, const LuAnalysis *analysis,
                             LuPrecision precision, fcfv_error *error);
void lu_workspace_free(LuWorkspace *workspace);

/* The analysis must outlive the factors. */
fcfv_status lu_factors_create(const LuAnalysis *analysis, LuPrecision precision,
                              LuFactors **factors, fcfv_error *error);
void lu_factors_free(LuFactors *factors);

/* Scales and factors a matrix of the analysed pattern, which is not needed afterwards. Tiny pivots
 * are perturbed and counted, so the factors are always finite; only the residual of a solve tells
 * whether they are good. Gives FCFV_SINGULAR for an empty row or a value that is not finite. */
fcfv_status lu_factor(LuFactors *factors, const Matrix *matrix, LuWorkspace *workspace,
                      fcfv_error *error);
int lu_perturbed_pivots(const LuFactors *factors);

/* x = A^-1 b, to the precision of the factors. x may be b. */
void lu_solve(const LuFactors *factors, const double *b, double *x, LuWorkspace *workspace);

#endif
