/* Open boundaries. A face's equation stands for int (sigma n).v_f, so
 *
 *     a traction t adds          - int t.v_f
 *     a pseudo-traction t adds   - int (t + nu G^T n).v_f.
 *
 * The face's columns of G hold the integrals of its basis times the cell's and the normal. */
#include "scheme/high_order/element.h"

static void remove_transposed(Element *e, const Side *side) {
    const int d = e->modes.d, m = e->modes.pressure, stride = gradient_stride(e);
    const double factor = -e->space->volume;
    for (int b = 0; b < e->modes.axes; b++) {
        const Left moments = transposed(gradient_along(e, b) + side->first, stride);
        for (int a = 0; a < d; a++) {
            for (int i = 0; i < e->modes.face; i++)
                for (int l = 0; l < m; l++)
                    e->momentum[side->first + i][a] +=
                        factor * moments.at[l * stride + i] * e->H[a * m + l][b];
            if (e->jacobian)
                differentiate_H(e, b, a, e->modes.face, factor, moments,
                                slope_at(e, a, side->first, 0, 0), e->stride);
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
