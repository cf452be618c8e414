/* One channel of a raster in colour, with its colour bar. */
#ifndef REPORT_COLOURS_H
#define REPORT_COLOURS_H

#include "report/raster.h"
#include "report/svg.h"

typedef struct {
    const char *name;
    int channel;
    double base, unit; /* a pixel's value v stands for base + unit v */
    bool logarithmic;  /* and that for a power of ten */

    /* Set by colouring_fit, as values of pixels. */
    double least, most;  /* of the picture */
    double lower, upper; /* of the colours; equal if the field is uniform */
} Colouring;

/* Takes in every value, unless a few pixels, as at a singular corner, would take most colours. */
void colouring_fit(Colouring *colouring, const Raster *raster);
/* Opens a drawing of the raster with its title and colour bar. */
fcfv_status colouring_draw(FILE *file, const Colouring *colouring, const Raster *raster,
                           const Frame *frame, fcfv_error *error);
/* A sentence on the values beyond the colour bar, if there are any. */
void colouring_explain(FILE *file, const Colouring *colouring);

#endif
