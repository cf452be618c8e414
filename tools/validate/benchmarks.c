/* What is compared in each case, and how closely. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "validate.h"

static double coefficient(const Job *job, const char *boundary, size_t axis) {
    const Record *loads = records_find(&job->results.boundaries, boundary);
    return loads ? record_vector(loads, LOAD_COEFFICIENT)[axis] : NAN;
}

static double probe_pressure(const Job *job, const char *probe) {
    const Record *values = records_find(&job->results.probes, probe);
    for (int place = PROBE_FIELDS; values && place < values->count; place++)
        if (strcmp(values->quantity[place].name, "pressure") == 0)
            return record_scalar(values, place);
    return NAN;
}

/* Where a table keeps u on the vertical centreline and v on the horizontal one. */
typedef struct {
    const char *file, *key[2];
    int position, value; /* columns, after the key */
} Centrelines;

static void compare_centrelines(const Job *job, Centrelines table, double tolerance) {
    double ours = NAN, theirs = NAN;
    char quantity[64] = "";
    for (int axis = 0; axis < 2; axis++) {
        for (Published row = {.file = table.file, .key = table.key[axis]}; next_row(&row);) {
            double x[3] = {0.5, 0.5, 0.5};
            fcfv_sample sample;
            x[1 - axis] = row.number[table.position];
            fcfv_sample_points(job->solver, 1, x, &sample);
            if (fabs(sample.velocity[axis] - row.number[table.value]) <= fabs(ours - theirs))
                continue;
            ours = sample.velocity[axis];
            theirs = row.number[table.value];
            snprintf(quantity, sizeof quantity, "worst: %c(%g, %g)", "uv"[axis], x[0], x[1]);
        }
    }
    report_absolute(quantity, ours, theirs, tolerance);
}

static void cavity(const Job *job, const char *key, double tolerance) {
    const Centrelines botella = {"botella_peyret.csv", {"vertical", "horizontal"}, 1, 2};
    const Centrelines erturk = {"erturk.csv", {"u", "v"}, 0, 3};
    const Centrelines cube = {"cavity3d_re1000.csv", {"u", "v"}, 0, 1};
    compare_centrelines(job,
                        strcmp(key, "1000") == 0   ? botella
                        : strcmp(key, "5000") == 0 ? erturk
                                                   : cube,
                        tolerance);
}

static void dfg_drag(const Job *job, const char *key, double percent) {
    report_relative("Cd", coefficient(job, "cylinder", 0), published_value("dfg.csv", key),
                    percent);
}

static void dfg_in_full(const Job *job, const char *key, double percent) {
    dfg_drag(job, key, percent);
    report_relative("Cl", coefficient(job, "cylinder", 1), published_value("dfg.csv", "2D-1,Cl"),
                    3);
    report_relative("pressure difference",
                    probe_pressure(job, "front") - probe_pressure(job, "back"),
                    published_value("dfg.csv", "2D-1,dp"), 0.5);
}

/* The first row for each body and Re is the one wanted: Tabata and Itakura's, or Gautier's. */
static void drag(const Job *job, const char *key, double percent) {
    const char *body = strncmp(key, "sphere", 6) == 0 ? "sphere" : "cylinder";
    report_relative("Cd", coefficient(job, body, 0), published_value("drag.csv", key), percent);
}

typedef struct {
    double x, shear;
} WallPoint;

static int by_position(const void *a, const void *b) {
    const double gap = ((const WallPoint *)a)->x - ((const WallPoint *)b)->x;
    return (gap > 0) - (gap < 0);
}

/* The last place along a wall where the shear stress turns to this sign, or NaN. */
static double last_turn(const Job *job, const char *wall, double sign) {
    const int boundary = fcfv_mesh_find_boundary(job->mesh, wall);
    const int faces = fcfv_mesh_boundary(job->mesh, boundary).faces;
    WallPoint *point = calloc((size_t)faces, sizeof *point);
    if (!point)
        return NAN;
    for (int f = 0; f < faces; f++)
        point[f] = (WallPoint){fcfv_mesh_face(job->mesh, boundary, f).centre[0],
                               sign * fcfv_boundary_values(job->solver, boundary, f).shear[0]};
    qsort(point, (size_t)faces, sizeof *point, by_position);
    double turn = NAN;
    for (const WallPoint *a = point, *b = a + 1; b < point + faces; a++, b++)
        if (a->shear < 0 && b->shear >= 0)
            turn = a->x + (b->x - a->x) * a->shear / (a->shear - b->shear);
    free(point);
    return turn;
}

static void step(const Job *job, const char *key, double percent) {
    const struct {
        const char *name, *wall;
        double sign;
    } points[] = {{"lower_reattachment", "ymin", 1},
                  {"upper_separation", "ymax", -1},
                  {"upper_reattachment", "ymax", 1}};
    for (int i = 0; i < COUNT(points); i++)
        report_relative(points[i].name, last_turn(job, points[i].wall, points[i].sign),
                        published_value(key, points[i].name), percent);
}

const Benchmark BENCHMARKS[] = {
    {"quick_cavity", cavity, "1000", 0.01},      {"quick_dfg", dfg_drag, "2D-1,Cd", 0.1},
    {"quick_sphere", drag, "sphere,20", 2},      {"cavity_1000", cavity, "1000", 0.002},
    {"cavity_5000_quads", cavity, "5000", 0.02}, {"cavity_5000_triangles", cavity, "5000", 0.02},
    {"dfg_2d", dfg_in_full, "2D-1,Cd", 0.1},     {"step_800", step, "gartling.csv", 2},
    {"cylinder_40", drag, "cylinder,40", 1},     {"sphere_20", drag, "sphere,20", 2},
    {"sphere_100", drag, "sphere,100", 2},       {"dfg_3d", dfg_drag, "3D-1Z,Cd", 1},
    {"cube_1000", cavity, "cube", 0.02},
};
const int BENCHMARK_COUNT = COUNT(BENCHMARKS);
