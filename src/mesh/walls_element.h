/* The quadratic surface of a face of a second-order mesh. */
#ifndef MESH_WALLS_ELEMENT_H
#define MESH_WALLS_ELEMENT_H

#include "mesh/mesh.h"

/* The point at (u, v) is the sum of term[i][j] u^i v^j, measured from the face's centroid. The
 * origin of u and v is the middle of the face. */
typedef struct {
    int dimension;
    Vector term[3][3];
} Element;

typedef enum { ELEMENT_ABSENT, ELEMENT_FLAT, ELEMENT_CURVED } ElementKind;

ElementKind element_of_face(const Mesh *mesh, int face, Element *element);

/* The distance from x along the unit vector n to the surface, continued beyond the face if need
 * be, and the unit normal there. */
double element_gap(const Element *element, const Vector x, const Vector n, Vector normal);

#endif
