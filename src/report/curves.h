/* Curves through a raster, as SVG paths. */
#ifndef REPORT_CURVES_H
#define REPORT_CURVES_H

#include "report/colours.h"

/* Evenly spaced, with arrows, and closed around each eddy however weak it is. */
fcfv_status draw_streamlines(FILE *file, const Raster *raster, Pool *pool, fcfv_error *error);
/* At round values within the colours. Returns the step between them, or 0 if there are none. */
double draw_isolines(FILE *file, const Raster *raster, const Colouring *colouring);

#endif
