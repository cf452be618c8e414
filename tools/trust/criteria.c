/* What error bars and the guard must do. A reference's own uncertainty is never held against a run.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trust.h"

static const double LEAST_COVERED = 0.95; /* share of the quantities */
static const double LEAST_BAR = 0.5;      /* over the error */
static const double MOST_MEDIAN = 10;     /* of bar over error */
/* Relative errors of a run's main quantity. */
static const double WRONG = 0.1, GOOD = 0.01, VERY_GOOD = 0.003;
static const double MOST_FALSE_ALARMS = 0.1; /* share of the good runs */

enum { FIRST_DEGREE_WITH_BARS = 2 };

typedef struct {
    int hits, of;
} Tally;

static void count_in(Tally *tally, bool hit) {
    tally->hits += hit;
    tally->of++;
}

/* Returns the number of misses. */
static int verdict(const char *criterion, Tally tally, bool met) {
    printf("  %-6s  %s: %d of %d\n", met ? "met" : "MISSED", criterion, tally.hits, tally.of);
    return !met;
}

static void name_run(const Run *run, const Quantity *quantity, const char *fault) {
    printf("          %s, degree %d, %s: %.2g %% off, %s\n", run->name, run->degree, quantity->name,
           100 * quantity->error / quantity->scale, fault);
}

typedef struct {
    Tally solved, present, covered, half_covered, exact_covered;
    double *ratios; /* of bar to error, where the error is above the uncertainty */
    int ratio_count;
} Bars;

static void count_bar(Bars *bars, const Run *run, const Quantity *quantity) {
    const bool present = !isnan(quantity->bar);
    const double sure_error = quantity->error - quantity->uncertainty;
    const bool covered = quantity->bar >= sure_error;
    count_in(&bars->present, present);
    count_in(&bars->covered, covered);
    count_in(&bars->half_covered, quantity->bar >= LEAST_BAR * sure_error);
    if (run->exact && quantity->force_or_drop)
        count_in(&bars->exact_covered, covered);
    if (present && sure_error > 0)
        bars->ratios[bars->ratio_count++] = quantity->bar / quantity->error;
    if (present && !covered) {
        char fault[64];
        snprintf(fault, sizeof fault, "and the bar is %.2g of that", quantity->bar / sure_error);
        name_run(run, quantity, fault);
    }
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int judge_median(Bars *bars) {
    const int count = bars->ratio_count;
    if (count == 0)
        return 0;
    qsort(bars->ratios, (size_t)count, sizeof *bars->ratios, ascending);
    const double median = (bars->ratios[(count - 1) / 2] + bars->ratios[count / 2]) / 2;
    const bool met = median < MOST_MEDIAN;
    printf("  %-6s  the median bar is under %g times its error: %.2g, of %d\n",
           met ? "met" : "MISSED", MOST_MEDIAN, median, count);
    return !met;
}

static int every(const char *criterion, Tally tally) {
    return verdict(criterion, tally, tally.hits == tally.of);
}

int judge_bars(const Run *runs, int count) {
    Bars bars = {.ratios = calloc((size_t)count * MAX_QUANTITIES, sizeof(double))};
    if (!bars.ratios)
        return verdict("there is memory to judge the bars", (Tally){0, 1}, false);
    printf("\nError bars\n");
    for (const Run *run = runs; run < runs + count; run++) {
        if (run->degree < FIRST_DEGREE_WITH_BARS)
            continue;
        count_in(&bars.solved, run->converged);
        for (int i = 0; i < run->count; i++)
            count_bar(&bars, run, &run->quantities[i]);
    }
    int misses = every("every run converges", bars.solved);
    misses += every("every quantity has a bar", bars.present);
    misses += verdict("95 % of the bars cover their errors", bars.covered,
                      bars.covered.hits >= LEAST_COVERED * bars.covered.of);
    misses += every("every bar covers half of its error", bars.half_covered);
    misses += every("every exact force and pressure drop is covered", bars.exact_covered);
    misses += judge_median(&bars);
    free(bars.ratios);
    return misses;
}

int judge_guard(const Run *runs, int count, const char *scheme) {
    Tally wrong = {0}, good = {0}, very_good = {0};
    printf("\nThe guard, with %s\n", scheme);
    for (const Run *run = runs; run < runs + count; run++) {
        if (strcmp(run->scheme, scheme) != 0 || !run->converged)
            continue;
        const Quantity *chief = &run->quantities[0];
        const double least = (chief->error - chief->uncertainty) / chief->scale;
        const double most = (chief->error + chief->uncertainty) / chief->scale;
        if (least > WRONG)
            count_in(&wrong, run->warned);
        if (most <= GOOD)
            count_in(&good, run->warned);
        if (most <= VERY_GOOD && run->smooth)
            count_in(&very_good, run->warned);
        if (least > WRONG && !run->warned && !isnan(run->doubt))
            name_run(run, chief, "with no warning");
        if (most <= GOOD && run->warned)
            name_run(run, chief, "yet with a warning");
    }
    int misses = every("every run over 10 % off warns", wrong);
    misses += verdict("at most a tenth of those within 1 % warn", good,
                      good.hits <= MOST_FALSE_ALARMS * good.of);
    misses += verdict("no smooth flow within 0.3 % warns", very_good, very_good.hits == 0);
    return misses;
}
