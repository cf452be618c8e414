/* Non-Newtonian fluids and porous zones, against exact solutions. */
#include <stdio.h>
#include <stdlib.h>

#include "validate.h"

static const double CONSISTENCY = 0.1; /* K, in the cases of a power law */

static double pressure_drop(const Job *job) {
    return record_scalar(&job->results.overall, OVERALL_PRESSURE_DROP);
}

/* The duct is one across, and its mean speed is one. */
static void power_law(const Job *job, const char *index, double percent) {
    const double n = strtod(index, NULL), length = job->results.mesh_info.upper[0];
    const bool pipe = job->results.mesh_info.dimension == 3 || fcfv_mesh_axis(job->mesh) >= 0;
    const double wall_stress = CONSISTENCY * pow(2 * ((pipe ? 3 : 2) + 1 / n), n);
    report_relative("pressure drop", pressure_drop(job), (pipe ? 4 : 2) * length * wall_stress,
                    percent);
}

static double bingham_rate(double m, double stress) {
    double low = 0, high = stress;
    for (int k = 0; k < 60; k++) {
        const double rate = (low + high) / 2;
        *(rate - expm1(-m * rate) < stress ? &low : &high) = rate;
    }
    return low;
}

/* The shear rate is integrated from the wall, by the midpoint rule. */
static void bingham(const Job *job, const char *m, double percent) {
    enum { STEPS = 20000, STEPS_PER_SAMPLE = 200 };
    double u = 0, flow = 0, ours = 0, exact = 0;
    for (int k = 1; k <= STEPS; k++) {
        const double y = 1 - (k - 0.5) / STEPS, rise = bingham_rate(strtod(m, NULL), 2 * y) / STEPS;
        u += rise;
        flow += 2 * y * rise;
        if (k % STEPS_PER_SAMPLE != 0)
            continue;
        fcfv_sample sample;
        fcfv_sample_points(job->solver, 1, (Vector){2, 1 - (double)k / STEPS}, &sample);
        if (fabs(sample.velocity[0] - u) > fabs(ours - exact)) {
            ours = sample.velocity[0];
            exact = u;
        }
    }
    report_relative("flow rate", record_scalar(job->results.outlet, LOAD_FLOW_RATE), flow, percent);
    report_absolute("worst u / plug speed", ours / u, exact / u, percent / 100);
}

/* The gradient over the viscosity, in a channel of unit width at a mean speed of one. */
static double brinkman_gradient(double permeability) {
    const double layer = sqrt(permeability);
    return 1 / (permeability * (1 - 2 * layer * tanh(0.5 / layer)));
}

static void brinkman(const Job *job, const char *key, double percent) {
    (void)key;
    report_relative("pressure drop", pressure_drop(job),
                    brinkman_gradient(job->spec->zones[0].permeability), percent);
}

/* Between walls, the sum of the developed flows leaves out the changes of profile at the plug. */
static void porous_plug(const Job *job, const char *key, double percent) {
    const PorousZone *plug = &job->spec->zones[0];
    const double nu = job->spec->problem.kinematic_viscosity;
    const double exact = strcmp(key, "slip") == 0
                             ? nu / plug->permeability + plug->forchheimer
                             : nu * (brinkman_gradient(plug->permeability) + 3 * 12);
    report_relative("pressure drop", pressure_drop(job), exact, percent);
}

/* The values end with NULL. Each is the benchmark's key too, unless that is given. */
static void run_series(Benchmark benchmark, const char *constant, const char *const *values,
                       Settings common) {
    for (const char *key = benchmark.key; *values; values++) {
        Settings settings = common;
        char label[64];
        add_setting(&settings, "constants.%s=%s", constant, *values);
        snprintf(label, sizeof label, "%s, %s%s%s %s", benchmark.name, key ? key : "",
                 key ? ", " : "", constant, *values);
        benchmark.key = key ? key : *values;
        run_case(&benchmark, label, settings);
    }
}

#define VALUES(...) ((const char *const[]){__VA_ARGS__, NULL})

void run_materials(void) {
    const Settings none = {0};
    Settings slip = {0};
    add_setting(&slip, "boundary default.type=slip");
    add_setting(&slip, "constants.F=100");
    run_series((Benchmark){"power_law_channel", power_law, NULL, 0.5}, "n",
               VALUES("0.3", "0.5", "1.5"), none);
    run_series((Benchmark){"power_law_axis", power_law, NULL, 0.5}, "n",
               VALUES("0.3", "0.5", "1.5"), none);
    run_series((Benchmark){"bingham", bingham, NULL, 1}, "m", VALUES("100", "1e4"), none);
    run_series((Benchmark){"brinkman", brinkman, NULL, 0.5}, "K",
               VALUES("100", "1e-2", "1e-3", "1e-4", "1e-5", "1e-6", "1e-8"), none);
    run_series((Benchmark){"porous_plug", porous_plug, "slip", 0.5}, "K", VALUES("1e-3", "1e-8"),
               slip);
    run_series((Benchmark){"porous_plug", porous_plug, "walls", 0.5}, "K", VALUES("1e-6", "1e-8"),
               none);
}

void run_power_law_3d(void) {
    run_series((Benchmark){"power_law_3d", power_law, NULL, 0.5}, "n", VALUES("0.3", "0.5", "1.5"),
               (Settings){0});
}
