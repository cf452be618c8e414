#include "report/scene.h"

#include "base/grow.h"

/* A mesh with fewer has no detail that needs every pixel, and its run no time for them. */
enum { FEW_CELLS = 15000 };
/* Each takes a drawing in every figure. The VTU files have all the fields. */
enum { MOST_LAYERS = 9 };

/* A boundary with a given velocity is a wall if under this share of it goes through. */
static const double LEAKAGE = 0.02;

static Role role_of(const Scene *scene, int boundary, int faces, const Boundary *section) {
    if (section && (section->type == TYPE_SYMMETRY || section->type == TYPE_SLIP ||
                    section->type == TYPE_AXIS))
        return ROLE_SYMMETRY;
    if (!section || (section->type != TYPE_WALL && section->type != TYPE_VELOCITY))
        return ROLE_OPEN;
    double through = 0, all = 0;
    for (int f = 0; f < faces; f++) {
        const fcfv_face face = fcfv_mesh_face(scene->mesh, boundary, f);
        const fcfv_face_values values =
            fcfv_boundary_values(scene->page->results->solver, boundary, f);
        through += face.area * fabs(dot(values.velocity, face.normal));
        all += face.area * norm(values.velocity);
    }
    return through <= LEAKAGE * all ? ROLE_WALL : ROLE_OPEN;
}

static void add_wall_face(Scene *scene, const fcfv_face *face, int cell_number,
                          const Vector shear) {
    const fcfv_problem *fluid = &scene->page->results->spec->problem;
    const fcfv_cell cell = fcfv_mesh_cell(scene->mesh, cell_number);
    Vector depth;
    subtract(face->centre, cell.centre, depth);
    const double height = 2 * fabs(dot(depth, face->normal));
    for (int k = 0; k < face->corners; k++) {
        WallPoint *wall = &scene->wall[face->corner[k]];
        wall->area += face->area;
        wall->shear += face->area * norm(shear);
        add_scaled(wall->drift, face->area * height / (fluid->density * fluid->kinematic_viscosity),
                   shear);
    }
}

static fcfv_status list_faces(Scene *scene, Pool *pool, fcfv_error *error) {
    size_t capacity = 0;
    for (int b = 0; b < scene->page->mesh.boundaries; b++) {
        if (gathers_patches(scene->mesh, b))
            continue;
        const int faces = fcfv_mesh_outer_faces(scene->mesh, b);
        const Role role =
            role_of(scene, b, faces, case_boundary(scene->page->results->spec, scene->mesh, b));
        GROW(pool, scene->faces, capacity, scene->face_count + faces);
        TRY(pool_check(pool, error));
        for (int f = 0; f < faces; f++) {
            const fcfv_face face = fcfv_mesh_face(scene->mesh, b, f);
            scene->faces[scene->face_count++] =
                (BoundaryFace){face, face.area > 0 ? role : ROLE_SYMMETRY, b, f};
            if (role == ROLE_WALL && face.area > 0) {
                const fcfv_face_values values =
                    fcfv_boundary_values(scene->page->results->solver, b, f);
                add_wall_face(scene, &face, fcfv_mesh_face_cell(scene->mesh, b, f), values.shear);
            }
        }
    }
    return FCFV_OK;
}

static fcfv_status list_layers(Scene *scene, Pool *pool, fcfv_error *error) {
    const Results *results = scene->page->results;
    scene->layers = NEW(pool, Layer, results->fields.count + 1);
    for (int f = 0; f < results->fields.count; f++) {
        const PointField *field = &results->fields.field[f];
        if (field->components != 1 || scene->layer_count == MOST_LAYERS)
            continue;
        double *value = NEW(pool, double, scene->page->mesh.points);
        TRY(pool_check(pool, error));
        TRY(fcfv_field_on_mesh_points(results->solver, field->name, value, error));
        scene->layers[scene->layer_count++] = (Layer){
            field, value, .logarithmic = needs_logarithm(field, value, scene->page->mesh.points)};
    }
    return FCFV_OK;
}

/* Streamlines show the flow in the plane, so a swirl needs a drawing of its own. */
static fcfv_status add_swirl(Scene *scene, Pool *pool, fcfv_error *error) {
    const Page *page = scene->page;
    double *value = NEW(pool, double, page->mesh.points), largest = 0;
    TRY(pool_check(pool, error));
    for (int p = 0; p < page->mesh.points; p++) {
        value[p] = scene->velocity[p][page->mesh.axes[2]];
        largest = fmax(largest, fabs(value[p]));
    }
    scene->swirl = (PointField){.title = "Swirl",
                                .contours = "Contours of swirl",
                                .components = 1,
                                .size = page->sizes.velocity};
    if (largest > NOISE * page->sizes.velocity)
        scene->layers[scene->layer_count++] = (Layer){&scene->swirl, value, .is_swirl = true};
    return FCFV_OK;
}

fcfv_status scene_build(Scene *scene, const Page *page, Pool *pool, fcfv_error *error) {
    *scene = (Scene){.page = page,
                     .mesh = page->results->mesh,
                     .fineness = page->mesh.cells < FEW_CELLS ? 2.0 / 3 : 1,
                     .point = NEW(pool, Vector, page->mesh.points),
                     .velocity = NEW(pool, Vector, page->mesh.points),
                     .wall = NEW(pool, WallPoint, page->mesh.points)};
    TRY(pool_check(pool, error));
    for (int p = 0; p < page->mesh.points; p++)
        fcfv_mesh_point(scene->mesh, p, scene->point[p]);
    TRY(fcfv_field_on_mesh_points(page->results->solver, "velocity", (double *)scene->velocity,
                                  error));
    TRY(list_layers(scene, pool, error));
    if (is_revolved(page->results))
        TRY(add_swirl(scene, pool, error));
    TRY(shares_gather(page->results, pool, &scene->shares, error));
    TRY(list_faces(scene, pool, error));
    return scene_find_body(scene, pool, error);
}

/* The call allocates nothing, and can fail only by its arguments. */
void scene_evaluate(const Scene *scene, const char *field, int cell, int count, Vector *x,
                    double *values) {
    (void)fcfv_field_in_cell(scene->page->results->solver, field, cell, count, (double *)x, values,
                             NULL);
}
