/* What is compared in the cases with scalars. */
#include <stdio.h>

#include "validate.h"

static const double BALANCE = 1e-8;

static double published_nusselt(const char *kind, const char *key) {
    char row[32];
    snprintf(row, sizeof row, "%s,%s", kind, key);
    const Csv table = read_published(REFERENCE "heat.csv");
    return number_in(&table, csv_find(&table, row), "Nu");
}

static void report_balances(const Job *job) {
    for (int s = 0; s < job->results.scalar_count; s++) {
        const ScalarResults *scalar = &job->results.scalars[s];
        char quantity[64];
        snprintf(quantity, sizeof quantity, "imbalance of %s", scalar->name);
        report_absolute(quantity, record_scalar(&scalar->whole, WHOLE_IMBALANCE), 0, BALANCE);
    }
}

static void heated_cavity(const Job *job, const char *rayleigh, double percent) {
    const Record *cold = records_find(&job->results.scalars[0].boundaries, "xmax");
    report_relative("Nusselt number", record_scalar(cold, CARRIED_DIFFUSIVE),
                    published_nusselt("cavity", rayleigh), percent);
    report_balances(job);
}

void run_heated_cavities(void) {
    static const char *const RAYLEIGH[] = {"1e4", "1e5", "1e6", "1e7"};
    for (int r = 0; r < COUNT(RAYLEIGH); r++) {
        Settings settings = {0};
        char label[32];
        add_setting(&settings, "constants.Ra=%s", RAYLEIGH[r]);
        snprintf(label, sizeof label, "heated_cavity, Ra %s", RAYLEIGH[r]);
        run_case(&(Benchmark){"heated_cavity", heated_cavity, RAYLEIGH[r], 0.1}, label, settings);
    }
}

/* A scalar over one cross-section of a pipe of unit diameter along x. */
typedef struct {
    double mean, bulk, wall;
} CrossSection;

static double sample(const Job *job, const char *name, double x, double radius, double angle) {
    const Vector point = {x, radius * cos(angle), radius * sin(angle)};
    Vector value;
    fcfv_error error;
    must(fcfv_field_at_points(job->solver, name, 1, point, value, &error), &error);
    return value[0];
}

/* By the midpoint rule, on rings of equal area. */
static CrossSection cross_section(const Job *job, const char *name, double x) {
    enum { RINGS = 400, SPOKES = 24 };
    const int spokes = job->results.mesh_info.dimension == 3 ? SPOKES : 1;
    CrossSection section = {0};
    double flow = 0;
    for (int s = 0; s < spokes; s++) {
        const double angle = 2 * M_PI * s / spokes;
        for (int r = 0; r < RINGS; r++) {
            const double radius = sqrt((r + 0.5) / RINGS) / 2;
            const double u = sample(job, "velocity", x, radius, angle);
            const double value = sample(job, name, x, radius, angle);
            section.mean += value / (RINGS * spokes);
            section.bulk += u * value;
            flow += u;
        }
        section.wall += sample(job, name, x, 0.5, angle) / spokes;
    }
    section.bulk /= flow;
    return section;
}

/* T decays as exp(-rate x), and the wall takes what the flow and axial conduction lose. The wall's
 * flux of H is its diffusivity. */
void graetz(const Job *job, const char *key, double percent) {
    const double length = job->results.mesh_info.upper[0], near = 0.6 * length, far = 0.8 * length;
    const double peclet = 1 / job->spec->scalars[0].diffusivity;
    const CrossSection first = cross_section(job, "T", near), last = cross_section(job, "T", far);
    const double rate = log(first.bulk / last.bulk) / (far - near);
    report_relative("Nu, wall temperature", rate * (peclet + rate * last.mean / last.bulk) / 4,
                    published_nusselt(key, "T"), percent);
    const CrossSection heated = cross_section(job, "H", far);
    report_relative("Nu, wall flux", 1 / (heated.wall - heated.bulk), published_nusselt(key, "H"),
                    percent);
    report_balances(job);
}

void two_streams(const Job *job, const char *key, double tolerance) {
    const LineSamples *line = &job->results.lines[0];
    const double diffusivity = job->spec->scalars[0].diffusivity;
    double ours = 0, exact = 0;
    for (int p = 0; p < line->line->points; p++) {
        const double *x = &line->points[3 * p], value = sample(job, key, x[0], x[1], 0);
        const double wanted = erfc((0.5 - x[1]) / sqrt(4 * diffusivity * x[0])) / 2;
        if (fabs(value - wanted) > fabs(ours - exact) || isnan(value)) {
            ours = value;
            exact = wanted;
        }
    }
    report_absolute("worst point of a profile", ours, exact, tolerance);
    report_balances(job);
}
