/* The system as an operator for Newton's method. */
#include "scheme/transport/transport.h"
#include "system/border.h"

/* Buoyancy is weak below the onset of convection in a layer, or where something else, such as a
 * porous medium, holds the flow to the Peclet number that it has there. */
static const double WEAK_RAYLEIGH = 1708, WEAK_PECLET = 20;

/* Newton's own first step is Stokes flow, whose disturbances reach much too far, and near moving
 * boundaries its matrix can be almost singular. So FORM_START has a drag of U / L in the place of
 * convection, which gives boundary layers of the right thickness around a potential flow. */
static Model model_at(const System *system, State state) {
    Model model = system->on.model;
    model.thickening = system->on.scales.reynolds / state.parameter;
    model.nu *= model.thickening;
    if (state.form == FORM_PICARD)
        model.picard = model.frozen = true;
    if (state.form == FORM_START) {
        model.drag = model.inertia;
        model.inertia = 0;
        model.linear_materials = true;
    }
    model.steered = true;
    return model;
}

static fcfv_status residual_at(void *context, State state, double *residual, fcfv_error *error) {
    const Model model = model_at(context, state);
    return assemble(context, &model, state.x, residual, false, error);
}

static double norm_of(const void *context, const double *residual) {
    return residual_norm(context, residual, system_size(context));
}

/* The condensed equations are solved exactly, so what is left of the whole linear residual is what
 * is left of the reduced one. */
static double reduced_tolerance(const System *system, const double *residual, double tolerance) {
    const int unknowns = matrix_unknowns(&system->layout.matrix);
    const double ratio =
        norm_of(system, residual) / residual_norm(system, system->reduced, unknowns);
    return tolerance * fmin(ratio, 1);
}

/* At rest, the Jacobian is that of the scheme's Stokes flow. If even that defeats the linear
 * solver, the fault is the scheme's, and continuation is unlikely to mend it. */
static bool tests_stability(const System *system) {
    return system->on.scheme->stabilise_by && system->on.model.inertia > 0 && !system->has_guess &&
           linear_statistics(system->linear).iterations == 0;
}

static fcfv_status solve_at(void *context, State state, const double *residual, double tolerance,
                            double *step, int *iterations, fcfv_error *error) {
    System *system = context;
    const Model model = model_at(system, state);
    const int before = linear_statistics(system->linear).iterations;
    TRY(assemble(system, &model, state.x, system->reduced, true, error));
    if (system->reduced)
        tolerance = reduced_tolerance(system, residual, tolerance);
    bool gave_up = false;
    fcfv_status status =
        linear_attempt(system->linear, system->weight, system->reduced ? system->reduced : residual,
                       step, tolerance, tests_stability(system) ? &gave_up : NULL, error);
    /* An inexact step may still be a good one: the residual will tell. */
    if (status == FCFV_OK || (status == FCFV_NOT_CONVERGED && !gave_up))
        status = find_responses(system, &model, state.x, tolerance, error);
    if (status == FCFV_OK)
        status = meet_flow_rates(system, residual, step, error);
    if (system->reduced)
        recover_step(system, step);
    *iterations = linear_statistics(system->linear).iterations - before;
    if (gave_up)
        return FAIL(
            error, FCFV_NOT_CONVERGED,
            "the scheme looks unstable on this mesh: %d linear iterations hardly reduce its "
            "first residual; %s; linear = direct would go on, slowly",
            *iterations, system->on.scheme->stabilise_by);
    return status;
}

/* Natural convection often has several steady states, and one that Newton's method leaps to from
 * rest may be unstable. So the path starts where conduction still rules. */
static double first_reynolds(const Discretisation *on) {
    const Scales *scales = &on->scales;
    double share = 1;
    for (int which = 0; has_buoyancy(on) && which < on->scalars; which++) {
        const ScalarData *scalar = &on->data->scalar[on->scalar[which]];
        const double prandtl = scales->viscosity / scalar->diffusivity;
        const double rayleigh = norm(scalar->buoyancy) * scalar_spread(scalar, scales) *
                                pow(scales->natural_length, 3) * prandtl /
                                pow(scales->viscosity, 2);
        const double peclet = scales->natural_reynolds * prandtl;
        share = fmin(share, fmax(sqrt(WEAK_RAYLEIGH / rayleigh), WEAK_PECLET / peclet));
    }
    return share < 1 ? share * scales->reynolds : 0;
}

Operator system_operator(System *system) {
    const bool linear = is_linear(&system->on);
    const bool materials = has_nonlinear_materials(&system->on);
    return (Operator){.size = system_size(system),
                      .linear = linear,
                      .has_start = materials || (!linear && system->on.scheme->starts_gently),
                      .steered = materials && system->on.data->materials.law != NULL,
                      .has_picard = system->on.model.inertia > 0 && system->on.scheme->has_picard &&
                                    !has_buoyancy(&system->on),
                      .first_parameter = first_reynolds(&system->on),
                      .parameter_name = "Re",
                      .context = system,
                      .residual = residual_at,
                      .norm = norm_of,
                      .solve = solve_at};
}
