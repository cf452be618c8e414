/* Static condensation. With I the cell's own unknowns and F those of its faces,
 *
 *     X = A_II^-1 [A_IF  r_I],     [S  r] = [A_FF  r_F] - A_FI X.
 *
 * The mean pressure and the cell's balance of mass then join S as they do in `original`. A slip
 * face carries no flow and feels no mean pressure, so it takes no part in those. */
#include "scheme/high_order/element.h"

/* Consecutive rows or columns of the element's Jacobian. */
typedef struct {
    int from, to, length;
} Run;

/* The order of elimination: the cell's unknowns, a padding, those of the faces, the residual, and
 * if the inverse is wanted, a column of the identity for each of the cell's unknowns. */
typedef struct {
    int runs, inner, outer;    /* the numbers of I and of F */
    int start, stride;         /* of F */
    int identity;              /* where it starts, or the stride */
    int place[MAX_CELL_FACES]; /* of each side among F, or -1 */
    Run run[3 * (MAX_CELL_FACES + 1) + 1];
} Order;

size_t condense_scratch(const Modes *modes, int faces) {
    const size_t width = (size_t)element_size(modes, faces) + 2 * VECTOR_LANES;
    return width * 2 * width;
}

static void find_order(const Element *e, bool inverts, Order *order) {
    const Modes *modes = &e->modes;
    order->runs = order->outer = 0;
    order->inner = modes->d * modes->cell + modes->pressure - 1;
    order->start = padded(order->inner);
    for (int a = 0; a < modes->d; a++)
        order->run[order->runs++] =
            (Run){velocity_index(e, a, e->own), a * modes->cell, modes->cell};
    order->run[order->runs++] =
        (Run){pressure_index(e, 1), modes->d * modes->cell, modes->pressure - 1};
    for (int i = 0; i < e->sides; i++) {
        order->place[i] = has_free_velocity(e->side[i].kind) ? order->outer : -1;
        for (int a = 0; order->place[i] >= 0 && a < modes->d; a++) {
            order->run[order->runs++] = (Run){velocity_index(e, a, e->side[i].first),
                                              order->start + order->outer, modes->face};
            order->outer += modes->face;
        }
    }
    order->identity = order->start + padded(order->outer + 1);
    order->stride = order->identity + (inverts ? order->start : 0);
}

static double residual_of_row(const Element *e, int row) {
    const int first_pressure = pressure_index(e, 1);
    return row < first_pressure ? e->momentum[row % e->count][row / e->count]
                                : e->mass[row - first_pressure + 1];
}

/* Runs are copied in whole vectors. What spills is written over by the next run, or cleared. */
VECTORISED static void arrange(const Element *e, const Order *order, double *matrix) {
    const Run *end = order->run + order->runs;
    for (const Run *rows = order->run; rows < end; rows++) {
        for (int r = 0; r < rows->length; r++) {
            const double *from = e->jacobian + (ptrdiff_t)(rows->from + r) * e->stride;
            double *to = matrix + (ptrdiff_t)(rows->to + r) * order->stride;
            for (const Run *run = order->run; run < end; run++)
                for (int c = 0; c < run->length; c += VECTOR_LANES)
                    memcpy(to + run->to + c, from + run->from + c, sizeof(Padded));
            for (int c = order->inner; c < order->start; c++)
                to[c] = 0;
            for (int c = order->start + order->outer; c < order->stride; c++)
                to[c] = 0;
            to[order->start + order->outer] = residual_of_row(e, rows->from + r);
        }
    }
    for (int r = 0; order->identity < order->stride && r < order->inner; r++)
        matrix[r * order->stride + order->identity + r] = 1;
}

/* It only steers an iteration, so single precision is enough. */
static void give_inverse(const Order *order, const double *matrix, float *inverse) {
    for (int c = order->identity; c < order->identity + order->inner; c++) {
        for (int r = 0; r < order->inner; r++)
            *inverse++ = (float)matrix[r * order->stride + c];
        for (int r = order->start; r < order->start + order->outer; r++)
            *inverse++ = (float)matrix[r * order->stride + c];
    }
}

static void give_condensed(const Element *e, const Order *order, double *matrix,
                           CellEquations *out) {
    const int slots = e->modes.d * e->modes.face, nodes = e->sides + 1, stride = order->stride;
    const double *X = matrix + order->start;
    double *below = matrix + (ptrdiff_t)order->start * stride, *S = below + order->start;
    product_eliminate(order->inner, stride, matrix);
    product_add(order->outer, stride - order->start, order->inner, -1, as_stored(below, stride), X,
                stride, S, stride);
    if (out->inverse)
        give_inverse(order, matrix, out->inverse);
    for (int r = 0; r < order->inner; r++)
        memcpy(out->recovery + r * (order->outer + 1), X + r * stride,
               (size_t)(order->outer + 1) * sizeof(double));
    for (int i = 0; i < e->sides; i++) {
        if (order->place[i] < 0)
            continue;
        const double *rows = S + (ptrdiff_t)order->place[i] * stride;
        for (int r = 0; r < slots; r++)
            out->residual[i * slots + r] = rows[r * stride + order->outer];
        for (int j = 0; j < e->sides; j++) {
            double *block = out->jacobian + (ptrdiff_t)(i * nodes + j) * slots * slots;
            for (int c = 0; order->place[j] >= 0 && c < slots; c++)
                for (int r = 0; r < slots; r++)
                    block[c * slots + r] = rows[r * stride + order->place[j] + c];
        }
    }
}

static void give_residuals(const Element *e, CellEquations *out) {
    const Modes *modes = &e->modes;
    for (int a = 0; a < modes->d; a++) {
        for (int i = 0; i < e->sides; i++)
            for (int j = 0; j < modes->face; j++)
                out->residual[(i * modes->d + a) * modes->face + j] =
                    e->momentum[e->side[i].first + j][a];
        for (int j = 0; j < modes->cell; j++)
            out->condensed[a * modes->cell + j] = e->momentum[e->own + j][a];
    }
    for (int l = 1; l < modes->pressure; l++)
        out->condensed[modes->d * modes->cell + l - 1] = e->mass[l];
}

static void couple_mean_pressure(const Element *e, CellEquations *out) {
    const int f = e->modes.face, slots = e->modes.d * f, centre = e->sides, nodes = centre + 1;
    const ptrdiff_t block = slots * slots;
    out->residual[centre * slots] = 0;
    for (int i = 0; i < e->sides; i++) {
        const Side *side = &e->side[i];
        if (side->kind == FACE_SYMMETRY)
            continue;
        out->residual[centre * slots] -= side_flow(e, side, side->space->passing);
        for (int r = 0; has_free_velocity(side->kind) && r < slots; r++) {
            const double slope = -side->sign * side->space->flux[r % f][r / f];
            out->residual[i * slots + r] += slope * e->p[0];
            if (!out->jacobian)
                continue;
            out->jacobian[(i * nodes + centre) * block + r] = slope;
            out->jacobian[(centre * nodes + i) * block + r * slots] =
                -side->sign * side->space->passing[r % f][r / f];
        }
    }
    if (out->jacobian)
        out->jacobian[(centre * nodes + centre) * block] = 0;
}

void element_finish(const Element *e, CellEquations *out, double *scratch) {
    if (out->jacobian) {
        Order order;
        find_order(e, out->inverse != NULL, &order);
        arrange(e, &order, scratch);
        give_condensed(e, &order, scratch, out);
    } else {
        give_residuals(e, out);
    }
    couple_mean_pressure(e, out);
}
