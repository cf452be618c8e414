/* A fluid that is heavy above and light below can be at rest at any Rayleigh number, and Newton's
 * method then finds that state. But it is unstable once
 *
 *     Ra = - sum of buoyancy.grad c L^4 / (nu kappa)
 *
 * passes a critical value, with L the width of the domain. */
#include "results/scalars.h"

/* That of a layer between free surfaces, 27 pi^4 / 4. Rigid and side walls raise it. */
static const double LEAST_CRITICAL = 657.5;
/* No cell's mean speed above this share of U is the error of a still fluid. */
static const double STILL = 1e-4;

static double adverse_rayleigh(const System *system, int scalar) {
    const Discretisation *on = &system->on;
    const ScalarData *data = &on->data->scalar[scalar];
    double sum = 0, volume = 0;
    for (int c = 0; c < on->mesh->cells; c++) {
        ScalarValue value;
        system_scalar_evaluate(system, scalar, c, on->mesh->cell_centre[c], &(RulePoint){0}, 1,
                               &value);
        sum -= on->mesh->cell_volume[c] * dot(data->buoyancy, value.gradient);
        volume += on->mesh->cell_volume[c];
    }
    return sum / volume * pow(on->scales.natural_length, 4) /
           (on->scales.viscosity * data->diffusivity);
}

void warn_of_unstable_layers(const System *system, double speed, Monitor *monitor) {
    double rayleigh = 0;
    for (int which = 0; speed < STILL && which < system->on.scalars; which++)
        rayleigh += adverse_rayleigh(system, system->on.scalar[which]);
    if (rayleigh > LEAST_CRITICAL)
        monitor_say(monitor, FCFV_EVENT_WARNING,
                    "the fluid is at rest with heavy above light, at a Rayleigh number of about "
                    "%.3g. That state may be unstable, as a layer between two walls is from 1708 "
                    "on; to find any convection, run in time from a disturbed initial state",
                    rayleigh);
}
