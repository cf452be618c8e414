/* The developed flow of a straight duct is proportional to phi, where -laplace(phi) = 1 on the
 * cross-section, phi = 0 at walls, and its normal slope is zero at symmetry planes. */
#include "problem/inlet.h"

#include "linear/direct.h"
#include "mesh/geometry.h"
#include "problem/section.h"

/* Of the angle between a face of a developed inlet and the mean normal of its patch: 25 degrees. */
static const double LEAST_COSINE = 0.906;

/* With l the barycentric coordinates, a corner has the shape function l_i, and an edge l_i l_j.
 * Their gradients are linear, so they are known from their values at the corners. */
typedef struct {
    double size;
    double mean[SIMPLEX_NODES];
    Vector slope[SIMPLEX_NODES][3], mean_slope[SIMPLEX_NODES];
} Shapes;

/* A connected part of an inlet. Each has the inlet's mean speed. */
typedef struct {
    bool walled; /* if not, its flow is uniform */
    double area;
    Vector normal; /* the integrals of the normal */
    double flow;   /* and of phi */
} Patch;

typedef struct {
    const Mesh *mesh;
    Pool pool;
    Section section;
    Patch *patch; /* [nodes] */
    double *phi;  /* [nodes] */
} Duct;

/* Gives the simplex's length or area. */
static double barycentric_slopes(int corners, const double *const *corner, Vector *slope) {
    Vector normal, side;
    if (corners == 2) {
        subtract(corner[1], corner[0], side);
        set_scaled(slope[1], 1 / dot(side, side), side);
        set_scaled(slope[0], -1, slope[1]);
        return norm(side);
    }
    triangle_normal(corner[0], corner[1], corner[2], normal);
    for (int i = 0; i < 3; i++) {
        subtract(corner[(i + 2) % 3], corner[(i + 1) % 3], side);
        cross(normal, side, slope[i]);
        set_scaled(slope[i], 1 / dot(normal, normal), slope[i]);
    }
    return norm(normal) / 2;
}

static Shapes find_shapes(const Section *section, const Simplex *simplex) {
    const int k = section->corners;
    Vector linear[3] = {{0}};
    Shapes shapes = {.size = barycentric_slopes(k, simplex->corner, linear)};
    for (int i = 0, a = 0; i < k; i++)
        for (int j = 0; j <= i; j++, a++) {
            shapes.mean[a] = i == j ? 1.0 / k : 1.0 / (k * (k + 1));
            for (int c = 0; c < k; c++) {
                if (i == j || c == i || c == j)
                    set_scaled(shapes.slope[a][c], 1, linear[c == i ? j : i]);
                add_scaled(shapes.mean_slope[a], 1.0 / k, shapes.slope[a][c]);
            }
        }
    return shapes;
}

/* The integral of l_i l_j is size (1 + delta_ij) / (k (k + 1)). */
static double stiffness(const Shapes *shapes, int k, int a, int b) {
    double sum = k * k * dot(shapes->mean_slope[a], shapes->mean_slope[b]);
    for (int c = 0; c < k; c++)
        sum += dot(shapes->slope[a][c], shapes->slope[b][c]);
    return shapes->size * sum / (k * (k + 1));
}

static Patch *patch_of(const Duct *duct, const Simplex *simplex) {
    return &duct->patch[simplex_patch(&duct->section, simplex)];
}

static void survey_patches(Duct *duct) {
    const Section *section = &duct->section;
    for (int s = 0; s < section->simplices; s++) {
        const Simplex *simplex = &section->simplex[s];
        const double size = find_shapes(section, simplex).size;
        Patch *patch = patch_of(duct, simplex);
        /* A warped face's triangles add up to more than its area, which is what carries flow. */
        if (s == 0 || simplex[-1].face != simplex->face)
            patch->area += duct->mesh->face_area[simplex->face];
        add_scaled(patch->normal, size, duct->mesh->face_normal[simplex->face]);
        for (int a = 0; a < simplex_nodes(section); a++)
            patch->walled |= section->held[simplex->node[a]];
    }
}

fcfv_status check_turn(const Mesh *mesh, int face, const Vector mean, fcfv_error *error) {
    if (dot(mesh->face_normal[face], mean) > LEAST_COSINE * norm(mean))
        return FCFV_OK;
    return FAIL(
        error, FCFV_BAD_INPUT,
        "a developed profile needs a flat inlet, but this one is curved or closed: at %s it "
        "turns over 25 degrees from its mean direction; use a uniform profile, or give the "
        "velocity",
        mesh_place(mesh, mesh->face_centre[face]).text);
}

fcfv_status check_area(double area, fcfv_error *error) {
    if (area > 0)
        return FCFV_OK;
    return FAIL(error, FCFV_BAD_INPUT,
                "the inlet has no faces for its flow to enter by; name a boundary that has");
}

static fcfv_status check_flat(const Duct *duct, fcfv_error *error) {
    for (int s = 0; s < duct->section.simplices; s++) {
        const Simplex *simplex = &duct->section.simplex[s];
        TRY(check_turn(duct->mesh, simplex->face, patch_of(duct, simplex)->normal, error));
    }
    return FCFV_OK;
}

/* Leaves the load in phi. Nodes without an equation get phi = 0. */
static void assemble_duct(Duct *duct, Matrix *matrix) {
    const Section *section = &duct->section;
    for (int s = 0; s < section->simplices; s++) {
        const int *node = section->simplex[s].node;
        if (!patch_of(duct, &section->simplex[s])->walled)
            continue;
        const Shapes shapes = find_shapes(section, &section->simplex[s]);
        for (int a = 0; a < simplex_nodes(section); a++) {
            if (section->held[node[a]])
                continue;
            duct->phi[node[a]] += shapes.size * shapes.mean[a];
            for (int b = 0; b < simplex_nodes(section); b++)
                if (!section->held[node[b]])
                    *matrix_block(matrix, node[a], node[b]) +=
                        stiffness(&shapes, section->corners, a, b);
        }
    }
    for (int i = 0; i < section->nodes; i++)
        if (*matrix_block(matrix, i, i) == 0)
            *matrix_block(matrix, i, i) = 1;
}

static fcfv_status solve_duct(Duct *duct, fcfv_error *error) {
    Matrix matrix;
    TRY(section_matrix(&duct->section, &duct->pool, &matrix, error));
    assemble_duct(duct, &matrix);
    return direct_solve(&matrix, duct->phi, error);
}

/* The integral of phi over a simplex. That of its gradient is added to `slope`. */
static double integrate(const Duct *duct, const Simplex *simplex, Vector slope) {
    const Shapes shapes = find_shapes(&duct->section, simplex);
    double integral = patch_of(duct, simplex)->walled ? 0 : shapes.size;
    for (int a = 0; a < simplex_nodes(&duct->section); a++) {
        const double weight = shapes.size * duct->phi[simplex->node[a]];
        integral += weight * shapes.mean[a];
        add_scaled(slope, weight, shapes.mean_slope[a]);
    }
    return integral;
}

/* Each face gets the mean of the profile over it. With u = -s n, G^T n is -grad s. */
static void apply_profile(Duct *duct, double speed, FlowData *data) {
    const Mesh *mesh = duct->mesh;
    const Section *section = &duct->section;
    for (int s = 0; s < section->simplices; s++) {
        const Simplex *simplex = &section->simplex[s];
        patch_of(duct, simplex)->flow += integrate(duct, simplex, (Vector){0});
        *face_datum(data, simplex->face) = (Datum){0};
    }
    for (int s = 0; s < section->simplices; s++) {
        const Simplex *simplex = &section->simplex[s];
        const Patch *patch = patch_of(duct, simplex);
        const double scale = -speed * patch->area / patch->flow / mesh->face_area[simplex->face];
        Datum *datum = face_datum(data, simplex->face);
        Vector slope = {0};
        add_scaled(datum->value, scale * integrate(duct, simplex, slope),
                   mesh->face_normal[simplex->face]);
        add_scaled(datum->transposed, scale, slope);
    }
}

static fcfv_status develop(Duct *duct, const int *condition, int inlet, double speed,
                           FlowData *data, fcfv_error *error) {
    const Mesh *mesh = duct->mesh;
    uint8_t *role = NEW(&duct->pool, uint8_t, mesh->faces);
    TRY(pool_check(&duct->pool, error));
    for (int f = 0; f < mesh->faces; f++)
        if (data->kind[f] != FACE_INTERIOR && data->kind[f] != FACE_SYMMETRY)
            role[f] = condition[f] == inlet ? ROLE_SECTION : ROLE_WALL;
    TRY(section_build(mesh, role, &duct->pool, &duct->section, error));
    duct->patch = NEW(&duct->pool, Patch, duct->section.nodes);
    duct->phi = NEW(&duct->pool, double, duct->section.nodes);
    TRY(pool_check(&duct->pool, error));
    survey_patches(duct);
    TRY(check_flat(duct, error));
    TRY(solve_duct(duct, error));
    apply_profile(duct, speed, data);
    return FCFV_OK;
}

static fcfv_status shape_inlet(const Mesh *mesh, const fcfv_condition *own, const int *condition,
                               int inlet, FlowData *data, fcfv_error *error) {
    double area = 0;
    for (int f = 0; f < mesh->faces; f++)
        area += condition[f] == inlet ? mesh->face_area[f] : 0;
    TRY(check_area(area, error));
    const double speed = own->data.constant[0] / (own->kind == FCFV_INLET_FLOW_RATE ? area : 1);
    for (int f = 0; f < mesh->faces; f++)
        if (condition[f] == inlet)
            set_scaled(face_datum(data, f)->value, -speed, mesh->face_normal[f]);
    Duct duct = {.mesh = mesh};
    const fcfv_status status =
        own->developed ? develop(&duct, condition, inlet, speed, data, error) : FCFV_OK;
    pool_free(&duct.pool);
    return status;
}

fcfv_status shape_inlets(const Mesh *mesh, const fcfv_problem *problem, const int *condition,
                         FlowData *data, fcfv_error *error) {
    for (int i = 0; i < problem->condition_count; i++) {
        const fcfv_condition *own = &problem->conditions[i];
        if (!needs_shaping(own))
            continue;
        const fcfv_status status = shape_inlet(mesh, own, condition, i, data, error);
        if (status != FCFV_OK) {
            blame_condition(own, error);
            return status;
        }
    }
    return FCFV_OK;
}
