/* The FCFV scheme of Sevilla, Giacomini and Huerta: velocity on faces, pressure in cells.
 *
 * It is the momentum balance of first_order.h with E = G and the cell's pressure on every face.
 * Its mass equation, J = 0, is in balance.c. */
#include "scheme/finite_volume/first_order.h"

static Unknowns unknowns(const Mesh *mesh, int degree) {
    const int dimension = mesh->dimension;
    (void)degree;
    return velocity_and_pressure(dimension, ON_CELLS);
}

static void equations(const Discretisation *on, const CellUnknowns *x, CellEquations *out) {
    Cell cell;
    FirstOrder local;
    CellSystem system = system_of(x, out);
    gather_cell(on, x, &cell);
    couple_cell_pressure(&cell, &system);
    first_order_condense(&on->model, &cell, FLUX_OF_GRADIENT, &local);
    first_order_momentum(&on->model, &cell, &local, &system);
    impose_boundaries(&on->model, &cell, FLUX_OF_GRADIENT, &system);
}

static void values(const Discretisation *on, const CellUnknowns *x, CellValues *out) {
    Cell cell;
    gather_cell(on, x, &cell);
    first_order_values(&on->model, &cell, out);
}

static void load(const Discretisation *on, const CellUnknowns *x, int side, FaceLoad *out) {
    first_order_load(on, x, side, FLUX_OF_GRADIENT, out);
}

/* Only convection, a symmetry plane or a true traction joins them. */
static bool separates_components(const Discretisation *on) {
    const size_t faces = (size_t)on->mesh->faces;
    return on->model.inertia == 0 && !memchr(on->data->kind, FACE_SYMMETRY, faces) &&
           !memchr(on->data->kind, FACE_TRACTION, faces);
}

const Scheme ORIGINAL_SCHEME = {.settings = {"riemann", "beta", "xi"},
                                .conserves_mass = true,
                                .time_order = 2,
                                .unknowns = unknowns,
                                .equations = equations,
                                .values = values,
                                .load = load,
                                .power = first_order_power,
                                .error_of_roughness = 0.55,
                                .store = first_order_store,
                                .passage = plain_passage,
                                .stiffness = first_order_stiffness,
                                .separates_components = separates_components};
