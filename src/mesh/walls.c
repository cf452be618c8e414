#include "mesh/walls.h"

#include "mesh/geometry.h"
#include "mesh/walls_quadric.h"
#include "sparse/lists.h"

enum { MOST_FACES = 256 };
static const double FLAT = 1e-9; /* of the face's size */

typedef struct {
    const Mesh *mesh;
    const uint8_t *label;
    double cosine;
    Lists at_point; /* places in face_point */
    int *face_of_place;
} Search;

static int add_ring(const Search *search, int from, int *face, int count) {
    const Mesh *mesh = search->mesh;
    for (int k = mesh->face_start[from]; k < mesh->face_start[from + 1]; k++) {
        const int point = mesh->face_point[k];
        for (int i = 0; i < list_length(&search->at_point, point) && count < MOST_FACES; i++) {
            const int other = search->face_of_place[list_items(&search->at_point, point)[i]];
            if (search->label[other] == search->label[from] &&
                dot(mesh->face_normal[other], mesh->face_normal[from]) > search->cosine &&
                position_of(face, count, other) < 0)
                face[count++] = other;
        }
    }
    return count;
}

static void take_corners(const Mesh *mesh, const int *face, int faces, Samples *samples) {
    int point[MOST_SAMPLES];
    samples->count = 0;
    samples->own = mesh_face_size(mesh, face[0]);
    for (int f = 0; f < faces; f++)
        for (int k = mesh->face_start[face[f]]; k < mesh->face_start[face[f] + 1]; k++)
            if (samples->count < MOST_SAMPLES &&
                position_of(point, samples->count, mesh->face_point[k]) < 0) {
                point[samples->count] = mesh->face_point[k];
                subtract(mesh->point[mesh->face_point[k]], mesh->face_centre[face[0]],
                         samples->x[samples->count++]);
            }
}

static bool fit_face(const Search *search, int first, Quadric *quadric) {
    const Mesh *mesh = search->mesh;
    int face[MOST_FACES] = {first};
    const int ring = add_ring(search, first, face, 1);
    Samples samples;
    take_corners(mesh, face, ring, &samples);
    if (samples.count < (mesh->dimension == 2 ? 6 : 14)) {
        int faces = ring;
        for (int f = 1; f < ring; f++)
            faces = add_ring(search, face[f], face, faces);
        take_corners(mesh, face, faces, &samples);
    }
    bool flat = true;
    for (int s = 0; s < samples.count; s++)
        flat &= fabs(dot(samples.x[s], mesh->face_normal[first])) < FLAT * norm(samples.x[0]);
    if (!flat)
        quadric_fit(mesh->dimension, mesh->face_normal[first], &samples, quadric);
    return !flat;
}

static fcfv_status fit_faces(Search *search, Pool *scratch, Pool *pool, Walls *walls,
                             fcfv_error *error) {
    const Mesh *mesh = search->mesh;
    const int places = mesh->face_start[mesh->faces];
    int *key = NEW(scratch, int, places), patches = 0;
    search->face_of_place = NEW(scratch, int, places);
    walls->patch_of_face = NEW(pool, int, mesh->faces);
    walls->patch = NEW(pool, Quadric, mesh_boundary_faces(mesh));
    TRY(pool_check(scratch, error));
    TRY(pool_check(pool, error));
    for (int f = 0; f < mesh->faces; f++)
        for (int k = mesh->face_start[f]; k < mesh->face_start[f + 1]; k++) {
            key[k] = search->label[f] && mesh_on_boundary(mesh, f) ? mesh->face_point[k] : -1;
            search->face_of_place[k] = f;
        }
    TRY(lists_by_key(key, places, 1, mesh->points, &search->at_point, scratch, error));
    for (int f = 0; f < mesh->faces; f++) {
        const bool curved =
            key[mesh->face_start[f]] >= 0 && fit_face(search, f, &walls->patch[patches]);
        walls->patch_of_face[f] = curved ? patches++ : -1;
    }
    return FCFV_OK;
}

fcfv_status walls_create(const Mesh *mesh, const uint8_t *label, double feature_angle, Pool *pool,
                         Walls *walls, fcfv_error *error) {
    *walls = (Walls){.mesh = mesh};
    Search search = {.mesh = mesh, .label = label, .cosine = cos(feature_angle * M_PI / 180)};
    Pool scratch = {0};
    const fcfv_status status = fit_faces(&search, &scratch, pool, walls, error);
    pool_free(&scratch);
    return status;
}

bool wall_is_curved(const Walls *walls, int face) {
    return walls->patch_of_face[face] >= 0;
}

double wall_gap(const Walls *walls, int face, const Vector x, const Vector n, Vector true_normal) {
    return quadric_gap(&walls->patch[walls->patch_of_face[face]], x, n, true_normal);
}

double wall_true_area(const Walls *walls, int face) {
    return walls->mesh->face_area[face];
}
