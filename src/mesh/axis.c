/* The stages of a build that revolve a 2D mesh. By Pappus's theorems, a ring's area or volume is
 * that of its section times the path of the section's centroid. */
#include "mesh/build.h"

/* Points within this share of the mesh's diagonal are on the axis. That is the tolerance of CAD
 * kernels, and the precision of a float. */
static const double ON_AXIS = 1e-7;

static void snap(double *radius, double tolerance) {
    if (fabs(*radius) <= tolerance)
        *radius = 0;
}

fcfv_status place_axis(Builder *builder, fcfv_error *error) {
    const Draft *draft = builder->draft;
    Mesh *mesh = builder->mesh;
    if (!draft->revolved)
        return FCFV_OK;
    if (draft->axis == mesh->axes[2])
        return FAIL(error, FCFV_BAD_INPUT,
                    "the mesh is normal to %c, so it cannot turn about that axis; choose %c or %c",
                    'x' + draft->axis, 'x' + MIN(mesh->axes[0], mesh->axes[1]),
                    'x' + MAX(mesh->axes[0], mesh->axes[1]));
    mesh->radial = draft->axis == mesh->axes[0];
    const double tolerance = ON_AXIS * distance(mesh->lower, mesh->upper);
    for (int p = 0; p < draft->points; p++)
        snap(&draft->point[p][mesh->radial], tolerance);
    snap(&mesh->lower[mesh->radial], tolerance);
    snap(&mesh->upper[mesh->radial], tolerance);
    return FCFV_OK;
}

/* The place is the farthest point on the side that the mesh reaches less far into. */
static fcfv_status refuse_crossing(const Mesh *mesh, fcfv_error *error) {
    const int radial = mesh->radial;
    const double lower = mesh->lower[radial], upper = mesh->upper[radial];
    int p = 0;
    while (p + 1 < mesh->points && mesh->point[p][radial] != (-lower <= upper ? lower : upper))
        p++;
    const char across = (char)('x' + mesh->axes[radial]);
    return FAIL(error, FCFV_BAD_INPUT,
                "the mesh crosses the %c axis: its %c runs from %g to %g, and it has a point at "
                "%s; mesh only the half on one side of %c = 0",
                'x' + mesh_axis(mesh), across, lower, upper, mesh_place(mesh, mesh->point[p]).text,
                across);
}

fcfv_status sweep_measures(Builder *builder, fcfv_error *error) {
    Mesh *mesh = builder->mesh;
    if (!builder->draft->revolved)
        return FCFV_OK;
    if (mesh->lower[mesh->radial] < 0 && mesh->upper[mesh->radial] > 0)
        return refuse_crossing(mesh, error);
    mesh->revolved = true;
    for (int f = 0; f < mesh->faces; f++)
        mesh->face_area[f] *= mesh_sweep(mesh, mesh->face_centre[f]);
    for (int c = 0; c < mesh->cells; c++)
        mesh->cell_volume[c] *= mesh_sweep(mesh, mesh->cell_centre[c]);
    return FCFV_OK;
}
