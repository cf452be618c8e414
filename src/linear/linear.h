/* Solves a sequence of systems that share a pattern, as a nonlinear solver makes them: GMRES, under
 * a whole LU or two-level Schwarz, whose factors are kept for as long as they pay. */
#ifndef LINEAR_LINEAR_H
#define LINEAR_LINEAR_H

#include "base/monitor.h"
#include "base/numeric.h"
#include "sparse/matrix.h"

typedef struct LinearSolver LinearSolver;

enum { NO_FAMILY = -1, MAX_FAMILIES = 16 };

/* The unknowns that hold one component of one field. Over each part of the domain they have a
 * constant coarse vector, and with degree 1 also one that is linear along each axis. */
typedef struct {
    int degree; /* of its coarse vectors over a part: 0 or 1 */
    /* A multiplier: its rows are constraints, perhaps weakly penalised. It gets the Robin rim. */
    bool constrains;
} Family;

/* What the iterative solver cannot read from the matrix. A node may hold any families, in any
 * order. With no families, Schwarz has one level. */
typedef struct {
    int dimension;    /* 2 or 3 */
    Vector *position; /* [nodes] */
    /* Optional, [nodes]: what a node's second element adds to that. It is zero but on the sides of
     * a periodic domain. */
    Vector *leap;
    int families;
    Family family[MAX_FAMILIES];
    int8_t *family_of; /* [unknowns]: or NO_FAMILY for an unknown that is in no coarse vector */

    /* Both or neither, for unknowns that are the modes of polynomials over their nodes. Each node
     * has a mode of degree 0, which is the value at its position, and no mode above degree 1 is in
     * a family. */
    uint8_t *degree_of; /* [unknowns] */
    float (*slope)[3];  /* [unknowns]: the value of a mode of degree 1 in the fields x, y and z */
} LinearHints;

/* Where a node's first or second element sees it. */
static inline void position_from(const LinearHints *hints, int node, int side, Vector x) {
    set_scaled(x, 1, hints->position[node]);
    if (hints->leap && side == 1)
        add_scaled(x, 1, hints->leap[node]);
}

/* Bytes for the solver and the matrix's values. Fewer than none may be available. */
typedef struct {
    double needed, available;
    bool rough; /* the need is a guess, as there was no room to analyse the matrix */
} Shortage;

typedef struct {
    fcfv_linear method;
    fcfv_precision precision;
    bool single_system;  /* a linear problem: there is no sequence to spread the set-up over */
    double memory_limit; /* bytes for the solver and the matrix's values; 0 asks the system */
    Monitor *monitor;    /* may be NULL */
    /* Vectors of all the unknowns that the caller has yet to touch. The system counts their memory
     * as free, so it is set aside when the system is asked. */
    int caller_vectors;
    double caller_bytes; /* likewise, of what it has allocated already */
    Shortage *shortage;  /* may be NULL; set by linear_create alone, if no method fits */
} LinearOptions;

typedef struct {
    fcfv_linear method; /* the one in use */
    double bytes;       /* the estimated peak, without the matrix */
    int factorizations, iterations;
    int64_t factor_entries;
    double factor_flops;
    double factor_seconds, solve_seconds;
} LinearStatistics;

/* Analyses the pattern and chooses the method, or gives FCFV_NO_MEMORY with the estimate. Without
 * hints, or the matrix's `element`, the method is direct. The matrix and the monitor must outlive
 * the solver; the hints are copied. The values are not read, and their memory is taken as not yet
 * touched. Gives FCFV_BAD_INPUT for a node or a hint that is out of range. */
fcfv_status linear_create(const Matrix *matrix, const LinearHints *hints,
                          const LinearOptions *options, LinearSolver **solver, fcfv_error *error);
void linear_free(LinearSolver *solver);

/* Finds x with |W (b - A x)| <= tolerance |W b| for the matrix's present values, W = diag(weight),
 * or as near as round-off allows. With FCFV_DOUBLE and the direct method it factors every time and
 * goes to round-off. Gives FCFV_SINGULAR, or FCFV_NOT_CONVERGED with the best x, once every
 * fallback has failed. */
fcfv_status linear_solve(LinearSolver *solver, const double *weight, const double *b, double *x,
                         double tolerance, fcfv_error *error);

/* The same for a matrix that may not be worth solving. If it is too large for a cheap LU, and
 * Schwarz gains next to nothing even with overlap, this sets *gave_up and gives FCFV_NOT_CONVERGED
 * instead of going on to the dearest methods. With a NULL `gave_up` it is linear_solve. */
fcfv_status linear_attempt(LinearSolver *solver, const double *weight, const double *b, double *x,
                           double tolerance, bool *gave_up, fcfv_error *error);

/* For many systems with one matrix, inside an iteration that makes up for their errors. It is
 * linear_solve, or a bare pass through the factors if that was enough when they were new. */
fcfv_status linear_solve_again(LinearSolver *solver, const double *weight, const double *b,
                               double *x, double tolerance, fcfv_error *error);
/* For a second right-hand side of the matrix that was last solved: keeps whatever factors that
 * left. */
fcfv_status linear_solve_another(LinearSolver *solver, const double *weight, const double *b,
                                 double *x, double tolerance, fcfv_error *error);
/* Has the next solve make new factors. */
void linear_forget_factors(LinearSolver *solver);

/* Counts and times are totals since creation. */
LinearStatistics linear_statistics(const LinearSolver *solver);

#endif
