/* What is done with a solution as soon as Newton has stopped. */
#include "results/results.h"
#include "system/scalars.h"

/* The share of an outlet's flow from which backflow is worth a warning. */
static const double NOTABLE_BACKFLOW = 1e-3;
/* A mean speed below this share of U is the round-off of a still fluid. */
static const double STILL = 1e-6;
/* With no more than this ratio of outflow to inflow, a boundary is meant to let fluid in. */
static const double BALANCED = 1.01;

typedef struct {
    double volume, pressure;
} Sums;

static MassBalance sum_cells(const System *system, Sums *sums) {
    const Mesh *mesh = system->on.mesh;
    MassBalance balance = {0};
    for (int c = 0; c < mesh->cells; c++) {
        CellValues values;
        system_cell_values(system, c, &values);
        Sums *own = &sums[chief_piece(system->on.data, mesh->cell_piece[c])];
        own->volume += mesh->cell_volume[c];
        own->pressure += mesh->cell_volume[c] * values.mean.p;
        balance.largest = fmax(balance.largest, fabs(values.mean.J));
        balance.net += values.mean.J;
    }
    return balance;
}

static void shift_closed_pieces(System *system, const Sums *sums) {
    const Layout *layout = &system->layout;
    for (int node = 0; node < layout->matrix.nodes; node++) {
        const int cell = layout->matrix.element[node][0];
        const int p = chief_piece(system->on.data, system->on.mesh->cell_piece[cell]);
        const int mean = node_unknown(layout, node, QUANTITY_PRESSURE);
        if (mean >= 0 && system->on.data->piece[p].closed)
            system->x[mean] -= sums[p].pressure / sums[p].volume / system->on.scales.pressure;
    }
}

fcfv_status settle_solution(System *system, MassBalance *balance, fcfv_error *error) {
    Pool scratch = {0};
    Sums *sums = NEW(&scratch, Sums, system->on.mesh->pieces);
    TRY(pool_check(&scratch, error));
    *balance = sum_cells(system, sums);
    shift_closed_pieces(system, sums);
    pool_free(&scratch);
    system_carry(system, system->x);
    /* With polynomials, a load costs as much as its cell's equations, and results ask for it often.
     */
    return has_polynomials(system) ? system_keep_loads(system, error) : FCFV_OK;
}

/* An `outlet` should have no inflow at all; another open boundary, not both inflow and outflow. */
static void check_backflow(const System *system, const Group *group, Monitor *monitor) {
    const Mesh *mesh = system->on.mesh;
    double area = 0, back_area = 0, in = 0, out = 0;
    bool outlet = false;
    for (int k = 0; k < group->faces; k++) {
        const int f = group->face[k];
        if (!is_open(system->on.data->kind[f]))
            continue;
        Vector u;
        system_face_velocity(system, f, u);
        const double flow = mesh->face_area[f] * dot(u, mesh->face_normal[f]);
        outlet |= system->on.data->kind[f] == FACE_OUTLET;
        area += mesh->face_area[f];
        back_area += flow < 0 ? mesh->face_area[f] : 0;
        in += MAX(-flow, 0);
        out += MAX(flow, 0);
    }
    const bool moves = in > STILL * area * system->on.scales.velocity;
    if (!moves || in <= NOTABLE_BACKFLOW * out || !(outlet || out > BALANCED * in))
        return;
    monitor_say(monitor, FCFV_EVENT_WARNING,
                "backflow on %.3g %% of the area of '%s', with %.3g in and %.3g out: %s",
                100 * back_area / area, group->name, in, out,
                in > out ? "an outlet restrains inflow; if fluid is meant to enter here, use "
                           "type = pressure"
                         : "if the boundary cuts an eddy, move it further downstream");
}

void warn_of_backflow(const System *system, Monitor *monitor) {
    for (int g = 0; g < system->on.mesh->groups; g++)
        if (!is_patch_group(&system->on.mesh->group[g]))
            check_backflow(system, &system->on.mesh->group[g], monitor);
}
