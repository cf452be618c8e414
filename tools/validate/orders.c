/* The orders of `high-order` on distorted meshes, beside the formal ones: k + 2 for the velocity,
 * and k + 1 for the pressure. */
#include <stdio.h>

#include "validate.h"

/* By how much each may differ, on meshes that solve in seconds. */
static const double VELOCITY_SLACK = 0.4, PRESSURE_SLACK = 0.3;

/* Blocks along each side of the coarse mesh. The fine one has twice as many. Moving their nodes
 * would warp the faces of prisms and pyramids, and meshes this fine would reach the error that this
 * leaves: see docs/validation.md. */
static const struct {
    const char *cells;
    int dimension, blocks;
    double distort;
} MESHES[] = {{"triangle", 2, 16, 0.15},  {"quad", 2, 16, 0.15}, {"tetrahedron", 3, 4, 0.15},
              {"hexahedron", 3, 4, 0.15}, {"prism", 3, 4, 0},    {"pyramid", 3, 4, 0}};

static double coarse_velocity, coarse_pressure;

static void keep_errors(const Job *job, const char *key, double tolerance) {
    (void)key, (void)tolerance;
    coarse_velocity = record_scalar(&job->results.errors, L2_VELOCITY);
    coarse_pressure = record_scalar(&job->results.errors, L2_PRESSURE);
}

static void compare_orders(const Job *job, const char *key, double tolerance) {
    (void)key, (void)tolerance;
    const Record *fine = &job->results.errors;
    const int degree = fcfv_solver_degree(job->solver);
    report_absolute("velocity order", log2(coarse_velocity / record_scalar(fine, L2_VELOCITY)),
                    degree + 2, VELOCITY_SLACK);
    report_absolute("pressure order", log2(coarse_pressure / record_scalar(fine, L2_PRESSURE)),
                    degree + 1, PRESSURE_SLACK);
}

static bool solve_on(int mesh, int blocks, int degree, Compare compare) {
    const bool flat = MESHES[mesh].dimension == 2;
    Settings settings = {0};
    add_setting(&settings, "mesh.cells=%s", MESHES[mesh].cells);
    if (flat)
        add_setting(&settings, "mesh.size=%d %d", blocks, blocks);
    else
        add_setting(&settings, "mesh.size=%d %d %d", blocks, blocks, blocks);
    add_setting(&settings, "mesh.distort=%g", MESHES[mesh].distort);
    add_setting(&settings, "model.degree=%d", degree);
    char label[64];
    snprintf(label, sizeof label, "%s, k=%d", MESHES[mesh].cells, degree);
    return run_case(&(Benchmark){flat ? "orders_2d" : "orders_3d", .compare = compare}, label,
                    settings);
}

void run_orders(void) {
    for (int mesh = 0; mesh < COUNT(MESHES); mesh++)
        for (int degree = 1; degree <= 2; degree++)
            if (solve_on(mesh, MESHES[mesh].blocks, degree, keep_errors))
                solve_on(mesh, 2 * MESHES[mesh].blocks, degree, compare_orders);
}
