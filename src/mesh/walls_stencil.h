/* The facets around one facet whose corners its surface is fitted to. */
#ifndef MESH_WALLS_STENCIL_H
#define MESH_WALLS_STENCIL_H

#include "mesh/walls_quadric.h"
#include "mesh/walls_shell.h"

enum {
    MOST_IN_STENCIL = 256,
    /* Facets that face different ways. Any two are on a circle, and any four on a conic. */
    DIRECTIONS_OF_CIRCLE = 3,
    DIRECTIONS_OF_CONIC = 5
};

typedef enum {
    STENCIL_WIDE,
    STENCIL_NARROW, /* one ring, however few its points */
    STENCIL_DUAL    /* only the corners that three facets share */
} StencilKind;

/* Large, so never cleared or copied. The first facet is its own. */
typedef struct {
    StencilKind kind;
    int facets, facet[MOST_IN_STENCIL];
    int directions; /* counted up to DIRECTIONS_OF_CONIC */
    int point[MOST_SAMPLES];
    Samples samples;
} Stencil;

/* Whether `other` may be in the stencil of `facet`. */
typedef bool (*Admit)(const void *context, int facet, int other);

/* Takes the facets that touch `facet` and turn from it by less than the feature angle, and then
 * further rings while there are too few points to test a fit. */
void stencil_gather(const Shell *shell, int facet, StencilKind kind, Admit admit,
                    const void *context, Stencil *stencil);

#endif
