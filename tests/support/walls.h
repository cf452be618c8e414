/* For the tests of true walls: meshes along given curves, and their distance from exact surfaces.
 */
#ifndef SUPPORT_WALLS_H
#define SUPPORT_WALLS_H

#include "mesh/walls.h"
#include "support/meshes.h"
#include "support/support.h"

typedef double Station[2];

/* The boundaries of the meshes below. */
enum { WALL, START, END, REST };

/* A channel whose WALL goes through the stations (x, y), above a flat floor at y = -1. It is 2D, or
 * drawn out along z from 0 to 1 in layers of hexahedra, or of prisms that give the wall triangles.
 */
Draft channel_draft(Station *station, int stations, int layers, bool triangles);
/* A pipe along x whose WALL has `around` points on the circle at each station (x, radius). With
 * triangles, those between the ends are also turned at random. */
Draft pipe_draft(Station *station, int stations, int around, bool triangles);

/* Turns, scales and moves the points, and rounds them to so many digits unless that is 0. */
void draft_displace(Draft *draft, double scale, double shift, int digits);

typedef struct {
    Mesh *mesh;
    Pool pool;
    Walls walls;
} Walled;

/* It owns the mesh. Only the group `wall` may be curved; with -1, every boundary may. */
Walled walled(Mesh *mesh, int wall);
void walled_free(Walled *found);

int curved_faces(const Walled *found);
double true_area(const Walled *found, int group);

/* The distance outside an exact surface, of a point near the face with this centroid. */
typedef double (*Surface)(const void *context, const Vector x, const Vector centroid);

typedef struct {
    double worst, mean; /* distances of the true wall from the exact one */
    double facets;      /* the worst of the facets */
    double normal;      /* the worst error in a curved face's true normal */
} WallError;

WallError wall_error(const Walled *found, int group, Surface surface, const void *context);

#endif
