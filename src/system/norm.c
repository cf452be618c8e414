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
        stiffness = fmax(stiffness, on->scheme->stiffness(on->degree, thickness, reach));
    }
    return on->model.nu * on->scales.length * stiffness;
}

static void weigh_site(const System *system, Site site, int item, double weight, double easing) {
    for (int q = 0; q < QUANTITIES; q++) {
        const Unknown *field = &system->layout.unknowns.field[q];
        for (int a = 0; a < field->components; a++) {
            for (int mode = 0; mode < modes_on(field, site); mode++) {
                const int k = mode_unknown(&system->layout, q, site, item, a, mode);
                if (k >= 0)
                    system->weight[k] = q == QUANTITY_PRESSURE ? weight : weight / easing;
            }
        }
    }
}

static double face_easing(const Discretisation *on, int face) {
    return fmax(face_stiffness(on, face) / STIFFEST, 1);
}

/* Only a cell with condensed unknowns has momentum equations of its own. */
static double cell_easing(const System *system, int cell) {
    const Mesh *mesh = system->on.mesh;
    double easing = 1;
    for (int k = mesh->cell_start[cell]; system->layout.condensed && k < mesh->cell_start[cell + 1];
         k++)
        easing = fmax(easing, face_easing(&system->on, mesh->cell_face[k]));
    return easing;
}

void find_weights(System *system) {
    const Discretisation *on = &system->on;
    const Mesh *mesh = on->mesh;
    const Layout *layout = &system->layout;
    double total = 0;
    for (int f = 0; f < mesh->faces; f++)
        total += mesh->face_area[f];
    const double unit = pow(on->scales.length, mesh_components(mesh) - 1) / on->scales.residual;
#pragma omp parallel for schedule(static) if (mesh->faces > THREADED_FACES)
    for (int f = 0; f < mesh->faces; f++)
        if (!mesh_on_axis(mesh, f) && !is_image(on->data, f))
            weigh_site(system, ON_FACES, f, unit / sqrt(mesh->face_area[f] * total),
                       face_easing(on, f));
    for (int c = 0; (layout->node[ON_CELLS] || layout->condensed) && c < mesh->cells; c++) {
        const double area =
            mesh_cell_surface(mesh, c) / (mesh->cell_start[c + 1] - mesh->cell_start[c]);
        weigh_site(system, ON_CELLS, c, unit / sqrt(area * total), cell_easing(system, c));
    }
    for (int m = 0; m < layout->meters; m++)
        system->weight[first_drop(system) + m] = 1;
}

double residual_norm(const System *system, const double *residual, int equations) {
    double sum = 0;
    for (int k = 0; k < equations; k++) {
        const double weighted = system->weight[k] * residual[k];
        sum += weighted * weighted;
    }
    return sqrt(sum);
}
