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
    int runs, inner, outer; /* the numbers of I and of F */
    int start, stride;      /* of F */
    int identity;           /* where it starts, or the stride */
    /* Each side's unknowns: where they are among F, their number, and their first slot. */
    int place[MAX_CELL_FACES], size[MAX_CELL_FACES], slot[MAX_CELL_FACES];
    Run run[(3 + MOST_COUPLED) * (MAX_CELL_FACES + 1) + 1];
} Order;

size_t condense_scratch(const Modes *modes, int faces) {
    const size_t width = (size_t)element_size(modes, faces) + 2 * VECTOR_LANES;
    return width * 2 * width;
}

static int count_slots(const Modes *modes) {
    return flow_slots(modes) + modes->scalars * modes->face;
}

/* Returns where the next starts. */
static int add_run(Order *order, int from, int to, int length) {
    order->run[order->runs++] = (Run){from, to, length};
    return to + length;
}

static void find_order(const Element *e, bool inverts, Order *order) {
    const Modes *modes = &e->modes;
    int next = order->runs = 0;
    for (int a = 0; !modes->passive && a < modes->d; a++)
        next = add_run(order, velocity_index(e, a, e->own), next, modes->cell);
    if (!modes->passive)
        next = add_run(order, pressure_index(e, 1), next, modes->pressure - 1);
    for (int s = 0; s < modes->scalars; s++)
        next = add_run(order, scalar_index(e, s, e->own), next, modes->cell);
    order->inner = next;
    order->start = next = padded(order->inner);
    for (int i = 0; i < e->sides; i++) {
        const Side *side = &e->side[i];
        order->place[i] = next - order->start;
        order->slot[i] = flow_slots(modes) - flow_unknowns_of(e, side);
        for (int a = 0; a * modes->face < flow_unknowns_of(e, side); a++)
            next = add_run(order, velocity_index(e, a, side->first), next, modes->face);
        for (int s = 0; side->kind != FACE_AXIS && s < modes->scalars; s++)
            next = add_run(order, scalar_index(e, s, side->first), next, modes->face);
        order->size[i] = next - order->start - order->place[i];
    }
    order->outer = next - order->start;
    order->identity = order->start + padded(order->outer + 1);
    order->stride = order->identity + (inverts ? order->start : 0);
}

static double residual_of_row(const Element *e, int row) {
    const int first_pressure = pressure_index(e, 1), in_scalars = row - scalar_index(e, 0, 0);
    if (in_scalars >= 0)
        return e->balance[in_scalars / e->count][in_scalars % e->count];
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
    const int slots = count_slots(&e->modes), stride = order->stride;
    const int nodes = e->sides + !e->modes.passive;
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
        const double *rows = S + (ptrdiff_t)order->place[i] * stride;
        const int size = order->size[i];
        for (int r = 0; r < size; r++)
            out->residual[i * slots + order->slot[i] + r] = rows[r * stride + order->outer];
        for (int j = 0; j < e->sides; j++) {
            double *block = out->jacobian + (ptrdiff_t)(i * nodes + j) * slots * slots +
                            order->slot[j] * slots + order->slot[i];
            for (int c = 0; c < order->size[j]; c++)
                for (int r = 0; r < size; r++)
                    block[c * slots + r] = rows[r * stride + order->place[j] + c];
        }
    }
}

static void give_residuals(const Element *e, CellEquations *out) {
    const Modes *modes = &e->modes;
    const int slots = count_slots(modes);
    double *within = out->condensed;
    for (int a = 0; !modes->passive && a < modes->d; a++) {
        for (int i = 0; i < e->sides; i++)
            for (int j = 0; j < modes->face; j++)
                out->residual[i * slots + a * modes->face + j] =
                    e->momentum[e->side[i].first + j][a];
        for (int j = 0; j < modes->cell; j++)
            *within++ = e->momentum[e->own + j][a];
    }
    for (int l = 1; !modes->passive && l < modes->pressure; l++)
        *within++ = e->mass[l];
    for (int s = 0; s < modes->scalars; s++) {
        for (int i = 0; i < e->sides; i++)
            memcpy(out->residual + i * slots + flow_slots(modes) + s * modes->face,
                   e->balance[s] + e->side[i].first, (size_t)modes->face * sizeof(double));
        memcpy(within + s * modes->cell, e->balance[s] + e->own,
               (size_t)modes->cell * sizeof(double));
    }
}

static void couple_mean_pressure(const Element *e, CellEquations *out) {
    const int f = e->modes.face, slots = count_slots(&e->modes), centre = e->sides,
              nodes = centre + 1;
    const ptrdiff_t block = slots * slots;
    out->residual[centre * slots] = 0;
    for (int i = 0; i < e->sides; i++) {
        const Side *side = &e->side[i];
        if (side->kind == FACE_SYMMETRY)
            continue;
        for (int r = flow_slots(&e->modes); out->jacobian && r < slots; r++)
            out->jacobian[(i * nodes + centre) * block + r] =
                out->jacobian[(centre * nodes + i) * block + r * slots] = 0;
        out->residual[centre * slots] -= side_flow(e, side, side->space->passing);
        for (int r = 0; r < flow_unknowns_of(e, side); r++) {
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
    if (!e->modes.passive)
        couple_mean_pressure(e, out);
}
