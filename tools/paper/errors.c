/* The relative L2 errors of a 2D run, as integrals: a computed value is constant in its cell or on
 * its face, while the true one varies. A run's summary compares at centroids only.
 *
 * The truth is the case's exact solution or, for the cavity, a reference run. There the squares at
 * the ends of the lid, where the flow is singular, are left out, and both pressures get zero mean
 * over the rest. */
#include <string.h>

#include "api/solver.h"
#include "paper.h"
#include "problem/data.h"
#include "results/fields.h"
#include "system/snapshot.h"

static const double CORNER = 0.05;

enum { CELL_U, FACE_U, CELL_P, FACE_P, STRESS }; /* as in VARIABLE */
/* A point, and for the gradient a step from it towards +x, -x, +y and -y. */
enum { PROBES = 5 };

typedef struct {
    Pool scratch;
    const Job *job;
    const Solver *reference; /* or NULL */
    Snapshot state;
    double level, true_level;                 /* what the pressures are measured from */
    double error[VARIABLES], size[VARIABLES]; /* integrals of squares */
} Comparison;

static bool counts(const Comparison *comparison, const Vector x) {
    return !comparison->reference || x[1] < 1 - CORNER || (x[0] > CORNER && x[0] < 1 - CORNER);
}

static fcfv_sample *sample_truth(Comparison *comparison, int count, Vector *x) {
    fcfv_sample *truth = NEW(&comparison->scratch, fcfv_sample, count);
    must(pool_check(&comparison->scratch, &fault));
    if (comparison->reference) {
        fcfv_sample_points(comparison->reference, count, x[0], truth);
        return truth;
    }
    const fcfv_data velocity = field_data(&comparison->job->spec->exact_velocity);
    const fcfv_data pressure = field_data(&comparison->job->spec->exact_pressure);
    for (int i = 0; i < count; i++) {
        Vector value;
        data_evaluate(comparison->job->mesh, &velocity, x[i], truth[i].velocity);
        data_evaluate(comparison->job->mesh, &pressure, x[i], value);
        truth[i].pressure = value[0];
    }
    return truth;
}

/* Short enough to stay inside the cell. */
static double probe_step(const Mesh *mesh, int cell) {
    return mesh->cell_volume[cell] / (4 * mesh_cell_surface(mesh, cell));
}

static fcfv_sample *probe_cells(Comparison *comparison, const Quadrature *rule) {
    Vector *x = NEW(&comparison->scratch, Vector, rule->points * PROBES);
    must(pool_check(&comparison->scratch, &fault));
    for (int i = 0; i < rule->points; i++) {
        const double step = probe_step(comparison->job->mesh, rule->owner[i]);
        for (int k = 0; k < PROBES; k++)
            memcpy(x[i * PROBES + k], rule->x[i], sizeof(Vector));
        for (int k = 1; k < PROBES; k++)
            x[i * PROBES + k][(k - 1) / 2] += k % 2 ? step : -step;
    }
    return sample_truth(comparison, rule->points * PROBES, x);
}

/* A closed domain leaves the level of the pressure open, so the means are made to agree. */
static void find_levels(Comparison *comparison, const Quadrature *rule, const fcfv_sample *truth) {
    double volume = 0, sum = 0, true_sum = 0;
    for (int i = 0; i < rule->points; i++) {
        const double weight = counts(comparison, rule->x[i]) ? rule->weight[i] : 0;
        volume += weight;
        sum += weight * comparison->state.value[QUANTITY_PRESSURE][ON_CELLS][rule->owner[i]];
        true_sum += weight * truth[i * PROBES].pressure;
    }
    comparison->true_level = comparison->reference ? true_sum / volume : 0;
    if (comparison->job->solver->data.piece[0].closed)
        comparison->level = (sum - true_sum) / volume + comparison->true_level;
}

static void add(Comparison *comparison, int variable, double weight, double ours, double truth) {
    comparison->error[variable] += weight * (ours - truth) * (ours - truth);
    comparison->size[variable] += weight * truth * truth;
}

static void add_in_cell(Comparison *comparison, int cell, double weight, const fcfv_sample *probe) {
    const double step = probe_step(comparison->job->mesh, cell);
    CellValues values;
    Tensor G = {{0}}, stress, true_stress;
    system_cell_values(&comparison->job->solver->system, cell, &values);
    add(comparison, CELL_P, weight,
        comparison->state.value[QUANTITY_PRESSURE][ON_CELLS][cell] - comparison->level,
        probe->pressure - comparison->true_level);
    for (int a = 0; a < 2; a++) {
        add(comparison, CELL_U, weight, values.mean.u[a], probe->velocity[a]);
        for (int b = 0; b < 2; b++)
            G[a][b] = (probe[2 * b + 1].velocity[a] - probe[2 * b + 2].velocity[a]) / (2 * step);
    }
    deviatoric_stress(1, (const Vector *)values.mean.G, stress);
    deviatoric_stress(1, (const Vector *)G, true_stress);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            add(comparison, STRESS, weight, stress[a][b], true_stress[a][b]);
}

static void add_cells(Comparison *comparison) {
    const Quadrature rule = cell_quadrature(comparison->job->mesh, &comparison->scratch);
    const fcfv_sample *truth = probe_cells(comparison, &rule);
    find_levels(comparison, &rule, truth);
    for (int i = 0; i < rule.points; i++)
        if (counts(comparison, rule.x[i]))
            add_in_cell(comparison, rule.owner[i], rule.weight[i], truth + i * PROBES);
}

static void add_faces(Comparison *comparison) {
    const Snapshot *state = &comparison->state;
    const Quadrature rule = face_quadrature(comparison->job->mesh, &comparison->scratch);
    const fcfv_sample *truth = sample_truth(comparison, rule.points, rule.x);
    for (int i = 0; i < rule.points; i++) {
        const int face = rule.owner[i];
        if (!counts(comparison, rule.x[i]))
            continue;
        add(comparison, FACE_P, rule.weight[i],
            state->value[QUANTITY_PRESSURE][ON_FACES][face] - comparison->level,
            truth[i].pressure - comparison->true_level);
        for (int a = 0; a < 2 && comparison->job->solver->data.kind[face] != FACE_VELOCITY; a++)
            add(comparison, FACE_U, rule.weight[i],
                snapshot_at(state, QUANTITY_VELOCITY, ON_FACES, face)[a], truth[i].velocity[a]);
    }
}

static void add_run(PaperTable *table, const Solver *reference, const char *run) {
    Job *job = run_load(run);
    Comparison comparison = {.job = job, .reference = reference};
    must(snapshot_take(&job->solver->system, &comparison.scratch, &comparison.state, &fault));
    add_cells(&comparison);
    add_faces(&comparison);
    phrase_add(&table->lines, "%s", run);
    for (int v = 0; v < VARIABLES; v++)
        phrase_add(&table->lines, ",%.8g", sqrt(comparison.error[v] / comparison.size[v]));
    phrase_add(&table->lines, "\n");
    pool_free(&comparison.scratch);
    job_free(job);
}

void write_errors(char **words) {
    PaperTable table = table_start(TEXT("runs/%s/errors", words[0]), "", "run," VARIABLE_COLUMNS);
    add_run(&table, NULL, words[0]);
    table_save(&table);
}

void write_distances(char **words) {
    const Job *reference = run_load(words[0]);
    PaperTable table = table_start(TEXT("runs/%s/distances-%d", words[0], level_of(words[1])), "",
                                   "run," VARIABLE_COLUMNS);
    for (const char *rest = words[2], *run; (run = next_word(&rest));)
        add_run(&table, reference->solver, run);
    table_save(&table);
}
