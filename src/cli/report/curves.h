/* Curves through a raster, as SVG paths. */
#ifndef CLI_REPORT_CURVES_H
#define CLI_REPORT_CURVES_H

#include "cli/report/colours.h"

/* Evenly spaced, with arrows, and closed around each eddy however weak it is. */
fcfv_status draw_streamlines(FILE *file, const Raster *raster, Pool *pool, fcfv_error *error);
/* At round values within the colours. Returns the step between them, or 0 if there are none. */
double draw_isolines(FILE *file, const Raster *raster, const Colouring *colouring);

#endif
