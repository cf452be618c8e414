/* Tells the linear solver what the table of unknowns says. */
#include <string.h>

#include "mesh/basis.h"
#include "system/system.h"

/* The product of two linear functions, and the most modes of degree 1 or less on a face. */
enum { SLOPE_RULE = 2, LINEAR_MODES = 3 };

static void locate_nodes(const System *system, Vector *position) {
    const Mesh *mesh = system->on.mesh;
    for (int site = 0; site < SITES; site++) {
        const int *node = system->layout.node[site];
        Vector *centre = site == ON_FACES ? mesh->face_centre : mesh->cell_centre;
        for (int i = 0; node && i < site_count(mesh, site); i++) {
            if (node[i] < 0)
                continue;
            subtract(centre[i], mesh->lower, position[node[i]]);
            set_scaled(position[node[i]], 1 / system->on.scales.length, position[node[i]]);
        }
    }
}

/* A node of two periodic faces is where its first cell sees it. */
static void locate_twins(const System *system, LinearHints *hints) {
    const Mesh *mesh = system->on.mesh;
    const double unit = system->on.scales.length;
    for (int f = 0; f < mesh->faces; f++) {
        const int twin = face_twin(system->on.data, f), node = system->layout.node[ON_FACES][f];
        if (twin < 0 || mesh->face_cell[f][0] != system->layout.matrix.element[node][0])
            continue;
        for (int a = 0; a < 3; a++) {
            hints->position[node][a] = (mesh->face_centre[f][a] - mesh->lower[a]) / unit;
            hints->leap[node][a] = (mesh->face_centre[twin][a] - mesh->face_centre[f][a]) / unit;
        }
    }
}

static int degree_of_mode(int variables, int mode) {
    int degree = 0;
    while (count_modes(variables, degree) <= mode)
        degree++;
    return degree;
}

/* The modes of each component, up to the linear ones, make a family. As in a stable pair of finite
 * elements, the velocity's coarse vectors are of a higher degree than the pressure's. */
static void find_families(const Layout *layout, LinearHints *hints) {
    for (int q = 0; q < QUANTITIES; q++) {
        const Unknown *field = &layout->unknowns.field[q];
        const int variables = hints->dimension - (field->site == ON_FACES);
        for (int k = 0; k < unknown_size(field); k++) {
            const int degree = degree_of_mode(variables, k % field->modes);
            const int family = degree <= 1 ? hints->families + k / field->modes : NO_FAMILY;
            for (int node = 0; node < layout->matrix.nodes; node++) {
                const int first = node_unknown(layout, node, q);
                if (first >= 0)
                    hints->family_of[first + k] = (int8_t)family;
                if (first >= 0 && hints->degree_of)
                    hints->degree_of[first + k] = (uint8_t)degree;
            }
        }
        const bool pressure = q == QUANTITY_PRESSURE;
        for (int a = 0; a < field->components; a++)
            hints->family[hints->families++] = (Family){!pressure, .constrains = pressure};
    }
}

/* Projects the dimensionless x, y and z on the linear modes of a face. */
static void project_axes(const Discretisation *on, int face, RulePoint *point,
                         Vector slope[LINEAR_MODES]) {
    double coefficient[LINEAR_MODES * MOST_MODES], mode[MOST_MODES], area = 0;
    const int points = mesh_face_rule(on->mesh, face, SLOPE_RULE, point);
    const Basis basis = basis_of_face(on->mesh, face, 1, point, points, coefficient);
    for (int q = 0; q < points; q++)
        area += point[q].weight;
    for (int q = 0; q < points; q++) {
        basis_evaluate(&basis, point + q, 1, (Vector){0}, mode);
        for (int i = 1; i < basis.modes; i++)
            add_scaled(slope[i], point[q].weight * mode[i] / (area * on->scales.length),
                       point[q].x);
    }
}

static void give_slopes(const Layout *layout, Quantity quantity, int face,
                        Vector slope[LINEAR_MODES], LinearHints *hints) {
    const Unknown *field = &layout->unknowns.field[quantity];
    const int first = node_unknown(layout, layout->node[ON_FACES][face], quantity);
    for (int a = 0; first >= 0 && a < field->components; a++)
        for (int i = 1; i < hints->dimension; i++)
            for (int axis = 0; axis < 3; axis++)
                hints->slope[first + a * field->modes + i][axis] = (float)slope[i][axis];
}

static fcfv_status find_slopes(const System *system, LinearHints *hints, Pool *pool,
                               fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    int most_points = 0;
    for (int f = 0; f < mesh->faces; f++)
        most_points = MAX(most_points, mesh_face_rule(mesh, f, SLOPE_RULE, NULL));
    RulePoint *point = NEW(pool, RulePoint, most_points);
    TRY(pool_check(pool, error));
    for (int f = 0; f < mesh->faces; f++) {
        if (system->layout.node[ON_FACES][f] < 0 || is_image(system->on.data, f))
            continue;
        Vector slope[LINEAR_MODES] = {{0}};
        project_axes(&system->on, f, point, slope);
        give_slopes(&system->layout, QUANTITY_VELOCITY, f, slope, hints);
        give_slopes(&system->layout, QUANTITY_SCALAR, f, slope, hints);
    }
    return FCFV_OK;
}

fcfv_status find_hints(const System *system, LinearHints *hints, Pool *pool, fcfv_error *error) {
    const Layout *layout = &system->layout;
    const int unknowns = matrix_unknowns(&layout->matrix);
    const bool has_modes = system->on.degree > 0;
    *hints = (LinearHints){.dimension = system->on.mesh->dimension,
                           .position = NEW(pool, Vector, layout->matrix.nodes),
                           .family_of = NEW(pool, int8_t, unknowns)};
    if (system->on.data->periods.twin)
        hints->leap = NEW(pool, Vector, layout->matrix.nodes);
    if (has_modes) {
        hints->degree_of = NEW(pool, uint8_t, unknowns);
        hints->slope = pool_allocate(pool, (size_t)unknowns, sizeof *hints->slope);
    }
    TRY(pool_check(pool, error));
    locate_nodes(system, hints->position);
    if (hints->leap)
        locate_twins(system, hints);
    find_families(layout, hints);
    return has_modes ? find_slopes(system, hints, pool, error) : FCFV_OK;
}
