/* A flat face cuts inside a convex surface. An arc that leaves a chord of half-length w at the
 * angle a stands w tan(a / 2) above its middle, and a is at most the turn to the next face. */
#include "mesh/geometry.h"
#include "mesh/locate.h"

/* Cosines: a hexagon is still a circle, and a sharper turn is an edge of the body. */
static const double SHARP = 0.49, FLAT = 1 - 1e-9;

/* More faces than this at one point are not looked at, which bounds the work. */
enum { MOST_AT_POINT = 16, MOST_NEIGHBOURS = 128 };

typedef struct {
    int *start, *face;
} FacesAtPoints;

static int find_neighbours(const Mesh *mesh, const FacesAtPoints *at, int face, int *neighbour) {
    int count = 0;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        const int *start = at->start + mesh->face_point[k];
        const int end = MIN(start[1], start[0] + MOST_AT_POINT);
        for (int i = start[0]; i < end && count < MOST_NEIGHBOURS; i++)
            if (at->face[i] != face)
                neighbour[count++] = at->face[i];
    }
    return count;
}

/* What the turn to one neighbour implies. A face whose plane goes on behind it is part of a flat
 * wall that ends in a bend, and has no bulge. */
static double bulge_towards(const Mesh *mesh, int face, int other, const int *neighbour,
                            int count) {
    const double *normal = mesh->face_normal[face], *centre = mesh->face_centre[face];
    const double cosine = dot(normal, mesh->face_normal[other]);
    if (cosine < SHARP || cosine > FLAT)
        return 0;
    Vector lean; /* the other normal's part in this plane; its length is the sine */
    set_scaled(lean, 1, mesh->face_normal[other]);
    add_scaled(lean, -cosine, normal);
    if (height_above(mesh->face_centre[other], centre, lean) <= 0)
        return 0;
    double front = 0, back = 0;
    for (int k = mesh->face_start[face]; k < mesh->face_start[face + 1]; k++) {
        const double along = height_above(mesh->point[mesh->face_point[k]], centre, lean);
        front = MAX(front, along);
        back = MIN(back, along);
    }
    for (int i = 0; i < count; i++)
        if (dot(normal, mesh->face_normal[neighbour[i]]) > FLAT &&
            height_above(mesh->face_centre[neighbour[i]], centre, lean) < back)
            return 0;
    return (front - back) / 2 / (1 + cosine);
}

static fcfv_status list_faces_at_points(Mesh *mesh, const int *face, int count, FacesAtPoints *at,
                                        fcfv_error *error) {
    at->start = NEW(&mesh->pool, int, mesh->points + 2);
    TRY(pool_check(&mesh->pool, error));
    for (int b = 0; b < count; b++)
        for (int k = mesh->face_start[face[b]]; k < mesh->face_start[face[b] + 1]; k++)
            at->start[mesh->face_point[k] + 2]++;
    for (int p = 0; p < mesh->points; p++)
        at->start[p + 2] += at->start[p + 1];
    at->face = NEW(&mesh->pool, int, at->start[mesh->points + 1]);
    TRY(pool_check(&mesh->pool, error));
    for (int b = 0; b < count; b++)
        for (int k = mesh->face_start[face[b]]; k < mesh->face_start[face[b] + 1]; k++)
            at->face[at->start[mesh->face_point[k] + 1]++] = face[b];
    return FCFV_OK;
}

fcfv_status estimate_bulges(Mesh *mesh, const int *face, int count, double *bulge,
                            fcfv_error *error) {
    FacesAtPoints at;
    TRY(list_faces_at_points(mesh, face, count, &at, error));
    for (int b = 0; b < count; b++) {
        int neighbour[MOST_NEIGHBOURS];
        const int neighbours = find_neighbours(mesh, &at, face[b], neighbour);
        bulge[b] = 0;
        for (int i = 0; i < neighbours; i++)
            bulge[b] =
                fmax(bulge[b], bulge_towards(mesh, face[b], neighbour[i], neighbour, neighbours));
    }
    pool_release(&mesh->pool, at.start);
    pool_release(&mesh->pool, at.face);
    return FCFV_OK;
}
