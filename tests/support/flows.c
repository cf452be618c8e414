#include "support/flows.h"

#include "support/support.h"

Flow flow_start(fcfv_scheme scheme, double viscosity) {
    Flow flow = {.problem = fcfv_problem_defaults()};
    flow.problem.scheme = scheme;
    flow.problem.kinematic_viscosity = viscosity;
    flow.problem.length = flow.problem.velocity = 1;
    return flow;
}

void flow_add(Flow *flow, const char *boundary, fcfv_condition_kind kind, fcfv_data data) {
    flow->conditions[flow->problem.condition_count++] =
        (fcfv_condition){.boundary = boundary, .kind = kind, .data = data};
}

fcfv_data constant_data(double x, double y, double z) {
    return (fcfv_data){.constant = {x, y, z}};
}

const fcfv_problem *flow_problem(Flow *flow) {
    flow->problem.conditions = flow->conditions;
    return &flow->problem;
}

Flow cavity_flow(fcfv_scheme scheme, double reynolds) {
    Flow flow = flow_start(scheme, 1 / reynolds);
    flow_add(&flow, "ymax", FCFV_VELOCITY, constant_data(1, 0, 0));
    flow_add(&flow, NULL, FCFV_WALL, constant_data(0, 0, 0));
    return flow;
}

fcfv_solver *set_up_at_degree(const fcfv_mesh *mesh, Flow *flow, int degree) {
    fcfv_error error;
    fcfv_solver *solver = NULL;
    ASSERT_OK(fcfv_solver_create(mesh, &solver, &error));
    if (degree > 0)
        ASSERT_OK(fcfv_solver_set(solver, "degree", degree, &error));
    ASSERT_OK(fcfv_solver_setup(solver, flow_problem(flow), &error));
    return solver;
}

fcfv_solver *set_up_flow(const fcfv_mesh *mesh, Flow *flow) {
    return set_up_at_degree(mesh, flow, 0);
}

fcfv_solver *solve_at_degree(const fcfv_mesh *mesh, Flow *flow, int degree) {
    fcfv_error error;
    fcfv_solver *solver = set_up_at_degree(mesh, flow, degree);
    ASSERT_OK(fcfv_solve(solver, &error));
    return solver;
}

fcfv_solver *solve_flow(const fcfv_mesh *mesh, Flow *flow) {
    return solve_at_degree(mesh, flow, 0);
}

fcfv_errors flow_errors(const fcfv_solver *solver, const Flow *flow) {
    fcfv_error error;
    fcfv_errors errors;
    ASSERT_OK(fcfv_measure_errors(solver, &flow->velocity, &flow->pressure, &errors, &error));
    return errors;
}

fcfv_loads loads_on(const fcfv_solver *solver, const fcfv_mesh *mesh, const char *boundary) {
    const int index = fcfv_mesh_find_boundary(mesh, boundary);
    ck_assert_int_ge(index, 0);
    return fcfv_boundary_loads(solver, index, NULL);
}

fcfv_sample sample_at(const fcfv_solver *solver, double x, double y, double z) {
    fcfv_sample sample;
    fcfv_sample_points(solver, 1, (const double[]){x, y, z}, &sample);
    return sample;
}
