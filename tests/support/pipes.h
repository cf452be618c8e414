/* Round pipes along z, of unit diameter, with the boundaries zmin, zmax and wall. */
#ifndef SUPPORT_PIPES_H
#define SUPPORT_PIPES_H

#include "mesh/mesh.h"
#include "support/flows.h"

/* A fan of prisms inside two layers of hexahedra. */
typedef struct {
    int sides, slices;
    double length;
    double layer;               /* the thickness of each layer */
    double (*radius)(double z); /* NULL for 1/2 */
    double unit;                /* multiplies every length; 0 is 1 */
} Pipe;

Mesh *pipe_mesh(Pipe pipe);
/* High-order. Its conditions are a developed inlet of mean speed 1, an outlet, and a default wall.
 */
Flow pipe_flow(double viscosity);

#endif
