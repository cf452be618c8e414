/* A uniform force f is the gradient of the pressure f.x, and so moves nothing by itself. A scheme
 * whose pressure is constant in a cell cannot balance it exactly, and water in a tank would swirl.
 * So the force is taken out, and the pressures of open faces are measured from f.x. */
#include "problem/data.h"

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
    if (norm(data->hydrostatic) == 0)
        return;
    for (int c = 0; c < (data->force ? mesh->cells : 1); c++)
        add_scaled(data->force ? data->force[c] : data->uniform_force, -1, data->hydrostatic);
    for (int f = mesh->faces - 1; f >= 0; f--) {
        if (!is_open(data->kind[f]))
            continue;
        Datum *datum = face_datum(data, f);
        datum->pressure -= hydrostatic_pressure(mesh, data, mesh->face_centre[f]);
        data->piece[face_piece(mesh, f)].pressure = datum->pressure;
    }
}
