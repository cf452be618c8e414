/* The image of a periodic face has no unknowns of its own. It sees T x, where x are its twin's, and
 * T turns the velocity and carries each field's modes over. So its equations count as T' F. */
#ifndef SYSTEM_IMAGES_H
#define SYSTEM_IMAGES_H

#include "system/system.h"

/* Both work in place, on the values of the face's node. The second applies T'. */
void carry_to_image(const System *system, int face, double *values);
void carry_from_image(const System *system, int face, double *values);

/* The pressure drop of a period, dimensionless: the given one, or the unknown in x. */
double period_drop(const System *system, const double *x, const Period *period);
/* The unknowns of a face's node, as the face sees them. An image needs `room` for them. */
const double *seen_by_face(const System *system, const double *x, int face, double *room);

/* Turns a cell's equations, and their derivatives, into those of the unknowns of its nodes. */
void fold_images(const System *system, const double *x, int cell, CellEquations *equations);

#endif
