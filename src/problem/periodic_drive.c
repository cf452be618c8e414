/* How hard the flow is driven through periodic sides, and what holds it back. */
#include "problem/periodic.h"

/* A force that is across the periods but for this share drives nothing. */
static const double ROUND_OFF = 1e-9;
/* A run of so many domains is that of slip walls which only rounding turns against the flow. */
static const double ENDLESS = 1e4;

/* Along the way that a motion takes points: its translation, or the tangent of its circle. */
static void direction_at(const Motion *motion, const Vector x, Vector direction) {
    const Motion back = motion_reversed(motion);
    Vector ahead, behind;
    move_point(motion, x, ahead);
    move_point(&back, x, behind);
    subtract(ahead, behind, direction);
    if (norm(direction) > 0)
        set_scaled(direction, 1 / norm(direction), direction);
}

/* The volume over the area that walls turn against the flow. */
static double run_along(const Mesh *mesh, const FlowData *data, const Motion *motion) {
    double volume = 0, frontal = 0;
    for (int c = 0; c < mesh->cells; c++)
        volume += mesh->cell_volume[c];
    for (int f = 0; f < mesh->faces; f++) {
        if (data->kind[f] == FACE_INTERIOR)
            continue;
        Vector direction;
        direction_at(motion, mesh->face_centre[f], direction);
        frontal += mesh->face_area[f] * fabs(dot(direction, mesh->face_normal[f])) / 2;
    }
    return frontal > 0 ? volume / frontal : INFINITY;
}

/* The mean distance from the first side to the second. */
static double length_of(const Mesh *mesh, const FlowData *data, const Period *period) {
    double length = 0;
    for (int f = 0; f < mesh->faces; f++)
        if (is_image(data, f) && face_link(data, f)->period == period)
            length += mesh->face_area[f] / period->area *
                      distance(mesh->face_centre[f], mesh->face_centre[face_twin(data, f)]);
    return length;
}

PeriodicDrive measure_periodic_drive(const Mesh *mesh, const FlowData *data, const Vector force) {
    PeriodicDrive drive = {0};
    Vector driving = {force[0], force[1], force[2]};
    keep_balanced_part(data, driving);
    subtract(force, driving, driving);
    if (norm(driving) > ROUND_OFF * norm(force)) {
        const Motion along = motion_by(driving);
        drive = (PeriodicDrive){0, norm(driving), run_along(mesh, data, &along)};
    }
    for (int p = 0; p < data->periods.count; p++) {
        const Period *period = &data->periods.period[p];
        const double value = fabs(period_drive(data, period));
        if (period->meter >= 0) {
            drive.speed = fmax(drive.speed, value / period->area);
        } else if (value > 0 && value / length_of(mesh, data, period) > drive.gradient) {
            drive.gradient = value / length_of(mesh, data, period);
            drive.run = run_along(mesh, data, &period->motion);
        }
    }
    /* A flow that starts or pulsates is held back by its own inertia, as between open ends. */
    if (data->unsteady)
        drive.run = fmin(drive.run, distance(mesh->lower, mesh->upper));
    return drive;
}

fcfv_status check_held(const Mesh *mesh, const FlowData *data, fcfv_error *error) {
    if (data->materials.zones > 0 || memchr(data->kind, FACE_VELOCITY, (size_t)mesh->faces))
        return FCFV_OK;
    for (int p = 0; p < data->periods.count; p++)
        if (run_along(mesh, data, &data->periods.period[p].motion) >
            ENDLESS * distance(mesh->lower, mesh->upper))
            return FAIL(error, FCFV_BAD_INPUT,
                        "nothing holds the fluid back between its periodic sides, so no one steady "
                        "flow exists; add a wall or a porous zone, or step in time");
    return FCFV_OK;
}
