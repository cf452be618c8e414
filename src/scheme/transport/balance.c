/* A scalar's balance, dc/dt + div (u c) = div (kappa grad c) + source, term by term. */
#include "scheme/transport/terms.h"

void add_scalar(Element *e, const CellUnknowns *x, int which, const Carrier *carrier) {
    Scalar s;
    scalar_gather(e, x, which, &s);
    add_diffusion(&s);
    add_gain(&s);
    advect_in_cell(&s, carrier ? (Padded *)carrier->w : e->u + e->own);
    if (is_coupled(e))
        follow_correction(e, carrier, scalar_index(e, which, e->own));
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        const bool bounds = side->kind != FACE_INTERIOR && side->kind != FACE_AXIS;
        advect_on_side(&s, side, bounds);
        if (bounds)
            impose_scalar_condition(&s, side);
    }
}

void add_buoyant_scalars(Element *e, const CellUnknowns *x) {
    if (e->modes.scalars == 0)
        return;
    Carrier carrier;
    correct_velocity(e, &carrier);
    for (int which = 0; which < e->modes.scalars; which++)
        add_scalar(e, x, which, &carrier);
}
