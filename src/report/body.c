/* Finds a body by its shape, whatever the names of the boundaries: as a connected set of walls. */
#include "base/sets.h"
#include "report/scene.h"

/* The most that a body measures, as a share of the domain. */
static const double SMALL = 0.2;

static double size_of(const Box *bounds) {
    return distance(bounds->lower, bounds->upper);
}

static void join_walls(const Scene *scene, int *parent) {
    for (int p = 0; p < scene->page->mesh.points; p++)
        parent[p] = p;
    for (int f = 0; f < scene->face_count; f++) {
        const fcfv_face *face = &scene->faces[f].face;
        for (int k = 1; k < face->corners && scene->faces[f].role == ROLE_WALL; k++)
            join_sets(parent, face->corner[k], face->corner[0]);
    }
}

/* Returns the number of connected sets. `number`, for each root, counts from 1. */
static int enclose_walls(const Scene *scene, int *parent, int *number, Box *walls) {
    int count = 0;
    for (int f = 0; f < scene->face_count; f++) {
        const fcfv_face *face = &scene->faces[f].face;
        if (scene->faces[f].role != ROLE_WALL)
            continue;
        const int root = find_root(parent, face->corner[0]);
        if (number[root] == 0) {
            walls[count] = box_empty();
            number[root] = ++count;
        }
        for (int k = 0; k < face->corners; k++)
            box_enclose(&walls[number[root] - 1], scene->point[face->corner[k]]);
    }
    return count;
}

/* All the small sets if they lie close together, like the parts of a wing; else the largest. */
static void choose_focus(Scene *scene, const Box *walls, int count) {
    scene->focus = box_empty();
    box_enclose(&scene->focus, scene->page->mesh.lower);
    box_enclose(&scene->focus, scene->page->mesh.upper);
    const double limit = SMALL * size_of(&scene->focus);
    const Box *largest = NULL;
    Box all = box_empty();
    for (const Box *wall = walls; wall < walls + count; wall++) {
        if (size_of(wall) > limit)
            continue;
        box_enclose(&all, wall->lower);
        box_enclose(&all, wall->upper);
        if (!largest || size_of(wall) > size_of(largest))
            largest = wall;
    }
    scene->has_body = largest != NULL;
    if (largest)
        scene->focus = size_of(&all) <= limit ? all : *largest;
}

fcfv_status scene_find_body(Scene *scene, Pool *pool, fcfv_error *error) {
    int *parent = NEW(pool, int, scene->page->mesh.points);
    int *number = NEW(pool, int, scene->page->mesh.points);
    Box *walls = NEW(pool, Box, scene->face_count);
    TRY(pool_check(pool, error));
    join_walls(scene, parent);
    choose_focus(scene, walls, enclose_walls(scene, parent, number, walls));
    return FCFV_OK;
}
