/* The norm of the residual. An equation is an area times a jump in flux, so its weight is
 * 1 / sqrt(A sum A). A cell's area is the mean of its faces'. */
#include "system/system.h"

/* A flux is a stiffness times differences of velocities, whose round-off it magnifies. Past this
 * stiffness an equation weighs less, so that the norm can still reach 1e-12. */
static const double STIFFEST = 1e3;

/* Smaller meshes are not worth waking the threads for. */
enum { THREADED_FACES = 10000 };

static double face_stiffness(const Discretisation *on, int face) {
    const Mesh *mesh = on->mesh;
    double stiffness = 0;
    for (int side = 0; side < 2 && mesh->face_cell[face][side] >= 0; side++) {
        const int cell = mesh->face_cell[face][side];
        const double thickness = 2 * mesh->cell_volume[cell] / mesh_cell_surface(mesh, cell);
        const double reach = distance(mesh->face_centre[face], mesh->cell_centre[cell]);
        stiffness = fmax(stiffness, on->scheme->stiffness(thickness, reach));
    }
    return on->model.nu * on->scales.length * stiffness;
}

static void weigh_node(const System *system, int node, double weight, double easing) {
    for (int q = 0; q < QUANTITIES; q++) {
        const int first = node_unknown(&system->layout, node, q);
        for (int k = 0; first >= 0 && k < unknown_size(&system->layout.unknowns.field[q]); k++)
            system->weight[first + k] = q == QUANTITY_PRESSURE ? weight : weight / easing;
    }
}

void find_weights(System *system) {
    const Discretisation *on = &system->on;
    const Mesh *mesh = on->mesh;
    const Layout *layout = &system->layout;
    double total = 0;
    for (int f = 0; f < mesh->faces; f++)
        total += mesh->face_area[f];
    const double unit = pow(on->scales.length, mesh->dimension - 1) / on->scales.residual;
#pragma omp parallel for schedule(static) if (mesh->faces > THREADED_FACES)
    for (int f = 0; f < mesh->faces; f++)
        weigh_node(system, layout->node[ON_FACES][f], unit / sqrt(mesh->face_area[f] * total),
                   fmax(face_stiffness(on, f) / STIFFEST, 1));
    for (int c = 0; layout->node[ON_CELLS] && c < mesh->cells; c++) {
        const double area =
            mesh_cell_surface(mesh, c) / (mesh->cell_start[c + 1] - mesh->cell_start[c]);
        weigh_node(system, layout->node[ON_CELLS][c], unit / sqrt(area * total), 1);
    }
}

double residual_norm(const System *system, const double *residual) {
    double sum = 0;
    for (int k = 0; k < system_size(system); k++) {
        const double weighted = system->weight[k] * residual[k];
        sum += weighted * weighted;
    }
    return sqrt(sum);
}
