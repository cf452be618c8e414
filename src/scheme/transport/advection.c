/* Upwind advection by the flow of carrier.c. With F = m c_f + max(m, 0) (c - c_f),
 *
 *     - int c w.grad v  +  int_faces F (v - v_f).
 *
 * A boundary face also has int m c_f v_f, so that its equation holds diffusion alone. But what
 * crosses the facet of a curved wall only enters the gap and comes back. So there the mean of that
 * term has the mean of c_f, which conserves the scalar. */
#include "scheme/transport/terms.h"

static void sum_points(Scalar *s, Padded *w, int first, int points, Padded *flux,
                       double carried[4][MOST_MODES * MOST_MODES]) {
    const Element *e = s->e;
    const int n = e->modes.cell, m = e->modes.pressure, axes = e->modes.axes;
    const RulePoint *point = e->space->point + first;
    double value[BASIS_POINTS * MOST_MODES], weight[4][BASIS_POINTS];
    Padded u[BASIS_POINTS];
    const double *kept = e->space->table;
    const Table phi = {kept ? kept + first * padded(n) : value, points, n, e->own};
    if (!kept)
        basis_evaluate(&e->space->basis, point, points, (Vector){0}, value);
    interpolate(phi, n, w, u);
    for (int q = 0; q < points; q++) {
        const double c = sum_products(phi.value + q * padded(n), s->c + e->own, n);
        for (int a = 0; a < axes; a++) {
            weight[a][q] = point[q].weight * u[q][a];
            u[q][a] = weight[a][q] * c;
        }
        weight[axes][q] = point[q].weight * c;
    }
    test_with(phi, m, u, flux);
    for (int a = 0; e->jacobian && a < axes + is_coupled(e); a++)
        add_mass_matrix(phi, m, weight[a], phi, carried[a], padded(n));
}

/* The derivatives of the test functions have degree k, so the integrals are taken against that
 * basis: of c w, of each component of w times the modes, and of c times the modes. */
void advect_in_cell(Scalar *s, Padded *w) {
    const Element *e = s->e;
    const int n = e->modes.cell, m = e->modes.pressure, axes = e->modes.axes, stride = padded(n);
    Padded flux[MOST_MODES];
    double carried[4][MOST_MODES * MOST_MODES];
    clear_vectors(flux, m);
    for (int a = 0; e->jacobian && a <= axes; a++)
        memset(carried[a], 0, (size_t)(m * stride) * sizeof(double));
    for (int first = 0; first < e->space->points; first += BASIS_POINTS)
        sum_points(s, w, first, MIN(BASIS_POINTS, e->space->points - first), flux, carried);
    for (int a = 0; a < axes; a++) {
        const double *D = e->space->derivative + a * m * stride;
        product_add(1, n, m, -s->carrying, transposed((double *)flux + a, VECTOR_LANES), D, stride,
                    s->balance + e->own, 0);
        if (e->jacobian)
            product_add(n, n, m, -s->carrying, transposed(D, stride), carried[a], stride,
                        scalar_slope(s, e->own, e->own), e->stride);
        if (is_coupled(e))
            product_add(n, n, m, -s->carrying, transposed(D, stride), carried[axes], stride,
                        scalar_slope(s, e->own, 0) - scalar_index(e, s->which, 0) +
                            velocity_index(e, a, e->own),
                        e->stride);
    }
}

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
    differentiate_flows(e, side, crossing, table, slope);
    add_by_side(e, side, s->carrying, slope, scalar_index(e, s->which, table.first), table.modes);
}

static void add_flux(Scalar *s, const Side *side, const Crossing *crossing, bool bounds) {
    const Table cell = crossing->cell, face = crossing->face;
    const int across = padded(cell.modes), along = padded(face.modes);
    double in_cell[BASIS_POINTS * MOST_MODES], on_face[BASIS_POINTS * MOST_FACE_MODES];
    for (int q = 0; q < crossing->points; q++) {
        const double *phi = cell.value + q * across, *psi = face.value + q * along;
        const double c_f = sum_products(psi, s->c + face.first, face.modes);
        const double upwind =
            crossing->m[q] > 0 ? sum_products(phi, s->c + cell.first, cell.modes) : c_f;
        for (int j = 0; j < across; j++)
            in_cell[q * across + j] = upwind * phi[j];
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
    double leaving[BASIS_POINTS], entering[BASIS_POINTS], lost[BASIS_POINTS], kept[BASIS_POINTS];
    for (int q = 0; q < crossing->points; q++) {
        const double flow = s->carrying * crossing->point[q].weight * crossing->m[q];
        leaving[q] = MAX(flow, 0);
        entering[q] = flow - leaving[q];
        lost[q] = -leaving[q];
        kept[q] = bounds * flow - entering[q];
        for (int i = 1; bounds && has_gap(side) && i < face.modes; i++)
            *scalar_slope(s, face.first, face.first + i) -=
                flow * face.value[q * padded(face.modes) + i];
    }
    add_slope(s, cell, leaving, cell);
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
