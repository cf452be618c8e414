/* One scalar in a flow that is known, as a scheme of its own. */
#include "scheme/transport/terms.h"

int64_t first_carrier(const Discretisation *on, int cell) {
    const Modes *modes = &((const Space *)on->prepared)->modes;
    return (int64_t)on->mesh->cell_start[cell] * modes->face + (int64_t)cell * modes->cell;
}

/* A finite volume scheme has only the mean velocity of each face and cell. */
static void gather_means(const Discretisation *flow, const CellUnknowns *x, Element *e) {
    CellValues values;
    flow->scheme->values(flow, x, &values);
    clear_vectors(e->u, e->count);
    set_scaled(e->u[e->own], 1, values.mean.u);
    for (int i = 0; i < e->sides; i++) {
        double *u = e->u[e->side[i].first];
        if (has_free_velocity(e->side[i].kind))
            memcpy(u, x->face[i], (size_t)e->modes.d * sizeof(double));
        else
            set_scaled(u, 1 / flow->scales.velocity,
                       face_datum(flow->data, e->side[i].face)->value);
    }
}

void find_carrier(const Discretisation *flow, const CellUnknowns *x, const Discretisation *on,
                  Padded *carrier) {
    Element e;
    Carrier corrected;
    if (flow->degree > 0) {
        element_gather_unknowns(flow, x, &e);
    } else {
        element_place(on, x, &e);
        gather_means(flow, x, &e);
    }
    correct_velocity(&e, &corrected);
    memcpy(carrier, e.u, (size_t)e.own * sizeof(Padded));
    memcpy(carrier + e.own, corrected.w, (size_t)e.modes.cell * sizeof(Padded));
}

void gather_flow(const Discretisation *on, const CellUnknowns *x, Element *e) {
    if (!on->carrier) {
        element_gather_unknowns(on, x, e);
        return;
    }
    element_place(on, x, e);
    e->modes.scalars = 1;
    e->modes.passive = true;
    memcpy(e->u, on->carrier + first_carrier(on, x->cell), (size_t)e->count * sizeof(Padded));
}

/* Its scalar is added to these, as a buoyant one is to those of the flow. */
static Unknowns no_unknowns(const Mesh *mesh, int degree) {
    (void)mesh;
    (void)degree;
    return (Unknowns){0};
}

static size_t scratch(const Discretisation *on, int faces, bool jacobian) {
    Modes modes = ((const Space *)on->prepared)->modes;
    modes.scalars = 1;
    modes.passive = true;
    return jacobian ? jacobian_size(&modes, faces) + condense_scratch(&modes, faces) : 0;
}

static void equations(const Discretisation *on, const CellUnknowns *x, CellEquations *out) {
    Element e;
    gather_flow(on, x, &e);
    double *spare = place_jacobian(&e, out);
    add_scalar(&e, x, 0, NULL);
    element_finish(&e, out, spare);
}

const Scheme PASSIVE_SCHEME = {.unknowns = no_unknowns,
                               .prepare = space_create,
                               .fill = space_fill,
                               .scratch = scratch,
                               .equations = equations,
                               .stiffness = high_order_stiffness};
