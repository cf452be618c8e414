#include "system/snapshot.h"

#include <string.h>

#include "system/scalars.h"

fcfv_status snapshot_allocate(const Mesh *mesh, const Unknowns *unknowns, Pool *pool,
                              Snapshot *snapshot, fcfv_error *error) {
    *snapshot = (Snapshot){.components = {[QUANTITY_VELOCITY] = 3, [QUANTITY_PRESSURE] = 1}};
    for (int q = 0; q < FLOW_QUANTITIES; q++) {
        for (int site = 0; site < SITES; site++) {
            const int modes = unknowns ? MAX(modes_on(&unknowns->field[q], site), 1) : 1;
            snapshot->modes[q][site] = modes;
            snapshot->value[q][site] =
                NEW(pool, double, (size_t)site_count(mesh, site) * modes * snapshot->components[q]);
        }
    }
    return pool_check(pool, error);
}

static void take_means(const System *system, const Snapshot *snapshot) {
    const Mesh *mesh = system->on.mesh;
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
}

static void take_variation(const System *system, Quantity quantity, Site site,
                           const Snapshot *snapshot) {
    for (int i = 0; i < site_count(system->on.mesh, site); i++)
        for (int mode = 1; mode < snapshot->modes[quantity][site]; mode++)
            system_mode(system, quantity, site, i, mode,
                        snapshot_at(snapshot, quantity, site, i) +
                            mode * snapshot->components[quantity]);
}

static double *scalar_at(const Mesh *mesh, const Snapshot *snapshot, int scalar, Site site,
                         int item) {
    return snapshot->scalar_value[site] +
           ((size_t)scalar * site_count(mesh, site) + item) * snapshot->scalar_modes[site];
}

static fcfv_status take_scalars(const System *system, Site site, Pool *pool, Snapshot *snapshot,
                                fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    snapshot->scalars = system->on.data->scalars;
    snapshot->scalar = system->on.data->scalar;
    snapshot->scalar_modes[site] = system_scalar_mode_count(system, site);
    snapshot->scalar_value[site] =
        NEW(pool, double,
            (size_t)snapshot->scalars *site_count(mesh, site) * snapshot->scalar_modes[site]);
    TRY(pool_check(pool, error));
    for (int s = 0; s < snapshot->scalars; s++)
        for (int i = 0; i < site_count(mesh, site); i++)
            system_scalar_modes(system, s, site, i, scalar_at(mesh, snapshot, s, site, i));
    return FCFV_OK;
}

fcfv_status snapshot_take(const System *system, Pool *pool, Snapshot *snapshot, fcfv_error *error) {
    TRY(snapshot_allocate(system->on.mesh, &system->layout.unknowns, pool, snapshot, error));
    take_means(system, snapshot);
    for (int q = 0; q < FLOW_QUANTITIES; q++)
        for (int site = 0; site < SITES; site++)
            take_variation(system, q, site, snapshot);
    for (int site = 0; system->on.data->scalars > 0 && site < SITES; site++)
        TRY(take_scalars(system, site, pool, snapshot, error));
    for (int m = 0; m < system->layout.meters; m++)
        snapshot->drop[m] = system->on.scales.pressure * system->x[first_drop(system) + m];
    snapshot->degree = system->guess_degree;
    snapshot->solved_viscosity = system->solved_viscosity;
    return FCFV_OK;
}

static void restore_field(const Snapshot *snapshot, Quantity quantity, Site site, System *system) {
    const Unknown *field = &system->layout.unknowns.field[quantity];
    const double unit = quantity_unit(&system->on.scales, quantity);
    const double level = quantity == QUANTITY_PRESSURE ? snapshot->pressure_level : 0;
    const int modes = modes_on(field, site), known = snapshot->modes[quantity][site];
    for (int i = 0; modes > 0 && i < site_count(system->on.mesh, site); i++) {
        if (site == ON_FACES && is_image(system->on.data, i))
            continue;
        const double *value = snapshot_at(snapshot, quantity, site, i);
        const double shift = level - system_level(system, quantity, i);
        for (int mode = 0; mode < modes; mode++) {
            for (int a = 0; a < field->components; a++) {
                const int k = mode_unknown(&system->layout, quantity, site, i, a, mode);
                const double own =
                    mode < known ? value[mode * snapshot->components[quantity] + a] : 0;
                if (k >= 0)
                    system->x[k] = (own + (mode == 0 ? shift : 0)) / unit;
            }
        }
    }
}

static void restore_scalar(const Snapshot *snapshot, int from, int to, System *system) {
    const Mesh *mesh = system->on.mesh;
    for (int site = 0; site < SITES; site++)
        for (int i = 0; i < site_count(mesh, site); i++)
            system_set_scalar_modes(system, to, site, i, scalar_at(mesh, snapshot, from, site, i),
                                    snapshot->scalar_modes[site]);
}

void snapshot_restore(const Snapshot *snapshot, System *system) {
    system_forget_loads(system);
    for (int q = 0; q < FLOW_QUANTITIES; q++)
        for (int site = 0; site < SITES; site++)
            restore_field(snapshot, q, site, system);
    for (int from = 0; from < snapshot->scalars; from++)
        for (int to = 0; to < system->on.data->scalars; to++)
            if (strcmp(snapshot->scalar[from].name, system->on.data->scalar[to].name) == 0)
                restore_scalar(snapshot, from, to, system);
    for (int m = 0; m < system->layout.meters; m++)
        system->x[first_drop(system) + m] = snapshot->drop[m] / system->on.scales.pressure;
    system->has_guess = true;
    system->guess_degree = MIN(snapshot->degree, system->on.degree);
    system->solved_viscosity = snapshot->solved_viscosity;
}
