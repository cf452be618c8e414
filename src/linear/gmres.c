#include "linear/gmres.h"

#include <float.h>
#include <string.h>

#include "base/numeric.h"

/* One cycle cannot reduce the residual further than the precision of its basis. */
static const double CYCLE_REDUCTION = 2e-7;
/* A cycle that leaves more than this share of the residual has stalled. */
static const double STALLED = 0.95;
/* GMRES often starts slowly, so its rate is not judged in the first of this many equal shares of
 * the allowance, nor on a single iteration. */
enum { WARM_UP_SHARES = 5, FEWEST_JUDGED = 2 };
/* The componentwise backward error that counts as round-off: a few roundings in each row's sum. */
static const double ROUND_OFF = 8 * DBL_EPSILON;
/* A singular matrix has a huge x, and so a tiny backward error whatever the residual. A relative
 * residual above this is therefore never put down to round-off. */
static const double LARGEST_ROUND_OFF = 1e-4;
/* Systems this large take long enough to report every iteration. */
enum { REPORTED_UNKNOWNS = 200000 };

/* The least-squares problem of a cycle, kept triangular by Givens rotations. */
typedef struct {
    int size;
    double cosine[MAX_BASIS], sine[MAX_BASIS];
    double right[MAX_BASIS + 1]; /* its last entry is the residual */
} Projection;

/* One call of gmres_improve. */
typedef struct {
    Gmres *gmres;
    System *system;
    Preconditioner preconditioner;
    double patience, first_residual;
    int iterations;
    bool given_up;
} Attempt;

double gmres_bytes(int unknowns, int restart, bool flexible) {
    const size_t doubles = 1 + (flexible ? restart : 1);
    return (double)unknowns * (double)(restart * sizeof(float) + doubles * sizeof(double));
}

fcfv_status gmres_create(Gmres *gmres, int unknowns, int restart, bool flexible,
                         fcfv_error *error) {
    gmres_free(gmres);
    gmres->flexible = flexible;
    gmres->z = NEW(&gmres->pool, double, (size_t)(flexible ? restart : 1) * unknowns);
    gmres->w = NEW(&gmres->pool, double, unknowns);
    gmres->triangle = NEW(&gmres->pool, double, restart *(restart + 1));
    return basis_create(&gmres->basis, unknowns, restart, &gmres->pool, error);
}

void gmres_free(Gmres *gmres) {
    pool_free(&gmres->pool);
}

static double *triangle_column(const Gmres *gmres, int j) {
    return gmres->triangle + j * (gmres->basis.capacity + 1);
}

static double *preconditioned(const Gmres *gmres, int j) {
    return gmres->z + (gmres->flexible ? (size_t)j * gmres->basis.length : 0);
}

/* Takes in a column of the Hessenberg matrix, unless it adds nothing or is not finite. */
static bool projection_extend(Projection *p, double *column, double below) {
    const int j = p->size;
    for (int i = 0; i < j; i++) {
        const double upper = p->cosine[i] * column[i] + p->sine[i] * column[i + 1];
        column[i + 1] = p->cosine[i] * column[i + 1] - p->sine[i] * column[i];
        column[i] = upper;
    }
    const double diagonal = hypot(column[j], below);
    if (!isnormal(diagonal))
        return false;
    p->cosine[j] = column[j] / diagonal;
    p->sine[j] = below / diagonal;
    column[j] = diagonal;
    p->right[j + 1] = -p->sine[j] * p->right[j];
    p->right[j] *= p->cosine[j];
    p->size++;
    return true;
}

static void projection_solve(const Projection *p, const Gmres *gmres, double *y) {
    for (int i = p->size - 1; i >= 0; i--) {
        y[i] = p->right[i];
        for (int j = i + 1; j < p->size; j++)
            y[i] -= triangle_column(gmres, j)[i] * y[j];
        y[i] /= triangle_column(gmres, i)[i];
    }
}

/* Whether the mean rate of convergence so far would miss the target within the allowance. */
static bool too_slow(const Attempt *attempt, double residual) {
    const double gained = log(attempt->first_residual / residual);
    const double needed = log(attempt->first_residual / attempt->system->target);
    return attempt->iterations >= MAX(FEWEST_JUDGED, attempt->patience / WARM_UP_SHARES) &&
           gained * attempt->patience < needed * attempt->iterations;
}

static void count_iteration(Attempt *attempt, double residual) {
    System *system = attempt->system;
    attempt->iterations++;
    system->iterations++;
    if (matrix_unknowns(system->matrix) >= REPORTED_UNKNOWNS)
        monitor_say(system->monitor, FCFV_EVENT_WORKING, "linear iteration %d, residual %.1e",
                    system->iterations, residual / system->initial);
    attempt->given_up =
        too_slow(attempt, residual) || monitor_check(system->monitor, NULL) != FCFV_OK;
}

/* Arnoldi's process, from the weighted residual in w. */
static void build_space(Attempt *attempt, Projection *p) {
    Gmres *gmres = attempt->gmres;
    const System *system = attempt->system;
    /* A cycle that starts just short of the target goes far enough not to look stalled. */
    const double goal = fmin(fmax(system->target, CYCLE_REDUCTION * system->residual),
                             STALLED * STALLED * system->residual);
    double length = system->residual;
    *p = (Projection){.right = {length}};
    gmres->basis.count = 0;
    while (p->size < gmres->basis.capacity && fabs(p->right[p->size]) > goal &&
           !attempt->given_up) {
        double *z = preconditioned(gmres, p->size), *column = triangle_column(gmres, p->size);
        basis_append(&gmres->basis, gmres->w, length, system->weight);
        attempt->preconditioner.apply(attempt->preconditioner.context, gmres->w, z);
        matrix_multiply(system->matrix, z, gmres->w);
        length = basis_orthogonalise(&gmres->basis, gmres->w, system->weight, column);
        if (!projection_extend(p, column, length))
            return;
        count_iteration(attempt, fabs(p->right[p->size]));
    }
}

/* Leaves x + M^-1 V y in the first vector of z. */
static void form_candidate(const Attempt *attempt, const Projection *p) {
    Gmres *gmres = attempt->gmres;
    const int n = gmres->basis.length;
    double y[MAX_BASIS] = {0};
    projection_solve(p, gmres, y);
    int terms = p->size;
    if (!gmres->flexible) {
        basis_combine(&gmres->basis, p->size, y, attempt->system->weight, gmres->w);
        attempt->preconditioner.apply(attempt->preconditioner.context, gmres->w, gmres->z);
        terms = 1, y[0] = 1;
    }
#pragma omp parallel for schedule(static) if (WORTH_THREADS(n))
    for (int begin = 0; begin < n; begin += CHUNK) {
        const int end = begin + MIN(CHUNK, n - begin);
        for (int i = begin; i < end; i++)
            gmres->z[i] = attempt->system->x[i] + y[0] * gmres->z[i];
        for (int j = 1; j < terms; j++)
            for (int i = begin; i < end; i++)
                gmres->z[i] += y[j] * preconditioned(gmres, j)[i];
    }
}

/* Leaves W (b - A x) in w. A NULL x is zero. */
static double true_residual(Gmres *gmres, const System *system, const double *x) {
    if (x)
        matrix_multiply(system->matrix, x, gmres->w);
    else
        memset(gmres->w, 0, (size_t)gmres->basis.length * sizeof(double));
    return basis_residual(&gmres->basis, system->b, system->weight, gmres->w);
}

void gmres_start(Gmres *gmres, System *system, double tolerance) {
    memset(system->x, 0, (size_t)gmres->basis.length * sizeof(double));
    system->initial = system->residual = true_residual(gmres, system, NULL);
    system->target = tolerance * system->initial;
}

void gmres_improve(Gmres *gmres, System *system, Preconditioner preconditioner, double patience) {
    Attempt attempt = {gmres, system, preconditioner, patience, .first_residual = system->residual};
    true_residual(gmres, system, system->residual < system->initial ? system->x : NULL);
    while (system->residual > system->target && !attempt.given_up) {
        Projection projection;
        build_space(&attempt, &projection);
        if (projection.size == 0)
            return;
        form_candidate(&attempt, &projection);
        const double residual = true_residual(gmres, system, gmres->z);
        if (!(residual < system->residual))
            return;
        memcpy(system->x, gmres->z, (size_t)gmres->basis.length * sizeof(double));
        attempt.given_up |= residual > STALLED * system->residual || too_slow(&attempt, residual);
        system->residual = residual;
    }
}

/* The square of the norm of W |A| |x| over one node's rows. */
static double magnitude_of_rows(const System *system, int node) {
    const Matrix *matrix = system->matrix;
    const int rows = node_size(matrix, node);
    double square = 0;
    for (int r = 0; r < rows; r++) {
        const double *value = matrix->value + matrix->offset[node] + r;
        double sum = 0;
        for (int64_t k = matrix->start[node]; k < matrix->start[node + 1]; k++) {
            const int *first = matrix->first + matrix->column[k];
            for (int c = first[0]; c < first[1]; c++, value += rows)
                sum += fabs(*value * system->x[c]);
        }
        sum *= system->weight[matrix->first[node] + r];
        square += sum * sum;
    }
    return square;
}

bool gmres_at_round_off(const System *system) {
    if (system->residual > LARGEST_ROUND_OFF * system->initial)
        return false;
    double square = 0;
    for (int node = 0; node < system->matrix->nodes; node++)
        square += magnitude_of_rows(system, node);
    return system->residual <= ROUND_OFF * sqrt(square);
}
