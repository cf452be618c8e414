/* What is compared in the axisymmetric cases. Their spheres have the radius 1/2, in a fluid of unit
 * viscosity. */
#include <stdio.h>
#include <string.h>

#include "validate.h"

static const double RADIUS = 0.5;

static fcfv_loads loads_on_sphere(const Job *job) {
    return fcfv_boundary_loads(job->solver, fcfv_mesh_find_boundary(job->mesh, "sphere"), NULL);
}

void sphere_in_tube(const Job *job, const char *key, double percent) {
    const Csv table = read_published(REFERENCE "confined_stokes.csv");
    report_relative("drag over Stokes's", loads_on_sphere(job).force[0] / (6 * M_PI * RADIUS),
                    number_in(&table, csv_find(&table, key), "value"), percent);
}

void rotating_sphere(const Job *job, const char *key, double percent) {
    (void)key;
    report_relative("torque", loads_on_sphere(job).moment[0], 8 * M_PI * pow(RADIUS, 3), percent);
}

/* Each speed on the axis, beside the mean of the laboratories' measurements. */
void fda_nozzle(const Job *job, const char *key, double percent) {
    const Csv table = read_published(REFERENCE "fda_nozzle_re500.csv");
    for (int row = 0; row < table.rows; row++) {
        if (strcmp(csv_field(&table, row, 0), key) != 0)
            continue;
        const double x[3] = {number_in(&table, row, "z")};
        char quantity[64];
        fcfv_sample sample;
        fcfv_sample_points(job->solver, 1, x, &sample);
        snprintf(quantity, sizeof quantity, "speed at x = %g mm", 1000 * x[0]);
        report_relative(quantity, sample.velocity[0], number_in(&table, row, "mean"), percent);
    }
}
