/* Supernodal sparse LU. A pattern is analysed once; its values are then factored, and solved with,
 * any number of times without allocating. Results do not depend on the number of threads.
 *
 * Called from inside a parallel region, everything runs on the calling thread, so that many small
 * matrices can be factored side by side, each thread with one workspace for all of them. */
#ifndef LU_LU_H
#define LU_LU_H

#include "base/monitor.h"
#include "sparse/matrix.h"

typedef struct LuAnalysis LuAnalysis;
typedef struct LuFactors LuFactors;
typedef struct LuWorkspace LuWorkspace;

typedef enum { LU_SINGLE, LU_DOUBLE } LuPrecision;

typedef struct {
    int64_t entries;        /* of L + U */
    int64_t stored_entries; /* with the zeros of relaxed supernodes */
    double flops;           /* without them */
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
/* Makes long factorisations in this workspace report progress, and end with FCFV_CANCELLED when the
 * monitor asks. Only for a workspace that the user's thread factors with. */
void lu_workspace_watch(LuWorkspace *workspace, Monitor *monitor);
void lu_workspace_free(LuWorkspace *workspace);

/* The analysis must outlive the factors. */
fcfv_status lu_factors_create(const LuAnalysis *analysis, LuPrecision precision,
                              LuFactors **factors, fcfv_error *error);
/* The same in the caller's memory: `factor_bytes` of it, which is a multiple of 64, aligned as by
 * malloc. Many small factors can so share one array of huge pages. They need not be freed. */
LuFactors *lu_factors_place(const LuAnalysis *analysis, LuPrecision precision, void *memory);
void lu_factors_free(LuFactors *factors);

/* Scales and factors a matrix of the analysed pattern, which is not needed afterwards. Tiny pivots
 * are perturbed and counted; only the residual of a solve tells whether the factors are good. Gives
 * FCFV_SINGULAR for a zero row or column, a value that is not finite, or factors that overflow. */
fcfv_status lu_factor(LuFactors *factors, const Matrix *matrix, LuWorkspace *workspace,
                      fcfv_error *error);
int lu_perturbed_pivots(const LuFactors *factors);
/* From the measured times of the tasks of the workspace's last factorisation, how long they would
 * take on so many cores. INT_MAX gives the critical path. A matrix too small for tasks gives 0. */
fcfv_status lu_predict_seconds(const LuAnalysis *analysis, const LuWorkspace *workspace, int cores,
                               double *seconds, fcfv_error *error);

/* x = A^-1 b, to the precision of the factors. x may be b. */
void lu_solve(const LuFactors *factors, const double *b, double *x, LuWorkspace *workspace);

#endif
