/* Round walls that are meshed so coarsely that they are taken as polygons. */
#ifndef MESH_WALLS_POLYGON_H
#define MESH_WALLS_POLYGON_H

#include "mesh/walls.h"

/* A feature angle, in degrees, that rounds a pentagon and keeps a square. */
enum { POLYGON_ANGLE = 75 };

typedef struct {
    int face;    /* beside its sharpest edge; -1 if there is no such wall */
    double turn; /* there, in degrees */
} Polygon;

fcfv_status walls_find_polygon(const Walls *walls, Polygon *polygon, fcfv_error *error);

#endif
