/* The size of a scalar's variation: the range of its values, or what its fluxes or its source would
 * raise it by before the flow, diffusion or the end of the run stopped them. */
#include "scheme/transport/transport.h"

double scalar_spread(const ScalarData *scalar, const Scales *scales) {
    const double L = scales->length, diffusion = scalar->diffusivity / L;
    const double ending = scales->duration > 0 ? L / scales->duration : 0;
    const double renewal = MAX(MAX(scales->velocity, diffusion), ending);
    /* A flux must cross a boundary layer, which thins as the root of that speed. */
    const double by_flux = scalar->largest_flux / sqrt(renewal * diffusion);
    const double by_source = scalar->largest_source * L / renewal;
    return MAX(scalar->highest - scalar->lowest, MAX(by_flux, by_source));
}

ScalarUnits scalar_units(const ScalarData *scalar, const Scales *scales) {
    ScalarUnits units = {(scalar->lowest + scalar->highest) / 2, scalar_spread(scalar, scales),
                         MAX(scales->velocity, scalar->diffusivity / scales->length)};
    if (units.scale == 0) /* it is constant, so any will do */
        units.scale = units.offset != 0 ? fabs(units.offset) : 1;
    return units;
}
