/* The public summary of each boundary's true surface. */
#include "mesh/walls.h"

/* Among the centroid and the middles of the edges, which is where a quadric stands highest. */
static double largest_gap(const Mesh *mesh, const Walls *walls, int face) {
    const int corners = mesh_face_size(mesh, face), *corner = mesh_face_corners(mesh, face);
    Vector normal;
    double largest = fabs(wall_gap(walls, face, (Vector){0}, mesh->face_normal[face], normal));
    for (int k = 0; k < corners; k++) {
        Vector x, chord;
        subtract(mesh->point[corner[k]], mesh->face_centre[face], x);
        subtract(mesh->point[corner[(k + 1) % corners]], mesh->point[corner[k]], chord);
        add_scaled(x, 0.5, chord);
        largest = fmax(largest, fabs(wall_gap(walls, face, x, mesh->face_normal[face], normal)));
    }
    return largest;
}

static fcfv_true_wall describe_group(const Mesh *mesh, const Walls *walls, const Group *group) {
    fcfv_true_wall wall = {0};
    for (int i = 0; i < group->faces; i++) {
        const int face = group->face[i];
        wall.area += wall_true_area(walls, face);
        if (!wall_is_curved(walls, face))
            continue;
        wall.from_file += wall_is_from_file(walls, face);
        wall.fitted += !wall_is_from_file(walls, face);
        wall.largest_gap = fmax(wall.largest_gap, largest_gap(mesh, walls, face));
    }
    return wall;
}

static fcfv_status describe_groups(const Mesh *mesh, double feature_angle, Pool *pool,
                                   fcfv_true_wall *described, fcfv_error *error) {
    uint8_t *label = NEW(pool, uint8_t, mesh->faces);
    TRY(pool_check(pool, error));
    for (int face = 0; face < mesh->faces; face++)
        label[face] = mesh_on_boundary(mesh, face) && !mesh_on_axis(mesh, face);
    Walls walls;
    TRY(walls_create(mesh, label, feature_angle, pool, &walls, error));
    for (int g = 0; g < mesh->groups; g++)
        described[g] = describe_group(mesh, &walls, &mesh->group[g]);
    return FCFV_OK;
}

fcfv_status fcfv_mesh_true_walls(const fcfv_mesh *mesh, double feature_angle, fcfv_true_wall *walls,
                                 fcfv_error *error) {
    if (!(feature_angle >= 0 && feature_angle <= 90))
        return FAIL(error, FCFV_BAD_INPUT,
                    "the feature angle is %g, but must be between 0 and 90 degrees", feature_angle);
    Pool pool = {0};
    const fcfv_status status = describe_groups(mesh, feature_angle, &pool, walls, error);
    pool_free(&pool);
    return status;
}
