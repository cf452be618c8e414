/* Upwind advection by the flow of carrier.c. With F = m c_f + max(m, 0) (c - c_f),
 *
 *     1/2 int (v w.grad c - c w.grad v)  +  int_faces F (v - v_f)  -  1/2 int_faces m c v.
 *
 * That is the form - int c w.grad v, less 1/2 (int_faces m c v - int w.grad (c v)). This last term
 * keeps advection from making variance, without which a coarse vortex amplifies the scalar without
 * bound. By the choice of w it vanishes if c or v is constant, so it costs neither constants nor
 * conservation. Its part in the two means, which is the cell's error in mass, is left out.
 *
 * A boundary face also has int m c_f v_f, so that its equation holds diffusion alone. But what
 * crosses the facet of a curved wall only enters the gap and comes back. So there the mean of that
 * term has the mean of c_f, which conserves the scalar. */
#include "scheme/transport/terms.h"

/* ---- In the cell ---------------------------------------------------------------------------- */

/* Integrals against the basis of degree k, in which the derivatives of the test functions lie. */
typedef struct {
    Padded flux[MOST_MODES];                    /* [l][a]: of c w_a phi_l / 2 */
    double carried[3][MOST_MODES * MOST_MODES]; /* [a][l][j]: of w_a phi_l phi_j / 2 */
    double held[MOST_MODES * MOST_MODES];       /* [l][j]: of c phi_l phi_j / 2 */
} Moments;

/* The derivatives of the cell's equations by a component of w. */
static double *slopes_by_carrier(const Scalar *s, int a) {
    const Element *e = s->e;
    return e->jacobian + (ptrdiff_t)scalar_index(e, s->which, e->own) * e->stride +
           velocity_index(e, a, e->own);
}

/* It adds the term in grad c itself. `c` has the modes of that, and in its last lane those of c. */
static void sum_points(Scalar *s, Padded *w, Padded *c, int first, int points, Moments *moments) {
    const Element *e = s->e;
    const int n = e->modes.cell, m = e->modes.pressure;
    const RulePoint *point = e->space->point + first;
    double value[BASIS_POINTS * MOST_MODES], weight[BASIS_POINTS];
    Padded u[BASIS_POINTS], at[BASIS_POINTS], flux[BASIS_POINTS];
    const Table phi = {cell_table(e, first, points, value), points, n, e->own};
    interpolate(phi, n, w, u);
    interpolate(phi, n, c, at);
    for (int q = 0; q < points; q++) {
        VECTOR_AT(at[q]) *= s->carrying * point[q].weight / 2;
        VECTOR_AT(flux[q]) = at[q][VALUE_LANE] * VECTOR_AT(u[q]);
        weight[q] = dot(u[q], at[q]);
    }
    test_with(phi, m, flux, moments->flux);
    product_add(1, n, points, 1, as_stored(weight, 0), phi.value, padded(n), s->balance + e->own,
                0);
    for (int a = 0; e->jacobian && a < e->modes.axes; a++) {
        for (int q = 0; q < points; q++)
            weight[q] = s->carrying * point[q].weight / 2 * u[q][a];
        add_mass_matrix(phi, m, weight, phi, moments->carried[a], padded(n));
    }
    for (int a = 0; is_coupled(e) && a <= e->modes.axes; a++) {
        const bool along = a < e->modes.axes;
        for (int q = 0; q < points; q++)
            weight[q] = at[q][along ? a : VALUE_LANE];
        if (along)
            add_mass_matrix(phi, n, weight, phi, slopes_by_carrier(s, a), e->stride);
        else
            add_mass_matrix(phi, m, weight, phi, moments->held, padded(n));
    }
}

static void differentiate_cell(const Scalar *s, const Moments *moments, int a) {
    const Element *e = s->e;
    const int n = e->modes.cell, m = e->modes.pressure, stride = padded(n);
    const double *D = e->space->derivative + a * m * stride, *carried = moments->carried[a];
    double *own = scalar_slope(s, e->own, e->own);
    product_add(n, n, m, 1, transposed(carried, stride), D, stride, own, e->stride);
    product_add(n, n, m, -1, transposed(D, stride), carried, stride, own, e->stride);
    if (is_coupled(e))
        product_add(n, n, m, -1, transposed(D, stride), moments->held, stride,
                    slopes_by_carrier(s, a), e->stride);
}

void advect_in_cell(Scalar *s, Padded *w) {
    const Element *e = s->e;
    const int n = e->modes.cell, m = e->modes.pressure, axes = e->modes.axes, stride = padded(n);
    const double *D = e->space->derivative;
    Padded c[MOST_MODES];
    Moments moments;
    clear_vectors(c, n);
    clear_vectors(moments.flux, m);
    for (int a = 0; e->jacobian && a <= axes; a++)
        memset(a < axes ? moments.carried[a] : moments.held, 0,
               (size_t)(m * stride) * sizeof(double));
    for (int j = 0; j < n; j++)
        c[j][VALUE_LANE] = s->c[e->own + j];
    for (int a = 0; a < axes; a++)
        for (int l = 0; l < m; l++)
            c[l][a] = sum_products(D + (a * m + l) * stride, s->c + e->own, n);
    for (int first = 0; first < e->space->points; first += BASIS_POINTS)
        sum_points(s, w, c, first, MIN(BASIS_POINTS, e->space->points - first), &moments);
    for (int a = 0; a < axes; a++) {
        product_add(1, n, m, -1, transposed((double *)moments.flux + a, VECTOR_LANES),
                    D + a * m * stride, stride, s->balance + e->own, 0);
        if (e->jacobian)
            differentiate_cell(s, &moments, a);
    }
}

/* ---- On the faces --------------------------------------------------------------------------- */

/* The equations of a table's modes gain the integrals of m times its columns. */
static void add_flows(Scalar *s, const Side *side, const Crossing *crossing, Table table) {
    const Element *e = s->e;
    double flow[BASIS_POINTS];
    for (int q = 0; q < table.points; q++)
        flow[q] = crossing->point[q].weight * crossing->m[q];
    product_add(1, table.modes, table.points, s->carrying, as_stored(flow, 0), table.value,
                padded(table.modes), s->balance + table.first, 0);
    if (!is_coupled(e))
        return;
    BySide slope;
    memset(slope, 0, (size_t)table.modes * sizeof *slope);
    differentiate_flows(e, crossing, table, slope);
    add_by_side(e, side, s->carrying, slope, scalar_index(e, s->which, table.first), table.modes);
}

static void add_flux(Scalar *s, const Side *side, const Crossing *crossing, bool bounds) {
    const Table cell = crossing->cell, face = crossing->face;
    const int across = padded(cell.modes), along = padded(face.modes);
    double in_cell[BASIS_POINTS * MOST_MODES], on_face[BASIS_POINTS * MOST_FACE_MODES];
    for (int q = 0; q < crossing->points; q++) {
        const double *phi = cell.value + q * across, *psi = face.value + q * along;
        const double c_f = sum_products(psi, s->c + face.first, face.modes);
        const double c = sum_products(phi, s->c + cell.first, cell.modes);
        const double upwind = crossing->m[q] > 0 ? c : c_f;
        for (int j = 0; j < across; j++)
            in_cell[q * across + j] = (upwind - c / 2) * phi[j];
        in_cell[q * across] = (upwind - c / 2) * phi[0] + s->c[cell.first] / 2;
        for (int i = 0; i < along; i++)
            on_face[q * along + i] = (bounds * c_f - upwind) * psi[i];
        if (bounds && has_gap(side))
            on_face[q * along] = s->c[face.first] - upwind;
    }
    add_flows(s, side, crossing, (Table){in_cell, cell.points, cell.modes, cell.first});
    add_flows(s, side, crossing, (Table){on_face, face.points, face.modes, face.first});
}

static void add_slope(const Scalar *s, Table test, const double *weight, Table trial) {
    add_mass_matrix(test, test.modes, weight, trial, scalar_slope(s, test.first, trial.first),
                    s->e->stride);
}

static void differentiate_flux(const Scalar *s, const Side *side, const Crossing *crossing,
                               bool bounds) {
    const Table cell = crossing->cell, face = crossing->face;
    double own[BASIS_POINTS], entering[BASIS_POINTS], lost[BASIS_POINTS], kept[BASIS_POINTS];
    for (int q = 0; q < crossing->points; q++) {
        const double flow = s->carrying * crossing->point[q].weight * crossing->m[q];
        own[q] = fabs(flow) / 2;
        entering[q] = MIN(flow, 0);
        lost[q] = entering[q] - flow;
        kept[q] = bounds * flow - entering[q];
        *scalar_slope(s, cell.first, cell.first) += flow / 2;
        for (int i = 1; bounds && has_gap(side) && i < face.modes; i++)
            *scalar_slope(s, face.first, face.first + i) -=
                flow * face.value[q * padded(face.modes) + i];
    }
    add_slope(s, cell, own, cell);
    add_slope(s, cell, entering, face);
    add_slope(s, face, lost, cell);
    add_slope(s, face, kept, face);
}

void advect_on_side(Scalar *s, const Side *side, bool bounds) {
    for (int first = 0; first < side->space->points; first += BASIS_POINTS) {
        Crossing crossing;
        find_crossing(s->e, side, first, &crossing);
        add_flux(s, side, &crossing, bounds);
        if (s->e->jacobian)
            differentiate_flux(s, side, &crossing, bounds);
    }
}
