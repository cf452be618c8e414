#include "scheme/high_order/element.h"

static Unknowns unknowns(const Mesh *mesh, int degree) {
    const Modes modes = modes_of(mesh, degree);
    return (Unknowns){
        .field = {[QUANTITY_VELOCITY] = {ON_FACES, modes.d, modes.face, .condensed = modes.cell},
                  [QUANTITY_PRESSURE] = {ON_CELLS, 1, 1, .condensed = modes.pressure - 1}},
        .slots = modes.d * modes.face};
}

static size_t scratch(const Discretisation *on, int faces, bool jacobian) {
    const Modes *modes = &((const Space *)on->prepared)->modes;
    if (!jacobian)
        return slip_scratch(modes, faces);
    return jacobian_size(modes, faces) + condense_scratch(modes, faces) +
           (on->data->materials.law ? viscosity_scratch(modes, faces) : 0);
}

/* A residual is too little work to hide the wait for its operators, which the processor cannot
 * foresee. So those of the next cell are fetched in two halves, among the terms of this one. */
ALWAYS_INLINE void fetch_next(const Element *e, int half) {
    if (e->jacobian || e->cell + 2 >= e->on->mesh->cells)
        return;
    const char *start = (const char *)e->space[1].point;
    const ptrdiff_t bytes = ((const char *)e->space[2].point - start) / 2;
    for (ptrdiff_t k = 0; k < bytes; k += CACHE_LINE)
        __builtin_prefetch(start + half * bytes + k, 0, 2);
}

static void equations(const Discretisation *on, const CellUnknowns *x, CellEquations *out) {
    Element e;
    element_gather(on, x, &e);
    double *spare = place_jacobian(&e, out);
    fetch_next(&e, 0);
    find_viscosity(&e, spare);
    if (e.H_slope)
        spare += viscosity_scratch(&e.modes, e.sides);
    add_stokes(&e);
    add_porous(&e);
    add_implicit_source(&e);
    fetch_next(&e, 1);
    add_convection(&e, true);
    add_buoyancy(&e, x);
    add_buoyant_scalars(&e, x);
    for (const Side *side = e.side; side < e.side + e.sides; side++) {
        if (is_open(side->kind))
            impose_traction(&e, side);
        else if (side->kind == FACE_SYMMETRY)
            impose_slip(&e, side, spare);
    }
    for (const Side *side = e.side; e.jacobian && side < e.side + e.sides; side++)
        if (side->kind == FACE_VELOCITY && side->space->shift)
            follow_wall(&e, side);
    element_finish(&e, out, spare);
}

static void passage(const Discretisation *on, int face, Passage *out) {
    const Space *space = on->prepared;
    const int modes = space->modes.face;
    for (int k = 0; k < space->modes.d * modes; k++) {
        out->flow[k] = space->face[face].passing[k % modes][k / modes];
        out->push[k] = -space->face[face].flux[k % modes][k / modes];
    }
}

const Scheme HIGH_ORDER_SCHEME = {.settings = {"degree", "curved", "feature_angle"},
                                  .error_of_roughness = 0.3,
                                  .has_picard = true,
                                  .revolves = true,
                                  .most_degree = {[2] = 4, [3] = 3},
                                  .conserves_mass = true,
                                  .has_buoyancy = true,
                                  .has_materials = true,
                                  .time_order = 3,
                                  .unknowns = unknowns,
                                  .prepare = space_create,
                                  .fill = space_fill,
                                  .scratch = scratch,
                                  .equations = equations,
                                  .values = high_order_values,
                                  .load = high_order_load,
                                  .store = high_order_store,
                                  .passage = passage,
                                  .evaluate = high_order_evaluate,
                                  .sample = high_order_sample,
                                  .power = high_order_power,
                                  .porous_drag = high_order_porous_drag,
                                  .stiffness = high_order_stiffness};
