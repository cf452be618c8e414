/* METIS, MUMPS and UMFPACK. Making their input is not counted, in time or in memory. */
#include <dmumps_c.h>
#include <metis.h>
#include <string.h>
#include <suitesparse/umfpack.h>

#include "base/clock.h"
#include "bench.h"

/* MUMPS's manual counts from one. */
#define ICNTL(i) icntl[(i)-1]
#define INFOG(i) infog[(i)-1]

enum { START = -1, ANALYSE = 1, FACTOR = 2, SOLVE = 3, MPI_WORLD = -987654 };

double order_with_metis(Problem *problem, int *order) {
    const Matrix *matrix = &problem->matrix;
    idx_t nodes = matrix->nodes;
    idx_t *start = allocate(problem, (size_t)nodes + 1, sizeof(idx_t));
    idx_t *neighbour = allocate(problem, (size_t)matrix->start[nodes], sizeof(idx_t));
    idx_t *permutation = allocate(problem, 2 * (size_t)nodes, sizeof(idx_t));
    for (int i = 0; i < nodes; i++) {
        start[i + 1] = start[i];
        for (int64_t k = matrix->start[i]; k < matrix->start[i + 1]; k++)
            if (matrix->column[k] != i)
                neighbour[start[i + 1]++] = matrix->column[k];
    }
    const double began = clock_seconds();
    if (METIS_NodeND(&nodes, start, neighbour, NULL, NULL, permutation, permutation + nodes) !=
        METIS_OK)
        require(FAIL(&failure, FCFV_NO_MEMORY, "METIS failed"));
    const double seconds = clock_seconds() - began;
    for (int i = 0; i < nodes; i++)
        order[i] = (int)permutation[i];
    return seconds;
}

/* Scalar CSR. */
typedef struct {
    SuiteSparse_long *start, *column;
    double *value;
} Rows;

static Rows rows_of(Problem *problem) {
    const Matrix *m = &problem->matrix;
    const Rows rows = {allocate(problem, (size_t)matrix_unknowns(m) + 1, sizeof *rows.start),
                       allocate(problem, (size_t)matrix_entries(m), sizeof *rows.column),
                       allocate(problem, (size_t)matrix_entries(m), sizeof *rows.value)};
    int64_t count = 0;
    for (int i = 0; i < m->nodes; i++) {
        for (int u = m->first[i]; u < m->first[i + 1]; u++) {
            const double *value = m->value + m->offset[i] + u - m->first[i];
            for (int64_t k = m->start[i]; k < m->start[i + 1]; k++) {
                for (int c = m->first[m->column[k]]; c < m->first[m->column[k] + 1]; c++) {
                    rows.column[count] = c;
                    rows.value[count++] = *value;
                    value += node_size(m, i);
                }
            }
            rows.start[u + 1] = count;
        }
    }
    return rows;
}

static void call_mumps(DMUMPS_STRUC_C *mumps, int job, double *best) {
    const double start = clock_seconds();
    mumps->job = job;
    dmumps_c(mumps);
    if (mumps->INFOG(1) < 0)
        require(FAIL(&failure, FCFV_SINGULAR, "MUMPS failed with INFOG(1) = %d", mumps->INFOG(1)));
    if (best)
        keep_best(best, start);
}

static void give_mumps(DMUMPS_STRUC_C *mumps, Problem *problem, FILE *metis_order) {
    const Matrix *matrix = &problem->matrix;
    const Rows rows = rows_of(problem);
    mumps->n = matrix_unknowns(matrix);
    mumps->nnz = matrix_entries(matrix);
    mumps->a = rows.value;
    mumps->irn = allocate(problem, (size_t)mumps->nnz, sizeof(MUMPS_INT));
    mumps->jcn = allocate(problem, (size_t)mumps->nnz, sizeof(MUMPS_INT));
    for (int u = 0; u < mumps->n; u++)
        for (int64_t k = rows.start[u]; k < rows.start[u + 1]; k++)
            mumps->irn[k] = u + 1, mumps->jcn[k] = (MUMPS_INT)rows.column[k] + 1;

    int *order = allocate(problem, (size_t)matrix->nodes, sizeof(int));
    rewind(metis_order);
    transfer(metis_order, order, (size_t)matrix->nodes, sizeof(int), false);
    mumps->perm_in = allocate(problem, (size_t)mumps->n, sizeof(MUMPS_INT));
    for (int k = 0, place = 0; k < matrix->nodes; k++)
        for (int u = matrix->first[order[k]]; u < matrix->first[order[k] + 1]; u++)
            mumps->perm_in[u] = ++place;
    mumps->rhs = problem->x;
    mumps->ICNTL(3) = mumps->ICNTL(4) = 0; /* silent */
    mumps->ICNTL(7) = 1;                   /* the given order */
}

void measure_mumps(Case *flow, SolverKind kind) {
    Problem problem = problem_load(flow->jacobian);
    Measure *measure = &flow->measure[kind];
    DMUMPS_STRUC_C mumps = {.par = 1, .comm_fortran = MPI_WORLD};
    call_mumps(&mumps, START, NULL);
    give_mumps(&mumps, &problem, flow->metis_order);
    const double before = peak_restart();
    call_mumps(&mumps, ANALYSE, &measure->analyse);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        call_mumps(&mumps, FACTOR, &measure->factor);
        if (repeat == 0)
            measure->bytes = peak_bytes() - before;
        memcpy(problem.x, problem.b, (size_t)mumps.n * sizeof(double));
        call_mumps(&mumps, SOLVE, &measure->solve);
    }
    measure->entries = mumps.INFOG(29) < 0 ? -1e6 * mumps.INFOG(29) : mumps.INFOG(29);
    problem_judge(&problem, measure);
}

static void check_umfpack(SuiteSparse_long status, double *best, double start) {
    if (status != UMFPACK_OK)
        require(FAIL(&failure, FCFV_SINGULAR, "UMFPACK failed with status %ld", (long)status));
    keep_best(best, start);
}

/* It reads columns, so it factors the transpose. No target rests on it, so it factors once. */
void measure_umfpack(Case *flow, SolverKind kind) {
    Problem problem = problem_load(flow->jacobian);
    Measure *measure = &flow->measure[kind];
    const Rows rows = rows_of(&problem);
    const int n = matrix_unknowns(&problem.matrix);
    double control[UMFPACK_CONTROL], info[UMFPACK_INFO];
    umfpack_dl_defaults(control);
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_METIS;
    control[UMFPACK_IRSTEP] = 0;
    void *symbolic = NULL, *numeric = NULL;
    const double before = peak_restart();
    double start = clock_seconds();
    check_umfpack(
        umfpack_dl_symbolic(n, n, rows.start, rows.column, rows.value, &symbolic, control, info),
        &measure->analyse, start);
    start = clock_seconds();
    check_umfpack(
        umfpack_dl_numeric(rows.start, rows.column, rows.value, symbolic, &numeric, control, info),
        &measure->factor, start);
    measure->bytes = peak_bytes() - before;
    measure->entries = info[UMFPACK_LNZ] + info[UMFPACK_UNZ] - n;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        start = clock_seconds();
        check_umfpack(umfpack_dl_solve(UMFPACK_At, rows.start, rows.column, rows.value, problem.x,
                                       problem.b, numeric, control, info),
                      &measure->solve, start);
    }
    problem_judge(&problem, measure);
}
