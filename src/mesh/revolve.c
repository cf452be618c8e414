#include "mesh/redraft.h"

fcfv_status fcfv_mesh_revolve(const fcfv_mesh *mesh, int axis, fcfv_mesh **revolved,
                              fcfv_error *error) {
    *revolved = NULL;
    if (axis < 0 || axis > 2)
        return FAIL(error, FCFV_BAD_INPUT, "the axis is %d, but must be 0, 1 or 2 for x, y or z",
                    axis);
    Draft draft = {.revolved = true, .axis = axis};
    fcfv_status status = mesh->dimension == 2 ? redraft(mesh, NULL, 0, &draft, error)
                                              : redraft_wedge(mesh, &draft, error);
    if (status == FCFV_OK)
        status = mesh_build(&draft, 1, revolved, error);
    draft_free(&draft);
    return status;
}

int fcfv_mesh_axis(const fcfv_mesh *mesh) {
    return mesh->revolved ? mesh_axis(mesh) : -1;
}
