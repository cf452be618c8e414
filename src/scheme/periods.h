/* Periodic sides. A periodic face is an interior face whose two cells see it at different places.
 * In the mesh it is two boundary faces, a face and its image, and both are of kind FACE_INTERIOR.
 * They share the first one's unknowns, which src/system turns for the image, so a scheme's
 * equations know nothing of them. */
#ifndef SCHEME_PERIODS_H
#define SCHEME_PERIODS_H

#include "mesh/twins.h"

enum {
    MOST_METERS = 3, /* flow rates that may be given */
    MOST_IMAGES = 16 /* among the faces of one cell */
};

/* A pair of sides. The pressure on the second is that on the first, less a drop. */
typedef struct {
    Motion motion; /* from the first side to the second */
    double area;   /* of either */
    int driver;    /* a face whose datum has the drop or the flow rate, or -1 if there is neither */
    int meter;     /* its number among those whose flow rate is given, or -1 */
} Period;

typedef struct {
    const Period *period; /* NULL if the face is not periodic */
    bool image;           /* it is on the second side */
    double *carry;        /* on an image, as from carry_modes */
} Link;

/* All zero if nothing is periodic. */
typedef struct {
    int count, meters;
    Period *period;
    int *twin;  /* [faces]: or -1 */
    Link *link; /* [boundary faces] */
    int modes;  /* the size of a link's `carry` */
    int *chief; /* [pieces]: the one that stands for all that periodic sides join it to */
} Periods;

#endif
