/* The size of a scalar's variation: the range of its values, or what its fluxes or its source would
 * raise it by before the flow, diffusion or the end of the run stopped them. */
#include "scheme/transport/transport.h"

ScalarUnits scalar_units(const ScalarData *scalar, const Scales *scales) {
    const double L = scales->length, diffusion = scalar->diffusivity / L;
    const double speed = MAX(scales->velocity, diffusion);
    const double renewal = scales->duration > 0 ? MAX(speed, L / scales->duration) : speed;
    /* A flux must cross a boundary layer, which thins as the root of that speed. */
    const double by_flux = scalar->largest_flux / sqrt(renewal * diffusion);
    const double by_source = scalar->largest_source * L / renewal;
    const double range = scalar->highest - scalar->lowest;
    const double offset = (scalar->lowest + scalar->highest) / 2;
    const double scale = MAX(range, MAX(by_flux, by_source));
    return (ScalarUnits){offset, scale > 0 ? scale : offset != 0 ? fabs(offset) : 1, speed};
}
