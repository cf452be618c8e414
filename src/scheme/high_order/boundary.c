/* Open boundaries. A face's equation stands for int (sigma n).v_f, so
 *
 *     a traction t adds          - int t.v_f
 *     a pseudo-traction t adds   - int (t + nu G^T n).v_f.
 *
 * With a viscosity that varies, the normal part of nu G^T n makes the equations lose coercivity:
 * the least error in the stretching of a stiff plug would push the whole plug. So where just a
 * pressure is given, that part takes the fluid's least viscosity. A developed flow has no such
 * part.
 *
 * The face's columns of G hold the integrals of its basis times the cell's and the normal. */
#include "scheme/high_order/element.h"

/* That least viscosity, or 0 where the condition is left as it is. */
static double outlet_viscosity(const Element *e, const Side *side) {
    const FlowData *data = e->on->data;
    if (!data->materials.law || e->on->model.linear_materials ||
        norm(face_datum(data, side->face)->value) > 0)
        return 0;
    return e->on->model.nu * data->materials.law->thinnest;
}

/* Adds `factor` times the integral of (H^T n)_c v_f to a side's equations for component a. If
 * `plain`, G stands in the place of H. */
static void add_transposed(Element *e, const Side *side, int a, int c, double factor, bool plain) {
    const int m = e->modes.pressure, stride = gradient_stride(e);
    Padded *tensor = plain ? e->G : e->H;
    factor *= e->space->volume;
    for (int b = 0; factor != 0 && b < e->modes.axes; b++) {
        const Left moments = transposed(gradient_along(e, b) + side->first, stride);
        for (int i = 0; i < e->modes.face; i++)
            for (int l = 0; l < m; l++)
                e->momentum[side->first + i][a] +=
                    factor * moments.at[l * stride + i] * tensor[c * m + l][b];
        if (e->jacobian)
            (plain ? differentiate_G : differentiate_H)(e, b, c, e->modes.face, factor, moments,
                                                        slope_at(e, a, side->first, 0, 0),
                                                        e->stride);
    }
}

static void remove_transposed(Element *e, const Side *side) {
    const double *n = e->on->mesh->face_normal[side->face], nu = outlet_viscosity(e, side);
    for (int a = 0; a < e->modes.d; a++) {
        add_transposed(e, side, a, a, -1, false);
        for (int c = 0; nu > 0 && c < e->modes.d; c++) {
            add_transposed(e, side, a, c, n[a] * n[c], false);
            add_transposed(e, side, a, c, -nu * n[a] * n[c], true);
        }
    }
}

void impose_traction(Element *e, const Side *side) {
    const FlowData *data = e->on->data;
    const double P = e->on->scales.pressure;
    const double level = data->piece[face_piece(e->on->mesh, side->face)].pressure;
    const double pressure = (face_datum(data, side->face)->pressure - level) / P;
    for (int i = 0; i < e->modes.face; i++) {
        double *equation = e->momentum[side->first + i];
        add_scaled(equation, -side->space->area / P, datum_mode(data, side->face, i));
        add_scaled(equation, pressure, side->space->flux[i]);
    }
    if (side->kind != FACE_TRACTION)
        remove_transposed(e, side);
}
