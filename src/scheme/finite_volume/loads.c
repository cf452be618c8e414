/* From a scheme's flux through a face to the force on that face. */
#include "scheme/finite_volume/cell.h"

static void given_transposed(const Discretisation *on, int face, Vector transposed) {
    set_scaled(transposed, on->scales.length / on->scales.velocity,
               face_datum(on->data, face)->transposed);
}

/* -nu G^T n. On a velocity face it follows from the data, so it is zero on a wall at rest. */
static void add_transposed(const Discretisation *on, int face, const CellFace *side, Tensor G,
                           Vector viscous) {
    if (side->kind == FACE_VELOCITY) {
        Vector transposed;
        given_transposed(on, face, transposed);
        add_scaled(viscous, -on->model.nu, transposed);
    } else if (side->kind != FACE_SYMMETRY) {
        for (int a = 0; a < 3; a++)
            add_scaled(viscous, -on->model.nu * side->n[a], G[a]);
    }
}

void complete_load(const Discretisation *on, int face, const CellFace *side, ViscousFlux flux,
                   Tensor G, FaceLoad *load) {
    if (flux == FLUX_OF_GRADIENT)
        add_transposed(on, face, side, G, load->viscous);
    if (side->kind == FACE_SYMMETRY) /* any shear there is the stabilisation's */
        set_scaled(load->viscous, dot(load->viscous, side->n), side->n);
}

/* n.G n. Where a pressure is given it counts as zero, so that the face reports that pressure. */
static double normal_stretch(const Discretisation *on, int face, const CellFace *side, Tensor G) {
    Vector stretch = {0};
    if (side->kind == FACE_VELOCITY)
        given_transposed(on, face, stretch);
    else if (!is_open(side->kind) || norm(face_datum(on->data, face)->value) > 0)
        add_product(stretch, 1, G, side->n);
    return dot(stretch, side->n);
}

void move_normal_stress(const Discretisation *on, int face, const CellFace *side, Tensor G,
                        FaceLoad *load) {
    const double excess =
        dot(load->viscous, side->n) + on->model.nu * normal_stretch(on, face, side, G);
    load->pressure += excess;
    add_scaled(load->viscous, -excess, side->n);
}
