/* What is done with a solution as soon as Newton has stopped. */
#include "flow/solver.h"

/* The share of an outlet's area, and of its flow, from which backflow is worth a warning. */
static const double NOTABLE_BACKFLOW = 1e-3;

typedef struct {
    double volume, pressure;
} Sums;

static void sum_cells(Solver *solver, Sums *sums) {
    const Mesh *mesh = solver->mesh;
    solver->summary.max_cell_flux = solver->summary.net_flux = 0;
    for (int c = 0; c < mesh->cells; c++) {
        CellValues values;
        flow_cell_values(solver, c, &values);
        sums[mesh->cell_piece[c]].volume += mesh->cell_volume[c];
        sums[mesh->cell_piece[c]].pressure += mesh->cell_volume[c] * values.p;
        solver->summary.max_cell_flux = fmax(solver->summary.max_cell_flux, fabs(values.J));
        solver->summary.net_flux += values.J;
    }
}

static void shift_closed_pieces(Solver *solver, const Sums *sums) {
    const Layout *layout = &solver->layout;
    for (int node = 0; node < layout->matrix.nodes; node++) {
        const int p = solver->mesh->cell_piece[layout->matrix.element[node][0]];
        const bool has_pressure = node_size(&layout->matrix, node) >
                                  node_velocities(layout, node, solver->mesh->dimension);
        if (has_pressure && solver->data.piece[p].closed)
            solver->x[pressure_unknown(layout, node)] -=
                sums[p].pressure / sums[p].volume / solver->scales.pressure;
    }
}

/* An `outlet` should have no inflow at all; another open boundary, not both inflow and outflow. */
static void warn_of_backflow(Solver *solver, const Group *group) {
    const Mesh *mesh = solver->mesh;
    double area = 0, back_area = 0, in = 0, out = 0;
    bool outlet = false;
    for (int k = 0; k < group->faces; k++) {
        const int f = group->face[k];
        if (!is_open(solver->data.kind[f]))
            continue;
        Vector u;
        flow_face_velocity(solver, f, u);
        const double flow = mesh->face_area[f] * dot(u, mesh->face_normal[f]);
        outlet |= solver->data.kind[f] == FACE_OUTLET;
        area += mesh->face_area[f];
        back_area += flow < 0 ? mesh->face_area[f] : 0;
        in += MAX(-flow, 0);
        out += MAX(flow, 0);
    }
    const bool moves = in > 1e-6 * area * solver->scales.velocity;
    if (moves && in > NOTABLE_BACKFLOW * out && (outlet || out > 1.01 * in))
        monitor_say(&solver->monitor, FCFV_EVENT_WARNING,
                    "backflow on %.2g %% of the area of '%s', with %.3g in and %.3g out: if the "
                    "boundary cuts an eddy, move it further downstream",
                    100 * back_area / area, group->name, in, out);
}

fcfv_status review_solution(Solver *solver, fcfv_error *error) {
    Pool scratch = {0};
    Sums *sums = NEW(&scratch, Sums, solver->mesh->pieces);
    TRY(pool_check(&scratch, error));
    sum_cells(solver, sums);
    shift_closed_pieces(solver, sums);
    pool_free(&scratch);
    for (int g = 0; solver->summary.converged && g < solver->mesh->groups; g++)
        warn_of_backflow(solver, &solver->mesh->group[g]);
    return FCFV_OK;
}
