/* Orders, factors and solves a Matrix Market system. */
#include "base/memory.h"
#include "base/numeric.h"
#include "base/pool.h"
#include "base/random.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/json.h"

typedef struct {
    Pool pool;
    bool json, in_double;
    fcfv_matrix *matrix;
    fcfv_lu *lu;
} LuJob;

/* Random, so that a singular matrix has no solution; and of the size of each row. */
static void make_right_side(const fcfv_csr *csr, double *b) {
    Random random = {1};
    for (int i = 0; i < csr->size; i++) {
        for (int64_t k = csr->start[i]; k < csr->start[i + 1]; k++)
            b[i] = fmax(b[i], fabs(csr->value[k]));
        b[i] *= random_between(&random, -1, 1);
    }
}

static const char *precision_name(const fcfv_lu_statistics *facts) {
    return facts->precision == FCFV_MIXED ? "mixed" : "double";
}

static json_t *facts_json(const fcfv_csr *csr, const fcfv_lu_statistics *facts) {
    json_t *seconds = json_pack("{s:f, s:f, s:f, s:f}", "order", facts->order_seconds, "analyse",
                                facts->analyse_seconds, "factor", facts->factor_seconds, "solve",
                                facts->solve_seconds);
    return json_pack("{s:i, s:I, s:I, s:f, s:i, s:s, s:i, s:i, s:o, s:o, s:f, s:f}", "unknowns",
                     csr->size, "nonzeros", (json_int_t)csr->start[csr->size], "factor_entries",
                     (json_int_t)facts->factor_entries, "factor_flops", facts->factor_flops,
                     "moved_rows", facts->moved_rows, "precision", precision_name(facts),
                     "perturbed_pivots", facts->perturbed_pivots, "iterations", facts->iterations,
                     "residual", json_measure(facts->residual), "seconds", seconds, "memory_mb",
                     facts->memory_needed / 1e6, "peak_mb", memory_peak() / 1e6);
}

static void print_facts(const fcfv_csr *csr, const fcfv_lu_statistics *facts) {
    const long long entries = csr->start[csr->size];
    printf("%-10s %d unknowns, %lld entries\n", "matrix", csr->size, entries);
    if (facts->moved_rows > 0)
        printf("%-10s %d rows moved, to put large entries on the diagonal\n", "matching",
               facts->moved_rows);
    printf("%-10s %lld entries, a fill of %.2f; %.3g flops; %d pivots perturbed\n", "factors",
           (long long)facts->factor_entries, (double)facts->factor_entries / (double)entries,
           facts->factor_flops, facts->perturbed_pivots);
    printf("%-10s %s\n", "precision", precision_name(facts));
    printf("%-10s order %.3f, analyse %.3f, factor %.3f, solve %.3f\n", "seconds",
           facts->order_seconds, facts->analyse_seconds, facts->factor_seconds,
           facts->solve_seconds);
    printf("%-10s %.0f MB estimated for the solver; %.0f MB at the peak, with the input\n",
           "memory", ceil(facts->memory_needed / 1e6), memory_peak() / 1e6);
    printf("%-10s %.1e, after %d steps of refinement\n", "residual", facts->residual,
           facts->iterations);
}

static fcfv_status solve(LuJob *job, const fcfv_csr *csr, fcfv_error *error) {
    double *b = NEW(&job->pool, double, csr->size);
    TRY(pool_check(&job->pool, error));
    make_right_side(csr, b);
    TRY(fcfv_lu_analyse(csr, job->in_double ? FCFV_DOUBLE : FCFV_MIXED, &job->lu, error));
    TRY(fcfv_lu_factor(job->lu, csr->value, error));
    return fcfv_lu_solve(job->lu, b, b, error);
}

static fcfv_status solve_and_print(int argc, char **argv, LuJob *job, fcfv_error *error) {
    const Flag flags[] = {{"--json", .present = &job->json},
                          {"--double", .present = &job->in_double}};
    const Syntax syntax = {flags, COUNT(flags), "one Matrix Market file", 1, 1};
    Words operands;
    TRY(arguments_parse(argc, argv, &syntax, &operands, error));
    TRY(fcfv_matrix_read(operands.word[0], &job->matrix, error));
    const fcfv_csr csr = fcfv_matrix_arrays(job->matrix);
    const fcfv_status status = solve(job, &csr, error);
    if (status != FCFV_OK) {
        error_prefix(error, "%s", operands.word[0]);
        return status == FCFV_SINGULAR ? FCFV_BAD_INPUT : status;
    }
    const fcfv_lu_statistics facts = fcfv_lu_describe(job->lu);
    if (job->json)
        return console_json(facts_json(&csr, &facts), error);
    print_facts(&csr, &facts);
    return FCFV_OK;
}

int command_lu(int argc, char **argv) {
    LuJob job = {0};
    fcfv_error error;
    const fcfv_status status = solve_and_print(argc, argv, &job, &error);
    fcfv_lu_free(job.lu);
    fcfv_matrix_free(job.matrix);
    pool_free(&job.pool);
    return console_finish(status, &error);
}
