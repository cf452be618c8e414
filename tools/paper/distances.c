/* The relative L2 distance of cavity runs from a reference run. The squares at the ends of the lid,
 * where the flow is singular, are left out, and both pressures get zero mean over the rest. */
#include "flow/state.h"
#include "paper.h"

static const double CORNER = 0.05;

enum { CELL_U, FACE_U, CELL_P, FACE_P, STRESS }; /* as in VARIABLE */
/* A cell's centroid, and a step from it towards +x, -x, +y and -y. */
enum { PROBES = 5 };

typedef struct {
    Pool scratch;
    const Solver *solver, *reference;
    FlowState state;
    fcfv_sample *at_cell;                     /* [cells * PROBES] */
    double mean, reference_mean;              /* of the pressure */
    double error[VARIABLES], size[VARIABLES]; /* weighted sums of squares */
} Comparison;

static bool counts(const Vector x) {
    return x[1] < 1 - CORNER || (x[0] > CORNER && x[0] < 1 - CORNER);
}

/* Half the inradius, so that the probes stay inside the cell. */
static double probe_step(const Mesh *mesh, int cell) {
    double perimeter = 0;
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++)
        perimeter += mesh->face_area[mesh->cell_face[k]];
    return mesh->cell_volume[cell] / perimeter;
}

static fcfv_sample *sample_reference(Comparison *comparison, int count, Vector *points) {
    fcfv_sample *samples = NEW(&comparison->scratch, fcfv_sample, count);
    must(pool_check(&comparison->scratch, &fault));
    fcfv_sample_points(comparison->reference, count, points[0], samples);
    return samples;
}

static void sample_cells(Comparison *comparison) {
    const Mesh *mesh = comparison->solver->mesh;
    Vector *points = NEW(&comparison->scratch, Vector, mesh->cells * PROBES);
    must(pool_check(&comparison->scratch, &fault));
    for (int c = 0; c < mesh->cells; c++) {
        Vector *probe = points + c * PROBES;
        for (int k = 0; k < PROBES; k++)
            set_scaled(probe[k], 1, mesh->cell_centre[c]);
        for (int k = 1; k < PROBES; k++)
            probe[k][(k - 1) / 2] += (k % 2 ? 1 : -1) * probe_step(mesh, c);
    }
    comparison->at_cell = sample_reference(comparison, mesh->cells * PROBES, points);
}

static void find_means(Comparison *comparison) {
    const Mesh *mesh = comparison->solver->mesh;
    double volume = 0, sum = 0, reference_sum = 0;
    for (int c = 0; c < mesh->cells; c++) {
        const double weight = counts(mesh->cell_centre[c]) ? mesh->cell_volume[c] : 0;
        volume += weight;
        sum += weight * comparison->state.cell_pressure[c];
        reference_sum += weight * comparison->at_cell[c * PROBES].pressure;
    }
    comparison->mean = sum / volume;
    comparison->reference_mean = reference_sum / volume;
}

static void add(Comparison *comparison, int variable, double weight, double ours, double theirs) {
    comparison->error[variable] += weight * (ours - theirs) * (ours - theirs);
    comparison->size[variable] += weight * theirs * theirs;
}

static void add_cell(Comparison *comparison, int c) {
    const Mesh *mesh = comparison->solver->mesh;
    const fcfv_sample *probe = comparison->at_cell + c * PROBES;
    const double volume = mesh->cell_volume[c];
    CellValues values;
    Tensor G = {{0}}, stress, reference_stress;
    flow_cell_values(comparison->solver, c, &values);
    add(comparison, CELL_P, volume, comparison->state.cell_pressure[c] - comparison->mean,
        probe->pressure - comparison->reference_mean);
    for (int a = 0; a < 2; a++) {
        add(comparison, CELL_U, volume, values.u[a], probe->velocity[a]);
        for (int b = 0; b < 2; b++)
            G[a][b] = (probe[2 * b + 1].velocity[a] - probe[2 * b + 2].velocity[a]) /
                      (2 * probe_step(mesh, c));
    }
    deviatoric_stress(1, values.G, stress);
    deviatoric_stress(1, G, reference_stress);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            add(comparison, STRESS, volume, stress[a][b], reference_stress[a][b]);
}

static void add_faces(Comparison *comparison) {
    const Mesh *mesh = comparison->solver->mesh;
    const FlowState *state = &comparison->state;
    const fcfv_sample *at_face = sample_reference(comparison, mesh->faces, mesh->face_centre);
    for (int f = 0; f < mesh->faces; f++) {
        if (!counts(mesh->face_centre[f]))
            continue;
        add(comparison, FACE_P, mesh->face_area[f], state->face_pressure[f] - comparison->mean,
            at_face[f].pressure - comparison->reference_mean);
        for (int a = 0; a < 2 && !mesh_on_boundary(mesh, f); a++)
            add(comparison, FACE_U, mesh->face_area[f], state->face_velocity[f][a],
                at_face[f].velocity[a]);
    }
}

static void add_run(Table *table, const Solver *reference, const char *run) {
    Job *job = run_load(run);
    const Mesh *mesh = job->mesh;
    Comparison comparison = {.solver = job->solver, .reference = reference};
    must(state_allocate(mesh, &comparison.scratch, &comparison.state, &fault));
    state_export(job->solver, &comparison.state);
    sample_cells(&comparison);
    find_means(&comparison);
    for (int c = 0; c < mesh->cells; c++)
        if (counts(mesh->cell_centre[c]))
            add_cell(&comparison, c);
    add_faces(&comparison);
    phrase_add(&table->lines, "%s", run);
    for (int v = 0; v < VARIABLES; v++)
        phrase_add(&table->lines, ",%.8g", sqrt(comparison.error[v] / comparison.size[v]));
    phrase_add(&table->lines, "\n");
    pool_free(&comparison.scratch);
    job_free(job);
}

void write_distances(char **words) {
    const Job *reference = run_load(words[0]);
    Table table = table_start(TEXT("runs/%s/distances-%d", words[0], level_of(words[1])), "",
                              "run," VARIABLE_COLUMNS);
    for (const char *rest = words[2], *run; (run = next_word(&rest));)
        add_run(&table, reference->solver, run);
    table_save(&table);
}
