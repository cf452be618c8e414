#include "system/images.h"

#include <string.h>

/* y[i] = sum of matrix[i][j] x[j], or of its transpose; in place, for x spaced by `stride`. */
static void multiply(const double *matrix, int width, bool transposed, int size, double *x,
                     ptrdiff_t stride) {
    double y[MOST_MODES];
    for (int i = 0; i < size; i++) {
        y[i] = 0;
        for (int j = 0; j < size; j++)
            y[i] += matrix[transposed ? j * width + i : i * width + j] * x[j * stride];
    }
    for (int i = 0; i < size; i++)
        x[i * stride] = y[i];
}

static void carry_field(const System *system, int face, Quantity quantity, bool back, double *x,
                        ptrdiff_t stride) {
    const FlowData *data = system->on.data;
    const Link *link = face_link(data, face);
    const Unknown *field = &system->layout.unknowns.field[quantity];
    for (int a = 0; field->modes > 1 && a < field->components; a++)
        multiply(link->carry, data->periods.modes, back, field->modes,
                 x + a * field->modes * stride, stride);
    for (int i = 0; quantity == QUANTITY_VELOCITY && i < field->modes; i++)
        multiply((const double *)link->period->motion.rotation, 3, back, field->components,
                 x + i * stride, field->modes * stride);
}

static void carry_node(const System *system, int face, bool back, double *values) {
    const int *start = node_shape(&system->layout, system->layout.node[ON_FACES][face])->start;
    for (int q = 0; q < QUANTITIES; q++)
        if (start[q] >= 0)
            carry_field(system, face, q, back, values + start[q], 1);
}

void carry_to_image(const System *system, int face, double *values) {
    carry_node(system, face, false, values);
}

void carry_from_image(const System *system, int face, double *values) {
    carry_node(system, face, true, values);
}

double period_drop(const System *system, const double *x, const Period *period) {
    if (period->meter >= 0)
        return x[first_drop(system) + period->meter];
    return period_drive(system->on.data, period) / system->on.scales.pressure;
}

const double *seen_by_face(const System *system, const double *x, int face, double *room) {
    const Layout *layout = &system->layout;
    const int node = layout->node[ON_FACES][face];
    if (!is_image(system->on.data, face))
        return x + layout->matrix.first[node];
    memcpy(room, x + layout->matrix.first[node],
           (size_t)node_size(&layout->matrix, node) * sizeof(double));
    carry_to_image(system, face, room);
    const int pressure = node_shape(layout, node)->start[QUANTITY_PRESSURE];
    if (pressure >= 0)
        room[pressure] -= period_drop(system, x, face_link(system->on.data, face)->period);
    return room;
}

/* T' on the slots of a node, which are spaced by `stride`. */
static void fold_slots(const System *system, int face, double *slot, ptrdiff_t stride) {
    for (int q = 0; q < QUANTITIES; q++) {
        const Unknown *field = &system->layout.unknowns.field[q];
        if (field->site == ON_FACES)
            carry_field(system, face, q, true, slot + field->slot * stride, stride);
    }
}

/* Slots that hold no unknown are not set, so they are left alone. */
static void fold_jacobian(const System *system, int cell, int side, int face, double *jacobian) {
    const Layout *layout = &system->layout;
    const ptrdiff_t slots = layout->unknowns.slots, block = slots * slots;
    int node[MAX_CELL_FACES + 1];
    const int nodes = layout_cell_nodes(system->on.mesh, layout, cell, node);
    const uint16_t *position = layout->position + layout->position_start[cell] + side * nodes;
    for (int j = 0; j < nodes; j++) {
        const NodeShape *shape = position[j] == NO_BLOCK ? NULL : node_shape(layout, node[j]);
        for (int k = 0; shape && k < shape->size; k++)
            fold_slots(system, face, jacobian + (side * nodes + j) * block + shape->slot[k] * slots,
                       1);
        for (int k = 0; shape && k < shape->size; k++)
            fold_slots(system, face, jacobian + (j * nodes + side) * block + shape->slot[k], slots);
    }
}

/* To the twin's cell, the pressure at the image is higher by the drop. */
static void add_drop(const System *system, const double *x, int face, double *equation) {
    const Unknown *velocity = &system->layout.unknowns.field[QUANTITY_VELOCITY];
    const double drop = period_drop(system, x, face_link(system->on.data, face)->period);
    Passage passage;
    system->on.scheme->passage(&system->on, face, &passage);
    for (int k = 0; k < unknown_size(velocity); k++)
        equation[velocity->slot + k] += drop * passage.push[k];
}

void fold_images(const System *system, const double *x, int cell, CellEquations *equations) {
    const Mesh *mesh = system->on.mesh;
    for (int i = 0; i < mesh->cell_start[cell + 1] - mesh->cell_start[cell]; i++) {
        const int face = mesh->cell_face[mesh->cell_start[cell] + i];
        if (!is_image(system->on.data, face))
            continue;
        double *equation = equations->residual + i * system->layout.unknowns.slots;
        if (system->layout.unknowns.field[QUANTITY_PRESSURE].components > 0)
            add_drop(system, x, face, equation);
        fold_slots(system, face, equation, 1);
        if (equations->jacobian)
            fold_jacobian(system, cell, i, face, equations->jacobian);
    }
}
