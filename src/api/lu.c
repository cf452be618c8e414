/* The LU of the public header: any square matrix, with GMRES as its iterative refinement. */
#include <float.h>
#include <limits.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "base/numeric.h"
#include "base/threads.h"
#include "linear/direct.h"
#include "linear/gmres.h"
#include "lu/blas.h"
#include "lu/general.h"

/* Refinement in single precision gives way to double after PATIENCE iterations. */
enum { RESTART = 10, PATIENCE = 20, LAST_RESTART = 40, LAST_PATIENCE = 200 };

struct fcfv_lu {
    Pool pool;
    int threads;   /* 0 for those of the calling thread */
    fcfv_csr csr;  /* a copy, since a matching may be needed later */
    double *value; /* its values */
    double *weight, *b, *x;
    General general;
    Direct direct;
    Gmres gmres;
    bool matched; /* the matching was made for the present values */
    bool has_values, factored;
    fcfv_lu_statistics statistics;
};

static fcfv_status check_pattern(const fcfv_csr *csr, fcfv_error *error) {
    if (csr->size < 1 || csr->size > INT_MAX / 2)
        return FAIL(error, FCFV_BAD_INPUT, "the matrix's size is %d, but must be from 1 to %d",
                    csr->size, INT_MAX / 2);
    if (!csr->start || !csr->column || !csr->value)
        return FAIL(error, FCFV_BAD_INPUT, "the matrix needs all of start, column and value");
    for (int i = 0; i < csr->size; i++)
        if (csr->start[0] != 0 || csr->start[i + 1] < csr->start[i])
            return FAIL(error, FCFV_BAD_INPUT,
                        "the starts of the rows must rise from zero, but row %d spans %lld to %lld",
                        i + 1, (long long)csr->start[i], (long long)csr->start[i + 1]);
    for (int64_t k = 0; k < csr->start[csr->size]; k++)
        if (csr->column[k] < 0 || csr->column[k] >= csr->size)
            return FAIL(error, FCFV_BAD_INPUT, "column[%lld] is %d, but must be from 0 to %d",
                        (long long)k, csr->column[k], csr->size - 1);
    return FCFV_OK;
}

static fcfv_status take_values(fcfv_lu *lu, const double *value, fcfv_error *error) {
    const fcfv_csr *csr = &lu->csr;
    for (int i = 0; i < csr->size; i++)
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++)
            if (!isfinite(value[k]))
                return FAIL(error, FCFV_BAD_INPUT, "the value in row %d, column %d is not finite",
                            i + 1, csr->column[k] + 1);
    const size_t bytes = (size_t)csr->start[csr->size] * sizeof(double);
    lu->matched = lu->matched && memcmp(lu->value, value, bytes) == 0;
    memcpy(lu->value, value, bytes);
    return FCFV_OK;
}

static fcfv_status copy_matrix(fcfv_lu *lu, const fcfv_csr *csr, fcfv_error *error) {
    const size_t size = (size_t)csr->size, entries = (size_t)csr->start[size];
    int64_t *start = NEW(&lu->pool, int64_t, size + 1);
    int *column = NEW(&lu->pool, int, entries);
    lu->value = NEW(&lu->pool, double, entries);
    lu->weight = NEW(&lu->pool, double, size);
    lu->b = NEW(&lu->pool, double, size);
    lu->x = NEW(&lu->pool, double, size);
    TRY(pool_check(&lu->pool, error));
    lu->csr = (fcfv_csr){csr->size, memcpy(start, csr->start, (size + 1) * sizeof *start),
                         memcpy(column, csr->column, entries * sizeof *column), lu->value};
    return take_values(lu, csr->value, error);
}

/* Drops the factors, and prepares for new ones if they fit. */
static fcfv_status set_precision(fcfv_lu *lu, LuPrecision precision, fcfv_error *error) {
    direct_set_precision(&lu->direct, precision);
    gmres_free(&lu->gmres);
    const LuCounts counts = lu_counts(lu->direct.analysis);
    const double more =
        (double)(counts.factor_bytes[precision] + counts.workspace_bytes[precision]) +
        gmres_bytes(lu->csr.size, RESTART, true);
    lu->factored = false;
    lu->statistics.precision = precision == LU_SINGLE ? FCFV_MIXED : FCFV_DOUBLE;
    lu->statistics.memory_needed =
        more + (double)(lu->pool.bytes + lu->general.pool.bytes + counts.analysis_bytes);
    TRY(blas_reserve(1, error)); /* before the room is measured */
    const double available = memory_available(0);
    if (more > available)
        return FAIL(error, FCFV_NO_MEMORY, "the factors need %.0f MB, but only %.0f MB are free",
                    more / 1e6, available / 1e6);
    return FCFV_OK;
}

/* *match is also set if the zeros of the diagonal leave no other way. */
static fcfv_status order_and_analyse(fcfv_lu *lu, bool *match, General *general,
                                     LuAnalysis **analysis, Pool *scratch, fcfv_error *error) {
    bool *zero = NEW(scratch, bool, lu->csr.size);
    int *order = NEW(scratch, int, lu->csr.size);
    TRY(pool_check(scratch, error));
    *match = *match || !find_zero_block(&lu->csr, zero);
    TRY(general_build(general, &lu->csr, *match, error));
    const double start = clock_seconds();
    TRY(general_order(general, *match ? NULL : zero, order, scratch, error));
    lu->statistics.order_seconds += clock_seconds() - start;
    return lu_analyse(&general->matrix, order, analysis, error);
}

/* An earlier analysis stays if this one fails. */
static fcfv_status analyse(fcfv_lu *lu, bool match, LuPrecision precision, fcfv_error *error) {
    const double start = clock_seconds(), ordering_before = lu->statistics.order_seconds;
    General general = {0};
    LuAnalysis *analysis = NULL;
    Pool scratch = {0};
    const fcfv_status status = order_and_analyse(lu, &match, &general, &analysis, &scratch, error);
    pool_free(&scratch);
    pool_free(status == FCFV_OK ? &lu->general.pool : &general.pool);
    TRY(status);
    direct_free(&lu->direct);
    lu->general = general;
    lu->direct.analysis = analysis;
    lu->matched = match;

    const LuCounts counts = lu_counts(analysis);
    fcfv_lu_statistics *statistics = &lu->statistics;
    statistics->factor_entries = counts.entries;
    statistics->factor_flops = counts.flops;
    statistics->moved_rows = 0;
    for (int i = 0; i < lu->csr.size; i++)
        statistics->moved_rows += general.matching.column_of[i] != i;
    statistics->analyse_seconds +=
        clock_seconds() - start - (statistics->order_seconds - ordering_before);
    return set_precision(lu, precision, error);
}

/* Each row of the residual is weighted by the inverse of its largest entry. */
static void weigh_rows(const Matrix *matrix, double *weight) {
    for (int i = 0; i < matrix->nodes; i++) {
        const int rows = node_size(matrix, i);
        for (int r = 0; r < rows; r++) {
            double largest = DBL_MIN;
            for (int64_t k = matrix->offset[i] + r; k < matrix->offset[i + 1]; k += rows)
                largest = MAX(largest, fabs(matrix->value[k]));
            weight[matrix->first[i] + r] = 1 / largest;
        }
    }
}

static fcfv_status factor_once(fcfv_lu *lu, fcfv_error *error) {
    const double start = clock_seconds();
    general_set_values(&lu->general, &lu->csr);
    weigh_rows(&lu->general.matrix, lu->weight);
    const fcfv_status status = direct_factor(&lu->direct, &lu->general.matrix, NULL, error);
    lu->factored = status == FCFV_OK;
    lu->statistics.perturbed_pivots = lu->factored ? lu_perturbed_pivots(lu->direct.factors) : 0;
    lu->statistics.factor_seconds += clock_seconds() - start;
    return status;
}

static bool can_strengthen(const fcfv_lu *lu) {
    return lu->direct.precision == LU_SINGLE || !lu->matched;
}

static fcfv_status strengthen(fcfv_lu *lu, fcfv_error *error) {
    if (lu->direct.precision == LU_SINGLE)
        return set_precision(lu, LU_DOUBLE, error);
    return analyse(lu, true, LU_DOUBLE, error);
}

static fcfv_status factor(fcfv_lu *lu, fcfv_error *error) {
    for (;;) {
        const fcfv_status status = factor_once(lu, error);
        if (status != FCFV_SINGULAR || !can_strengthen(lu))
            return status;
        TRY(strengthen(lu, error));
    }
}

fcfv_status fcfv_lu_analyse(const fcfv_csr *matrix, fcfv_precision precision, fcfv_lu **lu,
                            fcfv_error *error) {
    return fcfv_lu_analyse_with_threads(matrix, precision, 0, lu, error);
}

fcfv_status fcfv_lu_analyse_with_threads(const fcfv_csr *matrix, fcfv_precision precision,
                                         int threads, fcfv_lu **lu, fcfv_error *error) {
    USE_THREADS(threads);
    *lu = NULL;
    TRY(check_pattern(matrix, error));
    if (precision != FCFV_MIXED && precision != FCFV_DOUBLE)
        return FAIL(error, FCFV_BAD_INPUT, "the precision must be FCFV_MIXED or FCFV_DOUBLE");
    Pool pool = {0};
    fcfv_lu *made = NEW(&pool, fcfv_lu, 1);
    TRY(pool_check(&pool, error));
    made->pool = pool;
    made->threads = threads;
    fcfv_status status = copy_matrix(made, matrix, error);
    if (status == FCFV_OK)
        status = analyse(made, false, precision == FCFV_MIXED ? LU_SINGLE : LU_DOUBLE, error);
    if (status == FCFV_OK)
        *lu = made;
    else
        fcfv_lu_free(made);
    return status;
}

fcfv_status fcfv_lu_factor(fcfv_lu *lu, const double *value, fcfv_error *error) {
    USE_THREADS(lu->threads);
    lu->has_values = false;
    TRY(take_values(lu, value, error));
    TRY(factor(lu, error));
    lu->has_values = true;
    return FCFV_OK;
}

/* Brings b into the matrix's order and scale, with a weighted size near 1 so that no norm
 * overflows. Returns the power of two that was taken out. */
static int take_right_side(fcfv_lu *lu, const double *b) {
    const General *general = &lu->general;
    int size = INT_MIN;
    for (int u = 0; u < lu->csr.size; u++) {
        const int i = general->row[u];
        if (b[i] != 0)
            size = MAX(size, ilogb(b[i]) + general->matching.row_power[i] + ilogb(lu->weight[u]));
    }
    size = size == INT_MIN ? 0 : size;
    for (int u = 0; u < lu->csr.size; u++)
        lu->b[u] = ldexp(b[general->row[u]], general->matching.row_power[general->row[u]] - size);
    return size;
}

/* Gives FCFV_SINGULAR if the residual stays above round-off. */
static fcfv_status refine(fcfv_lu *lu, fcfv_error *error) {
    const double start = clock_seconds();
    const bool last_chance = !can_strengthen(lu);
    const int restart = last_chance ? LAST_RESTART : RESTART;
    if (!lu->gmres.pool.blocks || lu->gmres.pool.refused || lu->gmres.basis.capacity != restart)
        TRY(gmres_create(&lu->gmres, lu->csr.size, restart, true, error));
    System system = {.matrix = &lu->general.matrix, .weight = lu->weight, .b = lu->b, .x = lu->x};
    gmres_start(&lu->gmres, &system, 8 * DBL_EPSILON);
    gmres_improve(&lu->gmres, &system, (Preconditioner){direct_apply, &lu->direct},
                  last_chance ? LAST_PATIENCE : PATIENCE);
    lu->statistics.iterations += system.iterations;
    lu->statistics.residual = system.initial > 0 ? system.residual / system.initial : 0;
    const bool solved = system.residual <= system.target || gmres_at_round_off(&system);
    lu->statistics.solve_seconds += clock_seconds() - start;
    if (!solved)
        return FAIL(error, FCFV_SINGULAR,
                    "the matrix is singular, or too nearly so for double precision: refinement "
                    "leaves a relative residual of %.1e",
                    lu->statistics.residual);
    return FCFV_OK;
}

static fcfv_status give_solution(fcfv_lu *lu, int size, double *x, fcfv_error *error) {
    for (int j = 0; j < lu->csr.size; j++) {
        lu->b[j] =
            ldexp(lu->x[lu->general.unknown[j]], lu->general.matching.column_power[j] + size);
        if (!isfinite(lu->b[j]))
            return FAIL(error, FCFV_SINGULAR,
                        "the matrix is too nearly singular: unknown %d overflows", j + 1);
    }
    memcpy(x, lu->b, (size_t)lu->csr.size * sizeof(double));
    return FCFV_OK;
}

fcfv_status fcfv_lu_solve(fcfv_lu *lu, const double *b, double *x, fcfv_error *error) {
    USE_THREADS(lu->threads);
    if (!lu->has_values)
        return FAIL(error, FCFV_BAD_INPUT, "there are no factors: call fcfv_lu_factor first");
    for (int i = 0; i < lu->csr.size; i++)
        if (!isfinite(b[i]))
            return FAIL(error, FCFV_BAD_INPUT, "row %d of the right side is not finite", i + 1);
    lu->statistics.iterations = 0;
    for (;;) {
        if (!lu->factored)
            TRY(factor(lu, error));
        const int size = take_right_side(lu, b);
        const fcfv_status status = refine(lu, error);
        if (status == FCFV_OK)
            return give_solution(lu, size, x, error);
        if (status != FCFV_SINGULAR || !can_strengthen(lu))
            return status;
        TRY(strengthen(lu, error));
    }
}

fcfv_lu_statistics fcfv_lu_describe(const fcfv_lu *lu) {
    return lu->statistics;
}

void fcfv_lu_free(fcfv_lu *lu) {
    if (!lu)
        return;
    gmres_free(&lu->gmres);
    direct_free(&lu->direct);
    pool_free(&lu->general.pool);
    pool_free(&lu->pool);
}
