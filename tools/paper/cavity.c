/* The lid-driven cavity: centrelines, errors, the accuracy of the reference, and Newton's steps. */
#include <string.h>

#include "paper.h"

enum { POINTS = 2001, PLOT_EVERY = 5 }; /* along a line of data/paper/cavity.ini */
enum { VERTICAL, HORIZONTAL, LINES };

static const char *const LINE[LINES] = {"vertical", "horizontal"};
static const struct {
    int reynolds;
    const char *riemann;
} FLOWS[] = {{1000, "lf"}, {1000, "hll"}, {3200, "hll"}};

/* The velocity across each line, and the pressure less that at the centre. */
typedef struct {
    double velocity[LINES][POINTS], pressure[LINES][POINTS];
} Profiles;

static const Profiles *read_profiles(const char *run) {
    Profiles *profiles = ALLOCATE(Profiles, 1);
    for (int line = 0; line < LINES; line++) {
        const Csv csv = read_csv(run_path(run, TEXT("%s.csv", LINE[line])));
        if (csv.rows != POINTS)
            stop("%s should have %d points", csv.path, POINTS);
        const double centre = number_in(&csv, POINTS / 2, "p");
        for (int i = 0; i < POINTS; i++) {
            profiles->velocity[line][i] = number_in(&csv, i, line == VERTICAL ? "u" : "v");
            profiles->pressure[line][i] = number_in(&csv, i, "p") - centre;
        }
    }
    return profiles;
}

static void add_profiles(PaperTable *table, const char *name, const Profiles *profiles) {
    for (int i = 0; i < POINTS; i += PLOT_EVERY)
        TABLE_ROW(table, "%s,%g,%.6g,%.6g,%.6g,%.6g", name, i / (POINTS - 1.0),
                  profiles->velocity[VERTICAL][i], profiles->velocity[HORIZONTAL][i],
                  profiles->pressure[VERTICAL][i], profiles->pressure[HORIZONTAL][i]);
}

static double largest_difference(const double a[LINES][POINTS], const double b[LINES][POINTS]) {
    double largest = 0;
    for (int line = 0; line < LINES; line++)
        for (int i = 0; i < POINTS; i++)
            largest = fmax(largest, fabs(a[line][i] - b[line][i]));
    return largest;
}

static const char *differences(const Profiles *a, const Profiles *b) {
    return TEXT(FIVE "," FIVE, largest_difference(a->velocity, b->velocity),
                largest_difference(a->pressure, b->pressure));
}

static double interpolate(const double values[POINTS], double position) {
    const int i = MIN((int)(position * (POINTS - 1)), POINTS - 2);
    return values[i] + (position * (POINTS - 1) - i) * (values[i + 1] - values[i]);
}

/* The largest errors in velocity and pressure at Botella and Peyret's points. */
static void spectral_errors(const Profiles *profiles, double *velocity, double *pressure) {
    const Csv csv = read_csv("data/reference/botella_peyret.csv");
    *velocity = *pressure = 0;
    for (int row = 0; row < csv.rows; row++) {
        for (int line = 0; line < LINES; line++) {
            if (strcmp(text_in(&csv, row, "kind"), LINE[line]) != 0)
                continue;
            const double at = number_in(&csv, row, "coord");
            const double u = interpolate(profiles->velocity[line], at);
            const double p = interpolate(profiles->pressure[line], at);
            *velocity = fmax(*velocity, fabs(u - number_in(&csv, row, "vel")));
            *pressure = fmax(*pressure, fabs(p - number_in(&csv, row, "p")));
        }
    }
}

static void add_reference(PaperTable *table, int reynolds, int level, bool finest) {
    const char *run = TEXT("reference-%d-%d", reynolds, level);
    const Profiles *profiles = read_profiles(run);
    const char *change =
        level == 1
            ? ","
            : differences(profiles, read_profiles(TEXT("reference-%d-%d", reynolds, level - 1)));
    phrase_add(&table->lines, "%d,%.0f,%s", reynolds, number_at(run_summary(run), "cells"), change);
    if (reynolds != 1000) {
        TABLE_ROW(table, ",,,%s", UNCHECKED);
        return;
    }
    /* The bound falls at second order, as the error should. */
    const double bound = 0.02 / pow(4, level - 1);
    double velocity, pressure;
    spectral_errors(profiles, &velocity, &pressure);
    TABLE_ROW(table, "," FIVE "," FIVE ",%s", velocity, pressure,
              finest ? verdict(TEXT("%.2g", bound), fmax(velocity, pressure) <= bound) : UNCHECKED);
}

static void write_references(PaperTable *lines, int finest) {
    static const int REYNOLDS[] = {1000, 3200};
    PaperTable table = table_start(
        "cavity-reference",
        "The cavity's reference is our second-order scheme, where the paper's is Taylor-Hood on "
        "700 "
        "x 700 cells.\nLargest differences along the centrelines, from the mesh before and from "
        "Botella and Peyret (1998)",
        "Re,cells,velocity change,pressure change,velocity error,pressure error,tolerance,check");
    for (int r = 0; r < COUNT(REYNOLDS); r++) {
        for (int level = 1; level <= finest; level++)
            add_reference(&table, REYNOLDS[r], level, level == finest);
        add_profiles(lines, TEXT("reference-%d", REYNOLDS[r]),
                     read_profiles(TEXT("reference-%d-%d", REYNOLDS[r], finest)));
    }
    table_show(&table);
}

static void add_flow(PaperTable *table, PaperTable *lines, int flow, int finest,
                     int reference_level) {
    const int reynolds = FLOWS[flow].reynolds;
    const char *reference = TEXT("reference-%d-%d", reynolds, reference_level);
    const Profiles *reference_profiles = read_profiles(reference);
    const Csv distances = read_csv(run_path(reference, TEXT("distances-%d.csv", finest)));
    for (int s = 0; s < SCHEMES; s++) {
        double before = INFINITY;
        for (int level = 1; level <= finest; level++) {
            const char *run =
                TEXT("cavity-%s-%d-%s-%d", SCHEME[s], reynolds, FLOWS[flow].riemann, level);
            const Profiles *profiles = read_profiles(run);
            const int row = csv_find(&distances, run);
            phrase_add(&table->lines, "%d,%s,%s,%d," FIVE, reynolds, FLOWS[flow].riemann, SCHEME[s],
                       level, 1.0 / (24 << level));
            for (int v = 0; v < VARIABLES; v++)
                phrase_add(&table->lines, "," FIVE, number_in(&distances, row, VARIABLE[v]));
            const double error = number_in(&distances, row, "velocity");
            TABLE_ROW(table, ",%s,%s", differences(profiles, reference_profiles),
                      level == 1 ? UNCHECKED : verdict("velocity improves", error < before));
            before = error;
            add_profiles(lines, run, profiles);
        }
    }
}

void write_cavity(char **words) {
    PaperTable lines =
        table_start("cavity-profiles", "", "run,position,u,v,p_vertical,p_horizontal");
    PaperTable table = table_start(
        "cavity-errors",
        "Cavity: relative L2 errors without the two corner squares, and the largest errors along "
        "the centrelines",
        "Re,riemann,scheme,level,h," VARIABLE_COLUMNS
        ",line_velocity,line_pressure,tolerance,check");
    write_references(&lines, level_of(words[1]));
    for (int flow = 0; flow < COUNT(FLOWS); flow++)
        add_flow(&table, &lines, flow, level_of(words[0]), level_of(words[1]));
    table_show(&table);
    table_save(&lines);
}

void write_newton(char **words) {
    (void)words;
    const json_t *history[] = {
        json_at(run_summary("cavity-hybrid-1000-hll-1"), "newton.residuals"),
        json_at(run_summary("cavity-hybrid-1000-hll-1-frozen"), "newton.residuals")};
    PaperTable table =
        table_start("cavity-newton",
                    "Newton's residuals for hybrid on cavity mesh 1 at Re 1000, with the "
                    "stabilisation differentiated or frozen",
                    "step,exact,frozen");
    for (size_t i = 0; i < MAX(json_array_size(history[0]), json_array_size(history[1])); i++) {
        phrase_add(&table.lines, "%zu", i);
        for (int k = 0; k < COUNT(history); k++) {
            const json_t *residual = json_array_get(history[k], i);
            phrase_add(&table.lines, ",%s",
                       residual ? TEXT("%.4e", json_number_value(residual)) : "");
        }
        phrase_add(&table.lines, "\n");
    }
    table_show(&table);
}
