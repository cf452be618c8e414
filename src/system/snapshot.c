#include "system/snapshot.h"

fcfv_status snapshot_allocate(const Mesh *mesh, Pool *pool, Snapshot *snapshot, fcfv_error *error) {
    *snapshot = (Snapshot){.components = {[QUANTITY_VELOCITY] = 3, [QUANTITY_PRESSURE] = 1}};
    for (int q = 0; q < QUANTITIES; q++)
        for (int site = 0; site < SITES; site++)
            snapshot->mean[q][site] =
                NEW(pool, double, (size_t)site_count(mesh, site) * snapshot->components[q]);
    return pool_check(pool, error);
}

fcfv_status snapshot_take(const System *system, Pool *pool, Snapshot *snapshot, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    TRY(snapshot_allocate(mesh, pool, snapshot, error));
    for (int f = 0; f < mesh->faces; f++)
        system_face_velocity(system, f, snapshot_at(snapshot, QUANTITY_VELOCITY, ON_FACES, f));
    for (int c = 0; c < mesh->cells; c++) {
        CellValues values;
        system_cell_values(system, c, &values);
        set_scaled(snapshot_at(snapshot, QUANTITY_VELOCITY, ON_CELLS, c), 1, values.mean.u);
        *snapshot_at(snapshot, QUANTITY_PRESSURE, ON_CELLS, c) = values.mean.p;
        for (int k = mesh->cell_start[c]; k < mesh->cell_start[c + 1]; k++) {
            const int f = mesh->cell_face[k];
            *snapshot_at(snapshot, QUANTITY_PRESSURE, ON_FACES, f) +=
                values.face_pressure[k - mesh->cell_start[c]] / (mesh_on_boundary(mesh, f) ? 1 : 2);
        }
    }
    snapshot->solved_viscosity = system->solved_viscosity;
    return FCFV_OK;
}

static void restore_field(const Snapshot *snapshot, Quantity quantity, System *system) {
    const Unknown *field = &system->layout.unknowns.field[quantity];
    const double unit = quantity_unit(&system->on.scales, quantity);
    const double level = quantity == QUANTITY_PRESSURE ? snapshot->pressure_level : 0;
    for (int i = 0; i < site_count(system->on.mesh, field->site); i++) {
        const int first = site_unknown(&system->layout, quantity, i);
        const double *mean = snapshot_at(snapshot, quantity, field->site, i);
        const double shift = level - system_level(system, quantity, i);
        for (int a = 0; first >= 0 && a < field->components; a++)
            system->x[first + a * field->modes] = (mean[a] + shift) / unit;
    }
}

void snapshot_restore(const Snapshot *snapshot, System *system) {
    for (int q = 0; q < QUANTITIES; q++)
        restore_field(snapshot, q, system);
    system->has_guess = true;
    system->solved_viscosity = snapshot->solved_viscosity;
}
