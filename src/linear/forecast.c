/* The LU of a part of the mesh costs less for each unknown than that of the whole. So ever larger
 * parts are analysed, until one is already slower than Schwarz or too large, or is the whole. Pipes
 * and thin slabs, whose separators are small, get to the end; bulky domains stop early. */
#include "linear/forecast.h"

#include "linear/submatrix.h"

enum { SMALLEST_SAMPLE = 2000 /* elements */, SAMPLE_GROWTH = 4 };

/* A typical run with Schwarz, set-up included, in products with the matrix. */
static const double SCHWARZ_PRODUCTS = 500, SCHWARZ_PRODUCTS_SINGLE_SYSTEM = 300;

static double work_ratio(const Matrix *matrix, Cost direct, bool single_system) {
    const double product = matrix_bytes(matrix), iteration = direct.apply + product;
    if (single_system)
        return (direct.factor + 4 * iteration) / (SCHWARZ_PRODUCTS_SINGLE_SYSTEM * product);
    return (2 * direct.factor + 30 * iteration) / (SCHWARZ_PRODUCTS * product);
}

/* Under nested dissection, flops grow as N^(3 - 3/d), and entries as N^(2 - 2/d) or N log N. */
static Cost extrapolate(Cost cost, double growth, int dimension, bool at_least) {
    const double fill = at_least ? growth : pow(growth, dimension == 3 ? 4.0 / 3 : 1.1);
    const double arithmetic = at_least ? growth : pow(growth, 3 - 3.0 / dimension);
    return (Cost){.factor = cost.factor * arithmetic,
                  .apply = cost.apply * fill,
                  .bytes = cost.bytes * fill,
                  .entries = cost.entries * fill,
                  .flops = cost.flops * arithmetic};
}

/* The cells of a mesh are numbered for locality, so the first of them make a compact sample. */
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

fcfv_status forecast_methods(const Matrix *matrix, int dimension, bool single_system, double room,
                             Direct *direct, Forecast *forecast, fcfv_error *error) {
    int divisor = 1;
    while (matrix->elements / divisor >= SAMPLE_GROWTH * SMALLEST_SAMPLE)
        divisor *= SAMPLE_GROWTH;
    /* In 2D the LU nearly always wins, so little is spent on doubting it. */
    for (; divisor > (dimension == 3 ? 1 : 16); divisor /= SAMPLE_GROWTH) {
        Cost cost;
        double growth;
        TRY(cost_of_sample(matrix, matrix->elements / divisor, direct->precision, &cost, &growth,
                           error));
        const Cost least = extrapolate(cost, growth, dimension, true);
        if (least.bytes > room || work_ratio(matrix, least, single_system) > 1) {
            forecast->direct = extrapolate(cost, growth, dimension, false);
            forecast->ratio = work_ratio(matrix, forecast->direct, single_system);
            return FCFV_OK;
        }
    }
    TRY(lu_analyse(matrix, NULL, &direct->analysis, error));
    forecast->direct = direct_cost(direct, direct->precision);
    forecast->ratio = work_ratio(matrix, forecast->direct, single_system);
    return FCFV_OK;
}
