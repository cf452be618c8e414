/* Finds the twin of each face on one periodic side among the faces of the other. Points and vectors
 * are in the mesh's stored axes. */
#ifndef MESH_TWINS_H
#define MESH_TWINS_H

#include "mesh/mesh.h"

/* It takes x to rotation x + translation. */
typedef struct {
    Vector rotation[3], translation;
} Motion;

static inline Motion motion_by(const Vector step) {
    return (Motion){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {step[0], step[1], step[2]}};
}

static inline void turn_vector(const Motion *motion, const Vector v, Vector turned) {
    for (int a = 0; a < 3; a++)
        turned[a] = dot(motion->rotation[a], v);
}

static inline void turn_back(const Motion *motion, const Vector v, Vector turned) {
    for (int a = 0; a < 3; a++)
        turned[a] = motion->rotation[0][a] * v[0] + motion->rotation[1][a] * v[1] +
                    motion->rotation[2][a] * v[2];
}

static inline void move_point(const Motion *motion, const Vector x, Vector moved) {
    turn_vector(motion, x, moved);
    add_scaled(moved, 1, motion->translation);
}

Motion motion_reversed(const Motion *motion);
/* Of a pair that has a transform. */
Motion motion_of_pair(const Mesh *mesh, const fcfv_periodic_pair *pair);

/* Some faces on the boundary. */
typedef struct {
    int faces;
    const int *face;
} FaceSet;

/* The one motion that can take the first side to the second, if any can: a translation if they face
 * opposite ways, and else a rotation. */
Motion motion_between(const Mesh *mesh, FaceSet from, FaceSet to);

/* image[k] gets the face of `to` that the motion lays face k of `from` on, corner on corner and
 * facing it, or -1. */
fcfv_status find_images(const Mesh *mesh, FaceSet from, FaceSet to, const Motion *motion,
                        int *image, fcfv_error *error);

/* Fills carry[image's mode][face's mode], which takes the coefficients of a polynomial on a face to
 * those of the same polynomial on its image. Its leading part serves a lower degree. */
fcfv_status carry_modes(const Mesh *mesh, int face, int image, const Motion *motion, int degree,
                        double *carry, fcfv_error *error);

#endif
