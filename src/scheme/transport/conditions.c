/* A scalar's boundary conditions, which hold at the points y of the true wall, with its normal N.
 * The scalar there is c_w = c_f + pi (c(y) - c(x)).
 *
 * A value g makes the face's equations c_w = pi g. Otherwise they set the face's diffusive flux to
 *
 *     pi [ r q + kappa (r G(y).N - G(x).n) ],     q = -g  or  q = transfer (c_w - g),
 *
 * where r is the true area over the face's. The mean of the term in G is replaced by what the fluid
 * in the gap gains, so that the wall's flux is exactly the one that is given. */
#include "scheme/transport/terms.h"

/* Where the true wall lies within the cell, the fluid beyond it has no condition, and can hold a
 * disturbance that grows in time. The polynomials resolved one where the wall's depth times tau was
 * 7 or more, and none below 5, at degrees 1 to 4. Extrapolation to a wall outside the cell held
 * to about 100. */
static const double DEEPEST_WALL = 4, FARTHEST_WALL = 40;

static double gap_at(const Element *e, const FaceSpace *face, int q) {
    const RulePoint *point = &face->point[q];
    return (dot(face->wall[q].x, point->n) - dot(point->x, point->n)) / e->on->scales.length;
}

/* If not, the condition holds on the facet, though still over the true area. */
static bool follows_wall(const Element *e, const Side *side) {
    const FaceSpace *face = side->space;
    for (int q = 0; face->wall && e->on->scales.duration > 0 && q < face->points; q++) {
        const double reach = gap_at(e, face, q) * side->seen->tau;
        if (reach < -DEEPEST_WALL || reach > FARTHEST_WALL)
            return false;
    }
    return face->wall != NULL;
}

/* However far a cell reaches beyond the wall, it keeps a positive capacity. */
double gap_volume(const Element *e, const Side *side) {
    if (!follows_wall(e, side))
        return 0;
    double volume = 0;
    for (int q = 0; q < side->space->points; q++)
        volume += side->space->point[q].weight * gap_at(e, side->space, q);
    return MAX(volume, -e->space->volume / e->sides);
}

double wall_mode(const Scalar *s, const Side *side, int mode) {
    const int n = s->e->modes.cell;
    double value = s->c[side->first + mode];
    if (follows_wall(s->e, side))
        value += sum_products(side->space->shift + mode * padded(n), s->c + s->e->own, n);
    return value;
}

double wall_area(const Element *e, const Side *side) {
    const Discretisation *on = e->on;
    if (side->kind == FACE_INTERIOR || !(side->space->flat || side->space->wall))
        return side->space->area;
    return true_area(on->mesh, on->data, side->face) / pow(on->scales.length, e->modes.d - 1);
}

static double given_mode(const Scalar *s, const Side *side, int mode) {
    const size_t slot = (size_t)s->e->on->data->slot[side->face];
    return s->data->given[slot * s->data->face_modes + mode];
}

/* Adds weight (c_w - g). */
static void pull_to_given(Scalar *s, const Side *side, double weight) {
    const Element *e = s->e;
    const int n = e->modes.cell;
    for (int i = 0, f = side->first; i < e->modes.face; i++, f++) {
        const double g = (given_mode(s, side, i) - (i == 0 ? s->units.offset : 0)) / s->units.scale;
        s->balance[f] += weight * (wall_mode(s, side, i) - g);
        if (e->jacobian)
            *scalar_slope(s, f, f) += weight;
        if (e->jacobian && follows_wall(e, side))
            add_rows(1, n, weight, side->space->shift + i * padded(n), 0,
                     scalar_slope(s, f, e->own), 0);
    }
}

/* The weight makes the equations about as large as the fluxes that they decide. */
static void impose_value(Scalar *s, const Side *side) {
    const Element *e = s->e;
    for (int f = side->first; f < side->first + e->modes.face; f++) {
        s->balance[f] = 0;
        if (e->jacobian)
            memset(scalar_slope(s, f, 0) - scalar_index(e, s->which, 0), 0,
                   (size_t)e->stride * sizeof(double));
    }
    pull_to_given(s, side, (s->kappa * side->seen->tau + s->carrying) * side->space->area);
}

/* The term in G, but for its mean. */
static void turn_gradient(Scalar *s, const Side *side, double ratio) {
    const Element *e = s->e;
    const FaceSpace *face = side->space;
    const int m = e->modes.pressure, rows = e->modes.axes * m;
    const int followed = count_modes(e->modes.axes, face->followed - 1);
    double by_G[MOST_FACE_MODES][3 * MOST_MODES] = {{0}};
    for (int q = 0; q < face->points; q++) {
        const RulePoint *point = &face->point[q], *wall = &face->wall[q];
        double phi[MOST_MODES], on_wall[MOST_MODES];
        evaluate_on_side(e, side, point, 1, phi);
        evaluate_on_side(e, side, wall, 1, on_wall);
        for (int r = 0; r < rows; r++) {
            const int l = r % m, a = r / m;
            const double turn =
                ratio * (l < followed ? on_wall : phi)[l] * wall->n[a] - phi[l] * point->n[a];
            for (int i = 1; i < e->modes.face; i++)
                by_G[i][r] += point->weight * face->basis[q * padded(e->modes.face) + i] * turn;
        }
    }
    for (int i = 1; i < e->modes.face; i++)
        s->balance[side->first + i] += s->kappa * sum_products(by_G[i], s->G, rows);
    if (e->jacobian)
        product_add(e->modes.face, gradient_columns(&e->modes, e->sides), rows, s->kappa,
                    as_stored((double *)by_G, 3 * MOST_MODES), e->space->gradient,
                    gradient_stride(e), scalar_slope(s, side->first, 0), e->stride);
}

static void pass_through_gap(Scalar *s, const Side *side) {
    const double volume = gap_volume(s->e, side);
    const ScalarGain gain = gain_mode(s, 0);
    s->balance[side->first] -= volume * (gain.source - gain.growth);
    if (s->e->jacobian)
        *scalar_slope(s, side->first, s->e->own) += volume * growth_slope(s);
    turn_gradient(s, side, wall_area(s->e, side) / side->space->area);
}

void impose_scalar_condition(Scalar *s, const Side *side) {
    const int slot = s->e->on->data->slot[side->face];
    const double weight = s->forcing * wall_area(s->e, side);
    if (s->data->kind[slot] == SCALAR_VALUE) {
        impose_value(s, side);
        return;
    }
    if (s->data->kind[slot] == SCALAR_TRANSFER)
        pull_to_given(s, side, weight * s->units.scale * s->data->transfer[slot]);
    for (int i = 0; s->data->kind[slot] == SCALAR_FLUX && i < s->e->modes.face; i++)
        s->balance[side->first + i] -= weight * given_mode(s, side, i);
    if (follows_wall(s->e, side))
        pass_through_gap(s, side);
}
