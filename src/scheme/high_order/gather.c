/* From the unknowns and the data to an element.
 *
 * Where the velocity g is given, u_f is no unknown. On a curved wall the condition is moved from
 * the point x of the face to the point y of the true wall:
 *
 *     u_f = pi g(y) - pi (u(y) - u(x)).
 *
 * The mean along the normal is then set so that the face carries the flow of g(x) and no other. */
#include "scheme/high_order/element.h"

/* What takes a unit of flow through the face, as a change of its mean velocity. */
static void unit_flow(const FaceSpace *face, Vector mean) {
    set_scaled(mean, 1 / dot(face->flux[0], face->flux[0]), face->flux[0]);
}

static void gather_given(Element *e, const Side *side) {
    const Modes *modes = &e->modes;
    Padded *u = e->u + side->first;
    for (int i = 0; i < modes->face; i++)
        set_scaled(u[i], 1 / e->on->scales.velocity, datum_mode(e->on->data, side->face, i));
    const double given = dot(side->space->flux[0], u[0]);
    if (side->space->shift)
        product_add_vectors(modes->face, modes->cell, -1,
                            as_stored(side->space->shift, padded(modes->cell)), e->u + e->own, u);
    if (side->space->shift && e->on->model.leaky && is_at_rest(e->on->data, side->face))
        return;
    Vector unit;
    unit_flow(side->space, unit);
    add_scaled(u[0], given - side_flow(e, side, side->space->flux), unit);
}

void follow_wall(const Element *e, const Side *side) {
    const Modes *modes = &e->modes;
    const FaceSpace *face = side->space;
    const int rows = element_size(modes, e->sides);
    Vector unit;
    unit_flow(face, unit);
    for (int r = 0; r < rows; r++) {
        double *row = e->jacobian + (ptrdiff_t)r * e->stride + side->first;
        Vector by_mean = {0};
        for (int b = 0; b < modes->d; b++)
            by_mean[b] = row[velocity_index(e, b, 0)];
        const double by_flow = dot(by_mean, unit);
        for (int b = 0; b < modes->d; b++)
            for (int j = 0; j < modes->face; j++)
                row[velocity_index(e, b, j)] -= by_flow * face->flux[j][b];
    }
    for (int b = 0; b < modes->d; b++)
        product_add(rows, modes->cell, modes->face, -1,
                    as_stored(slope_at(e, 0, 0, b, side->first), e->stride), face->shift,
                    padded(modes->cell), slope_at(e, 0, 0, b, e->own), e->stride);
}

static void gather_modes(const double *x, int components, int modes, Padded *u) {
    for (int a = 0; a < components; a++)
        for (int i = 0; i < modes; i++)
            u[i][a] = x[a * modes + i];
}

void element_place(const Discretisation *on, const CellUnknowns *x, Element *e) {
    const Space *space = on->prepared;
    const Modes *modes = &space->modes;
    e->on = on;
    e->space = &space->cell[x->cell];
    e->modes = *modes;
    e->cell = x->cell;
    e->sides = x->faces;
    e->own = x->faces * modes->face;
    e->count = e->own + modes->cell;
    e->jacobian = NULL;
    for (int i = 0, k = on->mesh->cell_start[x->cell]; i < x->faces; i++, k++) {
        const int f = on->mesh->cell_face[k];
        e->side[i] = (Side){f,
                            on->data->kind[f],
                            mesh_face_sign(on->mesh, f, x->cell),
                            i * modes->face,
                            &space->face[f],
                            &space->side[k]};
    }
}

void element_gather_unknowns(const Discretisation *on, const CellUnknowns *x, Element *e) {
    const Modes *modes = &e->modes;
    element_place(on, x, e);
    clear_vectors(e->u, e->count);
    clear_vectors(e->momentum, e->count);
    clear_vectors(e->G, modes->d * modes->pressure);

    gather_modes(x->condensed, modes->d, modes->cell, e->u + e->own);
    for (int l = 0; l < modes->pressure; l++)
        e->p[l] = pressure_mode(modes, x, l);
    for (int i = 0; i < x->faces; i++) {
        if (has_free_velocity(e->side[i].kind))
            gather_modes(x->face[i], modes->d, modes->face, e->u + e->side[i].first);
        else if (e->side[i].kind != FACE_AXIS)
            gather_given(e, &e->side[i]);
    }
}

static void turn_hoop_terms(Element *e) {
    for (int l = 0; e->on->mesh->revolved && l < e->modes.pressure; l++)
        turn_about_axis(e->on->mesh, 1, e->G[SWIRL * e->modes.pressure + l]);
}

void element_gather_leading(const Discretisation *on, const CellUnknowns *x, int modes,
                            Element *e) {
    element_gather_unknowns(on, x, e);
    for (int b = 0; b < e->modes.d; b++)
        product_add_vectors(modes, gradient_columns(&e->modes, e->sides), 1,
                            as_stored(gradient_along(e, b), gradient_stride(e)), e->u,
                            e->G + b * e->modes.pressure);
    turn_hoop_terms(e);
}

void element_gather(const Discretisation *on, const CellUnknowns *x, Element *e) {
    element_gather_unknowns(on, x, e);
    product_add_vectors(e->modes.d * e->modes.pressure, gradient_columns(&e->modes, e->sides), 1,
                        as_stored(e->space->gradient, gradient_stride(e)), e->u, e->G);
    turn_hoop_terms(e);
}
