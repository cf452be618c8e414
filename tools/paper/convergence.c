/* The flows with an exact solution, on the four families of meshes: Table 3, Stokes and Couette. */
#include <string.h>

#include "paper.h"

#define RESULT_COLUMNS VARIABLE_COLUMNS ",max_cell_flux,net_flux"

enum { TABLE3_LEVELS = 5 };

typedef struct {
    double least, most;
} Range;

static const Range FIRST_ORDER = {0.8, INFINITY};
/* The paper finds the order 1.3 for the pressure of these runs. */
static const char SUPERCONVERGENT[] = "stokes-hybrid-triangle-regular-";
static const Range SUPERCONVERGENT_ORDER = {1.15, 1.45};
static const double MOST_NET_FLUX = 1e-10;

static const char *run_name(const char *study, const char *scheme, MeshFamily family, int level) {
    return TEXT("%s-%s-%s-%s-%d", study, scheme, family.cells, family.mesh, level);
}

/* In the L2 norm, as in the paper. */
static double error_of(const char *run, int variable) {
    const Csv errors = read_csv(run_path(run, "errors.csv"));
    return number_in(&errors, 0, VARIABLE[variable]);
}

static double error_at_centroids(const char *run, int variable) {
    return number_at(run_summary(run), TEXT("errors.%s", VARIABLE[variable]));
}

/* Ends a row with the RESULT_COLUMNS. */
static void add_results(PaperTable *table, const char *name) {
    json_t *run = run_summary(name);
    for (int v = 0; v < VARIABLES; v++)
        phrase_add(&table->lines, "," FIVE, error_of(name, v));
    TABLE_ROW(table, "," FIVE ",%.1e", number_at(run, "mass.max_cell_flux"),
              number_at(run, "mass.net_flux"));
}

/* The side of a square, or the radial width of a cell. */
static double cell_size(const char *study, int level) {
    return 1.0 / ((strcmp(study, "stokes") == 0 ? 8 : 4) << level);
}

static void add_flux(PaperTable *table, const Csv *paper, MeshFamily family, int level) {
    json_t *run = run_summary(run_name("stokes", "hybrid", family, level));
    const double flux = number_at(run, "mass.max_cell_flux"), net = number_at(run, "mass.net_flux");
    const char *key = TEXT("%s,%s,%d", family.cells, family.mesh, level);
    const int row = csv_find(paper, key);
    const char *theirs = row < 0 ? "" : text_in(paper, row, "flux"), *check = UNCHECKED;
    if (row >= 0)
        check = strcmp(family.mesh, "regular") == 0
                    ? within_last_digit(flux, theirs)
                    : within_factor(flux, number_in(paper, row, "flux"), 2);
    TABLE_ROW(table, "%s,%.4e,%.4e,%s,%s,%.1e,%s", key, cell_size("stokes", level), flux, theirs,
              check, net, verdict(TEXT("%g", MOST_NET_FLUX), fabs(net) <= MOST_NET_FLUX));
}

void write_table3(char **words) {
    (void)words;
    const Csv paper = read_csv("data/paper/table3.csv");
    PaperTable table = table_start(
        "table3", "Table 3. Stokes flow by hybrid: the largest cell mass flux, and the sum of all",
        "cells,mesh,level,h,largest,paper,tolerance,check,sum,tolerance,check");
    for (int f = 0; f < FAMILIES; f++)
        for (int level = 1; level <= TABLE3_LEVELS; level++)
            add_flux(&table, &paper, FAMILY[f], level);
    table_show(&table);
}

static void add_orders(PaperTable *table, const char *coarse, const char *fine) {
    const bool special = strstr(fine, SUPERCONVERGENT);
    const Range pressure = special ? SUPERCONVERGENT_ORDER : FIRST_ORDER;
    bool met = true;
    for (int v = 0; v < VARIABLES; v++) {
        const double order = log2(error_of(coarse, v) / error_of(fine, v));
        const Range range = strstr(VARIABLE[v], "pressure") ? pressure : FIRST_ORDER;
        met = met && order >= range.least && order <= range.most;
        phrase_add(&table->lines, "," FIVE, order);
    }
    const char *more = special ? TEXT("; pressure %g to %g", pressure.least, pressure.most) : "";
    TABLE_ROW(table, ",%s", verdict(TEXT("at least %g%s", FIRST_ORDER.least, more), met));
}

static void add_centroid_orders(PaperTable *table, const char *coarse, const char *fine) {
    for (int v = 0; v < VARIABLES; v++)
        phrase_add(&table->lines, "," FIVE,
                   log2(error_at_centroids(coarse, v) / error_at_centroids(fine, v)));
    phrase_add(&table->lines, "\n");
}

static void write_error_table(const char *study, const char *title, int finest) {
    PaperTable table = table_start(TEXT("%s-errors", study), TEXT("%s: relative L2 errors", title),
                                   "scheme,cells,mesh,level,h," RESULT_COLUMNS);
    for (int s = 0; s < SCHEMES; s++) {
        for (const MeshFamily *family = FAMILY; family < FAMILY + FAMILIES; family++) {
            for (int level = 1; level <= finest; level++) {
                phrase_add(&table.lines, "%s,%s,%s,%d," FIVE, SCHEME[s], family->cells,
                           family->mesh, level, cell_size(study, level));
                add_results(&table, run_name(study, SCHEME[s], *family, level));
            }
        }
    }
    table_show(&table);
}

static void write_order_tables(const char *study, const char *title, int finest) {
    const char *heading = TEXT("%s: orders between meshes %d and %d", title, finest - 1, finest);
    PaperTable orders = table_start(TEXT("%s-orders", study), heading,
                                    "scheme,cells,mesh," VARIABLE_COLUMNS ",tolerance,check");
    PaperTable at_centroids = table_start(TEXT("%s-orders-centroids", study),
                                          TEXT("%s, of the errors at centroids only", heading),
                                          "scheme,cells,mesh," VARIABLE_COLUMNS);
    for (int s = 0; s < SCHEMES; s++) {
        for (const MeshFamily *family = FAMILY; family < FAMILY + FAMILIES; family++) {
            const char *coarse = run_name(study, SCHEME[s], *family, finest - 1);
            const char *fine = run_name(study, SCHEME[s], *family, finest);
            const char *key = TEXT("%s,%s,%s", SCHEME[s], family->cells, family->mesh);
            phrase_add(&orders.lines, "%s", key);
            add_orders(&orders, coarse, fine);
            phrase_add(&at_centroids.lines, "%s", key);
            add_centroid_orders(&at_centroids, coarse, fine);
        }
    }
    table_show(&orders);
    table_show(&at_centroids);
}

static void write_convergence(const char *study, const char *title, int finest) {
    write_error_table(study, title, finest);
    write_order_tables(study, title, finest);
}

void write_stokes(char **words) {
    write_convergence("stokes", "Stokes flow", level_of(words[0]));
}

void write_couette(char **words) {
    write_convergence("couette", "Couette flow", level_of(words[0]));
}

void write_sensitivity(char **words) {
    PaperTable table = table_start("stokes-tau", "", "cells,level,tau_p," RESULT_COLUMNS);
    for (const MeshFamily *family = FAMILY; family < FAMILY + FAMILIES; family++) {
        if (strcmp(family->mesh, "regular") != 0)
            continue;
        for (int level = 1; level <= level_of(words[0]); level++) {
            const char *base = run_name("stokes", "hybrid", *family, level);
            for (const char *rest = words[1], *tau; (tau = next_word(&rest));) {
                phrase_add(&table.lines, "%s,%d,%s", family->cells, level, tau);
                add_results(&table, TEXT("%s-%s", base, tau));
            }
        }
    }
    table_save(&table);
}
