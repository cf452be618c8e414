/* Solves a sequence of systems that share a pattern, as Newton's method makes them: GMRES, under
 * a whole LU or two-level Schwarz, whose factors are kept for as long as they pay. */
#ifndef LINEAR_LINEAR_H
#define LINEAR_LINEAR_H

#include "base/monitor.h"
#include "base/numeric.h"
#include "sparse/matrix.h"

typedef struct LinearSolver LinearSolver;

/* What the coarse space of the iterative solver is built from. A node holds a vector of `dimension`
 * components, a scalar, or the vector and then the scalar: its size tells which. */
typedef struct {
    int dimension;
    Vector *position; /* [nodes] */
} LinearGeometry;

typedef struct {
    fcfv_linear method;
    fcfv_precision precision;
    bool single_system;  /* a linear problem: there is no sequence to spread the set-up over */
    double memory_limit; /* bytes for the solver and the matrix's values; 0 asks the system */
    Monitor *monitor;    /* may be NULL */
} LinearOptions;

typedef struct {
    fcfv_linear method; /* the one in use */
    double bytes;       /* the estimated peak, without the matrix */
    int factorizations, iterations;
    int64_t factor_entries;
    double factor_flops;
    double factor_seconds, solve_seconds;
} LinearStatistics;

/* Analyses the pattern and chooses the method, or gives FCFV_NO_MEMORY with the estimate. The
 * matrix, which needs `element` for the iterative method, and the monitor must outlive the solver;
 * the geometry need not. The values are not read, and their memory is taken as not yet touched. */
fcfv_status linear_create(const Matrix *matrix, const LinearGeometry *geometry,
                          const LinearOptions *options, LinearSolver **solver, fcfv_error *error);
void linear_free(LinearSolver *solver);

/* Finds x with |W (b - A x)| <= tolerance |W b| for the matrix's present values, W = diag(weight),
 * or as near as round-off allows. With FCFV_DOUBLE and the direct method it factors every time and
 * goes to round-off. Gives FCFV_SINGULAR, or FCFV_NOT_CONVERGED with the best x, once every
 * fallback has failed. */
fcfv_status linear_solve(LinearSolver *solver, const double *weight, const double *b, double *x,
                         double tolerance, fcfv_error *error);

/* Counts and times are totals since creation. */
LinearStatistics linear_statistics(const LinearSolver *solver);

#endif
