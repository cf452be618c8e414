/* Pictures of up to 256 colours, as PNG inside an SVG element. */
#ifndef REPORT_PNG_H
#define REPORT_PNG_H

#include <stdio.h>

#include "base/status.h"

enum { PALETTE_SIZE = 256 };

typedef struct {
    uint8_t colour[PALETTE_SIZE][3], opacity[PALETTE_SIZE];
} Palette;

typedef struct {
    int width, height;
    const uint8_t *pixels; /* places in the palette, row by row from the top */
    const Palette *palette;
} Image;

/* Stretches the image over that rectangle at the origin. */
fcfv_status png_embed(FILE *file, const Image *image, int width, int height, fcfv_error *error);

#endif
