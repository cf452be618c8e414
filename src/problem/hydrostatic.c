/* A uniform force f is the gradient of the pressure f.x, and so moves nothing by itself. A scheme
 * whose pressure is constant in a cell cannot balance it exactly, and water in a tank would swirl.
 * So the force is taken out, and the pressures of open faces are measured from f.x. Only the part
 * of f whose f.x is periodic can go: the rest drives the flow. */
#include "problem/periodic.h"

/* A direction is new if this share of it is outside those before it. Transforms have six digits. */
static const double NEW_DIRECTION = 1e-4;

typedef struct {
    int count;
    Vector unit[3];
} Directions;

static void remove_directions(const Directions *directions, Vector v) {
    for (int k = 0; k < directions->count; k++)
        add_scaled(v, -dot(v, directions->unit[k]), directions->unit[k]);
}

static void add_direction(Directions *directions, Vector v, double size) {
    remove_directions(directions, v);
    if (directions->count < 3 && norm(v) > NEW_DIRECTION * size)
        set_scaled(directions->unit[directions->count++], 1 / norm(v), v);
}

/* A motion moves points along its translation, and along the rows of its rotation less I. */
void keep_balanced_part(const FlowData *data, Vector force) {
    Directions moved = {0};
    for (int p = 0; p < data->periods.count; p++) {
        Motion motion = data->periods.period[p].motion;
        const double size = norm(motion.translation);
        for (int a = 0; a < 3; a++) {
            motion.rotation[a][a] -= 1;
            add_direction(&moved, motion.rotation[a], 1);
        }
        add_direction(&moved, motion.translation, size);
    }
    remove_directions(&moved, force);
}

/* The components that are the same in every cell, even if others vary. */
static void find_common_part(const Mesh *mesh, const FlowData *data, Vector common) {
    set_scaled(common, 1, cell_force(data, 0));
    for (int c = 1; data->force && c < mesh->cells; c++)
        for (int a = 0; a < 3; a++)
            if (cell_force(data, c)[a] != common[a])
                common[a] = 0;
}

void take_out_hydrostatic(const Mesh *mesh, FlowData *data) {
    if (data->degree > 0)
        return;
    find_common_part(mesh, data, data->hydrostatic);
    keep_balanced_part(data, data->hydrostatic);
    if (norm(data->hydrostatic) == 0)
        return;
    for (int c = 0; c < (data->force ? mesh->cells : 1); c++)
        add_scaled(data->force ? data->force[c] : data->uniform_force, -1, data->hydrostatic);
    for (int f = mesh->faces - 1; f >= 0; f--) {
        if (!is_open(data->kind[f]))
            continue;
        Datum *datum = face_datum(data, f);
        datum->pressure -= hydrostatic_pressure(mesh, data, mesh->face_centre[f]);
        data->piece[chief_piece(data, face_piece(mesh, f))].pressure = datum->pressure;
    }
    for (int p = 0; p < mesh->pieces; p++)
        data->piece[p] = data->piece[chief_piece(data, p)];
}
