/* The public calls for stepping in time. */
#include "api/steady.h"
#include "base/format.h"
#include "system/scalars.h"
#include "system/snapshot.h"

static const double DEFAULT_TOLERANCE = 1e-4;
/* Times must keep the digits of the short steps that a run starts with. */
static const double LEAST_SPAN = 1e-6, LEAST_STEP = 1e-10;

static fcfv_status add_variation(Solver *solver, const Variation *variation, fcfv_error *error) {
    const int least = variation->function ? FCFV_INITIAL_VELOCITY : FCFV_BODY_FORCE;
    if (!variation->function && !variation->amplitude)
        return FAIL(error, FCFV_BAD_INPUT, "the function of time is NULL");
    if (variation->which < least)
        return FAIL(error, FCFV_BAD_INPUT, "%d stands for no data that this call can change",
                    variation->which);
    return schedule_add(&solver->time.schedule, variation, error);
}

fcfv_status fcfv_solver_vary(fcfv_solver *solver, int which, fcfv_function function, void *context,
                             fcfv_error *error) {
    return add_variation(solver, &(Variation){which, function, .context = context}, error);
}

fcfv_status fcfv_solver_modulate(fcfv_solver *solver, int which, fcfv_amplitude amplitude,
                                 void *context, fcfv_error *error) {
    return add_variation(solver, &(Variation){which, .amplitude = amplitude, .context = context},
                         error);
}

static fcfv_status check_span(double start, double end, double step, fcfv_error *error) {
    const double size = fmax(fabs(start), fabs(end));
    if (!isnormal(end - start) || end - start < LEAST_SPAN * size)
        return FAIL(error, FCFV_BAD_INPUT,
                    "time is to run from %.9g to %.9g; the end must be clearly after the start",
                    start, end);
    if (step > 0 && step < LEAST_STEP * size)
        return FAIL(error, FCFV_BAD_INPUT,
                    "a time step of %g is lost in the round-off of a time of %g; it must be at "
                    "least %g",
                    step, size, LEAST_STEP * size);
    return FCFV_OK;
}

static fcfv_status take_initial_velocity(Unsteady *unsteady, System *system, fcfv_error *error) {
    Schedule *schedule = &unsteady->schedule;
    Pool scratch = {0};
    Snapshot snapshot;
    const fcfv_status status =
        snapshot_allocate(system->on.mesh, &system->layout.unknowns, &scratch, &snapshot, error);
    if (status == FCFV_OK) {
        for (int site = 0; site < SITES; site++)
            snapshot.value[QUANTITY_VELOCITY][site] = *schedule->initial[site];
        snapshot.degree = system->on.degree;
        snapshot.pressure_level = system->on.data->piece[0].pressure;
        snapshot_restore(&snapshot, system);
        system->has_guess = schedule->starts_moving;
        hold_cell_velocities(system, schedule->initial[ON_CELLS], unsteady->stepper.source);
    }
    pool_free(&scratch);
    for (int site = 0; site < SITES; site++)
        pool_release(&schedule->pool, schedule->initial[site]);
    return status;
}

static fcfv_status prepare_steps(Solver *solver, fcfv_error *error) {
    Unsteady *unsteady = solver->unsteady;
    System *system = &solver->system;
    const TimeSettings *settings = &solver->time;
    const double start = unsteady->schedule.start;
    TRY(transient_create(system, &unsteady->schedule, &unsteady->pool, &unsteady->transient,
                         error));
    TRY(stepper_create(&unsteady->transient.equations, system->x, &solver->monitor, &unsteady->pool,
                       &unsteady->stepper, error));
    unsteady->stepper.rules =
        (StepRules){.order = settings->order ? settings->order : system->on.scheme->time_order,
                    .start = start,
                    .end = unsteady->schedule.end,
                    .step = settings->step,
                    .tolerance = settings->tolerance > 0 ? settings->tolerance : DEFAULT_TOLERANCE,
                    .exactness = solver->problem.tolerance};
    unsteady->stepper.march.time[0] = start;
    unsteady->averages = (WallAverages){
        system, settings->has_average_from ? fmax(settings->average_from, start) : start,
        .sums = NEW(&unsteady->pool, ShearSums, mesh_boundary_faces(solver->mesh))};
    unsteady->filed_units = NEW(&unsteady->pool, ScalarUnits, system->on.data->scalars);
    TRY(pool_check(&unsteady->pool, error));
    if (scheme_adapts(solver->problem.scheme))
        monitor_say(&solver->monitor, FCFV_EVENT_NOTE,
                    "an unsteady run has no error bars to choose by, so it stays at degree %d",
                    system->on.degree);
    TRY(take_initial_velocity(unsteady, system, error));
    for (int s = 0; s < system->on.data->scalars; s++)
        system_start_scalar(system, s);
    system_carry(system, system->x);
    return FCFV_OK;
}

fcfv_status fcfv_solver_setup_unsteady(fcfv_solver *solver, const fcfv_problem *problem,
                                       double start, double end, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_span(start, end, solver->time.step, error));
    Pool pool = {0};
    Unsteady *unsteady = NEW(&pool, Unsteady, 1);
    TRY(pool_check(&pool, error));
    *unsteady = (Unsteady){.pool = pool, .schedule = solver->time.schedule};
    solver->time.schedule = (Schedule){0};
    unsteady->schedule.start = start;
    unsteady->schedule.end = end;
    fcfv_status status = solver_set_up(solver, problem, unsteady, error);
    if (solver->unsteady != unsteady) {
        unsteady_free(unsteady);
        return status;
    }
    if (status == FCFV_OK)
        status = prepare_steps(solver, error);
    if (status != FCFV_OK)
        system_free(&solver->system);
    return status;
}

static fcfv_status review_flow(Solver *solver, fcfv_error *error) {
    MassBalance balance;
    TRY(settle_solution(&solver->system, &balance, error));
    solver->summary.max_cell_flux = balance.largest;
    solver->summary.net_flux = balance.net;
    return system_keep_loads(&solver->system, error);
}

static fcfv_status advance(Solver *solver, double until, fcfv_error *error) {
    Unsteady *unsteady = solver->unsteady;
    Stepper *stepper = &unsteady->stepper;
    System *system = &solver->system;
    const double before = stepper->march.time[0];
    forget_estimate(solver);
    if (stepper->march.levels == 0)
        stepper_begin(stepper, before);
    if (stepper->chord.sigma == 0)
        TRY(transient_hold_if_steady(&unsteady->transient, solver->problem.tolerance, error));
    system->has_guess = true;
    system->guess_degree = system->on.degree;
    system->solved_viscosity = 0;
    const fcfv_status status = stepper_advance(stepper, until, error);
    const double now = stepper->march.time[0];
    TRY(review_flow(solver, error));
    if (now > before)
        averages_add(&unsteady->averages, before, now);
    return status == FCFV_OK ? watch_flow(solver, before, now == until, error) : status;
}

fcfv_status fcfv_step(fcfv_solver *solver, double until, fcfv_error *error) {
    USE_THREADS(solver->threads);
    TRY(check_set_up(solver, error));
    if (!solver->unsteady)
        return FAIL(error, FCFV_BAD_INPUT,
                    "the problem is steady: set it up with fcfv_solver_setup_unsteady");
    if (!(until > fcfv_solver_time(solver)))
        return FAIL(error, FCFV_BAD_INPUT, "a step cannot end by %.9g, as the time is already %.9g",
                    until, fcfv_solver_time(solver));
    fcfv_error cause = {""};
    solver->monitor.cancelled = false;
    const fcfv_status status = advance(solver, until, &cause);
    const char *advice = solver->system.on.scheme->stabilise_by;
    solver->summary.converged = status == FCFV_OK;
    if (status == FCFV_OK) {
        format_text(solver->reason, sizeof solver->reason, "the time %.9g is reached",
                    fcfv_solver_time(solver));
        return FCFV_OK;
    }
    if (status == FCFV_NOT_CONVERGED)
        error_set(error, "%s; the flow may need a finer mesh%s%s", cause.message,
                  advice ? "; " : "", advice ? advice : "");
    else
        error_set(error, "%s", cause.message);
    format_text(solver->reason, sizeof solver->reason, "%s", cause.message);
    return status;
}

double fcfv_solver_time(const fcfv_solver *solver) {
    return solver->unsteady ? solver->unsteady->stepper.march.time[0] : 0;
}

int64_t fcfv_solver_steps(const fcfv_solver *solver) {
    return solver->unsteady ? solver->unsteady->stepper.march.steps : 0;
}
