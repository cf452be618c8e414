#include "report/scene.h"

#include "base/grow.h"

/* A mesh with fewer has no detail that needs every pixel, and its run no time for them. */
enum { FEW_CELLS = 15000 };

/* A boundary with a given velocity is a wall if under this share of it goes through. */
static const double LEAKAGE = 0.02;

static Role role_of(const Scene *scene, int boundary, int faces, const Boundary *section) {
    if (section && (section->type == TYPE_SYMMETRY || section->type == TYPE_SLIP))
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

static void add_wall_face(Scene *scene, const fcfv_face *face, const Vector shear) {
    const fcfv_problem *fluid = &scene->page->results->spec->problem;
    const fcfv_cell cell = fcfv_mesh_cell(scene->mesh, fcfv_mesh_locate(scene->mesh, face->centre));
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
        const fcfv_boundary_info info = fcfv_mesh_boundary(scene->mesh, b);
        if (info.interior)
            continue;
        const Role role = role_of(scene, b, info.faces, results_section(scene->page->results, b));
        GROW(pool, scene->faces, capacity, scene->face_count + info.faces);
        TRY(pool_check(pool, error));
        for (int f = 0; f < info.faces; f++) {
            const fcfv_face face = fcfv_mesh_face(scene->mesh, b, f);
            scene->faces[scene->face_count++] = (BoundaryFace){face, role};
            if (role == ROLE_WALL) {
                const fcfv_face_values values =
                    fcfv_boundary_values(scene->page->results->solver, b, f);
                add_wall_face(scene, &face, values.shear);
            }
        }
    }
    return FCFV_OK;
}

static fcfv_status scene_build(Scene *scene, const Page *page, Pool *pool, fcfv_error *error) {
    *scene = (Scene){.page = page,
                     .mesh = page->results->mesh,
                     .fineness = page->mesh.cells < FEW_CELLS ? 2.0 / 3 : 1,
                     .point = NEW(pool, Vector, page->mesh.points),
                     .value = NEW(pool, fcfv_sample, page->mesh.points),
                     .wall = NEW(pool, WallPoint, page->mesh.points)};
    TRY(pool_check(pool, error));
    for (int p = 0; p < page->mesh.points; p++)
        fcfv_mesh_point(scene->mesh, p, scene->point[p]);
    TRY(fcfv_point_values(page->results->solver, scene->value, error));
    TRY(list_faces(scene, pool, error));
    return scene_find_body(scene, pool, error);
}

Colouring scene_pressure_colouring(const Scene *scene) {
    return (Colouring){.name = "Pressure",
                       .channel = PRESSURE,
                       .base = scene->value[0].pressure,
                       .unit = scene->page->pressure};
}

float scene_pressure(const Scene *scene, int point) {
    return (float)((scene->value[point].pressure - scene->value[0].pressure) /
                   scene->page->pressure);
}

static fcfv_status draw_figures(const Scene *scene, fcfv_error *error) {
    View views[MOST_VIEWS];
    const int count = choose_views(scene, views);
    const int figures = count + (scene->page->mesh.dimension == 3);
    fcfv_status status = FCFV_OK;
    for (int f = 0; f < figures && status == FCFV_OK; f++) {
        Pool pool = {0};
        status = f < count ? draw_view(scene, &views[f], &pool, error)
                           : draw_walls(scene, &views[0], &pool, error);
        pool_free(&pool);
    }
    return status;
}

fcfv_status write_pictures(const Page *page, fcfv_error *error) {
    Pool pool = {0};
    Scene scene;
    fputs("<h2>The flow</h2>\n", page->file);
    fcfv_status status = scene_build(&scene, page, &pool, error);
    if (status == FCFV_OK)
        status = draw_figures(&scene, error);
    pool_free(&pool);
    return status;
}
