/* The LU of a part of the domain costs less for each unknown than that of the whole. So ever larger
 * parts are analysed, until one is already slower than Schwarz or too large, or is the whole. Long
 * or thin domains, whose separators are small, get to the end; bulky ones stop early. */
#include "linear/forecast.h"

#include "linear/submatrix.h"

/* A sample of fewer elements is mostly surface, and says little of the fill. Each is so many times
 * the last, so that all of them together take a third of the work of analysing the whole. */
enum { SMALLEST_SAMPLE = 2000, SAMPLE_GROWTH = 4 };
/* In 2D the LU nearly always wins, so little is spent on doubting it: samples stay under this
 * fraction of the elements, given as its divisor. */
enum { LAST_DIVISOR_2D = 16 };
/* The power of N by which the entries of the factors grow under nested dissection, by dimension.
 * In 2D it stands for N log N. */
static const double FILL_EXPONENT[] = {[2] = 1.1, [3] = 4.0 / 3};

/* What a typical run takes with each method. */
typedef struct {
    double factorizations, iterations; /* with the LU */
    double schwarz_products;           /* with Schwarz: all its work, in products with the matrix */
} Workload;

/* A sequence keeps its LU for several systems, and pays for that in iterations. */
static const Workload SEQUENCE = {.factorizations = 2, .iterations = 30, .schwarz_products = 500};
static const Workload ONE_SYSTEM = {.factorizations = 1, .iterations = 4, .schwarz_products = 300};

/* For modes in 3D a sweep reads less, and the factors of the subdomains are a smaller multiple of
 * the matrix. */
static const Workload SEQUENCE_OF_MODES = {
    .factorizations = 1, .iterations = 25, .schwarz_products = 170};
static const Workload ONE_SYSTEM_OF_MODES = {
    .factorizations = 1, .iterations = 4, .schwarz_products = 110};

static Workload typical_run(const LinearHints *hints, bool single_system) {
    if (hints->degree_of && hints->dimension == 3)
        return single_system ? ONE_SYSTEM_OF_MODES : SEQUENCE_OF_MODES;
    return single_system ? ONE_SYSTEM : SEQUENCE;
}

static double work_ratio(const Matrix *matrix, Cost direct, Workload run) {
    const double product = matrix_bytes(matrix), iteration = direct.apply + product;
    return (run.factorizations * direct.factor + run.iterations * iteration) /
           (run.schwarz_products * product);
}

/* Under nested dissection, flops grow as N^(3 - 3/d). No cost grows slower than N. */
static Cost extrapolate(Cost cost, double growth, int dimension, bool at_least) {
    const double fill = at_least ? growth : pow(growth, FILL_EXPONENT[dimension]);
    const double arithmetic = at_least ? growth : pow(growth, 3 - 3.0 / dimension);
    return (Cost){.factor = cost.factor * arithmetic,
                  .apply = cost.apply * fill,
                  .bytes = cost.bytes * fill,
                  .entries = cost.entries * fill,
                  .flops = cost.flops * arithmetic};
}

/* Elements are numbered for locality, so the first of them make a compact sample. */
static fcfv_status analyse_sample(const Matrix *matrix, int elements, Direct *direct,
                                  Matrix *sample, Pool *pool, fcfv_error *error) {
    int *node = NEW(pool, int, matrix->nodes), count = 0;
    int(*element)[2] = pool_allocate(pool, (size_t)matrix->nodes, sizeof *element);
    TRY(pool_check(pool, error));
    for (int i = 0; i < matrix->nodes; i++) {
        if (MAX(matrix->element[i][0], matrix->element[i][1]) >= elements)
            continue;
        element[count][0] = matrix->element[i][0];
        element[count][1] = matrix->element[i][1];
        node[count++] = i;
    }
    TRY(submatrix_create(matrix, node, count, sample, pool, error));
    sample->elements = elements;
    sample->element = element;
    return count > 0 ? lu_analyse(sample, NULL, &direct->analysis, error) : FCFV_OK;
}

/* Gives the cost of the sample, and how many times larger the matrix is. */
static fcfv_status cost_of_sample(const Matrix *matrix, int elements, LuPrecision precision,
                                  Cost *cost, double *growth, fcfv_error *error) {
    Pool pool = {0};
    Direct direct = {0};
    Matrix sample;
    const fcfv_status status = analyse_sample(matrix, elements, &direct, &sample, &pool, error);
    *cost = direct.analysis ? cost_of_lu(direct.analysis, precision) : (Cost){0};
    *growth = direct.analysis ? (double)matrix_unknowns(matrix) / matrix_unknowns(&sample) : 1;
    direct_free(&direct);
    pool_free(&pool);
    return status;
}

fcfv_status forecast_methods(const Matrix *matrix, const LinearHints *hints, bool single_system,
                             double room, Direct *direct, Forecast *forecast, fcfv_error *error) {
    const Workload run = typical_run(hints, single_system);
    const int dimension = hints->dimension;
    int divisor = 1;
    while (matrix->elements / divisor >= SAMPLE_GROWTH * SMALLEST_SAMPLE)
        divisor *= SAMPLE_GROWTH;
    for (; divisor > (dimension == 3 ? 1 : LAST_DIVISOR_2D); divisor /= SAMPLE_GROWTH) {
        Cost cost;
        double growth;
        TRY(cost_of_sample(matrix, matrix->elements / divisor, direct->precision, &cost, &growth,
                           error));
        const Cost least = extrapolate(cost, growth, dimension, true);
        if (least.bytes > room || work_ratio(matrix, least, run) > 1) {
            forecast->direct = extrapolate(cost, growth, dimension, false);
            forecast->ratio = work_ratio(matrix, forecast->direct, run);
            return FCFV_OK;
        }
    }
    TRY(lu_analyse(matrix, NULL, &direct->analysis, error));
    forecast->direct = direct_cost(direct, direct->precision);
    forecast->ratio = work_ratio(matrix, forecast->direct, run);
    return FCFV_OK;
}
