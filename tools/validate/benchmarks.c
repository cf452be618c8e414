/* What is compared in each case, and how closely. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "validate.h"

/* From the first row that starts with the key. */
static double published_value(const char *path, const char *key, const char *column) {
    const Csv table = read_published(path);
    return number_in(&table, csv_find(&table, key), column);
}

double coefficient(const Job *job, const char *boundary, size_t axis) {
    const Record *loads = records_find(&job->results.boundaries, boundary);
    return loads ? record_vector(loads, LOAD_COEFFICIENT)[axis] : NAN;
}

double probe_pressure(const Job *job, const char *probe) {
    const Record *values = records_find(&job->results.probes, probe);
    for (int place = PROBE_FIELDS; values && place < values->count; place++)
        if (strcmp(values->quantity[place].name, "pressure") == 0)
            return record_scalar(values, place);
    return NAN;
}

/* Where a table keeps u on the vertical centreline and v on the horizontal one. */
typedef struct {
    const char *path, *kind[2], *column;
} Centrelines;

static void compare_centrelines(const Job *job, Centrelines lines, double tolerance) {
    const Csv table = read_published(lines.path);
    double ours = NAN, theirs = NAN, worst = -1;
    char quantity[64] = "";
    fcfv_error fault;
    for (int axis = 0; axis < 2; axis++) {
        if (csv_find(&table, lines.kind[axis]) < 0)
            must(FAIL(&fault, FCFV_BAD_INPUT, "%s has no row %s", lines.path, lines.kind[axis]),
                 &fault);
        for (int row = 0; row < table.rows; row++) {
            if (strcmp(csv_field(&table, row, 0), lines.kind[axis]) != 0)
                continue;
            double x[3] = {0.5, 0.5, 0.5};
            fcfv_sample sample;
            x[1 - axis] = number_in(&table, row, "coord");
            fcfv_sample_points(job->solver, 1, x, &sample);
            const double published = number_in(&table, row, lines.column);
            const double error = fabs(sample.velocity[axis] - published);
            if (error > worst || isnan(error)) {
                worst = error;
                ours = sample.velocity[axis];
                theirs = published;
                snprintf(quantity, sizeof quantity, "worst: %c(%g, %g)", "uv"[axis], x[0], x[1]);
            }
        }
    }
    report_absolute(quantity, ours, theirs, tolerance);
}

static void cavity(const Job *job, const char *key, double tolerance) {
    const Centrelines botella = {REFERENCE "botella_peyret.csv", {"vertical", "horizontal"}, "vel"};
    const Centrelines erturk = {REFERENCE "erturk.csv", {"u", "v"}, "Re5000"};
    const Centrelines cube = {REFERENCE "cavity3d_re1000.csv", {"u", "v"}, "value"};
    compare_centrelines(job,
                        strcmp(key, "1000") == 0   ? botella
                        : strcmp(key, "5000") == 0 ? erturk
                                                   : cube,
                        tolerance);
}

static double dfg_value(const char *key) {
    return published_value(REFERENCE "dfg.csv", key, "value");
}

static void dfg_drag(const Job *job, const char *key, double percent) {
    report_relative("Cd", coefficient(job, "cylinder", 0), dfg_value(key), percent);
}

static void dfg_in_full(const Job *job, const char *key, double percent) {
    static const double LIFT_PERCENT = 2, PRESSURE_PERCENT = 0.15;
    dfg_drag(job, key, percent);
    report_relative("Cl", coefficient(job, "cylinder", 1), dfg_value("2D-1,Cl"), LIFT_PERCENT);
    report_relative("pressure difference",
                    probe_pressure(job, "front") - probe_pressure(job, "back"),
                    dfg_value("2D-1,dp"), PRESSURE_PERCENT);
}

static void dfg_drag_and_lift(const Job *job, const char *key, double percent) {
    const bool flat = fcfv_mesh_describe(job->mesh).dimension == 2;
    const double lift_percent = flat ? 2 : 5;
    dfg_drag(job, key, percent);
    report_relative("Cl", coefficient(job, "cylinder", 1), dfg_value(flat ? "2D-1,Cl" : "3D-1Z,Cl"),
                    lift_percent);
}

/* Hagen and Poiseuille's, for a unit diameter and mean speed, and a length of 5. */
static double exact_drop(const Job *job) {
    return 32 * 5 * job->spec->problem.kinematic_viscosity;
}

static fcfv_loads loads_on(const Job *job, const char *boundary) {
    return fcfv_boundary_loads(job->solver, fcfv_mesh_find_boundary(job->mesh, boundary), NULL);
}

double pipe_drop(const Job *job) {
    return loads_on(job, "inlet").mean_pressure / exact_drop(job);
}

static void round_pipe(const Job *job, const char *key, double percent) {
    (void)key;
    report_relative("drop over exact", pipe_drop(job), 1, percent);
    report_relative("wall force", loads_on(job, "wall").force[0], exact_drop(job) * M_PI / 4,
                    percent);
}

/* The first row for each body and Re is the one wanted: Tabata and Itakura's, or Gautier's. */
static void drag(const Job *job, const char *key, double percent) {
    const char *body = strncmp(key, "sphere", 6) == 0 ? "sphere" : "cylinder";
    report_relative("Cd", coefficient(job, body, 0),
                    published_value(REFERENCE "drag.csv", key, "Cd"), percent);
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
                        published_value(key, points[i].name, "x"), percent);
}

/* Each limit is at most three times the error that docs/validation.md records, so that a loss of
 * accuracy shows. A cavity's is a share of the lid's speed; the others are in percent. */
const Benchmark BENCHMARKS[] = {
    {"quick_cavity", cavity, "1000", 0.01},
    {"quick_dfg", dfg_drag, "2D-1,Cd", 0.1},
    {"quick_sphere", drag, "sphere,20", 1.5},
    {"cavity_1000", cavity, "1000", 0.002},
    {"cavity_5000_quads", cavity, "5000", 0.012},
    {"cavity_5000_triangles", cavity, "5000", 0.02},
    {"dfg_2d", dfg_in_full, "2D-1,Cd", 0.1},
    {"step_800", step, REFERENCE "gartling.csv", 1.5},
    {"cylinder_40", drag, "cylinder,40", 1},
    {"sphere_20", drag, "sphere,20", 0.5},
    /* The exception: we agree more closely than the reference is certain. The two published drags
     * differ by 0.23 %. */
    {"sphere_100", drag, "sphere,100", 0.25},
    {"dfg_3d", dfg_drag, "3D-1Z,Cd", 1},
    {"cube_1000", cavity, "cube", 0.02},
    {"high_pipe", round_pipe, "", 1},
    {"high_dfg_3d", dfg_drag_and_lift, "3D-1Z,Cd", 0.3},
    {"high_dfg_2d", dfg_drag_and_lift, "2D-1,Cd", 0.01},
    {"high_cavity_1000", cavity, "1000", 0.001},
    {"high_sphere", drag, "sphere,20", 0.5},
    {"high_cavity_5000", cavity, "5000", 0.01},
    {"graetz_axis", graetz, "pipe", 0.5},
    {"graetz_3d", graetz, "pipe", 2},
    {"two_streams", two_streams, "c", 0.01},
    {"time_dfg_ramp", dfg_ramp, "", 0.1},
    {"time_dfg_shedding", dfg_shedding, "", 0.3},
    {"time_womersley", womersley, "outlet.flow_rate", 1},
    {"axis_womersley", womersley, "xmax.flow_rate", 1},
    {"axis_sphere_100", drag, "sphere,100", 0.5},
    {"axis_sphere_in_tube", sphere_in_tube, "sphere,0.2,K", 0.5},
    {"axis_torque", rotating_sphere, "", 0.5},
    /* The laboratories differ among themselves by up to 27 % of their mean. */
    {"axis_nozzle", fda_nozzle, "u", 15},
};
const int BENCHMARK_COUNT = COUNT(BENCHMARKS);
