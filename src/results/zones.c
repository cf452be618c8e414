#include "results/zones.h"

ZoneLoad zone_load(const System *system, int zone) {
    const Discretisation *on = &system->on;
    const Mesh *mesh = on->mesh;
    ZoneLoad load = {0};
    Vector sum = {0};
    for (int c = 0; c < mesh->cells; c++) {
        if (on->data->materials.zone_of_cell[c] != zone)
            continue;
        CellUnknowns unknowns;
        Vector drag;
        gather_unknowns(system, system->x, c, &unknowns);
        on->scheme->porous_drag(on, &unknowns, drag);
        add_scaled(sum, mesh->cell_volume[c], drag);
        load.volume += mesh->cell_volume[c];
    }
    set_scaled(sum, on->scales.density * on->scales.pressure / on->scales.length, sum);
    mesh_resultant(mesh, sum);
    mesh_to_user(mesh, sum, load.force);
    return load;
}

Bar zone_bar(const System *system, const Estimate *estimate, int zone) {
    const Scales *scales = &system->on.scales;
    const ZoneLoad own = zone_load(system, zone), lower = zone_load(&estimate->lower, zone);
    const ZoneLoad leaky = estimate->leaky.x ? zone_load(&estimate->leaky, zone) : own;
    return bar_of(estimate, (Spread){.change = distance(own.force, lower.force),
                                     .leak = distance(own.force, leaky.force),
                                     .size = norm(own.force),
                                     .unit = scales->density * scales->pressure * own.volume /
                                             scales->length});
}
