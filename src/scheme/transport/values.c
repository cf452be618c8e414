/* What is read from a scalar: its polynomials, its integrals over a face, and a cell's gain. */
#include "scheme/transport/terms.h"

/* A mean speed through a wall below this share of U is the round-off of its data. */
static const double NO_FLOW = 1e-12;

void scalar_evaluate(const Discretisation *on, const CellUnknowns *x, int which,
                     const RulePoint *point, int points, const Vector shift, ScalarValue *values) {
    Element e;
    Scalar s;
    gather_flow(on, x, &e);
    scalar_gather(&e, x, which, &s);
    const int n = e.modes.cell, m = e.modes.pressure;
    Padded in_modes[MOST_MODES] = {{0}}, in_monomials[MOST_MODES] = {{0}}, table[BASIS_POINTS];
    for (int j = 0; j < n; j++)
        in_modes[j][VALUE_LANE] = s.units.scale * s.c[e.own + j];
    for (int r = 0; r < e.modes.axes * m; r++)
        in_modes[r % m][r / m] = s.units.scale / on->scales.length * s.G[r];
    product_add_vectors(n, n, 1, as_stored(e.space->basis.coefficient, padded(n)), in_modes,
                        in_monomials);
    for (int first = 0; first < points; first += BASIS_POINTS) {
        const int count = MIN(BASIS_POINTS, points - first);
        clear_vectors(table, count);
        basis_sum(&e.space->basis, point + first, count, shift, (double *)in_monomials,
                  VECTOR_LANES, (double *)table);
        for (int q = 0; q < count; q++)
            values[first + q] = (ScalarValue){s.units.offset + table[q][VALUE_LANE],
                                              {table[q][0], table[q][1], table[q][2]}};
    }
}

/* Of the flow, and of the scalar in it; the level and the results are dimensionless. */
static void integrate_flow(const Scalar *s, const Side *side, double level, ScalarLoad *load) {
    for (int first = 0; first < side->space->points; first += BASIS_POINTS) {
        Crossing crossing;
        find_crossing(s->e, side, first, &crossing);
        const Table psi = crossing.face;
        for (int q = 0; q < crossing.points; q++) {
            const double flow = crossing.point[q].weight * crossing.m[q];
            const double c =
                sum_products(psi.value + q * padded(psi.modes), s->c + psi.first, psi.modes) -
                level;
            load->flow += flow;
            load->first += flow * c;
            load->second += flow * c * c;
        }
    }
}

static ScalarLoad find_load(Scalar *s, const Side *side, double level) {
    ScalarLoad load = {.area = wall_area(s->e, side)};
    load.integral = load.area * wall_mode(s, side, 0);
    for (int i = 0; i < s->e->modes.face; i++)
        load.square += load.area * pow(wall_mode(s, side, i) - (i == 0 ? level : 0), 2);
    integrate_flow(s, side, level, &load);
    if (is_wall(side) && fabs(load.flow) < NO_FLOW * load.area)
        load.flow = load.first = load.second = 0;
    add_diffusion(s);
    advect_on_side(s, side, false);
    const ScalarGain gain = gain_mode(s, 0);
    load.flux = gap_volume(s->e, side) * (gain.source - gain.growth) - s->balance[side->first];
    const double carried =
        has_gap(side) ? load.flow * s->c[side->first] : load.first + level * load.flow;
    load.diffusive = load.flux - s->carrying * carried;
    return load;
}

ScalarLoad scalar_load(const Discretisation *on, const CellUnknowns *x, int which, int index,
                       double level) {
    Element e;
    Scalar s;
    gather_flow(on, x, &e);
    if (e.side[index].kind == FACE_AXIS)
        return (ScalarLoad){0};
    scalar_gather(&e, x, which, &s);
    const double offset = s.units.offset, scale = s.units.scale;
    const double area = pow(on->scales.length, e.modes.d - 1), flow = area * on->scales.velocity;
    const ScalarLoad load = find_load(&s, &e.side[index], (level - offset) / scale);
    return (ScalarLoad){.area = area * load.area,
                        .integral = area * (offset * load.area + scale * load.integral),
                        .square = area * scale * scale * load.square,
                        .flow = flow * load.flow,
                        .first = flow * scale * load.first,
                        .second = flow * scale * scale * load.second,
                        .flux = area * load.flux / s.forcing + offset * flow * load.flow,
                        .diffusive = area * load.diffusive / s.forcing};
}

ScalarGain scalar_gain(const Discretisation *on, const CellUnknowns *x, int which) {
    Element e;
    Scalar s;
    gather_flow(on, x, &e);
    scalar_gather(&e, x, which, &s);
    double volume = e.space->volume;
    for (const Side *side = e.side; side < e.side + e.sides; side++)
        volume += gap_volume(&e, side);
    const double unit = volume * pow(on->scales.length, e.modes.d - 1) / s.forcing;
    const ScalarGain gain = gain_mode(&s, 0);
    return (ScalarGain){unit * gain.source, unit * gain.growth};
}
