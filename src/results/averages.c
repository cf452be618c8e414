#include "results/averages.h"

#include <string.h>

const char *const AVERAGED_NAMES[AVERAGED_FIELDS] = {
    "mean_wall_shear_stress", "mean_wall_shear_magnitude", "oscillatory_shear_index"};

void averages_add(WallAverages *averages, double before, double now) {
    const System *system = averages->system;
    const Mesh *mesh = system->on.mesh;
    const double length = fmax(now - fmax(before, averages->from), 0);
    /* The share of the last value in the line between the two, at the middle of what counts. */
    const double lag = averages->has_last ? length / (2 * (now - before)) : 0;
    for (int f = 0; f < mesh->faces; f++) {
        if (!mesh_on_boundary(mesh, f))
            continue;
        ShearSums *sums = &averages->sums[system->on.data->slot[f]];
        const fcfv_face_values values = face_values(system, f);
        add_scaled(sums->integral, length * lag, sums->last);
        add_scaled(sums->integral, length * (1 - lag), values.shear);
        sums->size_integral += length * (lag * norm(sums->last) + (1 - lag) * norm(values.shear));
        set_scaled(sums->last, 1, values.shear);
    }
    averages->duration += length;
    averages->has_last = true;
}

void averages_clear(WallAverages *averages) {
    memset(averages->sums, 0,
           (size_t)mesh_boundary_faces(averages->system->on.mesh) * sizeof(ShearSums));
    averages->duration = 0;
    averages->has_last = false;
}

static const ShearSums *sums_on(const WallAverages *averages, int face) {
    static const ShearSums NONE;
    const Discretisation *on = &averages->system->on;
    return mesh_on_boundary(on->mesh, face) ? &averages->sums[on->data->slot[face]] : &NONE;
}

static void get_mean(const void *context, int face, double *values) {
    const WallAverages *averages = context;
    set_scaled(values, 1 / averages->duration, sums_on(averages, face)->integral);
}

static void get_mean_size(const void *context, int face, double *values) {
    const WallAverages *averages = context;
    *values = sums_on(averages, face)->size_integral / averages->duration;
}

static void get_index(const void *context, int face, double *values) {
    const ShearSums *sums = sums_on(context, face);
    *values =
        sums->size_integral > 0 ? fmax(1 - norm(sums->integral) / sums->size_integral, 0) / 2 : 0;
}

int list_averages(const WallAverages *averages, VtuField *fields) {
    if (!averages || averages->duration == 0)
        return 0;
    fields[0] = (VtuField){AVERAGED_NAMES[0], 3, get_mean, averages};
    fields[1] = (VtuField){AVERAGED_NAMES[1], 1, get_mean_size, averages};
    fields[2] = (VtuField){AVERAGED_NAMES[2], 1, get_index, averages};
    return AVERAGED_FIELDS;
}
