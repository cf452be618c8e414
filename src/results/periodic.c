#include "results/periodic.h"

const Period *period_of_group(const FlowData *data, const Group *group) {
    const Period *period = NULL;
    for (int k = 0; k < group->outer_faces; k++) {
        const int f = group->face[k];
        if (face_twin(data, f) < 0 || is_image(data, f) ||
            (k > 0 && face_link(data, f)->period != period))
            return NULL;
        period = face_link(data, f)->period;
    }
    return period;
}

double found_drop(const System *system, const Period *period) {
    const Scales *scales = &system->on.scales;
    return scales->density * scales->pressure * system->x[first_drop(system) + period->meter];
}

Bar drop_bar(const System *system, const Estimate *estimate, const Period *period) {
    const double drop = found_drop(system, period);
    const double leaky = estimate->leaky.x ? found_drop(&estimate->leaky, period) : drop;
    return bar_of(estimate,
                  (Spread){.change = fabs(drop - found_drop(&estimate->lower, period)),
                           .leak = fabs(drop - leaky),
                           .size = fabs(drop),
                           .unit = system->on.scales.density * system->on.scales.pressure});
}
