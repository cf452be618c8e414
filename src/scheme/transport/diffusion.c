/* A scalar's linear terms. With G its gradient of degree k, which is defined as the velocity's is,
 *
 *     int kappa G.G(v)  +  int_faces tau (pi c - c_f) (pi v - v_f)  -  int (source - dc/dt) v,
 *
 * where tau = (k + 1)^2 kappa / delta. A time step puts sigma c - s in the place of dc/dt. */
#include "scheme/transport/terms.h"

void scalar_gather(Element *e, const CellUnknowns *x, int which, Scalar *s) {
    const Discretisation *on = e->on;
    const Modes *modes = &e->modes;
    s->e = e;
    s->which = which;
    s->data = &on->data->scalar[on->scalar[which]];
    s->units = scalar_units(s->data, &on->scales);
    s->kappa = on->model.thickening * s->data->diffusivity / (on->scales.length * s->units.speed);
    s->carrying = on->scales.velocity / s->units.speed;
    s->forcing = on->model.thickening / (s->units.scale * s->units.speed);
    s->balance = memset(e->balance[which], 0, (size_t)(e->count + VECTOR_LANES) * sizeof(double));
    for (int i = 0; i < e->sides; i++)
        for (int j = 0; j < modes->face; j++)
            s->c[e->side[i].first + j] =
                x->face[i] ? x->face[i][flow_unknowns_of(e, &e->side[i]) + which * modes->face + j]
                           : 0;
    memcpy(s->c + e->own, scalar_in_cell(e, x, which), (size_t)modes->cell * sizeof(double));
    for (int r = 0; r < modes->axes * modes->pressure; r++)
        s->G[r] = sum_products(e->space->gradient + r * gradient_stride(e), s->c,
                               gradient_columns(modes, e->sides));
}

static void add_penalty(Scalar *s, const Side *side) {
    const Element *e = s->e;
    const int n = e->modes.cell, stride = padded(n);
    const double tau = s->kappa * side->seen->tau * side->space->area, *trace = side->seen->trace;
    for (int i = 0, f = side->first; i < e->modes.face; i++, f++) {
        const double jump = sum_products(trace + i * stride, s->c + e->own, n) - s->c[f];
        s->balance[f] -= tau * jump;
        add_rows(1, n, tau * jump, trace + i * stride, 0, s->balance + e->own, 0);
        if (!e->jacobian)
            continue;
        *scalar_slope(s, f, f) += tau;
        for (int j = 0; j < n; j++) {
            *scalar_slope(s, f, e->own + j) -= tau * trace[i * stride + j];
            *scalar_slope(s, e->own + j, f) -= tau * trace[i * stride + j];
        }
    }
    if (e->jacobian)
        product_add(n, n, e->modes.face, tau, transposed(trace, stride), trace, stride,
                    scalar_slope(s, e->own, e->own), e->stride);
}

void add_diffusion(Scalar *s) {
    const Element *e = s->e;
    const int rows = e->modes.axes * e->modes.pressure, stride = gradient_stride(e);
    const int columns = gradient_columns(&e->modes, e->sides);
    const double factor = s->kappa * e->space->volume, *G = e->space->gradient;
    product_add(1, columns, rows, factor, as_stored(s->G, 0), G, stride, s->balance, 0);
    if (e->jacobian)
        product_add(columns, columns, rows, factor, transposed(G, stride), G, stride,
                    scalar_slope(s, 0, 0), e->stride);
    for (const Side *side = e->side; side < e->side + e->sides; side++)
        add_penalty(s, side);
}

ScalarGain gain_mode(const Scalar *s, int mode) {
    const Element *e = s->e;
    const Discretisation *on = e->on;
    ScalarGain gain = {0};
    if (s->data->source)
        gain.source = s->forcing * on->scales.length *
                      s->data->source[(size_t)e->cell * s->data->cell_modes + mode];
    if (on->source.scalars) {
        const double *past = on->source.scalars + stored_scalar(on, on->scalar[s->which], e->cell);
        gain.growth = growth_slope(s) * (s->c[e->own + mode] - past[mode] / on->source.sigma);
    }
    return gain;
}

void add_gain(Scalar *s) {
    const Element *e = s->e;
    for (int j = 0, i = e->own; j < e->modes.cell; j++, i++) {
        const ScalarGain gain = gain_mode(s, j);
        s->balance[i] += e->space->volume * (gain.growth - gain.source);
        if (e->jacobian)
            *scalar_slope(s, i, i) += e->space->volume * growth_slope(s);
    }
}
