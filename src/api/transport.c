#include "api/transport.h"

#include "system/scalars.h"

/* A wall's flux may be a small part of what the flow carries, and still must balance. More digits
 * cost little, since the equations are linear. */
static const double PASSIVE_SHARE = 0.01;
/* One step solves them. The others mend what the linear solver leaves, or show it is round-off. */
enum { PASSIVE_STEPS = 8 };

/* Where no face ties a scalar to a value, any constant can be added to its steady state. */
static fcfv_status check_level(const Discretisation *on, const ScalarData *scalar,
                               fcfv_error *error) {
    const Mesh *mesh = on->mesh;
    Pool scratch = {0};
    bool *tied = NEW(&scratch, bool, mesh->pieces);
    TRY(pool_check(&scratch, error));
    for (int f = 0; f < mesh->faces; f++) {
        if (on->data->kind[f] == FACE_INTERIOR || on->data->kind[f] == FACE_AXIS)
            continue;
        const int slot = on->data->slot[f];
        tied[face_piece(mesh, f)] |=
            scalar->kind[slot] == SCALAR_VALUE ||
            (scalar->kind[slot] == SCALAR_TRANSFER && scalar->transfer[slot] > 0);
    }
    int cell = 0;
    while (cell < mesh->cells && tied[mesh->cell_piece[cell]])
        cell++;
    pool_free(&scratch);
    if (cell == mesh->cells)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "nothing sets the level of the scalar '%s' in the fluid around %s, so it has no "
                "single steady state; give its value or a transfer coefficient on a boundary, or "
                "make the run unsteady",
                scalar->name, mesh_place(mesh, mesh->cell_centre[cell]).text);
}

fcfv_status couple_scalars(Discretisation *on, fcfv_error *error) {
    const char *own = scheme_names()[scheme_number(on->scheme)];
    const char *able = scheme_names()[scheme_for_scalars()];
    for (int s = 0; s < on->data->scalars; s++) {
        const ScalarData *scalar = &on->data->scalar[s];
        if (!on->scheme->conserves_mass)
            return FAIL(error, FCFV_BAD_INPUT,
                        "the %s scheme cannot carry the scalar '%s', as its cells do not conserve "
                        "mass; use scheme = %s",
                        own, scalar->name, able);
        if (is_buoyant(scalar) && !on->scheme->has_buoyancy)
            return FAIL(
                error, FCFV_BAD_INPUT,
                "the scalar '%s' has a buoyancy, which the %s scheme lacks; use scheme = %s",
                scalar->name, own, able);
        if (is_buoyant(scalar) && on->scalars == MOST_COUPLED)
            return FAIL(error, FCFV_BAD_INPUT,
                        "at most %d scalars may have a buoyancy, and '%s' is one more",
                        MOST_COUPLED, scalar->name);
        if (is_buoyant(scalar))
            on->scalar[on->scalars++] = s;
        if (on->scales.duration == 0)
            TRY(check_level(on, scalar, error));
    }
    return FCFV_OK;
}

fcfv_status check_buoyant_levels(const Discretisation *on, fcfv_error *error) {
    for (int which = 0; which < on->scalars; which++)
        TRY(check_level(on, &on->data->scalar[on->scalar[which]], error));
    return FCFV_OK;
}

static fcfv_status solve_linear(System *passive, Newton *newton, Pool *scratch, fcfv_error *error) {
    const Operator equations = system_operator(passive);
    newton->equations = &equations;
    fcfv_status status = newton_allocate(newton, scratch, error);
    if (status == FCFV_OK)
        status = newton_solve(newton, newton->goal, 0, error);
    newton->equations = NULL;
    return status;
}

static fcfv_status solve_passive(Solver *solver, System *passive, fcfv_error *error) {
    History history = {0};
    Pool scratch = {0};
    Monitor quiet = quiet_monitor(&solver->monitor);
    Newton newton = {.x = passive->x,
                     .goal = passive->on.scales.reynolds,
                     .tolerance = PASSIVE_SHARE * solver->problem.tolerance,
                     .most_steps = PASSIVE_STEPS,
                     .history = &history,
                     .monitor = &quiet};
    passive->on.source = (Source){0};
    const fcfv_status status = solve_linear(passive, &newton, &scratch, error);
    pool_free(&history.pool);
    pool_free(&scratch);
    TRY(status);
    if (newton.norm <= solver->problem.tolerance || newton.end == NEWTON_ROUND_OFF)
        return FCFV_OK;
    return FAIL(error, FCFV_NOT_CONVERGED,
                "its residual stays at %.2g; give its value wherever fluid enters, or refine the "
                "mesh",
                newton.norm);
}

/* Before the first time step, initial values are what is released into the steady flow. */
fcfv_status solve_passives(Solver *solver, System *system, fcfv_error *error) {
    const bool starts = solver->unsteady && solver->unsteady->stepper.march.steps == 0;
    system_carry(system, system->x);
    for (int k = 0; k < system->passives; k++) {
        System *passive = &system->passive[k];
        const ScalarData *scalar = &system->on.data->scalar[passive->on.scalar[0]];
        if (starts && scalar->initial) {
            system_start_scalar(system, passive->on.scalar[0]);
            continue;
        }
        TRY(check_level(&system->on, scalar, error));
        const fcfv_status status = solve_passive(solver, passive, error);
        if (status == FCFV_NOT_CONVERGED || status == FCFV_SINGULAR) {
            error_prefix(error, "the scalar '%s' cannot be solved", scalar->name);
            return FCFV_NOT_CONVERGED;
        }
        TRY(status);
    }
    return FCFV_OK;
}
