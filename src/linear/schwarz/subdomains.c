#include "linear/schwarz/subdomains.h"

#include <omp.h>

#include "linear/schwarz/rim.h"
#include "linear/submatrix.h"

/* Between batches of this many subdomains the user hears from us, and may cancel. */
enum { BATCH = 2048 };

struct Worker {
    LuWorkspace *workspace;
    double *vector; /* [most_unknowns] */
};

/* Work on one subdomain, given its matrix without values. */
typedef fcfv_status (*Job)(Subdomains *subdomains, int s, Matrix *sub, fcfv_error *error);

static fcfv_status run_job(Subdomains *subdomains, Job job, int s, fcfv_error *error) {
    Pool pool = {0};
    Matrix sub;
    fcfv_status status = submatrix_create(subdomains->matrix, list_items(&subdomains->nodes, s),
                                          list_length(&subdomains->nodes, s), &sub, &pool, error);
    if (status == FCFV_OK)
        status = job(subdomains, s, &sub, error);
    pool_free(&pool);
    return status;
}

/* Reports the failure of the lowest subdomain, whichever thread meets one first. */
static fcfv_status run_batch(Subdomains *subdomains, Job job, int begin, int end,
                             fcfv_error *error) {
    fcfv_status result = FCFV_OK;
    int failed = end;
#pragma omp parallel for schedule(dynamic)
    for (int s = begin; s < end; s++) {
        fcfv_error own;
        const fcfv_status status = run_job(subdomains, job, s, &own);
        if (status == FCFV_OK)
            continue;
#pragma omp critical(subdomain_failure)
        if (s < failed) {
            failed = s;
            result = FAIL(error, status, "in subdomain %d: %s", s + 1, own.message);
        }
    }
    return result;
}

static fcfv_status run_on_all(Subdomains *subdomains, Job job, const char *doing, Monitor *monitor,
                              fcfv_error *error) {
    const int count = subdomains->nodes.count;
    for (int begin = 0; begin < count; begin += BATCH) {
        monitor_say(monitor, FCFV_EVENT_WORKING, "%s subdomains, %d of %d", doing, begin, count);
        TRY(monitor_check(monitor, error));
        TRY(run_batch(subdomains, job, begin, MIN(begin + BATCH, count), error));
    }
    return FCFV_OK;
}

/* A subdomain has every node of its elements. So each constraint keeps its whole row, and those of
 * a subdomain are independent if those of the matrix are. */
static fcfv_status choose_nodes(Subdomains *subdomains, const Parts *parts, int overlap,
                                fcfv_error *error) {
    const Matrix *matrix = subdomains->matrix;
    const Lists pattern = lists_of_pattern(matrix);
    subdomains->nodes = parts->nodes;
    for (int layer = 0; layer < overlap; layer++) {
        Lists inner = subdomains->nodes;
        TRY(lists_compose(&inner, &pattern, matrix->nodes, &subdomains->nodes, &subdomains->pool,
                          error));
        if (layer > 0)
            lists_release(&inner, &subdomains->pool);
    }
    const Lists *nodes = &subdomains->nodes;
    subdomains->on_rim = NEW(&subdomains->pool, bool, nodes->start[nodes->count]);
    return lists_colour(nodes, &pattern, &subdomains->colours, &subdomains->pool, error);
}

static bool *rim_of(const Subdomains *subdomains, int s) {
    return subdomains->on_rim + subdomains->nodes.start[s];
}

static fcfv_status analyse(Subdomains *subdomains, int s, Matrix *sub, fcfv_error *error) {
    rim_find(subdomains->matrix, list_items(&subdomains->nodes, s), sub, rim_of(subdomains, s));
    return lu_analyse(sub, NULL, &subdomains->analysis[s], error);
}

/* The wide blocks of modes make the matrix as dear to read as the factors. */
static bool has_couplings(const Subdomains *subdomains) {
    return subdomains->hints->degree_of && subdomains->precision == LU_SINGLE;
}

static void count_costs(Subdomains *subdomains) {
    const Matrix *matrix = subdomains->matrix;
    const Lists *nodes = &subdomains->nodes;
    for (int s = 0; s < nodes->count; s++) {
        Cost cost = cost_of_lu(subdomains->analysis[s], subdomains->precision);
        int unknowns = 0;
        for (int64_t k = nodes->start[s]; k < nodes->start[s + 1]; k++) {
            const int64_t *offset = matrix->offset + nodes->item[k];
            unknowns += node_size(matrix, nodes->item[k]);
            if (!has_couplings(subdomains))
                cost.apply += (double)(offset[1] - offset[0]) * sizeof(double);
        }
        cost_add(&subdomains->cost, cost);
        subdomains->most_unknowns = MAX(subdomains->most_unknowns, unknowns);
    }
    if (has_couplings(subdomains))
        subdomains->cost.apply += couplings_bytes(&subdomains->couplings);
    subdomains->cost.bytes += (double)subdomains->pool.bytes;
}

fcfv_status subdomains_analyse(Subdomains *subdomains, const Parts *parts, int overlap,
                               Monitor *monitor, fcfv_error *error) {
    subdomains->analysis = NEW(&subdomains->pool, LuAnalysis *, parts->nodes.count);
    subdomains->factors = NEW(&subdomains->pool, LuFactors *, parts->nodes.count);
    TRY(pool_check(&subdomains->pool, error));
    TRY(choose_nodes(subdomains, parts, overlap, error));
    TRY(run_on_all(subdomains, analyse, "analysing", monitor, error));
    if (has_couplings(subdomains))
        TRY(couplings_create(&subdomains->couplings, subdomains->matrix, &subdomains->nodes,
                             subdomains->on_rim, &subdomains->pool, error));
    count_costs(subdomains);
    return FCFV_OK;
}

void subdomains_free(Subdomains *subdomains) {
    for (int s = 0; s < subdomains->nodes.count; s++)
        lu_analysis_free(subdomains->analysis[s]);
    for (int w = 0; w < subdomains->workers; w++)
        lu_workspace_free(subdomains->worker[w].workspace);
    pool_free(&subdomains->pool);
    *subdomains = (Subdomains){0};
}

/* The number of threads may have grown since the last factorisation. */
static fcfv_status equip_workers(Subdomains *subdomains, fcfv_error *error) {
    Pool *pool = &subdomains->pool;
    const int threads = omp_get_max_threads();
    if (threads > subdomains->workers) {
        Worker *grown = pool_resize(pool, subdomains->worker, (size_t)threads, sizeof(Worker));
        if (!grown)
            return pool_check(pool, error);
        subdomains->worker = grown;
        subdomains->workers = threads;
    }
    for (int w = 0; w < subdomains->workers; w++) {
        Worker *worker = &subdomains->worker[w];
        if (worker->vector)
            continue;
        for (int s = 0; s < subdomains->nodes.count; s++)
            TRY(lu_workspace_fit(&worker->workspace, subdomains->analysis[s], subdomains->precision,
                                 error));
        worker->vector = NEW(pool, double, subdomains->most_unknowns);
    }
    return pool_check(pool, error);
}

static size_t factor_bytes(const Subdomains *subdomains, int s) {
    return lu_counts(subdomains->analysis[s]).factor_bytes[subdomains->precision];
}

/* One array gets huge pages, and holds the factors in the order in which a sweep reads them. */
static fcfv_status place_factors(Subdomains *subdomains, fcfv_error *error) {
    size_t bytes = 0;
    for (int s = 0; s < subdomains->nodes.count; s++)
        bytes += factor_bytes(subdomains, s);
    char *memory = NEW(&subdomains->pool, char, bytes);
    TRY(pool_check(&subdomains->pool, error));
    for (int k = 0; k < subdomains->nodes.count; k++) {
        const int s = subdomains->colours.item[k];
        subdomains->factors[s] =
            lu_factors_place(subdomains->analysis[s], subdomains->precision, memory);
        memory += factor_bytes(subdomains, s);
    }
    return FCFV_OK;
}

static fcfv_status factor(Subdomains *subdomains, int s, Matrix *sub, fcfv_error *error) {
    const int *node = list_items(&subdomains->nodes, s);
    submatrix_copy_values(subdomains->matrix, node, sub);
    rim_stiffen(subdomains->matrix, subdomains->hints, node, sub, rim_of(subdomains, s));
    if (subdomains->hints->degree_of)
        rim_damp(subdomains->matrix, node, sub, rim_of(subdomains, s));
    if (has_couplings(subdomains))
        couplings_copy_values(&subdomains->couplings, s, sub);
    return lu_factor(subdomains->factors[s], sub,
                     subdomains->worker[omp_get_thread_num()].workspace, error);
}

fcfv_status subdomains_factor(Subdomains *subdomains, Monitor *monitor, fcfv_error *error) {
    TRY(equip_workers(subdomains, error));
    if (!subdomains->factors[0])
        TRY(place_factors(subdomains, error));
    return run_on_all(subdomains, factor, "factoring", monitor, error);
}

static void correct(const Subdomains *subdomains, int s, const double *r, double *z) {
    const Worker *worker = &subdomains->worker[omp_get_thread_num()];
    const int *first = subdomains->matrix->first, *node = list_items(&subdomains->nodes, s);
    const int count = list_length(&subdomains->nodes, s);
    double *local = worker->vector;
    const bool replaces = has_couplings(subdomains);
    const double rim_share = subdomains->hints->degree_of ? 1 : RIM_SHARE;
    if (replaces)
        couplings_multiply(&subdomains->couplings, s, z, local);
    else
        matrix_multiply_rows(subdomains->matrix, node, count, z, local);
    for (int i = 0, k = 0; i < count; i++)
        for (int u = first[node[i]]; u < first[node[i] + 1]; u++, k++)
            local[k] = r[u] - local[k];
    lu_solve(subdomains->factors[s], local, local, worker->workspace);
    for (int i = 0, k = 0; i < count; i++) {
        const double share = rim_of(subdomains, s)[i] ? rim_share : 1;
        for (int u = first[node[i]]; u < first[node[i] + 1]; u++, k++)
            z[u] = replaces ? local[k] : z[u] + share * local[k];
    }
}

void subdomains_sweep(const Subdomains *subdomains, const double *r, double *z) {
    const Lists *colours = &subdomains->colours;
#pragma omp parallel num_threads(MIN(subdomains->workers, omp_get_max_threads()))
    for (int colour = 0; colour < colours->count; colour++) {
#pragma omp for schedule(dynamic)
        for (int64_t k = colours->start[colour]; k < colours->start[colour + 1]; k++)
            correct(subdomains, colours->item[k], r, z);
    }
}
