/* The flow that carries scalars. Through a face its speed is the flow's own, m = u_f.n, with the
 * mean that the cell's balance of mass counts. But through the facet of a wall at rest it is zero:
 * what little enters the gap there would come back with the wall's value, however slight the
 * diffusion. Within the cell it is w = u + grad phi, where phi
 * has the degree of the cell's space and is such that
 *
 *     int w.grad v = int_faces m v     for every v of that space.
 *
 * That is the equation of a scalar that is constant, so it stays constant. For v = 1 it is the
 * balance of mass, which the flow must meet by itself. */
#include "scheme/transport/terms.h"

void find_crossing(const Element *e, const Side *side, int first, Crossing *crossing) {
    const FaceSpace *face = side->space;
    const int points = MIN(BASIS_POINTS, face->points - first), modes = e->modes.face;
    Padded u[BASIS_POINTS];
    double beside = 0;
    crossing->points = points;
    crossing->point = face->point + first;
    crossing->cell =
        (Table){side_table(e, side, first, points, crossing->spare), points, e->modes.cell, e->own};
    crossing->face = (Table){face->basis + first * padded(modes), points, modes, side->first};
    for (int i = 0; i < modes; i++) {
        for (int a = 0; a < VECTOR_LANES; a++)
            crossing->beside[i][a] = (face->passing[i][a] - face->flux[i][a]) / face->area;
        beside += dot(crossing->beside[i], e->u[side->first + i]);
    }
    interpolate(crossing->face, modes, (Padded *)e->u + side->first, u);
    crossing->sign = is_at_rest(e->on->data, side->face) ? 0 : side->sign;
    for (int q = 0; q < points; q++)
        crossing->m[q] = crossing->sign * (dot(u[q], crossing->point[q].n) + beside);
}

void differentiate_flows(const Element *e, const Crossing *crossing, Table table, BySide sum) {
    enum { STRIDE = MOST_FACE_MODES * VECTOR_LANES };
    const int modes = e->modes.face;
    Padded slope[BASIS_POINTS][MOST_FACE_MODES];
    for (int q = 0; q < crossing->points; q++) {
        const RulePoint *point = &crossing->point[q];
        const Padded n = {point->n[0], point->n[1], point->n[2]};
        const double *psi = crossing->face.value + q * padded(modes);
        for (int i = 0; i < modes; i++)
            for (int a = 0; a < VECTOR_LANES; a++)
                slope[q][i][a] = point->weight * (psi[i] * n[a] + crossing->beside[i][a]);
    }
    product_add(table.modes, modes * VECTOR_LANES, table.points, crossing->sign,
                transposed(table.value, padded(table.modes)), (double *)slope, STRIDE,
                (double *)sum, STRIDE);
}

void differentiate_moments(const Element *e, const Side *side, BySide moments) {
    memset(moments, 0, (size_t)e->modes.cell * sizeof *moments);
    for (int first = 0; first < side->space->points; first += BASIS_POINTS) {
        Crossing crossing;
        find_crossing(e, side, first, &crossing);
        differentiate_flows(e, &crossing, crossing.cell, moments);
    }
}

/* With D the matrix of the gradient, it is (D^T D)^-1 D^T. */
void fit_potential(const Element *e, bool highest, Potential *potential) {
    const int n = e->modes.cell, m = e->modes.pressure, rows = e->modes.axes * m;
    const int least_row = highest ? count_modes(e->modes.axes, e->on->degree - 1) : 0;
    const int least_column = highest ? m : 1, stride = padded(n) + padded(rows);
    double *matrix = memset(potential->room, 0, (size_t)(n * stride) * sizeof(double));
    double *right = matrix + padded(n);
    for (int r = 0; r < rows; r++)
        for (int j = least_column; r % m >= least_row && j < n; j++)
            right[j * stride + r] = e->space->derivative[r * padded(n) + j];
    product_add(n, n, rows, 1, as_stored(right, stride), e->space->derivative, padded(n), matrix,
                stride);
    for (int j = 0; j < least_column; j++)
        matrix[j * stride + j] = 1;
    product_eliminate(n, stride, matrix);
    potential->at = right;
    potential->stride = stride;
}

void correct_velocity(const Element *e, Carrier *carrier) {
    const int n = e->modes.cell, m = e->modes.pressure;
    double excess[MOST_MODES] = {0}, change[3 * MOST_MODES] = {0}; /* for each unit of volume */
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        for (int first = 0; first < side->space->points; first += BASIS_POINTS) {
            Crossing crossing;
            find_crossing(e, side, first, &crossing);
            for (int q = 0; q < crossing.points; q++)
                add_rows(1, n, crossing.point[q].weight * crossing.m[q] / e->space->volume,
                         crossing.cell.value + q * padded(n), 0, excess, 0);
        }
    }
    for (int r = 0; r < e->modes.axes * m; r++)
        add_rows(1, n, -e->u[e->own + r % m][r / m], e->space->derivative + r * padded(n), 0,
                 excess, 0);
    fit_potential(e, false, &carrier->potential);
    product_add(1, e->modes.axes * m, n, 1, as_stored(excess, 0), carrier->potential.at,
                carrier->potential.stride, change, 0);
    memcpy(carrier->w, e->u + e->own, (size_t)n * sizeof(Padded));
    for (int r = 0; r < e->modes.axes * m; r++)
        carrier->w[r % m][r / m] += change[r];
}

void follow_correction(const Element *e, const Carrier *carrier, int row) {
    enum { STRIDE = MOST_FACE_MODES * VECTOR_LANES };
    const int n = e->modes.cell, m = e->modes.pressure, axes = e->modes.axes;
    double *rows = e->jacobian + (ptrdiff_t)row * e->stride, by_excess[MOST_MODES][MOST_MODES];
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            by_excess[i][j] = 0;
            for (int a = 0; a < axes; a++)
                by_excess[i][j] +=
                    sum_products(rows + i * e->stride + velocity_index(e, a, e->own),
                                 carrier->potential.at + j * carrier->potential.stride + a * m, m);
        }
    }
    for (int i = 0; i < n; i++)
        for (int r = 0; r < axes * m; r++)
            rows[i * e->stride + velocity_index(e, r / m, e->own + r % m)] -=
                sum_products(by_excess[i], e->space->derivative + r * padded(n), n);
    for (const Side *side = e->side; side < e->side + e->sides; side++) {
        BySide moments, slope;
        differentiate_moments(e, side, moments);
        memset(slope, 0, (size_t)n * sizeof *slope);
        product_add(n, e->modes.face * VECTOR_LANES, n, 1 / e->space->volume,
                    as_stored((double *)by_excess, MOST_MODES), (double *)moments, STRIDE,
                    (double *)slope, STRIDE);
        add_by_side(e, side, 1, slope, row, n);
    }
}
