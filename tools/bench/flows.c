/* The paper's cavity at Re 1000 and its sphere at Re 20, both with the `hybrid` scheme. */
#include <limits.h>

#include "api/solver.h"
#include "base/clock.h"
#include "bench.h"

typedef struct {
    double viscosity;
    int conditions;
    fcfv_condition condition[4];
} Setting;

static const Setting CAVITY = {
    0.001,
    2,
    {{.boundary = "ymax", .kind = FCFV_VELOCITY, .data.constant = {1, 0, 0}}, {.kind = FCFV_WALL}}};

static const Setting SPHERE = {
    0.05,
    4,
    {{.boundary = "inlet", .kind = FCFV_VELOCITY, .data.constant = {1, 0, 0}},
     {.boundary = "outlet", .kind = FCFV_TRACTION},
     {.boundary = "sides", .kind = FCFV_SYMMETRY},
     {.boundary = "sphere", .kind = FCFV_WALL}}};

static fcfv_mesh *mesh_of(const Case *flow) {
    fcfv_mesh *mesh = NULL;
    if (flow->sphere) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s.msh", flow->mesh_folder, flow->name);
        require(fcfv_mesh_read(flow->level == 1 ? "data/meshes/sphere1.msh.gz" : path, 1, &mesh,
                               &failure));
        return mesh;
    }
    const fcfv_grid grid = {.shape = FCFV_BOX,
                            .cells = FCFV_TRIANGLE,
                            .size = {24 << flow->level, 24 << flow->level},
                            .upper = {1, 1},
                            .first_layer = {0.01 / flow->level, 0.01 / flow->level}};
    require(fcfv_mesh_generate(&grid, &mesh, &failure));
    return mesh;
}

static Solver *solve(const Case *flow, fcfv_linear linear, fcfv_precision precision) {
    const Setting *setting = flow->sphere ? &SPHERE : &CAVITY;
    fcfv_problem problem = fcfv_problem_defaults();
    problem.kinematic_viscosity = setting->viscosity;
    problem.conditions = setting->condition;
    problem.condition_count = setting->conditions;
    problem.scheme = FCFV_HYBRID;
    problem.length = problem.velocity = 1;
    problem.linear = linear;
    problem.precision = precision;
    Solver *solver = NULL;
    require(fcfv_solver_create(mesh_of(flow), &solver, &failure));
    require(fcfv_solver_setup(solver, &problem, &failure));
    require(fcfv_solve(solver, &failure));
    return solver;
}

/* From the mesh to the converged solution, whose Jacobian is then saved for the others. */
void measure_whole_run(Case *flow, SolverKind unused) {
    (void)unused;
    const double start = clock_seconds();
    Solver *solver = solve(flow, races_plain_newton(flow) ? FCFV_DIRECT : FCFV_AUTO, FCFV_MIXED);
    keep_best(&flow->run.seconds, start);
    const fcfv_summary summary = fcfv_solver_summary(solver);
    flow->run.bytes = peak_bytes();
    flow->run.steps = summary.iterations;
    flow->run.factorizations = summary.factorizations;
    flow->run.direct = summary.linear == FCFV_DIRECT;
    flow->unknowns = (int)summary.unknowns;

    Problem scratch = {0};
    double *residual = allocate(&scratch, (size_t)flow->unknowns, sizeof(double));
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double assembling = clock_seconds();
        require(assemble(&solver->system, &solver->system.on.model, solver->system.x, residual,
                         true, &failure));
        keep_best(&flow->run.assembly, assembling);
        const double multiplying = clock_seconds();
        matrix_multiply(&solver->system.layout.matrix, solver->system.x, residual);
        keep_best(&flow->run.product, multiplying);
    }
    problem_save(flow->jacobian, &solver->system.layout.matrix);
}

void count_plain_steps(Case *flow, SolverKind unused) {
    (void)unused;
    flow->plain_steps = fcfv_solver_summary(solve(flow, FCFV_DIRECT, FCFV_DOUBLE)).iterations;
}
