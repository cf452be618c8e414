/* usage: judge TABLE.csv RUN_FOLDER..., from the project's root. Exits with 1 if a criterion is
 * missed, and with 2 if it could not judge. */
#include <math.h>
#include <stdio.h>

#include "base/output.h"
#include "trust.h"

static const char *const SCHEMES[] = {"hybrid", "original", "second-order", "high-order"};

static void print_percent(double share) {
    if (isnan(share))
        printf(" %10s", "-");
    else
        printf(" %8.3g %%", 100 * share);
}

/* Where there are no bars, the main quantity is enough. */
static void print_run(const Run *run) {
    for (int i = 0; i == 0 || (i < run->count && run->degree > 1); i++) {
        const Quantity *quantity = &run->quantities[i];
        if (i > 0)
            printf("%48s", "");
        else
            printf("%-25s %-12s %d %7d", run->name, run->scheme, run->degree, run->cells);
        if (!run->converged) {
            printf("  did not converge\n");
            return;
        }
        printf("  %-42s %12.6g", quantity->name, quantity->value);
        print_percent(quantity->error / quantity->scale);
        print_percent(quantity->bar / quantity->scale);
        if (i == 0)
            print_percent(run->doubt);
        printf("%s\n", i == 0 && run->warned ? "  warned" : "");
    }
}

static fcfv_status write_table(const char *path, const Run *runs, int count, fcfv_error *error) {
    Output output;
    TRY(output_open(&output, path, error));
    fprintf(output.file, "case,scheme,degree,cells,quantity,value,reference,uncertainty,"
                         "relative_error,bar,roughness,doubt,warned,main,scale,smooth,exact\n");
    for (const Run *run = runs; run < runs + count; run++)
        for (int i = 0; i < run->count; i++) {
            const Quantity *quantity = &run->quantities[i];
            fprintf(output.file, "%s,%s,%d,%d,%s,%.12g,%.12g,%g,%g,%g,%g,%g,%d,%d,%g,%d,%d\n",
                    run->name, run->scheme, run->degree, run->cells, quantity->name,
                    quantity->value, quantity->reference, quantity->uncertainty,
                    quantity->error / quantity->scale, quantity->bar, run->roughness, run->doubt,
                    run->warned, i == 0, quantity->scale, run->smooth, run->exact);
        }
    return output_close(&output, FCFV_OK, error);
}

static fcfv_status judge(Pool *pool, const char *table, char **folders, int count, int *misses,
                         fcfv_error *error) {
    Lists lists;
    TRY(csv_read(pool, "data/trust/cases.csv", &lists.cases, error));
    TRY(csv_read(pool, "data/trust/answers.csv", &lists.answers, error));
    Run *runs = NEW(pool, Run, count);
    TRY(pool_check(pool, error));
    printf("%-25s %-7s %6s %7s  %-42s %12s %10s %10s %10s\n", "case", "scheme", "degree", "cells",
           "quantity", "value", "error", "bar", "doubt");
    for (int i = 0; i < count; i++) {
        TRY(run_read(pool, &lists, folders[i], &runs[i], error));
        print_run(&runs[i]);
    }
    *misses = judge_bars(runs, count);
    for (size_t i = 0; i < sizeof SCHEMES / sizeof *SCHEMES; i++)
        *misses += judge_guard(runs, count, SCHEMES[i]);
    printf("\n%d runs; %d criteria missed.\n", count, *misses);
    return write_table(table, runs, count, error);
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fprintf(stderr,
                "There are no runs to judge. ONLY matches the cases of data/trust/cases.csv, "
                "and SCHEMES takes hybrid, original, second-order and degree1 to degree3.\n");
        return 2;
    }
    Pool pool = {0};
    fcfv_error error;
    int misses = 0;
    const fcfv_status status = judge(&pool, argv[1], argv + 2, argc - 2, &misses, &error);
    if (status != FCFV_OK)
        fprintf(stderr, "error: %s\n", error.message);
    pool_free(&pool);
    return status != FCFV_OK ? 2 : misses > 0;
}
