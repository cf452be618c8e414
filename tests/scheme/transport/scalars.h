/* Shorthands for tests of scalars. A field is a function of a point and a time. */
#ifndef TESTS_TRANSPORT_SCALARS_H
#define TESTS_TRANSPORT_SCALARS_H

#include "api/solver.h"
#include "support/flows.h"
#include "support/meshes.h"
#include "support/support.h"
#include "system/scalars.h"

typedef struct {
    double (*at)(const double *x, double time);
} Field;

static inline void sample_field(void *field, double time, int count, const double *points,
                                double *values) {
    for (int i = 0; i < count; i++)
        values[i] = ((const Field *)field)->at(points + 3 * i, time);
}

static inline Solver *solver_with(const Mesh *mesh, int degree, const char *name, double kappa) {
    fcfv_error error;
    Solver *solver;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    if (degree > 0)
        ASSERT_OK(fcfv_solver_set(solver, "degree", degree, &error));
    ASSERT_OK(fcfv_scalar_add(solver, name, kappa, &error));
    return solver;
}

static inline void give(Solver *solver, const char *name, fcfv_scalar_input input,
                        const char *boundary, double value) {
    fcfv_error error;
    ASSERT_OK(fcfv_scalar_set(solver, name, input, boundary, value, &error));
}

static inline void give_field(Solver *solver, const char *name, fcfv_scalar_input input,
                              const char *boundary, Field *field) {
    fcfv_error error;
    ASSERT_OK(fcfv_scalar_vary(solver, name, input, boundary, sample_field, field, true, &error));
}

static inline void make_buoyant(Solver *solver, const char *name, const Vector force,
                                double reference) {
    fcfv_error error;
    ASSERT_OK(fcfv_scalar_set_buoyancy(solver, name, force, reference, &error));
}

static inline Flow closed_box(double viscosity) {
    Flow flow = flow_start(FCFV_HIGH_ORDER, viscosity);
    flow.problem.length = flow.problem.velocity = 0;
    flow_add(&flow, "xmin", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, "xmax", FCFV_WALL, constant_data(0, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

static inline double straight_layers(const double *x, double time) {
    (void)time;
    return x[1];
}

static inline void solve_with(Solver *solver, Flow *flow) {
    fcfv_error error;
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(flow), &error));
    ASSERT_OK(fcfv_solve(solver, &error));
}

static inline void step_to(Solver *solver, double end) {
    fcfv_error error;
    while (fcfv_solver_time(solver) < end)
        ASSERT_OK(fcfv_step(solver, end, &error));
}

/* The root mean square of the error. */
static inline double scalar_error(const System *system, int scalar, Field exact, double time) {
    const Mesh *mesh = system->on.mesh;
    double sum = 0, volume = 0;
    for (int c = 0; c < mesh->cells; c++) {
        static RulePoint point[4096];
        static ScalarValue value[COUNT(point)];
        ck_assert_int_le(mesh_cell_rule(mesh, c, 6, NULL), COUNT(point));
        const int points = mesh_cell_rule(mesh, c, 6, point);
        system_scalar_evaluate(system, scalar, c, mesh->cell_centre[c], point, points, value);
        for (int q = 0; q < points; q++) {
            add_scaled(point[q].x, 1, mesh->cell_centre[c]);
            sum += point[q].weight * pow(value[q].value - exact.at(point[q].x, time), 2);
            volume += point[q].weight;
        }
    }
    return sqrt(sum / volume);
}

static inline ScalarLoad load_on(const Solver *solver, int scalar, const char *boundary) {
    const Group *group = &solver->mesh->group[fcfv_mesh_find_boundary(solver->mesh, boundary)];
    ScalarLoad sum = {0};
    for (int k = 0; k < group->faces; k++) {
        const ScalarLoad load = system_scalar_load(&solver->system, scalar, group->face[k], 0);
        sum.area += load.area;
        sum.integral += load.integral;
        sum.flow += load.flow;
        sum.first += load.first;
        sum.flux += load.flux;
        sum.diffusive += load.diffusive;
    }
    return sum;
}

/* What leaves and grows less what is made, over the sizes of those. */
static inline double imbalance(const Solver *solver, int scalar) {
    const Mesh *mesh = solver->mesh;
    double sum = 0, size = 0;
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        const double flux = system_scalar_load(&solver->system, scalar, f, 0).flux;
        sum += flux;
        size += fabs(flux);
    }
    for (int c = 0; c < mesh->cells; c++) {
        const ScalarGain gain = system_scalar_gain(&solver->system, scalar, c);
        sum += gain.growth - gain.source;
        size += fabs(gain.growth) + fabs(gain.source);
    }
    return fabs(sum) / size;
}

#endif
