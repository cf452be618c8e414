/* The assembled residual against the plain reference kernel, at random states. */
#include "api/solver.h"
#include "base/random.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/reference_kernel.h"
#include "support/support.h"

/* Quadratic, so that any rule projects it alike, and without divergence, for closed domains. */
static void quadratic_datum(void *mesh, const double x[3], double value[3]) {
    value[0] = 0.3 + x[0] * x[1] - 0.4 * x[2] * x[2];
    value[1] = x[0] * x[0] - 0.5 * x[1] * x[1] + 0.2 * x[2];
    value[2] = ((Mesh *)mesh)->dimension == 3 ? 0.7 * x[0] * x[1] - 0.1 : 0;
}

/* Takes one number from the system's vector to a cell, or adds one the other way. */
typedef struct {
    const System *system;
    double *vector;
    bool adds;
} Transfer;

static void transfer_number(const Transfer *transfer, int index, double unit, double *number) {
    if (index >= 0 && transfer->adds)
        transfer->vector[index] += *number / unit;
    else if (index >= 0)
        *number = transfer->vector[index] * unit;
}

static void transfer_cell(Transfer transfer, int cell, double u_unit, double p_unit,
                          CellModes *modes) {
    const Layout *layout = &transfer.system->layout;
    const Mesh *mesh = transfer.system->on.mesh;
    const Unknown *u = &layout->unknowns.field[QUANTITY_VELOCITY];
    const int first = mesh->cell_start[cell], sides = mesh->cell_start[cell + 1] - first;
    for (int s = 0; s <= sides; s++) {
        const Site site = s < sides ? ON_FACES : ON_CELLS;
        const int item = s < sides ? mesh->cell_face[first + s] : cell;
        for (int j = 0; j < modes_on(u, site); j++)
            for (int a = 0; a < mesh->dimension; a++)
                transfer_number(&transfer,
                                mode_unknown(layout, QUANTITY_VELOCITY, site, item, a, j), u_unit,
                                s < sides ? &modes->face[s][j][a] : &modes->u[j][a]);
    }
    for (int l = 0; l < modes_on(&layout->unknowns.field[QUANTITY_PRESSURE], ON_CELLS); l++)
        transfer_number(&transfer, mode_unknown(layout, QUANTITY_PRESSURE, ON_CELLS, cell, 0, l),
                        p_unit, &modes->p[l]);
}

static void assemble_plainly(const Solver *solver, const fcfv_problem *problem, double *x,
                             double *residual, Pool *pool) {
    const System *system = &solver->system;
    const Mesh *mesh = solver->mesh;
    const double U = system->on.scales.velocity, P = system->on.scales.pressure;
    const double area = pow(system->on.scales.length, mesh->dimension - 1);
    const fcfv_condition **condition = NEW(pool, const fcfv_condition *, mesh->faces);
    for (int g = 0; g < mesh->groups; g++)
        for (int k = 0; k < mesh->group[g].faces; k++)
            condition[mesh->group[g].face[k]] = &problem->conditions[g];
    const ReferenceProblem reference = {mesh, solver->data.walls, system->on.degree, problem,
                                        condition};
    CellModes *state = NEW(pool, CellModes, 1), *equations = NEW(pool, CellModes, 1);
    for (int c = 0; c < mesh->cells; c++) {
        transfer_cell((Transfer){system, x, false}, c, U, P, state);
        state->p[0] += system_level(system, QUANTITY_PRESSURE, c);
        reference_residual(&reference, c, state, equations);
        transfer_cell((Transfer){system, residual, true}, c, P * area, U * area, equations);
    }
}

/* The mesh's boundaries take the kinds in turn. */
static void assert_kernels_agree(Mesh *mesh, int degree, const fcfv_condition_kind *kind,
                                 fcfv_equations equations, int curved_groups) {
    const fcfv_data datum = {.function = quadratic_datum, .context = mesh};
    Flow flow = flow_start(FCFV_HIGH_ORDER, 0.03);
    flow.problem.equations = equations;
    flow.problem.length = 0.7;
    flow.problem.velocity = 1.9;
    flow.problem.body_force = datum;
    for (int g = 0; g < mesh->groups; g++)
        flow_add(&flow, mesh->group[g].name, kind[g],
                 kind[g] == FCFV_SYMMETRY ? constant_data(0, 0, 0) : datum);
    Solver *solver = set_up_at_degree(mesh, &flow, degree);
    for (int g = 0; g < curved_groups; g++)
        ck_assert(is_curved(&solver->data, mesh->group[g].face[0]));

    System *system = &solver->system;
    const int n = system_size(system);
    Pool pool = {0};
    Random random = {(uint64_t)n};
    fcfv_error error;
    double *x = NEW(&pool, double, n), *tuned = NEW(&pool, double, n);
    double *plain = NEW(&pool, double, n), size = 0;
    for (int k = 0; k < n; k++)
        x[k] = random_between(&random, -1, 1);
    ASSERT_OK(assemble(system, &system->on.model, x, tuned, false, &error));
    assemble_plainly(solver, &flow.problem, x, plain, &pool);
    const int held = node_unknown(&system->layout, system->layout.pinned[0], QUANTITY_PRESSURE);
    for (int k = 0; k < n; k++)
        size += fabs(plain[k]) / n;
    for (int k = 0; k < n; k++)
        if (k != held && !(fabs(tuned[k] - plain[k]) < 1e-10 * size))
            ck_abort_msg("degree %d, equation %d of %d: %.15g, but the reference has %.15g", degree,
                         k, n, tuned[k], plain[k]);
    pool_free(&pool);
    fcfv_solver_free(solver);
}

static int most_degree(const Mesh *mesh) {
    return mesh->dimension == 2 ? 4 : 3;
}

/* A cube has all six kinds at once, and a square has them in two goes. Inner faces are warped. */
START_TEST(on_every_cell_type_degree_and_boundary_kind) {
    static const fcfv_condition_kind KINDS[] = {FCFV_VELOCITY, FCFV_PRESSURE, FCFV_OUTLET,
                                                FCFV_SYMMETRY, FCFV_TRACTION, FCFV_PSEUDO_TRACTION};
    Mesh *mesh = sample_mesh(_i, 2, 0.2);
    for (int degree = 1; degree <= most_degree(mesh); degree++)
        for (int first = 0; first + mesh->groups <= COUNT(KINDS); first += 2)
            assert_kernels_agree(mesh, degree, KINDS + first, FCFV_NAVIER_STOKES, 0);
    assert_kernels_agree(mesh, 1, KINDS, FCFV_STOKES, 0);
    fcfv_mesh_free(mesh);
}
END_TEST

/* Each of the convex and the concave wall moves, and then lets the fluid slip. */
START_TEST(on_curved_walls) {
    static const fcfv_condition_kind KINDS[2][4] = {
        {FCFV_VELOCITY, FCFV_SYMMETRY, FCFV_OUTLET, FCFV_VELOCITY},
        {FCFV_SYMMETRY, FCFV_VELOCITY, FCFV_SYMMETRY, FCFV_TRACTION}};
    Mesh *mesh = generated_mesh((fcfv_grid){FCFV_ANNULUS,
                                            (fcfv_cell_type)_i,
                                            {1, 12, _i <= FCFV_QUAD ? 0 : 2},
                                            .upper = {0, 0, 1},
                                            .radii = {1, 2}});
    const bool few_cells = _i <= FCFV_QUAD || _i == FCFV_HEXAHEDRON;
    for (int degree = 1; degree <= (few_cells ? most_degree(mesh) : 2); degree++)
        assert_kernels_agree(mesh, degree, KINDS[(degree + _i) % 2], FCFV_NAVIER_STOKES, 2);
    fcfv_mesh_free(mesh);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, on_every_cell_type_degree_and_boundary_kind, 0, SAMPLE_MESHES);
    tcase_add_loop_test(tests, on_curved_walls, FCFV_TRIANGLE, FCFV_PYRAMID + 1);
}
