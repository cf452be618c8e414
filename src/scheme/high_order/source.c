/* The implicit source, - int mass (s - sigma u).v. The cell's basis is orthonormal, so each mode
 * has it to itself. */
#include "scheme/high_order/element.h"

void add_implicit_source(Element *e) {
    const Source *source = &e->on->source;
    if (!source->s)
        return;
    const Vector *s = source->s + first_stored(e->on, e->cell);
    const double mass = source->mass * e->space->volume;
    for (int j = 0, i = e->own; j < e->modes.cell; j++, i++) {
        for (int a = 0; a < e->modes.d; a++) {
            e->momentum[i][a] -= mass * (s[j][a] - source->sigma * e->u[i][a]);
            if (e->jacobian)
                *slope_at(e, a, i, a, i) += mass * source->sigma;
        }
    }
}

void high_order_store(const Discretisation *on, const CellUnknowns *x, Vector *velocity) {
    const Modes *modes = &((const Space *)on->prepared)->modes;
    for (int j = 0; j < modes->cell; j++)
        for (int a = 0; a < 3; a++)
            velocity[j][a] = a < modes->d ? x->condensed[a * modes->cell + j] : 0;
}
