/* The periodic cases: arrays of bodies, a decaying vortex, and a sector of an annulus. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "validate.h"

enum { SECTORS = 8 };

static double load(const Job *job, const char *boundary, LoadPlace place, int component) {
    const Record *loads = records_find(&job->results.boundaries, boundary);
    return loads && record_has(loads, place) ? record_vector(loads, place)[component] : NAN;
}

/* The key is the row's start, such as "spheres,0.125". The cell and the viscosity are of size 1. */
static void array_drag(const Job *job, const char *key, double percent) {
    const Csv table = read_published(REFERENCE "periodic_arrays.csv");
    const int row = csv_find(&table, key);
    const double radius = cbrt(3 * number_in(&table, row, "phi") / (4 * M_PI));
    const double K = job->results.mesh_info.dimension == 2
                         ? load(job, "xmin", LOAD_PRESSURE_DROP, 0)
                         : 1 / (6 * M_PI * radius * load(job, "xmax", LOAD_FLOW_RATE, 0));
    report_relative("K", K, number_in(&table, row, "K"), percent);
}

static void run_array(const char *bodies, const char *fraction) {
    char name[32], key[32], label[32];
    snprintf(name, sizeof name, "periodic_%s", bodies);
    snprintf(key, sizeof key, "%s,%s", bodies, fraction);
    snprintf(label, sizeof label, "%s at %s", bodies, fraction);
    Settings settings = {0};
    add_setting(&settings, "mesh.file=%s/meshes/%s_%s.msh", build_folder(), bodies, fraction);
    run_case(&(Benchmark){name, array_drag, key, 0.5}, label, settings);
}

/* The amplitude is the projection on the first velocity, over a uniform grid of points. */
static void vortex_decay(const Job *job, const char *key, double percent) {
    enum { POINTS = 64 };
    (void)key;
    double product = 0, square = 0;
    for (int i = 0; i < POINTS; i++) {
        for (int j = 0; j < POINTS; j++) {
            const Vector x = {2 * M_PI * (i + 0.5) / POINTS, 2 * M_PI * (j + 0.5) / POINTS};
            const Vector u = {sin(x[0]) * cos(x[1]), -cos(x[0]) * sin(x[1])};
            fcfv_sample sample;
            fcfv_sample_points(job->solver, 1, x, &sample);
            product += dot(sample.velocity, u);
            square += dot(u, u);
        }
    }
    report_relative("decay rate", -log(product / square) / fcfv_solver_time(job->solver),
                    2 * job->spec->problem.kinematic_viscosity, percent);
}

static struct { double torque, rise; } annulus = {NAN, NAN};

static double pressure_rise(const Job *job) {
    return probe_pressure(job, "far") - probe_pressure(job, "near");
}

static void keep_annulus(const Job *job, const char *key, double percent) {
    (void)key;
    annulus.torque = load(job, "inner", LOAD_MOMENT, 2);
    annulus.rise = pressure_rise(job);
    report_relative("torque", annulus.torque,
                    -16 * M_PI / 3 * job->spec->problem.kinematic_viscosity, percent);
}

static void compare_sector(const Job *job, const char *key, double percent) {
    (void)key;
    report_relative("torque, against annulus", SECTORS * load(job, "inner", LOAD_MOMENT, 2),
                    annulus.torque, percent);
    report_relative("pressure rise, likewise", pressure_rise(job), annulus.rise, percent);
}

void run_periodic(void) {
    static const char *const CYLINDERS[] = {"0.10", "0.20", "0.30", "0.40", "0.50", "0.60"};
    run_case(&(Benchmark){"periodic_taylor_green", vortex_decay, "", 0.1}, "Taylor-Green vortex",
             (Settings){0});
    run_case(&(Benchmark){"periodic_annulus", keep_annulus, "", 0.01}, "Couette annulus",
             (Settings){0});
    run_case(&(Benchmark){"periodic_sector", compare_sector, "", 1e-4}, "Couette sector",
             (Settings){0});
    for (int k = 0; k < COUNT(CYLINDERS); k++)
        run_array("cylinders", CYLINDERS[k]);
    run_array("spheres", "0.125");
    run_array("spheres", "0.343");
}
