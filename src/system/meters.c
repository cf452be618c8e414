#include "system/meters.h"

#include <string.h>

static const Period *period_of_meter(const FlowData *data, int meter) {
    const Period *period = data->periods.period;
    while (period->meter != meter)
        period++;
    return period;
}

void measure_speeds(const System *system, const double *x, double *speed) {
    const Discretisation *on = &system->on;
    const int size = unknown_size(&system->layout.unknowns.field[QUANTITY_VELOCITY]);
    const double unit = pow(on->scales.length, mesh_components(on->mesh) - 1);
    memset(speed, 0, (size_t)system->layout.meters * sizeof(double));
    for (int f = 0; f < on->mesh->faces; f++) {
        if (face_twin(on->data, f) < 0 || is_image(on->data, f))
            continue;
        const Period *period = face_link(on->data, f)->period;
        if (period->meter < 0)
            continue;
        const double *u = x + site_unknown(&system->layout, QUANTITY_VELOCITY, f);
        Passage passage;
        on->scheme->passage(on, f, &passage);
        for (int k = 0; k < size; k++)
            speed[period->meter] -= passage.flow[k] * u[k] * unit / period->area;
    }
}

void add_meter_equations(const System *system, const double *x, double *residual) {
    if (system->layout.meters == 0)
        return;
    double *own = residual + first_drop(system);
    measure_speeds(system, x, own);
    for (int m = 0; m < system->layout.meters; m++) {
        const Period *period = period_of_meter(system->on.data, m);
        own[m] -=
            period_drive(system->on.data, period) / (period->area * system->on.scales.velocity);
    }
}
