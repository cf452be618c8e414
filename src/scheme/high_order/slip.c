/* A symmetry plane or a slip wall. With N the normal of the true wall at y, and s the face's own
 * equation as a polynomial, which stands for sigma n,
 *
 *     pi [ tau N N.(u_f + pi (u(y) - u(x))) + (I - N N) (s - sigma (n - N)) ] = 0,
 *
 * and then int u_f.n = 0 takes the place of its mean along n. On a flat face N = n and y = x.
 *
 * That is linear in the face's equations E and in the element's unknowns X: it is K E + L X. Rows
 * go through the face's modes of each component in turn. */
#include "scheme/high_order/element.h"

enum { MOST_ROWS = 3 * MOST_FACE_MODES };

typedef struct {
    int rows;
    double K[MOST_ROWS][MOST_ROWS];
    double *L; /* [rows][stride of the element] */
    int stride;
} Slip;

size_t slip_scratch(const Modes *modes, int faces) {
    return (size_t)(modes->d * modes->face) * element_stride(element_size(modes, faces));
}

static const double *true_normal(const FaceSpace *face, int q) {
    return face->wall ? face->wall[q].n : face->point[q].n;
}

/* Sets K to the projection of N N. */
static void project_normals(const Modes *modes, const FaceSpace *face, Slip *slip) {
    const int f = modes->face;
    memset(slip->K, 0, (size_t)slip->rows * sizeof *slip->K);
    for (int q = 0; q < face->points; q++) {
        const double *N = true_normal(face, q), *psi = face->basis + q * padded(f);
        double along[MOST_ROWS];
        for (int r = 0; r < slip->rows; r++)
            along[r] = N[r / f] * psi[r % f];
        for (int r = 0; r < slip->rows; r++)
            for (int c = 0; c < slip->rows; c++)
                slip->K[r][c] += face->point[q].weight / face->area * along[r] * along[c];
    }
}

/* The term in tau, while K is still that projection. */
static void hold_normal_velocity(const Element *e, const Side *side, double tau, Slip *slip) {
    const Modes *modes = &e->modes;
    for (int b = 0; b < modes->d; b++) {
        const double *K = slip->K[0] + b * modes->face;
        for (int r = 0; r < slip->rows; r++)
            for (int j = 0; j < modes->face; j++)
                slip->L[r * slip->stride + velocity_index(e, b, side->first + j)] +=
                    tau * slip->K[r][b * modes->face + j];
        if (side->space->shift)
            product_add(slip->rows, modes->cell, modes->face, tau, as_stored(K, MOST_ROWS),
                        side->space->shift, padded(modes->cell),
                        slip->L + velocity_index(e, b, e->own), slip->stride);
    }
}

/* The term in sigma at one point, where the cell's basis is phi. */
static void turn_stress(const Element *e, const Side *side, int q, const double *phi, Slip *slip) {
    const int d = e->modes.d, m = e->modes.pressure, f = e->modes.face;
    const RulePoint *point = &side->space->point[q];
    const double *N = true_normal(side->space, q), *psi = side->space->basis + q * padded(f);
    Vector turn;
    subtract(point->n, N, turn);
    for (int r = 0; r < slip->rows; r++) {
        const double weight = -point->weight * psi[r % f];
        double *row = slip->L + r * slip->stride, by_G[3][3 * MOST_MODES];
        Vector tangent; /* this component's row of I - N N */
        set_scaled(tangent, -N[r / f], N);
        tangent[r / f] += 1;
        for (int b = 0; b < d; b++)
            for (int c = 0; c < d; c++)
                for (int l = 0; l < m; l++)
                    by_G[b][c * m + l] = (tangent[b] * turn[c] + tangent[c] * turn[b]) * phi[l];
        product_add(d, gradient_columns(&e->modes, e->sides), d * m, weight * e->on->model.nu,
                    as_stored((double *)by_G, 3 * MOST_MODES), e->space->gradient,
                    gradient_stride(e), row, e->count);
        for (int l = 1; l < m; l++)
            row[pressure_index(e, l)] -= weight * dot(tangent, turn) * phi[l];
    }
}

/* Takes the part along n out of the rows of the mean. */
static void drop_mean_normal(const Modes *modes, const Vector n, double *rows, int stride,
                             int columns) {
    for (int c = 0; c < columns; c++) {
        double along = 0;
        for (int a = 0; a < modes->d; a++)
            along += n[a] * rows[a * modes->face * stride + c];
        for (int a = 0; a < modes->d; a++)
            rows[a * modes->face * stride + c] -= along * n[a];
    }
}

static void find_maps(const Element *e, const Side *side, Slip *slip) {
    const Modes *modes = &e->modes;
    const FaceSpace *face = side->space;
    const double tau = e->on->model.nu * side->seen->tau, *n = e->on->mesh->face_normal[side->face];
    memset(slip->L, 0, (size_t)(slip->rows * slip->stride) * sizeof(double));
    project_normals(modes, face, slip);
    hold_normal_velocity(e, side, tau * face->area, slip);
    for (int r = 0; r < slip->rows; r++)
        for (int c = 0; c < slip->rows; c++)
            slip->K[r][c] = (r == c) - slip->K[r][c];
    for (int q = 0; face->wall && q < face->points; q++) {
        double phi[MOST_MODES];
        evaluate_on_side(e, side, face->point + q, 1, phi);
        turn_stress(e, side, q, phi, slip);
    }
    drop_mean_normal(modes, n, (double *)slip->K, MOST_ROWS, slip->rows);
    drop_mean_normal(modes, n, slip->L, slip->stride, slip->stride);
    for (int a = 0; a < modes->d; a++)
        for (int b = 0; b < modes->d; b++)
            for (int j = 0; j < modes->face; j++)
                slip->L[a * modes->face * slip->stride + velocity_index(e, b, side->first + j)] +=
                    tau * n[a] * face->flux[j][b];
}

static double equation_of_row(const Element *e, const Side *side, const Slip *slip, int r) {
    const double *L = slip->L + r * slip->stride;
    double sum = 0;
    for (int b = 0; b < e->modes.d; b++) {
        for (int j = 0; j < e->modes.face; j++)
            sum += slip->K[r][b * e->modes.face + j] * e->momentum[side->first + j][b];
        for (int j = 0; j < e->count; j++)
            sum += L[velocity_index(e, b, j)] * e->u[j][b];
    }
    for (int l = 1; l < e->modes.pressure; l++)
        sum += L[pressure_index(e, l)] * e->p[l];
    return sum;
}

void impose_slip(Element *e, const Side *side, double *scratch) {
    const int f = e->modes.face;
    Slip slip;
    slip.rows = e->modes.d * f;
    slip.L = scratch;
    slip.stride = element_stride(element_size(&e->modes, e->sides));
    find_maps(e, side, &slip);
    double equation[MOST_ROWS];
    for (int r = 0; r < slip.rows; r++)
        equation[r] = equation_of_row(e, side, &slip, r);
    for (int r = 0; r < slip.rows; r++)
        e->momentum[side->first + r % f][r / f] = equation[r];
    if (!e->jacobian)
        return;
    for (int b = 0; b < e->modes.d; b++)
        product_add(slip.rows, slip.stride, f, 1, as_stored(slip.K[0] + b * f, MOST_ROWS),
                    slope_at(e, b, side->first, 0, 0), e->stride, slip.L, slip.stride);
    for (int r = 0; r < slip.rows; r++)
        memcpy(slope_at(e, r / f, side->first + r % f, 0, 0), slip.L + r * slip.stride,
               (size_t)slip.stride * sizeof(double));
}
