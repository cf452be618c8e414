/* The solver behind the public handle, and what the files of this folder do with it. */
#ifndef FLOW_SOLVER_H
#define FLOW_SOLVER_H

#include "flow/layout.h"
#include "flow/scales.h"
#include "linear/linear.h"

typedef struct fcfv_solver {
    Pool pool; /* holds the solver itself and its history */
    const Mesh *mesh;
    bool *warped; /* [cells], or NULL if every face is flat */
    Monitor monitor;

    fcfv_problem problem; /* without its conditions and its force, which are in `data` */
    FlowData data;
    Scales scales;
    Model model;

    /* The rest is set while `linear` is. */
    Layout layout;
    LinearSolver *linear;
    double *x;               /* the dimensionless unknowns */
    double *weight;          /* of each equation in the norm of the residual */
    bool has_guess;          /* x is not at rest */
    double solved_viscosity; /* the kinematic viscosity that x is a solution for, or 0 */

    fcfv_summary summary;
    LinearStatistics linear_before; /* at the last set-up */
    double *residuals;
    int residual_capacity;
    char reason[256];
} Solver;

static inline fcfv_status check_set_up(const Solver *solver, fcfv_error *error) {
    if (!solver->linear)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the solver is not set up: call fcfv_solver_setup first");
    return FCFV_OK;
}

/* gather.c */

/* Finds the cells that have a warped face. */
fcfv_status find_warped_cells(Solver *solver, fcfv_error *error);
/* A cell's dimensionless geometry, data and unknowns. */
void gather_cell(const Solver *solver, const double *x, int c, Cell *cell);
/* What the scheme makes of a cell in the present state: in the user's units but kinematic, and
 * along the stored axes. */
void flow_cell_values(const Solver *solver, int c, CellValues *values);
/* A face's velocity, likewise. */
void flow_face_velocity(const Solver *solver, int face, Vector u);
/* The pressure of a node, likewise. */
double flow_node_pressure(const Solver *solver, int node);

/* assembly.c */

/* The residual at x, and if asked its Jacobian, which goes into the layout's matrix. */
fcfv_status assemble(Solver *solver, const double *x, double *residual, bool jacobian,
                     fcfv_error *error);

/* norm.c */

void find_weights(Solver *solver);
/* The root mean square of the jumps in flux, weighted by area. */
double residual_norm(const Solver *solver, const double *residual);

/* continuation.c */

/* Newton's method from the present state, with continuation in the viscosity where it stalls. */
fcfv_status solve_nonlinear(Solver *solver, fcfv_error *error);

/* review.c */

/* Shifts closed pieces to zero mean pressure, sums the mass balance, and warns of backflow. */
fcfv_status review_solution(Solver *solver, fcfv_error *error);

/* summary.c */

bool components_are_uncoupled(const Solver *solver);

/* problem.c */

fcfv_status check_problem(const fcfv_problem *problem, fcfv_error *error);

#endif
