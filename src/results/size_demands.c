/* Where the error is, and how fast smaller cells would lessen it. With p one more than the degree,
 * the numerical power of a cell of size h goes as h^(2p + d) where the flow is smooth. Beside an
 * edge that juts into the fluid the velocity grows about as the root of the distance, so there it
 * goes as h^(d - 1), whatever the degree. */
#include "results/sizes.h"

/* In one round. The estimate says little about cells that are much smaller or larger, but the rate
 * at a corner is known. */
static const double FINEST = 1.0 / 4, FINEST_AT_CORNER = 1.0 / 16, COARSEST = 2;
/* Of the domain's size. A corner could ask for ever smaller cells, but Gmsh cannot make them. */
static const double SMALLEST = 1e-6;
/* Cosines of the turn between two boundary faces: round-off, the usual feature angle of 40 degrees,
 * and that of a circle with five sides, which may still be meant as a curve. */
static const double FLAT = 1 - 1e-8, SMOOTH = 0.766, ROUNDISH = 0.3;

/* The volume of each type of cell, at size 1. Gmsh puts 4.6 tetrahedra in a unit cube, and would
 * put simplices in the place of polygons and polyhedra. */
static const double UNIT_VOLUME[] = {[FCFV_TRIANGLE] = 0.433,      [FCFV_QUAD] = 1,
                                     [FCFV_TETRAHEDRON] = 1 / 4.6, [FCFV_HEXAHEDRON] = 1,
                                     [FCFV_PRISM] = 0.433,         [FCFV_PYRAMID] = 0.236,
                                     [FCFV_POLYGON] = 0.433,       [FCFV_POLYHEDRON] = 1 / 4.6};

typedef struct {
    const System *system;
    const Estimate *estimate;
    bool *juts;   /* [points] */
    float *turn;  /* [faces]: the largest to a neighbour on a smooth wall, in radians */
    bool *curved; /* [faces] */
    Demands *demands;
} Census;

static double cell_size(const Mesh *mesh, int cell) {
    return pow(mesh_drawn_volume(mesh, cell) / UNIT_VOLUME[mesh->cell_type[cell]],
               1.0 / mesh->dimension);
}

static double face_size(const Mesh *mesh, int face) {
    const int type = mesh_face_size(mesh, face) == 4 ? FCFV_QUAD : FCFV_TRIANGLE;
    return mesh->dimension == 2 ? mesh_drawn_area(mesh, face)
                                : sqrt(mesh->face_area[face] / UNIT_VOLUME[type]);
}

/* Two boundary faces that share the point. Those of a baffle's edge lie in one plane. */
static void compare_faces(Census *census, int point, int face, int other) {
    const Mesh *mesh = census->system->on.mesh;
    const double cosine = dot(mesh->face_normal[face], mesh->face_normal[other]);
    Vector offset;
    subtract(mesh->face_centre[other], mesh->face_centre[face], offset);
    census->juts[point] |=
        cosine < SMOOTH && dot(offset, mesh->face_normal[face]) >= (FLAT - 1) * norm(offset);
    census->curved[face] |= cosine > ROUNDISH && cosine < FLAT;
    if (cosine >= SMOOTH && cosine < FLAT)
        census->turn[face] = fmaxf(census->turn[face], (float)acos(cosine));
}

static fcfv_status survey_boundary(Census *census, Pool *pool, fcfv_error *error) {
    const Mesh *mesh = census->system->on.mesh;
    int corners = 0;
    for (int f = 0; f < mesh->faces; f++)
        corners += mesh_on_boundary(mesh, f) ? mesh_face_size(mesh, f) : 0;
    int *point = NEW(pool, int, corners), *face = NEW(pool, int, corners);
    TRY(pool_check(pool, error));
    for (int f = 0, i = 0; f < mesh->faces; f++) {
        for (int k = 0; mesh_on_boundary(mesh, f) && k < mesh_face_size(mesh, f); k++, i++) {
            point[i] = mesh_face_corners(mesh, f)[k];
            face[i] = f;
        }
    }
    Lists at_point;
    TRY(lists_by_key(point, corners, 1, mesh->points, &at_point, pool, error));
    for (int i = 0; i < corners; i++)
        for (int k = 0; k < list_length(&at_point, point[i]); k++)
            compare_faces(census, point[i], face[i], face[list_items(&at_point, point[i])[k]]);
    return FCFV_OK;
}

static void add_demand(Census *census, Demand demand) {
    for (int i = 0; i < 3; i++)
        demand.centre[i] = (demand.box.lower[i] + demand.box.upper[i]) / 2;
    census->demands->demand[census->demands->count++] = demand;
}

/* The box of a cell's points that are marked, or of all. */
static Box enclose_points(const Mesh *mesh, int cell, const bool *marked) {
    Box box = box_empty();
    for (int k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
        const int face = mesh->cell_face[k], *corner = mesh_face_corners(mesh, face);
        for (int i = 0; i < mesh_face_size(mesh, face); i++)
            if (!marked || marked[corner[i]])
                box_enclose(&box, mesh->point[corner[i]]);
    }
    return box;
}

/* The power at a jump in the data never falls, so those cells would take every round's growth. They
 * are halved, which halves the reach of their error, whatever their share. */
static void add_cells(Census *census) {
    const Discretisation *on = &census->system->on;
    for (int c = 0; c < on->mesh->cells; c++) {
        const bool singular = is_singular(on->data, c);
        add_demand(census, (Demand){.box = enclose_points(on->mesh, c, NULL),
                                    .size = cell_size(on->mesh, c),
                                    .log_error = log(census->estimate->share[c]),
                                    .rate = 2 * (on->degree + 1) + on->mesh->dimension,
                                    .finest = singular ? 0.5 : FINEST,
                                    .coarsest = singular ? 1 : COARSEST});
    }
}

static bool has_corner(const Census *census, int cell, Box *box) {
    *box = enclose_points(census->system->on.mesh, cell, census->juts);
    return box->lower[0] <= box->upper[0] && !is_singular(census->system->on.data, cell);
}

static void add_corners(Census *census) {
    const Mesh *mesh = census->system->on.mesh;
    for (int c = 0; c < mesh->cells; c++) {
        Demand demand = census->demands->demand[c];
        demand.rate = mesh->dimension - 1;
        demand.finest =
            fmax(FINEST_AT_CORNER, SMALLEST * distance(mesh->lower, mesh->upper) / demand.size);
        if (has_corner(census, c, &demand.box))
            add_demand(census, demand);
    }
}

/* A face's part in the error of the walls' shape, but for a factor: see wall_error.c. */
static double wall_weight(const Census *census, int face) {
    const Discretisation *on = &census->system->on;
    if (census->turn[face] == 0 || on->data->kind[face] != FACE_VELOCITY)
        return 0;
    const FaceLoad load = system_face_load(census->system, face);
    return on->mesh->face_area[face] * census->turn[face] * face_size(on->mesh, face) *
           dot(load.viscous, load.viscous);
}

/* A curved wall is never coarsened. Its facets are off by h^2, and fitted patches by h^4. */
static void add_walls(Census *census) {
    const Discretisation *on = &census->system->on;
    const Roughness *roughness = &census->estimate->roughness;
    const double ratio =
        roughness_of(roughness->all, roughness->least) + census->estimate->scalar_roughness;
    double sum = 0;
    for (int f = 0; f < on->mesh->faces; f++)
        sum += wall_weight(census, f);
    const double share = sum * ratio > 0 ? census->estimate->wall_error / (sum * ratio) : 0;
    for (int f = 0; f < on->mesh->faces; f++) {
        if (!census->curved[f])
            continue;
        Demand demand = {.box = box_empty(),
                         .size = face_size(on->mesh, f),
                         .log_error = log(share * wall_weight(census, f)),
                         .rate = (is_curved(on->data, f) ? 4 : 2) + on->mesh->dimension - 1,
                         .finest = FINEST,
                         .coarsest = 1};
        mesh_enclose_face(on->mesh, f, &demand.box);
        add_demand(census, demand);
    }
}

fcfv_status list_demands(const System *system, const Estimate *estimate, Pool *pool,
                         Demands *demands, fcfv_error *error) {
    const Mesh *mesh = system->on.mesh;
    Census census = {system,
                     estimate,
                     NEW(pool, bool, mesh->points),
                     NEW(pool, float, mesh->faces),
                     NEW(pool, bool, mesh->faces),
                     demands};
    TRY(pool_check(pool, error));
    TRY(survey_boundary(&census, pool, error));
    int most = mesh->cells + mesh_boundary_faces(mesh);
    for (int c = 0; c < mesh->cells; c++)
        most += has_corner(&census, c, &(Box){0});
    *demands = (Demands){.demand = NEW(pool, Demand, most)};
    TRY(pool_check(pool, error));
    add_cells(&census);
    add_corners(&census);
    add_walls(&census);
    return FCFV_OK;
}
