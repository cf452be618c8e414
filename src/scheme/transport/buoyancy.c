/* Boussinesq's force, f = buoyancy (c - reference), adds - int f.v.
 *
 * It has degree k + 1, and the pressure only k, so the part of it that a still fluid's pressure
 * should bear would drive a flow. Therefore the pressure gains the terms P of degree k + 1 whose
 * gradient is nearest to f's terms of degree k:
 *
 *     int grad P.v  -  int_faces P v_f.n.
 *
 * A fluid that is stratified as a polynomial of degree k then stays exactly at rest. */
#include "scheme/transport/terms.h"

/* One scalar's share. Its force has the modes `weight` c, apart from a constant. */
typedef struct {
    Vector weight;
    const double *c;
    int column;                           /* of its first mode in the cell */
    int first;                            /* of its modes of degree k */
    double raise[MOST_MODES][MOST_MODES]; /* [mode of P][one of those] */
} Weight;

/* Adds a term that is `factor` times a mode of the scalar to an equation of momentum. */
static void push(Element *e, const Weight *weight, int a, int i, int mode, double factor) {
    e->momentum[i][a] += factor * weight->c[mode];
    if (e->jacobian)
        e->jacobian[(ptrdiff_t)velocity_index(e, a, i) * e->stride + weight->column + mode] +=
            factor;
}

static void add_force(Element *e, const Weight *weight, double excess) {
    for (int a = 0; a < e->modes.d; a++) {
        e->momentum[e->own][a] -= e->space->volume * weight->weight[a] * excess;
        for (int j = 0; j < e->modes.cell; j++)
            push(e, weight, a, e->own + j, j, -e->space->volume * weight->weight[a]);
    }
}

/* Adds a term that is the sum of P's modes times `factor`, which are `stride` apart. */
static void push_by_pressure(Element *e, const Weight *weight, int a, int i, double scale,
                             const double *factor, int stride) {
    for (int l = weight->first; l < e->modes.pressure; l++) {
        double sum = 0;
        for (int j = e->modes.pressure; j < e->modes.cell; j++)
            sum += factor[j * stride] * weight->raise[j][l];
        push(e, weight, a, i, l, scale * sum);
    }
}

static void add_highest_pressure(Element *e, const Potential *potential, Weight *weight) {
    const int n = e->modes.cell, m = e->modes.pressure, axes = e->modes.axes;
    for (int j = m; j < n; j++) {
        for (int l = weight->first; l < m; l++) {
            weight->raise[j][l] = 0;
            for (int a = 0; a < axes; a++)
                weight->raise[j][l] +=
                    potential->at[j * potential->stride + a * m + l] * weight->weight[a];
        }
    }
    for (int r = 0; r < axes * m; r++)
        push_by_pressure(e, weight, r / m, e->own + r % m, e->space->volume,
                         e->space->derivative + r * padded(n), 1);
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        BySide moments;
        differentiate_moments(e, side, moments);
        for (int a = 0; a < axes; a++)
            for (int i = 0; i < e->modes.face; i++)
                push_by_pressure(e, weight, a, side->first + i, -1,
                                 (double *)moments + i * VECTOR_LANES + a,
                                 MOST_FACE_MODES * VECTOR_LANES);
    }
}

void add_buoyancy(Element *e, const CellUnknowns *x) {
    const Discretisation *on = e->on;
    if (e->modes.scalars == 0)
        return;
    Potential potential;
    fit_potential(e, true, &potential);
    for (int which = 0; which < e->modes.scalars; which++) {
        const ScalarData *data = &on->data->scalar[on->scalar[which]];
        const ScalarUnits units = scalar_units(data, &on->scales);
        Weight weight;
        set_scaled(weight.weight, units.scale * on->scales.length / on->scales.pressure,
                   data->buoyancy);
        weight.c = scalar_in_cell(e, x, which);
        weight.column = scalar_index(e, which, e->own);
        weight.first = count_modes(e->modes.axes, on->degree - 1);
        add_force(e, &weight, (units.offset - data->reference) / units.scale);
        add_highest_pressure(e, &potential, &weight);
    }
}
