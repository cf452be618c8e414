/* What is compared in the unsteady cases. */
#include <complex.h>
#include <string.h>

#include "validate.h"

static const Signal *signal_named(const Job *job, const char *name) {
    static const Signal MISSING = {"", NAN, NAN, NAN, NAN, NAN, NULL};
    const Signals *signals = job->results.signals;
    for (int c = 0; signals && c < signals->count; c++)
        if (strcmp(signals->signal[c].name, name) == 0)
            return &signals->signal[c];
    return &MISSING;
}

static double published(const char *key) {
    const Csv table = read_published(REFERENCE "dfg_unsteady.csv");
    return number_in(&table, csv_find(&table, key), "value");
}

void dfg_ramp(const Job *job, const char *key, double percent) {
    (void)key;
    report_relative("largest Cd", signal_named(job, "cylinder.cd")->max, published("2D-3,Cd_max"),
                    percent);
    report_relative("largest Cl", signal_named(job, "cylinder.cl")->max, published("2D-3,Cl_max"),
                    1);
    report_relative("last pressure difference",
                    probe_pressure(job, "front") - probe_pressure(job, "back"),
                    published("2D-3,dp_8"), 0.5);
}

void dfg_shedding(const Job *job, const char *key, double percent) {
    (void)key;
    const Signal *lift = signal_named(job, "cylinder.cl");
    const ReferenceScales *scales = &job->results.scales;
    report_relative("Strouhal number", lift->frequency * scales->length / scales->velocity,
                    published("2D-2,St"), percent);
    report_relative("largest Cd", signal_named(job, "cylinder.cd")->max, published("2D-2,Cd_max"),
                    percent);
    report_relative("largest Cl", lift->max, published("2D-2,Cl_max"), 1);
}

/* By its power series, which loses under three digits at |z| = 10. */
static double complex bessel(int order, double complex z) {
    double complex term = order == 0 ? 1 : z / 2, sum = 0;
    for (int k = 1; k < 60; k++) {
        sum += term;
        term *= -z * z / (4 * k * (k + order));
    }
    return sum;
}

/* The gradient is cos(omega t), the radius 1/2, and the key names the outlet's flow rate. */
void womersley(const Job *job, const char *key, double percent) {
    const double omega = 2 * M_PI, radius = 0.5;
    const double complex z = radius * csqrt(-I * omega / job->spec->problem.kinematic_viscosity);
    const double complex exact =
        M_PI * radius * radius / (I * omega) * (1 - 2 * bessel(1, z) / (z * bessel(0, z)));
    const Signals *signals = job->results.signals;
    const double *flow = signal_named(job, key)->plotted;
    const double step = (signals->end - signals->plotted_from) / (PLOTTED_SAMPLES - 1);
    double complex ours = 0;
    for (int i = 0; flow && i < PLOTTED_SAMPLES; i++) {
        const double t = signals->plotted_from + i * step;
        if (t > signals->averaged_from)
            ours +=
                2 * step / (signals->end - signals->averaged_from) * flow[i] * cexp(-I * omega * t);
    }
    /* The samples are linear between steps, which is a filter with the gain sinc^2. */
    const double half_turn = omega * job->spec->time.step / 2;
    ours /= pow(sin(half_turn) / half_turn, 2);
    report_relative("amplitude of the flow rate", cabs(ours), cabs(exact), percent);
    report_absolute("its phase, in degrees", carg(ours) * 180 / M_PI, carg(exact) * 180 / M_PI, 1);
}
